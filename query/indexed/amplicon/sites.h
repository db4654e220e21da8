/* The sites of one primer on one strand, in the order of the text. They stay in memory up to a
 * limit, and past it all go to scratch, from where they are read back a window at a time. */
#ifndef SFX_QUERY_AMPLICON_SITES_H
#define SFX_QUERY_AMPLICON_SITES_H

#include "io/base/list.h"
#include "io/base/spool.h"

typedef struct {
    uint64_t record;
    uint64_t start;
    uint64_t mismatches;
} sfx_site;

/* Set the first two, and zero the rest. Add the sites, seal them, read them, and clear them. */
typedef struct {
    sfx_job *job;
    uint64_t most_held; /* at least 1 */
    uint64_t count;
    sfx_list held;
    uint64_t first_held;
    sfx_spool spilled; /* closed while all are held */
} sfx_sites;

SFX_MUST_USE bool sfx_sites_add(sfx_sites *sites, const sfx_site *site);
void sfx_sites_seal(sfx_sites *sites);
void sfx_sites_clear(sfx_sites *sites);
void sfx_sites_free(sfx_sites *sites);

void sfx_sites_read_window(sfx_sites *sites, uint64_t first);

/* If scratch cannot be read, the job fails and the site is zeros. */
static inline sfx_site sfx_site_at(sfx_sites *sites, uint64_t number) {
    if (number - sites->first_held >= sites->held.count) {
        sfx_sites_read_window(sites, number);
    }
    return ((const sfx_site *)sites->held.items)[number - sites->first_held];
}

#endif
