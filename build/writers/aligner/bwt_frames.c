/* Encodes rows into the frames of an aligner's shards, and finds those frames again. */
#include "build/writers/aligner/bwt_frames.h"

#include "build/rows/rows.h"
#include "build/writers/shards/shard_file.h"
#include "io/base/memory.h"

#define NO_FRAME UINT64_MAX

/* What `preceding` holds in the primary row. */
enum { NO_BASE = SFX_BASES };

static uint64_t positions_at(const sfx_facts *facts) {
    return 8 * sfx_ceil_div(sfx_frame_rows(facts), SFX_BASES_PER_WORD);
}

/* The last position too can be read as a whole word. */
uint64_t sfx_bwt_frame_size(const sfx_output *output) {
    const sfx_facts *facts = &output->settings->facts;
    uint64_t samples =
        sfx_ceil_div(sfx_frame_rows(facts), UINT64_C(1) << output->format->sampling(output).shift);
    return sfx_round_up(positions_at(facts) + samples * facts->entry_bytes + 8,
                        SFX_SECTION_ALIGNMENT);
}

static uint64_t first_sampled_row(sfx_sampling sampling, const sfx_rows *rows) {
    return (sampling.first - rows->first_rank) & sfx_low_mask(sampling.shift);
}

/* One product moves four 16-bit symbols side by side. */
SFX_INLINE uint64_t pack_word(const uint16_t *symbols, uint64_t *seen) {
    const uint64_t gather = UINT64_C(1) << 54 | UINT64_C(1) << 36 | UINT64_C(1) << 18 | 1;
    uint64_t word = 0;
    for (size_t i = 0; i < SFX_BASES_PER_WORD; i += 4) {
        uint64_t four = sfx_load64(symbols + i);
        *seen |= four;
        word = word << 8 | ((four & UINT64_C(0x0003000300030003)) * gather >> 48 & 0xff);
    }
    return word;
}

/* Returns the primary row, or the number of rows. */
SFX_HOT static uint64_t pack_symbols(const sfx_rows *rows, uint8_t *bytes) {
    uint64_t seen = 0;
    uint64_t whole = rows->count / SFX_BASES_PER_WORD;
    for (uint64_t i = 0; i < whole; i++) {
        sfx_store64(bytes + 8 * i, pack_word(rows->preceding + i * SFX_BASES_PER_WORD, &seen));
    }
    if (rows->count % SFX_BASES_PER_WORD != 0) {
        uint16_t rest[SFX_BASES_PER_WORD] = {0};
        memcpy(rest, rows->preceding + whole * SFX_BASES_PER_WORD,
               rows->count % SFX_BASES_PER_WORD * sizeof *rest);
        sfx_store64(bytes + 8 * whole, pack_word(rest, &seen));
    }
    uint64_t row = (seen & NO_BASE * UINT64_C(0x0001000100010001)) != 0 ? 0 : rows->count;
    while (row < rows->count && rows->preceding[row] != NO_BASE) {
        row++;
    }
    return row;
}

/* Returns a row whose symbol the bytes do not give back, or the number of rows. */
SFX_HOT static uint64_t read_back_symbols(const sfx_rows *rows, const uint8_t *bytes,
                                          uint64_t primary) {
    enum { HALF = SFX_BASES_PER_WORD / 2 };
    for (uint64_t first = 0; first < rows->count; first += HALF) {
        uint32_t half = (uint32_t)(sfx_load64(bytes + first / SFX_BASES_PER_WORD * 8) >>
                                   (first / HALF % 2 == 0 ? 32 : 0));
        const uint16_t *symbols = rows->preceding + first;
        uint32_t difference = first + HALF > rows->count || primary - first < HALF;
        if (difference == 0) {
#pragma omp simd reduction(| : difference)
            for (uint32_t i = 0; i < HALF; i++) {
                difference |= (half << 2 * i >> 30) ^ symbols[i];
            }
        }
        for (uint32_t i = 0; difference != 0 && i < sfx_min(HALF, rows->count - first); i++) {
            if ((half << 2 * i >> 30) + (first + i == primary ? NO_BASE : 0) != symbols[i]) {
                return first + i;
            }
        }
    }
    return rows->count;
}

static uint64_t read_back(const sfx_facts *facts, sfx_sampling sampling, const sfx_rows *rows,
                          const sfx_encoded_frame *frame) {
    /* The primary row is never the first of all, which is the terminator's. */
    uint64_t primary = frame->product == 1 ? rows->count : frame->product - 1 - rows->first_rank;
    uint64_t wrong = read_back_symbols(rows, frame->bytes, primary);
    const uint8_t *entry = frame->bytes + positions_at(facts);
    for (uint64_t row = first_sampled_row(sampling, rows); row < wrong;
         row += UINT64_C(1) << sampling.shift, entry += facts->entry_bytes) {
        if ((sfx_load64(entry) & sfx_low_mask(8 * facts->entry_bytes)) != rows->positions[row]) {
            wrong = row;
        }
    }
    return wrong == rows->count ? SFX_ROWS_RIGHT : rows->first_rank + wrong;
}

uint64_t sfx_encode_bwt(const sfx_output *output, const sfx_rows *rows, sfx_encoded_frame *frame) {
    const sfx_facts *facts = &output->settings->facts;
    sfx_sampling sampling = output->format->sampling(output);
    uint64_t size = sfx_bwt_frame_size(output);
    memset(frame->bytes, 0, size);
    uint64_t primary = pack_symbols(rows, frame->bytes);
    uint8_t *entry = frame->bytes + positions_at(facts);
    for (uint64_t row = first_sampled_row(sampling, rows), width = facts->entry_bytes;
         row < rows->count; row += UINT64_C(1) << sampling.shift, entry += width) {
        sfx_store64(entry, rows->positions[row]);
    }
    frame->product = primary < rows->count ? rows->first_rank + primary + 1 : 1;
    frame->entry = (sfx_frame_entry){.size = size, .checksum = XXH3_64bits(frame->bytes, size)};
    sfx_tamper(&output->settings->tuning, SFX_TAMPER_FRAME, rows->first_rank, frame->bytes);
    return facts->verified ? read_back(facts, sampling, rows, frame) : SFX_ROWS_RIGHT;
}

bool sfx_bwt_reader_open(sfx_bwt_reader *reader, const sfx_output *output) {
    const sfx_facts *facts = &output->settings->facts;
    *reader = (sfx_bwt_reader){.output = output,
                               .sampling = output->format->sampling(output),
                               .frame_shift = facts->frame_shift,
                               .frame_size = sfx_bwt_frame_size(output),
                               .positions_at = positions_at(facts),
                               .entry_bytes = facts->entry_bytes,
                               .held = {NO_FRAME, NO_FRAME},
                               .shard_number = facts->shards};
    reader->frames = sfx_alloc(output->staging->job, 2 * reader->frame_size);
    return reader->frames != NULL;
}

void sfx_bwt_reader_close(sfx_bwt_reader *reader) {
    if (reader->output != NULL) {
        sfx_free(reader->output->staging->job, reader->frames);
    }
    sfx_container_close(&reader->shard);
}

static bool read_frame(sfx_bwt_reader *reader, uint64_t frame, uint8_t *bytes) {
    const sfx_staging *staging = reader->output->staging;
    const sfx_facts *facts = &reader->output->settings->facts;
    sfx_container *shard = &reader->shard;
    uint64_t number = sfx_shard_of_frame(facts, frame);
    if (number != reader->shard_number) {
        sfx_container_close(shard);
        reader->shard_number = number;
        if (!sfx_shard_open_finished(shard, staging->job, staging, number, &(sfx_shard_mark){0})) {
            return false;
        }
    }
    sfx_frame_entry entry;
    uint64_t place = frame - sfx_shard_first_frame(facts, number);
    const sfx_section *table = sfx_container_section(shard, SFX_TAG_FRAME_TABLE, SFX_ANY_SIZE);
    return table != NULL &&
           sfx_file_read_at(&shard->file, table->offset + place * sizeof entry, &entry,
                            sizeof entry) &&
           sfx_file_read_at(&shard->file, place * reader->frame_size, bytes, reader->frame_size) &&
           (XXH3_64bits(bytes, reader->frame_size) == entry.checksum ||
            sfx_damaged(staging->job, shard->file.path.text, "a frame fails its checksum"));
}

void sfx_bwt_load_frame(sfx_bwt_reader *reader, uint64_t frame) {
    uint8_t *bytes = reader->frames + frame % 2 * reader->frame_size;
    reader->held[frame % 2] = frame;
    if (!sfx_ok(reader->output->staging->job) || !read_frame(reader, frame, bytes)) {
        memset(bytes, 0, reader->frame_size);
    }
}
