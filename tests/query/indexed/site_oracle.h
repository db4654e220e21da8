/* A pattern's hits with mismatches, edits, PAMs and circular records, from their definitions: every
 * stretch that ends at every place of every strand is aligned in full. */
#ifndef SFX_TESTS_INDEXED_SITE_ORACLE_H
#define SFX_TESTS_INDEXED_SITE_ORACLE_H

#include "tests/query/indexed/fixture.h"

#include <ctype.h>

enum { MOST_SITE_LETTERS = 160, NO_DISTANCE = 1 << 20, UNMATCHABLE = -1 };

typedef struct {
    uint64_t record, start, reverse, end, distance;
    uint64_t rank; /* of the suffix at its start */
} site_row;

typedef struct {
    site_row *rows;
    uint64_t count; /* that are reported */
    uint64_t total;
} site_rows;

/* The pattern is the letters [begin, end), between its PAMs. */
typedef struct {
    const fixture *genome;
    sfx_match_options options;
    int64_t begin, end, length;
    bool accepts[MOST_SITE_LETTERS][256];
} site;

static inline bool letter_accepts(sfx_alphabet alphabet, bool degenerate, int letter, int symbol) {
    static const char *const dna[] = {"RAG",  "YCT",  "SGC",  "WAT",   "KGT",   "MAC", "BCGT",
                                      "DAGT", "HACT", "VACG", "NACGT", "IACGT", NULL};
    static const char *const protein[] = {"BDN", "ZEQ", "JIL", NULL};
    if (alphabet == SFX_ALPHABET_RAW) {
        return letter == symbol;
    }
    bool is_dna = alphabet == SFX_ALPHABET_DNA;
    letter = toupper(letter);
    bool accepts = symbol == (is_dna && letter == 'U' ? 'T' : letter) ||
                   (degenerate && alphabet == SFX_ALPHABET_PROTEIN && letter == 'X');
    for (const char *const *code = is_dna ? dna : protein; degenerate && *code != NULL; code++) {
        accepts = accepts || (letter == **code && symbol != 0 && strchr(*code + 1, symbol) != NULL);
    }
    return accepts;
}

static inline void site_add(site *self, const char *letters, size_t count, bool degenerate) {
    sfx_alphabet alphabet = self->genome->input.alphabet;
    for (size_t i = 0; i < count; i++, self->length++) {
        REQUIRE(self->length < MOST_SITE_LETTERS);
        memset(self->accepts[self->length], 0, sizeof self->accepts[0]);
        bool is_raw = alphabet == SFX_ALPHABET_RAW;
        for (int symbol = is_raw ? 0 : '*'; symbol <= (is_raw ? UINT8_MAX : 'Z'); symbol++) {
            self->accepts[self->length][symbol] =
                letter_accepts(alphabet, degenerate, (uint8_t)letters[i], symbol);
        }
    }
}

static inline void site_set(site *self, const fixture *genome, const sfx_match_options *options,
                            sfx_string pattern) {
    self->genome = genome;
    self->options = *options;
    self->length = 0;
    site_add(self, options->pam_before, options->pam_before ? strlen(options->pam_before) : 0,
             true);
    self->begin = self->length;
    site_add(self, pattern.letters, pattern.length, (options->flags & SFX_MATCH_DEGENERATE) != 0);
    self->end = self->length;
    site_add(self, options->pam, options->pam ? strlen(options->pam) : 0, true);
}

static inline int partner_of(int base) {
    return "TGCA"[strchr("ACGT", base) - "ACGT"];
}

static inline bool site_searches(const site *self, bool reverse) {
    if (!reverse || self->options.strand != SFX_STRAND_BOTH) {
        return self->options.strand != (reverse ? SFX_STRAND_FORWARD : SFX_STRAND_REVERSE);
    }
    bool differs = self->begin != self->length - self->end;
    for (int64_t i = 0; i < 4 * self->length; i++) {
        int base = (uint8_t) "ACGT"[i % 4];
        differs = differs || self->accepts[i / 4][base] !=
                                 self->accepts[self->length - 1 - i / 4][partner_of(base)];
    }
    return differs && self->genome->input.alphabet == SFX_ALPHABET_DNA;
}

/* A record as it reads along one strand. */
typedef struct {
    int *symbols;
    int64_t length;
    bool circular;
} strand;

static inline strand strand_of(const site *self, uint64_t number, bool reverse) {
    const sample_record *record = &self->genome->input.records[number];
    strand read = {test_alloc(record->length + 1, sizeof(int)), (int64_t)record->length,
                   (self->options.flags & SFX_MATCH_CIRCULAR) != 0};
    for (uint64_t i = 0; i < record->length; i++) {
        int symbol = oracle_symbol(&self->genome->input, record->letters[i]);
        read.symbols[reverse ? record->length - 1 - i : i] =
            reverse && symbol != UNMATCHABLE ? partner_of(symbol) : symbol;
    }
    return read;
}

static inline int64_t around(const strand *read, int64_t place) {
    bool inside = place >= 0 && place < read->length;
    return inside ? place : (place % read->length + read->length) % read->length;
}

static inline int symbol_at(const strand *read, int64_t place) {
    bool exists = read->circular || (place >= 0 && place < read->length);
    return exists ? read->symbols[around(read, place)] : UNMATCHABLE;
}

/* Between the site's letters [begin, end) and the strand's from `place` on. */
static inline uint64_t substitutions(const site *self, const strand *read, int64_t begin,
                                     int64_t end, int64_t place) {
    uint64_t count = 0;
    for (int64_t i = begin; i < end; i++) {
        int symbol = symbol_at(read, place + i - begin);
        count += symbol == UNMATCHABLE ? NO_DISTANCE : !self->accepts[i][symbol];
    }
    return count;
}

typedef struct {
    uint64_t distance;
    int64_t length;
} stretch;

/* The shortest of the closest stretches that end at `end`. Those of more than `edits` extra letters
 * are too far anyway. */
static inline stretch closest_stretch(const site *self, const strand *read, int64_t end) {
    int64_t letters = self->end - self->begin;
    int64_t stop = end - (self->length - self->end);
    stretch best = {NO_DISTANCE, 0};
    if (substitutions(self, read, self->end, self->length, stop) > 0) {
        return best;
    }
    if (self->options.edits == 0) {
        bool follows = substitutions(self, read, 0, self->begin, end - self->length) == 0;
        uint64_t distance = substitutions(self, read, self->begin, self->end, stop - letters);
        return follows ? (stretch){distance, self->length} : best;
    }
    uint64_t column[MOST_SITE_LETTERS + 1]; /* by the pattern's last letters */
    for (int64_t i = 0; i <= letters; i++) {
        column[i] = (uint64_t)i;
    }
    for (int64_t taken = 1; taken <= letters + (int64_t)self->options.edits; taken++) {
        int symbol = symbol_at(read, stop - taken);
        if (symbol == UNMATCHABLE) {
            break;
        }
        uint64_t diagonal = column[0]++;
        for (int64_t i = 1; i <= letters; i++) {
            uint64_t paired = diagonal + !self->accepts[self->end - i][symbol];
            diagonal = column[i];
            column[i] = sfx_min(paired, sfx_min(column[i], column[i - 1]) + 1);
        }
        if (column[letters] < sfx_min(best.distance, (uint64_t)letters) &&
            substitutions(self, read, 0, self->begin, stop - taken - self->begin) == 0) {
            best = (stretch){column[letters], self->length - letters + taken};
        }
    }
    return best;
}

/* `closest` has an entry for each letter, of the stretches that end with it. */
static inline uint64_t distance_at(const strand *read, const stretch *closest, int64_t last) {
    bool exists = read->circular || (last >= 0 && last < read->length);
    return exists ? closest[around(read, last)].distance : NO_DISTANCE;
}

static inline bool gives_a_row(const site *self, const strand *read, const stretch *closest,
                               int64_t last) {
    uint64_t distance = closest[last].distance;
    if (distance > self->options.mismatches + self->options.edits) {
        return false;
    }
    if (distance == 0 || self->options.edits == 0) {
        return true;
    }
    if (distance_at(read, closest, last + 1) <= distance) {
        return false;
    }
    while (distance_at(read, closest, last) == distance) {
        last--;
    }
    return distance_at(read, closest, last) > distance;
}

static inline bool ends_as_asked(const site *self, const site_row *row) {
    const sample *input = &self->genome->input;
    const sample_record *record = &input->records[row->record];
    if ((self->options.flags & SFX_MATCH_AT_END) == 0) {
        return row->end <= 2 * record->length;
    }
    return row->end == record->length ||
           (input->alphabet == SFX_ALPHABET_PROTEIN && row->end + 1 == record->length &&
            record->letters[row->end] == '*');
}

static inline void add_strand_rows(const site *self, uint64_t record, bool reverse,
                                   site_rows *list) {
    strand read = strand_of(self, record, reverse);
    stretch *closest = test_alloc((uint64_t)read.length + 1, sizeof *closest);
    for (int64_t last = 0; last < read.length; last++) {
        closest[last] = closest_stretch(self, &read, last + 1);
    }
    for (int64_t last = 0; last < read.length; last++) {
        int64_t length = closest[last].length;
        int64_t start = around(&read, reverse ? read.length - 1 - last : last + 1 - length);
        site_row row = {
            record, (uint64_t)start, reverse, (uint64_t)(start + length), closest[last].distance,
            0};
        if (gives_a_row(self, &read, closest, last) && ends_as_asked(self, &row)) {
            list->rows[list->total++] = row;
        }
    }
    free(closest);
    free(read.symbols);
}

static inline int compare_keys(const uint64_t *a, const uint64_t *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return 0;
}

static inline int by_place(const void *left, const void *right) {
    const site_row *a = left;
    const site_row *b = right;
    return compare_keys((uint64_t[]){a->record, a->start, a->reverse, a->end},
                        (uint64_t[]){b->record, b->start, b->reverse, b->end}, 4);
}

static inline int by_suffix(const void *left, const void *right) {
    const site_row *a = left;
    const site_row *b = right;
    return compare_keys((uint64_t[]){a->reverse, a->rank, a->end},
                        (uint64_t[]){b->reverse, b->rank, b->end}, 3);
}

static inline void keep_closest(site_rows *list) {
    uint64_t least = NO_DISTANCE;
    for (uint64_t i = 0; i < list->total; i++) {
        least = sfx_min(least, list->rows[i].distance);
    }
    uint64_t kept = 0;
    for (uint64_t i = 0; i < list->total; i++) {
        list->rows[kept] = list->rows[i];
        kept += list->rows[i].distance == least;
    }
    list->total = kept;
}

static inline void sort_by_suffix(const oracle *truth, site_rows *list) {
    uint64_t *ranks = test_alloc(truth->length, sizeof *ranks);
    for (uint64_t rank = 0; rank < truth->length; rank++) {
        ranks[truth->sa[rank]] = rank;
    }
    for (site_row *row = list->rows; row < list->rows + list->total; row++) {
        const oracle_segment *segment = truth->segments;
        while (segment->record != row->record || segment->end <= row->start) {
            segment++;
        }
        row->rank = ranks[segment->offset + row->start - segment->start];
    }
    qsort(list->rows, list->total, sizeof(site_row), by_suffix);
    free(ranks);
}

/* Free its rows. */
static inline site_rows rows_of_site(const site *self) {
    const fixture *genome = self->genome;
    site_rows list = {.rows = test_alloc(2 * genome->truth.length, sizeof(site_row))};
    for (uint64_t i = 0; i < 2 * genome->input.count && self->begin < self->end; i++) {
        if (site_searches(self, i % 2 == 1)) {
            add_strand_rows(self, i / 2, i % 2 == 1, &list);
        }
    }
    if ((self->options.flags & SFX_MATCH_BEST) != 0) {
        keep_closest(&list);
    }
    list.count = list.total;
    if (self->options.max_hits != 0) {
        sort_by_suffix(&genome->truth, &list);
        list.count = sfx_min(list.total, self->options.max_hits);
    }
    qsort(list.rows, list.count, sizeof(site_row), by_place);
    return list;
}

/* Whether the CIGAR turns the site into the row's letters, in the row's number of differences, none
 * of which touches a PAM. */
static inline bool cigar_applies(const site *self, const strand *read, const site_row *row,
                                 const char *cigar) {
    int64_t place = row->reverse ? read->length - (int64_t)row->end : (int64_t)row->start;
    int64_t end = place + (int64_t)(row->end - row->start);
    int64_t offset = 0;
    uint64_t differences = 0;
    bool applies = true;
    for (char *next, last = 0; applies && *cigar != '\0'; last = *next, cigar = next + 1) {
        uint64_t count = strtoull(cigar, &next, 10);
        applies = count > 0 && *next != last && *next != '\0' &&
                  strchr(self->options.edits > 0 ? "=XID" : "=X", *next) != NULL;
        for (; applies && count > 0; count--) {
            int64_t after = offset + (*next != 'D');
            applies = after <= self->length &&
                      (*next == '=' || (offset >= self->begin && after <= self->end)) &&
                      (*next == 'I' || *next == 'D' ||
                       substitutions(self, read, offset, after, place) == (*next == 'X'));
            differences += *next != '=';
            place += *next != 'I';
            offset = after;
        }
    }
    return applies && offset == self->length && place == end && differences == row->distance;
}

#endif
