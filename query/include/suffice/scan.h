/* Answers from one pass over a file, with no index: the hits of patterns, suffix automata,
 * palindromes and rotations.
 *
 * Open a stream, put one question to it, and close it. Records, names, alphabets and segments are
 * those of an index of the same file. A name is final only once all are known, so the answers come
 * after the whole file is read, and a bad file gives none.
 *
 * Callbacks run on the calling thread, what they are given lasts for the call, and a non-zero
 * result cancels the question. Zero is each option's default, and NULL stands for all of them. */
#ifndef SUFFICE_SCAN_H
#define SUFFICE_SCAN_H

#include "suffice/query.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The file ---- */

typedef struct sfx_stream sfx_stream;

/* Flags of sfx_stream_options. */
enum {
    SFX_STREAM_SKIP_MASKED = 1 << 0, /* lower case ends a segment; not in a raw file */
    SFX_STREAM_DROP_GAPS = 1 << 1    /* `-`, `.` and `~` are left out; likewise */
};

/* They also hold for the question. */
typedef struct sfx_stream_options {
    size_t size;
    uint64_t flags;
    uint64_t memory;  /* a bound on the resident size; by default, sfx_allowed_memory */
    uint32_t threads; /* by default, sfx_allowed_threads */
    sfx_alphabet alphabet;
    const char *scratch; /* the folder for what outgrows memory; by default TMPDIR, or /tmp */
    sfx_log_callback log;
    sfx_progress_callback progress;
    void *context; /* for those two */
} sfx_stream_options;

/* Opens any file that a build would accept, and reads enough to know its alphabet. "-" is standard
 * input. On failure `*stream` is NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_stream_open(const char *path, const sfx_stream_options *options,
                                                sfx_stream **stream, sfx_error *error);

/* Never SFX_ALPHABET_AUTO. */
SFX_API sfx_alphabet sfx_stream_alphabet(const sfx_stream *stream);

/* Accepts NULL. */
SFX_API void sfx_stream_close(sfx_stream *stream);

/* ---- Patterns ---- */

/* Only Shift-Or takes mismatches and degenerate codes. No answer depends on the choice. */
typedef enum sfx_scan_algorithm {
    SFX_SCAN_AUTO = 0,
    SFX_SCAN_SHIFT_OR = 1,
    SFX_SCAN_HORSPOOL = 2,
    SFX_SCAN_KMP = 3,
    SFX_SCAN_KARP_RABIN = 4,
    SFX_SCAN_AHO_CORASICK = 5
} sfx_scan_algorithm;

/* "auto", "shift-or" and so on; NULL for any other value. */
SFX_API const char *sfx_scan_algorithm_name(sfx_scan_algorithm algorithm);

typedef struct sfx_scan_options {
    size_t size;
    /* These three are as in sfx_match_options. Any flag but SFX_MATCH_DEGENERATE, SFX_MATCH_AT_END
     * and SFX_MATCH_CIRCULAR is SFX_ERROR_ARGUMENT. */
    sfx_strand strand;
    uint32_t flags;
    uint64_t mismatches;
    uint64_t algorithm;   /* an sfx_scan_algorithm */
    uint64_t memory_held; /* by the caller, as for the patterns: it counts against the budget */
} sfx_scan_options;

typedef int (*sfx_scan_callback)(void *context, const sfx_hit *hit, const char *record_name);

/* Reports the hits that sfx_locate_many would, in the same order. Records of any length, and any
 * number of hits, fit the budget. The patterns' tables must fit it too. */
SFX_API SFX_MUST_USE sfx_status sfx_scan_patterns(sfx_stream *stream, const sfx_string *patterns,
                                                  size_t count, const sfx_scan_options *options,
                                                  sfx_scan_callback report, void *context,
                                                  sfx_error *error);

/* ---- Questions that hold a record in memory ----
 *
 * Each states its bytes a letter, of which an unmatchable letter takes only 2. A record that does
 * not fit the budget is SFX_ERROR_MEMORY, and the message names the budget that it needs. */

/* A stretch of a record. */
typedef struct sfx_span {
    size_t size;
    uint64_t record;
    const char *name; /* of the record */
    uint64_t start;
    uint64_t end;
} sfx_span;

typedef int (*sfx_span_callback)(void *context, const sfx_span *span);

/* Flags of sfx_palindrome_options. */
enum { SFX_PALINDROME_COMPLEMENT = 1 << 0 /* DNA that is its own reverse complement */ };

typedef struct sfx_palindrome_options {
    size_t size;
    uint64_t flags;
} sfx_palindrome_options;

/* Reports the leftmost of each record's longest palindromes, or the span from 0 to 0 if it has
 * none. 6 bytes a letter. */
SFX_API SFX_MUST_USE sfx_status sfx_longest_palindromes(sfx_stream *stream,
                                                        const sfx_palindrome_options *options,
                                                        sfx_span_callback report, void *context,
                                                        sfx_error *error);

typedef struct sfx_rotation_options {
    size_t size;
    uint64_t flags; /* none is defined */
} sfx_rotation_options;

/* A rotated record comes in one or more parts, in order. */
typedef struct sfx_rotation {
    size_t size;
    uint64_t record;
    const char *name;
    uint64_t length; /* of the record */
    uint64_t start;  /* the first place in it where the least rotation begins */
    uint64_t done;   /* letters, in earlier parts */
    const char *letters;
    uint64_t count; /* of those; 0 only for an empty record */
} sfx_rotation;

typedef int (*sfx_rotation_callback)(void *context, const sfx_rotation *part);

/* Reports each record at its least rotation. All letters are kept, and compare as bytes. Unless the
 * file is raw they are put in upper case first, and in DNA U becomes T. 2 bytes a letter. */
SFX_API SFX_MUST_USE sfx_status sfx_least_rotations(sfx_stream *stream,
                                                    const sfx_rotation_options *options,
                                                    sfx_rotation_callback report, void *context,
                                                    sfx_error *error);

/* ---- Suffix automata ----
 *
 * A state stands for the substrings that end at the same places, and state 0 for the empty one. An
 * automaton takes 58 bytes a letter of DNA and 98 of any other alphabet, and holds up to 1.4 x 10^9
 * letters. */

typedef struct sfx_automaton_options {
    size_t size;
    uint64_t flags;        /* none is defined */
    uint64_t most_letters; /* a file with more that are matchable is SFX_ERROR_ARGUMENT */
} sfx_automaton_options;

typedef struct sfx_automaton_summary {
    size_t size;
    uint64_t record;
    const char *name;
    uint64_t states;
    uint64_t distinct_substrings; /* of its segments, without the empty one */
} sfx_automaton_summary;

typedef struct sfx_automaton_state {
    size_t size;
    uint64_t number;
    uint64_t length;    /* of its longest string */
    uint64_t link;      /* the state of the longest suffix that is in another; 0 for state 0 */
    uint64_t accepting; /* 1 if its strings end a segment, else 0 */
    uint64_t edges;
    const char *letters; /* of each edge, in rising order */
    const uint64_t *targets;
} sfx_automaton_state;

typedef int (*sfx_automaton_callback)(void *context, const sfx_automaton_summary *summary);
typedef int (*sfx_state_callback)(void *context, const sfx_automaton_state *state);

/* Reports the automaton of each record, and after it, unless `report_state` is NULL, its states. */
SFX_API SFX_MUST_USE sfx_status sfx_record_automata(sfx_stream *stream,
                                                    const sfx_automaton_options *options,
                                                    sfx_automaton_callback report,
                                                    sfx_state_callback report_state, void *context,
                                                    sfx_error *error);

/* Builds one automaton of all the records, and streams the file `other` through it, in the same
 * alphabet. Reports the first occurrence in each file of the longest string that they share, if
 * there is one; of equally long ones, the least. Records are numbered and named as in an index of
 * the two files. */
SFX_API SFX_MUST_USE sfx_status sfx_longest_shared(sfx_stream *stream, const char *other,
                                                   const sfx_automaton_options *options,
                                                   sfx_span_callback report, void *context,
                                                   sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
