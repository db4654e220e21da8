/* Encodes the patterns of a scan as needles, one for each strand that is to be searched. */
#include "query/index_free/scan/needles.h"

#include "io/base/memory.h"

enum { NO_CODE = 255, PATTERNS_BETWEEN_POLLS = 4096 };

typedef struct {
    sfx_job *job;
    sfx_needles *needles;
    sfx_strand strand;
    sfx_coding coding; /* in which lower case always matches */
    sfx_letter_sets *sets;
    sfx_matcher strands[2];
    uint8_t *room; /* for the next needle's codes */
} maker;

static void add_needle(maker *self, const sfx_matcher *strand, uint64_t label) {
    sfx_needles *needles = self->needles;
    bool matchable = true;
    for (uint64_t i = 0; i < strand->length; i++) {
        uint16_t code = self->coding.code[strand->letters[i]];
        matchable = matchable && code != SFX_UNMATCHABLE;
        self->room[i] = (uint8_t)sfx_min(code, NO_CODE);
    }
    if (matchable || needles->sets != NULL) {
        needles->items[needles->count++] =
            (sfx_needle){self->room, (uint32_t)strand->length, (uint32_t)label};
        self->room += strand->length;
    }
    if (needles->sets != NULL) {
        memcpy(self->room, strand->letters, strand->length);
        self->room += strand->length;
    }
}

static bool add_pattern(maker *self, const sfx_string *pattern, uint64_t number) {
    for (uint64_t reverse = 0; reverse < 2 && pattern->length > 0; reverse++) {
        sfx_strand strand = reverse ? SFX_STRAND_REVERSE : SFX_STRAND_FORWARD;
        if (self->strand != SFX_STRAND_BOTH && self->strand != strand) {
            continue;
        }
        if (!sfx_matcher_set(&self->strands[reverse], self->job, self->sets, pattern->letters,
                             pattern->length, strand)) {
            return false;
        }
        if (!reverse || self->strand != SFX_STRAND_BOTH ||
            !sfx_matchers_equal(&self->strands[0], &self->strands[1])) {
            add_needle(self, &self->strands[reverse], 2 * number + reverse);
        }
    }
    return number % PATTERNS_BETWEEN_POLLS != 0 || sfx_poll(self->job);
}

/* One block holds the needles, and then their codes. */
static bool allocate(maker *self, const sfx_string *patterns, uint64_t count) {
    uint64_t letters = 0;
    uint64_t longest = 0;
    for (uint64_t i = 0; i < count; i++) {
        letters += patterns[i].length;
        longest = sfx_max(longest, patterns[i].length);
    }
    if (count > INT32_MAX || longest > INT32_MAX) {
        return sfx_fail(self->job, SFX_ERROR_INPUT,
                        "past the limit of 2^31 patterns, or of 2^31 letters in one");
    }
    uint64_t strands = self->strand == SFX_STRAND_BOTH ? 2 : 1;
    uint64_t bytes = count * sizeof(sfx_needle) + letters * (self->needles->sets == NULL ? 1 : 2);
    sfx_needle *items = sfx_alloc(self->job, strands * bytes + SFX_SCAN_PADDING);
    self->needles->items = items;
    self->room = items == NULL ? NULL : (uint8_t *)(items + strands * count);
    return items != NULL;
}

bool sfx_needles_make(sfx_needles *needles, sfx_stream *stream, const sfx_string *patterns,
                      uint64_t count, const sfx_match_options *options) {
    maker self = {.job = &stream->job, .needles = needles, .strand = options->strand};
    self.sets = sfx_alloc(self.job, sizeof *self.sets);
    bool degenerate = (options->flags & SFX_MATCH_DEGENERATE) != 0;
    *needles = (sfx_needles){.codes = stream->codes,
                             .sets = degenerate || options->mismatches > 0 ? self.sets : NULL,
                             .mismatches = options->mismatches};
    bool going = self.sets != NULL && allocate(&self, patterns, count);
    if (going) {
        sfx_coding_init(&self.coding, stream->coding.alphabet, false);
        sfx_letter_sets_init(self.sets, &self.coding, degenerate);
    }
    for (uint64_t i = 0; going && i < count; i++) {
        going = add_pattern(&self, &patterns[i], i);
    }
    sfx_matcher_free(&self.strands[0], self.job);
    sfx_matcher_free(&self.strands[1], self.job);
    sfx_free(self.job, needles->sets == NULL ? self.sets : NULL);
    if (going) {
        *needles = sfx_needles_part(needles, 0, needles->count);
    }
    return going;
}

void sfx_needles_free(sfx_needles *needles, sfx_job *job) {
    sfx_free(job, needles->items);
    sfx_free(job, needles->sets);
    *needles = (sfx_needles){0};
}

sfx_needles sfx_needles_part(const sfx_needles *needles, uint64_t begin, uint64_t end) {
    sfx_needles part = *needles;
    part.items += begin;
    part.count = end - begin;
    part.letters = part.longest = 0;
    for (uint64_t i = 0; i < part.count; i++) {
        part.letters += part.items[i].length;
        part.longest = sfx_max(part.longest, part.items[i].length);
    }
    return part;
}
