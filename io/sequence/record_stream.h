/* The records of several files in turn, with their alphabet known from the start. Builds, scans and
 * queries all read sequences through this, and so give the same warnings.
 *
 * The alphabet shows only after some letters, and a pipe cannot be read twice. So opening reads
 * ahead into a spool, which is given out first. */
#ifndef SFX_IO_SEQUENCE_RECORD_STREAM_H
#define SFX_IO_SEQUENCE_RECORD_STREAM_H

#include "io/base/spool.h"
#include "io/sequence/alphabet_guess.h"

/* Set the members up to `context`, and zero the rest. An open one must not move. */
typedef struct {
    sfx_job *job;
    const char *const *paths;
    size_t count;
    sfx_alphabet alphabet; /* opening replaces auto */
    sfx_reading reading;
    const char *dna_for; /* unless NULL, what takes only DNA, for which protein is refused */
    const char *phase;   /* for progress reports, or NULL for none */
    /* Unless NULL, is called at each file's end with the digest of its bytes. */
    void (*file_read)(void *context, const char *path, uint64_t digest);
    void *context;

    /* The current record. */
    const char *name;
    const char *header; /* as sfx_reader_header */
    size_t file;
    uint64_t line;

    sfx_reader reader;
    size_t opened; /* files */
    bool ended;
    bool in_record; /* of the reader */
    uint64_t unreported;
    sfx_guess guess;
    sfx_spool ahead;
    sfx_cursor replay;
    sfx_list replayed_name; /* and header */
    uint64_t part_left;
    uint8_t part_letter; /* if the part is one letter over and over, else 0 */
} sfx_record_stream;

/* Opens the first file. Unless `guesses`, nothing is read, and auto is left as it is. Close the
 * stream even if this fails. */
SFX_MUST_USE bool sfx_record_stream_open(sfx_record_stream *input, bool guesses);
void sfx_record_stream_close(sfx_record_stream *input);

/* As sfx_reader_next and sfx_reader_letters. A record's letters must be read until there are none.
 */
bool sfx_record_stream_next(sfx_record_stream *input);
size_t sfx_record_stream_letters(sfx_record_stream *input, uint8_t *letters, size_t capacity);

/* As sfx_reader_tract, if the alphabet is DNA. */
const sfx_tract *sfx_record_stream_tract(sfx_record_stream *input);

#endif
