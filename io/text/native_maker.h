/* The maker of the text of suffice's own index. */
#ifndef SFX_IO_TEXT_NATIVE_MAKER_H
#define SFX_IO_TEXT_NATIVE_MAKER_H

#include "io/text/make_text.h"

extern const sfx_text_maker sfx_native_maker;

#endif
