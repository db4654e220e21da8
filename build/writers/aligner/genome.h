/* What the text makers of all aligners share. They collect the genome's bases, and then write the
 * text to sort from those, as one segment: forwards or backwards, as they are or complemented. */
#ifndef SFX_BUILD_ALIGNER_GENOME_H
#define SFX_BUILD_ALIGNER_GENOME_H

#include "io/text/bit_stream.h"
#include "io/text/make_text.h"
#include "io/text/names.h"

/* The section of an aligner's text file that counts each base in the text. */
#define SFX_TAG_BASE_COUNTS "BASE"

enum { SFX_GENOME_BUFFER = 128 << 10, SFX_WAITING_BYTES = SFX_LONGEST_TRACT / 4 };

/* All zeros is a closed one. */
typedef struct {
    const sfx_making *making;
    uint64_t records;
    uint64_t letters;
    uint64_t bases;
    bool has_uracil;
    sfx_vector_level vector_level;
    sfx_names names;
    sfx_spool packed;       /* four bases a byte */
    sfx_bit_stream waiting; /* on their way there */
    uint8_t buffer[2 * SFX_WAITING_BYTES + SFX_BITS_SLACK];
} sfx_genome;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_genome_open(sfx_genome *genome, const sfx_making *making);
void sfx_genome_close(sfx_genome *genome);

void sfx_genome_begin_record(sfx_genome *genome);

/* Adds the A, C, G, T and U that `letters` starts with, and returns how many. */
size_t sfx_genome_take_bases(sfx_genome *genome, const uint8_t *letters, size_t count);

/* Adds up to SFX_LONGEST_TRACT bases that are packed already. */
void sfx_genome_add_codes(sfx_genome *genome, const uint8_t *codes, uint64_t count);

/* Adds one base, by its code. */
void sfx_genome_add_code(sfx_genome *genome, uint64_t code);

/* The ways to write the bases. */
enum { SFX_AS_READ = 0, SFX_COMPLEMENTED = 1, SFX_REVERSED = 2 };

/* Opens the text file, and writes the sections that sorting needs: the text is the bases in each of
 * these ways in turn. The maker adds its own sections and finishes the file. Close the writer even
 * if this fails. */
SFX_MUST_USE bool sfx_genome_write(sfx_genome *genome, const uint32_t *ways, size_t count,
                                   sfx_container_writer *writer, sfx_facts *facts);

#endif
