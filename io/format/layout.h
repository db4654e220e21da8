/* The shape of an index: its files, its sections, and which ranks lie where. The ranks are cut
 * into frames of equal size, and the frames are shared out evenly among the shards. */
#ifndef SFX_IO_LAYOUT_H
#define SFX_IO_LAYOUT_H

#include "io/base/bits.h"

#define SFX_MAX_SUFFIXES (UINT64_C(1) << 40)
#define SFX_MAX_LETTERS (UINT64_C(1) << 48)

/* Of a record's or a file's name, with its 0 byte. It has room for the longest header and a number.
 */
#define SFX_MAX_NAME_SIZE (2 * SFX_MIB)

/* The query engine maps every shard, and Linux allows a process 65,530 mappings. */
enum { SFX_MAX_SHARDS = 32768, SFX_MAX_FRAME_SHIFT = 15 };

/* An unfinished build works in a folder whose name is the index's with this. */
#define SFX_UNFINISHED_SUFFIX ".partial"

#define SFX_FILE_MANIFEST "manifest"
#define SFX_TAG_FACTS "FACT"
#define SFX_TAG_PARTS "PART"
/* Empty, and required: release 0.1 refuses an index that has it. */
#define SFX_TAG_BOTH_STRANDS "BOTH"

#define SFX_FILE_TEXT "text"
#define SFX_TAG_TEXT "TEXT"
#define SFX_TAG_ENDS "ENDS"
#define SFX_TAG_GUIDE "GUID"
#define SFX_TAG_SEGMENTS "SEGS"
#define SFX_TAG_RECORDS "RECS"
#define SFX_TAG_RECORD_NAMES "RNAM"
#define SFX_TAG_RECORD_NAME_OFFSETS "ROFF"
#define SFX_TAG_FILES "FILS"
#define SFX_TAG_FILE_NAMES "FNAM"
#define SFX_TAG_FILE_NAME_OFFSETS "FOFF"
#define SFX_TAG_GAP_RUNS "GAPR"
#define SFX_TAG_GAP_LETTERS "GAPL"
/* Release 0.1 wrote none of these. */
#define SFX_TAG_FILE_PATHS "FPTH"
#define SFX_TAG_FILE_PATH_OFFSETS "FPOF"
#define SFX_TAG_CASE_CHANGES "CASE"
#define SFX_TAG_RELEASE "RELS"

#define SFX_FILE_SUMMARY "summary"
#define SFX_TAG_PLACES "PLAC"
#define SFX_TAG_HEADS "HEAD"
#define SFX_TAG_MINIMA "MINS"

#define SFX_FILE_INVERSE "inverse"
#define SFX_TAG_INVERSE "RANK"

#define SFX_FILE_DOCUMENTS "documents"
#define SFX_TAG_RECORD_LINKS "RLNK"
#define SFX_TAG_FILE_LINKS "FLNK"

#define SFX_SHARD_PREFIX "shard-"
#define SFX_TAG_FRAMES "FRMS"
#define SFX_TAG_FRAME_TABLE "FTAB"

/* The manifest's facts, as stored up to SFX_STORED_FACTS_SIZE. */
typedef struct {
    /* About the text. */
    uint64_t alphabet;
    uint64_t skip_masked;
    uint64_t files;
    uint64_t records;
    uint64_t segments;
    uint64_t letters;
    uint64_t suffixes;
    uint64_t guide_shift;
    /* About the layout. */
    uint64_t shards;
    uint64_t frame_shift;
    uint64_t entry_bytes;
    uint64_t cover_shift;
    /* About the arrays. */
    uint64_t verified;
    uint64_t max_lcp;
    uint64_t distinct_low;
    uint64_t distinct_high;
    /* 1 if the text's second half mirrors its first (io/text/mirror.h), which doubles `suffixes`
     * and `segments`. The manifest says so by a section. */
    uint64_t both_strands;
} sfx_facts;

#define SFX_STORED_FACTS_SIZE offsetof(sfx_facts, both_strands)

/* An entry of the segment table, which has only the forward strand's. */
typedef struct {
    uint64_t record;
    uint64_t start; /* in the record */
} sfx_segment_entry;

/* A run of the unmatchable letters, which are numbered in input order. */
typedef struct {
    uint64_t first;
    uint64_t content; /* SFX_GAP_REPEATED and a letter, or an offset among the gap letters */
} sfx_gap_run;

#define SFX_GAP_REPEATED (UINT64_C(1) << 63)

/* An entry of a shard's frame table. */
typedef struct {
    uint64_t offset;
    uint64_t size;
    uint64_t checksum;
    uint64_t last_head;
    uint64_t min_lcp;
    uint64_t max_lcp;
    uint64_t lcp_sum;
} sfx_frame_entry;

/* The summary's place of a frame is its shard above its offset. An entry of its minima is a value
 * above the distance to the first frame that has it. */
enum { SFX_PLACE_OFFSET_BITS = 48, SFX_MINIMUM_DISTANCE_BITS = 24 };

typedef struct {
    char text[24];
} sfx_file_name;

sfx_file_name sfx_shard_name(uint64_t shard);

/* Whether an index can hold a file of this name. */
bool sfx_is_index_file(const char *name);

/* Sets the layout from the text's size and the shards asked for (0 for the default) alone. */
void sfx_choose_layout(sfx_facts *facts, uint64_t shards);

/* Whether the facts are within the format's limits and agree with each other. */
bool sfx_facts_valid(const sfx_facts *facts);

/* The symbols and the segments of the forward strand, with which the text begins. */
static inline uint64_t sfx_forward_length(const sfx_facts *facts) {
    return facts->suffixes >> facts->both_strands;
}

static inline uint64_t sfx_forward_segments(const sfx_facts *facts) {
    return facts->segments >> facts->both_strands;
}

/* In a text of both strands: where the reverse complement of the `length` letters at `position`
 * starts, from either half to the other. With length 0, that is a position of the mirrored segment
 * or its terminator, for any position of the text. */
static inline uint64_t sfx_mirror_start(const sfx_facts *facts, uint64_t position,
                                        uint64_t length) {
    return facts->suffixes - 1 - position - length;
}

static inline uint64_t sfx_frame_rows(const sfx_facts *facts) {
    return UINT64_C(1) << facts->frame_shift;
}

static inline uint64_t sfx_frame_count(const sfx_facts *facts) {
    return sfx_ceil_div(facts->suffixes, sfx_frame_rows(facts));
}

/* The rows of one frame: only the last can be short. */
static inline uint64_t sfx_rows_in_frame(const sfx_facts *facts, uint64_t frame) {
    return sfx_min(sfx_frame_rows(facts), facts->suffixes - (frame << facts->frame_shift));
}

static inline uint64_t sfx_shard_first_frame(const sfx_facts *facts, uint64_t shard) {
    return sfx_share(sfx_frame_count(facts), shard, facts->shards);
}

static inline uint64_t sfx_shard_of_frame(const sfx_facts *facts, uint64_t frame) {
    return ((frame + 1) * facts->shards - 1) / sfx_frame_count(facts);
}

static inline uint64_t sfx_shard_of_rank(const sfx_facts *facts, uint64_t rank) {
    return sfx_shard_of_frame(facts, rank >> facts->frame_shift);
}

static inline uint64_t sfx_shard_frames(const sfx_facts *facts, uint64_t shard) {
    return sfx_shard_first_frame(facts, shard + 1) - sfx_shard_first_frame(facts, shard);
}

static inline uint64_t sfx_shard_first_rank(const sfx_facts *facts, uint64_t shard) {
    return sfx_min(sfx_shard_first_frame(facts, shard) << facts->frame_shift, facts->suffixes);
}

/* Level k of the summary's minima covers 2^k frames from each frame on. */
static inline uint64_t sfx_minima_levels(const sfx_facts *facts) {
    return sfx_min(sfx_bit_width(sfx_frame_count(facts)), SFX_MINIMUM_DISTANCE_BITS + 1);
}

#endif
