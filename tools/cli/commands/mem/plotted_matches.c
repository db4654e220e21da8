/* Thins out a dot plot's matches and records whenever their fixed arrays fill up. */
#include "cli/commands/mem/plotted_matches.h"

#include <stdio.h>
#include <stdlib.h>

static bool is_visible(const cli_side *side, uint64_t length) {
    return length > 0 && length * CLI_MOST_BANDS >= side->length;
}

static void drop_thin_bands(cli_side *side) {
    size_t kept = 0;
    for (size_t i = 0; i < side->band_count; i++) {
        if (is_visible(side, side->bands[i].length)) {
            side->bands[kept++] = side->bands[i];
        }
    }
    side->band_count = kept;
}

/* Returns where the record starts. */
static uint64_t add_record(cli_side *side, const char *name, uint64_t length) {
    uint64_t start = side->length;
    side->length += length;
    side->records++;
    if (side->band_count == CLI_COUNT_OF(side->bands)) {
        drop_thin_bands(side);
    }
    if (is_visible(side, length) && side->band_count < CLI_COUNT_OF(side->bands)) {
        cli_band *band = &side->bands[side->band_count++];
        *band = (cli_band){.start = start, .length = length};
        snprintf(band->name, sizeof band->name, "%s", name);
    }
    return start;
}

cli_dots *cli_dots_new(const cli_query *query) {
    cli_dots *self = calloc(1, sizeof *self + query->info.records * sizeof(uint64_t));
    for (uint64_t i = 0; self != NULL && i < query->info.records; i++) {
        sfx_record record = cli_record_of(query->index, i);
        self->record_starts[i] = add_record(&self->reference, record.name, record.length);
    }
    return self;
}

void cli_dots_add_batch(cli_dots *self, const cli_mem_batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        self->query_starts[i] =
            add_record(&self->queries, batch->names[i], batch->queries[i].length);
    }
}

/* A hash that decides which of equally long matches are drawn, favouring no part of the plot. */
static uint64_t tie_breaker(const cli_dot *dot) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = (dot->x * odd + 2 * dot->y + dot->reverse) * odd;
    return (hash ^ hash >> 32) * odd;
}

static int longest_first(const void *left, const void *right) {
    const cli_dot *a = left;
    const cli_dot *b = right;
    if (a->length != b->length) {
        return a->length > b->length ? -1 : 1;
    }
    return (tie_breaker(a) > tie_breaker(b)) - (tie_breaker(a) < tie_breaker(b));
}

static void keep_longest(cli_dots *self) {
    qsort(self->kept, self->count, sizeof *self->kept, longest_first);
    if (self->count > CLI_MOST_DOTS) {
        self->count = CLI_MOST_DOTS;
        self->last = self->kept[CLI_MOST_DOTS - 1];
    }
}

void cli_dots_add(cli_dots *self, const sfx_mem *mem) {
    cli_dot dot = {self->record_starts[mem->record] + mem->start,
                   self->query_starts[mem->query] + mem->query_start, mem->length,
                   mem->strand == SFX_STRAND_REVERSE};
    self->matches++;
    if (longest_first(&dot, &self->last) < 0) {
        self->kept[self->count++] = dot;
    }
    if (self->count == CLI_COUNT_OF(self->kept)) {
        keep_longest(self);
    }
}

void cli_dots_finish(cli_dots *self) {
    keep_longest(self);
    drop_thin_bands(&self->reference);
    drop_thin_bands(&self->queries);
}
