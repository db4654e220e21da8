/* Writes an index's text file from a stream of files, records and letters, in constant memory.
 * Failures stick to the job. */
#ifndef SFX_IO_PACKER_H
#define SFX_IO_PACKER_H

#include "io/format/layout.h"
#include "io/sequence/alphabet.h"
#include "io/text/bases.h"
#include "io/text/case.h"
#include "io/text/gaps.h"
#include "io/text/names.h"

/* Codes on their way to the file. */
typedef struct {
    uint8_t *buffer;
    uint64_t filled;
    uint64_t pending; /* the last bits, in the highest places */
    uint64_t pending_bits;
} sfx_bit_stream;

/* All zeros is a closed packer. */
typedef struct {
    sfx_job *job;
    sfx_coding coding;
    sfx_vector_level vector_level;
    sfx_facts facts;
    sfx_container_writer writer;
    sfx_bit_stream stream;
    bool in_segment;
    uint64_t record_start; /* among all letters */
    sfx_spool ends;
    sfx_spool segments;
    sfx_spool records;
    sfx_spool files;
    sfx_names record_names;
    sfx_names file_names;
    sfx_names file_paths;
    sfx_gaps gaps;
    sfx_case_table cases;
} sfx_packer;

/* Close the packer even if this fails. */
SFX_MUST_USE bool sfx_packer_open(sfx_packer *packer, sfx_job *job, const char *folder,
                                  sfx_alphabet alphabet, bool skip_masked);
void sfx_packer_close(sfx_packer *packer);

void sfx_packer_begin_file(sfx_packer *packer, const char *name, const char *path);
void sfx_packer_begin_record(sfx_packer *packer, const char *name, uint64_t length);
void sfx_packer_add(sfx_packer *packer, const uint8_t *letters, size_t count);

/* Ends the open segment, even an empty one. */
void sfx_packer_terminate(sfx_packer *packer);

/* Writes the tables, of a text that has a segment. Then `facts` describes the text. */
SFX_MUST_USE bool sfx_packer_finish(sfx_packer *packer);

#endif
