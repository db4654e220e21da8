/* A suffix automaton, which accepts the suffixes of some segments. State 0 is the start state, and
 * no edge leads to it. */
#ifndef SFX_QUERY_AUTOMATON_H
#define SFX_QUERY_AUTOMATON_H

#include "query/index_free/stream/whole_record.h"

/* Edges are numbered in 32 bits, and there are up to three for each letter. */
#define SFX_AUTOMATON_MOST_LETTERS UINT64_C(1400000000)

typedef struct {
    uint32_t length; /* of its longest string */
    uint32_t link;
    uint32_t end; /* where its strings first end, counted in matchable letters */
    /* For DNA, each base's target state or 0. Otherwise one word: its newest edge, or 0. */
    uint32_t out[];
} sfx_state;

typedef struct {
    uint32_t source;
    uint32_t target;
    uint32_t earlier; /* edge of the same source, or 0 */
    uint32_t code;
} sfx_edge;

typedef struct {
    sfx_job *job;
    bool is_dna;
    uint8_t *states;
    uint64_t state_size;
    uint32_t state_count;
    uint32_t letters;
    uint64_t distinct_substrings;
    /* Other alphabets than DNA have a hash table of edges, which count from 1. */
    sfx_edge *edges;
    uint32_t edge_count;
    uint32_t *slots;
    uint64_t slot_count;
} sfx_automaton;

/* The bytes of automaton that each matchable letter of the stream needs. */
uint64_t sfx_automaton_bytes(const sfx_stream *stream);

/* Encodes the loaded letters in place, and builds their automaton. Free it even on failure. */
SFX_MUST_USE bool sfx_automaton_build(sfx_automaton *automaton, const sfx_loaded *loaded);
void sfx_automaton_free(sfx_automaton *automaton);

/* Fails if the options allow fewer letters. */
SFX_MUST_USE bool sfx_automaton_allows(sfx_stream *stream, const sfx_automaton_options *options,
                                       uint64_t letters);

SFX_INLINE sfx_state *sfx_state_at(const sfx_automaton *automaton, uint32_t number) {
    return (sfx_state *)(automaton->states + number * automaton->state_size);
}

/* The slot that holds an edge, or that would. */
SFX_INLINE uint32_t *sfx_edge_slot(const sfx_automaton *automaton, uint32_t source, uint8_t code) {
    uint64_t hash = sfx_mix((uint64_t)source << 8 | code);
    uint64_t at = (uint64_t)((sfx_uint128)hash * automaton->slot_count >> 64);
    for (;; at = at + 1 == automaton->slot_count ? 0 : at + 1) {
        uint32_t *slot = &automaton->slots[at];
        const sfx_edge *edge = &automaton->edges[*slot];
        if (*slot == 0 || (edge->source == source && edge->code == code)) {
            return slot;
        }
    }
}

/* Where the target of an edge is kept. It is 0, and not to be changed, if there is no such edge. */
SFX_INLINE uint32_t *sfx_edge_target(const sfx_automaton *automaton, uint32_t source,
                                     uint8_t code) {
    return automaton->is_dna ? &sfx_state_at(automaton, source)->out[code]
                             : &automaton->edges[*sfx_edge_slot(automaton, source, code)].target;
}

#endif
