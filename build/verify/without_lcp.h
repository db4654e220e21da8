/* Checks a suffix array that comes without LCP. */
#ifndef SFX_BUILD_VERIFY_WITHOUT_LCP_H
#define SFX_BUILD_VERIFY_WITHOUT_LCP_H

#include "build/rows/stream/stream.h"

/* Takes the rows' positions as sfx_check_all_rows does, and calls only `read`. It is exact, and
 * also shows that they are a permutation. */
bool sfx_check_order(const sfx_row_check *check);

#endif
