/* Appends encoded frames to a shard, and vouches for it in its state file once it is synced. */
#include "build/writers/shards/shard_file.h"

#include "build/state/saved.h"
#include "io/base/folder.h"

#define TABLE_BUFFER (128 * SFX_KIB)

/* Copying into the page cache costs as much as sorting a bucket does, and a batch job's limit
 * counts those pages. Only a small index goes that way, since it is likely to be queried next, and
 * an aligner's shards, which are read when they are joined. */
#define FEWEST_SUFFIXES_FOR_DIRECT_IO (UINT64_C(1) << 23)

bool sfx_shards_bypass_cache(const sfx_output *output) {
    const sfx_facts *facts = &output->settings->facts;
    return !sfx_is_for_aligner(output) && facts->frame_shift == SFX_MAX_FRAME_SHIFT &&
           facts->suffixes >= FEWEST_SUFFIXES_FOR_DIRECT_IO;
}

uint64_t sfx_frames_per_note_section(const sfx_facts *facts, uint64_t shard) {
    enum { FEWEST = 8 };
    return sfx_max(sfx_ceil_div(sfx_shard_frames(facts, shard), SFX_NOTE_SECTIONS), FEWEST);
}

sfx_note_tag sfx_tag_of_notes(uint64_t section) {
    return (sfx_note_tag){{'N', 'O', 'T', (char)('A' + section)}};
}

bool sfx_shard_open_finished(sfx_container *shard, sfx_job *job, const sfx_staging *staging,
                             uint64_t number, sfx_shard_mark *mark) {
    sfx_file_name name = sfx_shard_name(number);
    sfx_container state;
    *shard = (sfx_container){0};
    bool vouched = sfx_state_open_unchecked(&state, job, staging, name.text) &&
                   sfx_container_read(&state, SFX_TAG_SHARD, mark, sizeof *mark);
    sfx_container_close(&state);
    return vouched &&
           sfx_container_open_known(shard, job, staging->index.text, name.text, mark->identity) &&
           sfx_container_check(shard);
}

bool sfx_shard_file_open(sfx_shard_file *file, const sfx_output *output, uint64_t shard) {
    const sfx_staging *staging = output->staging;
    sfx_job *job = staging->job;
    *file = (sfx_shard_file){.output = output,
                             .name = sfx_shard_name(shard),
                             .frames_per_section =
                                 sfx_frames_per_note_section(&output->settings->facts, shard),
                             .product = 1};
    if (!sfx_lease_renew(&staging->lease)) {
        return false;
    }
    sfx_state_drop(staging, file->name.text);
    if (!sfx_writer_open(&file->shard, job, staging->index.text, file->name.text) ||
        !sfx_state_begin(&file->state, staging, file->name.text) ||
        !sfx_spool_open(&file->table, job, TABLE_BUFFER)) {
        return false;
    }
    sfx_file_set_direct(&file->shard.container.file, sfx_shards_bypass_cache(output));
    sfx_writer_begin(&file->shard, SFX_TAG_FRAMES, SFX_SECTION_PIECEWISE);
    return true;
}

static void add_note(sfx_shard_file *file, const sfx_encoded_frame *frame) {
    if (file->placed % file->frames_per_section == 0) {
        sfx_writer_begin(&file->state,
                         sfx_tag_of_notes(file->placed / file->frames_per_section).text, 0);
    }
    file->output->format->note(file->output, frame, &file->state);
}

void sfx_shard_file_place(sfx_shard_file *file, sfx_frame_batch *batch) {
    batch->offset = file->shard.written;
    sfx_flusher_advance(&file->flusher, &file->shard.container.file, batch->offset);
    for (uint64_t i = 0; i < batch->count; i++) {
        const sfx_encoded_frame *frame = batch->frames[i];
        sfx_frame_entry entry = frame->entry;
        entry.offset = sfx_writer_reserve(&file->shard, entry.size);
        sfx_spool_write(&file->table, &entry, sizeof entry);
        sfx_partial_check_append(&file->check, &frame->check);
        file->product = sfx_mod_mul(file->product, frame->product);
        if (file->output->format->note != NULL) {
            add_note(file, frame);
        }
        file->placed++;
    }
}

void sfx_shard_file_write(const sfx_shard_file *file, const sfx_frame_batch *batch) {
    struct iovec pieces[SFX_MAX_BATCH];
    uint64_t size = 0;
    for (uint64_t i = 0; i < batch->count; i++) {
        pieces[i] = (struct iovec){batch->frames[i]->bytes, batch->frames[i]->entry.size};
        size += pieces[i].iov_len;
    }
    if (sfx_file_write_pieces(&file->shard.container.file, batch->offset, pieces, batch->count)) {
        sfx_file_start_sync(&file->shard.container.file, batch->offset, size);
    }
}

bool sfx_shard_file_finish(sfx_shard_file *file) {
    sfx_flusher_wait(&file->flusher);
    sfx_file_set_direct(&file->shard.container.file, false);
    sfx_writer_section_from(&file->shard, SFX_TAG_FRAME_TABLE, &file->table);
    sfx_writer_section(&file->state, SFX_TAG_PARTIAL_CHECK, &file->check,
                       sfx_partial_check_size(&file->output->settings->facts));
    if (!sfx_writer_finish(&file->shard, SFX_SYNC_NOW)) {
        return false;
    }
    /* The state file is finished last: it vouches for the shard. */
    const sfx_container *shard = &file->shard.container;
    sfx_shard_mark mark = {shard->identity, sfx_status_of(shard->file.path.text).changed,
                           file->product};
    sfx_writer_section(&file->state, SFX_TAG_SHARD, &mark, sizeof mark);
    file->finished = sfx_state_commit(&file->state, file->output->staging, file->name.text, false);
    return file->finished;
}

void sfx_shard_file_close(sfx_shard_file *file) {
    sfx_flusher_wait(&file->flusher);
    if (!file->finished && file->shard.job != NULL &&
        !sfx_lease_is_lost(&file->output->staging->lease)) {
        sfx_folder_remove(file->shard.container.file.path.text);
    }
    sfx_writer_close(&file->shard);
    sfx_writer_close(&file->state);
    sfx_spool_close(&file->table);
}
