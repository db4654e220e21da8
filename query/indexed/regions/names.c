/* Finds records by name. The first few lookups scan the names, so that a single one starts at once.
 * The next builds a hash table. Other threads do not wait for it but go on scanning, as all do if
 * there is no memory for it. */
#include "io/base/memory.h"
#include "query/indexed/index/contents.h"
#include "query/indexed/regions/coordinates.h"

enum {
    SCANS_BEFORE_TABLE = 8, /* together they cost about as much as building it */
    RECORD_BITS = 41,       /* a slot's low bits hold its record plus 1, the rest some hash */
    BATCH = 32              /* slots that are prefetched together */
};

static sfx_name name_of(const sfx_index *index, uint64_t record) {
    return sfx_name_in(&index->record_names, record);
}

static bool is_named(const sfx_index *index, uint64_t record, sfx_name name) {
    sfx_name own = name_of(index, record);
    return own.length == name.length && memcmp(own.bytes, name.bytes, name.length) == 0;
}

static uint64_t slot_count(const sfx_index *index) {
    return index->facts.records + index->facts.records / 2 + 1;
}

static uint64_t hash_of(sfx_name name) {
    return XXH3_64bits(name.bytes, name.length);
}

static uint64_t home_slot(const sfx_index *index, uint64_t hash) {
    return (uint64_t)((sfx_uint128)hash * slot_count(index) >> 64);
}

static uint64_t record_in(uint64_t slot) {
    return (slot & sfx_low_mask(RECORD_BITS)) - 1;
}

/* The slot that holds the name, or the empty one where it would go. */
static uint64_t probe(const sfx_index *index, const uint64_t *slots, sfx_name name, uint64_t hash) {
    uint64_t at = home_slot(index, hash);
    while (slots[at] != 0 && ((slots[at] ^ hash << RECORD_BITS) >> RECORD_BITS != 0 ||
                              !is_named(index, record_in(slots[at]), name))) {
        at = at + 1 == slot_count(index) ? 0 : at + 1;
    }
    return at;
}

static void insert_batch(const sfx_index *index, uint64_t *slots, uint64_t first, uint64_t count) {
    uint64_t hashes[BATCH];
    for (uint64_t i = 0; i < count; i++) {
        hashes[i] = hash_of(name_of(index, first + i));
        __builtin_prefetch(&slots[home_slot(index, hashes[i])]);
    }
    for (uint64_t i = 0; i < count; i++) {
        uint64_t at = probe(index, slots, name_of(index, first + i), hashes[i]);
        slots[at] = hashes[i] << RECORD_BITS | (first + i + 1);
    }
}

static const uint64_t *build_table(const sfx_index *index) {
    uint64_t records = index->facts.records;
    uint64_t *slots = sfx_alloc(&(sfx_job){0}, slot_count(index) * sizeof *slots);
    for (uint64_t first = 0; slots != NULL && first < records; first += BATCH) {
        insert_batch(index, slots, first, sfx_min(BATCH, records - first));
    }
    return slots;
}

/* NULL while the caller is to scan. */
static const uint64_t *table_of(const sfx_index *index) {
    sfx_name_cache *cache = index->name_cache;
    const uint64_t *slots = atomic_load(&cache->slots);
    if (slots == NULL && atomic_fetch_add(&cache->scans, 1) == SCANS_BEFORE_TABLE) {
        slots = build_table(index);
        atomic_store(&cache->slots, slots);
    }
    return slots;
}

static uint64_t scan(const sfx_index *index, sfx_name name) {
    uint64_t record = 0;
    while (record < index->facts.records && !is_named(index, record, name)) {
        record++;
    }
    return record;
}

bool sfx_find_record(const sfx_index *index, const char *name, uint64_t length, uint64_t *record) {
    sfx_name wanted = {name, length};
    const uint64_t *slots = table_of(index);
    *record = slots == NULL ? scan(index, wanted)
                            : record_in(slots[probe(index, slots, wanted, hash_of(wanted))]);
    return *record < index->facts.records;
}
