/* suffice's own format, which docs/format.md describes. The shards are part of the index. */
#ifndef SFX_BUILD_NATIVE_H
#define SFX_BUILD_NATIVE_H

#include "build/writers/format.h"

extern const sfx_index_format sfx_native_format;

#endif
