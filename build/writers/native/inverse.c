/* The ranks come in rank order and are wanted in text order. Each pass reads them all, and places
 * those of a window that fits in memory. */
#include "build/writers/native/inverse.h"

#include "build/writers/shards/shard_file.h"
#include "io/base/machine.h"
#include "io/base/memory.h"
#include "io/format/cover.h"

/* Of each thread that reads. */
#define READ_BUFFER (64 * SFX_KIB)

enum { PAIRS_AT_ONCE = 512 };

typedef struct {
    uint8_t *ranks;
    uint64_t first;
    uint64_t count;
    uint64_t width;
} window;

/* For each frame a count, and then that many words: an entry of the inverse above a row. */
SFX_HOT void sfx_note_covered_rows(const sfx_output *output, const sfx_encoded_frame *frame,
                                   sfx_container_writer *state) {
    const sfx_facts *facts = &output->settings->facts;
    sfx_frame_shape shape = sfx_frame_shape_of(facts);
    sfx_frame view = {&shape, frame->bytes, frame->entry.size};
    uint64_t words = sfx_ceil_div(frame->check.count, 64);
    uint64_t pairs[512] = {0};
    for (uint64_t word = 0; word < words; word++) {
        pairs[0] += sfx_count_ones(frame->flagged[word]);
    }
    uint64_t count = 1;
    for (uint64_t word = 0; word < words; word++) {
        for (uint64_t bits = frame->flagged[word]; bits != 0; bits &= bits - 1) {
            uint64_t row = 64 * word + sfx_trailing_zeros(bits);
            uint64_t entry = sfx_cover_before(facts->cover_shift, sfx_frame_position(&view, row));
            pairs[count++] = entry << SFX_MAX_FRAME_SHIFT | row;
        }
        if (count + 64 > SFX_COUNT_OF(pairs) || word + 1 == words) {
            sfx_writer_append(state, pairs, count * sizeof *pairs);
            count = 0;
        }
    }
}

static void place_pairs(const window *part, const uint64_t *pairs, uint64_t count,
                        uint64_t first_rank) {
    for (uint64_t i = 0; i < count; i++) {
        uint64_t entry = (pairs[i] >> SFX_MAX_FRAME_SHIFT) - part->first;
        __builtin_prefetch(part->ranks + (entry < part->count ? entry * part->width : 0), 1);
    }
    for (uint64_t i = 0; i < count; i++) {
        uint64_t entry = (pairs[i] >> SFX_MAX_FRAME_SHIFT) - part->first;
        uint64_t rank = first_rank + (pairs[i] & sfx_low_mask(SFX_MAX_FRAME_SHIFT));
        if (entry < part->count) {
            uint8_t *to = part->ranks + entry * part->width;
            to[part->width - 1] = (uint8_t)(rank >> 32);
            memcpy(to, &rank, sizeof(uint32_t));
        }
    }
}

static void place_section(const sfx_container *state, const sfx_facts *facts, uint64_t section,
                          uint64_t first_rank, const window *part) {
    const sfx_section *notes =
        sfx_container_section(state, sfx_tag_of_notes(section).text, SFX_ANY_SIZE);
    sfx_cursor cursor = {0};
    bool opened = notes != NULL && sfx_section_cursor(state, notes, READ_BUFFER, &cursor);
    for (uint64_t rank = first_rank; opened && sfx_cursor_left(&cursor) > 0;
         rank += sfx_frame_rows(facts)) {
        uint64_t left = sfx_cursor_get(&cursor);
        for (left = sfx_min(left, sfx_frame_rows(facts)); left > 0;) {
            uint64_t pairs[PAIRS_AT_ONCE];
            uint64_t count = sfx_min(left, PAIRS_AT_ONCE);
            sfx_cursor_read(&cursor, pairs, count * sizeof *pairs);
            place_pairs(part, pairs, count, rank);
            left -= count;
        }
    }
    sfx_cursor_close(&cursor);
}

static void place_shard(sfx_job *job, const sfx_settings *settings, const char *folder,
                        uint64_t shard, const window *part) {
    const sfx_facts *facts = &settings->facts;
    uint64_t frames = sfx_frames_per_note_section(facts, shard);
    uint64_t sections = sfx_ceil_div(sfx_shard_frames(facts, shard), frames);
    sfx_container state;
    if (sfx_container_open(&state, job, folder, sfx_shard_name(shard).text)) {
#pragma omp parallel for num_threads(settings->threads) schedule(dynamic) if (sections > 1)
        for (uint64_t section = 0; section < sections; section++) {
            place_section(&state, facts, section,
                          sfx_shard_first_rank(facts, shard) +
                              section * frames * sfx_frame_rows(facts),
                          part);
        }
    }
    sfx_container_close(&state);
}

static void write_windows(sfx_container_writer *writer, const sfx_settings *settings,
                          const char *folder) {
    sfx_job *job = writer->job;
    const sfx_facts *facts = &settings->facts;
    uint64_t entries = sfx_cover_before(facts->cover_shift, facts->suffixes);
    uint64_t fitting = settings->tuning.inverse_entries != 0
                           ? settings->tuning.inverse_entries
                           : sfx_memory_left(job) / 4 * 3 / facts->entry_bytes;
    window part = {.width = facts->entry_bytes};
    part.ranks =
        sfx_alloc_for_threads(job, sfx_min(entries, fitting) * part.width, settings->threads);
    for (; part.first < entries && sfx_progress(job, "join", part.first, entries);
         part.first += fitting) {
        part.count = sfx_min(fitting, entries - part.first);
        for (uint64_t shard = 0; shard < facts->shards && sfx_poll(job); shard++) {
            place_shard(job, settings, folder, shard, &part);
        }
        sfx_writer_append(writer, part.ranks, part.count * part.width);
    }
    sfx_free(job, part.ranks);
}

bool sfx_write_inverse(sfx_job *job, const sfx_settings *settings, const sfx_staging *staging) {
    sfx_container_writer writer;
    bool written = sfx_writer_open(&writer, job, staging->index.text, SFX_FILE_INVERSE);
    if (written) {
        uint64_t padding = 0;
        sfx_writer_begin(&writer, SFX_TAG_INVERSE, 0);
        write_windows(&writer, settings, staging->state.text);
        sfx_writer_append(&writer, &padding, sizeof padding);
        written = sfx_writer_finish(&writer, SFX_SYNC_NOW);
    }
    sfx_writer_close(&writer);
    return written;
}
