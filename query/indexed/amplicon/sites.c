/* Moves a primer's sites between memory and scratch. */
#include "query/indexed/amplicon/sites.h"

/* A sweep on a circle jumps between a record's two ends, so a window is small. */
enum { WINDOW_SITES = 1024, SPOOL_BUFFER = 1 << 16 };

static bool has_spilled(const sfx_sites *self) {
    return self->spilled.job != NULL;
}

static bool spill(sfx_sites *self) {
    if (!has_spilled(self) && !sfx_spool_open(&self->spilled, self->job, SPOOL_BUFFER)) {
        return false;
    }
    sfx_spool_write(&self->spilled, self->held.items, self->held.count * sizeof(sfx_site));
    self->held.count = 0;
    return sfx_ok(self->job);
}

bool sfx_sites_add(sfx_sites *sites, const sfx_site *site) {
    sites->count++;
    return (sites->held.count < sites->most_held || spill(sites)) &&
           sfx_list_add(&sites->held, sites->job, site, sizeof *site);
}

void sfx_sites_seal(sfx_sites *sites) {
    if (has_spilled(sites)) {
        spill(sites);
    }
}

void sfx_sites_read_window(sfx_sites *sites, uint64_t first) {
    sites->first_held = first;
    sites->held.count = sfx_min(sites->count - first, sfx_min(sites->most_held, WINDOW_SITES));
    sfx_spool_read_at(&sites->spilled, first * sizeof(sfx_site), sites->held.items,
                      sites->held.count * sizeof(sfx_site));
}

void sfx_sites_clear(sfx_sites *sites) {
    sfx_spool_close(&sites->spilled);
    sites->count = sites->first_held = sites->held.count = 0;
}

void sfx_sites_free(sfx_sites *sites) {
    sfx_sites_clear(sites);
    sfx_list_free(&sites->held, sites->job);
}
