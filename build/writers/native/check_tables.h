/* Checks of a stored index's tables, which read them in constant memory. */
#ifndef SFX_BUILD_NATIVE_CHECK_TABLES_H
#define SFX_BUILD_NATIVE_CHECK_TABLES_H

#include "build/rows/fingerprints/modular.h"
#include "io/format/frame.h"
#include "io/format/manifest.h"

/* The segment ends and their guide, on which every other check relies. */
SFX_MUST_USE bool sfx_check_text_tables(const sfx_container *text, const sfx_facts *facts);

/* That a section of whole words holds what was computed for it. */
SFX_MUST_USE bool sfx_check_section(const sfx_container *file, const char *tag,
                                    const sfx_spool *expected);

/* The summary, and the facts that follow from the frame tables. */
SFX_MUST_USE bool sfx_check_summary(sfx_job *job, const sfx_manifest *manifest);

/* A product stands for the inverse's set of (entry, rank) pairs. This gives its factors from a
 * frame's rows, and sets a bit in `covered` for each row that has one. */
uint64_t sfx_inverse_product(const sfx_facts *facts, const sfx_secrets *secrets,
                             const sfx_rows *rows, uint64_t *covered);

/* The inverse, against that product over the shards. Its checksum is not compared. */
SFX_MUST_USE bool sfx_check_inverse(sfx_job *job, const sfx_manifest *manifest,
                                    const sfx_secrets *secrets, uint64_t product, uint32_t threads);

#endif
