/* Ranks the tied suffixes by way of a sample of them, which DC3 sorts.
 *
 * Take the groups that share all but the last of the seed's symbols. Where a group does not branch
 * on that last one, its members move on together into one group, and have the order that they have
 * there. So all of a group reach the next branching group at the same distance. Only the suffixes
 * of such groups are marked, and their names in text order are the string. A long repeat is one
 * name in it. Every other suffix then sorts by the rank of its next mark.
 *
 * Marking more groups does no harm. `--algorithm dc3` marks all. */
#include "build/whole/entries.h"

typedef struct {
    uint64_t rank, mark_rank, position, tag;
} follower;

typedef struct {
    sfx_whole *whole;
    sfx_name_string names;
    sfx_name_string ranks;
    sfx_sorter followers;
    uint64_t marks; /* in the string before the next slice, handed on in turn */
} ranking;

/* A settled mark is needed only if it ends a run of tied suffixes. */
SFX_INLINE bool is_in_string(const sfx_entry *before, const sfx_entry *entry) {
    return sfx_key_is_marked(entry->key) & ((before->tag | entry->tag) != 0);
}

/* Writes the names of a slice's marks, and returns how many. */
SFX_HOT static uint64_t list_names(sfx_tuples slice, uint64_t width, uint8_t *names) {
    sfx_entry before = sfx_entry_before(&slice);
    uint64_t count = 0;
    for (uint64_t i = 0; i < slice.count; i++) {
        sfx_entry entry;
        SFX_GET(&slice, i, &entry);
        sfx_store64(names + count * width, entry.rank);
        count += is_in_string(&before, &entry);
        before = entry;
    }
    return count;
}

static void write_names(void *context, const sfx_task *task, sfx_tuples slice) {
    sfx_name_string *names = context;
    uint64_t width = sfx_name_bytes(names);
    uint8_t *bytes = sfx_tape_room(task, 0);
    sfx_tape_append(&names->tape, task, bytes, list_names(slice, width, bytes) * width);
}

/* Returns the ranks of the slice's marks, and of the one after. */
static const uint64_t *read_ranks(ranking *self, const sfx_task *task, sfx_tuples slice) {
    uint64_t count = list_names(slice, 0, (uint8_t *)task->scratch);
    sfx_begin_turn(task);
    uint64_t first = self->marks;
    self->marks += count;
    sfx_end_turn(task);
    sfx_span stored = {first, sfx_min(first + count + 1, sfx_string_length(&self->ranks))};
    sfx_tape_read_numbers(&self->ranks.tape, sfx_name_bytes(&self->ranks), stored, count + 1,
                          task->scratch);
    return task->scratch;
}

SFX_HOT static void settle_marks(void *context, const sfx_task *task, sfx_tuples slice) {
    ranking *self = context;
    sfx_feed settled = sfx_sorter_feed(&self->whole->settled, task->thread);
    sfx_feed followers = sfx_sorter_feed(&self->followers, task->thread);
    const uint64_t *rank = read_ranks(self, task, slice);
    sfx_entry before = sfx_entry_before(&slice);
    for (uint64_t i = 0; i < slice.count; i++) {
        sfx_entry entry;
        SFX_GET(&slice, i, &entry);
        uint64_t position = sfx_marked_position(entry.key);
        if (!sfx_key_is_marked(entry.key)) {
            SFX_PUSH(&followers, (&(follower){entry.rank, *rank, position, entry.tag}));
        } else if (entry.tag != 0) {
            uint64_t tag = sfx_tag_after_split(entry.tag, *rank == entry.rank);
            SFX_PUSH(&settled, (&(sfx_settled){*rank, position, tag}));
        }
        rank += is_in_string(&before, &entry);
        before = entry;
    }
}

SFX_HOT static void settle_followers(void *context, const sfx_task *task, sfx_tuples slice) {
    const ranking *self = context;
    sfx_feed settled = sfx_sorter_feed(&self->whole->settled, task->thread);
    uint64_t place = slice.first - sfx_group_start(&self->followers, &slice, 1);
    follower next;
    SFX_GET(&slice, 0, &next);
    for (uint64_t i = 0, group = next.rank; i < slice.count; i++, place++) {
        SFX_GET(&slice, i, &next);
        place = sfx_choose(next.rank == group, place, 0);
        group = next.rank;
        SFX_PUSH(&settled, (&(sfx_settled){group + place, next.position,
                                           sfx_tag_after_split(next.tag, place == 0)}));
    }
}

static bool rank_marks(ranking *self) {
    sfx_whole *whole = self->whole;
    sfx_workspace *space = &whole->space;
    sfx_sorter entries = {0};
    bool ok = sfx_name_string_open(&self->names, space, sfx_sorter_count(&whole->entries),
                                   whole->settings->facts.suffixes - 1) &&
              sfx_sorter_copy(&entries, &whole->entries) &&
              sfx_sorter_scan(&entries, SFX_MAX_SLICE, write_names, &self->names) &&
              sfx_tape_seal(&self->names.tape) && sfx_dc3(space, &self->names, &self->ranks);
    if (ok) {
        self->marks = self->names.tape.starts[sfx_member(space)] / sfx_name_bytes(&self->names);
    }
    sfx_tape_close(&self->names.tape);
    return ok;
}

bool sfx_rank_by_branches(sfx_whole *whole) {
    sfx_workspace *space = &whole->space;
    const sfx_facts *facts = &whole->settings->facts;
    uint64_t last = facts->suffixes - 1;
    follower limits = {last, last, last, sfx_greatest_tag(facts)};
    ranking self = {.whole = whole};
    bool ok = rank_marks(&self) && sfx_begin_settling(whole, sfx_workspace_beside_load(space, 3)) &&
              SFX_SORTER_OPEN(&self.followers, space, &limits,
                              ((sfx_sorter_plan){2, whole->progress.tied,
                                                 .memory = sfx_workspace_beside_load(space, 1)})) &&
              sfx_sorter_scan(&whole->entries, SFX_MAX_SLICE, settle_marks, &self) &&
              sfx_sorter_seal(&self.followers);
    sfx_tape_close(&self.ranks.tape);
    ok = ok && sfx_sorter_scan(&self.followers, SFX_MAX_SLICE, settle_followers, &self) &&
         sfx_sorter_seal(&whole->settled);
    sfx_sorter_close(&self.followers);
    whole->progress.tied = 0;
    return ok;
}
