/* Tells DNA from protein by counting letters. The reader notes a record's first letter that DNA
 * does not have. So once the alphabet is settled, only records that may be of the other kind need
 * their letters counted. */
#include "io/sequence/alphabet_guess.h"

#include "io/sequence/alphabet.h"

#include <inttypes.h>
#include <stdio.h>

/* A peptide of this many letters is made of A, C, G and T one time in millions. */
enum { LETTERS_TO_GUESS_FROM = 100000, FEWEST_BASES = 10 };

/* Hardly any peptide starts with this many nucleotide codes. */
enum { TELLING_START = 30 };

/* Among DNA, a record's letters matter only if a foreign one follows. So as not to count them all,
 * so many nucleotide codes at its start, or more, are taken for bases. */
enum { LONG_START = 4096 };

/* What a letter adds to a composition, whose members are summed in 16 bits each of one word. */
#define LETTER UINT64_C(1)
#define BASE (LETTER | LETTER << 16)
#define FOREIGN (LETTER | LETTER << 32)
#define MASKED (LETTER << 48)

static const uint64_t weights[256] = {
    ['A'] = BASE,    ['C'] = BASE,    ['G'] = BASE,    ['T'] = BASE,    ['U'] = BASE,
    ['B'] = LETTER,  ['D'] = LETTER,  ['H'] = LETTER,  ['K'] = LETTER,  ['M'] = LETTER,
    ['R'] = LETTER,  ['S'] = LETTER,  ['V'] = LETTER,  ['W'] = LETTER,  ['Y'] = LETTER,
    ['E'] = FOREIGN, ['F'] = FOREIGN, ['I'] = FOREIGN, ['J'] = FOREIGN, ['L'] = FOREIGN,
    ['O'] = FOREIGN, ['P'] = FOREIGN, ['Q'] = FOREIGN, ['Z'] = FOREIGN, ['X'] = MASKED};

SFX_INLINE uint64_t weight_of(uint8_t letter) {
    return weights[letter & 0xdf];
}

static void count_letters(sfx_composition *sum, const uint8_t *letters, size_t count) {
    for (size_t first = 0; first < count; first += UINT16_MAX) {
        uint64_t all = 0;
        for (size_t i = first, end = sfx_min(first + UINT16_MAX, count); i < end; i++) {
            all += weight_of(letters[i]);
        }
        *sum = (sfx_composition){sum->letters + (uint16_t)all, sum->bases + (uint16_t)(all >> 16),
                                 sum->foreign + (uint16_t)(all >> 32), sum->masked + (all >> 48)};
    }
}

/* Counts letters of the record, and keeps the counts as they stood at its first foreign one. */
static void count_in_record(sfx_guess *guess, const sfx_reader *reader, const uint8_t *letters,
                            size_t count) {
    size_t before = 0;
    if (reader->foreign.line != 0 && guess->record.foreign == 0) {
        while (before < count && weight_of(letters[before]) != FOREIGN) {
            before++;
        }
        count_letters(&guess->record, letters, before);
        uint64_t start = reader->letters_before_foreign;
        if (guess->alphabet == SFX_ALPHABET_DNA && start >= LONG_START) {
            guess->record = (sfx_composition){.letters = start, .bases = start};
        }
        guess->before_foreign = guess->record;
    }
    count_letters(&guess->record, letters + before, count - before);
}

static void note_first_letter(sfx_guess *guess, uint8_t letter) {
    guess->first_letter = guess->first_letter != 0 ? guess->first_letter : letter;
}

void sfx_guess_add(sfx_guess *guess, const sfx_reader *reader, const uint8_t *letters,
                   size_t count) {
    bool has_foreign = reader->foreign.line != 0;
    bool guessing = guess->alphabet == SFX_ALPHABET_AUTO;
    /* In steps, so that the guess does not depend on how many letters come at once. */
    for (size_t done = 0, part; guessing && done < count && !sfx_guess_can_settle(guess);
         done += part) {
        part = sfx_min(count - done, LETTERS_TO_GUESS_FROM - guess->start.letters);
        count_letters(&guess->start, letters + done, part);
    }
    note_first_letter(guess, *letters);
    bool may_matter = has_foreign || (reader->in_record && reader->record_letters < LONG_START);
    if (guessing || (guess->alphabet == SFX_ALPHABET_DNA && may_matter) ||
        (guess->alphabet == SFX_ALPHABET_PROTEIN && !has_foreign)) {
        count_in_record(guess, reader, letters, count);
    }
}

void sfx_guess_add_tract(sfx_guess *guess, const sfx_tract *tract) {
    uint64_t bases = tract->codes != NULL ? tract->letters : 0;
    note_first_letter(guess, *tract->bytes);
    guess->record.letters += bases;
    guess->record.bases += bases;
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
static bool record_is_dna(const sfx_guess *guess, const sfx_reader *reader) {
    const sfx_composition *sum = &guess->record;
    const sfx_composition *start = &guess->before_foreign;
    bool has_foreign = reader->foreign.line != 0;
    bool has_words = has_foreign && (reader->foreign_starts_words ||
                                     (guess->first_letter < 'a' && reader->foreign.byte >= 'a'));
    if (has_words && start->bases >= FEWEST_BASES && start->bases * 4 >= start->letters * 3) {
        return true;
    }
    bool starts_as_dna = has_foreign && reader->letters_before_foreign >= TELLING_START;
    return sum->bases >= FEWEST_BASES &&
           (is_mostly_bases(sum) || (starts_as_dna && sum->bases * 4 >= sum->letters * 3));
}

static bool refuse_protein(const sfx_guess *guess, const sfx_finding *found, sfx_job *job) {
    if (guess->dna_for != NULL) {
        return sfx_fail(job, SFX_ERROR_INPUT,
                        "%s:%" PRIu64 ": the record %s looks like protein, and %s takes only DNA",
                        found->path, found->place.line, found->name, guess->dna_for);
    }
    return sfx_fail(job, SFX_ERROR_INPUT,
                    "%s:%" PRIu64 ": this looks like protein, not DNA; use --alphabet protein",
                    found->path, found->place.line);
}

void sfx_guess_end_record(sfx_guess *guess, const sfx_reader *reader) {
    const sfx_composition *sum = &guess->record;
    sfx_first_seen header = {.line = reader->record_line};
    bool has_foreign = reader->foreign.line != 0;
    bool is_dna = record_is_dna(guess, reader);
    if (has_foreign && guess->alphabet != SFX_ALPHABET_PROTEIN) {
        bool is_protein = !is_dna && sum->bases * 2 <= sum->letters;
        note(is_protein ? &guess->protein : &guess->stray, reader,
             is_protein ? header : reader->foreign, is_dna ? 0 : sum->letters);
        if (is_protein && guess->dna_for != NULL && sum->letters >= FEWEST_BASES) {
            refuse_protein(guess, &guess->protein, reader->job);
        }
    }
    if (is_dna && guess->alphabet != SFX_ALPHABET_DNA &&
        (!has_foreign || guess->alphabet == SFX_ALPHABET_AUTO)) {
        note(&guess->dna, reader, header, sum->letters);
    }
    guess->record = guess->before_foreign = (sfx_composition){0};
    guess->first_letter = 0;
}

void sfx_guess_end_file(sfx_guess *guess, const sfx_reader *reader) {
    if (reader->gap.line != 0 && !reader->lexer.source.reading.drop_gaps) {
        guess->gaps_are_from_grep |= guess->gaps.records == 0 && reader->gap_is_from_grep;
        note(&guess->gaps, reader, reader->gap, 0);
    }
}

bool sfx_guess_can_settle(const sfx_guess *guess) {
    return guess->start.letters == LETTERS_TO_GUESS_FROM;
}

/* X masks DNA too, but is more at home in a peptide that has no other foreign letter. */
static bool looks_like_dna(const sfx_guess *guess) {
    const sfx_composition *sum = &guess->start;
    if (sum->masked > 0 && sum->letters > 0 && sum->letters < FEWEST_BASES) {
        return false;
    }
    return is_mostly_bases(sum) ||
           guess->dna.letters > guess->protein.letters + guess->stray.letters ||
           (sum->foreign == 0 && (sum->masked == 0 || sum->bases * 4 >= sum->letters * 3));
}

bool sfx_guess_settle(sfx_guess *guess, const sfx_reader *reader, sfx_job *job,
                      sfx_alphabet asked) {
    sfx_guess so_far = *guess;
    if (reader->job != NULL) {
        sfx_guess_end_record(&so_far, reader);
    }
    bool dna = looks_like_dna(&so_far);
    const sfx_finding *first = so_far.protein.records > 0 ? &so_far.protein : &so_far.stray;
    if (asked == SFX_ALPHABET_DNA && !dna && first->records > 0) {
        return refuse_protein(guess, first, job);
    }
    guess->alphabet = dna || asked == SFX_ALPHABET_DNA ? SFX_ALPHABET_DNA : SFX_ALPHABET_PROTEIN;
    if (asked == SFX_ALPHABET_AUTO) {
        sfx_log(job, SFX_LOG_INFO, "alphabet: %s (detected)", sfx_alphabet_name(guess->alphabet));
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

void sfx_guess_report(const sfx_guess *guess, sfx_job *job) {
    const sfx_finding *stray = &guess->stray;
    const sfx_finding *gaps = &guess->gaps;
    if (guess->alphabet == SFX_ALPHABET_PROTEIN) {
        report_other_kind(&guess->dna, job, "DNA", "protein, without a reverse strand");
    } else if (guess->alphabet == SFX_ALPHABET_DNA) {
        report_other_kind(&guess->protein, job, "protein",
                          "DNA, where most of its letters match nothing");
    } else {
        return;
    }
    if (guess->alphabet == SFX_ALPHABET_DNA && stray->records > 0) {
        sfx_log(job, SFX_LOG_WARNING,
                "%s:%" PRIu64 ": '%c' in the record %s is no nucleotide code (%" PRIu64
                " such record%s in all); if the line is words, remove it, and if the record is "
                "protein, %s",
                stray->path, stray->place.line, stray->place.byte, stray->name, stray->records,
                stray->records == 1 ? "" : "s",
                guess->dna_for != NULL ? "leave it out" : "build with --alphabet protein");
    }
    if (gaps->records > 0) {
        sfx_log(job, SFX_LOG_WARNING,
                "%s:%" PRIu64 ": the gap '%c', as %s, %scounts in coordinates; "
                "--drop-gaps leaves gaps out",
                gaps->path, gaps->place.line, gaps->place.byte,
                guess->gaps_are_from_grep ? "in the `--` lines that grep -A1 puts between records"
                                          : "in an alignment",
                guess->dna_for != NULL ? "" : "cuts its record and ");
    }
}
