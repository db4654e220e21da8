/* The alphabet is known only after the first letters, and a pipe cannot be read twice. So what is
 * read until then is held in a spool, and replayed to the packer. */
#include "io/text/pack.h"

#include "io/base/folder.h"
#include "io/base/memory.h"
#include "io/sequence/guess.h"
#include "io/sequence/reader.h"
#include "io/text/packer.h"

#define LETTERS_AT_ONCE (64 * SFX_KIB)
#define HELD_BUFFER (256 * SFX_KIB)
#define LETTERS_BETWEEN_REPORTS (4 * SFX_MIB)

/* All that is held beside a decoder's window: the buffers of the reader, its ring, the packer and
 * the replay come to under 7 MiB. */
#define MEMORY_BESIDE_DECODER (8 * SFX_MIB)

/* A gap is copies of N, of which the spool holds one. */
typedef enum { EVENT_FILE, EVENT_RECORD, EVENT_LETTERS, EVENT_GAP } event;

typedef struct {
    sfx_job *job;
    const sfx_inputs *inputs;
    const char *folder;
    sfx_reading reading;
    const char *path; /* being read */
    sfx_input_digests digests;
    bool started;
    sfx_alphabet_guess guess;
    sfx_spool held;
    sfx_packer packer;
    uint8_t letters[LETTERS_AT_ONCE];
} intake;

static void add_terminated(sfx_packer *packer, const uint8_t *bytes, uint64_t size) {
    for (const uint8_t *zero; (zero = memchr(bytes, 0, size)) != NULL; bytes = zero + 1) {
        sfx_packer_add(packer, bytes, (size_t)(zero - bytes));
        sfx_packer_terminate(packer);
        packer->facts.letters++;
        size -= (uint64_t)(zero + 1 - bytes);
    }
    sfx_packer_add(packer, bytes, size);
}

static const char *shown_path(const char *path) {
    return strcmp(path, "-") == 0 ? "stdin" : path;
}

static bool refuse_size(sfx_job *job, const char *path) {
    return sfx_fail(job, SFX_ERROR_INPUT, "%s: the input is past the limit of 2^40 symbols", path);
}

static void deliver(intake *self, event kind, const void *bytes, uint64_t size) {
    sfx_packer *packer = &self->packer;
    if (kind == EVENT_FILE) {
        sfx_packer_begin_file(packer, bytes, size);
    } else if (kind == EVENT_RECORD) {
        sfx_packer_begin_record(packer, bytes, size);
    } else if (self->inputs->zero_terminates) {
        add_terminated(packer, bytes, size);
    } else {
        sfx_packer_add(packer, bytes, size);
    }
    if (packer->facts.suffixes >= SFX_MAX_SUFFIXES) {
        refuse_size(self->job, self->path);
    }
}

static void replay(intake *self) {
    sfx_cursor cursor = {0};
    uint8_t *bytes = sfx_alloc(self->job, SFX_MAX_HEADER);
    if (bytes != NULL && sfx_cursor_on_spool(&cursor, &self->held, 0, HELD_BUFFER)) {
        while (sfx_cursor_left(&cursor) > 0 && sfx_ok(self->job)) {
            event kind = (event)sfx_cursor_get(&cursor);
            uint64_t size = sfx_cursor_get(&cursor);
            sfx_cursor_read(&cursor, bytes, kind == EVENT_GAP ? 1 : size);
            if (kind == EVENT_GAP) {
                memset(bytes, *bytes, size);
            }
            deliver(self, kind, bytes, size);
        }
    }
    sfx_cursor_close(&cursor);
    sfx_free(self->job, bytes);
    sfx_spool_close(&self->held);
}

static bool start_packing(intake *self) {
    sfx_alphabet alphabet = self->inputs->alphabet;
    self->started = sfx_guess_settle(&self->guess, self->job, &alphabet) &&
                    sfx_packer_open(&self->packer, self->job, self->folder, alphabet,
                                    self->inputs->skip_masked);
    if (self->started) {
        replay(self);
    }
    return sfx_ok(self->job);
}

static void hold(intake *self, event kind, const uint8_t *bytes, uint64_t size) {
    bool gap = kind == EVENT_LETTERS && sfx_guess_ignores(bytes, size);
    sfx_spool_put(&self->held, gap ? EVENT_GAP : kind);
    sfx_spool_put(&self->held, size);
    sfx_spool_write(&self->held, bytes, gap ? 1 : size);
    if (kind == EVENT_LETTERS && !gap && sfx_guess_add(&self->guess, bytes, size)) {
        start_packing(self);
    }
}

static void take(intake *self, event kind, const void *bytes, uint64_t size) {
    if (self->started) {
        deliver(self, kind, bytes, size);
    } else {
        hold(self, kind, bytes, size);
    }
}

static void take_records(intake *self, sfx_reader *reader) {
    uint64_t unreported = 0;
    while (sfx_reader_next(reader)) {
        sfx_guess_begin_record(&self->guess, self->path, reader->record_line);
        take(self, EVENT_RECORD, reader->name, strlen(reader->name));
        for (size_t count;
             (count = sfx_reader_letters(reader, self->letters, LETTERS_AT_ONCE)) > 0;) {
            take(self, EVENT_LETTERS, self->letters, count);
            unreported += count;
            if (unreported >= LETTERS_BETWEEN_REPORTS) {
                sfx_progress(self->job, "read", reader->source.status.consumed,
                             reader->source.size);
                unreported = 0;
            }
        }
    }
}

static bool take_file(intake *self, const char *path) {
    sfx_path name;
    sfx_name_of_file(path, &name);
    self->path = shown_path(path);
    sfx_reader reader;
    if (sfx_reader_open(&reader, self->job, path, &self->reading)) {
        take(self, EVENT_FILE, name.text, strlen(name.text));
        take_records(self, &reader);
    }
    if (sfx_ok(self->job)) {
        sfx_inputs_fold(&self->digests, path, sfx_source_digest(&reader.source));
    }
    sfx_reader_close(&reader);
    return sfx_ok(self->job);
}

/* Raw files are their own text, so their sizes tell at once whether it is too long. */
static bool sizes_fit(intake *self) {
    uint64_t symbols = 0;
    for (size_t i = 0; i < self->inputs->count; i++) {
        const char *path = self->inputs->paths[i];
        sfx_path_status status = sfx_status_of(path);
        symbols += strcmp(path, "-") != 0 && status.regular ? status.size : 0;
        if (symbols >= SFX_MAX_SUFFIXES) {
            return refuse_size(self->job, path);
        }
    }
    return true;
}

/* Of several files, the one with the largest window is refused, and before any is read. */
static bool windows_fit(intake *self) {
    const sfx_inputs *inputs = self->inputs;
    const char *widest = NULL;
    uint64_t most = self->reading.decoder_memory;
    for (size_t i = 0; inputs->count > 1 && i < inputs->count && sfx_ok(self->job); i++) {
        const char *path = inputs->paths[i];
        bool lasts = sfx_inputs_last(&(sfx_inputs){.paths = &path, .count = 1});
        uint64_t window = lasts ? sfx_source_window(self->job, path) : 0;
        if (window > most) {
            widest = path;
            most = window;
        }
    }
    return widest == NULL
               ? sfx_ok(self->job)
               : sfx_refuse_window(self->job, widest, most, self->reading.decoder_memory);
}

static bool has_text(const intake *self) {
    return self->packer.facts.segments > 0 ||
           sfx_fail(self->job, SFX_ERROR_INPUT,
                    "%s: nothing to index: the input has no matchable letter%s%s", self->path,
                    self->inputs->skip_masked ? " in upper case" : "",
                    self->inputs->count > 1 ? ", in this file or those before it" : "");
}

static sfx_reading reading_for(const sfx_job *job, const sfx_inputs *inputs) {
    uint64_t left = sfx_memory_left(job);
    return (sfx_reading){.raw = inputs->alphabet == SFX_ALPHABET_RAW,
                         .threads = inputs->threads,
                         .decoder_memory =
                             sfx_max(left - sfx_min(left, MEMORY_BESIDE_DECODER), SFX_MIB)};
}

bool sfx_pack(sfx_job *job, const sfx_inputs *inputs, const char *folder, sfx_facts *facts,
              sfx_identity *identity) {
    intake *self = sfx_inputs_exist(job, inputs) ? sfx_alloc(job, sizeof *self) : NULL;
    if (self == NULL) {
        return false;
    }
    self->job = job;
    self->inputs = inputs;
    self->folder = folder;
    self->reading = reading_for(job, inputs);
    bool must_guess = inputs->alphabet == SFX_ALPHABET_AUTO || inputs->alphabet == SFX_ALPHABET_DNA;
    bool ok = (self->reading.raw ? sizes_fit(self) : windows_fit(self)) &&
              sfx_spool_open(&self->held, job, HELD_BUFFER) && (must_guess || start_packing(self));
    for (size_t i = 0; ok && i < inputs->count; i++) {
        ok = take_file(self, inputs->paths[i]);
    }
    ok = ok && (self->started || start_packing(self)) && has_text(self) &&
         sfx_packer_finish(&self->packer);
    *facts = self->packer.facts;
    *identity = self->packer.writer.container.identity;
    if (inputs->digests != NULL) {
        *inputs->digests = self->digests;
    }
    sfx_packer_close(&self->packer);
    sfx_spool_close(&self->held);
    sfx_free(job, self);
    return ok;
}
