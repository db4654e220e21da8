/* Scans the sorted prefixes into rows, and into the first entries. */
#include "build/whole/entries.h"
#include "build/whole/prefixes.h"
#include "build/whole/stored_rows.h"
#include "io/base/memory.h"

enum { FRAMES_AT_ONCE = 1 << 10 };

typedef struct {
    sfx_whole *whole;
    sfx_prefix_shape shape;
    sfx_row_shape row;
    sfx_transposition keys;
    sfx_prefixes prefixes;

    /* These count from this member's first row, and are handed on in turn. */
    sfx_frame_end written;
    sfx_spool frame_ends;
} seeding;

static void append_rows(seeding *self, const sfx_task *task, const sfx_frame_end *added) {
    const sfx_facts *facts = &self->whole->settings->facts;
    sfx_frame_end *all = &self->written;
    sfx_begin_turn(task);
    sfx_tape_piece piece = sfx_tape_claim(&self->whole->rows, sfx_tape_room(task, 0), added->bytes);
    *all = (sfx_frame_end){all->bytes + added->bytes, all->tied + added->tied,
                           all->unknown + added->unknown, added->head, added->position};
    if (task->end % sfx_frame_rows(facts) == 0 || task->end == facts->suffixes) {
        sfx_spool_write(&self->frame_ends, all, sizeof *all);
    }
    sfx_end_turn(task);
    sfx_tape_write(&self->whole->rows, piece);
}

/* Gives each row's LCP, and that of the row after. */
SFX_HOT static void find_lcps(sfx_prefix_shape shape, sfx_tuples slice, uint8_t *restrict lcps) {
    sfx_prefix row;
    SFX_GET(&slice, -1, &row);
    for (uint64_t i = 0; i <= slice.count; i++) {
        sfx_prefix before = row;
        SFX_GET(&slice, i, &row);
        lcps[i] = (uint8_t)sfx_prefix_lcp(&shape, &before, &row);
    }
    lcps[0] = slice.first == 0 ? 0 : lcps[0];
    lcps[slice.count] = slice.is_last ? 0 : lcps[slice.count];
}

/* Lists the rows that share at least `least` symbols with a neighbour, and returns how many. */
SFX_HOT static uint64_t list_needed(const uint8_t *restrict lcps, uint64_t rows, uint64_t least,
                                    uint16_t *restrict needed) {
    uint64_t count = 0;
    for (uint64_t i = 0; i < rows; i++) {
        needed[count] = (uint16_t)i;
        count += sfx_max(lcps[i], lcps[i + 1]) >= least;
    }
    return count;
}

/* Whether the group that row `first` lies in branches, as branches.c describes, and where it ends.
 * One that goes beyond the slice is marked by all slices that it touches. */
SFX_INLINE bool is_marked(const uint8_t *lcps, uint64_t rows, uint64_t depth, uint64_t first,
                          uint64_t *end) {
    bool marked = lcps[first] >= depth - 1;
    for (*end = first + 1; *end < rows && lcps[*end] >= depth - 1; ++*end) {
        marked |= lcps[*end] < depth;
    }
    return marked | (lcps[*end] >= depth - 1);
}

SFX_HOT static void push_entries(const seeding *self, const sfx_task *task, sfx_tuples slice,
                                 const uint8_t *restrict lcps, uint16_t *restrict needed) {
    const sfx_transposition keys = self->keys;
    sfx_feed entries = sfx_sorter_feed(&self->whole->entries, task->thread);
    sfx_algorithm algorithm = self->whole->settings->algorithm;
    bool doubling = algorithm == SFX_ALGORITHM_DOUBLING;
    uint64_t depth = self->shape.symbols;
    uint64_t shift = self->row.preceding_bits;
    uint64_t count =
        list_needed(lcps, slice.count, doubling ? self->shape.overlap : depth - 1, needed);
    uint64_t group = sfx_group_start(&self->prefixes.sorter, &slice, 2);
    uint64_t known_up_to = algorithm == SFX_ALGORITHM_AUTO ? 0 : slice.count;
    bool marked = true;
    for (const uint16_t *i = needed; i < needed + count; i++) {
        sfx_prefix row;
        SFX_GET(&slice, *i, &row);
        uint64_t position = row.origin >> shift;
        bool tied = sfx_max(lcps[*i], lcps[*i + 1]) == depth;
        group = sfx_choose(lcps[*i] == depth, group, slice.first + *i);
        if (*i >= known_up_to) {
            marked = is_marked(lcps, slice.count, depth, *i, &known_up_to);
        }
        sfx_entry entry = {
            doubling ? sfx_transpose(&keys, position) : sfx_marked_key(position, marked), group,
            sfx_choose(tied, sfx_make_tag(row.origin & sfx_low_mask(shift)), 0)};
        SFX_PUSH(&entries, &entry);
    }
}

SFX_HOT static sfx_frame_end encode_rows(const seeding *self, sfx_tuples slice,
                                         const uint8_t *restrict lcps, uint8_t *restrict bytes) {
    const sfx_text text = self->shape.text;
    const sfx_row_shape shape = self->row;
    uint64_t depth = self->shape.symbols;
    sfx_frame_end added = {0};
    sfx_prefix row = {0};
    bool tied = false;
    for (uint64_t i = 0; i < slice.count; i++) {
        SFX_GET(&slice, i, &row);
        bool joins = lcps[i] == depth;
        tied = joins | (lcps[i + 1] == depth);
        bytes[added.bytes] = (uint8_t)(lcps[i] | joins * SFX_DEPTH_UNKNOWN | tied * SFX_DEPTH_TIED);
        sfx_store64(bytes + added.bytes + 1, sfx_prefix_head(&text, &row));
        added.bytes += 1 + (uint64_t)shape.head_bytes[lcps[i]];
        sfx_store64(bytes + added.bytes, row.origin);
        added.bytes += sfx_choose(tied, 0, shape.origin_bytes);
        added.tied += tied;
        added.unknown += joins;
    }
    added.head = sfx_prefix_head(&text, &row);
    added.position = tied ? UINT64_MAX : row.origin >> shape.preceding_bits;
    return added;
}

static void rank_prefixes(void *context, const sfx_task *task, sfx_tuples slice) {
    seeding *self = context;
    uint16_t *needed = (void *)sfx_tape_room(task, 1);
    uint8_t *lcps = (uint8_t *)(needed + SFX_MAX_SLICE);
    find_lcps(self->shape, slice, lcps);
    sfx_frame_end added = encode_rows(self, slice, lcps, sfx_tape_room(task, 0));
    append_rows(self, task, &added);
    push_entries(self, task, slice, lcps, needed);
}

/* Replaces this member's count by that of the members before it. */
static bool count_before(const sfx_workspace *space, uint64_t *count) {
    const uint64_t *counts = sfx_workspace_gather(space, count);
    *count = 0;
    for (uint64_t member = 0; counts != NULL && member < sfx_member(space); member++) {
        *count += counts[member];
    }
    return counts != NULL;
}

typedef struct {
    seeding *seed;
    sfx_frame_end before;
} frame_writing;

static void write_frame_ends(void *context, const sfx_task *task) {
    const frame_writing *self = context;
    uint64_t count = task->end - task->begin;
    sfx_frame_end *ends = (void *)sfx_tape_room(task, 0);
    sfx_spool_read_at(&self->seed->frame_ends, task->begin * sizeof *ends, ends,
                      count * sizeof *ends);
    for (uint64_t i = 0; i < count; i++) {
        ends[i].bytes += self->before.bytes;
        ends[i].tied += self->before.tied;
        ends[i].unknown += self->before.unknown;
    }
    sfx_tape_append(&self->seed->whole->frames, task, (uint8_t *)ends, count * sizeof *ends);
}

static bool write_frames(seeding *self) {
    sfx_whole *whole = self->whole;
    sfx_workspace *space = &whole->space;
    frame_writing work = {self, self->written};
    sfx_span frames = {0, sfx_spool_size(&self->frame_ends) / sizeof(sfx_frame_end)};
    return count_before(space, &work.before.bytes) && count_before(space, &work.before.tied) &&
           count_before(space, &work.before.unknown) &&
           sfx_tape_open(&whole->frames, space, 0, true) &&
           sfx_run_tasks(space, frames, FRAMES_AT_ONCE, write_frame_ends, &work) &&
           sfx_tape_seal(&whole->frames);
}

static bool write_rows(seeding *self) {
    sfx_whole *whole = self->whole;
    sfx_workspace *space = &whole->space;
    const sfx_facts *facts = &whole->settings->facts;
    return sfx_prefixes_make(&self->prefixes, whole) &&
           sfx_tape_open(&whole->rows, space, 0, true) &&
           sfx_spool_open(&self->frame_ends, whole->job, FRAMES_AT_ONCE * sizeof(sfx_frame_end)) &&
           sfx_entries_open(whole, &whole->entries, whole->progress.reach, facts->suffixes,
                            sfx_workspace_beside_load(space, 1)) &&
           sfx_sorter_scan(&self->prefixes.sorter, sfx_frame_rows(facts), rank_prefixes, self) &&
           sfx_sorter_seal(&whole->entries) && sfx_tape_seal(&whole->rows) && write_frames(self);
}

bool sfx_whole_seed(sfx_whole *self) {
    sfx_whole_progress *progress = &self->progress;
    const sfx_facts *facts = &self->settings->facts;
    seeding work = {.whole = self,
                    .shape = sfx_prefix_shape_of(facts),
                    .row = sfx_row_shape_of(self->settings)};
    uint64_t reach = work.shape.symbols - work.shape.overlap;
    work.keys = sfx_keys_of_positions(facts->suffixes, reach);
    progress->reach = self->settings->algorithm == SFX_ALGORITHM_DOUBLING ? reach : 0;
    progress->overlap = work.shape.symbols - progress->reach;
    self->space.phase = "seed";
    bool ok = write_rows(&work);
    sfx_prefixes_close(&work.prefixes, self->job);
    sfx_spool_close(&work.frame_ends);
    progress->tied = work.written.tied;
    ok = ok && sfx_workspace_sum(&self->space, &progress->tied);
    if (progress->tied == 0) {
        sfx_sorter_close(&self->entries);
    }
    progress->step = SFX_WHOLE_SEEDED;
    progress->tied_at_seed = progress->tied;
    return ok;
}
