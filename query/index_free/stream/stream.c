/* Opens a sequence file for a query without an index, and reads and encodes its records. */
#include "query/index_free/stream/stream.h"

#include "io/base/folder.h"
#include "io/base/memory.h"

#define MEMORY_BESIDE_DECODER (16 * SFX_MIB)
#define MEMORY_FOR_A_THREAD (8 * SFX_MIB)

static bool open_input(sfx_stream *self, const char *path, sfx_alphabet alphabet, bool guesses) {
    if (path == NULL) {
        return sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "the path is missing");
    }
    uint64_t left = sfx_memory_left(&self->job);
    self->paths[0] = self->path.text;
    self->input =
        (sfx_record_stream){.job = &self->job,
                            .paths = self->paths,
                            .count = 1,
                            .alphabet = alphabet,
                            .reading = {.raw = alphabet == SFX_ALPHABET_RAW,
                                        .threads = self->threads,
                                        .drop_gaps = self->drop_gaps,
                                        .decoder_memory = sfx_max(
                                            left - sfx_min(left, MEMORY_BESIDE_DECODER), SFX_MIB)},
                            .phase = "reading"};
    return sfx_path_format(&self->job, &self->path, "%s", path) &&
           sfx_record_stream_open(&self->input, guesses);
}

static bool set_up_job(sfx_stream *self, const sfx_stream_options *options) {
    sfx_job *job = &self->job;
    job->log = options->log;
    job->progress = options->progress;
    job->context = options->context;
    uint64_t memory = options->memory != 0 ? options->memory
                                           : sfx_max(sfx_allowed_memory(), 2 * MEMORY_FOR_A_THREAD);
    uint32_t threads = options->threads != 0 ? options->threads : sfx_allowed_threads();
    self->threads =
        sfx_possible_threads((uint32_t)sfx_clamp(memory / MEMORY_FOR_A_THREAD, 1, threads));
    sfx_memory_set_limit(job, memory, self->threads);
    const char *scratch = options->scratch;
    job->scratch_folder = self->scratch.text;
    if (memory < 2 * MEMORY_FOR_A_THREAD) {
        return sfx_fail(job, SFX_ERROR_MEMORY, "reading a file takes a --memory of at least %s",
                        sfx_format_size(2 * MEMORY_FOR_A_THREAD).text);
    }
    return sfx_path_format(job, &self->scratch, "%s",
                           scratch == NULL || *scratch == '\0' ? sfx_temporary_folder() : scratch);
}

static bool start(sfx_stream *self, const char *path, const sfx_stream_options *theirs) {
    sfx_stream_options options;
    if (!sfx_import_options(&self->job, &options, sizeof options, theirs)) {
        return false;
    }
    sfx_alphabet alphabet = options.alphabet;
    if ((options.flags & ~(uint64_t)(SFX_STREAM_SKIP_MASKED | SFX_STREAM_DROP_GAPS)) != 0 ||
        sfx_alphabet_name(alphabet) == NULL) {
        return sfx_refuse_unknown(&self->job);
    }
    self->skip_masked = (options.flags & SFX_STREAM_SKIP_MASKED) != 0;
    self->drop_gaps = (options.flags & SFX_STREAM_DROP_GAPS) != 0;
    if (options.flags != 0 && alphabet == SFX_ALPHABET_RAW) {
        return sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "a raw file has no masked letters or gaps");
    }
    if (!set_up_job(self, &options) || !sfx_record_list_open(&self->record_list, &self->job) ||
        !open_input(self, path, alphabet, true)) {
        return false;
    }
    sfx_coding_init(&self->coding, self->input.alphabet, self->skip_masked);
    for (size_t letter = 0; letter < SFX_COUNT_OF(self->coding.code); letter++) {
        uint64_t code = self->coding.code[letter];
        self->codes = sfx_max(self->codes, code == SFX_UNMATCHABLE ? 0 : code + 1);
    }
    return true;
}

sfx_status sfx_stream_open(const char *path, const sfx_stream_options *options, sfx_stream **stream,
                           sfx_error *error) {
    sfx_job job = {0};
    sfx_stream *self = *stream = sfx_alloc(&job, sizeof *self);
    if (self == NULL || start(self, path, options)) {
        return sfx_job_result(&job, error);
    }
    sfx_status status = sfx_job_result(&self->job, error);
    sfx_stream_close(self);
    *stream = NULL;
    return status;
}

sfx_alphabet sfx_stream_alphabet(const sfx_stream *stream) {
    return stream->coding.alphabet;
}

void sfx_stream_close(sfx_stream *stream) {
    if (stream != NULL) {
        sfx_record_stream_close(&stream->input);
        sfx_record_list_close(&stream->record_list);
        sfx_free(&(sfx_job){0}, stream);
    }
}

bool sfx_stream_begin(sfx_stream *stream, void *ours, size_t our_size, const void *theirs,
                      uint64_t known_flags) {
    if (stream->begun) {
        return sfx_fail(&stream->job, SFX_ERROR_ARGUMENT, "a stream answers only one question");
    }
    stream->begun = true;
    return sfx_import_options(&stream->job, ours, our_size, theirs) &&
           ((sfx_load64((uint8_t *)ours + sizeof(size_t)) & ~known_flags) == 0 ||
            sfx_refuse_unknown(&stream->job));
}

bool sfx_stream_next(sfx_stream *stream) {
    if (!sfx_ok(&stream->job) || !sfx_record_stream_next(&stream->input)) {
        return false;
    }
    sfx_record_list_begin_record(&stream->record_list, stream->input.name);
    return true;
}

uint64_t sfx_stream_letters(sfx_stream *stream, uint8_t *letters, uint64_t capacity) {
    uint64_t count = sfx_record_stream_letters(&stream->input, letters, capacity);
    stream->record_list.position += count > 0 ? count : 1; /* at the end, the separator */
    return count;
}

bool sfx_stream_follow(sfx_stream *stream, const char *path) {
    sfx_record_stream_close(&stream->input);
    return open_input(stream, path, stream->coding.alphabet, false);
}

bool sfx_stream_finish(sfx_stream *stream) {
    sfx_record_stream_close(&stream->input);
    return sfx_ok(&stream->job) && sfx_record_list_seal(&stream->record_list);
}

/* Comparisons, unlike a table, compile to vector code. `fold` clears the bit of lower case. */
SFX_HOT static void encode_bases(const uint8_t *letters, uint64_t count, uint8_t fold,
                                 uint8_t *codes) {
#pragma omp simd
    for (uint64_t i = 0; i < count; i++) {
        uint8_t letter = letters[i] & fold;
        codes[i] = (uint8_t)(4 - 4 * (letter == 'A') - 3 * (letter == 'C') - 2 * (letter == 'G') -
                             ((letter | 1) == 'U'));
    }
}

void sfx_stream_encode(const sfx_stream *stream, const uint8_t *letters, uint64_t count,
                       uint8_t *codes) {
    if (stream->coding.alphabet == SFX_ALPHABET_DNA) {
        encode_bases(letters, count, stream->skip_masked ? 0xff : 0xdf, codes);
        return;
    }
    uint64_t gap = stream->codes;
    for (uint64_t i = 0; i < count; i++) {
        codes[i] = (uint8_t)sfx_min(stream->coding.code[letters[i]], gap);
    }
}

const char *sfx_stream_path(const sfx_stream *stream) {
    return strcmp(stream->path.text, "-") == 0 ? "stdin" : stream->path.text;
}
