/* A pipe cannot be read twice, so the letters that tell the alphabet are kept in a spool, the
 * prelude. It holds parts, each a number and then letters. The number is twice their count, and one
 * more if a single N stands for them all; 0 ends a record. */
#include "query/stream/stream.h"

#include "io/base/machine.h"
#include "io/base/memory.h"
#include "io/sequence/guess.h"

#include <stdlib.h>

#define PHASE "reading"
#define PRELUDE_BUFFER (256 * SFX_KIB)
#define LETTERS_BETWEEN_REPORTS (4 * SFX_MIB)
#define MEMORY_BESIDE_DECODER (16 * SFX_MIB)
#define MEMORY_FOR_A_THREAD (8 * SFX_MIB)

enum { PART = 16384 };

static bool read_next(sfx_stream *self) {
    if (!sfx_reader_next(&self->reader)) {
        return false;
    }
    sfx_roster_begin_record(&self->roster, self->reader.name);
    self->length = 0;
    return true;
}

static uint64_t read_letters(sfx_stream *self, uint8_t *letters, uint64_t capacity) {
    uint64_t count = sfx_reader_letters(&self->reader, letters, capacity);
    self->length += count;
    if (count == 0) {
        sfx_roster_end_record(&self->roster, self->length);
    }
    self->unreported += count + 1;
    if (self->unreported >= LETTERS_BETWEEN_REPORTS) {
        const sfx_source *source = &self->reader.source;
        sfx_progress(&self->job, PHASE, source->status.consumed, source->size);
        self->unreported = 0;
    }
    return count;
}

/* Adds the rest of a record to the prelude. True if it stopped, having seen enough. */
static bool guess_from_record(sfx_stream *self, sfx_alphabet_guess *guess) {
    uint8_t letters[PART];
    for (uint64_t count; (count = read_letters(self, letters, PART)) > 0;) {
        bool gap = sfx_guess_ignores(letters, count);
        sfx_spool_put(&self->prelude, 2 * count + gap);
        sfx_spool_write(&self->prelude, letters, gap ? 1 : count);
        if (!gap && sfx_guess_add(guess, letters, count)) {
            return true;
        }
    }
    sfx_spool_put(&self->prelude, 0);
    return false;
}

static bool guess_alphabet(sfx_stream *self, sfx_alphabet *alphabet) {
    sfx_alphabet_guess guess = {0};
    bool enough = !sfx_spool_open(&self->prelude, &self->job, PRELUDE_BUFFER);
    while (!enough && read_next(self)) {
        sfx_guess_begin_record(&guess, sfx_stream_path(self), self->reader.record_line);
        enough = guess_from_record(self, &guess);
    }
    return sfx_ok(&self->job) && sfx_guess_settle(&guess, &self->job, alphabet) &&
           sfx_cursor_on_spool(&self->replay, &self->prelude, 0, PART);
}

static void close_reader(sfx_stream *self) {
    if (self->is_reading) {
        sfx_reader_close(&self->reader);
        self->is_reading = false;
    }
    sfx_cursor_close(&self->replay);
    sfx_spool_close(&self->prelude);
}

static bool open_reader(sfx_stream *self, const char *path, sfx_alphabet alphabet) {
    if (path == NULL) {
        return sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "the path is missing");
    }
    uint64_t left = sfx_memory_left(&self->job);
    sfx_reading reading = {.raw = alphabet == SFX_ALPHABET_RAW,
                           .threads = self->threads,
                           .decoder_memory =
                               sfx_max(left - sfx_min(left, MEMORY_BESIDE_DECODER), SFX_MIB)};
    self->is_reading = sfx_path_format(&self->job, &self->path, "%s", path);
    return self->is_reading &&
           sfx_reader_open(&self->reader, &self->job, self->path.text, &reading) &&
           sfx_progress(&self->job, PHASE, 0, self->reader.source.size);
}

static bool set_up_job(sfx_stream *self, const sfx_stream_options *options) {
    sfx_job *job = &self->job;
    job->log = options->log;
    job->progress = options->progress;
    job->context = options->context;
    uint64_t memory = options->memory != 0 ? options->memory : sfx_allowed_memory();
    uint32_t threads = options->threads != 0 ? options->threads : sfx_allowed_threads();
    self->threads =
        sfx_possible_threads((uint32_t)sfx_clamp(memory / MEMORY_FOR_A_THREAD, 1, threads));
    sfx_memory_set_limit(job, memory, self->threads);
    const char *scratch = options->scratch != NULL ? options->scratch : getenv("TMPDIR");
    job->scratch_folder = self->scratch.text;
    if (memory < 2 * MEMORY_FOR_A_THREAD) {
        if (options->memory == 0 && sfx_machine_addresses_left() < 4 * MEMORY_FOR_A_THREAD) {
            return sfx_fail_memory(job, 2 * MEMORY_FOR_A_THREAD);
        }
        return sfx_fail(job, SFX_ERROR_MEMORY, "reading a file takes a --memory of at least %s",
                        sfx_format_size(2 * MEMORY_FOR_A_THREAD).text);
    }
    return sfx_path_format(job, &self->scratch, "%s",
                           scratch == NULL || *scratch == '\0' ? "/tmp" : scratch);
}

static bool refuse_unknown(sfx_job *job) {
    return sfx_fail(job, SFX_ERROR_ARGUMENT, "an option needs a release after %s", sfx_version());
}

static bool start(sfx_stream *self, const char *path, const sfx_stream_options *theirs) {
    sfx_stream_options options;
    if (!sfx_import_options(&self->job, &options, sizeof options, theirs)) {
        return false;
    }
    sfx_alphabet alphabet = options.alphabet;
    if ((options.flags & ~(uint64_t)SFX_STREAM_SKIP_MASKED) != 0 ||
        sfx_alphabet_name(alphabet) == NULL) {
        return refuse_unknown(&self->job);
    }
    self->skip_masked = (options.flags & SFX_STREAM_SKIP_MASKED) != 0;
    if (self->skip_masked && alphabet == SFX_ALPHABET_RAW) {
        return sfx_fail(&self->job, SFX_ERROR_ARGUMENT, "a raw file has no masked letters");
    }
    bool must_guess = alphabet == SFX_ALPHABET_AUTO || alphabet == SFX_ALPHABET_DNA;
    if (!set_up_job(self, &options) || !sfx_roster_open(&self->roster, &self->job) ||
        !open_reader(self, path, alphabet) || (must_guess && !guess_alphabet(self, &alphabet))) {
        return false;
    }
    sfx_coding_init(&self->coding, alphabet, self->skip_masked);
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
        close_reader(stream);
        sfx_roster_close(&stream->roster);
        sfx_free(&(sfx_job){0}, stream);
    }
}

bool sfx_stream_ask(sfx_stream *stream, void *ours, size_t our_size, const void *theirs,
                    uint64_t known_flags) {
    if (stream->asked) {
        return sfx_fail(&stream->job, SFX_ERROR_ARGUMENT, "a stream answers only one question");
    }
    stream->asked = true;
    return sfx_import_options(&stream->job, ours, our_size, theirs) &&
           ((sfx_load64((uint8_t *)ours + sizeof(size_t)) & ~known_flags) == 0 ||
            refuse_unknown(&stream->job));
}

bool sfx_stream_next(sfx_stream *stream) {
    return sfx_ok(&stream->job) && (sfx_cursor_left(&stream->replay) > 0 || read_next(stream));
}

uint64_t sfx_stream_letters(sfx_stream *stream, uint8_t *letters, uint64_t capacity) {
    sfx_cursor *replay = &stream->replay;
    if (stream->part_left == 0) {
        if (sfx_cursor_left(replay) == 0) {
            return read_letters(stream, letters, capacity);
        }
        uint64_t number = sfx_cursor_get(replay);
        stream->part_left = number / 2;
        stream->part_letter = number % 2 == 0 ? 0 : (uint8_t)sfx_cursor_get_short(replay, 1);
    }
    uint64_t count = sfx_min(capacity, stream->part_left);
    stream->part_left -= count;
    if (stream->part_letter != 0) {
        memset(letters, stream->part_letter, count);
    } else {
        sfx_cursor_read(replay, letters, count);
    }
    return count;
}

bool sfx_stream_follow(sfx_stream *stream, const char *path) {
    close_reader(stream);
    return open_reader(stream, path, stream->coding.alphabet);
}

bool sfx_stream_finish(sfx_stream *stream) {
    close_reader(stream);
    return sfx_ok(&stream->job) && sfx_roster_seal(&stream->roster);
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
