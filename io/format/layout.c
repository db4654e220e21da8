/* Chooses the frames and shards of a new index, and checks the facts that an old one states. */
#include "io/format/layout.h"

#include "suffice/base.h"

#include <inttypes.h>
#include <stdio.h>

/* A shard of this many suffixes takes a second or two to redo. */
#define DEFAULT_SHARD_SUFFIXES (UINT64_C(1) << 26)

enum {
    MAX_DEFAULT_SHARDS = 1024,
    FRAMES_TO_EVEN_OUT_A_SHARD = 16,
    COVER_SHIFT = 7,
    MAX_COVER_SHIFT = 10,
};

sfx_file_name sfx_shard_name(uint64_t shard) {
    sfx_file_name name = {{0}};
    snprintf(name.text, sizeof name.text, SFX_SHARD_PREFIX "%05" PRIu32, (uint32_t)shard);
    return name;
}

bool sfx_is_index_file(const char *name) {
    static const char *const names[] = {SFX_FILE_MANIFEST, SFX_FILE_TEXT, SFX_FILE_SUMMARY,
                                        SFX_FILE_INVERSE, SFX_FILE_DOCUMENTS};
    for (size_t i = 0; i < SFX_COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            return true;
        }
    }
    size_t prefix = strlen(SFX_SHARD_PREFIX);
    return strncmp(name, SFX_SHARD_PREFIX, prefix) == 0 &&
           name[prefix + strspn(name + prefix, "0123456789")] == '\0';
}

static uint64_t least_entry_bytes(const sfx_facts *facts) {
    return facts->suffixes > UINT64_C(1) << 32 ? 5 : 4;
}

void sfx_choose_layout(sfx_facts *facts, uint64_t shards) {
    if (shards == 0) {
        shards = sfx_min(sfx_ceil_div(facts->suffixes, DEFAULT_SHARD_SUFFIXES), MAX_DEFAULT_SHARDS);
    }
    facts->shards = sfx_min(shards, facts->suffixes);
    uint64_t rows = sfx_max(1, facts->suffixes / facts->shards / FRAMES_TO_EVEN_OUT_A_SHARD);
    facts->frame_shift = sfx_min(sfx_bit_width(rows) - 1, SFX_MAX_FRAME_SHIFT);
    facts->entry_bytes = least_entry_bytes(facts);
    facts->cover_shift = COVER_SHIFT;
}

static bool within(uint64_t value, uint64_t low, uint64_t high) {
    return value >= low && value <= high;
}

static bool text_facts_valid(const sfx_facts *facts) {
    return within(facts->alphabet, SFX_ALPHABET_DNA, SFX_ALPHABET_RAW) && facts->skip_masked <= 1 &&
           within(facts->suffixes, 2, SFX_MAX_SUFFIXES) &&
           within(facts->segments, 1, facts->suffixes / 2) &&
           within(facts->letters, sfx_forward_length(facts) - sfx_forward_segments(facts),
                  SFX_MAX_LETTERS) &&
           within(facts->records, 1, SFX_MAX_SUFFIXES) && within(facts->files, 1, facts->records) &&
           facts->guide_shift <= 40;
}

static bool strands_valid(const sfx_facts *facts) {
    return facts->both_strands == 0 ||
           (facts->alphabet == SFX_ALPHABET_DNA && (facts->suffixes | facts->segments) % 2 == 0);
}

static bool layout_facts_valid(const sfx_facts *facts) {
    return facts->frame_shift <= SFX_MAX_FRAME_SHIFT &&
           sfx_frame_count(facts) <= SFX_MAX_SUFFIXES >> SFX_MAX_FRAME_SHIFT &&
           within(facts->shards, 1, sfx_min(SFX_MAX_SHARDS, sfx_frame_count(facts))) &&
           within(facts->entry_bytes, least_entry_bytes(facts), 5) &&
           within(facts->cover_shift, 1, MAX_COVER_SHIFT);
}

bool sfx_facts_valid(const sfx_facts *facts) {
    return text_facts_valid(facts) && strands_valid(facts) && layout_facts_valid(facts) &&
           facts->verified <= 1 && facts->max_lcp < facts->suffixes;
}
