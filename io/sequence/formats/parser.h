/* What the parsers of the input formats share: the state of a reader, and the two steps that each
 * format supplies. A new format is a file here, and a line in reader.c. */
#ifndef SFX_IO_FORMATS_PARSER_H
#define SFX_IO_FORMATS_PARSER_H

#include "io/sequence/lexer.h"
#include "io/sequence/unwrap.h"

#define SFX_MAX_HEADER SFX_MIB

typedef struct sfx_reader sfx_reader;

typedef struct {
    /* Whether a file that starts with these bytes is of this format. */
    bool (*recognises)(sfx_slice start);
    /* Moves to the next record and names it. False at the end. */
    bool (*next)(sfx_reader *reader);
    /* Gives some of its letters, and clears `in_record` at its end. */
    size_t (*letters)(sfx_reader *reader, uint8_t *letters, size_t capacity);
    /* Frees `own`; may be NULL. */
    void (*close)(sfx_reader *reader);
} sfx_parser;

extern const sfx_parser sfx_fasta_parser, sfx_flat_file_parser, sfx_two_bit_parser, sfx_raw_parser,
    sfx_lines_parser;

/* Where something unusual was first seen. Line 0 is nowhere. */
typedef struct {
    uint64_t line;
    uint8_t byte;
} sfx_first_seen;

/* The warnings that a file gives only a few times. */
typedef enum {
    SFX_WARN_NAMELESS,
    SFX_WARN_WORDS,
    SFX_WARN_NUMBERING,
    SFX_WARN_NO_SEQUENCE,
    SFX_WARN_TOO_SHORT,
    SFX_WARN_MAYBE_PIR,
    SFX_WARNING_KINDS
} sfx_warning_kind;

/* All zeros is a closed one. An open one must not move. */
struct sfx_reader {
    sfx_job *job;
    sfx_lexer lexer;
    const sfx_parser *format; /* NULL until the first record is asked for */
    void *own;                /* the format's */
    bool verbatim;            /* of lines: all their bytes are letters */
    bool may_be_empty;
    uint64_t records;
    uint64_t warnings[SFX_WARNING_KINDS];
    sfx_first_seen gap;
    bool gap_is_from_grep;
    bool has_pir;                        /* some record was read as PIR */
    uint64_t skipped[SFX_SKIPPED_KINDS]; /* the first line with each, or 0 */

    /* The current record. */
    char *name;
    size_t name_capacity;
    sfx_list header; /* what follows `>` or `@`, and a 0; under `keeps_headers` */
    uint64_t record_line;
    bool in_record;
    uint64_t record_letters; /* dropped gaps included */
    sfx_first_seen foreign;  /* a letter that is no nucleotide code, nor X */
    uint64_t letters_before_foreign;
    bool foreign_starts_words; /* the rest of its line is several words */
    uint64_t stated_letters;   /* by the first line of a flat file's entry, or 0 */
    bool follows_dna;          /* the last record with letters had none such */

    /* For lines of sequence. */
    enum { SFX_FASTA, SFX_FASTQ, SFX_PIR, SFX_FLAT } dialect;
    bool line_is_blank; /* so far */
    bool after_space;
    bool gives_tracts; /* the caller asks for them, so letters stop before one */
    bool is_numbered;
    uint64_t numbering; /* what its numbers count from */
    sfx_unwrap_kernel unwrap;
    sfx_unwrap_kernel unwrap_exactly;
    sfx_letter_set nucleotides;
    sfx_letter_set alphabet;
};

/* Makes room in `name` for `length` bytes and a 0: at most SFX_MAX_HEADER. */
SFX_MUST_USE bool sfx_reader_make_name_room(sfx_reader *reader, size_t length);

/* Names the current record by its number, with a warning, if its name is empty. */
void sfx_reader_ensure_name(sfx_reader *reader);

/* Counts a cause for a warning. True for the first few, which are to be given. */
bool sfx_reader_warns(sfx_reader *reader, sfx_warning_kind kind);

/* Notes that the current line has something that is skipped. */
static inline void sfx_reader_skips(sfx_reader *reader, sfx_skipped kind) {
    if (reader->skipped[kind] == 0 && reader->record_line != 0) {
        reader->skipped[kind] = reader->lexer.line;
    }
}

/* Gives the total of each kind of warning that was not given every time, and the warnings of
 * `warns_of`. */
void sfx_reader_sum_up_warnings(sfx_reader *reader);

/* Writes the name that a file goes by: its last component, with `_` for each control byte. */
void sfx_name_of_file(const char *path, sfx_path *name);

#endif
