/* Undoes a file's compression, member after member, or passes a plain file on. It may run on any
 * thread, so it neither logs nor fails the job over the data: its status tells how that ended. */
#ifndef SFX_IO_UNPACKER_H
#define SFX_IO_UNPACKER_H

#include "io/base/machine.h"
#include "io/sequence/decoder.h"
#include "io/sequence/stored.h"

enum { SFX_READ_BUFFER = 128 << 10, SFX_LEAST_READ_BUFFER = 32 };

/* What is skipped in FASTA, and other programs may take for sequence. */
typedef enum {
    SFX_SKIPPED_SPACE,
    SFX_SKIPPED_RETURN,
    SFX_SKIPPED_TEXT,
    SFX_SKIPPED_KINDS
} sfx_skipped;

/* How to read a file. Zero is the default of each member. */
typedef struct {
    bool raw;                /* as it is stored */
    bool any_bytes;          /* it need not be text, so only a mark tells UTF-16 */
    uint32_t threads;        /* from 2 up, files are read ahead */
    bool finds_tracts;       /* on those threads, for sfx_reader_tract */
    uint64_t decoder_memory; /* the most for a decoder's window */
    bool prompt;             /* from a pipe, take each line as it arrives */

    bool drop_gaps;          /* leave out `-`, `.` and `~` */
    bool keeps_words;        /* a line of words is letters like any other */
    bool is_protein;         /* so is any such line but a known notice */
    bool patterns;           /* a sequence may hold any printable character, for later cleaning */
    bool keeps_headers;      /* whole, beside the names */
    bool pauses_at_oddities; /* in FASTA, letters are given before what follows them is judged */
    uint32_t warns_of;       /* a bit for each kind of sfx_skipped */
    uint64_t records_before; /* in earlier files, for naming a record by its number */

    size_t buffer_size;            /* tests */
    sfx_vector_level vector_level; /* tests: the highest to use. Without vectors, zlib reads gzip */
} sfx_reading;

typedef struct {
    sfx_flow_state state;
    const sfx_codec *codec; /* of the last member; NULL in a plain file */
    uint64_t consumed;      /* of the stored bytes */
    uint64_t wanted;        /* the window that was past `decoder_memory` */
} sfx_unpack_status;

/* All zeros is a closed one. */
typedef struct {
    sfx_stored stored;
    sfx_decoder decoder;
    sfx_unpack_status status;
    bool in_member;
    uint64_t block_end; /* where the member must end, if it is a BGZF block; else 0 */
    bool has_text;      /* the member, so far */
} sfx_unpacker;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_unpacker_open(sfx_unpacker *unpacker, sfx_job *job, const char *path,
                                    const sfx_reading *reading);
void sfx_unpacker_close(sfx_unpacker *unpacker);

/* While the status is open: gives some more bytes, perhaps none, and stops at a member's end. */
size_t sfx_unpack(sfx_unpacker *unpacker, uint8_t *out, size_t size);

/* In place of any sfx_unpack on a plain file: passes over the next piece of its digest, for the
 * caller to read, and returns its size. It ends at `status.consumed`. */
size_t sfx_unpacker_skip_piece(sfx_unpacker *unpacker);

/* Whether a BGZF block comes next. */
bool sfx_unpacker_at_block(sfx_unpacker *unpacker);

/* Copies the next BGZF blocks, for sfx_bgzf_decode, while both they and their text fit `size`. */
size_t sfx_unpacker_take_blocks(sfx_unpacker *unpacker, uint8_t *blocks, size_t size);

#endif
