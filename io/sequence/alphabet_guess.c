/* The reader notes a record's first letter that DNA does not have. So once the alphabet is settled,
 * only records that may be of the other kind need their letters counted. */
#include "io/sequence/alphabet_guess.h"

#include "io/sequence/alphabet.h"

#include <inttypes.h>
#include <stdio.h>

/* A peptide of this many letters is made of A, C, G and T one time in millions. */
enum { LETTERS_TO_GUESS_FROM = 100000, FEWEST_BASES = 10 };

/* And so is one that starts with this many nucleotide codes. */
enum { TELLING_START = 30 };

/* Comparisons, unlike a table, compile to vector code. */
SFX_INLINE bool is_foreign(uint8_t letter) {
    return (letter == 'E') | (letter == 'F') | (letter == 'I') | (letter == 'J') | (letter == 'L') |
           (letter == 'O') | (letter == 'P') | (letter == 'Q') | (letter == 'Z');
}

SFX_HOT static void count_letters(sfx_composition *sum, const uint8_t *letters, size_t count) {
    for (size_t first = 0; first < count; first += UINT8_MAX) {
        uint8_t all = 0;
        uint8_t bases = 0;
        uint8_t foreign = 0;
        uint8_t masked = 0;
        for (size_t i = first; i < sfx_min(first + UINT8_MAX, count); i++) {
            uint8_t letter = letters[i] & 0xdf;
            all = (uint8_t)(all +
                            (((uint8_t)(letter - 'A') < 26) & (letter != 'N') & (letter != 'X')));
            bases = (uint8_t)(bases + ((letter == 'A') | (letter == 'C') | (letter == 'G') |
                                       ((letter | 1) == 'U')));
            foreign = (uint8_t)(foreign + is_foreign(letter));
            masked = (uint8_t)(masked + (letter == 'X'));
        }
        *sum = (sfx_composition){sum->letters + all, sum->bases + bases, sum->foreign + foreign,
                                 sum->masked + masked};
    }
}

/* Counts letters of the record, and keeps the counts as they stood at its first foreign one. */
static void count_in_record(sfx_guess *kinds, bool has_foreign, const uint8_t *letters,
                            size_t count) {
    size_t before = 0;
    if (kinds->record.letters == 0) {
        kinds->starts_in_capitals = letters[0] < 'a';
    }
    if (has_foreign && kinds->record.foreign == 0) {
        while (before < count && !is_foreign(letters[before] & 0xdf)) {
            before++;
        }
        count_letters(&kinds->record, letters, before);
        kinds->before_foreign = kinds->record;
    }
    count_letters(&kinds->record, letters + before, count - before);
}

void sfx_guess_add(sfx_guess *kinds, const sfx_reader *reader, const uint8_t *letters,
                   size_t count) {
    bool has_foreign = reader->foreign.line != 0;
    bool guessing = kinds->alphabet == SFX_ALPHABET_AUTO;
    /* In steps, so that the guess does not depend on how many letters come at once. */
    for (size_t done = 0, part; guessing && done < count && !sfx_guess_can_settle(kinds);
         done += part) {
        part = sfx_min(count - done, LETTERS_TO_GUESS_FROM - kinds->start.letters);
        count_letters(&kinds->start, letters + done, part);
    }
    if (guessing || kinds->alphabet == (has_foreign ? SFX_ALPHABET_DNA : SFX_ALPHABET_PROTEIN)) {
        count_in_record(kinds, has_foreign, letters, count);
    } else if (kinds->alphabet == SFX_ALPHABET_DNA) {
        kinds->record.letters += count;
        kinds->record.bases += count;
    }
}

static void note(sfx_finding *finding, const sfx_reader *reader, sfx_first_seen place,
                 uint64_t letters) {
    finding->letters += letters;
    if (finding->records++ == 0) {
        finding->place = place;
        snprintf(finding->path, sizeof finding->path, "%s", reader->lexer.source.path);
        snprintf(finding->name, sizeof finding->name, "%s", reader->name);
    }
}

static bool is_mostly_bases(const sfx_composition *sum) {
    return sum->bases * 10 >= sum->letters * 9;
}

/* A line of words weighs much in a short record, but comes after its start. It shows by its spaces,
 * or by lower case after capitals. */
static bool record_is_dna(const sfx_guess *kinds, const sfx_reader *reader) {
    const sfx_composition *sum = &kinds->record;
    const sfx_composition *start = &kinds->before_foreign;
    bool has_foreign = reader->foreign.line != 0;
    bool has_words = has_foreign && (reader->foreign_starts_words ||
                                     (kinds->starts_in_capitals && reader->foreign.byte >= 'a'));
    if (has_words && start->bases >= FEWEST_BASES && start->bases * 4 >= start->letters * 3) {
        return true;
    }
    bool starts_as_dna = has_foreign && reader->letters_before_foreign >= TELLING_START;
    return sum->bases >= FEWEST_BASES &&
           (is_mostly_bases(sum) || (starts_as_dna && sum->bases * 4 >= sum->letters * 3));
}

void sfx_guess_end_record(sfx_guess *kinds, const sfx_reader *reader) {
    const sfx_composition *sum = &kinds->record;
    sfx_first_seen header = {.line = reader->record_line};
    bool has_foreign = reader->foreign.line != 0;
    bool is_dna = record_is_dna(kinds, reader);
    if (has_foreign && kinds->alphabet != SFX_ALPHABET_PROTEIN) {
        bool is_protein = !is_dna && sum->bases * 2 <= sum->letters;
        note(is_protein ? &kinds->protein : &kinds->stray, reader,
             is_protein ? header : reader->foreign, is_dna ? 0 : sum->letters);
    }
    if (is_dna && kinds->alphabet != SFX_ALPHABET_DNA &&
        (!has_foreign || kinds->alphabet == SFX_ALPHABET_AUTO)) {
        note(&kinds->dna, reader, header, sum->letters);
    }
    kinds->record = kinds->before_foreign = (sfx_composition){0};
}

void sfx_guess_end_file(sfx_guess *kinds, const sfx_reader *reader) {
    if (reader->gap.line != 0 && !reader->lexer.source.reading.drop_gaps) {
        kinds->gaps_are_from_grep |= kinds->gaps.records == 0 && reader->gap_is_from_grep;
        note(&kinds->gaps, reader, reader->gap, 0);
    }
}

bool sfx_guess_can_settle(const sfx_guess *kinds) {
    return kinds->start.letters == LETTERS_TO_GUESS_FROM;
}

/* X masks DNA too, but is more at home in a peptide that has no other foreign letter. */
static bool looks_like_dna(const sfx_guess *kinds) {
    const sfx_composition *sum = &kinds->start;
    if (sum->masked > 0 && sum->letters > 0 && sum->letters < FEWEST_BASES) {
        return false;
    }
    return is_mostly_bases(sum) ||
           kinds->dna.letters > kinds->protein.letters + kinds->stray.letters ||
           (sum->foreign == 0 && (sum->masked == 0 || sum->bases * 4 >= sum->letters * 3));
}

bool sfx_guess_settle(sfx_guess *kinds, const sfx_reader *reader, sfx_job *job,
                      sfx_alphabet asked) {
    sfx_guess so_far = *kinds;
    if (reader->job != NULL) {
        sfx_guess_end_record(&so_far, reader);
    }
    bool dna = looks_like_dna(&so_far);
    const sfx_finding *first = so_far.protein.records > 0 ? &so_far.protein : &so_far.stray;
    if (asked == SFX_ALPHABET_DNA && !dna && first->records > 0) {
        return sfx_fail(job, SFX_ERROR_INPUT,
                        "%s:%" PRIu64 ": this looks like protein, not DNA; use --alphabet protein",
                        first->path, first->place.line);
    }
    kinds->alphabet = dna || asked == SFX_ALPHABET_DNA ? SFX_ALPHABET_DNA : SFX_ALPHABET_PROTEIN;
    if (asked == SFX_ALPHABET_AUTO) {
        sfx_log(job, SFX_LOG_INFO, "alphabet: %s (detected)", sfx_alphabet_name(kinds->alphabet));
    }
    return true;
}

static void report_other_kind(const sfx_finding *found, sfx_job *job, const char *kind,
                              const char *consequence) {
    if (found->records > 0) {
        sfx_log(job, SFX_LOG_WARNING,
                "%s:%" PRIu64 ": the record %s looks like %s (%" PRIu64
                " such record%s in all), but is read as %s",
                found->path, found->place.line, found->name, kind, found->records,
                found->records == 1 ? "" : "s", consequence);
    }
}

void sfx_guess_report(const sfx_guess *kinds, sfx_job *job) {
    const sfx_finding *stray = &kinds->stray;
    const sfx_finding *gaps = &kinds->gaps;
    if (kinds->alphabet == SFX_ALPHABET_PROTEIN) {
        report_other_kind(&kinds->dna, job, "DNA", "protein, without a reverse strand");
    } else if (kinds->alphabet == SFX_ALPHABET_DNA) {
        report_other_kind(&kinds->protein, job, "protein",
                          "DNA, where most of its letters match nothing");
    } else {
        return;
    }
    if (kinds->alphabet == SFX_ALPHABET_DNA && stray->records > 0) {
        sfx_log(job, SFX_LOG_WARNING,
                "%s:%" PRIu64 ": '%c' in the record %s is no nucleotide code (%" PRIu64
                " such record%s in all); if the line is words, remove it, and if the record is "
                "protein, build with --alphabet protein",
                stray->path, stray->place.line, stray->place.byte, stray->name, stray->records,
                stray->records == 1 ? "" : "s");
    }
    if (gaps->records > 0) {
        sfx_log(job, SFX_LOG_WARNING,
                "%s:%" PRIu64 ": the gap '%c', as %s, cuts its record and counts in coordinates; "
                "--drop-gaps leaves gaps out",
                gaps->path, gaps->place.line, gaps->place.byte,
                kinds->gaps_are_from_grep ? "in the `--` lines that grep -A1 puts between records"
                                          : "in an alignment");
    }
}
