/* Chooses a scheme's cuts. A model of the searches in a random text gives the usual ones. A real
 * text has repeats, and a search that starts late in the pattern has few letters to tell their
 * copies apart. So the index is asked how often the pattern's ends occur, and if that is often, the
 * cuts move left. At worst they all meet at the start, which is plain backtracking. */
#include "query/indexed/inexact/scheme.h"

#include "query/indexed/index/prefix_table.h"
#include "query/indexed/inexact/myers.h"

enum {
    MOST_DEPTH = SFX_WORD_BITS / 2,
    MOST_ERRORS_AT_START = 4, /* of a search, in the cuts that planning starts from */
    SHIFT_STEPS = 8,          /* in which the cuts move all the way left */
    CUT_ARRAYS = 3            /* the usual cuts, the chosen ones, and a trial */
};

/* What modelling one search costs. Planning may take about as long as the searches would. */
#define MODEL_COST 60.0
/* In a repeat, each error that a search allows adds so many near copies for each exact one. */
#define NEAR_COPIES 2.0
/* A search through a repeat costs so many times what it would in a random text. */
#define REPEAT_SLOWDOWN 2.0

sfx_scheme sfx_scheme_for(const sfx_index *index, sfx_job *job, const sfx_matcher *matcher,
                          bool indels) {
    /* With indels, a candidate takes about eight times as long to compare. */
    sfx_search_costs costs = {
        .lookup = indels ? 3 : 24, .scan = indels ? 0.04 : 0.25, .few_rows = 64};
    return (sfx_scheme){
        .index = index, .job = job, .matcher = matcher, .indels = indels, .costs = costs};
}

void sfx_scheme_free(sfx_scheme *scheme) {
    sfx_list_free(&scheme->memory, scheme->job);
}

/* A long pattern with edits for over a third of a word's letters cannot be ruled out by that word.
 * Aligning it takes k steps a position, and a candidate spans some k positions. Else this is 1. */
static double aligning_steps(const sfx_scheme *self) {
    bool aligns = self->indels && self->matcher->length > SFX_MYERS_LETTERS &&
                  3 * self->errors > SFX_MYERS_LETTERS;
    return aligns ? (double)self->errors : 1;
}

double sfx_scan_cost(const sfx_scheme *scheme) {
    return scheme->costs.scan * (double)scheme->index->text.length * aligning_steps(scheme);
}

static void copy_cuts(const sfx_scheme *self, uint64_t *to, const uint64_t *from) {
    memcpy(to, from, (self->errors + 2) * sizeof *to);
}

/* ---- In a random text ---- */

/* The ways to spend an error on a letter that matches `matching` codes. */
static double wrong_ways(const sfx_scheme *self, double matching) {
    double others = (double)self->matcher->sets->codes - matching;
    return self->indels ? 2 * others + 1 : others;
}

/* Follows the walk, with all strings of one length and number of errors taken together. */
static double search_cost(const sfx_scheme *self, const uint64_t *cuts, uint64_t search) {
    double strings[MOST_DEPTH + 2] = {1}; /* by their errors */
    double size = (double)self->index->text.length;
    double cost = 0;
    sfx_search_state at = {.offset = cuts[search], .piece = search};
    for (bool going = true; going; at.offset++, at.depth++) {
        sfx_find_piece(self, cuts, &at);
        going = false;
        for (uint64_t errors = sfx_min(at.depth, at.piece - search) + 1; errors-- > 0;) {
            at.spent = search + errors;
            if (strings[errors] > 0 && sfx_should_narrow(self, &at, size)) {
                double matching = (double)sfx_matcher_at(self->matcher, at.offset)->size;
                double ways = sfx_slack(self, &at) > 0 ? wrong_ways(self, matching) : 0;
                strings[errors + 1] += strings[errors] * ways;
                strings[errors] *= matching;
                going = true;
            } else {
                cost += strings[errors] * (self->costs.lookup + size);
                strings[errors] = 0;
            }
        }
        size *= self->letter_share;
    }
    return cost;
}

static double random_cost(const sfx_scheme *self, const uint64_t *cuts) {
    double cost = 0;
    for (uint64_t search = 0; search <= self->errors; search++) {
        cost += sfx_search_is_needed(cuts, search) ? search_cost(self, cuts, search) : 0;
    }
    return cost;
}

/* How many codes the letter rules out. */
static uint64_t weight_at(const sfx_matcher *matcher, uint64_t offset) {
    return matcher->sets->codes - sfx_matcher_at(matcher, offset)->size;
}

/* Makes `searches` stretches of equal weight, none of which starts with a letter such as N. If the
 * pieces do not share out evenly, the first stretches get more of them, or with `late` the last. */
static void cut_evenly(const sfx_scheme *self, uint64_t searches, bool late, uint64_t *cuts) {
    const sfx_matcher *matcher = self->matcher;
    uint64_t total = 0;
    for (uint64_t offset = 0; offset < matcher->length; offset++) {
        total += weight_at(matcher, offset);
    }
    uint64_t offset = 0;
    uint64_t passed = 0;
    for (uint64_t piece = 0; piece <= self->errors; piece++) {
        uint64_t stretch = (piece * searches + (late ? searches - 1 : 0)) / (self->errors + 1);
        uint64_t wanted = sfx_share(total, stretch, searches);
        while (offset + 1 < matcher->length &&
               (passed < wanted || weight_at(matcher, offset) == 0)) {
            passed += weight_at(matcher, offset++);
        }
        cuts[piece] = offset;
    }
    cuts[self->errors + 1] = matcher->length;
}

static bool keep_if_cheaper(sfx_scheme *self, uint64_t *usual, const uint64_t *trial) {
    double cost = random_cost(self, trial);
    if (cost >= self->usual_cost) {
        return false;
    }
    self->usual_cost = cost;
    copy_cuts(self, usual, trial);
    return true;
}

/* Moves one cut by a letter, and with it any that are in its way. */
static void nudge(const sfx_scheme *self, uint64_t *cuts, uint64_t moved, bool right) {
    uint64_t from = cuts[moved];
    uint64_t to = right ? sfx_min(from + 1, self->matcher->length - 1) : sfx_max(from, 1) - 1;
    for (uint64_t piece = right ? moved : 0; piece <= (right ? self->errors : moved); piece++) {
        cuts[piece] = cuts[piece] == from ? to : cuts[piece];
    }
}

static void find_usual_cuts(sfx_scheme *self, uint64_t *usual, uint64_t *trial) {
    uint64_t pieces = self->errors + 1;
    double trial_cost = MODEL_COST * (double)pieces;
    cut_evenly(self, pieces, false, usual);
    self->usual_cost = random_cost(self, usual);
    for (uint64_t errors = 1;
         errors <= sfx_min(self->errors, MOST_ERRORS_AT_START) && trial_cost < self->usual_cost;
         errors++) {
        for (int late = 0; late <= 1; late++) {
            cut_evenly(self, sfx_ceil_div(pieces, errors + 1), late == 1, trial);
            keep_if_cheaper(self, usual, trial);
        }
    }
    double scan_cost = sfx_scan_cost(self);
    for (uint64_t move = 0, failures = 0, trials = 1; failures < 2 * pieces; trials++) {
        double planning = (double)trials * trial_cost;
        if (planning > self->usual_cost || planning > scan_cost) {
            break;
        }
        copy_cuts(self, trial, usual);
        nudge(self, trial, move / 2 % pieces, move % 2 == 1);
        bool better = keep_if_cheaper(self, usual, trial);
        failures = better ? 0 : failures + 1;
        move += !better;
    }
}

/* ---- In this text ---- */

/* The head of the pattern from `begin` on, up to a letter that is not one code. `*share` is the
 * part of its occurrences that the letters from there to a head's length would leave. */
static uint64_t plain_head(const sfx_scheme *self, uint64_t begin, double *share) {
    const sfx_text *text = &self->index->text;
    uint64_t count = sfx_min(self->matcher->length - begin, text->head_symbols);
    uint64_t head = 0;
    *share = 1;
    for (uint64_t i = 0; i < count; i++) {
        const sfx_code_set *set = sfx_matcher_at(self->matcher, begin + i);
        if (set->size == 1 && (head & SFX_HEAD_LENGTH_MASK) == i) {
            head += (set->highest << (64 - (i + 1) * text->bits)) + 1;
        } else {
            *share *= (double)sfx_max(set->size, 1) * self->letter_share;
        }
    }
    return head;
}

/* The candidates that the searches after the first are left with at the pattern's end. */
static double repeat_cost(const sfx_scheme *self, const uint64_t *cuts) {
    uint64_t heads[SFX_SEARCH_BATCH];
    double weights[SFX_SEARCH_BATCH];
    uint64_t count = 0;
    for (uint64_t search = self->errors; search > 0 && count < SFX_SEARCH_BATCH; search--) {
        if (sfx_search_is_needed(cuts, search)) {
            heads[count] = plain_head(self, cuts[search], &weights[count]);
            weights[count] *= 1 + NEAR_COPIES * (double)(self->errors - search);
            /* Nothing but aligning rules out the candidates of a search with few letters. */
            if (self->matcher->length - cuts[search] < self->index->text.head_symbols) {
                weights[count] *= aligning_steps(self) * aligning_steps(self);
            }
            count += heads[count] != 0;
        }
    }
    if (count == 0) {
        return 0;
    }
    sfx_range ranks[SFX_SEARCH_BATCH];
    sfx_find_prefixes(self->index, heads, count, ranks);
    double cost = 0;
    for (uint64_t i = 0; i < count; i++) {
        cost += weights[i] * (double)(ranks[i].end - ranks[i].begin);
    }
    return cost;
}

static void avoid_repeats(sfx_scheme *self, const uint64_t *usual, uint64_t *trial) {
    double least = REPEAT_SLOWDOWN * self->usual_cost + repeat_cost(self, usual);
    double trial_cost = MODEL_COST * (double)(self->errors + 1);
    copy_cuts(self, trial, usual);
    for (uint64_t step = SHIFT_STEPS; step-- > 0 && least > 2 * trial_cost;) {
        for (uint64_t piece = 1; piece <= self->errors; piece++) {
            trial[piece] = usual[0] + sfx_share(usual[piece] - usual[0], step, SHIFT_STEPS);
        }
        double cost = REPEAT_SLOWDOWN * random_cost(self, trial);
        cost += cost < least ? repeat_cost(self, trial) : 0;
        if (cost < least) {
            least = cost;
            copy_cuts(self, self->cuts, trial);
        }
    }
}

/* A hash of all that the usual cuts depend on. It is never 0. */
static uint64_t shape_of(const sfx_matcher *matcher) {
    uint64_t hash = sfx_mix(matcher->loose_begin) + matcher->loose_end;
    for (uint64_t offset = 0; offset < matcher->length; offset++) {
        uint64_t size = sfx_matcher_at(matcher, offset)->size;
        hash = size == 1 ? hash : sfx_mix(hash + offset) + size;
    }
    return sfx_mix(hash) | 1;
}

static void set_worthwhile(sfx_scheme *self) {
    self->letter_share = 1 / (double)self->matcher->sets->codes;
    self->worthwhile[0] = self->costs.lookup;
    for (uint64_t slack = 1; slack < SFX_SLACKS; slack++) {
        self->worthwhile[slack] = self->worthwhile[slack - 1] * (2 * wrong_ways(self, 1) + 1);
    }
}

bool sfx_scheme_plan(sfx_scheme *scheme, uint64_t errors) {
    uint64_t *usual =
        sfx_list_room(&scheme->memory, scheme->job, CUT_ARRAYS * (errors + 2), sizeof *usual);
    if (usual == NULL) {
        return false;
    }
    scheme->cuts = usual + errors + 2;
    uint64_t *trial = scheme->cuts + errors + 2;
    uint64_t shape = shape_of(scheme->matcher);
    if (shape != scheme->shape || errors != scheme->errors ||
        usual[errors + 1] != scheme->matcher->length) {
        scheme->shape = shape;
        scheme->errors = errors;
        set_worthwhile(scheme);
        find_usual_cuts(scheme, usual, trial);
    }
    scheme->scans = scheme->usual_cost > sfx_scan_cost(scheme);
    copy_cuts(scheme, scheme->cuts, usual);
    if (!scheme->scans && errors > 0) {
        avoid_repeats(scheme, usual, trial);
    }
    return true;
}
