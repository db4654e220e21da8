/* Sizes and loads the packed text, with the tables that find the ends of its segments. */
#include "io/text/text.h"

#include "io/base/memory.h"
#include "io/format/load.h"
#include "io/sequence/alphabet.h"

/* Several blocks a segment make most lookups one step, while the guide fits the cache. */
enum { BLOCKS_PER_SEGMENT = 4, CACHED_BLOCKS = 1 << 15 };

/* Long blocks a segment. The more there are, the fewer lie near a terminator; but a table that
 * outgrows the cache costs more than that saves. */
enum { MOST_LONG_BLOCKS = 128, FEWEST_LONG_BLOCKS = 32, CACHED_LONG_BLOCKS = 1 << 17 };
enum { SHORT_BLOCK_BITS = 6, LEAST_BLOCK_BITS = 2 };
_Static_assert(SFX_NEAR + (1 << SHORT_BLOCK_BITS) < SFX_END_IS_FAR, "distances must fit");

static const uint8_t nothing_known = SFX_END_IS_UNKNOWN;

/* A short block is at most half of an average segment. */
static uint64_t near_shift_of(const sfx_text *text) {
    uint64_t average = text->length / text->segments;
    if (average / MOST_LONG_BLOCKS < 1 << SHORT_BLOCK_BITS) {
        return sfx_clamp(sfx_bit_width(average / 4), LEAST_BLOCK_BITS, SHORT_BLOCK_BITS);
    }
    uint64_t blocks = CACHED_LONG_BLOCKS / text->segments;
    return sfx_bit_width(average / sfx_clamp(blocks, FEWEST_LONG_BLOCKS, MOST_LONG_BLOCKS));
}

static uint64_t near_size(const sfx_text *text) {
    return (text->length >> near_shift_of(text)) + 1;
}

sfx_text sfx_text_shape(const sfx_facts *facts) {
    uint64_t bits = sfx_alphabet_bits((sfx_alphabet)facts->alphabet);
    return (sfx_text){.near = &nothing_known,
                      .near_shift = 63,
                      .near_unit = 1,
                      .length = facts->suffixes,
                      .segments = facts->segments,
                      .guide_shift = facts->guide_shift,
                      .bits = bits,
                      .head_symbols = SFX_WORD_BITS / bits};
}

uint64_t sfx_choose_guide_shift(uint64_t length, uint64_t segments) {
    uint64_t blocks = sfx_max(segments / 2, sfx_min(segments * BLOCKS_PER_SEGMENT, CACHED_BLOCKS));
    return sfx_bit_width(length / blocks);
}

void sfx_fill_guide(const sfx_text *text, uint64_t *guide) {
    for (uint64_t block = 0, segment = 0; block < sfx_guide_entries(text); block++) {
        while (segment + 1 < text->segments && text->ends[segment] < block << text->guide_shift) {
            segment++;
        }
        guide[block] = segment;
    }
}

void sfx_write_ends(sfx_container_writer *writer, sfx_facts *facts, const sfx_spool *ends) {
    facts->guide_shift = sfx_choose_guide_shift(facts->suffixes, facts->segments);
    sfx_text text = sfx_text_shape(facts);
    sfx_writer_section_from(writer, SFX_TAG_ENDS, ends);
    sfx_writer_begin(writer, SFX_TAG_GUIDE, 0);
    sfx_cursor cursor;
    if (!sfx_cursor_on_spool(&cursor, ends, 0, 128 * SFX_KIB)) {
        return;
    }
    uint64_t segment = 0;
    uint64_t end = sfx_cursor_get(&cursor);
    for (uint64_t block = 0; block < sfx_guide_entries(&text); block++) {
        for (; end < block << facts->guide_shift && segment + 1 < facts->segments; segment++) {
            end = sfx_cursor_get(&cursor);
        }
        sfx_writer_append(writer, &segment, sizeof segment);
    }
    sfx_cursor_close(&cursor);
}

uint64_t sfx_text_memory(const sfx_text *text) {
    return sfx_text_size(text) + near_size(text) + 8 * (text->segments + sfx_guide_entries(text));
}

static void fill_near(const sfx_text *text, uint8_t *near) {
    uint64_t shift = text->near_shift;
    memset(near, SFX_END_IS_FAR, near_size(text));
    /* Backwards, so that a block is left with the first terminator from its start on. */
    for (uint64_t segment = text->segments; segment-- > 0;) {
        uint64_t end = text->ends[segment];
        for (uint64_t block = (end - sfx_min(end, SFX_NEAR)) >> shift; block <= end >> shift;
             block++) {
            bool is_known = near[block] > text->near_mask && near[block] != SFX_END_IS_UNKNOWN;
            near[block] = (uint8_t)(is_known ? (end - (block << shift)) >> text->near_unit
                                             : SFX_END_IS_UNKNOWN);
        }
    }
}

bool sfx_text_mark_near_ends(sfx_text *text, sfx_job *job) {
    uint8_t *near = sfx_alloc(job, near_size(text));
    if (near == NULL) {
        return false;
    }
    text->near = near;
    text->near_shift = near_shift_of(text);
    text->near_unit = text->near_shift - sfx_min(text->near_shift, SHORT_BLOCK_BITS);
    text->near_mask = sfx_low_mask(text->near_shift - text->near_unit);
    fill_near(text, near);
    return true;
}

/* Makes the table again, in place. */
static bool near_is_intact(const sfx_text *text) {
    uint64_t hash = XXH3_64bits(text->near, near_size(text));
    fill_near(text, (uint8_t *)text->near);
    return XXH3_64bits(text->near, near_size(text)) == hash;
}

bool sfx_text_load(sfx_text *text, const sfx_facts *facts, const sfx_container *file,
                   uint32_t threads) {
    *text = sfx_text_shape(facts);
    text->bytes = sfx_load_section(file, SFX_TAG_TEXT, sfx_text_size(text), threads);
    text->ends = sfx_load_section(file, SFX_TAG_ENDS, 8 * text->segments, threads);
    text->guide = sfx_load_section(file, SFX_TAG_GUIDE, 8 * sfx_guide_entries(text), threads);
    return sfx_ok(file->file.job) && sfx_text_mark_near_ends(text, file->file.job);
}

bool sfx_text_confirm(const sfx_text *text, const sfx_container *file) {
    return (sfx_loaded_is_intact(file, SFX_TAG_TEXT, text->bytes) &&
            sfx_loaded_is_intact(file, SFX_TAG_ENDS, text->ends) &&
            sfx_loaded_is_intact(file, SFX_TAG_GUIDE, text->guide) && near_is_intact(text)) ||
           sfx_fail(file->file.job, SFX_ERROR_INDEX,
                    "a fault in this machine's memory, or in suffice: the text changed while it "
                    "was in use");
}

void sfx_text_unload(sfx_text *text, sfx_job *job) {
    sfx_free(job, text->bytes);
    sfx_free(job, text->ends);
    sfx_free(job, text->guide);
    sfx_free(job, text->near == &nothing_known ? NULL : text->near);
    *text = (sfx_text){0};
}
