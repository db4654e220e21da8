#include "query/index_free/stream/record_list.h"

#include "io/base/memory.h"

#define BUFFER_SIZE (128 * SFX_KIB)

/* One more than there are records tells where the last ends. */
typedef struct {
    uint64_t start;
    uint64_t spelling;
} entry;

bool sfx_record_list_open(sfx_record_list *roster, sfx_job *job) {
    *roster = (sfx_record_list){.job = job};
    return sfx_names_open(&roster->names, job) && sfx_spool_open(&roster->starts, job, BUFFER_SIZE);
}

void sfx_record_list_close(sfx_record_list *roster) {
    sfx_names_close(&roster->names);
    sfx_spool_close(&roster->starts);
    sfx_spool_close(&roster->entries);
    sfx_spool_close(&roster->spellings);
    sfx_free(roster->job, roster->name);
}

void sfx_record_list_begin_record(sfx_record_list *roster, const char *name) {
    sfx_names_add(&roster->names, name, strlen(name));
    sfx_spool_put(&roster->starts, roster->position);
    roster->count++;
}

void sfx_record_list_end_record(sfx_record_list *roster, uint64_t length) {
    roster->position += length + 1;
}

static void add_entry(sfx_record_list *self, uint64_t start) {
    entry next = {start, sfx_spool_size(&self->spellings)};
    sfx_spool_write(&self->entries, &next, sizeof next);
}

static void fill_entries(sfx_record_list *self) {
    sfx_cursor names = {0};
    sfx_cursor starts = {0};
    if (sfx_cursor_on_spool(&names, &self->names.spool, 0, BUFFER_SIZE) &&
        sfx_cursor_on_spool(&starts, &self->starts, 0, BUFFER_SIZE)) {
        for (uint64_t i = 0; i < self->count && sfx_ok(self->job); i++) {
            add_entry(self, sfx_cursor_get(&starts));
            uint64_t length = sfx_cursor_get(&names);
            sfx_cursor_read(&names, self->name, length);
            sfx_spool_write(&self->spellings, self->name, length);
        }
        add_entry(self, self->position);
    }
    sfx_cursor_close(&names);
    sfx_cursor_close(&starts);
}

bool sfx_record_list_seal(sfx_record_list *roster) {
    sfx_job *job = roster->job;
    if (!sfx_names_make_unique(&roster->names, "record")) {
        return false;
    }
    roster->name = sfx_alloc(job, roster->names.longest + 1);
    uint64_t most = sfx_memory_left(job) / 4 + 1;
    if (roster->name != NULL &&
        sfx_spool_open(&roster->entries, job, sfx_min(most, (roster->count + 1) * sizeof(entry))) &&
        sfx_spool_open(&roster->spellings, job,
                       sfx_min(most, sfx_spool_size(&roster->names.spool)))) {
        fill_entries(roster);
    }
    sfx_names_close(&roster->names);
    sfx_spool_close(&roster->starts);
    return sfx_ok(job);
}

static bool read_through(sfx_record_list_window *window, const sfx_spool *spool, uint64_t offset,
                         void *out, uint64_t size) {
    if (offset >= spool->spilled || size > sizeof window->bytes / 2) {
        return sfx_spool_read_at(spool, offset, out, size);
    }
    if (offset < window->offset || offset + size > window->offset + window->size) {
        window->offset = offset - offset % (sizeof window->bytes / 2);
        window->size = sfx_min(sizeof window->bytes, sfx_spool_size(spool) - window->offset);
        sfx_spool_read_at(spool, window->offset, window->bytes, window->size);
    }
    memcpy(out, window->bytes + (offset - window->offset), size);
    return sfx_ok(spool->job);
}

static bool read_entries(sfx_record_list *self, uint64_t number, entry *out, uint64_t count) {
    return read_through(&self->entry_window, &self->entries, number * sizeof *out, out,
                        count * sizeof *out);
}

bool sfx_record_list_seek(sfx_record_list *roster, uint64_t number) {
    entry pair[2];
    if (!read_entries(roster, number, pair, 2)) {
        return false;
    }
    uint64_t length = pair[1].spelling - pair[0].spelling;
    roster->number = number;
    roster->start = pair[0].start;
    roster->end = pair[1].start;
    roster->name[length] = '\0';
    return read_through(&roster->spelling_window, &roster->spellings, pair[0].spelling,
                        roster->name, length);
}

static bool starts_by(sfx_record_list *self, uint64_t number, uint64_t position) {
    entry found;
    return number < self->count && read_entries(self, number, &found, 1) && found.start <= position;
}

/* Positions mostly rise, so it gallops on from the last record. */
bool sfx_record_list_seek_position(sfx_record_list *roster, uint64_t position) {
    if (position >= roster->start && position < roster->end) {
        return true;
    }
    uint64_t number = position < roster->start ? 0 : roster->number;
    uint64_t step = 1;
    for (; starts_by(roster, number + step, position); step *= 2) {
        number += step;
    }
    for (step /= 2; step > 0; step /= 2) {
        number += starts_by(roster, number + step, position) ? step : 0;
    }
    return sfx_record_list_seek(roster, number);
}
