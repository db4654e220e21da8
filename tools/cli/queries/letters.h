/* Reads a region of the index along either strand, in pieces, so that any length can be printed. */
#ifndef SFX_CLI_QUERIES_LETTERS_H
#define SFX_CLI_QUERIES_LETTERS_H

#include "cli/queries/query.h"
#include "suffice/regions.h"

/* Takes the next letters, which a 0 byte follows. False stops the reading. */
typedef bool (*cli_letter_sink)(void *context, const char *letters, size_t count);

typedef struct {
    /* The reverse complement: IUPAC codes are complemented, and other letters stay. */
    bool reverse;
    bool keep_case;
    /* Unless 0, the length of the record, which is a circle: a region may go on past its end. */
    uint64_t circle;
} cli_reading;

sfx_status cli_read_letters(const sfx_index *index, const sfx_region *region, cli_reading how,
                            cli_letter_sink sink, void *context, sfx_error *error);

#define CLI_SEQUENCE_OPTION                                                                        \
    { "sequence", 0, NULL, "add a last column with the letters", .since = CLI_SINCE_0_2 }
#define CLI_SEQUENCE_COLUMN "\tsequence"

/* Ends a row with the column of --sequence. Raw bytes that are not text are escaped. A region
 * may cross the origin of a circular record. */
void cli_put_sequence(cli_output *output, const cli_query *query, const sfx_region *region,
                      bool reverse);

#endif
