/* The summary joins the shards: where each frame is, its last head, and the top level of the RMQ,
 * a sparse table over the frames' minima. All of it follows from the shards' frame tables. */
#ifndef SFX_BUILD_NATIVE_SUMMARY_H
#define SFX_BUILD_NATIVE_SUMMARY_H

#include "io/base/spool.h"
#include "io/format/layout.h"

enum { SFX_SUMMARY_PLACES, SFX_SUMMARY_HEADS, SFX_SUMMARY_MINIMA, SFX_SUMMARY_SECTIONS };

/* The tag of each of those sections. */
const char *sfx_summary_tag(size_t section);

/* Opens and fills a spool for each section, and sets the facts' longest LCP and distinct
 * substrings. Close the spools even if this fails. */
SFX_MUST_USE bool sfx_compute_summary(sfx_job *job, sfx_facts *facts, const char *folder,
                                      sfx_spool sections[SFX_SUMMARY_SECTIONS]);

/* Computes it, and writes its file into `folder`. */
SFX_MUST_USE bool sfx_write_summary(sfx_job *job, sfx_facts *facts, const char *folder);

#endif
