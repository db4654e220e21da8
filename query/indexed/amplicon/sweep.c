/* Walks a primer's sites, and with them a window over those of its partner. */
#include "query/indexed/amplicon/sweep.h"

#include "query/indexed/index/contents.h"

/* A left site starts within the first lap, and is up to two long. Each right site then comes by
 * within one more. */
enum { LAPS_ON_A_CIRCLE = 4 };

static bool has_right_up_to(sfx_product_sweep *self, uint64_t number, uint64_t record) {
    return number < self->rights->count && sfx_site_at(self->rights, number).record <= record;
}

static void enter_record(sfx_product_sweep *self, uint64_t record) {
    uint64_t number = self->first_right + self->right_count;
    while (record > 0 && has_right_up_to(self, number, record - 1)) {
        number++;
    }
    self->first_right = number;
    while (has_right_up_to(self, number, record)) {
        number++;
    }
    self->right_count = number - self->first_right;
    self->nearest = 0;
    self->end = self->right_count;
    self->max_size = self->options->max_size;
    if ((self->options->flags & SFX_AMPLICON_CIRCULAR) != 0) {
        self->record_length = sfx_record_length(self->index, record);
        self->end *= LAPS_ON_A_CIRCLE;
        /* Any longer product would pass its right site once before it ends there. */
        self->max_size = sfx_min(self->max_size, self->longer_length + self->record_length - 1);
    }
}

static sfx_site right_site(sfx_product_sweep *self, uint64_t number) {
    uint64_t lap = number < self->right_count ? 0 : number / self->right_count;
    sfx_site site = sfx_site_at(self->rights, self->first_right + number - lap * self->right_count);
    site.start += lap * self->record_length;
    return site;
}

static bool is_too_near(const sfx_product_sweep *self, sfx_site right) {
    uint64_t end = right.start + self->right_length;
    return end < self->left.start ||
           end - self->left.start < sfx_max(self->longer_length, self->options->min_size);
}

static bool take_left(sfx_product_sweep *self) {
    if (self->lefts_taken == self->lefts->count) {
        return false;
    }
    sfx_site left = sfx_site_at(self->lefts, self->lefts_taken);
    if (self->lefts_taken++ == 0 || left.record != self->left.record) {
        enter_record(self, left.record);
    }
    self->left = left;
    while (self->nearest < self->end && is_too_near(self, right_site(self, self->nearest))) {
        self->nearest++;
    }
    self->next = self->nearest;
    return true;
}

static bool take_right(sfx_product_sweep *self) {
    if (self->next == self->end) {
        return false;
    }
    sfx_site right = right_site(self, self->next++);
    sfx_product *product = &self->product;
    product->record = self->left.record;
    product->start = self->left.start;
    product->end = right.start + self->right_length;
    product->mismatches = (uint32_t)(self->left.mismatches + right.mismatches);
    return product->end - product->start <= self->max_size;
}

bool sfx_next_product(sfx_product_sweep *sweep) {
    while (!take_right(sweep)) {
        if (!take_left(sweep)) {
            return false;
        }
    }
    return true;
}
