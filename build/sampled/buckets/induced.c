/* Gives out pages to induced records, and takes them back once their buckets are copied. */
#include "build/sampled/buckets/induced_pages.h"

#include "io/base/memory.h"

enum { MAX_PAGE_BITS = 10, KEPT_BITS = 8 * SFX_INDUCED_BYTES };

static uint64_t page_bits_of(uint64_t suffixes) {
    return sfx_clamp(sfx_bit_width(suffixes >> 14), 1, MAX_PAGE_BITS);
}

static uint64_t page_table_size(uint64_t suffixes) {
    return ((suffixes >> page_bits_of(suffixes)) + SFX_INDUCED_CODES) * sizeof(void *);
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
        self->blocks[code] = (sfx_induced_block){first, slot, slot + size, slot};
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
        .granted = PTHREAD_COND_INITIALIZER};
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
        pthread_cond_destroy(&self->granted);
        sfx_free(self->job, self->pages);
        sfx_free(self->job, self->spare_pages);
        sfx_free(self->job, self->pool);
        sfx_free(self->job, self);
    }
}

/* A page is given out with its first slot, or never. */
static void reserve_slots(sfx_induced *self, sfx_induced_block *own, uint64_t count) {
    uint64_t size = UINT64_C(1) << self->page_bits;
    uint64_t slot = sfx_round_up(own->next_slot, size);
    own->next_slot += count;
    for (; slot < sfx_min(own->next_slot, own->end_slot) && self->spare_count > 0; slot += size) {
        if (slot + size > self->first_slot) {
            self->pages[slot >> self->page_bits] = self->spare_pages[--self->spare_count];
        }
    }
}

static void grant(sfx_induced *self, sfx_slot_request *request) {
    for (uint64_t code = self->first_code; code < self->codes; code++) {
        request->slots[code] = self->blocks[code].next_slot;
        reserve_slots(self, &self->blocks[code], request->counts[code]);
    }
    self->next_rank = request->end_rank;
}

void sfx_request_slots(sfx_induced *self, sfx_slot_request *request) {
    pthread_mutex_lock(&self->mutex);
    sfx_slot_request **link = &self->waiting;
    while (*link != NULL && (*link)->first_rank < request->first_rank) {
        link = &(*link)->next;
    }
    request->next = *link;
    *link = request;
    for (; self->waiting != NULL && self->waiting->first_rank == self->next_rank;
         self->waiting = self->waiting->next) {
        grant(self, self->waiting);
    }
    pthread_cond_broadcast(&self->granted);
    pthread_mutex_unlock(&self->mutex);
}

void sfx_await_slots(sfx_induced *self, const sfx_slot_request *request) {
    pthread_mutex_lock(&self->mutex);
    while (self->next_rank < request->end_rank) {
        pthread_cond_wait(&self->granted, &self->mutex);
    }
    pthread_mutex_unlock(&self->mutex);
}

static uint64_t slot_of(const sfx_induced_block *own, uint64_t rank) {
    return own->first_slot + (rank - own->first_rank);
}

bool sfx_bucket_is_induced(const sfx_induced *self, uint64_t bucket) {
    const sfx_induced_block *own = &self->blocks[bucket >> self->bucket_shift];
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
    const sfx_induced_block *own = &self->blocks[bucket >> self->bucket_shift];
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
            uint64_t record = sfx_kept_record(page, size, first + i);
            *records++ = record ^ (record >> position_bits == saturated ? to_cap : 0);
        }
    }
}

void sfx_drop_induced(sfx_induced *self, uint64_t rank) {
    uint64_t page = self->first_slot >> self->page_bits;
    for (; self->first_code < self->codes; self->first_code++) {
        const sfx_induced_block *own = &self->blocks[self->first_code];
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
