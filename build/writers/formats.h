/* The table of the formats that a build can write. */
#ifndef SFX_BUILD_WRITERS_FORMATS_H
#define SFX_BUILD_WRITERS_FORMATS_H

#include "build/writers/format.h"

/* NULL if there is none of that name. Without a name, suffice's own. */
const sfx_index_format *sfx_find_format(const char *name);

#endif
