/* Finds the tracts in a piece of a file, and packs them. */
#include "io/sequence/tracts.h"

#include "io/sequence/alphabet.h"

/* A piece has room for a tract, and for a change of case, in every so many bytes. The parser is
 * as quick with a tract of fewer letters than the first. */
enum { BYTES_PER_TRACT = 256, BYTES_PER_CHANGE = 32 };

/* Tests use pieces so small that they need shorter tracts, and more room than their share. */
enum { LEAST_TRACTS = 64, LEAST_CHANGES = 64 };

/* After a few tries in vain the search takes ever longer steps, so that it wastes little time on
 * protein or on short reads. */
enum { PATIENCE = 4, LONGEST_STEP_BITS = 13 };

/* What is still free of a piece's room. Its codes cannot run out. */
typedef struct {
    sfx_tract *tracts;
    uint16_t *changes;
    size_t changes_left;
    uint8_t *codes;
} free_room;

static size_t most_tracts(size_t piece_size) {
    return sfx_max(piece_size / BYTES_PER_TRACT, LEAST_TRACTS);
}

static size_t most_changes(size_t piece_size) {
    return sfx_max(piece_size / BYTES_PER_CHANGE, LEAST_CHANGES);
}

size_t sfx_tract_room(size_t piece_size) {
    size_t tracts = most_tracts(piece_size);
    return tracts * sizeof(sfx_tract) + most_changes(piece_size) * sizeof(uint16_t) +
           piece_size / 4 + tracts + SFX_BASES_SLACK;
}

void sfx_tract_finder_init(sfx_tract_finder *finder, sfx_vector_level level, size_t piece_size) {
    finder->vector_level = level;
    finder->piece_size = piece_size;
    sfx_letter_set_init(&finder->bases, "ACGT");
    for (size_t lower = 0; lower < 2; lower++) {
        finder->masks[lower] = (sfx_letter_set){0};
        sfx_letter_set_add(&finder->masks[lower], lower ? 'n' : 'N');
    }
}

/* A kernel without vectors stops at each line's end. */
static sfx_unwrapped unwrap_lines(sfx_tract_finder *finder, const uint8_t *from, size_t size,
                                  const sfx_letter_set *set) {
    sfx_unwrap_kernel unwrap = sfx_unwrap_kernel_for(finder->vector_level);
    sfx_unwrapped all = {0};
    for (size_t at = 0; at < size && set->holds[from[at]];) {
        sfx_unwrapped done = unwrap(finder->letters + all.letters, from + at, size - at, set);
        all = (sfx_unwrapped){.taken = at + done.taken,
                              .letters = all.letters + done.letters,
                              .lines = all.lines + (at > 0) + done.lines};
        at = all.taken + (from[all.taken] == '\r');
        at += from[at] == '\n';
    }
    return all;
}

/* False if the changes of case have no room. */
static bool pack(const sfx_tract_finder *finder, sfx_tract *tract, free_room *room) {
    const uint8_t *letters = finder->letters;
    size_t count = tract->letters;
    size_t changes = 0;
    for (size_t at = 0;
         (at += sfx_span_of_case(letters + at, count - at, letters[at] >= 'a')) < count;) {
        if (changes == room->changes_left) {
            return false;
        }
        room->changes[changes++] = (uint16_t)at;
    }
    sfx_pack_all_bases(finder->vector_level, letters, count, room->codes);
    tract->codes = room->codes;
    tract->case_changes = room->changes;
    tract->change_count = (uint16_t)changes;
    room->codes += sfx_ceil_div(count, 4);
    room->changes += changes;
    room->changes_left -= changes;
    return true;
}

/* Of no size, if none starts here. */
static sfx_tract tract_at(sfx_tract_finder *finder, const uint8_t *from, size_t left) {
    const sfx_letter_set *set =
        finder->bases.holds[*from] ? &finder->bases : &finder->masks[*from == 'n'];
    sfx_unwrapped done = unwrap_lines(finder, from, sfx_min(left, SFX_LONGEST_TRACT), set);
    return (sfx_tract){.bytes = from,
                       .size = (uint16_t)done.taken,
                       .letters = (uint16_t)done.letters,
                       .lines = (uint16_t)done.lines};
}

void sfx_find_tracts(sfx_tract_finder *finder, sfx_input_piece *piece, void *room) {
    size_t most = most_tracts(finder->piece_size);
    size_t fewest_letters = sfx_ceil_div(finder->piece_size, most);
    free_room left = {.tracts = room, .changes_left = most_changes(finder->piece_size)};
    left.changes = (void *)(left.tracts + most);
    left.codes = (void *)(left.changes + left.changes_left);
    piece->tracts = left.tracts;
    for (size_t at = 0, misses = 0; at < piece->size;) {
        const uint8_t *from = piece->bytes + at;
        if (*from == '>') { /* a tract that began in a header would be passed by */
            const uint8_t *end = memchr(from, '\n', piece->size - at);
            at = end == NULL ? piece->size : (size_t)(end + 1 - piece->bytes);
            continue;
        }
        sfx_tract tract = tract_at(finder, from, piece->size - at);
        at += sfx_max(tract.size, 1);
        if (tract.letters < fewest_letters) {
            at += ++misses > PATIENCE ? (size_t)1 << sfx_min(misses, LONGEST_STEP_BITS) : 0;
        } else if (!finder->bases.holds[*from] || pack(finder, &tract, &left)) {
            *left.tracts++ = tract;
            misses = 0;
        }
    }
    piece->tract_count = (size_t)(left.tracts - piece->tracts);
}
