/* A round of prefix doubling with discarding, by two sorts. A scan of the entries pairs each tied
 * suffix with the rank `reach` symbols on. Sorting the pairs splits the groups, and gives the next
 * round's entries. A suffix stays tied only if the one `reach` on is tied too, so a settled entry
 * is carried along only if it follows two tied ones. A round therefore costs in proportion to the
 * suffixes that are still tied. */
#include "build/whole/entries.h"

typedef struct {
    uint64_t rank, later_rank, position, tag;
} pair;

typedef struct {
    sfx_whole *whole;
    sfx_transposition positions; /* of this round's keys */
    sfx_transposition next_keys;
    sfx_sorter pairs;
    sfx_sorter next;
    _Atomic uint64_t tied;
} round_state;

SFX_HOT static void push_pairs(void *context, const sfx_task *task, sfx_tuples slice) {
    const round_state *self = context;
    const sfx_transposition positions = self->positions;
    sfx_feed pairs = sfx_sorter_feed(&self->pairs, task->thread);
    sfx_feed carried = sfx_sorter_feed(&self->next, task->thread);
    bool follows_tied = sfx_entry_before(&slice).tag != 0;
    sfx_entry later;
    SFX_GET(&slice, 0, &later);
    for (uint64_t i = 0; i < slice.count; i++) {
        sfx_entry entry = later;
        SFX_GET(&slice, i + 1, &later);
        if (entry.tag != 0) {
            uint64_t position = sfx_transpose(&positions, entry.key);
            SFX_PUSH(&pairs, (&(pair){entry.rank, later.rank, position, entry.tag}));
            if (follows_tied & (later.tag == 0)) {
                uint64_t key = sfx_transpose(&self->next_keys, position + positions.rows);
                SFX_PUSH(&carried, (&(sfx_entry){key, later.rank, 0}));
            }
        }
        follows_tied = entry.tag != 0;
    }
}

SFX_HOT static void split_groups(void *context, const sfx_task *task, sfx_tuples slice) {
    round_state *self = context;
    const sfx_transposition keys = self->next_keys;
    sfx_feed entries = sfx_sorter_feed(&self->next, task->thread);
    sfx_feed settled = sfx_sorter_feed(&self->whole->settled, task->thread);
    uint64_t old_start = sfx_group_start(&self->pairs, &slice, 1);
    uint64_t start = sfx_group_start(&self->pairs, &slice, 2);
    uint64_t tied = 0;
    pair next;
    SFX_GET(&slice, 0, &next);
    for (uint64_t i = 0, after = slice.first + 1; i < slice.count; i++, after++) {
        pair current = next;
        SFX_GET(&slice, i + 1, &next);
        bool same_group = (next.rank == current.rank) & !(slice.is_last & (i + 1 == slice.count));
        bool next_joins = same_group & (next.later_rank == current.later_rank);
        bool stays_tied = next_joins | (start + 1 != after);
        uint64_t rank = current.rank + (start - old_start);
        uint64_t tag = sfx_tag_after_split(current.tag, start == old_start);
        uint64_t key = sfx_transpose(&keys, current.position);
        SFX_PUSH(&entries, (&(sfx_entry){key, rank, sfx_choose(stays_tied, tag, 0)}));
        SFX_PUSH_IF(!stays_tied, &settled, (&(sfx_settled){rank, current.position, tag}));
        tied += stays_tied;
        old_start = sfx_choose(same_group, old_start, after);
        start = sfx_choose(next_joins, start, after);
    }
    atomic_fetch_add(&self->tied, tied);
}

static bool begin_round(round_state *self) {
    sfx_whole *whole = self->whole;
    sfx_workspace *space = &whole->space;
    const sfx_facts *facts = &whole->settings->facts;
    uint64_t last = facts->suffixes - 1;
    uint64_t tied = whole->progress.tied;
    return sfx_entries_open(whole, &self->next, 2 * whole->progress.reach,
                            sfx_min(tied + tied / 2, facts->suffixes),
                            sfx_workspace_beside_load(space, 2)) &&
           SFX_SORTER_OPEN(
               &self->pairs, space, (&(pair){last, last, last, sfx_greatest_tag(facts)}),
               ((sfx_sorter_plan){2, tied, .memory = sfx_workspace_beside_load(space, 1)}));
}

bool sfx_double_reach(sfx_whole *whole) {
    sfx_whole_progress *progress = &whole->progress;
    uint64_t length = whole->settings->facts.suffixes;
    round_state self = {.whole = whole,
                        .positions = sfx_positions_of_keys(length, progress->reach),
                        .next_keys = sfx_keys_of_positions(length, 2 * progress->reach)};
    bool ok = begin_round(&self) &&
              sfx_sorter_scan(&whole->entries, SFX_MAX_SLICE, push_pairs, &self) &&
              sfx_sorter_seal(&self.pairs) &&
              sfx_begin_settling(whole, sfx_workspace_beside_load(&whole->space, 1)) &&
              sfx_sorter_scan(&self.pairs, SFX_MAX_SLICE, split_groups, &self) &&
              sfx_sorter_seal(&self.next) && sfx_sorter_seal(&whole->settled);
    sfx_sorter_close(&self.pairs);
    sfx_sorter_close(&whole->entries);
    whole->entries = self.next;
    progress->tied = atomic_load(&self.tied);
    progress->reach *= 2;
    return ok && sfx_workspace_sum(&whole->space, &progress->tied);
}
