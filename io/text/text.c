/* Sizes and loads the packed text, with the tables that find the ends of its segments. */
#include "io/text/text.h"

#include "io/base/memory.h"
#include "io/format/load.h"
#include "io/sequence/alphabet.h"

/* Several blocks a segment make most lookups one step, while the guide fits the cache. */
enum { BLOCKS_PER_SEGMENT = 4, CACHED_BLOCKS = 1 << 15 };

/* With this many bits a segment, few lookups find their bit set. */
enum { NEAR_BITS_PER_SEGMENT = 128, MOST_NEAR_BITS = 1 << 23 };

static const uint64_t always_near = 1;

static uint64_t near_shift_of(const sfx_text *text) {
    uint64_t blocks = sfx_min(text->segments * NEAR_BITS_PER_SEGMENT, MOST_NEAR_BITS);
    return sfx_bit_width(sfx_max(text->length / blocks, SFX_NEAR / 2));
}

static uint64_t near_size(const sfx_text *text) {
    return 8 * ((text->length >> near_shift_of(text)) / 64 + 1);
}

sfx_text sfx_text_shape(const sfx_facts *facts) {
    uint64_t bits = sfx_alphabet_bits((sfx_alphabet)facts->alphabet);
    return (sfx_text){.near = &always_near,
                      .near_shift = 63,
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

uint64_t sfx_text_memory(const sfx_text *text) {
    return sfx_text_size(text) + near_size(text) + 8 * (text->segments + sfx_guide_entries(text));
}

bool sfx_text_mark_near_ends(sfx_text *text, sfx_job *job) {
    uint64_t *near = sfx_alloc(job, near_size(text));
    if (near == NULL) {
        return false;
    }
    text->near = near;
    text->near_shift = near_shift_of(text);
    for (uint64_t segment = 0; segment < text->segments; segment++) {
        uint64_t end = text->ends[segment];
        uint64_t block = (end - sfx_min(end, SFX_NEAR)) >> text->near_shift;
        for (; block <= end >> text->near_shift; block++) {
            near[block / 64] |= UINT64_C(1) << block % 64;
        }
    }
    return true;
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
            sfx_loaded_is_intact(file, SFX_TAG_GUIDE, text->guide)) ||
           sfx_fail(file->file.job, SFX_ERROR_INDEX,
                    "a fault in this machine's memory, or in suffice: the text changed while it "
                    "was in use");
}

void sfx_text_unload(sfx_text *text, sfx_job *job) {
    sfx_free(job, text->bytes);
    sfx_free(job, text->ends);
    sfx_free(job, text->guide);
    sfx_free(job, text->near == &always_near ? NULL : text->near);
    *text = (sfx_text){0};
}
