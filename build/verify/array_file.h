/* An array of integers in another tool's file. A pipe, or decimal text, is first copied to scratch.
 */
#ifndef SFX_BUILD_VERIFY_ARRAY_FILE_H
#define SFX_BUILD_VERIFY_ARRAY_FILE_H

#include "io/base/spool.h"

/* All zeros is a closed one. */
typedef struct {
    sfx_file file;
    sfx_spool copy;
    uint64_t width;
} sfx_array_file;

/* `width` is as in sfx_array_files. There must be `count` entries. Close it even if this fails. */
SFX_MUST_USE bool sfx_array_file_open(sfx_array_file *array, sfx_job *job, const char *path,
                                      uint32_t width, uint64_t count);
void sfx_array_file_close(sfx_array_file *array);

SFX_MUST_USE bool sfx_array_file_read(const sfx_array_file *array, uint64_t first, uint64_t count,
                                      uint64_t *out);

#endif
