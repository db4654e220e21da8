/* Names the kinds of file that users mistake for FASTA. */
#ifndef SFX_IO_SNIFF_H
#define SFX_IO_SNIFF_H

#include "io/base/bits.h"

enum { SFX_SNIFF_SIZE = 512 };

/* What a file that starts with these bytes looks like, and what to do about it. */
const char *sfx_sniff(const uint8_t *bytes, size_t size);

/* The same, but NULL unless it is a known kind. */
const char *sfx_sniff_known(const uint8_t *bytes, size_t size);

#endif
