/* Checks that a build's inputs fit its limits, then passes their records to the text makers. */
#include "io/text/make_text.h"

#include "io/base/folder.h"
#include "io/base/memory.h"

#define LETTERS_AT_ONCE (64 * SFX_KIB)

/* All that is held beside a decoder's window: the buffers of the reader, a ring of one worker, one
 * maker and what is read ahead come to under 7 MiB. Each further maker takes under 1 MiB. */
#define MEMORY_BESIDE_DECODER (7 * SFX_MIB)

typedef struct {
    sfx_job *job;
    const sfx_inputs *inputs;
    const sfx_wanted_text *texts;
    size_t count;
    sfx_making makings[SFX_MOST_TEXTS];
    sfx_input_digests digests;
    sfx_record_stream input;
    uint8_t letters[LETTERS_AT_ONCE];
} intake;

bool sfx_refuse_long_text(sfx_job *job, const char *path) {
    return sfx_fail(job, SFX_ERROR_INPUT, "%s: the input is past the limit of 2^40 symbols", path);
}

bool sfx_refuse_empty_text(const sfx_making *making, const char *lacking) {
    return sfx_fail(making->job, SFX_ERROR_INPUT, "%s: nothing to index: the input has no %s%s",
                    sfx_making_path(making), lacking,
                    making->inputs->count > 1 ? ", in this file or those before it" : "");
}

static void fold_digest(void *digests, const char *path, uint64_t digest) {
    sfx_inputs_fold(digests, path, digest);
}

/* False at the record's end. */
static bool pass_letters(intake *self) {
    const sfx_tract *tract = sfx_record_stream_tract(&self->input);
    size_t count = tract != NULL
                       ? tract->letters
                       : sfx_record_stream_letters(&self->input, self->letters, LETTERS_AT_ONCE);
    for (size_t i = 0; i < self->count && count > 0; i++) {
        if (tract != NULL) {
            self->texts[i].maker->add_tract(&self->makings[i], tract);
        } else {
            self->texts[i].maker->add(&self->makings[i], self->letters, count);
        }
    }
    return count > 0;
}

static void pass_record(intake *self) {
    for (size_t i = 0; i < self->count; i++) {
        self->texts[i].maker->begin_record(&self->makings[i]);
    }
    while (pass_letters(self)) {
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
            return sfx_refuse_long_text(self->job, path);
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

static void set_up_stream(intake *self) {
    const sfx_inputs *inputs = self->inputs;
    sfx_record_stream *input = &self->input;
    uint64_t left = sfx_memory_left(self->job);
    left -= sfx_min(left, MEMORY_BESIDE_DECODER + self->count * SFX_MIB);
    *input = (sfx_record_stream){.job = self->job,
                                 .paths = inputs->paths,
                                 .count = inputs->count,
                                 .alphabet = inputs->alphabet,
                                 .reading = {.raw = inputs->alphabet == SFX_ALPHABET_RAW,
                                             .threads = inputs->threads,
                                             .buffer_size = inputs->buffer_size,
                                             .drop_gaps = inputs->drop_gaps,
                                             .decoder_memory = sfx_max(left, SFX_MIB)},
                                 .phase = "read",
                                 .file_read = fold_digest,
                                 .context = &self->digests};
    for (size_t i = 0; i < self->count; i++) {
        const sfx_text_maker *maker = self->texts[i].maker;
        input->reading.warns_of |= maker->warns_of;
        if (maker->dna_for != NULL && input->dna_for == NULL) {
            input->dna_for = maker->dna_for;
            input->alphabet = SFX_ALPHABET_DNA;
            input->reading.keeps_headers = true;
            /* Such a maker warns and refuses too, and all must come in the file's order. */
            input->reading.pauses_at_oddities = true;
        }
    }
    input->reading.finds_tracts = !inputs->skip_masked && (input->alphabet == SFX_ALPHABET_AUTO ||
                                                           input->alphabet == SFX_ALPHABET_DNA);
}

static bool open_makers(intake *self) {
    bool has_warner = false;
    for (size_t i = 0; i < self->count && sfx_ok(self->job); i++) {
        const sfx_wanted_text *text = &self->texts[i];
        self->makings[i] = (sfx_making){.job = self->job,
                                        .inputs = self->inputs,
                                        .input = &self->input,
                                        .folder = text->folder,
                                        .warns = text->maker->dna_for != NULL && !has_warner,
                                        .own = sfx_alloc(self->job, text->maker->own_size)};
        has_warner |= self->makings[i].warns;
        if (self->makings[i].own == NULL || !text->maker->open(&self->makings[i])) {
            return false;
        }
    }
    return sfx_ok(self->job);
}

bool sfx_make_texts(sfx_job *job, const sfx_inputs *inputs, const sfx_wanted_text *texts,
                    size_t count) {
    intake *self = sfx_inputs_exist(job, inputs) ? sfx_alloc(job, sizeof *self) : NULL;
    if (self == NULL) {
        return false;
    }
    self->job = job;
    self->inputs = inputs;
    self->texts = texts;
    self->count = count;
    set_up_stream(self);
    bool ok = (self->input.reading.raw ? sizes_fit(self) : windows_fit(self)) &&
              sfx_record_stream_open(&self->input, true) && open_makers(self);
    while (ok && sfx_record_stream_next(&self->input)) {
        pass_record(self);
    }
    sfx_record_stream_close(&self->input);
    for (size_t i = 0; i < count && self->makings[i].own != NULL; i++) {
        ok = ok && sfx_ok(job) && texts[i].maker->finish(&self->makings[i], texts[i].made);
        texts[i].maker->close(&self->makings[i]);
        sfx_free(job, self->makings[i].own);
    }
    if (inputs->digests != NULL) {
        *inputs->digests = self->digests;
    }
    sfx_free(job, self);
    return ok && sfx_ok(job);
}
