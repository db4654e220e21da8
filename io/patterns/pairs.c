/* Sorts primers by the stems of their names to find each one's partner, and names the pairs. */
#include "io/patterns/pairs.h"

#include "io/base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define ALONE UINT64_MAX

/* Lists grow by doubling and are copied when they do. */
enum { GROWTH = 3 };

typedef struct {
    uint64_t name; /* these three are offsets into the strings */
    uint64_t stem;
    uint64_t letters;
    uint64_t line;
    uint64_t partner;
    sfx_direction direction;
    bool named;
} primer;

typedef struct {
    const char *stem;
    uint64_t number;
} stem_entry;

static primer *primer_at(const sfx_pairs *self, uint64_t number) {
    return (primer *)self->primers.items + number;
}

static const char *string_at(const sfx_pairs *self, uint64_t offset) {
    return (const char *)self->strings.items + offset;
}

static bool fits(const sfx_pairs *self, uint64_t more) {
    uint64_t held = self->strings.count + self->primers.count * sizeof(primer);
    return self->memory == 0 || self->primers.count < 2 || GROWTH * (held + more) <= self->memory ||
           sfx_fail(self->job, SFX_ERROR_MEMORY,
                    "%s: the primers do not fit in --memory while they are paired up; give more, "
                    "or a table with a pair in each row",
                    self->lexer->source.path);
}

bool sfx_pairs_add(sfx_pairs *pairs, const sfx_sequence *next, bool named,
                   sfx_direction direction) {
    if (next->length == 0) {
        pairs->lexer->line = next->line;
        return sfx_lexer_refuse(pairs->lexer, "the primer %.60s has no letters", next->name);
    }
    uint64_t name_size = strlen(next->name) + 1;
    uint64_t size = 2 * name_size + next->length + 1;
    char *room = fits(pairs, size) ? sfx_list_room(&pairs->strings, pairs->job, size, 1) : NULL;
    if (room == NULL) {
        return false;
    }
    uint64_t at = pairs->strings.count;
    primer own = {at, at + name_size, at + 2 * name_size, next->line, ALONE, direction, named};
    memcpy(room, next->name, name_size);
    memcpy(room + name_size, next->name, name_size);
    memcpy(room + 2 * name_size, next->letters, next->length + 1);
    if (named) {
        sfx_direction told = sfx_direction_of_name(next->name, room + name_size);
        if (direction == SFX_NO_DIRECTION) {
            own.direction = told;
        } else if (told != direction) {
            own.stem = own.name;
        }
    }
    pairs->strings.count += size;
    return sfx_list_add(&pairs->primers, pairs->job, &own, sizeof own);
}

static void join(const sfx_pairs *self, uint64_t one, uint64_t other) {
    primer_at(self, one)->partner = other;
    primer_at(self, other)->partner = one;
}

static bool are_opposite(const primer *a, const primer *b) {
    return a->direction != SFX_NO_DIRECTION && b->direction != SFX_NO_DIRECTION &&
           a->direction != b->direction;
}

static bool lack_directions(const primer *a, const primer *b) {
    return a->direction == SFX_NO_DIRECTION && b->direction == SFX_NO_DIRECTION;
}

static int compare_stems(const void *one, const void *other) {
    const stem_entry *a = one;
    const stem_entry *b = other;
    int order = strcasecmp(a->stem, b->stem);
    return order != 0 ? order : (a->number > b->number) - (a->number < b->number);
}

/* Whether primers of one stem fall into pairs, two by two. The same letters twice under one name
 * are a primer that several pairs share. */
static bool are_pairs(const sfx_pairs *self, const stem_entry *group, uint64_t count) {
    bool all = count % 2 == 0;
    for (uint64_t i = 0; all && i < count; i += 2) {
        const primer *a = primer_at(self, group[i].number);
        const primer *b = primer_at(self, group[i + 1].number);
        all = are_opposite(a, b) ||
              (lack_directions(a, b) &&
               strcasecmp(string_at(self, a->letters), string_at(self, b->letters)) != 0);
    }
    return all;
}

/* Returns how many pairs it made. */
static uint64_t join_by_stems(const sfx_pairs *self) {
    stem_entry *stems = sfx_alloc(self->job, self->primers.count * sizeof *stems);
    if (stems == NULL) {
        return 0;
    }
    uint64_t count = 0;
    for (uint64_t i = 0; i < self->primers.count; i++) {
        stems[count] = (stem_entry){string_at(self, primer_at(self, i)->stem), i};
        count += primer_at(self, i)->named;
    }
    qsort(stems, count, sizeof *stems, compare_stems);
    uint64_t joined = 0;
    for (uint64_t first = 0, end = 0; first < count; first = end) {
        while (end < count && strcasecmp(stems[first].stem, stems[end].stem) == 0) {
            end++;
        }
        for (bool pairs_up = are_pairs(self, stems + first, end - first); pairs_up && first < end;
             first += 2, joined++) {
            join(self, stems[first].number, stems[first + 1].number);
        }
    }
    sfx_free(self->job, stems);
    return joined;
}

static bool refuse_alone(const sfx_pairs *self, const primer *alone) {
    self->lexer->line = alone->line;
    return sfx_lexer_refuse(self->lexer,
                            "the primer %.60s has no partner; name two as NAME_F and NAME_R, or "
                            "give a table with a pair in each row",
                            string_at(self, alone->name));
}

/* Where other primers show how they pair up, one that does not may be a probe, or have lost its
 * partner. So mere order pairs primers only in a file that tells nothing else. */
bool sfx_pairs_match(sfx_pairs *pairs) {
    uint64_t count = pairs->primers.count;
    bool names_tell = join_by_stems(pairs) > 0;
    bool only_order = !names_tell;
    for (uint64_t i = 0; i < count; i++) {
        only_order = only_order && primer_at(pairs, i)->direction == SFX_NO_DIRECTION;
    }
    for (uint64_t i = 0; i < count && sfx_ok(pairs->job); i++) {
        const primer *own = primer_at(pairs, i);
        if (own->partner != ALONE) {
            continue;
        }
        const primer *next = own + 1;
        if (i + 1 == count || next->partner != ALONE || !(only_order || are_opposite(own, next))) {
            return refuse_alone(pairs, own);
        }
        if (names_tell && own->named && next->named &&
            strcasecmp(string_at(pairs, own->stem), string_at(pairs, next->stem)) != 0) {
            sfx_lexer_warn(pairs->lexer, own->line,
                           "%.60s and %.60s are taken as a pair, though their names differ",
                           string_at(pairs, own->name), string_at(pairs, next->name));
        }
        join(pairs, i, i + 1);
    }
    return sfx_ok(pairs->job);
}

/* What both primers are called, or the only one that has a name. NULL if there is no such name. */
static const char *shared_name(const sfx_pairs *self, const primer *forward,
                               const primer *reverse) {
    const char *stem = string_at(self, (forward->named ? forward : reverse)->stem);
    if (forward->named && reverse->named) {
        return *stem != '\0' && strcasecmp(stem, string_at(self, reverse->stem)) == 0 ? stem : NULL;
    }
    bool is_one =
        forward->named != reverse->named || strcmp(stem, string_at(self, forward->stem)) == 0;
    return *stem != '\0' && is_one ? stem : NULL;
}

static bool write_pair(sfx_pairs *self, const primer *forward, const primer *reverse,
                       sfx_sequence *pair) {
    const char *names[2] = {string_at(self, forward->name), string_at(self, reverse->name)};
    const char *letters[2] = {string_at(self, forward->letters), string_at(self, reverse->letters)};
    size_t length = strlen(letters[0]) + 1 + strlen(letters[1]);
    size_t name_size = strlen(names[0]) + strlen(names[1]) + 2;
    char *room = sfx_list_room(&self->pair, self->job, length + 1 + name_size, 1);
    if (room == NULL) {
        return false;
    }
    snprintf(room, length + 1, "%s %s", letters[0], letters[1]);
    snprintf(room + length + 1, name_size, "%s/%s", names[0], names[1]);
    const char *shared = shared_name(self, forward, reverse);
    *pair = (sfx_sequence){.name = shared != NULL ? shared : room + length + 1,
                           .letters = room,
                           .length = length,
                           .line = sfx_min(forward->line, reverse->line)};
    return true;
}

bool sfx_pairs_next(sfx_pairs *pairs, sfx_sequence *pair) {
    if (!sfx_pairs_are_left(pairs)) {
        pairs->primers.count = pairs->strings.count = pairs->given = 0;
        return false;
    }
    const primer *first = primer_at(pairs, pairs->given);
    const primer *second = primer_at(pairs, first->partner);
    do {
        pairs->given++;
    } while (sfx_pairs_are_left(pairs) && primer_at(pairs, pairs->given)->partner < pairs->given);
    return first->direction == SFX_REVERSE_PRIMER ? write_pair(pairs, second, first, pair)
                                                  : write_pair(pairs, first, second, pair);
}

void sfx_pairs_free(sfx_pairs *pairs) {
    sfx_list_free(&pairs->primers, pairs->job);
    sfx_list_free(&pairs->strings, pairs->job);
    sfx_list_free(&pairs->pair, pairs->job);
}
