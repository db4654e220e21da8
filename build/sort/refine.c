/* Two tied suffixes compare by the ranks that follow them in the text, and the first settled rank
 * decides. So DC3 needs only the string of each run of tied ranks, with the settled one that ends
 * it. */
#include "build/sort/refine.h"

#include "build/sort/dc3.h"

bool sfx_keeps_doubling(const sfx_settings *settings, sfx_rounds *rounds, uint64_t tied) {
    bool paying = rounds->done < rounds->patience || tied <= rounds->tied_before / 8 * 7;
    rounds->done++;
    rounds->tied_before = tied;
    if (settings->algorithm != SFX_ALGORITHM_AUTO) {
        return settings->algorithm == SFX_ALGORITHM_DOUBLING;
    }
    return settings->tuning.doubling_rounds != 0 ? rounds->done < settings->tuning.doubling_rounds
                                                 : paying;
}

/* With `ranks` NULL it writes the string. Otherwise it hands out the ranks that DC3 has put there.
 */
static void pass_over(const sfx_tied_suffixes *suffixes, sfx_name_string *string,
                      sfx_cursor *ranks) {
    bool follows_tied = false;
    for (uint64_t number = 0; number < suffixes->count; number++) {
        sfx_rank_so_far suffix = suffixes->get(suffixes->context, number);
        bool in_string = suffix.tied || follows_tied;
        follows_tied = suffix.tied;
        if (in_string && ranks == NULL) {
            sfx_name_string_put(string, suffix.rank);
        } else if (in_string) {
            uint64_t rank = sfx_cursor_get_short(ranks, sfx_bytes_for(string->limit));
            if (suffix.tied) {
                suffixes->settle(suffixes->context, number, rank);
            }
        }
    }
}

bool sfx_settle_by_dc3(sfx_workspace *space, const sfx_tied_suffixes *suffixes) {
    sfx_name_string string = {0};
    sfx_cursor ranks = {0};
    if (sfx_name_string_open(&string, space, suffixes->count, suffixes->limit)) {
        pass_over(suffixes, &string, NULL);
    }
    if (sfx_ok(space->job) && sfx_dc3(space, &string) &&
        sfx_workspace_cursor(space, &ranks, &string.spool, 0)) {
        pass_over(suffixes, &string, &ranks);
    }
    sfx_cursor_close(&ranks);
    sfx_spool_close(&string.spool);
    return sfx_ok(space->job);
}
