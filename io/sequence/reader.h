/* Streams the records of a FASTA or FASTQ file, or a raw file as one record, in constant memory.
 * Both calls return nothing more once the job has failed. */
#ifndef SFX_IO_READER_H
#define SFX_IO_READER_H

#include "io/sequence/source.h"
#include "io/sequence/unwrap.h"

#define SFX_MAX_HEADER SFX_MIB

typedef struct {
    sfx_job *job;
    sfx_source source;
    bool raw;
    bool by_lines; /* each line is a record without a name */
    bool verbatim; /* and its bytes are all letters */
    bool may_be_empty;
    sfx_unwrap_kernel unwrap;
    uint8_t *buffer;
    size_t at;
    size_t filled;
    uint64_t line;
    bool line_is_blank; /* so far */

    uint64_t records;
    char *name; /* of the current record */
    size_t name_capacity;
    uint64_t record_line;
    bool in_record;
    bool is_fastq;
    uint64_t record_letters;
} sfx_reader;

/* Close the reader even if this fails. */
SFX_MUST_USE bool sfx_reader_open(sfx_reader *reader, sfx_job *job, const char *path,
                                  const sfx_reading *reading);
void sfx_reader_close(sfx_reader *reader);

/* Before the first record: takes a file that starts with no header by lines. */
SFX_MUST_USE bool sfx_reader_allow_lines(sfx_reader *reader, bool verbatim);

/* Before the first record: takes any file by verbatim lines, even an empty one. */
void sfx_reader_force_lines(sfx_reader *reader);

/* Fails at the current line. */
bool sfx_reader_refuse(sfx_reader *reader, const char *problem);

/* Moves to the next record, once this one's letters are all read. False at the end. */
bool sfx_reader_next(sfx_reader *reader);

/* Gives more of the record's letters, in their own case: 0 at its end. */
size_t sfx_reader_letters(sfx_reader *reader, uint8_t *letters, size_t capacity);

/* Writes the name that a file goes by: its last component, with `_` for each control byte. */
void sfx_name_of_file(const char *path, sfx_path *name);

#endif
