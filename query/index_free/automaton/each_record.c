/* The automaton of each record: its size, and its states. */
#include "query/index_free/automaton/automaton.h"

enum { MOST_EDGES = 256 };

typedef struct {
    sfx_stream *stream;
    sfx_automaton_options options;
    uint64_t letters; /* matchable ones, so far */
    sfx_automaton_callback report;
    sfx_state_callback report_state;
    void *context;
} lister;

/* Nothing here asks where strings first end, so an `end` of 0 now marks a state as accepting. That
 * is so for the start already, and for no other. */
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

/* An edge is its target above its letter, and 0 follows the last. */
static void put_state(const sfx_stream *stream, const sfx_automaton *automaton, uint32_t number,
                      sfx_spool *answers) {
    const sfx_state *state = sfx_state_at(automaton, number);
    sfx_spool_put(answers, state->length);
    sfx_spool_put(answers, number == 0 ? 0 : state->link);
    sfx_spool_put(answers, state->end == 0);
    for (uint64_t code = 0; code < stream->codes; code++) {
        uint64_t target = *sfx_edge_target(automaton, number, (uint8_t)code);
        if (target != 0) {
            sfx_spool_put(answers, target << 8 | stream->coding.letter[code]);
        }
    }
    sfx_spool_put(answers, 0);
}

static void answer(void *context, const sfx_loaded *record, sfx_spool *answers) {
    lister *self = context;
    sfx_automaton automaton = {0};
    self->letters += record->matchable;
    if (sfx_automaton_allows(self->stream, &self->options, self->letters) &&
        sfx_automaton_build(&automaton, record)) {
        sfx_spool_put(answers, automaton.state_count);
        sfx_spool_put(answers, automaton.distinct_substrings);
        if (self->report_state != NULL) {
            mark_accepting(&automaton, record);
            for (uint32_t i = 0; i < automaton.state_count && sfx_ok(automaton.job); i++) {
                put_state(self->stream, &automaton, i, answers);
            }
        }
    }
    sfx_automaton_free(&automaton);
}

static bool pass_state(const lister *self, uint64_t number, sfx_cursor *answers) {
    char letters[MOST_EDGES];
    uint64_t targets[MOST_EDGES];
    sfx_automaton_state state = {
        .size = sizeof state, .number = number, .letters = letters, .targets = targets};
    state.length = sfx_cursor_get(answers);
    state.link = sfx_cursor_get(answers);
    state.accepting = sfx_cursor_get(answers);
    for (uint64_t edge; (edge = sfx_cursor_get(answers)) != 0 && state.edges < MOST_EDGES;) {
        letters[state.edges] = (char)edge;
        targets[state.edges++] = edge >> 8;
    }
    return sfx_ok(&self->stream->job) &&
           sfx_stream_goes_on(self->stream, self->report_state(self->context, &state));
}

static bool report_answer(void *context, const sfx_record_list *roster, sfx_cursor *answers) {
    const lister *self = context;
    sfx_automaton_summary summary = {
        .size = sizeof summary, .record = roster->number, .name = roster->name};
    summary.states = sfx_cursor_get(answers);
    summary.distinct_substrings = sfx_cursor_get(answers);
    bool going = sfx_ok(&self->stream->job) &&
                 sfx_stream_goes_on(self->stream, self->report(self->context, &summary));
    for (uint64_t i = 0; going && self->report_state != NULL && i < summary.states; i++) {
        going = pass_state(self, i, answers);
    }
    return going;
}

sfx_status sfx_record_automata(sfx_stream *stream, const sfx_automaton_options *options,
                               sfx_automaton_callback report, sfx_state_callback report_state,
                               void *context, sfx_error *error) {
    lister self = {
        .stream = stream, .report = report, .report_state = report_state, .context = context};
    if (sfx_stream_ask(stream, &self.options, sizeof self.options, options, 0)) {
        sfx_answer_each_record(stream, &(sfx_record_question){sfx_automaton_bytes(stream),
                                                              SFX_AUTOMATON_MOST_LETTERS, answer,
                                                              report_answer, &self});
    }
    return sfx_job_result(&stream->job, error);
}
