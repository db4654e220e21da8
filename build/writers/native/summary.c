/* Collects the shards' frame tables, and builds the sparse table of their minima. */
#include "build/writers/native/summary.h"

#include "io/base/memory.h"
#include "io/format/container.h"

#define CURSOR_BUFFER (64 * SFX_KIB)

const char *sfx_summary_tag(size_t section) {
    static const char *const tags[] = {SFX_TAG_PLACES, SFX_TAG_HEADS, SFX_TAG_MINIMA};
    return tags[section];
}

/* The substrings of all segments, repeats included. */
static sfx_uint128 count_substrings(sfx_job *job, const char *folder) {
    sfx_uint128 substrings = 0;
    sfx_container text;
    sfx_cursor ends = {0};
    if (sfx_container_open(&text, job, folder, SFX_FILE_TEXT) &&
        sfx_container_cursor(&text, SFX_TAG_ENDS, &ends)) {
        for (uint64_t start = 0; sfx_cursor_left(&ends) > 0;) {
            uint64_t length = sfx_cursor_get(&ends) - start;
            substrings += (sfx_uint128)length * (length + 1) / 2;
            start += length + 1;
        }
    }
    sfx_cursor_close(&ends);
    sfx_container_close(&text);
    return substrings;
}

/* Returns the sum of the shard's LCP values. */
static sfx_uint128 add_shard(sfx_job *job, sfx_facts *facts, const char *folder, uint64_t shard,
                             sfx_spool *sections) {
    sfx_uint128 lcp_sum = 0;
    sfx_container file;
    sfx_cursor table = {0};
    if (sfx_container_open(&file, job, folder, sfx_shard_name(shard).text) &&
        sfx_container_cursor(&file, SFX_TAG_FRAME_TABLE, &table)) {
        for (uint64_t frame = 0; frame < sfx_shard_frames(facts, shard); frame++) {
            sfx_frame_entry entry;
            sfx_cursor_read(&table, &entry, sizeof entry);
            sfx_spool_put(&sections[SFX_SUMMARY_PLACES],
                          shard << SFX_PLACE_OFFSET_BITS | entry.offset);
            sfx_spool_put(&sections[SFX_SUMMARY_HEADS], entry.last_head);
            sfx_spool_put(&sections[SFX_SUMMARY_MINIMA],
                          entry.min_lcp << SFX_MINIMUM_DISTANCE_BITS);
            facts->max_lcp = sfx_max(facts->max_lcp, entry.max_lcp);
            lcp_sum += entry.lcp_sum;
        }
    }
    sfx_cursor_close(&table);
    sfx_container_close(&file);
    return lcp_sum;
}

/* Appends the level after `level`, each entry from two entries of that one. */
static void add_level(sfx_spool *minima, uint64_t frames, uint64_t level) {
    uint64_t half = UINT64_C(1) << level;
    sfx_cursor near = {0};
    sfx_cursor far = {0};
    if (sfx_cursor_on_spool(&near, minima, 8 * level * frames, CURSOR_BUFFER) &&
        sfx_cursor_on_spool(&far, minima, 8 * (level * frames + half), CURSOR_BUFFER)) {
        for (uint64_t frame = 0; frame < frames; frame++) {
            uint64_t least = sfx_cursor_get(&near);
            sfx_spool_put(minima, frame + half < frames
                                      ? sfx_min(least, sfx_cursor_get(&far) + half)
                                      : least);
        }
    }
    sfx_cursor_close(&near);
    sfx_cursor_close(&far);
}

bool sfx_compute_summary(sfx_job *job, sfx_facts *facts, const char *folder,
                         sfx_spool sections[SFX_SUMMARY_SECTIONS]) {
    uint64_t frames = sfx_frame_count(facts);
    uint64_t levels = sfx_minima_levels(facts);
    for (size_t i = 0; i < SFX_SUMMARY_SECTIONS; i++) {
        uint64_t size = 8 * frames * (i == SFX_SUMMARY_MINIMA ? levels : 1);
        if (!sfx_spool_open(&sections[i], job, sfx_min(size, sfx_memory_left(job) / 4))) {
            return false;
        }
    }
    facts->max_lcp = 0;
    sfx_uint128 distinct = count_substrings(job, folder);
    for (uint64_t shard = 0; shard < facts->shards && sfx_ok(job); shard++) {
        distinct -= add_shard(job, facts, folder, shard, sections);
    }
    facts->distinct_low = (uint64_t)distinct;
    facts->distinct_high = (uint64_t)(distinct >> 64);
    for (uint64_t level = 0; level + 1 < levels && sfx_ok(job); level++) {
        add_level(&sections[SFX_SUMMARY_MINIMA], frames, level);
    }
    return sfx_ok(job);
}

bool sfx_write_summary(sfx_job *job, sfx_facts *facts, const char *folder) {
    sfx_spool sections[SFX_SUMMARY_SECTIONS] = {0};
    sfx_container_writer writer = {0};
    bool ready = sfx_compute_summary(job, facts, folder, sections) &&
                 sfx_writer_open(&writer, job, folder, SFX_FILE_SUMMARY);
    for (size_t i = 0; i < SFX_SUMMARY_SECTIONS; i++) {
        if (ready) {
            sfx_writer_section_from(&writer, sfx_summary_tag(i), &sections[i]);
        }
        sfx_spool_close(&sections[i]);
    }
    bool written = ready && sfx_writer_finish(&writer, SFX_SYNC_NOW);
    sfx_writer_close(&writer);
    return written;
}
