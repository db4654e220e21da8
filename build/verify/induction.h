/* Checks SA and LCP of a text of four symbols by what they imply about themselves, at a cost that
 * does not depend on the LCP. Take the rows whose suffix follows a symbol c, in order, and step
 * each back by one. That must give exactly the rows that begin with c, and the LCP of two of these
 * is one more than the least LCP between the rows that they came from. If that holds for every c,
 * and the terminators come first and in order, both arrays are right (Burkhardt and Kärkkäinen for
 * SA; Wu, Nong, Chan and Han for LCP).
 *
 * The rows that are, and those that are implied, are compared by Karp-Rabin fingerprints. Those of
 * adjacent runs of rows can be joined, so runs are checked apart, and the verdict comes at the end.
 */
#ifndef SFX_BUILD_INDUCTION_H
#define SFX_BUILD_INDUCTION_H

#include "build/verify/field.h"
#include "io/format/frame.h"
#include "suffice/base.h"

/* Of a sequence of rows. All zeros is that of none. */
typedef struct {
    uint64_t count;
    uint64_t power; /* the base, to the count */
    uint64_t positions;
    uint64_t lcps;
} sfx_row_prints;

/* The rows implied by a run, for one symbol. The first one's LCP counts as 0 until it is joined. */
typedef struct {
    sfx_row_prints rows;
    uint64_t least_before; /* the least LCP in the run up to the first row that implies one */
    uint64_t least_after;  /* and after the last, or in all of the run */
} sfx_implied;

/* All zeros is that of no rows. */
typedef struct {
    uint64_t count;
    uint64_t misplaced_terminators;
    sfx_row_prints own; /* without the terminators' */
    sfx_implied implied[SFX_BASE_CODES];
} sfx_induction;

/* Whether a build checks its rows this way, in place of checker.h's. */
static inline bool sfx_checks_by_induction(const sfx_facts *facts) {
    return facts->verified && facts->alphabet == SFX_ALPHABET_DNA;
}

static inline bool sfx_checks_neighbours(const sfx_facts *facts) {
    return facts->verified && !sfx_checks_by_induction(facts);
}

/* The rows need their heads and `befores`, read from the text. */
sfx_induction sfx_induction_of(const sfx_rows *rows, uint64_t base);

/* Appends the run that follows. */
void sfx_induction_append(sfx_induction *run, const sfx_induction *next);

/* The verdict, given the run of all rows. */
bool sfx_induction_holds(const sfx_induction *all);

#endif
