/* The list of bwa's and bwa-mem2's files, and those of them that come from the text alone. */
#include "build/writers/bwa/bwa.h"

enum { BOTH = SFX_FORMAT_BWA | SFX_FORMAT_BWA_MEM2 };

/* The forward strand as the text has it, and then how many bases its last byte holds. */
static void write_forward_strand(sfx_file_source *source, sfx_out_file *out) {
    uint64_t letters = source->facts->letters;
    sfx_cursor text;
    if (sfx_container_cursor(&source->text, SFX_TAG_TEXT, &text)) {
        sfx_out_copy(out, &text, letters / 4);
        sfx_out_put(out, sfx_cursor_get_short(&text, 1) & ~(UINT64_C(0xff) >> letters % 4 * 2), 1);
        sfx_out_put(out, letters % 4, 1);
    }
    sfx_cursor_close(&text);
}

SFX_HOT static void unpack_bases(const uint8_t *restrict packed, uint64_t size,
                                 uint8_t *restrict bases) {
    for (uint64_t i = 0; i < size; i++) {
        uint32_t byte = packed[i];
        uint32_t four = (byte >> 6 | byte << 4 | byte << 14 | byte << 24) & UINT32_C(0x03030303);
        memcpy(bases + 4 * i, &four, sizeof four);
    }
}

/* Both strands, at a byte a base. */
static void write_unpacked_text(sfx_file_source *source, sfx_out_file *out) {
    sfx_cursor text;
    uint8_t packed[SFX_OUT_MOST_ROOM / 4];
    bool opened = sfx_container_cursor(&source->text, SFX_TAG_TEXT, &text);
    for (uint64_t left = source->facts->suffixes - 1, part; opened && left > 0 && sfx_ok(out->job);
         left -= part) {
        part = sfx_min(left, SFX_OUT_MOST_ROOM);
        sfx_cursor_read(&text, packed, sfx_ceil_div(part, 4));
        unpack_bases(packed, sfx_ceil_div(part, 4), sfx_out_room(out, part));
    }
    sfx_cursor_close(&text);
}

static void write_records(sfx_file_source *source, sfx_out_file *out) {
    sfx_out_copy_section(out, &source->text, SFX_TAG_BWA_RECORDS);
}

static void write_holes(sfx_file_source *source, sfx_out_file *out) {
    sfx_out_copy_section(out, &source->text, SFX_TAG_BWA_HOLES);
}

static const sfx_aligner_file files[] = {
    {".bwt.2bit.64", SFX_FORMAT_BWA_MEM2, sfx_write_mem2_index, false},
    {".bwt", SFX_FORMAT_BWA, sfx_write_bwa_bwt, false},
    {".0123", SFX_FORMAT_BWA_MEM2, write_unpacked_text, false},
    {".sa", SFX_FORMAT_BWA, sfx_write_bwa_samples, false},
    {".pac", BOTH, write_forward_strand, false},
    {".ann", BOTH, write_records, false},
    {".amb", BOTH, write_holes, false},
    {0},
};

/* bwa's sampled rows are among bwa-mem2's. */
static sfx_sampling sampling_of(const sfx_output *output) {
    bool dense = (output->formats & SFX_FORMAT_BWA_MEM2) != 0;
    return (sfx_sampling){.shift = dense ? SFX_MEM2_SAMPLE_SHIFT : SFX_BWA_SAMPLE_SHIFT};
}

/* Eight rows take 1 byte in .pac, 6 in bwa's own files and 21 in bwa-mem2's. */
static sfx_output_need need(const sfx_output *output, uint64_t tied) {
    (void)tied;
    uint64_t bytes = 1 + ((output->formats & SFX_FORMAT_BWA) != 0 ? UINT64_C(6) : 0) +
                     ((output->formats & SFX_FORMAT_BWA_MEM2) != 0 ? UINT64_C(21) : 0);
    return sfx_aligner_need(output, bytes * sfx_ceil_div(output->settings->facts.suffixes, 8), 0);
}

const sfx_index_format sfx_bwa_format = {
    .name = "bwa",
    .serves = BOTH,
    .maker = &sfx_bwa_maker,
    .files = files,
    .sampling = sampling_of,
    .need = need,
    .frame_room = sfx_bwt_frame_size,
    .encode = sfx_encode_bwt,
    .join = sfx_make_aligner_files,
};
