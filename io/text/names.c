/* Makes the names of records or files unique. Repeats are found with a table of 96-bit hashes. When
 * the table for all names would not fit, the names are taken in several passes, one share of the
 * hashes at a time. Each pass hands the next a spool of every name's copy number. */
#include "io/text/names.h"

#include "io/base/memory.h"
#include "io/base/prefetch.h"

#include <inttypes.h>
#include <stdio.h>

#define BUFFER_SIZE (128 * SFX_KIB)

enum { MAX_WARNINGS = 5, NUMBER_ROOM = 24, SPARE_SLOTS = 256, BATCH = 64 };

typedef struct {
    uint64_t hash_high;
    uint32_t hash_low;
    uint32_t copies; /* 0 for a free slot */
} slot;

/* The names that one pass takes. */
typedef struct {
    uint64_t pass;
    uint64_t passes;
    slot *table;
    uint64_t slots;
    uint64_t repeats;
} share;

/* Reads a list's names in order. */
typedef struct {
    sfx_cursor cursor;
    char *name; /* with room to append a number */
    uint64_t length;
} name_reader;

bool sfx_names_open(sfx_names *names, sfx_job *job) {
    *names = (sfx_names){0};
    return sfx_spool_open(&names->spool, job, BUFFER_SIZE);
}

void sfx_names_close(sfx_names *names) {
    sfx_spool_close(&names->spool);
}

void sfx_names_add(sfx_names *names, const char *name, uint64_t length) {
    sfx_spool_put(&names->spool, length);
    sfx_spool_write(&names->spool, name, length);
    names->count++;
    names->longest = sfx_max(names->longest, length);
    names->any_numbered = names->any_numbered || memchr(name, '#', length) != NULL;
}

static bool open_reader(name_reader *reader, const sfx_names *names) {
    *reader = (name_reader){.name = sfx_alloc(names->spool.job, names->longest + NUMBER_ROOM)};
    return sfx_cursor_on_spool(&reader->cursor, &names->spool, 0, BUFFER_SIZE) &&
           reader->name != NULL;
}

static bool next_name(name_reader *reader) {
    if (sfx_cursor_left(&reader->cursor) == 0 || !sfx_ok(reader->cursor.job)) {
        return false;
    }
    reader->length = sfx_cursor_get(&reader->cursor);
    sfx_cursor_read(&reader->cursor, reader->name, reader->length);
    reader->name[reader->length] = '\0';
    return true;
}

static void close_reader(name_reader *reader) {
    sfx_free(reader->cursor.job, reader->name);
    sfx_cursor_close(&reader->cursor);
}

static bool is_in_share(const share *self, XXH128_hash_t hash) {
    return (hash.low64 >> 32) * self->passes >> 32 == self->pass;
}

static uint64_t first_slot(const share *self, XXH128_hash_t hash) {
    return (uint64_t)((sfx_uint128)hash.high64 * self->slots >> 64);
}

/* Counts one more copy of a name, and returns how many there are now. */
static uint64_t count_copy(share *self, XXH128_hash_t hash) {
    slot *table = self->table;
    uint64_t at = first_slot(self, hash);
    while (table[at].copies != 0 &&
           (table[at].hash_high != hash.high64 || table[at].hash_low != (uint32_t)hash.low64)) {
        at = at + 1 == self->slots ? 0 : at + 1;
    }
    table[at] = (slot){hash.high64, (uint32_t)hash.low64, table[at].copies + 1};
    self->repeats += table[at].copies > 1;
    return table[at].copies;
}

/* Hashes a batch of names before it counts them, so that their cache misses overlap. False after
 * the last batch. */
static bool number_batch(share *self, name_reader *reader, sfx_cursor *earlier,
                         sfx_spool *updated) {
    XXH128_hash_t hashes[BATCH];
    sfx_prefetcher prefetcher = {0};
    size_t count = 0;
    for (; count < BATCH && next_name(reader); count++) {
        hashes[count] = XXH3_128bits(reader->name, reader->length);
        if (is_in_share(self, hashes[count])) {
            const slot *first = &self->table[first_slot(self, hashes[count])];
            sfx_prefetch_pair(&prefetcher, first, first + 1);
        }
    }
    sfx_prefetch_flush(&prefetcher);
    for (size_t i = 0; i < count; i++) {
        uint64_t copy = sfx_cursor_get(earlier);
        sfx_spool_put(updated, is_in_share(self, hashes[i]) ? count_copy(self, hashes[i]) : copy);
    }
    return count == BATCH;
}

/* Updates `copies` for the names of one pass, and returns how many of those are repeats. */
static uint64_t number_share(const sfx_names *names, uint64_t pass, uint64_t passes,
                             sfx_spool *copies) {
    sfx_job *job = names->spool.job;
    share self = {.pass = pass,
                  .passes = passes,
                  .slots = 2 * sfx_ceil_div(names->count, passes) + SPARE_SLOTS};
    self.table = sfx_alloc(job, self.slots * sizeof *self.table);
    name_reader reader;
    sfx_cursor earlier = {0};
    sfx_spool updated = {0};
    if (open_reader(&reader, names) && self.table != NULL &&
        sfx_cursor_on_spool(&earlier, copies, 0, BUFFER_SIZE) &&
        sfx_spool_open(&updated, job, BUFFER_SIZE)) {
        while (number_batch(&self, &reader, &earlier, &updated)) {
        }
    }
    close_reader(&reader);
    sfx_cursor_close(&earlier);
    sfx_free(job, self.table);
    sfx_spool_close(copies);
    *copies = updated;
    return self.repeats;
}

static void rename_repeats(sfx_names *names, const sfx_spool *copies, const char *noun) {
    sfx_job *job = names->spool.job;
    name_reader reader;
    sfx_cursor numbers = {0};
    sfx_names renamed = {0};
    uint64_t repeats = 0;
    if (open_reader(&reader, names) && sfx_cursor_on_spool(&numbers, copies, 0, BUFFER_SIZE) &&
        sfx_names_open(&renamed, job)) {
        while (next_name(&reader)) {
            uint64_t copy = sfx_cursor_get(&numbers);
            if (copy > 1 && repeats++ < MAX_WARNINGS) {
                sfx_log(job, SFX_LOG_WARNING,
                        "the %s name %.200s is repeated; this one is shown as %.200s#%" PRIu64,
                        noun, reader.name, reader.name, copy);
            }
            if (copy > 1) {
                reader.length +=
                    (uint64_t)snprintf(reader.name + reader.length, NUMBER_ROOM, "#%" PRIu64, copy);
            }
            sfx_names_add(&renamed, reader.name, reader.length);
        }
    }
    if (repeats > MAX_WARNINGS) {
        sfx_log(job, SFX_LOG_WARNING, "%" PRIu64 " more repeated names were numbered",
                repeats - MAX_WARNINGS);
    }
    close_reader(&reader);
    sfx_cursor_close(&numbers);
    sfx_names_close(names);
    *names = renamed;
}

/* Fills a new spool with each name's copy number, and returns how many are repeats. */
static uint64_t number_copies(const sfx_names *names, sfx_spool *copies) {
    sfx_job *job = names->spool.job;
    uint64_t room = sfx_max(sfx_memory_left(job) / 2, 1);
    uint64_t passes = names->count * 2 * sizeof(slot) / room + 1;
    uint64_t repeats = 0;
    bool opened = sfx_spool_open(copies, job, 1);
    for (uint64_t pass = 0; opened && pass < passes && sfx_ok(job); pass++) {
        repeats += number_share(names, pass, passes, copies);
    }
    return sfx_ok(job) ? repeats : 0;
}

bool sfx_names_make_unique(sfx_names *names, const char *noun) {
    sfx_job *job = names->spool.job;
    /* A new name can equal an old one only if that held a '#': then it goes round again. */
    for (bool again = true; again && sfx_ok(job);) {
        sfx_spool copies;
        uint64_t repeats = number_copies(names, &copies);
        again = repeats > 0 && names->any_numbered;
        if (repeats > 0) {
            rename_repeats(names, &copies, noun);
        }
        sfx_spool_close(&copies);
    }
    return sfx_ok(job);
}

uint64_t sfx_names_count_repeats(const sfx_names *names, sfx_path *first) {
    sfx_spool copies;
    name_reader reader = {0};
    sfx_cursor numbers = {0};
    uint64_t repeats = number_copies(names, &copies);
    if (repeats > 0 && open_reader(&reader, names) &&
        sfx_cursor_on_spool(&numbers, &copies, 0, BUFFER_SIZE)) {
        while (next_name(&reader) && sfx_cursor_get(&numbers) == 1) {
        }
        snprintf(first->text, sizeof first->text, "%s", reader.name);
    }
    close_reader(&reader);
    sfx_cursor_close(&numbers);
    sfx_spool_close(&copies);
    return sfx_ok(names->spool.job) ? repeats : 0;
}

void sfx_names_write(const sfx_names *names, sfx_container_writer *writer, const char *names_tag,
                     const char *offsets_tag) {
    name_reader reader;
    sfx_spool offsets = {0};
    if (open_reader(&reader, names) && sfx_spool_open(&offsets, names->spool.job, BUFFER_SIZE)) {
        sfx_writer_begin(writer, names_tag, 0);
        for (uint64_t offset = 0; next_name(&reader); offset += reader.length + 1) {
            sfx_spool_put(&offsets, offset);
            sfx_writer_append(writer, reader.name, reader.length + 1);
        }
        sfx_writer_section_from(writer, offsets_tag, &offsets);
    }
    close_reader(&reader);
    sfx_spool_close(&offsets);
}
