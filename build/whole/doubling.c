/* A round of prefix doubling with discarding, by two sorts. A scan pairs each tied suffix with the
 * rank `reach` symbols on. Sorting the pairs splits the groups, and sorting back by position gives
 * the next round's entries. A settled suffix is carried along only while a tied one needs it: what
 * a suffix needs after this round, the one `reach` symbols on needs in it. So a round costs in
 * proportion to the suffixes that are still tied. */
#include "build/sort/tuples/sorter.h"
#include "build/whole/path.h"

typedef struct {
    uint64_t rank, later_rank, position;
} pair;

typedef struct {
    sfx_sorter pairs;
    sfx_sorter ranked;
    sfx_spool carried;
    sfx_spool entries;
    sfx_cursor cursors[2];
    uint64_t tied;
    uint64_t entry_count;
} round_state;

SFX_INLINE sfx_entry next_tied(const sfx_whole *self, sfx_cursor *cursor) {
    sfx_entry entry = sfx_get_entry(self, cursor);
    while (!entry.tied && entry.position != UINT64_MAX) {
        entry = sfx_get_entry(self, cursor);
    }
    return entry;
}

SFX_HOT static void push_pairs(const sfx_whole *self, round_state *work) {
    sfx_entry behind = next_tied(self, &work->cursors[0]);
    bool follows_tied = false;
    for (sfx_entry entry = sfx_get_entry(self, &work->cursors[1]); entry.position != UINT64_MAX;
         entry = sfx_get_entry(self, &work->cursors[1])) {
        bool wanted = behind.tied && behind.position + self->progress.reach == entry.position;
        if (wanted) {
            SFX_PUSH(&work->pairs, (&(pair){behind.rank, entry.rank, behind.position}));
            behind = next_tied(self, &work->cursors[0]);
        }
        if (!entry.tied && (wanted || follows_tied)) {
            sfx_put_entry(self, &work->carried, &entry);
        }
        follows_tied = entry.tied;
    }
}

SFX_HOT static void split_groups(sfx_whole *self, round_state *work) {
    pair next = {0};
    uint64_t place = 0; /* in the old group */
    uint64_t rank = 0;
    bool joins = false;
    for (bool more = SFX_POP(&work->pairs, &next); more;) {
        pair current = next;
        more = SFX_POP(&work->pairs, &next);
        bool same_group = more && next.rank == current.rank;
        bool next_joins = same_group && next.later_rank == current.later_rank;
        rank = joins ? rank : current.rank + place;
        SFX_PUSH(&work->ranked, (&(sfx_entry){current.position, rank, joins || next_joins}));
        if (joins || next_joins) {
            work->tied++;
        } else {
            sfx_settle(self, rank, current.position);
        }
        place = same_group ? place + 1 : 0;
        joins = next_joins;
    }
}

SFX_HOT static void merge_entries(const sfx_whole *self, round_state *work) {
    sfx_entry carried = sfx_get_entry(self, &work->cursors[0]);
    for (bool more = true; more;) {
        sfx_entry ranked = {.position = UINT64_MAX};
        more = SFX_POP(&work->ranked, &ranked);
        for (; carried.position < ranked.position; work->entry_count++) {
            sfx_put_entry(self, &work->entries, &carried);
            carried = sfx_get_entry(self, &work->cursors[0]);
        }
        if (more) {
            sfx_put_entry(self, &work->entries, &ranked);
            work->entry_count++;
        }
    }
}

static bool begin_round(sfx_whole *self, round_state *work) {
    sfx_workspace *space = &self->space;
    uint64_t limit = self->settings->facts.suffixes;
    uint64_t carried = self->progress.entry_count - self->progress.tied;
    if (!sfx_workspace_spool(space, &work->carried,
                             carried * (self->bytes + sfx_entry_bytes(limit))) ||
        !sfx_whole_spool(self, &work->entries, "entries", 2 * self->progress.reach)) {
        return false;
    }
    uint64_t share = sfx_workspace_share(space, 3);
    return SFX_SORTER_OPEN(&work->pairs, space, (&(pair){limit, limit, limit}),
                           ((sfx_sorter_size){2, self->progress.tied, 2 * share})) &&
           SFX_SORTER_OPEN(&work->ranked, space, (&(sfx_entry){limit, limit, 1}),
                           ((sfx_sorter_size){1, self->progress.tied, share})) &&
           sfx_workspace_cursor(space, &work->cursors[0], &self->entries, 0) &&
           sfx_workspace_cursor(space, &work->cursors[1], &self->entries, 0);
}

bool sfx_whole_double(sfx_whole *self) {
    round_state work = {0};
    if (begin_round(self, &work)) {
        push_pairs(self, &work);
        split_groups(self, &work);
    }
    sfx_sorter_close(&work.pairs);
    sfx_cursor_close(&work.cursors[0]);
    sfx_cursor_close(&work.cursors[1]);
    if (sfx_ok(self->job) &&
        sfx_workspace_cursor(&self->space, &work.cursors[0], &work.carried, 0)) {
        merge_entries(self, &work);
    }
    sfx_cursor_close(&work.cursors[0]);
    sfx_sorter_close(&work.ranked);
    sfx_spool_close(&work.carried);
    sfx_spool_close(&self->entries);
    self->entries = work.entries;
    self->progress.entry_count = work.entry_count;
    self->progress.tied = work.tied;
    self->progress.reach *= 2;
    return sfx_ok(self->job);
}
