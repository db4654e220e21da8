#include "build/writers/shards/shard_file.h"

#include "build/state/saved.h"
#include "build/writers/native/check_tables.h"
#include "build/writers/native/read_back.h"
#include "io/base/folder.h"
#include "io/format/cover.h"

#define TABLE_BUFFER (128 * SFX_KIB)

/* Copying into the page cache costs as much as sorting a bucket does, and a batch job's limit
 * counts those pages. Only a small index goes that way, since it is likely to be queried next. */
#define FEWEST_SUFFIXES_FOR_DIRECT_IO (UINT64_C(1) << 23)

bool sfx_shards_bypass_cache(const sfx_facts *facts) {
    return facts->frame_shift == SFX_MAX_FRAME_SHIFT &&
           facts->suffixes >= FEWEST_SUFFIXES_FOR_DIRECT_IO;
}

uint64_t sfx_encode_frame(sfx_encoded_frame *frame, const sfx_plan *plan,
                          const sfx_frame_shape *shape, const sfx_rows *rows,
                          const sfx_secrets *secrets) {
    sfx_tamper(&plan->tuning, SFX_TAMPER_LCP, rows->first_rank, rows->lcps);
    frame->entry = sfx_frame_encode(shape, rows, frame->bytes);
    sfx_tamper(&plan->tuning, SFX_TAMPER_FRAME, rows->first_rank, frame->bytes);
    sfx_partial_check_of(&frame->check, rows, secrets);
    frame->inverse_product = sfx_inverse_product(&plan->facts, secrets, rows, frame->covered);
    sfx_frame encoded = {shape, frame->bytes, frame->entry.size};
    return plan->facts.verified ? sfx_read_back(&encoded, &frame->entry, rows) : SFX_ROWS_RIGHT;
}

bool sfx_shard_file_open(sfx_shard_file *file, sfx_job *job, const sfx_facts *facts,
                         const sfx_staging *staging, uint64_t shard) {
    *file = (sfx_shard_file){.job = job,
                             .facts = facts,
                             .staging = staging,
                             .name = sfx_shard_name(shard),
                             .inverse_product = 1};
    if (!sfx_lease_renew(&staging->lease)) {
        return false;
    }
    sfx_state_drop(staging, file->name.text);
    if (!sfx_writer_open(&file->shard, job, staging->index.text, file->name.text) ||
        !sfx_state_begin(&file->state, staging, file->name.text) ||
        !sfx_spool_open(&file->table, job, TABLE_BUFFER)) {
        return false;
    }
    sfx_file_set_direct(&file->shard.container.file, sfx_shards_bypass_cache(facts));
    sfx_writer_begin(&file->shard, SFX_TAG_FRAMES, SFX_SECTION_PIECEWISE);
    sfx_writer_begin(&file->state, SFX_TAG_COVERED, 0);
    return true;
}

SFX_HOT static void append_covered(sfx_shard_file *file, const sfx_encoded_frame *frame) {
    sfx_frame_shape shape = sfx_frame_shape_of(file->facts);
    sfx_frame view = {&shape, frame->bytes, frame->entry.size};
    uint64_t words = sfx_ceil_div(frame->check.count, 64);
    uint64_t pairs[512] = {0};
    for (uint64_t word = 0; word < words; word++) {
        pairs[0] += sfx_count_ones(frame->covered[word]);
    }
    uint64_t count = 1;
    for (uint64_t word = 0; word < words; word++) {
        for (uint64_t bits = frame->covered[word]; bits != 0; bits &= bits - 1) {
            uint64_t row = 64 * word + sfx_trailing_zeros(bits);
            uint64_t entry =
                sfx_cover_before(file->facts->cover_shift, sfx_frame_position(&view, row));
            pairs[count++] = entry << SFX_MAX_FRAME_SHIFT | row;
        }
        if (count + 64 > SFX_COUNT_OF(pairs) || word + 1 == words) {
            sfx_writer_append(&file->state, pairs, count * sizeof *pairs);
            count = 0;
        }
    }
}

void sfx_shard_file_append(sfx_shard_file *file, const sfx_encoded_frame *const *frames,
                           uint64_t count) {
    struct iovec pieces[SFX_MAX_BATCH];
    uint64_t start = file->shard.written;
    uint64_t offset = start;
    for (uint64_t i = 0; i < count; i++) {
        sfx_frame_entry entry = frames[i]->entry;
        entry.offset = offset;
        offset += entry.size;
        pieces[i] = (struct iovec){frames[i]->bytes, entry.size};
        sfx_spool_write(&file->table, &entry, sizeof entry);
        sfx_partial_check_append(&file->check, &frames[i]->check);
        file->inverse_product = sfx_mod_mul(file->inverse_product, frames[i]->inverse_product);
        append_covered(file, frames[i]);
    }
    sfx_writer_append_pieces(&file->shard, pieces, count);
    sfx_file_start_sync(&file->shard.container.file, start, offset - start);
    sfx_flusher_advance(&file->flusher, &file->shard.container.file, offset);
}

bool sfx_shard_file_finish(sfx_shard_file *file) {
    sfx_flusher_wait(&file->flusher);
    sfx_file_set_direct(&file->shard.container.file, false);
    sfx_writer_section_from(&file->shard, SFX_TAG_FRAME_TABLE, &file->table);
    sfx_writer_section(&file->state, SFX_TAG_PARTIAL_CHECK, &file->check,
                       sfx_partial_check_size(file->facts));
    if (!sfx_writer_finish(&file->shard, SFX_SYNC_NOW)) {
        return false;
    }
    /* The state file is finished last: it vouches for the shard. */
    const sfx_container *shard = &file->shard.container;
    sfx_shard_mark mark = {shard->identity, sfx_status_of(shard->file.path.text).changed,
                           file->inverse_product};
    sfx_writer_section(&file->state, SFX_TAG_SHARD, &mark, sizeof mark);
    file->finished = sfx_state_commit(&file->state, file->staging, file->name.text, false);
    return file->finished;
}

void sfx_shard_file_close(sfx_shard_file *file) {
    sfx_flusher_wait(&file->flusher);
    if (!file->finished && file->shard.job != NULL && !sfx_lease_is_lost(&file->staging->lease)) {
        sfx_folder_remove(file->shard.container.file.path.text);
    }
    sfx_writer_close(&file->shard);
    sfx_writer_close(&file->state);
    sfx_spool_close(&file->table);
}
