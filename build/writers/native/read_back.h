/* Reads a frame that has just been encoded, as a query would, and compares it with the rows that
 * were fingerprinted. So the verdict on the rows holds for the bytes too: for SA, LCP, the frame's
 * levels of the RMQ, its prefix table, and its entry in the frame table. */
#ifndef SFX_BUILD_NATIVE_READ_BACK_H
#define SFX_BUILD_NATIVE_READ_BACK_H

#include "build/rows/heads.h"

/* Returns the rank of a row at which they differ, or SFX_ROWS_RIGHT. For a value that stands for
 * several rows, that is the first of them. */
uint64_t sfx_read_back(const sfx_frame *frame, const sfx_frame_entry *entry, const sfx_rows *rows);

#endif
