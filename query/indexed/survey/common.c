/* Finds the longest string that several documents share: a repeat whose run of ranks has suffixes
 * from enough of them. For just one document, it need not repeat: it is the longest segment. */
#include "io/base/memory.h"
#include "query/indexed/index/contents.h"
#include "query/indexed/survey/longest.h"
#include "query/indexed/survey/occurrences.h"
#include "query/indexed/survey/strands.h"

/* Documents that are looked up together, so that their cache misses overlap. */
enum { BATCH = 64 };

typedef struct {
    sfx_survey *survey;
    sfx_document_kind kind;
    uint64_t wanted;
    uint64_t words;
    /* For each thread, `words` words with a clear bit for each document, and then as many to list
     * the words that a test has to clear again. */
    uint64_t *sets;
} document_counter;

/* Gives the documents of the rows in view, and returns how many those are. */
static uint64_t read_documents(const document_counter *self, uint32_t thread, sfx_range ranks,
                               uint64_t *out) {
    const sfx_index *index = self->survey->index;
    sfx_walker *walker = &self->survey->walkers[thread];
    uint64_t count = 0;
    for (uint64_t rank = ranks.begin; rank < ranks.end; rank++) {
        out[count] = sfx_walker_position(walker, rank);
        count += !sfx_is_hidden(walker, out[count]);
    }
    for (uint64_t i = 0; i < count; i++) {
        out[i] = sfx_document_of(index, self->kind, out[i]);
    }
    return count;
}

static bool has_enough_documents(void *context, uint32_t thread, sfx_range run, uint64_t length) {
    (void)length;
    const document_counter *self = context;
    uint64_t *seen = self->sets + 2 * self->words * thread;
    uint64_t *used = seen + self->words;
    uint64_t used_count = 0;
    uint64_t found = 0;
    for (sfx_range batch = {run.begin, run.begin};
         found < self->wanted && found + (run.end - batch.end) >= self->wanted;) {
        uint64_t documents[BATCH];
        batch = (sfx_range){batch.end, sfx_min(batch.end + BATCH, run.end)};
        uint64_t count = read_documents(self, thread, batch, documents);
        for (uint64_t i = 0; i < count; i++) {
            uint64_t *word = &seen[documents[i] / 64];
            if (*word == 0) {
                used[used_count++] = documents[i] / 64;
            }
            found += ~*word >> documents[i] % 64 & 1;
            *word |= UINT64_C(1) << documents[i] % 64;
        }
    }
    while (used_count > 0) {
        seen[used[--used_count]] = 0;
    }
    return found >= self->wanted;
}

static void report_shared(sfx_occurrences *occurrences, uint64_t wanted) {
    enum { CACHE_LINE_WORDS = 8 };
    sfx_survey *survey = occurrences->survey;
    uint64_t documents = sfx_document_count(survey->index, occurrences->kind);
    document_counter self = {.survey = survey,
                             .kind = occurrences->kind,
                             .wanted = wanted,
                             .words = sfx_round_up(sfx_ceil_div(documents, 64), CACHE_LINE_WORDS)};
    self.sets = sfx_alloc(&survey->job, 2 * self.words * survey->threads * sizeof *self.sets);
    if (self.sets != NULL) {
        sfx_repeat best =
            sfx_find_longest(survey, &(sfx_run_filter){wanted, has_enough_documents, &self});
        if (best.length > 0) {
            sfx_report_ranks(occurrences, best.ranks, best.length);
        }
    }
    sfx_free(&survey->job, self.sets);
}

/* Negative if segment `a` is the better answer, and 0 if the two are equal. */
static int compare_segments(const sfx_text *text, sfx_range a, sfx_range b) {
    uint64_t length = a.end - a.begin;
    if (length != b.end - b.begin) {
        return length > b.end - b.begin ? -1 : 1;
    }
    uint64_t shared = a.begin == b.begin ? length : sfx_text_match(text, a.begin, b.begin, length);
    if (shared == length) {
        return 0;
    }
    return sfx_text_code(text, a.begin + shared) < sfx_text_code(text, b.begin + shared) ? -1 : 1;
}

/* A segment of the forward half, on the strand in view where it reads least. */
static sfx_range least_reading(sfx_walker *walker, sfx_range segment) {
    if (walker->view != SFX_VIEW_BOTH) {
        return segment;
    }
    uint64_t length = segment.end - segment.begin;
    uint64_t begin = sfx_opposite_start(walker->index, segment.begin, length);
    sfx_range opposite = {begin, begin + length};
    return compare_segments(&walker->index->text, opposite, segment) < 0 ? opposite : segment;
}

/* As compare_segments, for a segment's least reading. Only the longest have their text read. */
static int compare_with_best(sfx_walker *walker, sfx_range segment, sfx_range best) {
    if (segment.end - segment.begin < best.end - best.begin) {
        return 1;
    }
    return compare_segments(&walker->index->text, least_reading(walker, segment), best);
}

static void report_longest_segment(sfx_occurrences *occurrences) {
    sfx_survey *survey = occurrences->survey;
    sfx_walker *walker = survey->walkers;
    uint64_t segments = sfx_forward_segments(&survey->index->facts);
    sfx_range best = {0};
    uint64_t count = 0;
    for (uint64_t number = 0; number < segments; number++) {
        sfx_range segment = sfx_walker_segment(walker, number);
        int order = compare_with_best(walker, segment, best);
        best = order < 0 ? least_reading(walker, segment) : best;
        count = order < 0 ? 1 : count + (order == 0);
    }
    sfx_begin_string(occurrences, best.end - best.begin, count);
    for (uint64_t number = 0; number < segments && sfx_ok(&survey->job); number++) {
        sfx_range segment = sfx_walker_segment(walker, number);
        if (compare_with_best(walker, segment, best) == 0) {
            sfx_report_position(occurrences, segment.begin,
                                least_reading(walker, segment).begin != segment.begin);
        }
    }
}

static void report_common(sfx_occurrences *occurrences, uint64_t min_documents) {
    sfx_survey *survey = occurrences->survey;
    if (occurrences->kind != SFX_BY_RECORD && occurrences->kind != SFX_BY_FILE) {
        sfx_record_failure(&survey->job, SFX_ERROR_ARGUMENT, "a document is a record or a file");
        return;
    }
    uint64_t documents = sfx_document_count(survey->index, occurrences->kind);
    uint64_t wanted = min_documents != 0 ? min_documents : documents;
    if (wanted == 1) {
        report_longest_segment(occurrences);
    } else if (wanted <= documents) {
        report_shared(occurrences, wanted);
    }
}

sfx_status sfx_longest_common(const sfx_index *index, sfx_document_kind kind,
                              uint64_t min_documents, const sfx_survey_options *options,
                              sfx_occurrence_callback report, void *context, sfx_error *error) {
    sfx_survey survey;
    sfx_occurrences occurrences = {
        .survey = &survey, .report = report, .context = context, .once = true, .kind = kind};
    if (sfx_survey_open(&survey, index, options, SFX_EITHER_STRAND)) {
        report_common(&occurrences, min_documents);
    }
    sfx_occurrences_free(&occurrences);
    return sfx_survey_close(&survey, error);
}
