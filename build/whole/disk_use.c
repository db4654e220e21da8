/* Bounds the disk that the whole-text path takes, step by step. A sorter that is not kept shrinks
 * as it is scanned, but with a load's delay, which the forecast adds. */
#include "build/whole/entries.h"

#include "build/whole/stored_rows.h"

/* A head's first k bytes are stored only with the first row that has the symbols in them, and with
 * rows that end sooner. */
static uint64_t stored_heads_size(const sfx_settings *settings) {
    sfx_text text = sfx_text_shape(&settings->facts);
    uint64_t size = 0;
    for (uint64_t bytes = 1; !settings->bwt_only && bytes <= sizeof(uint64_t); bytes++) {
        uint64_t symbols = sfx_ceil_div(8 * bytes, text.bits);
        uint64_t kinds = UINT64_C(1) << sfx_min(symbols * text.bits, 48);
        size += sfx_min(kinds + text.segments * symbols, text.length);
    }
    return size;
}

sfx_whole_disk sfx_whole_disk_use(const sfx_settings *settings, uint64_t tied) {
    const sfx_facts *facts = &settings->facts;
    uint64_t length = facts->suffixes;
    uint64_t bits = sfx_bit_width(length);
    uint64_t tag_bits = sfx_bit_width(sfx_greatest_tag(facts));
    uint64_t entry = sfx_record_bytes(2 * bits + 1 + tag_bits);
    uint64_t origin = sfx_row_shape_of(settings).origin_bytes;
    bool doubling = settings->algorithm == SFX_ALGORITHM_DOUBLING;
    uint64_t first_entries = entry * (doubling ? length : tied);
    uint64_t later_entries = doubling ? entry * sfx_min(2 * tied, length) : 0;
    uint64_t rows = (1 + origin) * length + stored_heads_size(settings) +
                    2 * sizeof(sfx_frame_end) * sfx_frame_count(facts) +
                    UINT64_C(4) * SFX_MAX_BLOCK;
    uint64_t lcps = settings->bwt_only ? 0 : sfx_bytes_for(length) * tied;
    uint64_t settled = entry * tied;
    uint64_t pairs = sfx_record_bytes(3 * bits + tag_bits) * tied;
    uint64_t questions = settings->bwt_only ? 0 : 2 * sfx_record_bytes(2 * bits + 2) * tied;
    uint64_t seeding = sfx_max(2 * sizeof(uint64_t) * length, rows + first_entries);
    uint64_t ranking =
        doubling ? later_entries + pairs
                 : sfx_max(sfx_dc3_scratch(tied, length), pairs + sfx_bytes_for(length) * tied);
    uint64_t after_seed =
        sfx_max(first_entries + ranking, settled + sfx_max(questions, lcps + settled));
    return (sfx_whole_disk){sfx_max(seeding, rows + after_seed),
                            rows + settled + sfx_max(first_entries + later_entries, lcps),
                            rows + lcps};
}
