/* Filters candidate matches down to the unique, supermaximal or longest ones of each strand. */
#include "query/indexed/mem/selector.h"

#include "query/indexed/index/contents.h"
#include "query/indexed/index/minima.h"
#include "query/matching/options.h"

#include <stdlib.h>

enum { ROW_BATCH = 256 };

static const sfx_query_strand *current_strand(const sfx_selector *self) {
    return (const sfx_query_strand *)self->queries->strands.items + self->strand;
}

static void report(const sfx_selector *self, sfx_exact_match match) {
    const sfx_query_strand *strand = current_strand(self);
    sfx_place place = sfx_place_of(self->index, match.position);
    sfx_mem mem = {.size = sizeof mem,
                   .record = place.record,
                   .start = place.offset,
                   .query = strand->query,
                   .query_start = strand->strand == SFX_STRAND_FORWARD
                                      ? match.at - strand->begin
                                      : strand->end - match.at - match.length,
                   .length = match.length,
                   .strand = strand->strand};
    if (sfx_ok(self->job)) {
        sfx_goes_on(self->job, self->report(self->context, &mem));
    }
}

/* By position, and then the longer first. */
static int by_position(const void *left, const void *right) {
    const sfx_exact_match *a = left;
    const sfx_exact_match *b = right;
    if (a->position != b->position) {
        return a->position < b->position ? -1 : 1;
    }
    return (a->length < b->length) - (a->length > b->length);
}

/* A candidate's string recurs in the query exactly when another covers its stretch of the text. */
static void report_unique(sfx_selector *self) {
    sfx_exact_match *matches = self->candidates.items;
    uint64_t count = self->candidates.count;
    qsort(matches, count, sizeof *matches, by_position);
    for (uint64_t i = 0, covered = 0; i < count; i++) {
        uint64_t end = matches[i].position + matches[i].length;
        bool twice = i + 1 < count && by_position(&matches[i], &matches[i + 1]) == 0;
        if (end > covered && !twice) {
            report(self, matches[i]);
        }
        covered = sfx_max(covered, end);
    }
    self->candidates.count = 0;
}

static void report_longest(sfx_selector *self) {
    sfx_exact_match match = self->longest.match;
    uint64_t end = sfx_next_smaller(self->index, self->longest.rank + 1, match.length);
    uint64_t positions[ROW_BATCH] = {0};
    for (uint64_t rank = self->longest.rank + 1; rank < end; rank += ROW_BATCH) {
        uint64_t count = sfx_min(end - rank, ROW_BATCH);
        sfx_index_positions(self->index, rank, rank + count, positions);
        for (uint64_t i = 0; i < count; i++) {
            match.position = sfx_min(match.position, positions[i]);
        }
    }
    report(self, match);
    self->longest = (sfx_found){0};
}

static void end_strand(sfx_selector *self) {
    if (self->candidates.count > 0) {
        report_unique(self);
    }
    if (self->longest.match.length > 0) {
        report_longest(self);
    }
}

/* Strings of one length sort as their ranks do. */
static bool beats(const sfx_found *a, const sfx_found *b) {
    return a->match.length == b->match.length ? a->rank < b->rank
                                              : a->match.length > b->match.length;
}

static void take(sfx_selector *self, const sfx_found *found) {
    sfx_exact_match match = found->match;
    if (self->kind == SFX_MEM_UNIQUE) {
        sfx_list_add(&self->candidates, self->job, &match, sizeof match);
    } else if (self->kind == SFX_MEM_LONGEST) {
        self->longest = beats(found, &self->longest) ? *found : self->longest;
    } else if (self->kind != SFX_MEM_SUPERMAXIMAL || match.at + match.length > self->reached) {
        self->reached = match.at + match.length;
        report(self, match);
    }
}

void sfx_selector_take(sfx_selector *self, const sfx_list *found) {
    const sfx_found *items = found->items;
    for (uint64_t i = 0; i < found->count && sfx_ok(self->job); i++) {
        for (; items[i].match.at >= current_strand(self)->end; self->strand++) {
            end_strand(self);
        }
        take(self, &items[i]);
    }
}

void sfx_selector_finish(sfx_selector *self) {
    end_strand(self);
    sfx_list_free(&self->candidates, self->job);
}
