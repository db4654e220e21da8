/* The verification of a stored index. */
#ifndef SFX_BUILD_VERIFY_INDEX_H
#define SFX_BUILD_VERIFY_INDEX_H

#include "build/tuning.h"

/* As sfx_verify. `*wrong_rank` becomes that of a row that does not fit the text, or else
 * SFX_ROWS_RIGHT. */
SFX_MUST_USE sfx_status sfx_verify_index(const char *index, const sfx_verify_options *options,
                                         const sfx_tuning *tuning, uint64_t *wrong_rank,
                                         sfx_error *error);

#endif
