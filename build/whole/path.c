/* Opens and closes the whole-text path. */
#include "build/whole/path.h"

/* DC3 costs about as much as five rounds here. Early rounds of a collection of near-identical
 * genomes settle little, and later ones a lot. */
enum { PATIENT_ROUNDS = 4 };

bool sfx_whole_open(sfx_whole *self, const sfx_settings *settings, const sfx_staging *staging,
                    sfx_membership *team) {
    sfx_job *job = staging->job;
    *self = (sfx_whole){.job = job,
                        .settings = settings,
                        .staging = staging,
                        .noted = sfx_machine_seconds(),
                        .progress.rounds.patience = PATIENT_ROUNDS};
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
