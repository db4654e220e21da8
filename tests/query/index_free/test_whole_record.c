/* Palindromes, rotations and automata, against their definitions and against the index. */
#include "suffice/build.h"
#include "suffice/survey.h"
#include "tests/query/index_free/streams.h"

enum { MOST_ANSWERS = 512 };

/* What the callbacks were given: two numbers for each record, or for each file. */
typedef struct {
    const sample *input;
    uint64_t count;
    uint64_t records[MOST_ANSWERS];
    uint64_t values[MOST_ANSWERS][2];
} answers;

static int note(answers *self, uint64_t record, uint64_t first, uint64_t second) {
    REQUIRE(self->count < MOST_ANSWERS);
    self->records[self->count] = record;
    self->values[self->count][0] = first;
    self->values[self->count++][1] = second;
    return 0;
}

static int note_span(void *context, const sfx_span *span) {
    return note(context, span->record, span->start, span->end);
}

static int note_summary(void *context, const sfx_automaton_summary *summary) {
    return note(context, summary->record, summary->states, summary->distinct_substrings);
}

static int note_occurrence(void *context, const sfx_occurrence *occurrence) {
    return note(context, occurrence->record, occurrence->start, occurrence->end);
}

static void check_same(const answers *actual, const answers *expected) {
    CHECK_EQUAL(actual->count, expected->count);
    CHECK_ARRAY(actual->records, expected->records, expected->count);
    for (uint64_t i = 0; i < expected->count; i++) {
        CHECK_ARRAY(actual->values[i], expected->values[i], 2);
    }
}

static int symbol_at(const sample *input, uint64_t record, uint64_t at) {
    const sample_record *own = &input->records[record];
    return at < own->length ? oracle_symbol(input, own->letters[at]) : -1;
}

static bool is_palindrome(const sample *input, uint64_t record, uint64_t start, uint64_t end,
                          bool complement) {
    for (uint64_t at = start; at < end; at++) {
        int left = symbol_at(input, record, at);
        int right = symbol_at(input, record, start + end - 1 - at);
        bool pair = left + right == 'A' + 'T' || (left + right == 'C' + 'G' && left != right);
        if (left < 0 || right < 0 || (complement ? !pair : left != right)) {
            return false;
        }
    }
    return true;
}

static void check_palindromes_of(const sample *input, bool complement) {
    answers expected = {0};
    for (uint64_t record = 0; record < input->count; record++) {
        uint64_t best[2] = {0, 0};
        for (uint64_t start = 0; start < input->records[record].length; start++) {
            for (uint64_t end = input->records[record].length; end > start + best[1] - best[0];
                 end--) {
                if (is_palindrome(input, record, start, end, complement)) {
                    best[0] = start;
                    best[1] = end;
                }
            }
        }
        note(&expected, record, best[0], best[1]);
    }
    answers actual = {0};
    sfx_stream *stream = stream_of(input, 1);
    sfx_palindrome_options options = {sizeof options, complement ? SFX_PALINDROME_COMPLEMENT : 0};
    CHECK_EQUAL(sfx_longest_palindromes(stream, &options, note_span, &actual, NULL), SFX_OK);
    sfx_stream_close(stream);
    check_same(&actual, &expected);
}

static void check_palindromes(const sample *input, rng *random) {
    (void)random;
    check_palindromes_of(input, false);
    if (input->alphabet == SFX_ALPHABET_DNA) {
        check_palindromes_of(input, true);
    }
}

static int compare_rotation(void *context, const sfx_rotation *part) {
    answers *self = context;
    const sample_record *record = &self->input->records[part->record];
    uint64_t length = record->length;
    uint8_t *twice = test_alloc(2 * length + 1, 1);
    for (uint64_t i = 0; i < 2 * length; i++) {
        uint8_t letter = record->letters[i < length ? i : i - length];
        letter = self->input->alphabet == SFX_ALPHABET_RAW ? letter : sfx_upper_case(letter);
        twice[i] = letter == 'U' && self->input->alphabet == SFX_ALPHABET_DNA ? 'T' : letter;
    }
    uint64_t least = 0;
    for (uint64_t start = 1; start < length; start++) {
        least = memcmp(twice + start, twice + least, length) < 0 ? start : least;
    }
    CHECK_EQUAL(part->record, self->count++);
    CHECK_STRING(part->name, record->name);
    CHECK_EQUAL(part->start, least);
    CHECK(part->length == length && part->count == length &&
          memcmp(part->letters, twice + least, length) == 0);
    free(twice);
    return 0;
}

static void check_rotations(const sample *input, rng *random) {
    (void)random;
    answers seen = {.input = input};
    sfx_stream *stream = stream_of(input, 1);
    CHECK_EQUAL(sfx_least_rotations(stream, NULL, compare_rotation, &seen, NULL), SFX_OK);
    CHECK_EQUAL(seen.count, input->count);
    sfx_stream_close(stream);
}

/* shared[i * (n + 1) + j] is the length of the longest string that ends at both i and j. */
static uint16_t *common_suffixes(const sample *input, uint64_t record) {
    uint64_t side = input->records[record].length + 1;
    uint16_t *shared = test_alloc(side * side, sizeof *shared);
    for (uint64_t i = 1; i < side; i++) {
        int symbol = symbol_at(input, record, i - 1);
        for (uint64_t j = 1; j < side && symbol >= 0; j++) {
            bool same = symbol == symbol_at(input, record, j - 1);
            shared[i * side + j] = same ? (uint16_t)(shared[(i - 1) * side + j - 1] + 1) : 0;
        }
    }
    return shared;
}

/* Each string is counted where it first ends. It is the longest of a state if it ends somewhere
 * that it does not with one letter more. */
static void count_by_definition(const sample *input, uint64_t record, answers *expected) {
    uint64_t side = input->records[record].length + 1;
    uint16_t *shared = common_suffixes(input, record);
    uint64_t states = 1;
    uint64_t distinct = 0;
    for (const uint16_t *row = shared + side, *own = row + 1; row < shared + side * side;
         row += side, own += side + 1) {
        uint64_t seen = 0;
        for (const uint16_t *earlier = row; earlier < own; earlier++) {
            seen = sfx_max(seen, *earlier);
        }
        for (uint64_t length = seen + 1; length <= *own; length++, distinct++) {
            bool longest = false;
            for (const uint16_t *later = own; later < row + side; later++) {
                longest = longest || *later == length;
            }
            states += longest;
        }
    }
    note(expected, record, states, distinct);
    free(shared);
}

static void check_automata(const sample *input, rng *random) {
    (void)random;
    answers expected = {0};
    for (uint64_t record = 0; record < input->count; record++) {
        count_by_definition(input, record, &expected);
    }
    answers actual = {0};
    sfx_stream *stream = stream_of(input, 1);
    CHECK_EQUAL(sfx_record_automata(stream, NULL, note_summary, NULL, &actual, NULL), SFX_OK);
    sfx_stream_close(stream);
    check_same(&actual, &expected);
}

/* Has stretches of the sample, some the same length, between other letters. */
static sample relative_of(const sample *input, rng *random, const char *folder) {
    sample other = {.alphabet = input->alphabet};
    uint64_t stretch = rng_between(random, 2, 12);
    for (uint64_t i = 0; i < (input->alphabet == SFX_ALPHABET_RAW ? 1 : 3); i++) {
        uint8_t *letters = sample_extend(&other, 4 * stretch);
        for (uint64_t at = 0; at < 4 * stretch; at += stretch) {
            const sample_record *record = &input->records[rng_below(random, input->count)];
            uint64_t from = rng_below(random, record->length + 1);
            for (uint64_t k = 0; k < stretch; k++) {
                letters[at + k] = k > 0 && from + k < record->length
                                      ? record->letters[from + k]
                                      : (uint8_t) "ACN"[(at + i) % 3];
            }
        }
    }
    sample_write(&other, folder);
    return other;
}

/* The first occurrence in each file, if the string is longer than the best, or as long and less. */
static void try_pair(const sample *both, answers *best, const uint64_t records[2],
                     const uint64_t starts[2]) {
    uint64_t length = 0;
    int order = 0;
    for (int symbol; (symbol = symbol_at(both, records[0], starts[0] + length)) >= 0 &&
                     symbol == symbol_at(both, records[1], starts[1] + length);
         length++) {
        order = order != 0
                    ? order
                    : symbol - symbol_at(both, best->records[0], best->values[0][0] + length);
    }
    uint64_t most = best->values[0][1] - best->values[0][0];
    if (length > most || (length == most && order < 0)) {
        best->count = 0;
        note(best, records[0], starts[0], starts[0] + length);
        note(best, records[1], starts[1], starts[1] + length);
    }
}

static answers shared_by_definition(const sample *input, const sample *other) {
    sample both = {.alphabet = input->alphabet, .skip_masked = input->skip_masked};
    for (uint64_t i = 0; i < input->count + other->count; i++) {
        const sample_record *record =
            i < input->count ? &input->records[i] : &other->records[i - input->count];
        sample_add(&both, record->letters, record->length);
    }
    REQUIRE(both.records != NULL);
    answers best = {0};
    uint64_t records[2];
    uint64_t starts[2];
    for (records[0] = 0; records[0] < input->count; records[0]++) {
        for (starts[0] = 0; starts[0] < both.records[records[0]].length; starts[0]++) {
            for (records[1] = input->count; records[1] < both.count; records[1]++) {
                for (starts[1] = 0; starts[1] < both.records[records[1]].length; starts[1]++) {
                    try_pair(&both, &best, records, starts);
                }
            }
        }
    }
    sample_free(&both);
    return best;
}

static answers shared_by_automaton(const sample *input, const sample *other) {
    answers actual = {0};
    sfx_stream *stream = stream_of(input, 1);
    CHECK_EQUAL(sfx_longest_shared(stream, other->paths[0], NULL, note_span, &actual, NULL),
                SFX_OK);
    sfx_stream_close(stream);
    return actual;
}

static void check_shared(const sample *input, rng *random) {
    test_path folder = temp_folder();
    sample other = relative_of(input, random, folder.text);
    answers expected = shared_by_definition(input, &other);
    answers actual = shared_by_automaton(input, &other);
    check_same(&actual, &expected);
    sample_free(&other);
    remove_path(folder.text);
}

static void palindromes_are_the_longest(void) {
    check_samples(check_palindromes, 150);
}

static void rotations_are_the_least(void) {
    check_samples(check_rotations, 200);
}

static void automata_have_a_state_for_each_set_of_ends(void) {
    check_samples(check_automata, 100);
}

static void shared_strings_are_the_longest_and_least(void) {
    check_samples(check_shared, 200);
}

static sfx_index *index_of(const char *folder, const sample *input, const char *other) {
    const char *paths[] = {input->paths[0], other};
    test_path path = path_in(folder, other == NULL ? "one" : "two");
    sfx_build_options options = {.size = sizeof options,
                                 .flags = input->skip_masked ? SFX_BUILD_SKIP_MASKED : 0,
                                 .threads = 1,
                                 .alphabet = input->alphabet};
    sfx_index *index;
    REQUIRE(sfx_build(path.text, paths, other == NULL ? 1 : 2, &options, NULL) == SFX_OK);
    REQUIRE(sfx_index_open(path.text, NULL, &index, NULL) == SFX_OK);
    return index;
}

/* The records are joined into one, with a letter that DNA and protein do not match. */
static sample joined(const sample *input, const char *folder) {
    sample whole = {.alphabet = input->alphabet, .skip_masked = input->skip_masked};
    uint64_t length = 0;
    for (uint64_t i = 0; i < input->count; i++) {
        length += input->records[i].length + 1;
    }
    uint8_t *at = memset(sample_extend(&whole, length), '-', length);
    for (uint64_t i = 0; i < input->count; at += input->records[i++].length + 1) {
        memcpy(at, input->records[i].letters, input->records[i].length);
    }
    sample_write(&whole, folder);
    return whole;
}

static void automaton_and_index_agree(void) {
    for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
        test_context("%s", sample_kind_name(kind));
        test_path folder = temp_folder();
        sfx_alphabet alphabet = kind == SAMPLE_GAPPED ? SFX_ALPHABET_DNA : kind % 4 + 1;
        sample other = one_file(kind, alphabet, 5000, kind + 1, temp_folder().text);
        sample parts = one_file(kind, alphabet, 5000, kind, folder.text);
        sample input = joined(&parts, folder.text);

        answers counted = {0};
        sfx_stream *stream = stream_of(&input, 1);
        CHECK_EQUAL(sfx_record_automata(stream, NULL, note_summary, NULL, &counted, NULL), SFX_OK);
        sfx_stream_close(stream);
        sfx_index *index = index_of(folder.text, &input, NULL);
        sfx_info info = {.size = sizeof info};
        sfx_get_info(index, &info);
        CHECK_EQUAL(counted.values[0][1], info.distinct_substrings_low);
        sfx_index_close(index);

        answers expected = {0};
        answers actual = shared_by_automaton(&input, &other);
        index = index_of(folder.text, &input, other.paths[0]);
        sfx_survey_options one = {.size = sizeof one, .threads = 1};
        CHECK_EQUAL(
            sfx_longest_common(index, SFX_BY_FILE, 2, &one, note_occurrence, &expected, NULL),
            SFX_OK);
        check_same(&actual, &expected);
        sfx_index_close(index);
        sample_free(&input);
        sample_free(&parts);
        sample_free(&other);
    }
}

enum { BANANA_STATES = 10 };

typedef struct {
    answers summary;
    uint64_t next[BANANA_STATES][256];
    bool accepting[BANANA_STATES];
} drawing;

static int note_state(void *context, const sfx_automaton_state *state) {
    drawing *self = context;
    REQUIRE(state->number < BANANA_STATES);
    self->accepting[state->number] = state->accepting != 0;
    for (uint64_t i = 0; i < state->edges; i++) {
        self->next[state->number][(uint8_t)state->letters[i]] = state->targets[i];
    }
    return 0;
}

/* Counts the paths on from a state, each of which must spell a substring. */
static uint64_t check_paths(const drawing *self, uint64_t state, char *spelled, uint64_t length) {
    REQUIRE(length <= 6);
    spelled[length] = '\0';
    CHECK_CONTAINS("BANANA", spelled);
    CHECK_EQUAL(self->accepting[state], strcmp(&"BANANA"[6 - length], spelled) == 0);
    uint64_t paths = 0;
    for (uint64_t letter = 0; letter < 256; letter++) {
        if (self->next[state][letter] != 0) {
            spelled[length] = (char)letter;
            paths += 1 + check_paths(self, self->next[state][letter], spelled, length + 1);
        }
    }
    return paths;
}

static void banana(void) {
    sample input = {.alphabet = SFX_ALPHABET_LETTERS};
    sample_add_string(&input, "BANANA");
    sample_write(&input, temp_folder().text);
    drawing drawn = {0};
    sfx_stream *stream = stream_of(&input, 1);
    CHECK_EQUAL(sfx_record_automata(stream, NULL, note_summary, note_state, &drawn, NULL), SFX_OK);
    sfx_stream_close(stream);
    CHECK_ARRAY(drawn.summary.values[0], ((uint64_t[]){BANANA_STATES, 15}), 2);
    CHECK_EQUAL(check_paths(&drawn, 0, (char[8]){0}, 0), 15);
    sample_free(&input);
}

static sfx_status ask_palindromes(sfx_stream *stream) {
    return sfx_longest_palindromes(stream, NULL, note_span, &(answers){0}, NULL);
}

static sfx_status ask_automata(sfx_stream *stream) {
    return sfx_record_automata(stream, NULL, note_summary, NULL, &(answers){0}, NULL);
}

static sfx_status ask_shared(sfx_stream *stream) {
    sfx_path same = stream->path;
    return sfx_longest_shared(stream, same.text, NULL, note_span, &(answers){0}, NULL);
}

static void every_step_may_fail(void) {
    sample input = one_file(SAMPLE_FIBONACCI, SFX_ALPHABET_PROTEIN, 100, 1, temp_folder().text);
    check_failures(&input, ask_palindromes);
    check_failures(&input, ask_automata);
    check_failures(&input, ask_shared);
    sample_free(&input);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(palindromes_are_the_longest),
                                      TEST_CASE(rotations_are_the_least),
                                      TEST_CASE(automata_have_a_state_for_each_set_of_ends),
                                      TEST_CASE(shared_strings_are_the_longest_and_least),
                                      TEST_CASE(automaton_and_index_agree),
                                      TEST_CASE(banana),
                                      TEST_CASE(every_step_may_fail)};
    return RUN_CASES(cases);
}
