/* Reads patterns or queries a whole record at a time, from any file that a build would accept:
 * FASTA, FASTQ, GenBank, EMBL, GFF3 or 2bit, in UTF-8 or UTF-16, plain or compressed by gzip, zstd,
 * xz or bzip2. */
#ifndef SUFFICE_SEQUENCES_H
#define SUFFICE_SEQUENCES_H

#include "suffice/base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sfx_sequences sfx_sequences;

/* Flags of sfx_sequences_options. */
enum {
    /* A file that does not start with a header has a sequence on each line, which is its own name.
     * Blank lines are skipped. */
    SFX_SEQUENCES_LINES = 1 << 0,
    /* Such a line may hold any byte, and keeps its spaces. */
    SFX_SEQUENCES_VERBATIM = 1 << 1,
    /* The whole file is one record of bytes, as in a raw index. */
    SFX_SEQUENCES_RAW = 1 << 2,
    /* Any file is taken by such lines, whatever it starts with, and may be empty. It excludes
     * SFX_SEQUENCES_RAW. */
    SFX_SEQUENCES_TEXT = 1 << 3,
    /* The gaps of an alignment, `-`, `.` and `~`, are left out of records. */
    SFX_SEQUENCES_DROP_GAPS = 1 << 4
};

typedef struct sfx_sequences_options {
    size_t size;
    uint64_t flags;
    sfx_log_callback log; /* for warnings */
    void *context;
    uint64_t longest; /* a record with more letters is refused; 0 for no limit */
    uint64_t threads; /* from 2 up, a file is read and decompressed ahead, in the background */
    /* What the records should be. With DNA or protein, those that are not get a warning. */
    sfx_alphabet alphabet;
} sfx_sequences_options;

/* Both strings end in a 0 byte, and last until the next call. Letters keep their case. */
typedef struct sfx_sequence {
    size_t size;
    const char *name; /* NULL after the last record */
    const char *letters;
    uint64_t length; /* may be 0 */
    uint64_t line;   /* where the record starts, from 1 */
} sfx_sequence;

/* "-" is standard input. `options` may be NULL. On failure `*sequences` is NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_sequences_open(const char *path,
                                                   const sfx_sequences_options *options,
                                                   sfx_sequences **sequences, sfx_error *error);

/* Set `sequence->size` first. After a failure, every call fails. */
SFX_API SFX_MUST_USE sfx_status sfx_sequences_next(sfx_sequences *sequences, sfx_sequence *sequence,
                                                   sfx_error *error);

/* Accepts NULL. */
SFX_API void sfx_sequences_close(sfx_sequences *sequences);

#ifdef __cplusplus
}
#endif
#endif
