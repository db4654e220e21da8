/* Passes the finished rows to the shards, by way of the text: for their heads, and for the check.
 */
#include "build/rows/stream/stream.h"
#include "build/whole/path.h"

typedef struct {
    const sfx_whole *whole;
    sfx_shard_writer *writer;
} writing;

static bool read_rows(void *context, sfx_rows *rows, void *spare) {
    const sfx_whole *whole = ((writing *)context)->whole;
    uint64_t size = whole->bytes + whole->progress.lcp_bytes;
    uint64_t before = rows->first_rank > 0;
    uint8_t *bytes = spare;
    if (!sfx_spool_read_at(&whole->rows, (rows->first_rank - before) * size, bytes,
                           (rows->count + before) * size)) {
        return false;
    }
    uint64_t position_mask = sfx_low_mask(8 * whole->bytes);
    uint64_t lcp_mask = sfx_low_mask(8 * whole->progress.lcp_bytes);
    rows->position_before = before == 0 ? 0 : sfx_load64(bytes) & position_mask;
    bytes += before * size;
    for (uint64_t row = 0; row < rows->count; row++, bytes += size) {
        rows->positions[row] = sfx_load64(bytes) & position_mask;
        rows->lcps[row] = sfx_load64(bytes + whole->bytes) & lcp_mask;
    }
    return true;
}

static void accept_rows(void *context, const sfx_rows *rows, void *spare) {
    (void)spare;
    sfx_shard_writer_put(((writing *)context)->writer, rows);
}

static void complain(void *context, uint64_t rank) {
    const sfx_whole *whole = ((writing *)context)->whole;
    sfx_blame_row(whole->job, &whole->plan->facts, rank);
}

static bool write_run(sfx_whole *self, const sfx_shard_task *task) {
    const sfx_facts *facts = &self->plan->facts;
    writing context = {self, sfx_shard_writer_open(self->job, task)};
    if (context.writer == NULL) {
        return false;
    }
    sfx_row_check check = {
        .space = &self->space,
        .text = &self->text,
        .facts = facts,
        .secrets = task->secrets,
        .first_frame = sfx_shard_first_frame(facts, task->first_shard),
        .end_frame = sfx_shard_first_frame(facts, task->end_shard),
        .heads_only = true,
        .finds_preceding = facts->verified,
        .spare_size = (sfx_frame_rows(facts) + 1) * (self->bytes + self->progress.lcp_bytes) + 8,
        .context = &context,
        .read = read_rows,
        .accept = accept_rows,
        .complain = complain};
    self->space.phase = "write";
    sfx_check_all_rows(&check);
    return sfx_shard_writer_close(context.writer);
}

bool sfx_whole_write(sfx_whole *self, sfx_shard_task task) {
    if (self->progress.step != SFX_WHOLE_SORTED) {
        return sfx_not_prepared(self->staging, "the sorted rows are damaged");
    }
    while (sfx_next_shards(&task) && write_run(self, &task)) {
    }
    return sfx_ok(self->job);
}
