/* The total of an index's k-mers, which both their spectrum and their listing need. */
#ifndef SFX_QUERY_SURVEY_SPECTRUM_H
#define SFX_QUERY_SURVEY_SPECTRUM_H

#include "query/indexed/survey/sweep.h"

/* The number of positions at which a k-mer starts. */
uint64_t sfx_kmer_places(sfx_walker *walker, uint64_t k);

#endif
