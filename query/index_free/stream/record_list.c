/* Keeps the list of records in spools, which spill to disk, and finds a record in them. */
#include "query/index_free/stream/record_list.h"

#include "io/base/memory.h"

#define BUFFER_SIZE (128 * SFX_KIB)

/* Where a record and its name start. One extra entry tells where the last ones end. */
typedef struct {
    uint64_t start;
    uint64_t spelling;
} entry;

bool sfx_record_list_open(sfx_record_list *list, sfx_job *job) {
    *list = (sfx_record_list){.job = job};
    return sfx_names_open(&list->names, job) && sfx_spool_open(&list->starts, job, BUFFER_SIZE);
}

void sfx_record_list_close(sfx_record_list *list) {
    sfx_names_close(&list->names);
    sfx_spool_close(&list->starts);
    sfx_spool_close(&list->entries);
    sfx_spool_close(&list->spellings);
    sfx_free(list->job, list->name);
}

void sfx_record_list_begin_record(sfx_record_list *list, const char *name) {
    sfx_names_add(&list->names, name, strlen(name));
    sfx_spool_put(&list->starts, list->position);
    list->count++;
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

bool sfx_record_list_seal(sfx_record_list *list) {
    sfx_job *job = list->job;
    if (!sfx_names_make_unique(&list->names, "record")) {
        return false;
    }
    list->name = sfx_alloc(job, list->names.longest + 1);
    uint64_t most = sfx_memory_left(job) / 4 + 1;
    if (list->name != NULL &&
        sfx_spool_open(&list->entries, job, sfx_min(most, (list->count + 1) * sizeof(entry))) &&
        sfx_spool_open(&list->spellings, job, sfx_min(most, sfx_spool_size(&list->names.spool)))) {
        fill_entries(list);
    }
    sfx_names_close(&list->names);
    sfx_spool_close(&list->starts);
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

bool sfx_record_list_seek(sfx_record_list *list, uint64_t number) {
    entry pair[2];
    if (!read_entries(list, number, pair, 2)) {
        return false;
    }
    uint64_t length = pair[1].spelling - pair[0].spelling;
    list->number = number;
    list->start = pair[0].start;
    list->end = pair[1].start;
    list->name[length] = '\0';
    return read_through(&list->spelling_window, &list->spellings, pair[0].spelling, list->name,
                        length);
}

static bool starts_by(sfx_record_list *self, uint64_t number, uint64_t position) {
    entry found;
    return number < self->count && read_entries(self, number, &found, 1) && found.start <= position;
}

/* Positions mostly rise, so the search gallops forward from the current record. */
bool sfx_record_list_seek_position(sfx_record_list *list, uint64_t position) {
    if (position >= list->start && position < list->end) {
        return true;
    }
    uint64_t number = position < list->start ? 0 : list->number;
    uint64_t step = 1;
    for (; starts_by(list, number + step, position); step *= 2) {
        number += step;
    }
    for (step /= 2; step > 0; step /= 2) {
        number += starts_by(list, number + step, position) ? step : 0;
    }
    return sfx_record_list_seek(list, number);
}
