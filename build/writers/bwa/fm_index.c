/* The files of bwa and bwa-mem2 that come from the sorted rows: the BWT in blocks, each with the
 * counts of the symbols before it, and the sampled suffix array. */
#include "build/writers/bwa/bwa.h"

enum { BWA_BLOCK_ROWS = 128, MEM2_BLOCK_ROWS = 64, WORD = sizeof(uint64_t), HALF_WORD = WORD / 2 };

static void put_counts(sfx_out_file *out, const uint64_t counts[SFX_BASES]) {
    memcpy(sfx_out_room(out, (uint64_t)SFX_BASES * WORD), counts, (uint64_t)SFX_BASES * WORD);
}

/* For each base, the symbols of the text up to and including it. */
static void put_running_totals(const sfx_file_source *source, sfx_out_file *out) {
    for (uint64_t base = 0, total = 0; base < SFX_BASES; base++) {
        total += source->counts[base];
        sfx_out_put(out, total, WORD);
    }
}

/* bwa leaves the primary row out. These are 1 to 32 symbols of what remains, in the highest bits.
 */
SFX_INLINE uint64_t symbols_without_primary(sfx_bwt_reader *bwt, uint64_t primary, uint64_t first,
                                            uint64_t count) {
    uint64_t before = sfx_min(count, primary - sfx_min(primary, first));
    return sfx_raise_bases(sfx_bwt_symbols(bwt, first, before), before) |
           sfx_raise_bases(sfx_bwt_symbols(bwt, first + before + 1, count - before), count);
}

SFX_HOT void sfx_write_bwa_blocks(sfx_file_source *source, sfx_out_file *out,
                                  uint64_t counts[SFX_BASES]) {
    uint64_t length = source->facts->suffixes - 1;
    uint64_t primary = sfx_primary_rank(source->output);
    for (uint64_t first = 0; first < length && sfx_ok(out->job); first += SFX_BASES_PER_WORD) {
        if (first % BWA_BLOCK_ROWS == 0) {
            put_counts(out, counts);
        }
        uint64_t count = sfx_min(SFX_BASES_PER_WORD, length - first);
        uint64_t word = symbols_without_primary(&source->bwt, primary, first, count);
        sfx_count_bases(word, count, counts);
        /* As two 32-bit words, of which the second is left out if it is empty. */
        sfx_out_put(out, word >> 32 | word << 32,
                    count > SFX_BASES_PER_WORD / 2 ? WORD : HALF_WORD);
    }
    put_counts(out, counts);
}

void sfx_write_bwa_bwt(sfx_file_source *source, sfx_out_file *out) {
    uint64_t counts[SFX_BASES] = {0};
    sfx_out_put(out, sfx_primary_rank(source->output), WORD);
    put_running_totals(source, out);
    sfx_write_bwa_blocks(source, out, counts);
    sfx_confirm_counts(source, counts);
}

void sfx_write_bwa_samples(sfx_file_source *source, sfx_out_file *out) {
    const uint64_t step = UINT64_C(1) << SFX_BWA_SAMPLE_SHIFT;
    sfx_out_put(out, sfx_primary_rank(source->output), WORD);
    put_running_totals(source, out);
    sfx_out_put(out, step, WORD);
    sfx_out_put(out, source->facts->suffixes - 1, WORD);
    sfx_put_positions(source, out,
                      &(sfx_position_list){.first = step, .step = step, .bytes = WORD});
}

/* The low bit of each of a word's 32 bases, side by side. */
SFX_INLINE uint64_t gather_low_bits(uint64_t word) {
    word &= SFX_LOW_BITS_OF_BASES;
    word = (word | word >> 1) & UINT64_C(0x3333333333333333);
    word = (word | word >> 2) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    word = (word | word >> 4) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word | word >> 8) & UINT64_C(0x0000ffff0000ffff);
    return (word | word >> 16) & UINT32_MAX;
}

/* A block has a mask for each base, with a bit for each row from the highest down. */
SFX_HOT void sfx_write_mem2_blocks(sfx_file_source *source, sfx_out_file *out,
                                   uint64_t counts[SFX_BASES]) {
    uint64_t rows = source->facts->suffixes;
    uint64_t primary = sfx_primary_rank(source->output);
    for (uint64_t first = 0; first < rows && sfx_ok(out->job); first += MEM2_BLOCK_ROWS) {
        uint64_t low = 0;
        uint64_t high = 0;
        for (uint64_t rank = first; rank < first + MEM2_BLOCK_ROWS; rank += SFX_BASES_PER_WORD) {
            uint64_t count = sfx_min(SFX_BASES_PER_WORD, rows - sfx_min(rows, rank));
            uint64_t word = sfx_raise_bases(sfx_bwt_symbols(&source->bwt, rank, count), count);
            low = low << 32 | gather_low_bits(word);
            high = high << 32 | gather_low_bits(word >> 1);
        }
        uint64_t present =
            rows - first < MEM2_BLOCK_ROWS ? sfx_high_mask(rows - first) : UINT64_MAX;
        if (primary - first < MEM2_BLOCK_ROWS) {
            present &= ~(UINT64_C(1) << (63 - (primary - first)));
        }
        const uint64_t masks[SFX_BASES] = {present & ~high & ~low, ~high & low, high & ~low,
                                           high & low};
        put_counts(out, counts);
        put_counts(out, masks);
        for (size_t base = 0; base < SFX_BASES; base++) {
            counts[base] += sfx_count_ones(masks[base]);
        }
    }
}

/* The positions are stored in two parts: their fifth bytes, and then their low words. */
void sfx_write_mem2_index(sfx_file_source *source, sfx_out_file *out) {
    const uint64_t step = UINT64_C(1) << SFX_MEM2_SAMPLE_SHIFT;
    uint64_t counts[SFX_BASES] = {0};
    sfx_out_put(out, source->facts->suffixes, WORD);
    sfx_out_put(out, 0, WORD);
    put_running_totals(source, out);
    sfx_write_mem2_blocks(source, out, counts);
    sfx_confirm_counts(source, counts);
    sfx_put_positions(source, out, &(sfx_position_list){.step = step, .low_bit = 32, .bytes = 1});
    sfx_put_positions(source, out, &(sfx_position_list){.step = step, .bytes = HALF_WORD});
    sfx_out_put(out, sfx_primary_rank(source->output), WORD);
}
