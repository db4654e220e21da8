/* Writes an index's text file from a stream of files, records and letters, in constant memory.
 * Failures stick to the job. */
#ifndef SFX_IO_PACKER_H
#define SFX_IO_PACKER_H

#include "io/format/layout.h"
#include "io/sequence/alphabet.h"
#include "io/text/appender.h"
#include "io/text/bit_stream.h"
#include "io/text/case.h"
#include "io/text/gaps.h"
#include "io/text/names.h"

/* All zeros is a closed packer. */
typedef struct {
    sfx_job *job;
    sfx_coding coding;
    sfx_vector_level vector_level;
    sfx_facts facts;
    sfx_container_writer writer;
    sfx_appender *appender; /* of the codes, which lends the stream its buffer */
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
                                  sfx_alphabet alphabet, bool skip_masked, uint32_t threads);
void sfx_packer_close(sfx_packer *packer);

void sfx_packer_begin_file(sfx_packer *packer, const char *name, const char *path);
void sfx_packer_begin_record(sfx_packer *packer, const char *name, uint64_t length);
void sfx_packer_add(sfx_packer *packer, const uint8_t *letters, size_t count);

/* For DNA whose lower case is matchable. */
void sfx_packer_add_tract(sfx_packer *packer, const sfx_tract *tract);

/* Ends the open segment, even an empty one. */
void sfx_packer_terminate(sfx_packer *packer);

/* Writes the tables, of a text that has a segment. Then `facts` describes the text. */
SFX_MUST_USE bool sfx_packer_finish(sfx_packer *packer);

#endif
