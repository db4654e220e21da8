/* Notes each part of the index that a thread reads, so that earlier pages can be given back. */
#include "query/indexed/survey/walker.h"

#include "io/format/manifest.h"
#include "query/indexed/index/minima.h"

static void touch(sfx_walker *walker, const sfx_mapping *mapping, const void *address) {
    sfx_trail_touch(&walker->trail, mapping->bytes, mapping->size, address);
}

void sfx_walker_enter(sfx_walker *walker, uint64_t frame) {
    const sfx_index *index = walker->index;
    const sfx_mapping *shard = &index->shards[sfx_min(index->places[frame] >> SFX_PLACE_OFFSET_BITS,
                                                      index->facts.shards - 1)];
    walker->frame_number = frame;
    walker->frame = sfx_index_frame(index, frame);
    const uint8_t *bytes = walker->frame.bytes;
    touch(walker, shard, bytes);
    touch(walker, shard, bytes + sfx_min(walker->frame.size, index->shape.max_size) - 1);
}

uint64_t sfx_walker_next_smaller(sfx_walker *walker, uint64_t rank, uint64_t bound) {
    uint64_t suffixes = walker->index->facts.suffixes;
    if (rank >= suffixes) {
        return suffixes;
    }
    sfx_walker_frame(walker, rank);
    uint64_t found = sfx_next_smaller(walker->index, rank, bound);
    if (found < suffixes) {
        sfx_walker_frame(walker, found);
    }
    return found;
}

uint64_t sfx_walker_minimum(sfx_walker *walker, uint64_t begin, uint64_t end) {
    sfx_walker_frame(walker, end - 1);
    sfx_walker_frame(walker, begin);
    return sfx_lcp_minimum(walker->index, begin, end, NULL);
}

sfx_range sfx_walker_segment(sfx_walker *walker, uint64_t segment) {
    enum { SEGMENTS_PER_TOUCH = 512 };
    const sfx_text *text = &walker->index->text;
    if (segment % SEGMENTS_PER_TOUCH == 0) {
        touch(walker, &walker->index->parts[SFX_PART_TEXT], &text->ends[segment]);
    }
    uint64_t end = sfx_min(text->ends[segment], text->length - 1);
    return (sfx_range){sfx_min(sfx_text_segment_start(text, segment), end), end};
}

uint64_t sfx_kmer_places(sfx_walker *walker, uint64_t k) {
    uint64_t places = 0;
    for (uint64_t number = 0; number < sfx_forward_segments(&walker->index->facts); number++) {
        sfx_range segment = sfx_walker_segment(walker, number);
        uint64_t length = segment.end - segment.begin;
        places += length - sfx_min(length, k - 1);
    }
    return walker->view == SFX_VIEW_BOTH ? 2 * places : places;
}
