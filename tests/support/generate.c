#include "tests/support/generate.h"

#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <ctype.h>
#include <stdlib.h>

/* Each raw record is a file. */
enum { MAX_RAW_RECORDS = 200, MAX_PERIOD = 300 };

static const struct {
    const char *matchable; /* in order */
    const char *others;    /* the usual one first */
} letters_of[] = {
    [SFX_ALPHABET_DNA] = {"ACGT", "NRYKMn-.*"},
    [SFX_ALPHABET_PROTEIN] = {"ABCDEFGHIJKLMNOPQRSTUVWYZ", "Xx-.*"},
    [SFX_ALPHABET_LETTERS] = {"*-.ABCDEFGHIJKLMNOPQRSTUVWXYZ", "NX*"},
    [SFX_ALPHABET_RAW] = {"", "N\n>\xff"},
};

typedef struct {
    sample input;
    uint64_t size;
    rng random;
} generator;

static bool is_raw(const generator *self) {
    return self->input.alphabet == SFX_ALPHABET_RAW;
}

static uint8_t pick(generator *self, const char *letters) {
    return (uint8_t)letters[rng_below(&self->random, strlen(letters))];
}

/* The packed text stores a terminator as it does this letter. */
static uint8_t least_letter(const generator *self) {
    return (uint8_t)letters_of[self->input.alphabet].matchable[0];
}

static uint8_t any_letter(generator *self) {
    if (is_raw(self)) {
        return rng_one_in(&self->random, 4) ? 0 : (uint8_t)rng_next(&self->random);
    }
    return pick(self, letters_of[self->input.alphabet].matchable);
}

static uint8_t often_least_letter(generator *self) {
    return rng_one_in(&self->random, 2) ? least_letter(self) : any_letter(self);
}

static uint8_t other_letter(generator *self, uint8_t letter) {
    uint8_t other = any_letter(self);
    while (other == letter) {
        other = any_letter(self);
    }
    return other;
}

static uint8_t *random_letters(generator *self, uint64_t length) {
    uint8_t *letters = test_alloc(length, 1);
    for (uint64_t i = 0; i < length; i++) {
        letters[i] = any_letter(self);
    }
    return letters;
}

/* From half of an even share of the size, to half as much again. */
static uint64_t record_length(generator *self, uint64_t records) {
    uint64_t share = sfx_ceil_div(self->size, records);
    return records == 1 ? share : rng_between(&self->random, (share + 1) / 2, share + share / 2);
}

static void make_random(generator *self) {
    uint64_t records = rng_between(&self->random, 1, 3);
    while (self->input.count < records) {
        uint64_t length = record_length(self, records);
        uint8_t *letters = random_letters(self, length);
        sample_add(&self->input, letters, length);
        free(letters);
    }
}

static void add_tandem_repeats(generator *self, const uint8_t *unit, uint64_t period) {
    uint64_t records = rng_between(&self->random, 1, 3);
    while (self->input.count < records) {
        uint64_t length = record_length(self, records);
        uint8_t *letters = sample_extend(&self->input, length);
        for (uint64_t i = 0; i < length; i++) {
            letters[i] = unit[i % period];
        }
    }
}

static void make_periodic(generator *self) {
    uint64_t period = rng_skewed(&self->random, 2, MAX_PERIOD);
    uint8_t *unit = random_letters(self, period);
    unit[1] = other_letter(self, unit[0]);
    add_tandem_repeats(self, unit, period);
    free(unit);
}

static void make_all_equal(generator *self) {
    uint8_t letter = often_least_letter(self);
    add_tandem_repeats(self, &letter, 1);
}

/* Each word is the last one followed by the one before, and both are prefixes. */
static void make_fibonacci(generator *self) {
    uint8_t *letters = sample_extend(&self->input, self->size);
    letters[0] = often_least_letter(self);
    if (self->size > 1) {
        letters[1] = other_letter(self, letters[0]);
    }
    for (uint64_t before = 1, last = 2; last < self->size;) {
        memcpy(letters + last, letters, sfx_min(before, self->size - last));
        last += before;
        before = last - before;
    }
}

static void make_tiny(generator *self) {
    for (uint64_t records = rng_skewed(&self->random, 1, 4); records > 0; records--) {
        uint64_t length = rng_between(&self->random, 1, 3);
        uint8_t *letters = sample_extend(&self->input, length);
        for (uint64_t i = 0; i < length; i++) {
            letters[i] = often_least_letter(self);
        }
    }
}

static void make_identical(generator *self) {
    uint64_t length = rng_skewed(&self->random, 1, self->size / 16 + 1);
    if (is_raw(self)) {
        length = sfx_max(length, self->size / MAX_RAW_RECORDS);
    }
    uint8_t *letters = random_letters(self, length);
    for (uint64_t added = 0; added <= self->size; added += length) {
        sample_add(&self->input, letters, length);
    }
    free(letters);
}

static void make_mutated(generator *self) {
    uint64_t copies = rng_skewed(&self->random, 2, 40);
    uint64_t length = sfx_ceil_div(self->size, copies);
    uint64_t odds = rng_skewed(&self->random, 20, 5000);
    uint8_t *original = random_letters(self, length);
    while (self->input.count < copies) {
        uint64_t start = rng_skewed(&self->random, 0, length / 8);
        uint64_t kept = length - start - rng_skewed(&self->random, 0, length / 8);
        uint8_t *letters = sample_extend(&self->input, kept);
        for (uint64_t i = 0; i < kept; i++) {
            uint8_t letter = original[start + i];
            letters[i] = rng_one_in(&self->random, odds) ? other_letter(self, letter) : letter;
        }
    }
    free(original);
}

/* Turns a stretch into a gap, mixed codes, lower case or RNA. */
static void disturb(generator *self, uint8_t *letters, uint64_t length) {
    enum { GAP, CODES, LOWER_CASE, RNA, WAYS };
    const char *others = letters_of[self->input.alphabet].others;
    uint64_t way = rng_below(&self->random, WAYS);
    for (uint64_t i = 0; i < length; i++) {
        if (way == GAP || way == CODES) {
            letters[i] = way == GAP ? (uint8_t)others[0] : pick(self, others);
        } else if (way == LOWER_CASE) {
            letters[i] = (uint8_t)tolower(letters[i]);
        } else if (letters[i] == 'T') {
            letters[i] = 'U';
        }
    }
}

static void make_gapped(generator *self) {
    make_mutated(self);
    for (uint64_t i = 0; i < self->input.count; i++) {
        sample_record *record = &self->input.records[i];
        /* The sample's first letter stays matchable. */
        uint64_t at = (i == 0) + rng_skewed(&self->random, 0, 100);
        while (at < record->length) {
            uint64_t length = sfx_min(rng_skewed(&self->random, 1, 200), record->length - at);
            disturb(self, record->letters + at, length);
            at += length + rng_skewed(&self->random, 0, 2000);
        }
        if (i > 0 && !is_raw(self) && rng_one_in(&self->random, 8)) {
            record->length = 0;
        }
    }
}

/* Two of each part, so that runs often agree in their unit, their length or their flanks. */
static void make_runs(generator *self) {
    enum { CHOICES = 2, LONGEST_UNIT = 140, FLANK = 300 };
    uint8_t *units[CHOICES];
    uint8_t *flanks[CHOICES];
    uint64_t periods[CHOICES];
    uint64_t lengths[CHOICES];
    for (size_t i = 0; i < CHOICES; i++) {
        periods[i] = rng_one_in(&self->random, 3) ? 1 : rng_skewed(&self->random, 1, LONGEST_UNIT);
        lengths[i] = rng_skewed(&self->random, 1, self->size / 2 + 1);
        units[i] = random_letters(self, periods[i]);
        units[i][0] = often_least_letter(self);
        flanks[i] = random_letters(self, FLANK);
    }
    for (uint64_t records = rng_skewed(&self->random, 1, 20); self->input.count < records;) {
        uint64_t length = record_length(self, records);
        uint8_t *letters = sample_extend(&self->input, length);
        for (uint64_t at = 0; at < length;) {
            uint64_t unit = rng_below(&self->random, CHOICES);
            uint64_t run =
                lengths[rng_below(&self->random, CHOICES)] + rng_skewed(&self->random, 0, 3);
            for (uint64_t i = 0; i < run && at < length; i++) {
                letters[at++] = units[unit][i % periods[unit]];
            }
            uint64_t flank = sfx_min(rng_skewed(&self->random, 0, FLANK), length - at);
            memcpy(letters + at, flanks[rng_below(&self->random, CHOICES)], flank);
            at += flank;
        }
    }
    for (size_t i = 0; i < CHOICES; i++) {
        free(units[i]);
        free(flanks[i]);
    }
}

static const struct {
    const char *name;
    void (*make)(generator *self);
} kinds[SAMPLE_KINDS] = {
    [SAMPLE_RANDOM] = {"random", make_random},
    [SAMPLE_PERIODIC] = {"periodic", make_periodic},
    [SAMPLE_FIBONACCI] = {"Fibonacci", make_fibonacci},
    [SAMPLE_ALL_EQUAL] = {"all-equal", make_all_equal},
    [SAMPLE_TINY] = {"tiny", make_tiny},
    [SAMPLE_IDENTICAL] = {"identical", make_identical},
    [SAMPLE_MUTATED] = {"mutated", make_mutated},
    [SAMPLE_GAPPED] = {"gapped", make_gapped},
    [SAMPLE_RUNS] = {"runs", make_runs},
};

const char *sample_kind_name(sample_kind kind) {
    return kinds[kind].name;
}

sample sample_generate(sample_kind kind, sfx_alphabet alphabet, uint64_t size, uint64_t seed) {
    generator self = {.input = {.alphabet = alphabet}, .size = sfx_max(size, 1), .random = {seed}};
    kinds[kind].make(&self);
    return self.input;
}
