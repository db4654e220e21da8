/* Scratch and index size depend on how many suffixes have long repeats. A real build assumes that
 * all do, and estimates their number only if the disk is too small for that. */
#include "build/run/forecast.h"

#include "build/run/repeat_estimate.h"
#include "build/sampled/ranking/ranking.h"
#include "build/sampled/sizes.h"
#include "build/state/resources.h"
#include "build/whole/path.h"
#include "io/base/folder.h"
#include "io/base/memory.h"

/* A file takes whole blocks of the disk, most often of this size. */
#define DISK_BLOCK (4 * SFX_KIB)

typedef struct {
    uint64_t index;
    uint64_t state;
    uint64_t scratch;         /* the checkpoints included */
    uint64_t checkpoints;     /* which lie beside the index, wherever the other scratch is */
    uint64_t private_scratch; /* the most in the scratch folder at any one time */
    uint64_t rows;
    uint64_t scratch_beside_index; /* while the shards are written */
} disk_use;

static uint64_t with_checksums(uint64_t scratch) {
    return sfx_blocks_place(&(sfx_blocks){.size = SFX_MAX_BLOCK}, scratch);
}

static uint64_t stored_sample_size(const sfx_plan *plan) {
    sfx_text text = sfx_text_shape(&plan->output->settings->facts);
    return plan->whole_text
               ? 0
               : sfx_marks_memory(&text, plan->marks) + sfx_ranking_kept_memory(plan->marks);
}

static disk_use disk_use_for(const sfx_job *job, const sfx_plan *plan, uint64_t tied) {
    const sfx_settings *settings = plan->output->settings;
    const sfx_facts *facts = &settings->facts;
    sfx_output_need need = plan->output->format->need(plan->output, tied);
    uint64_t beside_shard = SFX_FILE_OVERHEAD + sfx_partial_check_size(facts) + 2 * DISK_BLOCK;
    disk_use use = {.index = need.index,
                    .state = need.state + plan->other_disk + (facts->shards + 3) * beside_shard +
                             stored_sample_size(plan)};
    sfx_whole_disk whole =
        plan->whole_text ? sfx_whole_disk_use(settings, tied) : (sfx_whole_disk){0};
    uint64_t sorting = plan->whole_text ? whole.all : sfx_dc3_scratch(plan->marks, plan->marks);
    /* A partition that is being split is on disk twice, one memory load at a time. */
    uint64_t doubled = sfx_min(job->memory_limit, sorting / 2);
    uint64_t tables = need.scratch + sfx_frame_count(facts) * sizeof(sfx_frame_entry);
    use.scratch =
        sfx_max(atomic_load(&job->scratch.peak), with_checksums(sorting + doubled + tables));
    bool all_beside_index = plan->whole_text && plan->has_team;
    use.checkpoints = all_beside_index ? use.scratch : with_checksums(whole.kept);
    /* The seed fills the scratch folder before there is any checkpoint. */
    use.private_scratch = all_beside_index ? tables : use.scratch;
    use.rows = with_checksums(whole.rows);
    use.scratch_beside_index = tables;
    return use;
}

/* Says in `problem` where the disk is too small, or is true. */
static bool disk_suffices(const sfx_plan *plan, const disk_use *use, sfx_job *problem) {
    const sfx_staging *staging = plan->output->staging;
    const char *folders[2] = {staging->root.text, staging->scratch.text};
    sfx_disk disks[2] = {sfx_disk_of(folders[0]), sfx_disk_of(folders[1])};
    const sfx_tuning *tuning = &plan->output->settings->tuning;
    bool shared = disks[0].device == disks[1].device && tuning->free_scratch_disk == 0;
    disks[0].free_bytes = sfx_tuned(tuning->free_disk, disks[0].free_bytes);
    disks[1].free_bytes = sfx_tuned(tuning->free_scratch_disk, disks[1].free_bytes);
    uint64_t writing =
        use->index + use->state + use->rows + (shared ? use->scratch_beside_index : 0);
    uint64_t sorting = staging->text.size + (shared ? use->scratch : use->checkpoints);
    uint64_t held = sfx_folder_size(staging->text_folder.text) +
                    sfx_folder_size(staging->state.text) + sfx_folder_size(staging->rounds.text);
    uint64_t beside = sfx_max(held, sfx_max(writing, sorting)) - held;
    uint64_t needed[2] = {beside, shared ? beside : use->private_scratch};
    for (size_t i = 0; i < SFX_COUNT_OF(disks); i++) {
        uint64_t free_bytes = disks[i].free_bytes;
        if (needed[i] > free_bytes) {
            const char *what =
                shared ? "the index and its scratch" : (i == 0 ? "the index" : "scratch");
            return sfx_fail(problem, SFX_ERROR_SYSTEM,
                            "%s: too little disk: %s may take %s, and %s is free%s", folders[i],
                            what, sfx_format_size(needed[i]).text, sfx_format_size(free_bytes).text,
                            plan->whole_text ? "; use --tmp, or more --memory" : "");
        }
    }
    return true;
}

static void limit_memory(sfx_job *job, const sfx_plan *plan, sfx_build_report *report) {
    const sfx_settings *settings = plan->output->settings;
    uint64_t ample = plan->marks != 0 ? sfx_sampled_ample_memory(settings, plan->marks)
                                      : SFX_MIN_MEMORY + settings->threads * SFX_MEMORY_PER_THREAD +
                                            SFX_AMPLE_PER_SUFFIX * settings->facts.suffixes;
    uint64_t overhead = plan->budget - plan->budget / SFX_BYTES_PER_TABLE_BYTE - job->memory_limit;
    ample = sfx_max(ample, plan->output->format->need(plan->output, 0).memory);
    job->memory_limit = sfx_min(job->memory_limit, ample);
    uint64_t resident = sfx_max(job->memory_limit, atomic_load(&job->memory.peak)) + overhead;
    /* With its page tables, this is the least budget that leaves as much. */
    resident += (resident - 1) / (SFX_BYTES_PER_TABLE_BYTE - 1);
    report->forecast_memory = sfx_max(report->forecast_memory, resident);
}

bool sfx_forecast(sfx_job *job, const sfx_plan *plan, sfx_build_report *report) {
    const sfx_facts *facts = &plan->output->settings->facts;
    const char *path = plan->whole_text ? "whole text" : "sample";
    report->path = report->path == NULL || plan->whole_text ? path : report->path;
    report->suffixes += facts->suffixes;
    report->shards += facts->shards;
    report->threads = plan->output->settings->threads;
    limit_memory(job, plan, report);

    uint64_t tied = facts->suffixes;
    disk_use use = disk_use_for(job, plan, tied);
    if ((plan->dry_run || (plan->checks_disk && !disk_suffices(plan, &use, &(sfx_job){0}))) &&
        sfx_bound_tied_suffixes(job, facts, plan->output->staging->text_folder.text, &tied)) {
        use = disk_use_for(job, plan, tied);
    }
    report->forecast_scratch = sfx_max(report->forecast_scratch, use.scratch);
    report->forecast_index += use.index;
    sfx_log(job, SFX_LOG_INFO, "path: %s", path);
    sfx_notice_scratch_in_memory(job, use.private_scratch);
    sfx_job warning = {0};
    if (plan->checks_disk && !disk_suffices(plan, &use, plan->dry_run ? &warning : job) &&
        plan->dry_run) {
        sfx_log(job, SFX_LOG_WARNING, "%s", warning.error.message);
    }
    return sfx_ok(job);
}
