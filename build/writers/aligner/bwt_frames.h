/* What the shards of an aligner's build hold: the BWT at two bits a row, and the position of every
 * so many rows. All frames have one size:
 *
 *   words of 32 symbols, the first in the highest bits | the sampled positions
 *
 * The primary row, whose suffix is the whole text, has no symbol and is stored as A. */
#ifndef SFX_BUILD_ALIGNER_BWT_FRAMES_H
#define SFX_BUILD_ALIGNER_BWT_FRAMES_H

#include "build/writers/aligner/base_words.h"
#include "build/writers/format.h"

/* A format's `frame_room`. */
uint64_t sfx_bwt_frame_size(const sfx_output *output);

/* A format's `encode`. A frame's product is 1, or the primary row's rank plus 1 where it has that
 * row. So that rank is known once the shards' products are joined. */
uint64_t sfx_encode_bwt(const sfx_output *output, const sfx_rows *rows, sfx_encoded_frame *frame);

static inline uint64_t sfx_primary_rank(const sfx_output *output) {
    return output->product - 1;
}

/* Reads the finished shards, forwards or backwards. It holds two frames, each checked by its
 * checksum. Failures stick to the job, and a failed read gives zeros. All zeros is a closed one. */
typedef struct {
    const sfx_output *output;
    sfx_sampling sampling;
    uint64_t frame_shift;
    uint64_t frame_size;
    uint64_t positions_at; /* in a frame */
    uint64_t entry_bytes;
    uint8_t *frames;
    uint64_t held[2]; /* the even frame and the odd one */
    uint64_t shard_number;
    sfx_container shard;
} sfx_bwt_reader;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_bwt_reader_open(sfx_bwt_reader *reader, const sfx_output *output);
void sfx_bwt_reader_close(sfx_bwt_reader *reader);

/* For the two calls below. */
void sfx_bwt_load_frame(sfx_bwt_reader *reader, uint64_t frame);

SFX_INLINE const uint8_t *sfx_bwt_frame_of(sfx_bwt_reader *reader, uint64_t rank) {
    uint64_t frame = rank >> reader->frame_shift;
    if (__builtin_expect(reader->held[frame % 2] != frame, 0)) {
        sfx_bwt_load_frame(reader, frame);
    }
    return reader->frames + frame % 2 * reader->frame_size;
}

/* The symbols of 0 to 32 rows from `rank` on, with the last in the lowest bits. */
SFX_INLINE uint64_t sfx_bwt_symbols(sfx_bwt_reader *reader, uint64_t rank, uint64_t count) {
    uint64_t in_word = sfx_min(SFX_BASES_PER_WORD, UINT64_C(1) << reader->frame_shift);
    uint64_t symbols = 0;
    for (uint64_t part; count > 0; rank += part, count -= part) {
        uint64_t row = rank & sfx_low_mask(reader->frame_shift);
        uint64_t word = sfx_load64(sfx_bwt_frame_of(reader, rank) + row / SFX_BASES_PER_WORD * 8);
        part = sfx_min(count, in_word - row % SFX_BASES_PER_WORD);
        symbols = symbols << part << part | word << row % SFX_BASES_PER_WORD * 2 >> (64 - 2 * part);
    }
    return symbols;
}

/* Of a sampled row. */
SFX_INLINE uint64_t sfx_bwt_position(sfx_bwt_reader *reader, uint64_t rank) {
    uint64_t sample = (rank & sfx_low_mask(reader->frame_shift)) >> reader->sampling.shift;
    const uint8_t *entry =
        sfx_bwt_frame_of(reader, rank) + reader->positions_at + sample * reader->entry_bytes;
    return sfx_load64(entry) & sfx_low_mask(8 * reader->entry_bytes);
}

#endif
