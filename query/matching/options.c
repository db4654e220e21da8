/* Checks a search's strand and flags against the alphabet, and words the refusals. */
#include "query/matching/options.h"

#define KNOWN_FLAGS (SFX_MATCH_DEGENERATE | SFX_MATCH_AT_END | SFX_MATCH_BEST)

bool sfx_check_match_options(sfx_job *job, sfx_match_options *options, sfx_alphabet alphabet,
                             const char *noun) {
    if ((options->flags & SFX_MATCH_CIGAR) != 0) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "only a search of an index gives CIGAR strings");
    }
    if ((options->flags & ~(uint32_t)KNOWN_FLAGS) != 0 ||
        (uint32_t)options->strand > SFX_STRAND_REVERSE) {
        return sfx_refuse_unknown(job);
    }
    if (alphabet == SFX_ALPHABET_DNA) {
        return true;
    }
    if (options->strand == SFX_STRAND_REVERSE) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT,
                        "only DNA has a reverse strand, and this %s's alphabet is %s", noun,
                        sfx_alphabet_name(alphabet));
    }
    options->strand = SFX_STRAND_FORWARD;
    return (options->flags & SFX_MATCH_DEGENERATE) == 0 || alphabet == SFX_ALPHABET_PROTEIN ||
           sfx_fail(job, SFX_ERROR_ARGUMENT,
                    "only DNA and protein have degenerate codes, and this %s's alphabet is %s",
                    noun, sfx_alphabet_name(alphabet));
}
