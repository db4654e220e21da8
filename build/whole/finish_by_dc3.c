/* Hands the tied suffixes to DC3. Two suffixes compare by their entries' ranks in text order, and a
 * settled rank decides. So the string of each run of tied entries, with the settled one that ends
 * it, has its suffixes in the same order as the text's. */
#include "build/sort/dc3.h"
#include "build/whole/path.h"

/* Past the last comes an entry at position UINT64_MAX. `*in_run` starts as false. */
static sfx_entry next_in_string(const sfx_whole *self, sfx_cursor *entries, bool *in_run) {
    sfx_entry entry = sfx_get_entry(self, entries);
    while (!entry.tied && !*in_run && entry.position != UINT64_MAX) {
        entry = sfx_get_entry(self, entries);
    }
    *in_run = entry.tied;
    return entry;
}

static bool write_string(const sfx_whole *self, sfx_name_string *string) {
    sfx_cursor entries = {0};
    if (sfx_name_string_open(string, &self->space, self->progress.entry_count,
                             self->plan->facts.suffixes) &&
        sfx_workspace_cursor(&self->space, &entries, &self->entries, 0)) {
        bool in_run = false;
        for (sfx_entry entry;
             (entry = next_in_string(self, &entries, &in_run)).position != UINT64_MAX;) {
            sfx_name_string_put(string, entry.rank);
        }
    }
    sfx_cursor_close(&entries);
    return sfx_ok(self->job);
}

static void settle_string(sfx_whole *self, const sfx_name_string *string) {
    sfx_cursor entries = {0};
    sfx_cursor ranks = {0};
    if (sfx_workspace_cursor(&self->space, &entries, &self->entries, 0) &&
        sfx_workspace_cursor(&self->space, &ranks, &string->spool, 0)) {
        bool in_run = false;
        for (uint64_t i = 0; i < string->length; i++) {
            sfx_entry entry = next_in_string(self, &entries, &in_run);
            uint64_t rank = sfx_cursor_get_short(&ranks, sfx_bytes_for(string->limit));
            if (entry.tied) {
                sfx_settle(self, rank, entry.position);
            }
        }
    }
    sfx_cursor_close(&entries);
    sfx_cursor_close(&ranks);
}

bool sfx_whole_finish_by_dc3(sfx_whole *self) {
    sfx_name_string string = {0};
    if (write_string(self, &string) && sfx_dc3(&self->space, &string)) {
        settle_string(self, &string);
    }
    sfx_spool_close(&string.spool);
    self->progress.tied = 0;
    return sfx_ok(self->job);
}
