/* Reads patterns as people have them: typed as oligos are ordered, a line each, as FASTA, or in a
 * sheet from a spreadsheet. It gives each one's name and the letters to search for, and warns of
 * any that cannot match as it stands. docs/patterns.md has the rules. */
#ifndef SUFFICE_PATTERNS_H
#define SUFFICE_PATTERNS_H

#include "suffice/sequences.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sfx_patterns sfx_patterns;

typedef enum sfx_pattern_format {
    SFX_PATTERNS_AUTO = 0,
    SFX_PATTERNS_LINES = 1,
    SFX_PATTERNS_FASTA = 2, /* or any other format of records */
    SFX_PATTERNS_TABLE = 3
} sfx_pattern_format;

/* Flags of sfx_patterns_options. */
enum {
    SFX_PATTERNS_DEGENERATE = 1 << 0, /* the search lets IUPAC codes match */
    SFX_PATTERNS_NO_HINTS = 1 << 1,   /* it cannot, so do not suggest that */
    /* Each pattern is a pair of DNA primers: its letters are the forward primer, a space, and the
     * reverse one. Typed strings pair up in order, and a file as docs/amplicon.md says. A primer
     * without a partner is SFX_ERROR_INPUT. */
    SFX_PATTERNS_PAIRS = 1 << 2
};

/* Zero means the default throughout. */
typedef struct sfx_patterns_options {
    size_t size;
    uint64_t flags;
    sfx_alphabet alphabet; /* of the text to be searched; auto is DNA */
    sfx_pattern_format format;
    /* For a table: "NAME,SEQUENCE[,SEQUENCE...]", by headings or by numbers from 1. A NAME of 0
     * names patterns by their letters. */
    const char *columns;
    sfx_log_callback log;
    void *context;
    uint64_t threads; /* from 2 up, a file is read and decompressed ahead */
    /* For primers that come one at a time, which are all held while they are paired up. By default
     * there is no limit. */
    uint64_t memory;
} sfx_patterns_options;

/* The patterns are the `count` strings of `typed`, which must outlast the reader, and then those of
 * the file `path` unless that is NULL. "-" is standard input. `options` may be NULL. On failure
 * `*patterns` is NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_patterns_open(const char *const *typed, size_t count,
                                                  const char *path,
                                                  const sfx_patterns_options *options,
                                                  sfx_patterns **patterns, sfx_error *error);

/* As sfx_sequences_next. A typed pattern has line 0. */
SFX_API SFX_MUST_USE sfx_status sfx_patterns_next(sfx_patterns *patterns, sfx_sequence *pattern,
                                                  sfx_error *error);

/* 0 if the next call would wait for a pipe. A caller that answers in batches then ends one, so that
 * another program can drive it line by line. */
SFX_API int sfx_patterns_ready(const sfx_patterns *patterns);

/* The bytes of the file that have been read, and its size: 0 for a pipe. */
SFX_API void sfx_patterns_progress(const sfx_patterns *patterns, uint64_t *done, uint64_t *total);

/* Accepts NULL. */
SFX_API void sfx_patterns_close(sfx_patterns *patterns);

#ifdef __cplusplus
}
#endif
#endif
