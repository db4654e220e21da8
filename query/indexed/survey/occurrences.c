/* Puts a string's occurrences in the order of the text. Each has a key: its position, or where the
 * mirror's rows count, twice its start in the forward half, plus 1 for such a row. The keys are
 * sorted if they are sparse and fit the memory. Otherwise they are marked in a bitmap, in one pass
 * for each stretch that it covers. */
#include "query/indexed/survey/occurrences.h"

#include "io/base/memory.h"
#include "query/indexed/index/contents.h"
#include "query/indexed/search/key_sort.h"
#include "query/indexed/survey/strands.h"

#define NO_KEY UINT64_MAX

void sfx_begin_string(sfx_occurrences *self, uint64_t length, uint64_t count) {
    self->next =
        (sfx_occurrence){.size = sizeof self->next, .number = self->strings++, .count = count};
    self->length = length;
    self->next_document = 0;
    self->has_begun = false;
}

bool sfx_report_position(sfx_occurrences *self, uint64_t position, bool reverse) {
    const sfx_index *index = self->survey->index;
    if (self->once) {
        uint64_t document = sfx_document_of(index, self->kind, position);
        if (document < self->next_document) {
            return true;
        }
        self->next_document = document + 1;
    }
    if (!self->has_begun) {
        self->has_begun = true;
        self->reversed = reverse;
    }
    self->next.strand = reverse == self->reversed ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE;
    sfx_place place = sfx_place_of(index, position);
    self->next.record = place.record;
    self->next.start = place.offset;
    self->next.end = place.offset + self->length;
    return sfx_goes_on(&self->survey->job, self->report(self->context, &self->next));
}

/* Below the text's length, or NO_KEY for a row that is no occurrence. */
SFX_INLINE uint64_t key_of(const sfx_occurrences *self, uint64_t rank) {
    const sfx_index *index = self->survey->index;
    uint64_t position = sfx_walker_position(self->survey->walkers, rank);
    bool reverse = sfx_in_mirror(index, position);
    if (self->with_mirror) {
        return 2 * sfx_forward_start(index, position, self->length) + reverse;
    }
    return reverse ? NO_KEY : position;
}

static bool report_key(sfx_occurrences *self, uint64_t key) {
    return self->with_mirror ? sfx_report_position(self, key / 2, key % 2 != 0)
                             : sfx_report_position(self, key, false);
}

/* `room` is as sfx_sort_integers needs it for the string's count. */
static void report_by_sorting(sfx_occurrences *self, sfx_range ranks, uint64_t *room) {
    uint64_t count = 0;
    for (uint64_t rank = ranks.begin; rank < ranks.end && count < self->next.count; rank++) {
        room[count] = key_of(self, rank);
        count += room[count] != NO_KEY;
    }
    const uint64_t *keys =
        sfx_sort_integers(room, count, sfx_bit_width(self->survey->index->text.length));
    for (uint64_t i = 0; i < count && report_key(self, keys[i]); i++) {
    }
}

/* Reports the keys among the 64 * `words` from `first` on. */
static void report_by_marking(sfx_occurrences *self, sfx_range ranks, uint64_t first,
                              uint64_t words) {
    memset(self->room, 0, 8 * words);
    for (uint64_t rank = ranks.begin; rank < ranks.end; rank++) {
        uint64_t bit = key_of(self, rank) - first;
        if (bit / 64 < words) {
            self->room[bit / 64] |= UINT64_C(1) << bit % 64;
        }
    }
    for (uint64_t word = 0; word < words; word++) {
        for (uint64_t marks = self->room[word]; marks != 0; marks &= marks - 1) {
            if (!report_key(self, first + 64 * word + sfx_trailing_zeros(marks))) {
                return;
            }
        }
    }
}

static bool make_room(sfx_occurrences *self, uint64_t words) {
    if (words > self->words) {
        sfx_occurrences_free(self);
        self->room = sfx_alloc(&self->survey->job, 8 * words);
        self->words = self->room == NULL ? 0 : words;
    }
    return self->room != NULL;
}

void sfx_report_ranks(sfx_occurrences *self, sfx_range ranks, uint64_t length) {
    const sfx_survey *survey = self->survey;
    uint64_t count = sfx_string_count(survey->walkers, ranks, length);
    sfx_begin_string(self, length, count);
    self->with_mirror = survey->view == SFX_VIEW_BOTH && count == ranks.end - ranks.begin;
    if (count <= SFX_FEW_KEYS) {
        uint64_t few[SFX_FEW_KEYS];
        report_by_sorting(self, ranks, few);
        return;
    }
    uint64_t keys = survey->index->text.length;
    uint64_t words = sfx_min(2 * count, sfx_ceil_div(keys, 64));
    words = sfx_min(words, sfx_max(SFX_FEW_KEYS, survey->order_memory / 8));
    if (!make_room(self, words)) {
        return;
    }
    if (words == 2 * count) {
        report_by_sorting(self, ranks, self->room);
        return;
    }
    for (uint64_t first = 0; first < keys && sfx_ok(&survey->job); first += 64 * words) {
        report_by_marking(self, ranks, first, words);
    }
}

void sfx_occurrences_free(sfx_occurrences *self) {
    sfx_free(&self->survey->job, self->room);
    self->room = NULL;
    self->words = 0;
}
