/* The parts of a verification outside a build: what each sets up, the tally by which it sees a
 * permutation, and the checks that only it makes. */
#ifndef SFX_BUILD_VERIFY_VERIFIER_H
#define SFX_BUILD_VERIFY_VERIFIER_H

#include "build/rows/fingerprints/modular.h"
#include "build/rows/stream/stream.h"
#include "build/sort/workspace.h"

typedef struct {
    sfx_job job;
    sfx_secrets secrets;
    sfx_path scratch;
    sfx_workspace space;
    /* Over the rows that have passed. */
    _Atomic uint64_t position_product;
    _Atomic uint64_t rank_product;
} sfx_verifier;

/* Start from all zeros. `subject` is the index or text, beside which scratch may go. Close the
 * verifier even if this fails. */
SFX_MUST_USE bool sfx_verifier_open(sfx_verifier *self, const char *subject,
                                    const sfx_verify_options *options, const sfx_tuning *tuning);
sfx_status sfx_verifier_close(sfx_verifier *self, sfx_error *error);

/* Says so if scratch is in memory. */
void sfx_verifier_notice_scratch(sfx_verifier *self, const sfx_facts *facts);

/* May be called from several threads. */
void sfx_verifier_tally(sfx_verifier *self, const sfx_rows *rows);

/* Fails, about the file or folder `path`, unless the positions were a permutation. */
SFX_MUST_USE bool sfx_verifier_check_tally(sfx_verifier *self, const char *path,
                                           const char *verdict);

/* Whether the text's tables of files, records, segments, names and gaps agree with each other and
 * with the facts. The segments' ends must be right. */
SFX_MUST_USE bool sfx_check_record_tables(const sfx_container *text, const sfx_facts *facts);

/* Checks a suffix array that comes without LCP. It takes the rows' positions as sfx_stream_rows
 * does, and calls only `read`. It is exact, and also shows that they are a permutation. */
bool sfx_check_without_lcp(const sfx_row_stream *stream);

#endif
