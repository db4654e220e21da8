/* Checks shards against their state files, on a few threads at once. */
#include "build/writers/shards/inventory.h"

#include "build/state/saved.h"
#include "build/writers/shards/shard_file.h"
#include "io/base/folder.h"
#include "io/base/memory.h"

static bool frames_intact(const sfx_container *shard, const sfx_output *output) {
    sfx_job *job = output->staging->job;
    uint64_t max_size = output->format->frame_room(output);
    uint8_t *frame = sfx_alloc(shard->file.job, max_size);
    sfx_cursor table = {0};
    bool intact = frame != NULL && sfx_container_cursor(shard, SFX_TAG_FRAME_TABLE, &table);
    while (intact && sfx_cursor_left(&table) > 0) {
        sfx_frame_entry entry;
        sfx_cursor_read(&table, &entry, sizeof entry);
        intact = sfx_poll(job) && entry.size <= max_size &&
                 sfx_file_read_at(&shard->file, entry.offset, frame, entry.size) &&
                 XXH3_64bits(frame, entry.size) == entry.checksum;
    }
    sfx_cursor_close(&table);
    sfx_free(shard->file.job, frame);
    return intact;
}

static bool is_finished(const sfx_shard_range *range, uint64_t number) {
    const sfx_staging *staging = range->output->staging;
    sfx_job probe = {0};
    sfx_shard_mark mark;
    sfx_container shard = {0};
    bool finished =
        sfx_shard_open_finished(&shard, &probe, staging, number, &mark) &&
        ((range->trusts_times && sfx_status_of(shard.file.path.text).changed == mark.changed) ||
         frames_intact(&shard, range->output));
    sfx_container_close(&shard);
    return sfx_probe_end(staging->job, &probe) && finished;
}

/* Whoever reads a shard's notes compares their checksums, but only now can it be made again. */
static bool state_is_sound(const sfx_staging *staging, uint64_t number) {
    sfx_job probe = {0};
    sfx_container state;
    bool sound = sfx_state_open(&state, &probe, staging, sfx_shard_name(number).text);
    sfx_container_close(&state);
    return sfx_probe_end(staging->job, &probe) && sound;
}

/* Each member looks at its share of the range. */
static bool find_missing(const sfx_shard_range *range, uint8_t *missing) {
    sfx_membership *team = range->team;
    uint64_t members = team->links.members;
    for (uint64_t member = 0; member <= members; member++) {
        team->bounds[member] = range->first + sfx_share(range->end - range->first, member, members);
    }
    const uint64_t *own = team->bounds + team->links.member;
#pragma omp parallel for num_threads(                                                              \
    (int)sfx_min(range->output->settings->threads, SFX_MOST_READERS)) schedule(dynamic)
    for (uint64_t shard = own[0]; shard < own[1]; shard++) {
        missing[shard] = !sfx_ok(team->job) || !state_is_sound(range->output->staging, shard) ||
                         !is_finished(range, shard);
    }
    return sfx_team_share(team, missing);
}

bool sfx_shard_list_make(sfx_shard_list *list, const sfx_shard_range *range) {
    const sfx_team *links = &range->team->links;
    uint8_t *flags = sfx_alloc(range->output->staging->job, range->output->settings->facts.shards);
    *list = (sfx_shard_list){.mine = flags};
    if (flags == NULL || !find_missing(range, flags)) {
        return false;
    }
    for (uint64_t shard = range->end; shard-- > range->first;) {
        list->missing += flags[shard];
        list->first_missing = flags[shard] ? shard : list->first_missing;
    }
    list->reused = range->end - range->first - list->missing;
    uint64_t begin = sfx_share(list->missing, links->member, links->members);
    uint64_t end = sfx_share(list->missing, links->member + 1, links->members);
    for (uint64_t shard = range->first, seen = 0; shard < range->end; shard++) {
        seen += flags[shard];
        flags[shard] = flags[shard] && seen > begin && seen <= end;
    }
    return true;
}

void sfx_shard_list_free(sfx_shard_list *list, sfx_job *job) {
    sfx_free(job, list->mine);
    list->mine = NULL;
}

bool sfx_confirm_shards(const sfx_output *output) {
    const sfx_settings *settings = output->settings;
    const sfx_staging *staging = output->staging;
    sfx_shard_range all = {.output = output, .trusts_times = sfx_shards_bypass_cache(output)};
#pragma omp parallel for num_threads((int)sfx_min(settings->threads, SFX_MOST_READERS))            \
    schedule(dynamic)
    for (uint64_t shard = 0; shard < settings->facts.shards; shard++) {
        if (sfx_ok(staging->job) && !is_finished(&all, shard)) {
            sfx_record_failure(staging->job, SFX_ERROR_INDEX,
                               "%s/%s: the index is damaged: the file, or its state, has changed "
                               "since it was written",
                               staging->index.text, sfx_shard_name(shard).text);
        }
    }
    return sfx_ok(staging->job);
}
