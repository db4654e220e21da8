/* The table of the formats that a build can write. */
#ifndef SFX_BUILD_WRITERS_FORMATS_H
#define SFX_BUILD_WRITERS_FORMATS_H

#include "build/writers/format.h"

/* Lists those that some SFX_FORMAT_ values need, with suffice's own first, and returns how many. */
size_t sfx_list_formats(uint64_t wanted, const sfx_index_format *list[SFX_MOST_TEXTS]);

/* Of the first of those values, as users type it. NULL if any is unknown. */
const char *sfx_name_of_formats(uint64_t wanted);

#endif
