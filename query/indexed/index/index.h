/* An open index: pointers into its mapped files. Opening checks the size of every section but not
 * what is in it, so a value from a mapping is clamped before it serves as an address or a bound. */
#ifndef SFX_QUERY_INDEX_H
#define SFX_QUERY_INDEX_H

#include "io/base/list.h"
#include "io/format/frame.h"
#include "io/format/manifest.h"
#include "io/sequence/alphabet.h"
#include "io/text/text.h"
#include "suffice/query.h"

typedef struct {
    const uint8_t *bytes;
    uint64_t size;
    uint64_t frames_size; /* of a shard: the frames, with which it begins */
} sfx_mapping;

typedef struct {
    const char *bytes;
    uint64_t size;
    const uint64_t *offsets;
    uint64_t count;
} sfx_name_table;

typedef struct {
    const sfx_gap_run *runs;
    uint64_t run_count;
    const uint8_t *letters;
    uint64_t letter_count;
} sfx_gap_table;

/* The hash table of the records' names, which lookups build once there have been several. */
typedef struct {
    _Atomic uint64_t scans;
    const uint64_t *_Atomic slots;
} sfx_name_cache;

typedef struct sfx_pager sfx_pager;

struct sfx_index {
    sfx_facts facts;
    uint64_t bytes;
    uint64_t frames;
    sfx_frame_shape shape;
    sfx_coding coding; /* for patterns, so lower case matches */

    sfx_text text;
    const sfx_segment_entry *segments; /* of the forward strand */
    const uint64_t *letters_before;    /* for each record, and one more for the end */
    const uint64_t *records_before;    /* for each file, and one more for the end */
    sfx_name_table record_names;
    sfx_name_table file_names;
    sfx_name_cache *name_cache;
    sfx_gap_table gaps;
    /* An index of release 0.1 has none of these, and they are zero. */
    sfx_name_table file_paths;
    const uint64_t *case_changes;
    uint64_t case_change_count;
    const char *release;

    const uint64_t *places;
    const uint64_t *heads;
    const uint64_t *minima;
    const uint8_t *inverse;

    const uint64_t *links[2]; /* by sfx_document_kind: the minima of documents.h, or NULL */
    uint64_t link_sizes[2];
    sfx_pager *pager; /* NULL unless pages are read on demand */

    const sfx_mapping *shards;
    sfx_part *listed; /* the parts' names */
    uint64_t part_count;
    sfx_mapping parts[]; /* in the manifest's order */
};

/* Each fails the job unless the index is of that kind, and says how to build one. `what` is the
 * message's subject, such as "kmers -C". */
SFX_MUST_USE bool sfx_needs_both_strands(sfx_job *job, const sfx_index *index, const char *what);
SFX_MUST_USE bool sfx_needs_plain_index(sfx_job *job, const sfx_index *index, const char *what);

SFX_INLINE sfx_frame sfx_index_frame(const sfx_index *index, uint64_t frame) {
    uint64_t place = index->places[frame];
    const sfx_mapping *shard =
        &index->shards[sfx_min(place >> SFX_PLACE_OFFSET_BITS, index->facts.shards - 1)];
    uint64_t offset = sfx_min(place & sfx_low_mask(SFX_PLACE_OFFSET_BITS),
                              shard->frames_size - index->shape.bits_at - 8);
    return (sfx_frame){&index->shape, shard->bytes + offset, shard->frames_size - offset};
}

SFX_INLINE uint64_t sfx_frame_of(const sfx_index *index, uint64_t rank) {
    return rank >> index->facts.frame_shift;
}

SFX_INLINE uint64_t sfx_row_of(const sfx_index *index, uint64_t rank) {
    return rank & sfx_low_mask(index->facts.frame_shift);
}

SFX_INLINE uint64_t sfx_first_rank(const sfx_index *index, uint64_t frame) {
    return frame << index->facts.frame_shift;
}

/* SA[rank]. */
SFX_INLINE uint64_t sfx_index_position(const sfx_index *index, uint64_t rank) {
    sfx_frame frame = sfx_index_frame(index, sfx_frame_of(index, rank));
    return sfx_min(sfx_frame_position(&frame, sfx_row_of(index, rank)), index->text.length - 1);
}

/* Copies SA[begin, end), which must exist. */
void sfx_index_positions(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t *out);

/* The symbols from `position` to the next terminator, clamped to the text in case of damage. */
SFX_INLINE uint64_t sfx_index_room(const sfx_index *index, uint64_t position) {
    return sfx_min(sfx_text_room(&index->text, position), index->text.length - 1 - position);
}

/* Decodes `count` letters of one segment, from `position` on. */
SFX_INLINE void sfx_index_letters(const sfx_index *index, uint64_t position, uint64_t count,
                                  char *restrict out) {
    const sfx_text text = index->text;
    for (uint64_t done = 0; done < count;) {
        uint64_t word = sfx_text_word(&text, position + done);
        for (uint64_t stop = sfx_min(count, done + text.head_symbols); done < stop; done++) {
            out[done] = (char)index->coding.letter[word >> (64 - text.bits)];
            word <<= text.bits;
        }
    }
}

#endif
