/* On diagonal d, the pattern's letter i faces the strand's letter d + i. Distances never fall along
 * a diagonal, so its reach, the furthest offset within some number of edits, tells them all. */
#include "query/indexed/inexact/aligner.h"

#include "io/base/memory.h"

#include <inttypes.h>
#include <stdio.h>

/* Far from any place or offset, and yet safe to add to. */
#define FAR (INT64_MAX / 4)

enum { MOST_OPERATION_SIZE = 24 }; /* a count, a letter and a 0 byte */

/* The pattern, and the part of the strand that is decoded. Outside it, nothing matches. */
typedef struct {
    sfx_matcher pattern;
    int64_t length;
    int64_t loose_begin;
    int64_t loose_end;
    const uint8_t *codes;
    int64_t from;
    int64_t to;
} pairing;

SFX_INLINE int64_t lesser(int64_t a, int64_t b) {
    return a < b ? a : b;
}

SFX_INLINE int64_t greater(int64_t a, int64_t b) {
    return a > b ? a : b;
}

void sfx_aligner_free(sfx_aligner *aligner) {
    sfx_free(aligner->job, aligner->words);
    sfx_list_free(&aligner->codes, aligner->job);
    sfx_list_free(&aligner->reaches, aligner->job);
    sfx_list_free(&aligner->cigar, aligner->job);
}

static bool fits_a_word(const sfx_matcher *pattern) {
    return pattern->loose_end - pattern->loose_begin <= SFX_MYERS_LETTERS;
}

bool sfx_aligner_prepare(sfx_aligner *aligner) {
    const sfx_matcher *pattern = aligner->pattern;
    if (fits_a_word(pattern) && aligner->words == NULL) {
        aligner->words = sfx_alloc(aligner->job, 2 * sizeof *aligner->words);
    }
    for (size_t i = 0; i < 2 && fits_a_word(pattern) && aligner->words != NULL; i++) {
        sfx_myers_set(&aligner->words[i], pattern, &aligner->index->text, pattern->loose_begin,
                      pattern->loose_end - pattern->loose_begin, i == 1);
    }
    return sfx_ok(aligner->job);
}

void sfx_aligner_enter(sfx_aligner *aligner, const sfx_surroundings *around, bool reverse) {
    uint64_t before = reverse ? around->after.length : around->before.length;
    uint64_t after = reverse ? around->before.length : around->after.length;
    aligner->around = *around;
    aligner->reverse = reverse;
    aligner->low = around->endless ? -FAR : -(int64_t)before;
    aligner->high = around->endless ? FAR : (int64_t)(around->own.length + after);
}

static void reverse_complement(uint8_t *codes, uint64_t count) {
    for (uint64_t i = 0; i < (count + 1) / 2; i++) {
        uint8_t first = codes[i];
        codes[i] = SFX_BASES - 1 - codes[count - 1 - i];
        codes[count - 1 - i] = SFX_BASES - 1 - first;
    }
}

static bool decode(sfx_aligner *self, int64_t from, int64_t to, pairing *out) {
    from = greater(from, self->low);
    to = greater(lesser(to, self->high), from);
    uint8_t *codes = sfx_list_room(&self->codes, self->job, (uint64_t)(to - from), 1);
    if (codes == NULL) {
        return false;
    }
    int64_t length = (int64_t)self->around.own.length;
    sfx_read_surroundings(&self->index->text, &self->around, self->reverse ? length - to : from,
                          self->reverse ? length - from : to, codes);
    if (self->reverse) {
        reverse_complement(codes, (uint64_t)(to - from));
    }
    *out = (pairing){.pattern = *self->pattern,
                     .length = (int64_t)self->pattern->length,
                     .loose_begin = (int64_t)self->pattern->loose_begin,
                     .loose_end = (int64_t)self->pattern->loose_end,
                     .codes = codes,
                     .from = from,
                     .to = to};
    return true;
}

SFX_INLINE bool matches(const pairing *pair, int64_t diagonal, int64_t offset) {
    uint64_t at = (uint64_t)(diagonal + offset - pair->from);
    return at < (uint64_t)(pair->to - pair->from) &&
           sfx_set_holds(sfx_matcher_at(&pair->pattern, (uint64_t)offset), pair->codes[at]);
}

/* The first offset from `offset` on that does not match, or `limit`. */
SFX_INLINE int64_t slide(const pairing *pair, int64_t diagonal, int64_t offset, int64_t limit) {
    while (offset < limit && matches(pair, diagonal, offset)) {
        offset++;
    }
    return lesser(offset, limit);
}

SFX_INLINE bool may_start(const pairing *pair, int64_t diagonal) {
    return diagonal >= pair->from &&
           slide(pair, diagonal, 0, pair->loose_begin) == pair->loose_begin;
}

SFX_INLINE bool may_end(const pairing *pair, int64_t diagonal) {
    return diagonal + pair->length <= pair->to &&
           slide(pair, diagonal, pair->loose_end, pair->length) == pair->length;
}

/* ---- Forwards, from any start ---- */

/* Takes `count` reaches, of the diagonals from `first` on, one edit further. It reads one more on
 * each side. */
static void allow_another_edit(const pairing *pair, int64_t *reaches, int64_t first,
                               int64_t count) {
    int64_t lower = reaches[-1];
    for (int64_t i = 0; i < count; i++) {
        int64_t offset = greater(lower, greater(reaches[i], reaches[i + 1]) + 1);
        lower = reaches[i];
        reaches[i] = offset < 0 ? -FAR : slide(pair, first + i, offset, pair->loose_end);
    }
}

/* This and the next write the distances of the loose letters on `count` diagonals from `first` on,
 * or some number above `most`. */
static bool distances_by_diagonals(sfx_aligner *self, const pairing *pair, int64_t first,
                                   int64_t count, int64_t most, uint16_t *distances) {
    int64_t *reaches =
        sfx_list_room(&self->reaches, self->job, (uint64_t)(count + 2 * most), sizeof *reaches);
    if (reaches == NULL) {
        return false;
    }
    reaches += most;
    for (int64_t i = -most; i < count + most; i++) {
        reaches[i] = may_start(pair, first + i)
                         ? slide(pair, first + i, pair->loose_begin, pair->loose_end)
                         : -FAR;
    }
    for (int64_t i = 0; i < count; i++) {
        distances[i] = reaches[i] != pair->loose_end;
    }
    for (int64_t margin = most; margin-- > 0;) {
        allow_another_edit(pair, reaches - margin, first - margin, count + 2 * margin);
        for (int64_t i = 0; i < count; i++) {
            distances[i] = (uint16_t)(distances[i] + (reaches[i] != pair->loose_end));
        }
    }
    return true;
}

/* For a pattern that may start anywhere. */
static void distances_by_word(const sfx_myers_pattern *word, const pairing *pair, int64_t first,
                              int64_t count, uint16_t *distances) {
    sfx_myers_column column = sfx_myers_start(word);
    int64_t place = pair->from;
    for (int64_t i = 0; i < count; i++) {
        for (int64_t end = lesser(first + i + pair->loose_end, pair->to); place < end; place++) {
            sfx_myers_step(&column, word->masks[pair->codes[place - pair->from]], 0);
        }
        distances[i] = (uint16_t)column.distance;
    }
}

bool sfx_least_distances(sfx_aligner *aligner, int64_t first, uint64_t count, uint64_t most,
                         uint16_t *distances) {
    int64_t ends = (int64_t)count;
    int64_t diagonal = first - (int64_t)aligner->pattern->length; /* of the first end */
    pairing pair;
    if (!decode(aligner, diagonal - (int64_t)most, first + ends - 1, &pair)) {
        return false;
    }
    if (fits_a_word(aligner->pattern) && pair.loose_begin == 0) {
        distances_by_word(&aligner->words[0], &pair, diagonal, ends, distances);
    } else if (!distances_by_diagonals(aligner, &pair, diagonal, ends, (int64_t)most, distances)) {
        return false;
    }
    for (int64_t i = 0; i < ends; i++) {
        bool near = distances[i] <= most && may_end(&pair, diagonal + i);
        distances[i] = near ? distances[i] : SFX_TOO_FAR;
    }
    return true;
}

/* ---- Backwards, from one end ---- */

/* For each number of edits, the least offset that they reach on each diagonal within so many of the
 * end's own. */
typedef struct {
    pairing pair;
    int64_t diagonal;
    int64_t *reaches;
} history;

SFX_INLINE int64_t reach_of(const history *past, int64_t edits, int64_t diagonal) {
    int64_t shift = diagonal - past->diagonal;
    return shift < -edits || shift > edits ? FAR : past->reaches[edits * edits + edits + shift];
}

SFX_INLINE int64_t slide_back(const pairing *pair, int64_t diagonal, int64_t offset) {
    while (offset > pair->loose_begin && matches(pair, diagonal, offset - 1)) {
        offset--;
    }
    return greater(offset, pair->loose_begin);
}

static bool align_back(sfx_aligner *self, int64_t end, int64_t distance, history *past) {
    past->diagonal = end - (int64_t)self->pattern->length;
    past->reaches = sfx_list_room(&self->reaches, self->job,
                                  (uint64_t)((distance + 1) * (distance + 1)), sizeof(int64_t));
    if (past->reaches == NULL || !decode(self, past->diagonal - distance, end, &past->pair)) {
        return false;
    }
    int64_t *next = past->reaches;
    *next++ = slide_back(&past->pair, past->diagonal, past->pair.loose_end);
    for (int64_t edits = 1; edits <= distance; edits++) {
        for (int64_t at = past->diagonal - edits; at <= past->diagonal + edits; at++) {
            int64_t offset =
                lesser(reach_of(past, edits - 1, at), reach_of(past, edits - 1, at - 1)) - 1;
            *next++ =
                slide_back(&past->pair, at, lesser(offset, reach_of(past, edits - 1, at + 1)));
        }
    }
    return true;
}

static uint64_t shortest_by_word(sfx_aligner *self, int64_t end, uint64_t distance) {
    const sfx_myers_pattern *word = &self->words[1];
    int64_t diagonal = end - (int64_t)self->pattern->length;
    pairing pair;
    if (!decode(self, diagonal - (int64_t)distance, end, &pair)) {
        return 0;
    }
    sfx_myers_column column = sfx_myers_start(word);
    int64_t place = diagonal + pair.loose_end;
    for (bool found = false; !found && place > pair.from;) {
        uint64_t mask = word->masks[pair.codes[--place - pair.from]];
        found = sfx_myers_step(&column, mask, sfx_myers_first_row(word)) == distance &&
                may_start(&pair, place - pair.loose_begin);
    }
    return (uint64_t)(end - place + pair.loose_begin);
}

static uint64_t shortest_by_diagonals(sfx_aligner *self, int64_t end, int64_t distance) {
    history past;
    if (!align_back(self, end, distance, &past)) {
        return 0;
    }
    int64_t start = past.diagonal + distance;
    while (start > past.diagonal - distance &&
           (reach_of(&past, distance, start) > past.pair.loose_begin ||
            !may_start(&past.pair, start))) {
        start--;
    }
    return (uint64_t)(end - start);
}

uint64_t sfx_shortest_stretch(sfx_aligner *aligner, int64_t end, uint64_t distance) {
    if (distance == 0) {
        return aligner->pattern->length;
    }
    return fits_a_word(aligner->pattern) ? shortest_by_word(aligner, end, distance)
                                         : shortest_by_diagonals(aligner, end, (int64_t)distance);
}

/* ---- CIGAR ---- */

typedef struct {
    sfx_aligner *aligner;
    char operation;
    uint64_t count;
} cigar_writer;

/* A 0 for `operation` ends the text. */
static void add_operation(cigar_writer *self, char operation) {
    if (operation != self->operation && self->count > 0) {
        sfx_list *text = &self->aligner->cigar;
        char *room = sfx_list_room(text, self->aligner->job, MOST_OPERATION_SIZE, 1);
        if (room != NULL) {
            text->count += (uint64_t)snprintf(room, MOST_OPERATION_SIZE, "%" PRIu64 "%c",
                                              self->count, self->operation);
        }
        self->count = 0;
    }
    self->operation = operation;
    self->count++;
}

/* The first step of a best alignment from `offset` on, which has `edits` left to place. */
static char next_operation(const history *past, int64_t diagonal, int64_t offset, int64_t edits) {
    const pairing *pair = &past->pair;
    if (edits == 0 || offset < pair->loose_begin) {
        return matches(pair, diagonal, offset) ? '=' : 'X';
    }
    if (offset == pair->loose_end) {
        return 'D';
    }
    if (diagonal + offset == past->diagonal + pair->loose_end) {
        return 'I';
    }
    if (matches(pair, diagonal, offset)) {
        return '=';
    }
    if (reach_of(past, edits - 1, diagonal) <= offset + 1) {
        return 'X';
    }
    return reach_of(past, edits - 1, diagonal - 1) <= offset + 1 ? 'I' : 'D';
}

const char *sfx_cigar(sfx_aligner *aligner, int64_t end, uint64_t length, uint64_t distance,
                      bool indels) {
    int64_t edits = indels ? (int64_t)distance : 0;
    history past;
    if (!align_back(aligner, end, edits, &past)) {
        return NULL;
    }
    cigar_writer writer = {.aligner = aligner};
    aligner->cigar.count = 0;
    int64_t diagonal = end - (int64_t)length;
    for (int64_t offset = 0; offset < past.pair.length || edits > 0;) {
        char operation = next_operation(&past, diagonal, offset, edits);
        edits -= edits > 0 && operation != '=';
        add_operation(&writer, operation);
        offset += operation != 'D';
        diagonal += (operation == 'D') - (operation == 'I');
    }
    add_operation(&writer, 0);
    return sfx_ok(aligner->job) ? aligner->cigar.items : NULL;
}
