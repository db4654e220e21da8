/* Checks a suffix array that comes without LCP. */
#ifndef SFX_BUILD_VERIFY_WITHOUT_LCP_H
#define SFX_BUILD_VERIFY_WITHOUT_LCP_H

#include "build/rows/stream/stream.h"

/* Takes the rows' positions as sfx_stream_rows does, and calls only `read`. It is exact, and
 * also shows that they are a permutation. */
bool sfx_check_without_lcp(const sfx_row_stream *stream);

#endif
