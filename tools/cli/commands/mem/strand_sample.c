/* Looks up evenly spaced words of the queries on each strand, and compares the hits. */
#include "cli/commands/mem/strand_sample.h"

enum {
    WORD = 24, /* letters: too many to occur by chance, and few enough to lie between mutations */
    MOST_WORDS = 256,
    FEWEST_WORDS = 3,
    FAR_MORE = 3 /* times */
};

/* Takes a word every `step` letters, as if the queries were joined. Returns how many. */
static size_t pick_words(const cli_mem_batch *batch, uint64_t step, sfx_string *words) {
    size_t count = 0;
    uint64_t at = 0;
    for (const sfx_string *query = batch->queries; query < batch->queries + batch->count; query++) {
        for (; at < query->length; at += step) {
            if (at + WORD <= query->length) {
                words[count++] = (sfx_string){query->letters + at, WORD};
            }
        }
        at -= query->length;
    }
    return count;
}

static bool count_on(const sfx_index *index, sfx_strand strand, const sfx_string *words,
                     size_t count, uint64_t *hits) {
    sfx_match_options options = {.size = sizeof options, .strand = strand};
    return sfx_count_many(index, words, count, &options, hits, NULL) == SFX_OK;
}

void cli_sample_strands(cli_strand_sample *sample, const sfx_index *index,
                        const cli_mem_batch *batch) {
    uint64_t step = cli_batch_letters(batch) / MOST_WORDS + WORD;
    sfx_string words[MOST_WORDS];
    uint64_t forward[MOST_WORDS];
    uint64_t reverse[MOST_WORDS];
    size_t count = pick_words(batch, step, words);
    if (count == 0 || !count_on(index, SFX_STRAND_FORWARD, words, count, forward) ||
        !count_on(index, SFX_STRAND_REVERSE, words, count, reverse)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (forward[i] > 0 && reverse[i] == 0) {
            sample->forward += step;
        } else if (reverse[i] > 0 && forward[i] == 0) {
            sample->reverse += step;
            sample->reverse_words++;
        }
    }
}

bool cli_sample_favours_reverse(const cli_strand_sample *sample) {
    return sample->reverse_words >= FEWEST_WORDS && sample->reverse > FAR_MORE * sample->forward;
}
