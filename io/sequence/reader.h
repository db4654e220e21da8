/* Streams the records of a sequence file, in constant memory. The content tells the format: FASTA,
 * FASTQ, PIR, GFF3 with sequence, GenBank, EMBL or 2bit. A raw file is one record. */
#ifndef SFX_IO_READER_H
#define SFX_IO_READER_H

#include "io/sequence/formats/parser.h"

/* Close the reader even if this fails. */
SFX_MUST_USE bool sfx_reader_open(sfx_reader *reader, sfx_job *job, const char *path,
                                  const sfx_reading *reading);
void sfx_reader_close(sfx_reader *reader);

/* Before the first record: whether what comes next is of a format above, which is then the file's.
 * It takes no byte. */
bool sfx_reader_recognises(sfx_reader *reader);

/* Before the first record: takes a file that starts with no header by lines. */
SFX_MUST_USE bool sfx_reader_allow_lines(sfx_reader *reader, bool verbatim);

/* Before the first record: takes any file by verbatim lines, even an empty one. */
void sfx_reader_force_lines(sfx_reader *reader);

/* Moves to the next record, once this one's letters are all read. False at the end, and once the
 * job has failed. */
bool sfx_reader_next(sfx_reader *reader);

/* Gives more of the record's letters, in their own case: 0 at its end, and likewise. */
size_t sfx_reader_letters(sfx_reader *reader, uint8_t *letters, size_t capacity);

/* Under `finds_tracts`, gives the record's next letters as a tract, if they are one. It lasts
 * until the reader is next used. On NULL, ask for letters. */
const sfx_tract *sfx_reader_tract(sfx_reader *reader);

/* The record's header, without its `>`. Where none is kept, its name. */
static inline const char *sfx_reader_header(const sfx_reader *reader) {
    return reader->header.items != NULL && reader->dialect != SFX_PIR ? reader->header.items
                                                                      : reader->name;
}

#endif
