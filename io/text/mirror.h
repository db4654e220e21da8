/* The text of both strands is the plain text and then its mirror: the same segments in reverse
 * order, each as its reverse complement with a terminator after it. It is made, and checked, by
 * reading the packed text backwards in constant memory. */
#ifndef SFX_IO_TEXT_MIRROR_H
#define SFX_IO_TEXT_MIRROR_H

#include "io/text/make_text.h"

/* Refuses an input that is not DNA. */
SFX_MUST_USE bool sfx_mirror_accepts(const sfx_making *making);

/* Replaces the plain text that has been made by that of both strands, and checks it. */
SFX_MUST_USE bool sfx_mirror_text(const sfx_making *making, sfx_made_text *made);

/* Whether the second half of a text of both strands mirrors the first, in its codes and its
 * segments' ends. It compares no checksum. */
SFX_MUST_USE bool sfx_check_mirror(const sfx_container *text, const sfx_facts *facts);

#endif
