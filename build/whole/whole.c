#include "build/whole/whole.h"

#include "build/disk/fields.h"
#include "build/verify/rows.h"
#include "build/whole/dc3.h"

#include <inttypes.h>

/* DC3 costs about as much as five rounds here. Early rounds of a collection of near-identical
 * genomes settle little, and later ones a lot. */
enum { PATIENT_ROUNDS = 3 };

bool sfx_whole_open(sfx_whole *self, sfx_job *job, const sfx_plan *plan, const char *folder) {
    *self = (sfx_whole){.job = job, .plan = plan, .bytes = sfx_bytes_for(plan->facts.suffixes)};
    return sfx_container_open(&self->text, job, folder, SFX_FILE_TEXT) &&
           sfx_workspace_open(&self->space, job, &plan->tuning, plan->threads);
}

void sfx_whole_close(sfx_whole *self) {
    sfx_spool_close(&self->depths);
    sfx_spool_close(&self->positions);
    sfx_spool_close(&self->entries);
    sfx_spool_close(&self->settled);
    sfx_spool_close(&self->rows);
    sfx_container_close(&self->text);
    sfx_workspace_close(&self->space);
}

bool sfx_open_entries(const sfx_whole *self, sfx_spool *spool, uint64_t count) {
    uint64_t size = self->bytes + sfx_entry_bytes(self->plan->facts.suffixes);
    return sfx_workspace_spool(&self->space, spool, count * size);
}

bool sfx_whole_refine(sfx_whole *self) {
    bool ok = sfx_workspace_spool(&self->space, &self->settled, 2 * self->bytes * self->tied);
    sfx_rounds rounds = {.patience = PATIENT_ROUNDS};
    while (ok && self->tied > 0) {
        bool doubling = sfx_plan_keeps_doubling(self->plan, &rounds, self->tied);
        self->space.phase = doubling ? "doubling" : "dc3";
        sfx_log(self->job, SFX_LOG_INFO, "%s: %" PRIu64 " suffixes are tied at %" PRIu64 " symbols",
                self->space.phase, self->tied, self->reach);
        ok = doubling ? sfx_whole_double(self) : sfx_whole_finish_by_dc3(self);
    }
    sfx_spool_close(&self->entries);
    return ok;
}

uint64_t sfx_whole_writing_scratch(const sfx_plan *plan) {
    uint64_t suffixes = plan->facts.suffixes;
    return 2 * sfx_bytes_for(suffixes) * suffixes + sfx_check_scratch(&plan->facts);
}

uint64_t sfx_whole_scratch(const sfx_plan *plan, uint64_t tied) {
    uint64_t all = plan->facts.suffixes;
    uint64_t number = sfx_bytes_for(all);
    uint64_t entry = number + sfx_entry_bytes(all);
    uint64_t entries = sfx_min(all, 3 * tied);
    uint64_t triple = sfx_record_bytes(all, 3, 1);
    uint64_t seeded = all + number * (all - tied);
    uint64_t refining = seeded + 2 * number * tied + entry * entries;
    const uint64_t stages[] = {
        sfx_max(16 * all, all + number * all + sfx_max(sfx_record_bytes(all, 2, 1), entry) * all),
        refining + entry * entries + triple * tied,
        plan->algorithm == SFX_ALGORITHM_DOUBLING ? 0 : refining + sfx_dc3_scratch(entries, all),
        seeded + 3 * number * tied + 2 * triple * tied,
        seeded + 2 * number * tied + 2 * number * all,
        sfx_whole_writing_scratch(plan),
    };
    uint64_t most = 0;
    for (size_t i = 0; i < SFX_COUNT_OF(stages); i++) {
        most = sfx_max(most, stages[i]);
    }
    return most;
}
