/* The query engine: reads and searches an index.
 *
 * The text is the index's segments, each followed by a terminator. A position counts along the
 * text, and a rank along the suffix array. Everything counts from 0, and intervals are half-open.
 *
 * Any number of threads may use one index at once. Checksums are not compared here: a damaged
 * index may give wrong answers, but no call crashes or hangs on it. */
#ifndef SUFFICE_QUERY_H
#define SUFFICE_QUERY_H

#include "suffice/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Opening ---- */

typedef struct sfx_index sfx_index;

/* Flags of sfx_open_options. With neither, the system reads ahead as it does for any file. */
enum {
    /* Reads the files in sequence first, which a network file system does far faster than it serves
     * scattered pages. */
    SFX_OPEN_PRELOAD = 1 << 0,
    /* Reads only the pages that queries touch, until there have been so many that reading ahead
     * pays. The index may keep a thread for this. */
    SFX_OPEN_ON_DEMAND = 1 << 1
};

typedef struct sfx_open_options {
    size_t size;
    uint64_t flags;
    sfx_progress_callback progress; /* counts the files that are preloaded */
    void *context;
} sfx_open_options;

/* Maps the index in the folder `path`, and keeps no file open. `options` may be NULL. On failure
 * `*index` is NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_index_open(const char *path, const sfx_open_options *options,
                                               sfx_index **index, sfx_error *error);

/* Accepts NULL. */
SFX_API void sfx_index_close(sfx_index *index);

/* The name, within the index's folder, of the file that is mapped at `address`, or NULL. A query
 * raises SIGBUS if a file is shortened under it or the disk fails; a handler may call this. */
SFX_API const char *sfx_index_file_at(const sfx_index *index, const void *address);

/* ---- What an index holds ---- */

/* Flags of sfx_info. */
enum {
    SFX_INFO_VERIFIED = 1 << 0,    /* its build checked the arrays */
    SFX_INFO_SKIP_MASKED = 1 << 1, /* lower case ended a segment */
    SFX_INFO_BOTH_STRANDS = 1 << 2 /* the second half of the segments mirrors the first */
};

/* Set the size before a call fills such a structure:  sfx_info info = {.size = sizeof info}; */
typedef struct sfx_info {
    size_t size;
    uint64_t flags;
    uint32_t format_version;
    sfx_alphabet alphabet;
    uint64_t files;
    uint64_t records;
    uint64_t segments;
    uint64_t letters;  /* unmatchable ones included */
    uint64_t suffixes; /* the length of the text, and of each array */
    uint64_t shards;
    uint64_t max_lcp;
    uint64_t distinct_substrings_low; /* two halves of a 128-bit number */
    uint64_t distinct_substrings_high;
    uint64_t bytes;      /* on disk */
    const char *release; /* that built it, until the index is closed; NULL if that is not stored */
} sfx_info;

SFX_API void sfx_get_info(const sfx_index *index, sfx_info *info);

/* The names last until the index is closed. */
typedef struct sfx_record {
    size_t size;
    const char *name;
    uint64_t length; /* in letters, unmatchable ones included */
    uint64_t file;   /* the number of the input that held it */
    const char *file_name;
} sfx_record;

SFX_API SFX_MUST_USE sfx_status sfx_get_record(const sfx_index *index, uint64_t number,
                                               sfx_record *record, sfx_error *error);

/* The name of a record or a file; NULL if there is none of that number. */
SFX_API const char *sfx_document_name(const sfx_index *index, sfx_document_kind kind,
                                      uint64_t number);

/* A file's path as the build was given it. NULL if there is no file of that number, or if the index
 * is of release 0.1, which stored no paths. */
SFX_API const char *sfx_file_path(const sfx_index *index, uint64_t number);

/* A maximal run of matchable letters. */
typedef struct sfx_segment {
    size_t size;
    uint64_t number;
    uint64_t record;
    uint64_t start; /* both in the record */
    uint64_t end;
    uint64_t position; /* of its first letter in the text */
} sfx_segment;

SFX_API SFX_MUST_USE sfx_status sfx_get_segment(const sfx_index *index, uint64_t number,
                                                sfx_segment *segment, sfx_error *error);

/* The segment that `position` lies in or terminates. */
SFX_API SFX_MUST_USE sfx_status sfx_get_segment_at(const sfx_index *index, uint64_t position,
                                                   sfx_segment *segment, sfx_error *error);

/* ---- The arrays ---- */

/* Each copies entries [begin, end) of an array to `out`. */
SFX_API SFX_MUST_USE sfx_status sfx_read_sa(const sfx_index *index, uint64_t begin, uint64_t end,
                                            uint64_t *out, sfx_error *error);
SFX_API SFX_MUST_USE sfx_status sfx_read_lcp(const sfx_index *index, uint64_t begin, uint64_t end,
                                             uint64_t *out, sfx_error *error);

/* In these two a terminator is a 0 byte. The symbol before position 0 is the last terminator. */
SFX_API SFX_MUST_USE sfx_status sfx_read_text(const sfx_index *index, uint64_t begin, uint64_t end,
                                              uint8_t *out, sfx_error *error);
SFX_API SFX_MUST_USE sfx_status sfx_read_bwt(const sfx_index *index, uint64_t begin, uint64_t end,
                                             uint8_t *out, sfx_error *error);

/* The least of the LCP entries [begin, end), which must not be empty, and the first rank there that
 * has it, in constant time. `rank` may be NULL. The suffixes of ranks a < b share the minimum of
 * [a + 1, b + 1). */
SFX_API SFX_MUST_USE sfx_status sfx_range_minimum(const sfx_index *index, uint64_t begin,
                                                  uint64_t end, uint64_t *value, uint64_t *rank,
                                                  sfx_error *error);

/* ---- Searching ----
 *
 * A pattern is `length` bytes, and an empty one is SFX_ERROR_INPUT. Unless the index is raw, case
 * does not matter, and in DNA U is T. A pattern with an unmatchable letter occurs nowhere. */

typedef struct sfx_range {
    uint64_t begin;
    uint64_t end;
} sfx_range;

/* The ranks of the suffixes that start with the pattern, in O(length + log suffixes). If there are
 * none, the range is empty and lies where the pattern would sort (at 0 if it is unmatchable). */
SFX_API SFX_MUST_USE sfx_status sfx_search(const sfx_index *index, const char *pattern,
                                           size_t length, sfx_range *ranks, sfx_error *error);

/* Only DNA has a reverse strand: elsewhere "both" is the forward one. Under "both", a pattern that
 * is its own reverse complement hits on the forward strand alone. */
typedef enum sfx_strand {
    SFX_STRAND_BOTH = 0,
    SFX_STRAND_FORWARD = 1,
    SFX_STRAND_REVERSE = 2
} sfx_strand;

/* Flags of sfx_match_options. */
enum {
    /* IUPAC codes of DNA or protein match what they stand for. In DNA, inosine (I) acts as N. */
    SFX_MATCH_DEGENERATE = 1 << 0,
    /* Only hits that end where their record does, or just before the * that ends a protein. */
    SFX_MATCH_AT_END = 1 << 1,
    /* Of the hits that the other options allow, only each pattern's with the fewest differences,
     * over all strands that are searched. `max_hits` then cuts those. A scan refuses it. */
    SFX_MATCH_BEST = 1 << 2,
    /* Records are circles. A hit across the origin starts within its record and ends past the
     * record's length, by at most that length again. */
    SFX_MATCH_CIRCULAR = 1 << 3,
    /* Each hit comes with its CIGAR string. A scan refuses it. */
    SFX_MATCH_CIGAR = 1 << 4
};

enum { SFX_MAX_EDITS = 1000 };

/* Zero means the default throughout. */
typedef struct sfx_match_options {
    size_t size;
    uint64_t memory; /* for putting hits in order; with less, that takes more passes */
    sfx_strand strand;
    uint32_t flags;
    /* A pattern's unmatchable letter counts as one. No hit covers an unmatchable letter of the
     * text. */
    uint64_t mismatches;
    uint64_t max_hits; /* locate only the first in suffix order, forward strand first */
    /* Counts patterns. It is also called during a long search for one, which it can cancel. */
    sfx_progress_callback progress;
    void *context; /* for `progress` */
    /* Substitutions, insertions and deletions, in place of `mismatches`. Along a strand, let D(e)
     * be the least edit distance of a stretch of one segment that ends at e. A run of equal D that
     * is at most `edits` and lower than on both its sides gives a hit at its last e, and a run of 0
     * one at every e. The hit is the shortest stretch with that distance. At least one letter must
     * match. */
    uint64_t edits;
    /* IUPAC codes that must follow the pattern, or precede it, with no difference. They are part of
     * the hit. Each is a string or NULL. */
    const char *pam;
    const char *pam_before;
} sfx_match_options;

/* The number of hits that sfx_locate reports. `options` may be NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_count(const sfx_index *index, const char *pattern,
                                          size_t length, const sfx_match_options *options,
                                          uint64_t *count, sfx_error *error);

typedef struct sfx_hit {
    size_t size;
    uint64_t record;
    uint64_t start; /* both on the record's forward strand */
    uint64_t end;
    sfx_strand strand;
    uint32_t mismatches; /* or edits */
    uint64_t pattern;    /* its place among the patterns of the call */
    uint64_t total;      /* the hits of that pattern, with those past `max_hits` */
    /* NULL without SFX_MATCH_CIGAR. It aligns the pattern and its PAMs to the hit, in the pattern's
     * direction, by =, X, I for a letter that only the pattern has, and D for one that it lacks. */
    const char *cigar;
} sfx_hit;

/* Runs on the calling thread. `hit` lasts for the call. Non-zero cancels the search. */
typedef int (*sfx_hit_callback)(void *context, const sfx_hit *hit);

/* Reports every hit, by record, then start, then forward before reverse, then end. `options` may be
 * NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_locate(const sfx_index *index, const char *pattern,
                                           size_t length, const sfx_match_options *options,
                                           sfx_hit_callback report, void *context,
                                           sfx_error *error);

/* ---- Many patterns ----
 *
 * These are several times faster than a call for each pattern. They use the calling thread, answer
 * in order, and take an empty pattern as one without hits. */

typedef struct sfx_string {
    const char *letters;
    size_t length;
} sfx_string;

SFX_API SFX_MUST_USE sfx_status sfx_count_many(const sfx_index *index, const sfx_string *patterns,
                                               size_t count, const sfx_match_options *options,
                                               uint64_t *counts, sfx_error *error);

SFX_API SFX_MUST_USE sfx_status sfx_locate_many(const sfx_index *index, const sfx_string *patterns,
                                                size_t count, const sfx_match_options *options,
                                                sfx_hit_callback report, void *context,
                                                sfx_error *error);

typedef struct sfx_document_hit {
    size_t size;
    uint64_t pattern;  /* its place among the patterns of the call */
    uint64_t document; /* the number of a record or a file */
} sfx_document_hit;

/* As sfx_hit_callback. */
typedef int (*sfx_document_callback)(void *context, const sfx_document_hit *hit);

/* Reports, in order, each document that has a hit. For an exact search of an index built with
 * SFX_BUILD_DOCUMENTS, the time follows the number of documents and not that of hits. */
SFX_API SFX_MUST_USE sfx_status sfx_list_documents(const sfx_index *index,
                                                   const sfx_string *patterns, size_t count,
                                                   const sfx_match_options *options,
                                                   sfx_document_kind kind,
                                                   sfx_document_callback report, void *context,
                                                   sfx_error *error);

/* ---- A stretch of the index as the pattern ----
 *
 * An exact search takes microseconds however long the stretch is, and on the reverse strand time in
 * proportion to as much of it as occurs there. suffice/regions.h defines the region. */

struct sfx_region;

SFX_API SFX_MUST_USE sfx_status sfx_count_region(const sfx_index *index,
                                                 const struct sfx_region *region,
                                                 const sfx_match_options *options, uint64_t *count,
                                                 sfx_error *error);

SFX_API SFX_MUST_USE sfx_status sfx_locate_region(const sfx_index *index,
                                                  const struct sfx_region *region,
                                                  const sfx_match_options *options,
                                                  sfx_hit_callback report, void *context,
                                                  sfx_error *error);

/* ---- Neighbours ---- */

typedef struct sfx_neighbour {
    size_t size;
    uint64_t exists; /* if 0, so is the rest */
    uint64_t record;
    uint64_t start;
    uint64_t shared; /* symbols, with the pattern */
} sfx_neighbour;

/* The last suffix below the pattern and the first that is not, on the forward strand. One of them
 * shares the most with it. The pattern ends at its first unmatchable letter. */
SFX_API SFX_MUST_USE sfx_status sfx_near(const sfx_index *index, const char *pattern, size_t length,
                                         sfx_neighbour *before, sfx_neighbour *after,
                                         sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
