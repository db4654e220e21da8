/* Surveys of a whole index: its repeats, what its documents share, and its k-mers.
 *
 * They look at the forward strand unless they are asked for both, and nothing that they find
 * crosses the end of a segment. Of equally long answers, the lexicographically least wins. No
 * answer depends on the memory or the threads.
 *
 * Any number of surveys may run on one index at once. Callbacks run on the calling thread, what
 * they are given lasts for the call, and a non-zero result cancels the survey. */
#ifndef SUFFICE_SURVEY_H
#define SUFFICE_SURVEY_H

#include "suffice/query.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Flags of sfx_survey_options. */
enum {
    /* A string and its reverse complement are one, and its count is that of sfx_count: a string
     * that is its own reverse complement occurs once at each place, on the forward strand. A repeat
     * or a common string is reported as it reads at its first place, and a tie goes to the one that
     * is least on either strand. A k-mer is reported as the lesser of the two, which is called
     * canonical. The index must have SFX_INFO_BOTH_STRANDS. */
    SFX_SURVEY_BOTH_STRANDS = 1 << 0
};

/* Zero means the default throughout, and every function accepts NULL for the whole. */
typedef struct sfx_survey_options {
    size_t size;
    /* The resident size to aim for, which limits threads and buffers. It covers the mapped arrays,
     * but not the mapped text, nor the tables of segments and names. */
    uint64_t memory;
    uint32_t threads; /* by default, sfx_allowed_threads */
    uint32_t flags;
    sfx_progress_callback progress;
    void *context; /* for `progress` */
} sfx_survey_options;

/* ---- Repeats and common strings ---- */

/* One place where a string occurs. Those of a string come together, by record and then start. */
typedef struct sfx_occurrence {
    size_t size;
    uint64_t record;
    uint64_t start; /* both in the record */
    uint64_t end;
    uint64_t number;   /* of the string, among those that the call reports */
    uint64_t count;    /* of the string's occurrences in the index, which may overlap */
    sfx_strand strand; /* reverse where the record holds the string's reverse complement */
} sfx_occurrence;

typedef int (*sfx_occurrence_callback)(void *context, const sfx_occurrence *occurrence);

/* Reports every occurrence of the longest string that has at least `min_count`, which is 2 or
 * more. There may be no such string. */
SFX_API SFX_MUST_USE sfx_status sfx_longest_repeat(const sfx_index *index, uint64_t min_count,
                                                   const sfx_survey_options *options,
                                                   sfx_occurrence_callback report, void *context,
                                                   sfx_error *error);

/* Reports every occurrence of each maximal repeat of at least `min_length` letters, which is 1 or
 * more. Such a repeat loses an occurrence if it is extended either way: one does not extend, or two
 * become one. The repeats come in lexicographic order. */
SFX_API SFX_MUST_USE sfx_status sfx_maximal_repeats(const sfx_index *index, uint64_t min_length,
                                                    const sfx_survey_options *options,
                                                    sfx_occurrence_callback report, void *context,
                                                    sfx_error *error);

/* Finds the longest string that is in at least `min_documents` documents, or for 0 in all, and
 * reports its first occurrence in each document that holds it. There may be no such string. */
SFX_API SFX_MUST_USE sfx_status sfx_longest_common(const sfx_index *index, sfx_document_kind kind,
                                                   uint64_t min_documents,
                                                   const sfx_survey_options *options,
                                                   sfx_occurrence_callback report, void *context,
                                                   sfx_error *error);

/* ---- K-mers: the strings of k letters, for k from 1 up ---- */

typedef int (*sfx_spectrum_callback)(void *context, uint64_t count, uint64_t kmers);

/* Reports each count that some k-mer has, in rising order, and how many distinct k-mers have it. */
SFX_API SFX_MUST_USE sfx_status sfx_kmer_spectrum(const sfx_index *index, uint64_t k,
                                                  const sfx_survey_options *options,
                                                  sfx_spectrum_callback report, void *context,
                                                  sfx_error *error);

typedef struct sfx_kmer {
    size_t size;
    const char *letters; /* k of them, and then a 0 byte */
    uint64_t count;
} sfx_kmer;

typedef int (*sfx_kmer_callback)(void *context, const sfx_kmer *kmer);

/* Reports each distinct k-mer, in lexicographic order. */
SFX_API SFX_MUST_USE sfx_status sfx_list_kmers(const sfx_index *index, uint64_t k,
                                               const sfx_survey_options *options,
                                               sfx_kmer_callback report, void *context,
                                               sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
