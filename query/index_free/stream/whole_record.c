/* Loads records into memory. The buffer doubles, but never past half of the free memory, so even a
 * move takes at most 2 bytes a letter. What does not fit is still counted, for the message. */
#include "query/index_free/stream/whole_record.h"

#include "io/base/memory.h"

#include <inttypes.h>
#include <stdio.h>

#define RESULTS_BUFFER SFX_MIB
/* Memory for the smallest buffer, and for rounding up the sizes of a query's arrays. */
#define SLACK (256 * SFX_KIB)

enum { PART = 16384, BYTES_TO_LOAD = 2 };

void sfx_loaded_free(sfx_loaded *loaded) {
    sfx_free(&loaded->stream->job, loaded->letters);
    loaded->letters = NULL;
    loaded->capacity = 0;
}

static uint64_t bytes_needed(const sfx_loaded *self) {
    return BYTES_TO_LOAD * self->length + self->work_bytes * self->matchable + SLACK;
}

/* What the letters and the work on them may take. */
static uint64_t room_for(const sfx_loaded *self) {
    return sfx_min(sfx_memory_left(&self->stream->job), UINT64_MAX / 2) + self->capacity;
}

static void grow(sfx_loaded *self, uint64_t kept, uint64_t room) {
    uint64_t capacity = sfx_clamp(2 * self->capacity, PART, (room - SLACK) / BYTES_TO_LOAD);
    capacity = sfx_max(capacity, self->length);
    uint8_t *letters = sfx_alloc(&self->stream->job, capacity);
    if (letters != NULL && self->letters != NULL) {
        memcpy(letters, self->letters, kept);
    }
    sfx_loaded_free(self);
    self->letters = letters;
    self->capacity = letters == NULL ? 0 : capacity;
}

static void append(sfx_loaded *self, const uint8_t *letters, uint64_t count, uint64_t room) {
    const uint16_t *code = self->stream->coding.code;
    uint64_t matchable = 0;
    for (uint64_t i = 0; i < count && self->work_bytes > 0; i++) {
        matchable += code[letters[i]] != SFX_UNMATCHABLE;
    }
    uint64_t kept = self->length;
    self->length += count;
    self->matchable += matchable;
    if (bytes_needed(self) > room || !sfx_ok(&self->stream->job)) {
        return;
    }
    if (self->length > self->capacity) {
        grow(self, kept, room);
    }
    if (self->letters != NULL) {
        memcpy(self->letters + kept, letters, count);
    }
}

static void append_record(sfx_loaded *self, uint64_t room) {
    uint8_t part[PART];
    for (uint64_t count; (count = sfx_stream_letters(self->stream, part, PART)) > 0;) {
        append(self, part, count, room);
    }
    self->records++;
}

/* Fails with a message that the last record, or else the file, is too large. */
static bool refuse(sfx_loaded *self, uint64_t room, bool is_record) {
    sfx_stream *stream = self->stream;
    sfx_job *job = &stream->job;
    uint64_t limit = job->memory_limit - room + bytes_needed(self);
    char what[256] = "the file";
    sfx_loaded_free(self);
    if (is_record && sfx_stream_finish(stream) &&
        sfx_record_list_seek(&stream->record_list, self->records - 1)) {
        snprintf(what, sizeof what, "the record %.200s", stream->record_list.name);
    }
    if (self->matchable > self->most_letters) {
        return sfx_fail(job, SFX_ERROR_INPUT,
                        "%s: %s is past the limit of %" PRIu64 " letters for this command",
                        sfx_stream_path(stream), what, self->most_letters);
    }
    /* A larger budget may start more threads, which read further ahead. */
    uint64_t resident = sfx_memory_resident_for(limit, stream->threads) + 4 * SFX_MIB;
    return sfx_fail(job, SFX_ERROR_MEMORY,
                    "%s: %s has %" PRIu64 " letters, and at %" PRIu64
                    " bytes a letter that needs --memory %s",
                    sfx_stream_path(stream), what, self->length, BYTES_TO_LOAD + self->work_bytes,
                    sfx_format_size(sfx_round_up(resident, SFX_MIB)).text);
}

static bool check_fit(sfx_loaded *self, uint64_t room, bool is_record) {
    return sfx_ok(&self->stream->job) &&
           ((bytes_needed(self) <= room && self->matchable <= self->most_letters) ||
            refuse(self, room, is_record));
}

bool sfx_load_file(sfx_loaded *loaded) {
    uint64_t room = room_for(loaded);
    while (sfx_stream_next(loaded->stream)) {
        if (loaded->records > 0) {
            append(loaded, &(uint8_t){SFX_SEPARATOR}, 1, room);
        }
        append_record(loaded, room);
    }
    return check_fit(loaded, room, false);
}

static bool load_next_record(sfx_loaded *self) {
    if (self->capacity > PART) {
        sfx_loaded_free(self);
    }
    self->length = self->matchable = 0;
    if (!sfx_stream_next(self->stream)) {
        return false;
    }
    uint64_t room = room_for(self);
    append_record(self, room);
    return check_fit(self, room, true);
}

void sfx_for_each_record(sfx_stream *stream, const sfx_record_task *task) {
    sfx_loaded loaded = {
        .stream = stream, .work_bytes = task->work_bytes, .most_letters = task->most_letters};
    sfx_spool results;
    bool going = sfx_spool_open(&results, &stream->job, RESULTS_BUFFER);
    while (going && load_next_record(&loaded)) {
        task->compute(task->context, &loaded, &results);
    }
    sfx_loaded_free(&loaded);
    sfx_cursor cursor = {0};
    going = sfx_stream_finish(stream) && sfx_cursor_on_spool(&cursor, &results, 0, RESULTS_BUFFER);
    for (uint64_t number = 0; going && number < loaded.records; number++) {
        going = sfx_record_list_seek(&stream->record_list, number) &&
                task->report(task->context, &stream->record_list, &cursor);
    }
    sfx_cursor_close(&cursor);
    sfx_spool_close(&results);
}
