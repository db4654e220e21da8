/* The options of a pattern search, which mean the same with an index and without. */
#ifndef SFX_QUERY_MATCHING_OPTIONS_H
#define SFX_QUERY_MATCHING_OPTIONS_H

#include "io/base/job.h"
#include "suffice/query.h"

/* What a translation writes for a stop codon. It is no part of the protein that it ends. */
enum { SFX_STOP_SIGN = '*' };

/* Refuses options that the alphabet cannot serve, and sets the forward strand unless it is DNA.
 * `noun` is "index" or "file", for the messages. It knows the flags up to SFX_MATCH_BEST, so a
 * caller that serves a later one clears it first. */
SFX_MUST_USE bool sfx_check_match_options(sfx_job *job, sfx_match_options *options,
                                          sfx_alphabet alphabet, const char *noun);

/* Fails the job, for a flag or a value that this release does not know. */
static inline bool sfx_refuse_unknown(sfx_job *job) {
    return sfx_fail(job, SFX_ERROR_ARGUMENT, "an option needs a release after %s", sfx_version());
}

/* Takes what a caller's callback returned. False, and the job is cancelled, unless it is 0. */
static inline bool sfx_goes_on(sfx_job *job, int result) {
    return result == 0 || sfx_fail(job, SFX_CANCELLED, "stopped on request");
}

#endif
