/* Writes Bowtie 2's files. Its rows are our ranks from the last to the first, and its symbols the
 * complements of ours. */
#include "build/writers/bowtie2/bowtie2.h"

enum { SAMPLE_SHIFT = 4, INT = sizeof(int32_t), FORWARD_FLAGS = -1, MIRROR_FLAGS = -5 };

/* A block is 16 of the file's numbers: the room of 12 holds symbols, and 4 are counts. */
enum { NUMBERS_IN_BLOCK = 16, ROWS_PER_BYTE_OF_NUMBER = 4 * (NUMBERS_IN_BLOCK - SFX_BASES) };

/* Every file but .4 opens with this, by which Bowtie tells the byte order. */
static void put_one(sfx_out_file *out) {
    sfx_out_put(out, 1, INT);
}

/* Copies a section's numbers. With `flagged`, the last of each entry of three takes one byte. */
static void put_numbers(sfx_file_source *source, sfx_out_file *out, const char *tag, bool flagged) {
    uint64_t word = sfx_bowtie2_word(source->output);
    sfx_cursor numbers;
    bool opened = sfx_container_cursor(&source->text, tag, &numbers);
    for (uint64_t i = 0; opened && sfx_cursor_left(&numbers) > 0 && sfx_ok(out->job); i++) {
        sfx_out_put(out, sfx_cursor_get(&numbers), flagged && i > 0 && i % 3 == 0 ? 1 : word);
    }
    sfx_cursor_close(&numbers);
}

static uint64_t primary_row(const sfx_file_source *source) {
    return source->facts->suffixes - 1 - sfx_primary_rank(source->output);
}

/* Symbols come with the last rank in the lowest bits, which is where Bowtie has its first row. The
 * primary row is stored as A, and is not counted. */
SFX_HOT void sfx_write_bowtie2_blocks(sfx_file_source *source, sfx_out_file *out,
                                      uint64_t counts[SFX_BASES]) {
    uint64_t word = sfx_bowtie2_word(source->output);
    uint64_t block_rows = ROWS_PER_BYTE_OF_NUMBER * word;
    uint64_t rows = source->facts->suffixes;
    uint64_t primary = primary_row(source);
    for (uint64_t first = 0; first < rows && sfx_ok(out->job); first += block_rows) {
        uint64_t before[SFX_BASES];
        memcpy(before, counts, sizeof before);
        for (uint64_t row = first; row < first + block_rows; row += SFX_BASES_PER_WORD) {
            uint64_t left = rows - sfx_min(rows, row);
            uint64_t count = sfx_min(SFX_BASES_PER_WORD, left);
            uint64_t symbols =
                sfx_bwt_symbols(&source->bwt, left - count, count) ^ sfx_bases_mask(count);
            if (primary - row < count) {
                symbols &= ~(UINT64_C(3) << 2 * (primary - row));
                count--;
            }
            sfx_count_bases(symbols, count, counts);
            sfx_out_put(out, symbols, sizeof symbols);
        }
        for (size_t base = 0; base < SFX_BASES; base++) {
            sfx_out_put(out, before[base], word);
        }
    }
}

/* The .1 file, or the mirror's. */
static void write_main_file(sfx_file_source *source, sfx_out_file *out) {
    uint64_t word = sfx_bowtie2_word(source->output);
    bool is_mirror = source->output->format == &sfx_bowtie2_mirror_format;
    const int64_t settings[] = {sfx_trailing_zeros(NUMBERS_IN_BLOCK * word), 2, SAMPLE_SHIFT,
                                SFX_BOWTIE2_KMER, is_mirror ? MIRROR_FLAGS : FORWARD_FLAGS};
    put_one(out);
    sfx_out_put(out, source->facts->suffixes - 1, word);
    for (size_t i = 0; i < SFX_COUNT_OF(settings); i++) {
        sfx_out_put(out, (uint64_t)settings[i], INT);
    }
    put_numbers(source, out, SFX_TAG_BOWTIE2_LENGTHS, false);
    put_numbers(source, out, SFX_TAG_BOWTIE2_PIECES, false);
    uint64_t counts[SFX_BASES] = {0};
    sfx_write_bowtie2_blocks(source, out, counts);
    sfx_confirm_counts(source, (uint64_t[]){counts[3], counts[2], counts[1], counts[0]});
    sfx_out_put(out, primary_row(source), word);
    sfx_out_put(out, 0, word);
    for (uint64_t base = 0, total = 0; base < SFX_BASES; base++) {
        total += counts[base];
        sfx_out_put(out, total, word);
    }
    sfx_write_kmer_table(source, out);
    sfx_out_copy_section(out, &source->text, SFX_TAG_BOWTIE2_NAMES);
    sfx_out_put(out, 0, 1);
}

static void write_samples(sfx_file_source *source, sfx_out_file *out) {
    put_one(out);
    sfx_put_positions(source, out,
                      &(sfx_position_list){.step = 1 << SAMPLE_SHIFT,
                                           .bytes = sfx_bowtie2_word(source->output),
                                           .backwards = true});
}

static void write_gaps(sfx_file_source *source, sfx_out_file *out) {
    put_one(out);
    put_numbers(source, out, SFX_TAG_BOWTIE2_GAPS, true);
}

/* The genome's bases, with the first of each byte in its lowest bits. */
static void write_bases(sfx_file_source *source, sfx_out_file *out) {
    sfx_cursor text;
    bool opened = sfx_container_cursor(&source->text, SFX_TAG_TEXT, &text);
    for (uint64_t left = source->facts->suffixes - 1, count; opened && left > 0 && sfx_ok(out->job);
         left -= count) {
        count = sfx_min(left, SFX_BASES_PER_WORD);
        uint64_t bases = sfx_reverse_within_bytes(~sfx_cursor_get(&text)) & sfx_bases_mask(count);
        sfx_out_put(out, bases, sfx_ceil_div(count, 4));
    }
    sfx_cursor_close(&text);
}

static const sfx_aligner_file forward_files[] = {
    {".1.bt2", SFX_FORMAT_BOWTIE2, write_main_file, true},
    {".2.bt2", SFX_FORMAT_BOWTIE2, write_samples, true},
    {".3.bt2", SFX_FORMAT_BOWTIE2, write_gaps, true},
    {".4.bt2", SFX_FORMAT_BOWTIE2, write_bases, true},
    {0},
};

static const sfx_aligner_file mirror_files[] = {
    {".rev.1.bt2", SFX_FORMAT_BOWTIE2, write_main_file, true},
    {".rev.2.bt2", SFX_FORMAT_BOWTIE2, write_samples, true},
    {0},
};

static sfx_sampling sampling_of(const sfx_output *output) {
    return (sfx_sampling){SAMPLE_SHIFT,
                          (output->settings->facts.suffixes - 1) & sfx_low_mask(SAMPLE_SHIFT)};
}

static sfx_output_need need(const sfx_output *output, uint64_t tied) {
    (void)tied;
    uint64_t rows = output->settings->facts.suffixes;
    uint64_t numbers = (rows >> SAMPLE_SHIFT) + SFX_BOWTIE2_KMERS;
    uint64_t bases = output->format == &sfx_bowtie2_forward_format ? rows / 4 : 0;
    return sfx_aligner_need(output, rows / 3 + numbers * sfx_bowtie2_word(output) + bases,
                            SFX_KMER_TABLE_MEMORY);
}

const sfx_index_format sfx_bowtie2_forward_format = {
    .name = "bowtie2-forward",
    .serves = SFX_FORMAT_BOWTIE2,
    .maker = &sfx_bowtie2_forward_maker,
    .files = forward_files,
    .sampling = sampling_of,
    .need = need,
    .frame_room = sfx_bwt_frame_size,
    .encode = sfx_encode_bwt,
    .join = sfx_make_aligner_files,
};

const sfx_index_format sfx_bowtie2_mirror_format = {
    .name = "bowtie2-mirror",
    .serves = SFX_FORMAT_BOWTIE2,
    .maker = &sfx_bowtie2_mirror_maker,
    .files = mirror_files,
    .sampling = sampling_of,
    .need = need,
    .frame_room = sfx_bwt_frame_size,
    .encode = sfx_encode_bwt,
    .join = sfx_make_aligner_files,
};
