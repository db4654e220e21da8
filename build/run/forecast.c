/* Scratch and index size depend on how many suffixes have long repeats. A real build assumes that
 * all do, and takes a census only if the disk is too small for that. */
#include "build/run/forecast.h"

#include "build/rows/induction/partial_check.h"
#include "build/rows/stream/stream.h"
#include "build/run/repeat_estimate.h"
#include "build/sampled/ranking/ranking.h"
#include "build/sort/dc3.h"
#include "build/state/resources.h"
#include "build/whole/path.h"
#include "build/writers/native/document_minima.h"
#include "io/base/folder.h"
#include "io/base/memory.h"
#include "io/format/cover.h"

/* Of one small file: its directory, footer, padding, and entry in the manifest. */
enum { FILE_OVERHEAD = 512, SPLIT_BLOCK_WORDS = 9, SPLIT_LOW_BITS = 7 };

/* A file takes whole blocks of the disk, most often of this size. */
#define DISK_BLOCK (4 * SFX_KIB)

typedef struct {
    uint64_t index;
    uint64_t state;
    uint64_t scratch;     /* the checkpoints included */
    uint64_t checkpoints; /* which lie beside the index, wherever the other scratch is */
    uint64_t rows;
    uint64_t scratch_beside_index; /* while the shards are written */
} disk_use;

static uint64_t with_checksums(uint64_t scratch) {
    return sfx_blocks_place(&(sfx_blocks){.size = SFX_MAX_BLOCK}, scratch);
}

static uint64_t summary_size(const sfx_facts *facts) {
    return 8 * sfx_frame_count(facts) * (2 + sfx_minima_levels(facts));
}

/* No LCP block is larger than it would be if split at 7 bits, and only tied rows have more. */
static uint64_t arrays_size(const sfx_facts *facts, uint64_t tied) {
    sfx_frame_shape shape = sfx_frame_shape_of(facts);
    uint64_t blocks = sfx_ceil_div(sfx_frame_rows(facts), SFX_BLOCK_ROWS);
    uint64_t frame = shape.bits_at + 8 * (SPLIT_BLOCK_WORDS * blocks + 1) + shape.alignment +
                     sizeof(sfx_frame_entry);
    uint64_t high_bits = sfx_max(sfx_bit_width(facts->suffixes), SPLIT_LOW_BITS) - SPLIT_LOW_BITS;
    return sfx_frame_count(facts) * frame + tied * high_bits / 8 + summary_size(facts) +
           sfx_cover_before(facts->cover_shift, facts->suffixes) * facts->entry_bytes +
           (facts->shards + 3) * FILE_OVERHEAD;
}

static uint64_t stored_sample_size(const sfx_prospect *prospect) {
    sfx_text text = sfx_text_shape(&prospect->plan->facts);
    return prospect->whole_text ? 0
                                : sfx_marks_memory(&text, prospect->marks) +
                                      sfx_ranking_kept_memory(prospect->marks);
}

static disk_use disk_use_for(const sfx_job *job, const sfx_prospect *prospect, uint64_t tied) {
    const sfx_plan *plan = prospect->plan;
    const sfx_facts *facts = &plan->facts;
    uint64_t covered = sfx_cover_before(facts->cover_shift, facts->suffixes);
    uint64_t documents = plan->documents ? sfx_documents_size(facts) : 0;
    uint64_t beside_shard = FILE_OVERHEAD + sfx_partial_check_size(facts) + 2 * DISK_BLOCK;
    disk_use use = {.index = prospect->staging->text.size + arrays_size(facts, tied) + documents,
                    .state = 8 * (covered + sfx_frame_count(facts)) +
                             (facts->shards + 3) * beside_shard + stored_sample_size(prospect)};
    bool whole = prospect->whole_text;
    uint64_t sorting =
        whole ? sfx_whole_scratch(plan, tied) : sfx_dc3_scratch(prospect->marks, prospect->marks);
    /* A partition that is being split is on disk twice, one memory load at a time. */
    uint64_t doubled = sfx_min(job->memory_limit, sorting / 2);
    uint64_t tables =
        documents + summary_size(facts) + sfx_frame_count(facts) * sizeof(sfx_frame_entry);
    use.scratch =
        sfx_max(atomic_load(&job->scratch.peak), with_checksums(sorting + doubled + tables));
    use.checkpoints = whole ? with_checksums(sfx_whole_checkpoint_size(plan, tied)) : 0;
    use.rows = whole ? with_checksums(sfx_whole_rows_size(plan)) : 0;
    use.scratch_beside_index = tables + (whole ? 2 * sfx_check_scratch(facts) : 0);
    return use;
}

/* Says in `problem` where the disk is too small, or is true. */
static bool disk_suffices(const sfx_prospect *prospect, const disk_use *use, sfx_job *problem) {
    const sfx_staging *staging = prospect->staging;
    const char *folders[2] = {staging->root.text, staging->scratch.text};
    sfx_disk disks[2] = {sfx_disk_of(folders[0]), sfx_disk_of(folders[1])};
    bool shared = disks[0].device == disks[1].device;
    uint64_t writing =
        use->index + use->state + use->rows + (shared ? use->scratch_beside_index : 0);
    uint64_t sorting = prospect->staging->text.size + (shared ? use->scratch : use->checkpoints);
    uint64_t held = sfx_folder_size(prospect->staging->text_folder) +
                    sfx_folder_size(staging->state.text) + sfx_folder_size(staging->rounds.text);
    uint64_t beside = sfx_max(held, sfx_max(writing, sorting)) - held;
    uint64_t needed[2] = {beside, shared ? beside : use->scratch};
    for (size_t i = 0; i < SFX_COUNT_OF(disks); i++) {
        uint64_t forced = prospect->plan->tuning.free_disk;
        uint64_t free_bytes = forced != 0 ? forced : disks[i].free_bytes;
        if (needed[i] > free_bytes) {
            const char *what =
                shared ? "the index and its scratch" : (i == 0 ? "the index" : "scratch");
            return sfx_fail(problem, SFX_ERROR_SYSTEM,
                            "%s: too little disk: %s may take %s, and %s is free%s", folders[i],
                            what, sfx_format_size(needed[i]).text, sfx_format_size(free_bytes).text,
                            prospect->whole_text ? "; use --tmp, or more --memory" : "");
        }
    }
    return true;
}

static void limit_memory(sfx_job *job, const sfx_prospect *prospect, sfx_build_report *report) {
    const sfx_plan *plan = prospect->plan;
    uint64_t ample = prospect->marks != 0 ? sfx_plan_ample_memory(plan, prospect->marks)
                                          : SFX_MIN_MEMORY + plan->threads * SFX_MEMORY_PER_THREAD +
                                                SFX_AMPLE_PER_SUFFIX * plan->facts.suffixes;
    uint64_t overhead =
        prospect->budget - prospect->budget / SFX_BYTES_PER_TABLE_BYTE - job->memory_limit;
    job->memory_limit = sfx_min(job->memory_limit, ample);
    uint64_t resident = sfx_max(job->memory_limit, atomic_load(&job->memory.peak)) + overhead;
    /* With its page tables, this is the least budget that leaves as much. */
    report->forecast_memory = resident + (resident - 1) / (SFX_BYTES_PER_TABLE_BYTE - 1);
}

bool sfx_forecast(sfx_job *job, const sfx_prospect *prospect, sfx_build_report *report) {
    const sfx_facts *facts = &prospect->plan->facts;
    report->path = prospect->whole_text ? "whole text" : "sample";
    report->suffixes = facts->suffixes;
    report->shards = facts->shards;
    report->threads = prospect->plan->threads;
    limit_memory(job, prospect, report);

    uint64_t tied = facts->suffixes;
    disk_use use = disk_use_for(job, prospect, tied);
    if ((prospect->dry_run ||
         (prospect->checks_disk && !disk_suffices(prospect, &use, &(sfx_job){0}))) &&
        sfx_bound_tied_suffixes(job, facts, prospect->staging->text_folder, &tied)) {
        use = disk_use_for(job, prospect, tied);
    }
    report->forecast_scratch = use.scratch;
    report->forecast_index = use.index;
    sfx_log(job, SFX_LOG_INFO, "path: %s", report->path);
    sfx_notice_scratch_in_memory(job, use.scratch - use.checkpoints);
    sfx_job warning = {0};
    if (prospect->checks_disk &&
        !disk_suffices(prospect, &use, prospect->dry_run ? &warning : job) && prospect->dry_run) {
        sfx_log(job, SFX_LOG_WARNING, "%s", warning.error.message);
    }
    return sfx_ok(job);
}
