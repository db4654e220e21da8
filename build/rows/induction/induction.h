/* Checks SA and LCP by what they imply about themselves, at a cost that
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

#include "build/rows/induction/implied.h"

/* All zeros is that of no rows. */
typedef struct {
    uint64_t count;
    uint64_t misplaced_terminators;
    sfx_row_prints own; /* without the terminators' */
    uint64_t codes;
    sfx_implied implied[SFX_MOST_CODES];
} sfx_induction;

/* Begins with these rows, which need what sfx_find_heads reads from the text. Of rows without LCP,
 * the positions alone are checked. */
void sfx_induce(sfx_induction *all, const sfx_rows *rows, uint64_t base);

/* Appends the run that follows. */
void sfx_induction_append(sfx_induction *run, const sfx_induction *next);

/* The verdict, given the run of all rows. */
bool sfx_induction_holds(const sfx_induction *all);

#endif
