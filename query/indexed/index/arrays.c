/* Decodes ranges of the suffix array, LCP array, text and BWT, for the public sfx_read calls. */
#include "query/indexed/index/minima.h"

#include <inttypes.h>

/* Symbols of the BWT that are prefetched together. */
enum { BWT_BATCH = 64 };

typedef void (*frame_decoder)(const sfx_frame *frame, uint64_t begin, uint64_t end, uint64_t *out);

static bool in_arrays(const sfx_index *index, uint64_t begin, uint64_t end) {
    return begin <= end && end <= index->facts.suffixes;
}

static sfx_status refuse_range(const sfx_index *index, uint64_t begin, uint64_t end,
                               sfx_error *error) {
    sfx_job job = {0};
    sfx_record_failure(&job, SFX_ERROR_ARGUMENT,
                       "[%" PRIu64 ", %" PRIu64 ") is no stretch of an array of %" PRIu64
                       " entries",
                       begin, end, index->facts.suffixes);
    return sfx_job_result(&job, error);
}

/* Positions and LCP values alike are below the text's length, and are clamped to that. */
static void decode(const sfx_index *index, frame_decoder decoder, uint64_t begin, uint64_t end,
                   uint64_t *out) {
    uint64_t largest = index->text.length - 1;
    while (begin < end) {
        sfx_frame frame = sfx_index_frame(index, sfx_frame_of(index, begin));
        uint64_t row = sfx_row_of(index, begin);
        uint64_t count = sfx_min(end - begin, sfx_frame_rows(&index->facts) - row);
        decoder(&frame, row, row + count, out);
        for (uint64_t i = 0; i < count; i++) {
            out[i] = sfx_min(out[i], largest);
        }
        begin += count;
        out += count;
    }
}

void sfx_index_positions(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t *out) {
    decode(index, sfx_frame_positions, begin, end, out);
}

sfx_status sfx_read_sa(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t *out,
                       sfx_error *error) {
    if (!in_arrays(index, begin, end)) {
        return refuse_range(index, begin, end, error);
    }
    sfx_index_positions(index, begin, end, out);
    return SFX_OK;
}

sfx_status sfx_read_lcp(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t *out,
                        sfx_error *error) {
    if (!in_arrays(index, begin, end)) {
        return refuse_range(index, begin, end, error);
    }
    decode(index, sfx_frame_lcps, begin, end, out);
    return SFX_OK;
}

sfx_status sfx_read_text(const sfx_index *index, uint64_t begin, uint64_t end, uint8_t *out,
                         sfx_error *error) {
    if (!in_arrays(index, begin, end)) {
        return refuse_range(index, begin, end, error);
    }
    const sfx_text text = index->text;
    for (uint64_t position = begin; position < end; position++) {
        out[position - begin] = index->coding.letter[sfx_text_code(&text, position)];
    }
    for (uint64_t segment = sfx_text_segment(&text, begin);
         segment < text.segments && text.ends[segment] >= begin && text.ends[segment] < end;
         segment++) {
        out[text.ends[segment] - begin] = 0;
    }
    return SFX_OK;
}

static void read_bwt_batch(const sfx_index *index, uint64_t begin, uint64_t count, uint8_t *out) {
    const sfx_text *text = &index->text;
    uint64_t positions[BWT_BATCH] = {0};
    sfx_index_positions(index, begin, begin + count, positions);
    for (uint64_t i = 0; i < count; i++) {
        positions[i] = (positions[i] == 0 ? text->length : positions[i]) - 1;
        __builtin_prefetch(sfx_text_address(text, positions[i]));
    }
    for (uint64_t i = 0; i < count; i++) {
        bool terminator = sfx_text_room(text, positions[i]) == 0;
        out[i] = terminator ? 0 : index->coding.letter[sfx_text_code(text, positions[i])];
    }
}

sfx_status sfx_read_bwt(const sfx_index *index, uint64_t begin, uint64_t end, uint8_t *out,
                        sfx_error *error) {
    if (!in_arrays(index, begin, end)) {
        return refuse_range(index, begin, end, error);
    }
    for (uint64_t rank = begin; rank < end; rank += BWT_BATCH) {
        read_bwt_batch(index, rank, sfx_min(BWT_BATCH, end - rank), out + (rank - begin));
    }
    return SFX_OK;
}

sfx_status sfx_range_minimum(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t *value,
                             uint64_t *rank, sfx_error *error) {
    if (begin == end || !in_arrays(index, begin, end)) {
        return refuse_range(index, begin, end, error);
    }
    *value = sfx_min(sfx_lcp_minimum(index, begin, end, rank), index->text.length - 1);
    return SFX_OK;
}
