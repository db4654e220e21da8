/* Builds a suffix automaton by Blumer's online construction. A new letter makes a state for the
 * segment so far, and each suffix that had no edge for that letter gets one to it. The first suffix
 * that has such an edge leads to the new state's suffix link, which is split if it also holds
 * longer strings. Each segment begins again at the start state. n letters make at most 2n + 1
 * states and 3n edges, in linear time. */
#include "query/index_free/automaton/automaton.h"

#include "io/base/memory.h"

#include <inttypes.h>

#define NO_STATE UINT32_MAX

enum { BASES = 4, STATES_A_LETTER = 2, EDGES_A_LETTER = 3, SLOTS_A_LETTER = 4 };
enum { LETTERS_BETWEEN_POLLS = 1 << 16 };

static uint64_t state_size(bool is_dna) {
    return sizeof(sfx_state) + (is_dna ? BASES : 1) * sizeof(uint32_t);
}

uint64_t sfx_automaton_bytes(const sfx_stream *stream) {
    bool is_dna = stream->coding.alphabet == SFX_ALPHABET_DNA;
    uint64_t table = EDGES_A_LETTER * sizeof(sfx_edge) + SLOTS_A_LETTER * sizeof(uint32_t);
    return STATES_A_LETTER * state_size(is_dna) + (is_dna ? 0 : table);
}

bool sfx_automaton_allows(sfx_stream *stream, const sfx_automaton_options *options,
                          uint64_t letters) {
    return options->most_letters == 0 || letters <= options->most_letters ||
           sfx_fail(&stream->job, SFX_ERROR_ARGUMENT,
                    "%s: the automaton is too large: the limit is %" PRIu64 " letters in all",
                    sfx_stream_path(stream), options->most_letters);
}

static uint32_t add_state(sfx_automaton *self, uint32_t length, uint32_t link, uint32_t end) {
    sfx_state *state = sfx_state_at(self, self->state_count);
    state->length = length;
    state->link = link;
    state->end = end;
    return self->state_count++;
}

SFX_INLINE void add_edge(sfx_automaton *self, uint32_t source, uint8_t code, uint32_t target) {
    sfx_state *state = sfx_state_at(self, source);
    if (self->is_dna) {
        state->out[code] = target;
        return;
    }
    self->edges[++self->edge_count] = (sfx_edge){source, target, state->out[0], code};
    *sfx_edge_slot(self, source, code) = state->out[0] = self->edge_count;
}

static void copy_edges(sfx_automaton *self, const sfx_state *from, uint32_t to) {
    if (self->is_dna) {
        memcpy(sfx_state_at(self, to)->out, from->out, BASES * sizeof(uint32_t));
        return;
    }
    for (uint32_t edge = from->out[0]; edge != 0; edge = self->edges[edge].earlier) {
        add_edge(self, to, (uint8_t)self->edges[edge].code, self->edges[edge].target);
    }
}

/* Follows an existing edge, and splits its target if that also holds longer strings. */
static uint32_t follow_exactly(sfx_automaton *self, uint32_t source, uint8_t code) {
    uint32_t target = *sfx_edge_target(self, source, code);
    sfx_state *whole = sfx_state_at(self, target);
    uint32_t length = sfx_state_at(self, source)->length + 1;
    if (whole->length == length) {
        return target;
    }
    uint32_t part = add_state(self, length, whole->link, whole->end);
    copy_edges(self, whole, part);
    whole->link = part;
    for (uint32_t *edge;
         source != NO_STATE && *(edge = sfx_edge_target(self, source, code)) == target;
         source = sfx_state_at(self, source)->link) {
        *edge = part;
    }
    return part;
}

/* `last` is the state of the segment so far. Returns that after one more letter. */
static uint32_t extend(sfx_automaton *self, uint32_t last, uint8_t code) {
    self->letters++;
    if (*sfx_edge_target(self, last, code) != 0) {
        return follow_exactly(self, last, code);
    }
    uint32_t length = sfx_state_at(self, last)->length + 1;
    uint32_t next = add_state(self, length, 0, self->letters);
    do {
        add_edge(self, last, code, next);
        last = sfx_state_at(self, last)->link;
    } while (last != NO_STATE && *sfx_edge_target(self, last, code) == 0);
    self->distinct_substrings += length;
    if (last != NO_STATE) {
        self->distinct_substrings -= sfx_state_at(self, last)->length + 1;
        sfx_state_at(self, next)->link = follow_exactly(self, last, code);
    }
    return next;
}

static bool allocate(sfx_automaton *self, uint64_t letters) {
    self->state_size = state_size(self->is_dna);
    self->states = sfx_alloc(self->job, (STATES_A_LETTER * letters + 1) * self->state_size);
    if (!self->is_dna) {
        self->slot_count = SLOTS_A_LETTER * letters + 1;
        self->edges = sfx_alloc(self->job, (EDGES_A_LETTER * letters + 1) * sizeof *self->edges);
        self->slots = sfx_alloc(self->job, self->slot_count * sizeof *self->slots);
    }
    return self->states != NULL && sfx_ok(self->job);
}

bool sfx_automaton_build(sfx_automaton *automaton, const sfx_loaded *loaded) {
    sfx_stream *stream = loaded->stream;
    *automaton =
        (sfx_automaton){.job = &stream->job, .is_dna = stream->coding.alphabet == SFX_ALPHABET_DNA};
    if (!allocate(automaton, loaded->matchable)) {
        return false;
    }
    sfx_stream_encode(stream, loaded->letters, loaded->length, loaded->letters);
    uint32_t last = add_state(automaton, 0, NO_STATE, 0);
    for (uint64_t i = 0; i < loaded->length; i++) {
        uint8_t code = loaded->letters[i];
        last = code < stream->codes ? extend(automaton, last, code) : 0;
        if ((i + 1) % LETTERS_BETWEEN_POLLS == 0 &&
            !sfx_progress(&stream->job, "automaton", i, loaded->length)) {
            return false;
        }
    }
    return true;
}

void sfx_automaton_free(sfx_automaton *automaton) {
    sfx_free(automaton->job, automaton->states);
    sfx_free(automaton->job, automaton->edges);
    sfx_free(automaton->job, automaton->slots);
    *automaton = (sfx_automaton){0};
}
