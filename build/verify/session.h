/* What every verification outside a build sets up, and the tally by which it sees a permutation. */
#ifndef SFX_BUILD_SESSION_H
#define SFX_BUILD_SESSION_H

#include "build/disk/workspace.h"
#include "build/verify/receipt.h"

typedef struct {
    sfx_job job;
    sfx_secrets secrets;
    sfx_path scratch;
    sfx_workspace space;
    /* Over the rows that have passed. */
    uint64_t position_product;
    uint64_t rank_product;
} sfx_session;

/* Start from all zeros. Close the session even if this fails. */
SFX_MUST_USE bool sfx_session_open(sfx_session *self, const sfx_verify_options *options,
                                   const sfx_tuning *tuning);
sfx_status sfx_session_close(sfx_session *self, sfx_error *error);

/* May be called from several threads. */
void sfx_session_tally(sfx_session *self, const sfx_rows *rows);

/* Fails, about the file or folder `path`, unless the positions were a permutation. */
SFX_MUST_USE bool sfx_session_check_tally(sfx_session *self, const char *path, const char *verdict);

#endif
