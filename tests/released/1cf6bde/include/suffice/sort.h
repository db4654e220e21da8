/* SA and LCP of a buffer, in memory and without an index. In place of
 *
 *     divsufsort(text, sa, length);
 *
 * call  sfx_suffix_array(text, length, sa, NULL, NULL, &error); */
#ifndef SUFFICE_SORT_H
#define SUFFICE_SORT_H

#include "suffice/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Flags of sfx_sort_options. */
enum {
    SFX_SORT_NO_VERIFY = 1 << 0,
    /* Each 0 byte is a terminator, as `suffice export` writes them: it is less than any later one,
     * and no common prefix includes it. A text that does not end in one sorts as if it did. */
    SFX_SORT_TERMINATED = 1 << 1
};

/* Zero means the default throughout:  sfx_sort_options options = {.size = sizeof options}; */
typedef struct sfx_sort_options {
    size_t size;
    uint64_t flags;
    uint64_t memory; /* bounds what the call allocates; by default nothing does */
    uint32_t threads;
    sfx_progress_callback progress;
    void *context;
} sfx_sort_options;

/* Fills `sa` with the starts of the `length` suffixes in sorted order, where a suffix sorts before
 * any longer one that it begins. Unless `lcp` is NULL, lcp[i] becomes the common prefix of suffixes
 * sa[i - 1] and sa[i], and lcp[0] is 0. Both are checked against the text. No file is touched.
 * `options` may be NULL. The first takes up to 2^31 - 1 bytes. */
SFX_API SFX_MUST_USE sfx_status sfx_suffix_array(const uint8_t *text, uint64_t length, int32_t *sa,
                                                 int32_t *lcp, const sfx_sort_options *options,
                                                 sfx_error *error);
SFX_API SFX_MUST_USE sfx_status sfx_suffix_array64(const uint8_t *text, uint64_t length,
                                                   int64_t *sa, int64_t *lcp,
                                                   const sfx_sort_options *options,
                                                   sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
