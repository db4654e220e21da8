/* Divides a survey's memory among threads, and deals out the ranks to them in pieces. */
#include "query/indexed/survey/sweep.h"

#include "io/base/memory.h"
#include "io/base/thread.h"

#include <inttypes.h>
#include <omp.h>

#define DEFAULT_MEMORY SFX_GIB
/* A thread's resident windows of the index, and the most that a survey allocates for it. */
#define THREAD_MEMORY ((uint64_t)SFX_TRAIL_WINDOWS * SFX_TRAIL_WINDOW + SFX_MIB)

/* A piece of full frames spans several windows, so few are mapped by two threads. */
enum { PIECE_FRAMES = 32, PIECES_PER_THREAD = 4 };

static void divide_budget(sfx_survey *survey, const sfx_survey_options *options) {
    uint64_t memory =
        options->memory != 0 ? options->memory : sfx_min(DEFAULT_MEMORY, sfx_allowed_memory());
    survey->order_memory = memory / 4;
    memory -= sfx_min(memory, survey->order_memory + sfx_memory_overhead(1));
    uint64_t wanted = options->threads != 0 ? options->threads : sfx_allowed_threads();
    uint64_t pieces = sfx_ceil_div(survey->index->frames, PIECE_FRAMES);
    survey->threads = sfx_possible_threads(
        (uint32_t)sfx_clamp(memory / THREAD_MEMORY, 1, sfx_min(wanted, pieces)));
    survey->piece_rows = sfx_first_rank(survey->index, PIECE_FRAMES);
    survey->slots = sfx_min(pieces, (uint64_t)survey->threads * PIECES_PER_THREAD);
}

static bool choose_view(sfx_survey *survey, uint32_t flags, const char *purpose) {
    if ((flags & ~(uint32_t)SFX_SURVEY_BOTH_STRANDS) != 0) {
        return sfx_fail(&survey->job, SFX_ERROR_ARGUMENT, "a flag needs a release after %s",
                        sfx_version());
    }
    if (flags == 0) {
        survey->view = survey->index->facts.both_strands != 0 ? SFX_VIEW_FORWARD : SFX_VIEW_PLAIN;
        return true;
    }
    sfx_alphabet alphabet = (sfx_alphabet)survey->index->facts.alphabet;
    if (alphabet != SFX_ALPHABET_DNA) {
        return sfx_fail(&survey->job, SFX_ERROR_ARGUMENT,
                        "only DNA has two strands, and this index's alphabet is %s",
                        sfx_alphabet_name(alphabet));
    }
    survey->view = SFX_VIEW_BOTH;
    return sfx_needs_both_strands(&survey->job, survey->index, purpose);
}

bool sfx_survey_open(sfx_survey *survey, const sfx_index *index, const sfx_survey_options *options,
                     const char *purpose) {
    *survey = (sfx_survey){.index = index};
    sfx_survey_options known;
    if (!sfx_import_options(&survey->job, &known, sizeof known, options) ||
        !choose_view(survey, known.flags, purpose)) {
        return false;
    }
    survey->job.progress = known.progress;
    survey->job.context = known.context;
    divide_budget(survey, &known);
    survey->walkers = sfx_alloc(&survey->job, survey->threads * sizeof(sfx_walker));
    for (uint32_t thread = 0; survey->walkers != NULL && thread < survey->threads; thread++) {
        survey->walkers[thread] =
            (sfx_walker){.index = index, .view = survey->view, .frame_number = UINT64_MAX};
    }
    return survey->walkers != NULL;
}

sfx_status sfx_survey_close(sfx_survey *survey, sfx_error *error) {
    for (uint32_t thread = 0; survey->walkers != NULL && thread < survey->threads; thread++) {
        sfx_trail_clear(&survey->walkers[thread].trail);
    }
    sfx_free(&survey->job, survey->walkers);
    sfx_threads_release(survey->threads);
    return sfx_job_result(&survey->job, error);
}

bool sfx_survey_require(sfx_survey *survey, const char *name, uint64_t value, uint64_t least) {
    return value >= least ||
           sfx_fail(&survey->job, SFX_ERROR_ARGUMENT, "%s must be at least %" PRIu64, name, least);
}

/* One of the pieces of the round that starts at rank `start`. */
static sfx_rank_piece cut_piece(const sfx_survey *survey, uint64_t start, uint64_t length,
                                uint64_t slot) {
    sfx_rank_piece piece = {.slot = slot, .thread = (uint32_t)omp_get_thread_num()};
    sfx_walker *walker = &survey->walkers[piece.thread];
    uint64_t from = start + slot * survey->piece_rows;
    piece.ranks.end = sfx_walker_next_smaller(walker, from + survey->piece_rows, length);
    piece.ranks.begin = slot == 0 ? start : sfx_walker_next_smaller(walker, from, length);
    return piece;
}

void sfx_sweep(sfx_survey *survey, const uint64_t *length, uint64_t most, sfx_piece_step examine,
               sfx_piece_step collect, void *context) {
    const sfx_facts *facts = &survey->index->facts;
    sfx_job *job = &survey->job;
    sfx_rank_piece *pieces = sfx_alloc(job, survey->slots * sizeof *pieces);
    for (uint64_t start = 0;
         pieces != NULL && start < facts->suffixes &&
         sfx_progress(job, "scanning", start, facts->suffixes) && *length <= most;
         start = pieces[survey->slots - 1].ranks.end) {
#pragma omp parallel for num_threads(survey->threads) schedule(dynamic)
        for (uint64_t slot = 0; slot < survey->slots; slot++) {
            pieces[slot] = cut_piece(survey, start, *length, slot);
            examine(context, &pieces[slot]);
        }
        for (uint64_t slot = 0; collect != NULL && slot < survey->slots && sfx_ok(job); slot++) {
            collect(context, &pieces[slot]);
        }
    }
    sfx_free(job, pieces);
}
