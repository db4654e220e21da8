/* Burkhardt and Kärkkäinen's test, by two sorts: a permutation is the suffix array if each suffix's
 * first symbol, and then the rank of the suffix after it, increase along it. */
#include "build/sort/tuples/sorter.h"
#include "build/verify/verifier.h"
#include "io/base/memory.h"
#include "io/text/window.h"

typedef struct {
    uint64_t position, rank;
} ranked;

/* For a terminator, `rest` is its position. */
typedef struct {
    uint64_t rank, symbol, rest;
} step;

static bool push_positions(const sfx_row_stream *stream, void *buffer, sfx_sorter *by_position) {
    const sfx_facts *facts = stream->facts;
    sfx_feed feed = sfx_sorter_feed(by_position, 0);
    for (uint64_t frame = 0; frame < sfx_frame_count(facts) && sfx_ok(stream->space->job);
         frame++) {
        sfx_rows rows = sfx_stream_frame(stream, buffer, frame, 0);
        if (!stream->read(stream->context, &rows, sfx_spare_of(stream, &rows))) {
            return false;
        }
        for (uint64_t row = 0; row < rows.count; row++) {
            if (rows.positions[row] >= facts->suffixes) {
                sfx_complain(stream, rows.first_rank + row);
                return false;
            }
            SFX_PUSH(&feed, (&(ranked){rows.positions[row], rows.first_rank + row}));
        }
    }
    return sfx_ok(stream->space->job);
}

static bool push_steps(const sfx_row_stream *stream, sfx_sorter *by_position, sfx_text_stream *text,
                       sfx_sorter *by_rank) {
    sfx_feed feed = sfx_sorter_feed(by_rank, 0);
    ranked next = {0};
    bool more = SFX_POP(by_position, &next);
    for (uint64_t position = 0; more; position++) {
        ranked current = next;
        more = SFX_POP(by_position, &next);
        if (current.position != position) {
            sfx_complain(stream, current.rank);
            return false;
        }
        uint64_t symbol = sfx_text_stream_symbol(text, position);
        SFX_PUSH(&feed, (&(step){current.rank, symbol, symbol == 0 ? position : next.rank}));
    }
    return sfx_ok(stream->space->job);
}

static void check_increasing(const sfx_row_stream *stream, sfx_sorter *by_rank) {
    step last = {0};
    for (step next; SFX_POP(by_rank, &next); last = next) {
        if (next.rank > 0 &&
            (last.symbol != next.symbol ? last.symbol > next.symbol : last.rest >= next.rest)) {
            sfx_complain(stream, next.rank);
            return;
        }
    }
}

bool sfx_check_without_lcp(const sfx_row_stream *stream) {
    sfx_workspace *space = stream->space;
    uint64_t count = stream->facts->suffixes;
    uint64_t symbols = sfx_workspace_window(space, sfx_text_shape(stream->facts).bits);
    void *buffer = sfx_alloc(space->job, sfx_row_buffer_size(stream));

    sfx_text_stream text = {0};
    sfx_sorter by_position = {0};
    sfx_sorter by_rank = {0};
    if (buffer != NULL && sfx_text_stream_open(&text, stream->text, stream->facts, symbols) &&
        SFX_SORTER_OPEN(&by_position, space, (&(ranked){count, count}),
                        ((sfx_sorter_plan){1, count, .memory = sfx_workspace_share(space, 1)})) &&
        push_positions(stream, buffer, &by_position) && sfx_sorter_seal(&by_position) &&
        SFX_SORTER_OPEN(
            &by_rank, space, (&(step){count, UINT8_MAX + 1, count}),
            ((sfx_sorter_plan){1, count, .memory = sfx_workspace_beside_load(space, 1)})) &&
        push_steps(stream, &by_position, &text, &by_rank) && sfx_sorter_seal(&by_rank)) {
        check_increasing(stream, &by_rank);
    }
    sfx_sorter_close(&by_position);
    sfx_sorter_close(&by_rank);
    sfx_text_stream_close(&text);
    sfx_free(space->job, buffer);
    return sfx_ok(space->job);
}
