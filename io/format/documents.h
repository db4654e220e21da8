/* The optional file that speeds up listing documents. Each suffix has a link: one more than the
 * rank of the last suffix before it in the same document, or 0. Level 0 holds the least link of
 * every 64 ranks, and each further level the least of 64 entries of the level below, up to a single
 * one. In a text of both strands, each strand of a document counts as a document here. */
#ifndef SFX_IO_DOCUMENTS_H
#define SFX_IO_DOCUMENTS_H

#include "io/format/layout.h"
#include "suffice/base.h"

enum { SFX_DOCUMENT_FAN_BITS = 6, SFX_DOCUMENT_FAN = 1 << SFX_DOCUMENT_FAN_BITS };

typedef struct {
    uint64_t count;
    uint64_t starts[8]; /* of each level among the entries, then their total */
} sfx_document_levels;

static inline sfx_document_levels sfx_document_levels_of(uint64_t suffixes) {
    sfx_document_levels levels = {0};
    for (uint64_t size = suffixes; size > 1; levels.count++) {
        size = sfx_ceil_div(size, SFX_DOCUMENT_FAN);
        levels.starts[levels.count + 1] = levels.starts[levels.count] + size;
    }
    return levels;
}

/* A kind of which the index has only one document needs no section. */
static inline const char *sfx_documents_tag(sfx_document_kind kind) {
    return kind == SFX_BY_FILE ? SFX_TAG_FILE_LINKS : SFX_TAG_RECORD_LINKS;
}

#endif
