#include "suffice/sequences.h"

#include "io/base/list.h"
#include "io/base/memory.h"
#include "io/sequence/reader.h"

#define KNOWN_FLAGS (SFX_SEQUENCES_LINES | SFX_SEQUENCES_VERBATIM | SFX_SEQUENCES_RAW)

enum { LEAST_ROOM = 1 << 12 };

struct sfx_sequences {
    sfx_job job;
    sfx_reader reader;
    sfx_list letters;
};

static bool start(sfx_sequences *self, const char *path, const sfx_sequences_options *theirs) {
    sfx_job *job = &self->job;
    sfx_sequences_options options;
    if (!sfx_import_options(job, &options, sizeof options, theirs)) {
        return false;
    }
    if (path == NULL || (options.flags & ~(uint64_t)KNOWN_FLAGS) != 0) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "the path is missing, or a flag is unknown");
    }
    job->log = options.log;
    job->context = options.context;
    return sfx_reader_open(&self->reader, job, path, (options.flags & SFX_SEQUENCES_RAW) != 0) &&
           ((options.flags & SFX_SEQUENCES_LINES) == 0 ||
            sfx_reader_allow_lines(&self->reader, (options.flags & SFX_SEQUENCES_VERBATIM) != 0));
}

sfx_status sfx_sequences_open(const char *path, const sfx_sequences_options *options,
                              sfx_sequences **sequences, sfx_error *error) {
    sfx_job job = {0};
    sfx_sequences *self = *sequences = sfx_alloc(&job, sizeof *self);
    if (self == NULL || start(self, path, options)) {
        return sfx_job_result(&job, error);
    }
    sfx_status status = sfx_job_result(&self->job, error);
    sfx_sequences_close(self);
    *sequences = NULL;
    return status;
}

/* Returns the record's letters, or NULL on failure. */
static const char *read_letters(sfx_sequences *self) {
    sfx_list *letters = &self->letters;
    letters->count = 0;
    for (uint8_t *room; (room = sfx_list_room(letters, &self->job, LEAST_ROOM, 1)) != NULL;) {
        size_t got = sfx_reader_letters(&self->reader, room, letters->capacity - letters->count);
        if (got == 0) {
            *room = '\0';
            return letters->items;
        }
        letters->count += got;
    }
    return NULL;
}

sfx_status sfx_sequences_next(sfx_sequences *sequences, sfx_sequence *sequence, sfx_error *error) {
    sfx_sequence ours = {0};
    if (sfx_reader_next(&sequences->reader)) {
        ours.letters = read_letters(sequences);
        ours.length = sequences->letters.count;
        ours.name = sequences->reader.by_lines ? ours.letters : sequences->reader.name;
    }
    sfx_export_result(sequence, &ours, sizeof ours);
    return sfx_job_result(&sequences->job, error);
}

void sfx_sequences_close(sfx_sequences *sequences) {
    if (sequences != NULL) {
        sfx_reader_close(&sequences->reader);
        sfx_list_free(&sequences->letters, &sequences->job);
        sfx_free(&(sfx_job){0}, sequences);
    }
}
