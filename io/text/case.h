/* Keeps which letters were in lower case, as soft-masked genomes have their repeats. Only the
 * places where the case changes are stored. */
#ifndef SFX_IO_CASE_H
#define SFX_IO_CASE_H

#include "io/base/spool.h"
#include "io/sequence/tracts.h"

/* All zeros is a closed one. */
typedef struct {
    sfx_spool changes;
    bool lower; /* the last letter */
} sfx_case_table;

/* `first` is the number of the first of these letters among all. */
void sfx_case_table_add(sfx_case_table *table, uint64_t first, const uint8_t *letters,
                        size_t count);
void sfx_case_table_add_tract(sfx_case_table *table, uint64_t first, const sfx_tract *tract);

#endif
