/* Checks that a build's inputs fit its limits, then passes their records to the packer. */
#include "io/text/make_text.h"

#include "io/base/folder.h"
#include "io/base/memory.h"
#include "io/sequence/record_stream.h"
#include "io/text/packer.h"

#define LETTERS_AT_ONCE (64 * SFX_KIB)

/* All that is held beside a decoder's window: the buffers of the reader, its ring, the packer and
 * what is read ahead come to under 7 MiB. */
#define MEMORY_BESIDE_DECODER (8 * SFX_MIB)

typedef struct {
    sfx_job *job;
    const sfx_inputs *inputs;
    sfx_input_digests digests;
    sfx_record_stream input;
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

static void fold_digest(void *digests, const char *path, uint64_t digest) {
    sfx_inputs_fold(digests, path, digest);
}

static void pack_record(intake *self) {
    sfx_record_stream *input = &self->input;
    sfx_packer *packer = &self->packer;
    const char *path = input->paths[input->file];
    if (input->file == packer->facts.files) {
        sfx_path name;
        sfx_name_of_file(path, &name);
        sfx_packer_begin_file(packer, name.text, path);
    }
    sfx_packer_begin_record(packer, input->name, strlen(input->name));
    for (size_t count;
         (count = sfx_record_stream_letters(input, self->letters, LETTERS_AT_ONCE)) > 0;) {
        (self->inputs->zero_terminates ? add_terminated : sfx_packer_add)(packer, self->letters,
                                                                          count);
        if (packer->facts.suffixes >= SFX_MAX_SUFFIXES) {
            refuse_size(self->job, shown_path(path));
        }
    }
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
    uint64_t most = self->input.reading.decoder_memory;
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
               : sfx_refuse_window(self->job, widest, most, self->input.reading.decoder_memory);
}

static bool has_text(const intake *self) {
    return self->packer.facts.segments > 0 ||
           sfx_fail(self->job, SFX_ERROR_INPUT,
                    "%s: nothing to index: the input has no matchable letter%s%s",
                    shown_path(self->inputs->paths[self->input.file]),
                    self->inputs->skip_masked ? " in upper case" : "",
                    self->inputs->count > 1 ? ", in this file or those before it" : "");
}

static sfx_reading reading_for(const sfx_job *job, const sfx_inputs *inputs) {
    uint64_t left = sfx_memory_left(job);
    return (sfx_reading){.raw = inputs->alphabet == SFX_ALPHABET_RAW,
                         .threads = inputs->threads,
                         .drop_gaps = inputs->drop_gaps,
                         .decoder_memory =
                             sfx_max(left - sfx_min(left, MEMORY_BESIDE_DECODER), SFX_MIB)};
}

bool sfx_make_text(sfx_job *job, const sfx_inputs *inputs, const char *folder, sfx_facts *facts,
                   sfx_identity *identity) {
    intake *self = sfx_inputs_exist(job, inputs) ? sfx_alloc(job, sizeof *self) : NULL;
    if (self == NULL) {
        return false;
    }
    self->job = job;
    self->inputs = inputs;
    self->input = (sfx_record_stream){.job = job,
                                      .paths = inputs->paths,
                                      .count = inputs->count,
                                      .alphabet = inputs->alphabet,
                                      .reading = reading_for(job, inputs),
                                      .phase = "read",
                                      .file_read = fold_digest,
                                      .context = &self->digests};
    bool ok =
        (self->input.reading.raw ? sizes_fit(self) : windows_fit(self)) &&
        sfx_record_stream_open(&self->input, true) &&
        sfx_packer_open(&self->packer, job, folder, self->input.alphabet, inputs->skip_masked);
    while (ok && sfx_record_stream_next(&self->input)) {
        pack_record(self);
    }
    sfx_record_stream_close(&self->input);
    ok = ok && sfx_ok(job) && has_text(self) && sfx_packer_finish(&self->packer);
    *facts = self->packer.facts;
    *identity = self->packer.writer.container.identity;
    if (inputs->digests != NULL) {
        *inputs->digests = self->digests;
    }
    sfx_packer_close(&self->packer);
    sfx_free(job, self);
    return ok;
}
