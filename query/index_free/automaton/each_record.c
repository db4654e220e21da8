/* `sfx_record_automata`: builds each record's suffix automaton, and reports its size and states. */
#include "query/index_free/automaton/automaton.h"

enum { MOST_EDGES = 256 };

typedef struct {
    sfx_stream *stream;
    sfx_automaton_options options;
    uint64_t letters; /* matchable letters in the records so far */
    sfx_automaton_callback report;
    sfx_state_callback report_state;
    void *context;
} lister;

/* Marks the accepting states by an `end` of 0, since this file has no other use for `end`. Before
 * that, only the start state has 0 there, and it is accepting. */
static void mark_accepting(const sfx_automaton *automaton, const sfx_loaded *record) {
    uint64_t gap = record->stream->codes;
    uint32_t state = 0;
    for (uint64_t i = 0; i <= record->length; i++) {
        if (i < record->length && record->letters[i] < gap) {
            state = *sfx_edge_target(automaton, state, record->letters[i]);
            continue;
        }
        for (sfx_state *at; (at = sfx_state_at(automaton, state))->end != 0; state = at->link) {
            at->end = 0;
        }
        state = 0;
    }
}

/* Spools a state. Each edge is one word, target << 8 | letter, and a 0 ends them. */
static void put_state(const sfx_stream *stream, const sfx_automaton *automaton, uint32_t number,
                      sfx_spool *results) {
    const sfx_state *state = sfx_state_at(automaton, number);
    sfx_spool_put(results, state->length);
    sfx_spool_put(results, number == 0 ? 0 : state->link);
    sfx_spool_put(results, state->end == 0);
    for (uint64_t code = 0; code < stream->codes; code++) {
        uint64_t target = *sfx_edge_target(automaton, number, (uint8_t)code);
        if (target != 0) {
            sfx_spool_put(results, target << 8 | stream->coding.letter[code]);
        }
    }
    sfx_spool_put(results, 0);
}

static void compute(void *context, const sfx_loaded *record, sfx_spool *results) {
    lister *self = context;
    sfx_automaton automaton = {0};
    self->letters += record->matchable;
    if (sfx_automaton_allows(self->stream, &self->options, self->letters) &&
        sfx_automaton_build(&automaton, record)) {
        sfx_spool_put(results, automaton.state_count);
        sfx_spool_put(results, automaton.distinct_substrings);
        if (self->report_state != NULL) {
            mark_accepting(&automaton, record);
            for (uint32_t i = 0; i < automaton.state_count && sfx_ok(automaton.job); i++) {
                put_state(self->stream, &automaton, i, results);
            }
        }
    }
    sfx_automaton_free(&automaton);
}

static bool pass_state(const lister *self, uint64_t number, sfx_cursor *results) {
    char letters[MOST_EDGES];
    uint64_t targets[MOST_EDGES];
    sfx_automaton_state state = {
        .size = sizeof state, .number = number, .letters = letters, .targets = targets};
    state.length = sfx_cursor_get(results);
    state.link = sfx_cursor_get(results);
    state.accepting = sfx_cursor_get(results);
    for (uint64_t edge; (edge = sfx_cursor_get(results)) != 0 && state.edges < MOST_EDGES;) {
        letters[state.edges] = (char)edge;
        targets[state.edges++] = edge >> 8;
    }
    return sfx_ok(&self->stream->job) &&
           sfx_goes_on(&self->stream->job, self->report_state(self->context, &state));
}

static bool report_result(void *context, const sfx_record_list *record_list, sfx_cursor *results) {
    const lister *self = context;
    sfx_automaton_summary summary = {
        .size = sizeof summary, .record = record_list->number, .name = record_list->name};
    summary.states = sfx_cursor_get(results);
    summary.distinct_substrings = sfx_cursor_get(results);
    bool going = sfx_ok(&self->stream->job) &&
                 sfx_goes_on(&self->stream->job, self->report(self->context, &summary));
    for (uint64_t i = 0; going && self->report_state != NULL && i < summary.states; i++) {
        going = pass_state(self, i, results);
    }
    return going;
}

sfx_status sfx_record_automata(sfx_stream *stream, const sfx_automaton_options *options,
                               sfx_automaton_callback report, sfx_state_callback report_state,
                               void *context, sfx_error *error) {
    lister self = {
        .stream = stream, .report = report, .report_state = report_state, .context = context};
    if (sfx_stream_begin(stream, &self.options, sizeof self.options, options, 0)) {
        sfx_for_each_record(stream, &(sfx_record_task){sfx_automaton_bytes(stream),
                                                       SFX_AUTOMATON_MOST_LETTERS, compute,
                                                       report_result, &self});
    }
    return sfx_job_result(&stream->job, error);
}
