/* Opens the whole-text path, and ranks the suffixes that its seed leaves tied. */
#include "build/whole/path.h"

#include "build/whole/entries.h"

#include <inttypes.h>

bool sfx_whole_open(sfx_whole *self, const sfx_settings *settings, const sfx_staging *staging,
                    sfx_membership *team) {
    sfx_job *job = staging->job;
    *self = (sfx_whole){
        .job = job, .settings = settings, .staging = staging, .noted = sfx_machine_seconds()};
    bool opened = sfx_workspace_open(&self->space, job, &settings->tuning, settings->threads);
    self->space.team = team->links.members > 1 ? team : NULL;
    self->space.folder = staging->rounds.text;
    self->space.seed = staging->build;
    return opened && sfx_staging_open_text(staging, &self->text);
}

void sfx_whole_close(sfx_whole *self) {
    sfx_tape_close(&self->rows);
    sfx_tape_close(&self->frames);
    sfx_tape_close(&self->tied);
    sfx_tape_close(&self->lcps);
    sfx_sorter_close(&self->entries);
    sfx_sorter_close(&self->settled);
    sfx_container_close(&self->text);
    sfx_workspace_close(&self->space);
}

bool sfx_begin_settling(sfx_whole *whole, uint64_t memory) {
    if (whole->settled.space != NULL) {
        return sfx_sorter_reopen(&whole->settled, memory);
    }
    const sfx_facts *facts = &whole->settings->facts;
    sfx_settled limits = {facts->suffixes - 1, facts->suffixes - 1, sfx_greatest_tag(facts)};
    sfx_sorter_plan plan = {1, whole->progress.tied_at_seed, memory, .kept = true};
    return SFX_SORTER_OPEN(&whole->settled, &whole->space, &limits, plan);
}

/* The seed has chosen the way, whatever a resumed run asks for. */
bool sfx_whole_refine(sfx_whole *self) {
    sfx_whole_progress *progress = &self->progress;
    bool doubling = progress->reach > 0;
    bool ok = true;
    self->space.phase = doubling ? "doubling" : "dc3";
    while (ok && progress->tied > 0) {
        sfx_log(self->job, SFX_LOG_INFO, "%s: %" PRIu64 " suffixes are tied at %" PRIu64 " symbols",
                self->space.phase, progress->tied, progress->reach + progress->overlap);
        ok = doubling ? sfx_double_reach(self) : sfx_rank_by_branches(self);
        if (progress->tied == 0) {
            sfx_sorter_close(&self->entries);
        }
        ok = ok && sfx_whole_checkpoint(self);
    }
    return ok;
}
