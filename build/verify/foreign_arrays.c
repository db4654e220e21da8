/* The verification of another tool's arrays. The text is packed into scratch. Unless it ends in a
 * terminator of its own it gains one, and the arrays gain that terminator's row as they are read.
 */
#include "build/verify/array_file.h"
#include "build/verify/verifier.h"
#include "io/text/native_maker.h"

#include <inttypes.h>

#define VERDICT "the arrays are wrong"

typedef struct {
    sfx_verifier verifier;
    sfx_array_files files;
    sfx_facts facts;
    uint64_t added_rank; /* past the end if no row is added */
    sfx_container text;
    sfx_array_file sa;
    sfx_array_file lcp;
} verification;

/* Reads `count` rows from rank `first` on. The added row has the value `added`. */
static bool read_array(const verification *self, const sfx_array_file *array, uint64_t first,
                       uint64_t count, uint64_t added, uint64_t *out) {
    uint64_t gap = self->added_rank;
    if (gap < first || gap >= first + count) {
        return sfx_array_file_read(array, first - (gap < first), count, out);
    }
    uint64_t before = gap - first;
    out[before] = added;
    return sfx_array_file_read(array, first, before, out) &&
           sfx_array_file_read(array, gap, count - before - 1, out + before + 1);
}

static bool read_rows(void *context, sfx_rows *rows, void *spare) {
    (void)spare;
    const verification *self = context;
    uint64_t first = rows->first_rank;
    uint64_t last_position = self->facts.suffixes - 1;
    return read_array(self, &self->sa, first, rows->count, last_position, rows->positions) &&
           (first == 0 ||
            read_array(self, &self->sa, first - 1, 1, last_position, &rows->position_before)) &&
           (self->files.lcp == NULL ||
            read_array(self, &self->lcp, first, rows->count, 0, rows->lcps));
}

static void accept_rows(void *context, const sfx_rows *rows, void *spare) {
    (void)spare;
    verification *self = context;
    if (sfx_ok(&self->verifier.job)) {
        sfx_verifier_tally(&self->verifier, rows);
    }
}

/* The user's ranks do not count the added row. */
static void complain(void *context, uint64_t rank) {
    verification *self = context;
    sfx_record_failure(&self->verifier.job, SFX_ERROR_INDEX,
                       "%.900s: " VERDICT ": SA%s does not fit the text at rank %" PRIu64,
                       self->files.sa, self->files.lcp != NULL ? " or LCP" : "",
                       rank - (rank > self->added_rank));
}

static bool check_files(verification *self, const sfx_array_files *files) {
    sfx_job *job = &self->verifier.job;
    if (!sfx_import_options(job, &self->files, sizeof self->files, files)) {
        return false;
    }
    uint32_t width = self->files.width;
    if (width != 0 && width != 4 && width != 5 && width != 8 && width != SFX_WIDTH_TEXT) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "entries have 4, 5 or 8 bytes, or are text");
    }
    return (self->files.text != NULL && self->files.sa != NULL) ||
           sfx_fail(job, SFX_ERROR_ARGUMENT, "the check needs both a text and a suffix array");
}

static bool open_files(verification *self) {
    sfx_job *job = &self->verifier.job;
    const sfx_array_files *files = &self->files;
    sfx_facts *facts = &self->facts;
    sfx_inputs text = {.paths = &files->text,
                       .count = 1,
                       .alphabet = SFX_ALPHABET_RAW,
                       .zero_terminates = files->terminated != 0};
    sfx_made_text packed;
    if (!sfx_make_texts(job, &text,
                        &(sfx_wanted_text){&sfx_native_maker, job->scratch_folder, &packed}, 1)) {
        return false;
    }
    *facts = packed.facts;
    sfx_choose_layout(facts, 1);
    /* Terminators sort first and by position, and the added one is the last of them. */
    self->added_rank = facts->suffixes > facts->letters ? facts->segments - 1 : facts->suffixes;
    return sfx_container_open_known(&self->text, job, job->scratch_folder, SFX_FILE_TEXT,
                                    packed.identity) &&
           sfx_array_file_open(&self->sa, job, files->sa, files->width, facts->letters) &&
           (files->lcp == NULL ||
            sfx_array_file_open(&self->lcp, job, files->lcp, files->width, facts->letters));
}

static bool check_rows(verification *self) {
    sfx_verifier_notice_scratch(&self->verifier, &self->facts);
    sfx_row_stream stream = {.space = &self->verifier.space,
                             .text = &self->text,
                             .facts = &self->facts,
                             .secrets = self->verifier.secrets,

                             .context = self,
                             .read = read_rows,
                             .accept = accept_rows,
                             .complain = complain};
    if (self->files.lcp == NULL) {
        return sfx_check_without_lcp(&stream);
    }
    return sfx_stream_rows(&stream) &&
           sfx_verifier_check_tally(&self->verifier, self->files.sa, VERDICT);
}

sfx_status sfx_verify_arrays_tuned(const sfx_array_files *files, const sfx_verify_options *options,
                                   const sfx_tuning *tuning, sfx_error *error) {
    verification self = {0};
    if (check_files(&self, files) &&
        sfx_verifier_open(&self.verifier, self.files.text, options, tuning) && open_files(&self) &&
        check_rows(&self)) {
        sfx_log(&self.verifier.job, SFX_LOG_INFO, "%s right",
                self.files.lcp != NULL ? "SA and LCP are" : "SA is");
    }
    sfx_array_file_close(&self.sa);
    sfx_array_file_close(&self.lcp);
    sfx_container_close(&self.text);
    return sfx_verifier_close(&self.verifier, error);
}

sfx_status sfx_verify_arrays(const sfx_array_files *files, const sfx_verify_options *options,
                             sfx_error *error) {
    return sfx_verify_arrays_tuned(files, options, &(sfx_tuning){0}, error);
}
