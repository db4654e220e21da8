/* Collects unmatchable letters as runs or spelled out, and writes them to the text file. */
#include "io/text/gaps.h"

#include "io/format/layout.h"
#include "io/sequence/alphabet.h"

#define BUFFER_SIZE (128 * SFX_KIB)

/* A repeated run costs its own entry and one to resume spelling. */
enum { SHORTEST_REPEATED_RUN = 2 * sizeof(sfx_gap_run) };

bool sfx_gaps_open(sfx_gaps *gaps, sfx_job *job) {
    *gaps = (sfx_gaps){0};
    return sfx_spool_open(&gaps->runs, job, BUFFER_SIZE) &&
           sfx_spool_open(&gaps->letters, job, BUFFER_SIZE);
}

void sfx_gaps_close(sfx_gaps *gaps) {
    sfx_spool_close(&gaps->runs);
    sfx_spool_close(&gaps->letters);
}

static void store_repeats(sfx_gaps *gaps) {
    bool spell = gaps->repeats < SHORTEST_REPEATED_RUN;
    if (gaps->repeats == 0) {
        return;
    }
    if (!spell || !gaps->spelling) {
        sfx_gap_run run = {gaps->stored, spell ? sfx_spool_size(&gaps->letters)
                                               : SFX_GAP_REPEATED | gaps->letter};
        sfx_spool_write(&gaps->runs, &run, sizeof run);
    }
    if (spell) {
        uint8_t letters[SHORTEST_REPEATED_RUN];
        memset(letters, gaps->letter, sizeof letters);
        sfx_spool_write(&gaps->letters, letters, gaps->repeats);
    }
    gaps->spelling = spell;
    gaps->stored += gaps->repeats;
    gaps->repeats = 0;
}

void sfx_gaps_add_copies(sfx_gaps *gaps, uint8_t letter, uint64_t copies) {
    if (sfx_upper_case(letter) != gaps->letter) {
        store_repeats(gaps);
        gaps->letter = sfx_upper_case(letter);
    }
    gaps->repeats += copies;
}

void sfx_gaps_add(sfx_gaps *gaps, const uint8_t *letters, size_t count) {
    for (size_t i = 0, copies; i < count; i += copies) {
        copies = sfx_some_copies(letters + i, count - i);
        sfx_gaps_add_copies(gaps, letters[i], copies);
    }
}

void sfx_gaps_write(sfx_gaps *gaps, sfx_container_writer *writer) {
    store_repeats(gaps);
    sfx_writer_section_from(writer, SFX_TAG_GAP_RUNS, &gaps->runs);
    sfx_writer_section_from(writer, SFX_TAG_GAP_LETTERS, &gaps->letters);
}
