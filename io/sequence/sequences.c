/* The public reader of sequence files, which gives each record of a record stream whole. */
#include "suffice/sequences.h"

#include "io/base/folder.h"
#include "io/base/memory.h"
#include "io/sequence/record_stream.h"

#include <inttypes.h>

#define KNOWN_FLAGS                                                                                \
    (SFX_SEQUENCES_LINES | SFX_SEQUENCES_VERBATIM | SFX_SEQUENCES_RAW | SFX_SEQUENCES_TEXT |       \
     SFX_SEQUENCES_DROP_GAPS)

enum { LEAST_ROOM = 1 << 12 };

struct sfx_sequences {
    sfx_job job;
    sfx_path path;
    const char *paths[1];
    sfx_record_stream input;
    sfx_list letters;
    uint64_t longest;
};

static bool open_reader(sfx_sequences *self, const char *path,
                        const sfx_sequences_options *options) {
    bool verbatim = (options->flags & SFX_SEQUENCES_VERBATIM) != 0;
    sfx_reader *reader = &self->input.reader;
    self->paths[0] = self->path.text;
    self->input = (sfx_record_stream){
        .job = &self->job,
        .paths = self->paths,
        .count = 1,
        .alphabet = options->alphabet,
        .reading = {.raw = (options->flags & SFX_SEQUENCES_RAW) != 0,
                    .any_bytes = verbatim,
                    .keeps_words = verbatim,
                    .drop_gaps = (options->flags & SFX_SEQUENCES_DROP_GAPS) != 0,
                    .threads = (uint32_t)sfx_min(options->threads, UINT32_MAX)}};
    if (!sfx_path_format(&self->job, &self->path, "%s", path) ||
        !sfx_record_stream_open(&self->input, false)) {
        return false;
    }
    if ((options->flags & SFX_SEQUENCES_TEXT) != 0) {
        sfx_reader_force_lines(reader);
        return sfx_ok(&self->job);
    }
    return (options->flags & SFX_SEQUENCES_LINES) == 0 || sfx_reader_allow_lines(reader, verbatim);
}

static bool start(sfx_sequences *self, const char *path, const sfx_sequences_options *theirs) {
    sfx_job *job = &self->job;
    sfx_sequences_options options;
    if (!sfx_import_options(job, &options, sizeof options, theirs)) {
        return false;
    }
    if (path == NULL || (options.flags & ~(uint64_t)KNOWN_FLAGS) != 0 ||
        sfx_alphabet_name(options.alphabet) == NULL) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "the path is missing, or a flag is unknown");
    }
    if ((options.flags & SFX_SEQUENCES_RAW) != 0 && (options.flags & SFX_SEQUENCES_TEXT) != 0) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "a file is either raw or text");
    }
    self->longest = options.longest != 0 ? options.longest : UINT64_MAX;
    job->scratch_folder = sfx_temporary_folder();
    job->log = options.log;
    job->context = options.context;
    return open_reader(self, path, &options);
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

static bool is_by_lines(const sfx_sequences *self) {
    return self->input.reader.format == &sfx_lines_parser;
}

/* Returns the record's letters, or NULL on failure. */
static const char *read_letters(sfx_sequences *self) {
    sfx_list *letters = &self->letters;
    letters->count = 0;
    for (uint8_t *room; (room = sfx_list_room(letters, &self->job, LEAST_ROOM, 1)) != NULL;) {
        size_t got =
            sfx_record_stream_letters(&self->input, room, letters->capacity - letters->count);
        if (got == 0) {
            *room = '\0';
            return letters->items;
        }
        letters->count += got;
        if (letters->count > self->longest) {
            sfx_lexer_refuse(&self->input.reader.lexer,
                             "the %s is longer than the limit of %" PRIu64 " bytes",
                             is_by_lines(self) ? "line" : "sequence", self->longest);
            break;
        }
    }
    return NULL;
}

sfx_status sfx_sequences_next(sfx_sequences *sequences, sfx_sequence *sequence, sfx_error *error) {
    sfx_sequence ours = {0};
    if (sfx_record_stream_next(&sequences->input)) {
        ours.letters = read_letters(sequences);
        ours.length = sequences->letters.count;
        ours.line = sequences->input.line;
        ours.name = is_by_lines(sequences) ? ours.letters : sequences->input.name;
    }
    sfx_export_result(sequence, &ours, sizeof ours);
    return sfx_job_result(&sequences->job, error);
}

void sfx_sequences_close(sfx_sequences *sequences) {
    if (sequences != NULL) {
        sfx_record_stream_close(&sequences->input);
        sfx_list_free(&sequences->letters, &sequences->job);
        sfx_free(&(sfx_job){0}, sequences);
    }
}
