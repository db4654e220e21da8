/* Each block has pages of its own. A record's slot is its place in them all, as if none were
 * missing. A frame reserves its slots in turn, and then fills them beside other frames. */
#include "build/sampled/buckets/induced.h"

#include "io/base/memory.h"

#include <pthread.h>

enum {
    MOST_CODES = 256,
    FEW_CODES = 4,
    MAX_PAGE_BITS = 10,
    STRETCH_BITS = 9,
    STRETCH = 1 << STRETCH_BITS
};

/* A record is kept in 48 bits. A page has the low words of its records, and then the rest. */
enum { KEPT_BITS = 8 * SFX_INDUCED_BYTES };

typedef struct {
    uint64_t first_rank;
    uint64_t first_slot;
    uint64_t end_slot;
    uint64_t next_slot; /* to be induced */
} block;

struct sfx_induced {
    sfx_job *job;
    sfx_keys keys;
    const uint64_t *starts;
    uint64_t bucket_shift; /* from a bucket to its block */
    uint64_t codes;
    uint64_t page_bits;
    uint32_t lcp_cap; /* where a kept LCP saturates */
    block blocks[MOST_CODES];
    /* Nothing before this block and slot is wanted. */
    uint64_t first_code;
    uint64_t first_slot;

    uint32_t **pages; /* by slot; NULL where there is none */
    uint32_t **spare_pages;
    uint64_t spare_count;
    uint32_t *pool;

    pthread_mutex_t mutex;
    pthread_cond_t turn_passed;
    uint64_t turn; /* the rank of the frame that reserves next */
};

static uint64_t page_bits_of(uint64_t suffixes) {
    return sfx_clamp(sfx_bit_width(suffixes >> 14), 1, MAX_PAGE_BITS);
}

static uint64_t page_table_size(uint64_t suffixes) {
    return ((suffixes >> page_bits_of(suffixes)) + MOST_CODES) * sizeof(void *);
}

uint64_t sfx_induced_memory(uint64_t suffixes, uint64_t records) {
    return SFX_INDUCED_BYTES * records + (records >> page_bits_of(suffixes)) * sizeof(void *) +
           page_table_size(suffixes) + sizeof(sfx_induced) + UINT64_C(8) * SFX_PAGE;
}

/* Block 0 stays empty: it begins with the terminators, and little else of it comes early enough. */
static void lay_out_blocks(sfx_induced *self) {
    for (uint64_t code = 1, slot = 0; code < self->codes; code++) {
        uint64_t first = self->starts[code << self->bucket_shift];
        uint64_t size = self->starts[(code + 1) << self->bucket_shift] - first;
        self->blocks[code] = (block){first, slot, slot + size, slot};
        slot += sfx_round_up(size, UINT64_C(1) << self->page_bits);
    }
}

sfx_induced *sfx_induced_open(sfx_job *job, const sfx_text *text, const sfx_keys *keys,
                              const uint64_t *starts, uint64_t records) {
    sfx_induced *self = sfx_alloc(job, sizeof *self);
    if (self == NULL) {
        return NULL;
    }
    uint64_t page_bits = page_bits_of(text->length);
    uint64_t count = records >> page_bits;
    *self = (sfx_induced){
        .job = job,
        .keys = *keys,
        .starts = starts,
        .bucket_shift = keys->prefix_bits - text->bits,
        .codes = sfx_text_code_count(text),
        .page_bits = page_bits,
        .lcp_cap = (uint32_t)sfx_min(sfx_low_mask(KEPT_BITS - keys->position_bits), keys->lcp_cap),
        .first_code = 1,
        .pages = sfx_alloc(job, page_table_size(text->length)),
        .spare_pages = sfx_alloc(job, count * sizeof *self->spare_pages),
        .spare_count = count,
        .pool = sfx_alloc(job, records * SFX_INDUCED_BYTES),
        .mutex = PTHREAD_MUTEX_INITIALIZER,
        .turn_passed = PTHREAD_COND_INITIALIZER};
    if (!sfx_ok(job)) {
        sfx_induced_close(self);
        return NULL;
    }
    for (uint64_t page = 0; page < count; page++) {
        self->spare_pages[count - 1 - page] =
            self->pool + (page << page_bits) * SFX_INDUCED_BYTES / sizeof *self->pool;
    }
    lay_out_blocks(self);
    return self;
}

void sfx_induced_close(sfx_induced *self) {
    if (self != NULL) {
        pthread_mutex_destroy(&self->mutex);
        pthread_cond_destroy(&self->turn_passed);
        sfx_free(self->job, self->pages);
        sfx_free(self->job, self->spare_pages);
        sfx_free(self->job, self->pool);
        sfx_free(self->job, self);
    }
}

/* A page is given out with its first slot, or never. */
static void reserve_slots(sfx_induced *self, block *own, uint64_t count) {
    uint64_t size = UINT64_C(1) << self->page_bits;
    uint64_t slot = sfx_round_up(own->next_slot, size);
    own->next_slot += count;
    for (; slot < sfx_min(own->next_slot, own->end_slot) && self->spare_count > 0; slot += size) {
        if (slot + size > self->first_slot) {
            self->pages[slot >> self->page_bits] = self->spare_pages[--self->spare_count];
        }
    }
}

/* Turns each code's number of rows into the first of their slots. */
static void reserve_in_turn(sfx_induced *self, const sfx_rows *rows, uint64_t *slots) {
    pthread_mutex_lock(&self->mutex);
    while (self->turn != rows->first_rank) {
        pthread_cond_wait(&self->turn_passed, &self->mutex);
    }
    for (uint64_t code = self->first_code; code < self->codes; code++) {
        uint64_t count = slots[code];
        slots[code] = self->blocks[code].next_slot;
        reserve_slots(self, &self->blocks[code], count);
    }
    self->turn += rows->count;
    pthread_cond_broadcast(&self->turn_passed);
    pthread_mutex_unlock(&self->mutex);
}

/* Whether any of some slots has a page. */
static bool has_page(const sfx_induced *self, uint64_t slot, uint64_t end) {
    bool found = false;
    for (; !found && slot < end; slot = (slot | sfx_low_mask(self->page_bits)) + 1) {
        found = self->pages[slot >> self->page_bits] != NULL;
    }
    return found;
}

/* A few codes are counted one by one, with vectors. */
SFX_HOT static void count_preceding(const sfx_rows *rows, uint64_t first_code,
                                    uint64_t *restrict counts) {
    const uint16_t *preceding = rows->preceding;
    uint64_t size = rows->count;
    if (rows->codes - first_code > FEW_CODES) {
        for (uint64_t row = 0; row < size; row++) {
            counts[preceding[row]]++;
        }
        return;
    }
    for (uint64_t code = first_code; code < rows->codes; code++) {
        uint16_t count = 0;
        for (uint64_t row = 0; row < size; row++) {
            count = (uint16_t)(count + (preceding[row] == (uint16_t)code));
        }
        counts[code] = count;
    }
}

/* A frame's work.  */
typedef struct {
    uint64_t slots[MOST_CODES];
    /* The codes whose rows are kept, as a list and as flags. */
    uint64_t kept_count;
    uint16_t kept[MOST_CODES];
    uint8_t is_kept[MOST_CODES + 1];
    /* The least LCP since a code's last row, up to the row of the stretch that is `since`. */
    uint32_t least[MOST_CODES];
    uint16_t since[MOST_CODES];
    /* Of a stretch: the least of 2^level values from each row on. */
    uint32_t ranges[STRETCH_BITS + 1][STRETCH];
} frame_work;

SFX_INLINE uint32_t lesser(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

SFX_INLINE void find_ranges(frame_work *work, const uint64_t *lcps, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        work->ranges[0][i] = (uint32_t)lcps[i] | (lcps[i] >> 32 != 0 ? UINT32_MAX : 0);
    }
    for (uint64_t level = 1; UINT64_C(1) << level <= count; level++) {
        const uint32_t *halves = work->ranges[level - 1];
        uint64_t apart = UINT64_C(1) << (level - 1);
#pragma omp simd
        for (uint64_t i = 0; i <= count - 2 * apart; i++) {
            work->ranges[level][i] = lesser(halves[i], halves[i + apart]);
        }
    }
}

/* The least LCP after a code's last row, and before row `end` of the stretch. */
SFX_INLINE uint32_t least_since(const frame_work *work, uint64_t code, uint64_t end) {
    uint64_t first = work->since[code];
    uint64_t level = 63 - sfx_leading_zeros(end - first);
    const uint32_t *ranges = work->ranges[level];
    return lesser(work->least[code], lesser(ranges[first], ranges[end - (UINT64_C(1) << level)]));
}

SFX_INLINE uint64_t kept_at(const uint32_t *page, uint64_t size, uint64_t place) {
    return (uint64_t)((const uint16_t *)(page + size))[place] << 32 | page[place];
}

SFX_INLINE void keep(const sfx_induced *self, uint64_t slot, uint64_t position, uint64_t lcp) {
    uint32_t *page = self->pages[slot >> self->page_bits];
    if (page != NULL) {
        uint64_t size = UINT64_C(1) << self->page_bits;
        uint64_t record = lcp << self->keys.position_bits | position;
        page[slot & (size - 1)] = (uint32_t)record;
        ((uint16_t *)(page + size))[slot & (size - 1)] = (uint16_t)(record >> 32);
    }
}

SFX_HOT static void induce_stretch(const sfx_induced *restrict self, frame_work *restrict work,
                                   const sfx_rows *rows, uint64_t first) {
    uint64_t count = sfx_min(STRETCH, rows->count - first);
    const uint16_t *preceding = rows->preceding + first;
    const uint64_t *positions = rows->positions + first;
    uint16_t listed[STRETCH];
    uint64_t listed_count = 0;
    for (uint64_t i = 0; i < count; i++) {
        listed[listed_count] = (uint16_t)i;
        listed_count += work->is_kept[preceding[i]];
    }
    if (rows->lcps == NULL) {
        for (uint64_t k = 0; k < listed_count; k++) {
            keep(self, work->slots[preceding[listed[k]]]++, positions[listed[k]] - 1, 0);
        }
        return;
    }
    find_ranges(work, rows->lcps + first, count);
    uint32_t most = self->lcp_cap - 1;
    for (uint64_t k = 0; k < listed_count; k++) {
        uint64_t row = listed[k];
        uint64_t code = preceding[row];
        uint32_t least = least_since(work, code, row + 1);
        keep(self, work->slots[code]++, positions[row] - 1, lesser(least, most) + 1);
        work->least[code] = most;
        work->since[code] = (uint16_t)(row + 1);
    }
    for (uint64_t k = 0; k < work->kept_count; k++) {
        uint64_t code = work->kept[k];
        if (work->since[code] < count) {
            work->least[code] = least_since(work, code, count);
        }
        work->since[code] = 0;
    }
}

/* The LCP before a frame is not at hand, so each code's first record is left to be measured. */
static void saturate_firsts(const sfx_induced *self, const frame_work *work,
                            const uint64_t *counts) {
    uint64_t size = UINT64_C(1) << self->page_bits;

    for (uint64_t k = 0; k < work->kept_count; k++) {
        uint64_t slot = work->slots[work->kept[k]] - counts[work->kept[k]];
        const uint32_t *page = self->pages[slot >> self->page_bits];
        if (page != NULL) {
            keep(self, slot, sfx_record_position(&self->keys, kept_at(page, size, slot % size)),
                 self->lcp_cap);
        }
    }
}

void sfx_induce_from(sfx_induced *self, const sfx_rows *rows) {
    if (self->first_code == self->codes) {
        return;
    }
    uint64_t counts[MOST_CODES + 1] = {0};
    if (sfx_ok(self->job)) {
        count_preceding(rows, self->first_code, counts);
    }
    frame_work work;
    memset(&work, 0, offsetof(frame_work, ranges));
    memcpy(work.slots, counts, sizeof work.slots);
    reserve_in_turn(self, rows, work.slots);
    for (uint64_t code = self->first_code; code < self->codes; code++) {
        uint64_t end = work.slots[code] + counts[code];
        /* Only wrong rows can run past their block, and the check will tell of them. */
        if (end <= self->blocks[code].end_slot && has_page(self, work.slots[code], end)) {
            work.is_kept[code] = 1;
            work.kept[work.kept_count++] = (uint16_t)code;
        }
    }
    for (uint64_t first = 0; work.kept_count > 0 && first < rows->count; first += STRETCH) {
        induce_stretch(self, &work, rows, first);
    }
    if (rows->lcps != NULL) {
        saturate_firsts(self, &work, counts);
    }
}

static uint64_t slot_of(const block *own, uint64_t rank) {
    return own->first_slot + (rank - own->first_rank);
}

bool sfx_bucket_is_induced(const sfx_induced *self, uint64_t bucket) {
    const block *own = &self->blocks[bucket >> self->bucket_shift];
    uint64_t slot = slot_of(own, self->starts[bucket]);
    uint64_t end = slot_of(own, self->starts[bucket + 1]);
    bool is_whole = end <= sfx_min(own->next_slot, own->end_slot);
    for (; is_whole && slot < end; slot = (slot | sfx_low_mask(self->page_bits)) + 1) {
        is_whole = self->pages[slot >> self->page_bits] != NULL;
    }
    return is_whole;
}

SFX_HOT void sfx_copy_induced(const sfx_induced *self, uint64_t bucket,
                              uint64_t *restrict records) {
    const block *own = &self->blocks[bucket >> self->bucket_shift];
    uint64_t size = UINT64_C(1) << self->page_bits;
    uint64_t position_bits = self->keys.position_bits;
    uint64_t saturated = self->lcp_cap;
    uint64_t to_cap = (self->keys.lcp_cap ^ saturated) << position_bits;
    uint64_t end = slot_of(own, self->starts[bucket + 1]);
    for (uint64_t slot = slot_of(own, self->starts[bucket]), count; slot < end; slot += count) {
        const uint32_t *page = self->pages[slot >> self->page_bits];
        uint64_t first = slot & (size - 1);
        count = sfx_min(end - slot, size - first);
        for (uint64_t i = 0; i < count; i++) {
            uint64_t record = kept_at(page, size, first + i);
            *records++ = record ^ (record >> position_bits == saturated ? to_cap : 0);
        }
    }
}

void sfx_drop_induced(sfx_induced *self, uint64_t rank) {
    uint64_t page = self->first_slot >> self->page_bits;
    for (; self->first_code < self->codes; self->first_code++) {
        const block *own = &self->blocks[self->first_code];
        self->first_slot = sfx_min(slot_of(own, sfx_max(rank, own->first_rank)), own->end_slot);
        if (self->first_slot < own->end_slot) {
            break;
        }
    }
    for (; page < self->first_slot >> self->page_bits; page++) {
        if (self->pages[page] != NULL) {
            self->spare_pages[self->spare_count++] = self->pages[page];
            self->pages[page] = NULL;
        }
    }
}
