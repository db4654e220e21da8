/* Runs rounds of doubling while they pay, and hands what is left to DC3. In the entries' order,
 * each name stands for the text up to the next, so they are a string as they are. */
#include "build/whole/entries.h"

#include <inttypes.h>

/* A suffix's label is its key, above its tag. */
typedef struct {
    sfx_whole *whole;
    sfx_tied_string string;
    uint64_t tag_bits;
} handover;

SFX_HOT static void write_string(void *context, const sfx_task *task, sfx_tuples slice) {
    handover *self = context;
    sfx_tied_piece piece = sfx_tied_piece_for(&self->string, task);
    sfx_entry before = sfx_entry_before(&slice);
    for (uint64_t i = 0; i < slice.count; i++) {
        sfx_entry entry;
        SFX_GET(&slice, i, &entry);
        sfx_tied_put(&piece, entry.rank, entry.key << self->tag_bits | entry.tag,
                     (before.tag | entry.tag) != 0);
        before = entry;
    }
    sfx_tied_append(&self->string, task, &piece);
}

SFX_HOT static void settle(void *context, const sfx_task *task, const sfx_ranked_piece *piece) {
    const handover *self = context;
    const sfx_whole *whole = self->whole;
    sfx_feed settled = sfx_sorter_feed(&whole->settled, task->thread);
    sfx_transposition positions =
        sfx_positions_of_keys(whole->settings->facts.suffixes, whole->progress.reach);
    for (uint64_t i = 0; i < piece->count; i++) {
        uint64_t tag = piece->labels[i] & sfx_low_mask(self->tag_bits);
        if (tag != 0) {
            sfx_settled row = {piece->ranks[i],
                               sfx_transpose(&positions, piece->labels[i] >> self->tag_bits),
                               sfx_tag_after_split(tag, piece->ranks[i] == piece->names[i])};
            SFX_PUSH(&settled, &row);
        }
    }
}

static bool finish_by_dc3(sfx_whole *whole) {
    sfx_workspace *space = &whole->space;
    const sfx_facts *facts = &whole->settings->facts;
    handover self = {.whole = whole, .tag_bits = sfx_bit_width(sfx_greatest_tag(facts))};
    whole->progress.tied = 0;
    bool ok = sfx_tied_string_open(&self.string, space, sfx_sorter_count(&whole->entries),
                                   facts->suffixes - 1, 2 * facts->suffixes << self.tag_bits) &&
              sfx_sorter_scan(&whole->entries, SFX_MAX_SLICE, write_string, &self) &&
              sfx_rank_tied_string(&self.string, space) &&
              sfx_begin_settling(whole, sfx_workspace_share(space, 1)) &&
              sfx_read_ranked_string(&self.string, space, settle, &self) &&
              sfx_sorter_seal(&whole->settled);
    sfx_tied_string_close(&self.string);
    return ok;
}

bool sfx_whole_refine(sfx_whole *self) {
    sfx_whole_progress *progress = &self->progress;
    bool ok = true;
    while (ok && progress->tied > 0) {
        bool doubling = sfx_keeps_doubling(self->settings, &progress->rounds, progress->tied);
        self->space.phase = doubling ? "doubling" : "dc3";
        sfx_log(self->job, SFX_LOG_INFO, "%s: %" PRIu64 " suffixes are tied at %" PRIu64 " symbols",
                self->space.phase, progress->tied, progress->reach + progress->overlap);
        ok = doubling ? sfx_double_reach(self) : finish_by_dc3(self);
        if (progress->tied == 0) {
            sfx_sorter_close(&self->entries);
        }
        ok = ok && sfx_whole_checkpoint(self);
    }
    return ok;
}
