/* The alphabet is known only after the first letters, and a pipe cannot be read twice. So what is
 * read until then is held in a spool, and replayed to the packer. */
#include "io/text/pack.h"

#include "io/base/memory.h"
#include "io/sequence/reader.h"
#include "io/text/packer.h"

#define LETTERS_AT_ONCE (64 * SFX_KIB)
#define HELD_BUFFER (256 * SFX_KIB)
#define LETTERS_BETWEEN_REPORTS (4 * SFX_MIB)

typedef enum { EVENT_FILE, EVENT_RECORD, EVENT_LETTERS } event;

typedef struct {
    sfx_job *job;
    const sfx_inputs *inputs;
    const char *folder;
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
}

static void replay(intake *self) {
    sfx_cursor cursor = {0};
    uint8_t *bytes = sfx_alloc(self->job, SFX_MAX_HEADER);
    if (bytes != NULL && sfx_cursor_on_spool(&cursor, &self->held, 0, HELD_BUFFER)) {
        while (sfx_cursor_left(&cursor) > 0 && sfx_ok(self->job)) {
            event kind = (event)sfx_cursor_get(&cursor);
            uint64_t size = sfx_cursor_get(&cursor);
            sfx_cursor_read(&cursor, bytes, size);
            deliver(self, kind, bytes, size);
        }
    }
    sfx_cursor_close(&cursor);
    sfx_free(self->job, bytes);
    sfx_spool_close(&self->held);
}

static bool start_packing(intake *self) {
    sfx_alphabet alphabet = self->inputs->alphabet;
    sfx_alphabet guessed = sfx_guess_result(&self->guess);
    if (alphabet == SFX_ALPHABET_DNA && guessed != SFX_ALPHABET_DNA) {
        return sfx_fail(self->job, SFX_ERROR_INPUT,
                        "%s: this looks like protein, not DNA; use --alphabet protein", self->path);
    }
    if (alphabet == SFX_ALPHABET_AUTO) {
        alphabet = guessed;
        sfx_log(self->job, SFX_LOG_INFO, "alphabet: %s (detected)", sfx_alphabet_name(alphabet));
    }
    self->started = sfx_packer_open(&self->packer, self->job, self->folder, alphabet,
                                    self->inputs->skip_masked);
    if (self->started) {
        replay(self);
    }
    return sfx_ok(self->job);
}

static void take(intake *self, event kind, const void *bytes, uint64_t size) {
    if (self->started) {
        deliver(self, kind, bytes, size);
        return;
    }
    sfx_spool_put(&self->held, kind);
    sfx_spool_put(&self->held, size);
    sfx_spool_write(&self->held, bytes, size);
    if (kind == EVENT_LETTERS && sfx_guess_add(&self->guess, bytes, size)) {
        start_packing(self);
    }
}

static void take_records(intake *self, sfx_reader *reader) {
    uint64_t unreported = 0;
    while (sfx_reader_next(reader)) {
        take(self, EVENT_RECORD, reader->name, strlen(reader->name));
        for (size_t count;
             (count = sfx_reader_letters(reader, self->letters, LETTERS_AT_ONCE)) > 0;) {
            take(self, EVENT_LETTERS, self->letters, count);
            unreported += count;
            if (unreported >= LETTERS_BETWEEN_REPORTS) {
                sfx_progress(self->job, "read", reader->source.consumed, reader->source.size);
                unreported = 0;
            }
        }
    }
}

static bool take_file(intake *self, const char *path) {
    sfx_path name;
    sfx_name_of_file(path, &name);
    self->path = path;
    sfx_reader reader;
    if (sfx_reader_open(&reader, self->job, path, self->inputs->alphabet == SFX_ALPHABET_RAW)) {
        take(self, EVENT_FILE, name.text, strlen(name.text));
        take_records(self, &reader);
    }
    if (sfx_ok(self->job)) {
        sfx_inputs_fold(&self->digests, path, sfx_source_digest(&reader.source));
    }
    sfx_reader_close(&reader);
    return sfx_ok(self->job);
}

bool sfx_pack(sfx_job *job, const sfx_inputs *inputs, const char *folder, sfx_facts *facts) {
    intake *self = sfx_inputs_exist(job, inputs) ? sfx_alloc(job, sizeof *self) : NULL;
    if (self == NULL) {
        return false;
    }
    self->job = job;
    self->inputs = inputs;
    self->folder = folder;
    bool must_guess = inputs->alphabet == SFX_ALPHABET_AUTO || inputs->alphabet == SFX_ALPHABET_DNA;
    bool ok = sfx_spool_open(&self->held, job, HELD_BUFFER) && (must_guess || start_packing(self));
    for (size_t i = 0; ok && i < inputs->count; i++) {
        ok = take_file(self, inputs->paths[i]);
    }
    ok = ok && (self->started || start_packing(self)) && sfx_packer_finish(&self->packer);
    *facts = self->packer.facts;
    if (inputs->digests != NULL) {
        *inputs->digests = self->digests;
    }
    sfx_packer_close(&self->packer);
    sfx_spool_close(&self->held);
    sfx_free(job, self);
    return ok;
}
