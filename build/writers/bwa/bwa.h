/* The indexes of bwa and bwa-mem2. Both sort the same text: the genome with a random base for each
 * ambiguous letter, and then its reverse complement. docs/aligners.md describes the files. */
#ifndef SFX_BUILD_BWA_BWA_H
#define SFX_BUILD_BWA_BWA_H

#include "build/writers/aligner/files.h"

extern const sfx_index_format sfx_bwa_format;

/* text.c. Two sections of its text file are the whole .ann and .amb files. */
extern const sfx_text_maker sfx_bwa_maker;
#define SFX_TAG_BWA_RECORDS "ANNO"
#define SFX_TAG_BWA_HOLES "AMBI"

/* The logarithms of the rows from one stored position to the next. */
enum { SFX_BWA_SAMPLE_SHIFT = 5, SFX_MEM2_SAMPLE_SHIFT = 3 };

/* fm_index.c. These write .bwt, .sa and .bwt.2bit.64. */
void sfx_write_bwa_bwt(sfx_file_source *source, sfx_out_file *out);
void sfx_write_bwa_samples(sfx_file_source *source, sfx_out_file *out);
void sfx_write_mem2_index(sfx_file_source *source, sfx_out_file *out);

/* Their parts. Each writes the blocks of the BWT with `counts` running on from what they are. */
void sfx_write_bwa_blocks(sfx_file_source *source, sfx_out_file *out, uint64_t counts[SFX_BASES]);
void sfx_write_mem2_blocks(sfx_file_source *source, sfx_out_file *out, uint64_t counts[SFX_BASES]);

#endif
