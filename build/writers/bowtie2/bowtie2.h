/* Bowtie 2's index, which is two: one of the genome's bases without their gaps, and the mirror, of
 * those reversed. Bowtie sorts the end of the text highest. Complementing the bases reverses the
 * alphabet, so each index is the suffix array of its complemented text, read from the last row to
 * the first. docs/aligners.md describes the files. */
#ifndef SFX_BUILD_BOWTIE2_BOWTIE2_H
#define SFX_BUILD_BOWTIE2_BOWTIE2_H

#include "build/writers/aligner/files.h"

extern const sfx_index_format sfx_bowtie2_forward_format, sfx_bowtie2_mirror_format;

/* text.c. A piece is a run of bases within a record. The sections below hold 64-bit numbers, but
 * for the names, and the first three open with the number of their entries. */
extern const sfx_text_maker sfx_bowtie2_forward_maker, sfx_bowtie2_mirror_maker;

/* For each record, its length. */
#define SFX_TAG_BOWTIE2_LENGTHS "LENS"
/* For each piece, where it starts in the text, its record, and where it starts in that. */
#define SFX_TAG_BOWTIE2_PIECES "PIEC"
/* For each piece and each gap at a record's end: the gap before, the length, and 1 in a record's
 * first entry. */
#define SFX_TAG_BOWTIE2_GAPS "GAPS"
/* A line for each record. */
#define SFX_TAG_BOWTIE2_NAMES "NAME"

/* The bytes of a number in the files. */
static inline uint64_t sfx_bowtie2_word(const sfx_output *output) {
    return sfx_takes_large_form(output) ? sizeof(uint64_t) : sizeof(uint32_t);
}

/* bowtie2.c. Writes the blocks of the BWT, with `counts` running on from what they are. */
void sfx_write_bowtie2_blocks(sfx_file_source *source, sfx_out_file *out,
                              uint64_t counts[SFX_BASES]);

/* kmer_table.c. Writes the first row of each string of this many bases, and the table's overflow.
 */
enum { SFX_BOWTIE2_KMER = 10, SFX_BOWTIE2_KMERS = 1 << 2 * SFX_BOWTIE2_KMER };
#define SFX_KMER_TABLE_MEMORY (UINT64_C(5) * SFX_BOWTIE2_KMERS)
void sfx_write_kmer_table(sfx_file_source *source, sfx_out_file *out);

#endif
