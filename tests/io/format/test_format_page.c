/* What the second reader finds in the golden indexes is what brute force finds in their FASTA. */
#include "tests/io/format/second_reader.h"

#include <ctype.h>

enum { MOST_LETTERS = 16384, MOST_RECORDS = 8, MOST_PARTS = 8, NAME_BYTES = 32 };
enum { TEXT_PART, SUMMARY_PART, INVERSE_PART, FIRST_SHARD };
enum { DNA_BITS = 2, HEAD_CODES = 56 / DNA_BITS };

static const char DNA[] = "ACGT";

static struct {
    char names[MOST_RECORDS][NAME_BYTES];
    char letters[MOST_LETTERS];
    uint64_t letters_before[MOST_RECORDS + 1];
    char text[MOST_LETTERS]; /* A terminator is 0. */
    uint64_t record_at[MOST_LETTERS];
    uint64_t sa[MOST_LETTERS], lcp[MOST_LETTERS], rank[MOST_LETTERS];
    uint64_t records, letter_count, segments, n;
    uint64_t forward_segments, forward_n;
} truth;

typedef struct {
    container manifest;
    container parts[MOST_PARTS];
    uint64_t part_count;
} golden;

static void start_record(char *header) {
    REQUIRE(truth.records < MOST_RECORDS);
    header[strcspn(header, " \n")] = '\0';
    bool seen = false;
    for (uint64_t i = 0; i < truth.records; i++) {
        seen |= strcmp(truth.names[i], header) == 0;
    }
    snprintf(truth.names[truth.records++], NAME_BYTES, "%.20s%s", header, seen ? "#2" : "");
}

static void read_fasta(void) {
    FILE *stream = fopen(SFX_GOLDEN_DIR "/input.fa", "r");
    REQUIRE(stream);
    char line[128];
    while (fgets(line, sizeof line, stream)) {
        if (line[0] == '>') {
            start_record(line + 1);
        }
        for (const char *c = line; isalpha((unsigned char)*c); c++) {
            REQUIRE(truth.letter_count < MOST_LETTERS / 2);
            truth.letters[truth.letter_count++] = (char)toupper(*c);
        }
        truth.letters_before[truth.records] = truth.letter_count;
    }
    fclose(stream);
}

static void add_segments(uint64_t record) {
    uint64_t end = truth.letters_before[record + 1];
    for (uint64_t i = truth.letters_before[record]; i < end; i++) {
        if (!strchr(DNA, truth.letters[i])) {
            continue;
        }
        truth.record_at[truth.n] = record;
        truth.text[truth.n++] = truth.letters[i];
        if (i + 1 == end || !strchr(DNA, truth.letters[i + 1])) {
            truth.record_at[truth.n++] = record;
            truth.segments++;
        }
    }
}

static void add_mirror(void) {
    for (uint64_t q = truth.n; q < 2 * truth.n; q++) {
        const char *base = q + 1 < 2 * truth.n ? &truth.text[2 * truth.n - 2 - q] : "";
        truth.text[q] = (char)(*base ? DNA[3 - (strchr(DNA, *base) - DNA)] : 0);
        truth.record_at[q] = *base ? truth.record_at[base - truth.text] : truth.record_at[q - 1];
    }
    truth.n *= 2;
    truth.segments *= 2;
}

static int compare_suffixes(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    int order = strcmp(truth.text + a, truth.text + b);
    return order ? order : (a > b) - (a < b);
}

static uint64_t shared_length(const char *a, const char *b) {
    uint64_t length = 0;
    while (a[length] && a[length] == b[length]) {
        length++;
    }
    return length;
}

static void find_truth(bool both_strands) {
    memset(&truth, 0, sizeof truth);
    read_fasta();
    for (uint64_t record = 0; record < truth.records; record++) {
        add_segments(record);
    }
    truth.forward_segments = truth.segments;
    truth.forward_n = truth.n;
    if (both_strands) {
        REQUIRE(2 * truth.n <= MOST_LETTERS);
        add_mirror();
    }
    for (uint64_t i = 0; i < truth.n; i++) {
        truth.sa[i] = i;
    }
    qsort(truth.sa, truth.n, sizeof truth.sa[0], compare_suffixes);
    for (uint64_t i = 0; i < truth.n; i++) {
        truth.rank[truth.sa[i]] = i;
        truth.lcp[i] =
            i ? shared_length(truth.text + truth.sa[i - 1], truth.text + truth.sa[i]) : 0;
    }
}

static uint64_t smaller(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* The first rank with the least LCP among `count` ranks, or those of them that exist. */
static uint64_t least_rank(uint64_t first, uint64_t count) {
    uint64_t best = first;
    for (uint64_t i = first; i < smaller(first + count, truth.n); i++) {
        best = truth.lcp[i] < truth.lcp[best] ? i : best;
    }
    return best;
}

static uint64_t head(uint64_t rank) {
    const char *suffix = truth.text + truth.sa[rank];
    uint64_t real = strnlen(suffix, HEAD_CODES);
    uint64_t value = real;
    for (uint64_t i = 0; i < real; i++) {
        value |= (uint64_t)(strchr(DNA, suffix[i]) - DNA) << (64 - DNA_BITS * (i + 1));
    }
    return value;
}

static uint64_t fact(const golden *index, uint64_t number) {
    return integer(section(index->manifest, "FACT"), number);
}

static uint64_t frame_rows(const golden *index) {
    return UINT64_C(1) << fact(index, FRAME_SHIFT);
}

static void open_golden(golden *index, const char *folder) {
    index->manifest = read_container(folder, "manifest");
    span list = section(index->manifest, "PART");
    index->part_count = list.size / PART_BYTES;
    REQUIRE(index->part_count <= MOST_PARTS);
    for (uint64_t i = 0; i < index->part_count; i++) {
        span row = rest(list, i * PART_BYTES);
        index->parts[i] = read_container(folder, (const char *)row.bytes);
        CHECK_EQUAL(index->parts[i].size, integer(row, 3));
        CHECK_EQUAL(checksum(index->parts[i].directory), integer(row, 4));
    }
    test_context("%s", folder);
}

static void check_facts(const golden *index) {
    uint64_t longest = 0;
    uint64_t distinct = 0;
    for (uint64_t i = 0; i < truth.n; i++) {
        longest = truth.lcp[i] > longest ? truth.lcp[i] : longest;
        distinct += strlen(truth.text + truth.sa[i]) - truth.lcp[i];
    }
    CHECK_EQUAL(fact(index, ALPHABET), 1);
    CHECK_EQUAL(fact(index, SKIP_MASKED), 0);
    CHECK_EQUAL(fact(index, FILES), 1);
    CHECK_EQUAL(fact(index, RECORDS), truth.records);
    CHECK_EQUAL(fact(index, SEGMENTS), truth.segments);
    CHECK_EQUAL(fact(index, LETTERS), truth.letter_count);
    CHECK_EQUAL(fact(index, SUFFIXES), truth.n);
    CHECK_EQUAL(fact(index, MAX_LCP), longest);
    CHECK_EQUAL(fact(index, DISTINCT_LOW), distinct);
    CHECK_EQUAL(fact(index, DISTINCT_HIGH), 0);
}

static void check_names(container text) {
    for (uint64_t i = 0; i < truth.records; i++) {
        span name = rest(section(text, "RNAM"), integer(section(text, "ROFF"), i));
        CHECK_STRING((const char *)name.bytes, truth.names[i]);
        CHECK_EQUAL(integer(section(text, "RECS"), i + 1), truth.letters_before[i + 1]);
    }
    span file = rest(section(text, "FNAM"), integer(section(text, "FOFF"), 0));
    CHECK_STRING((const char *)file.bytes, "input.fa");
    CHECK_EQUAL(integer(section(text, "FILS"), 0), 0);
    CHECK_EQUAL(integer(section(text, "FILS"), 1), truth.records);
}

/* Puts each segment where it belongs, and fills what is left with the unmatchable letters. */
static void check_letters(container text) {
    char letters[MOST_LETTERS] = {0};
    span codes = section(text, "TEXT");
    span places = section(text, "SEGS");
    uint64_t position = 0;
    for (uint64_t i = 0; i < truth.forward_segments; i++) {
        uint64_t at = integer(section(text, "RECS"), integer(places, 2 * i));
        at += integer(places, 2 * i + 1);
        while (position < integer(section(text, "ENDS"), i)) {
            REQUIRE(at < truth.letter_count);
            letters[at++] = DNA[code_at(codes, position++, DNA_BITS)];
        }
        CHECK_EQUAL(code_at(codes, position++, DNA_BITS), 0);
    }
    CHECK_EQUAL(position, truth.forward_n);
    CHECK_EQUAL(places.size, 16 * truth.forward_segments);
    for (uint64_t i = truth.forward_segments; i < truth.segments; i++) {
        for (; position < integer(section(text, "ENDS"), i); position++) {
            CHECK_EQUAL(DNA[code_at(codes, position, DNA_BITS)], truth.text[position]);
        }
        CHECK_EQUAL(code_at(codes, position++, DNA_BITS), 0);
    }
    CHECK_EQUAL(position, truth.n);
    CHECK_EQUAL(codes.size, divide_up(truth.n * DNA_BITS, 8) + 64);
    uint64_t number = 0;
    for (uint64_t at = 0; at < truth.letter_count; at++) {
        if (!letters[at]) {
            letters[at] =
                unmatchable_letter(section(text, "GAPR"), section(text, "GAPL"), number++);
        }
    }
    CHECK_STRING(letters, truth.letters);
}

static void check_guide(container text, uint64_t shift) {
    span guide = section(text, "GUID");
    CHECK_EQUAL(guide.size / 8, (truth.n >> shift) + 2);
    for (uint64_t b = 0; b < guide.size / 8; b++) {
        uint64_t ended = 0;
        for (uint64_t i = 0; i < smaller(b << shift, truth.n); i++) {
            ended += !truth.text[i];
        }
        CHECK_EQUAL(integer(guide, b), smaller(ended, truth.segments - 1));
    }
}

static void check_slots(span slots, uint64_t bits, uint64_t first, uint64_t rows) {
    uint64_t base = first ? head(first - 1) : 0;
    uint64_t range_bits = bit_length(head(first + rows - 1) - base);
    uint64_t shift = range_bits > bits ? range_bits - bits : 0;
    for (uint64_t slot = 0; slot <= UINT64_C(1) << bits; slot++) {
        uint64_t below = 0;
        for (uint64_t row = 0; row < rows; row++) {
            below += (head(first + row) - base) >> shift < slot;
        }
        CHECK_EQUAL(entry(slots, slot, 2), below);
    }
}

/* `listing` is the frame's part of FTAB. */
static void check_frame(const golden *index, span frame, span listing, uint64_t first) {
    uint64_t rows = smaller(frame_rows(index), truth.n - first);
    uint64_t width = fact(index, ENTRY_BYTES);
    frame_parts parts = split_frame(frame, fact(index, FRAME_SHIFT), width);
    uint64_t greatest = 0;
    uint64_t sum = 0;
    for (uint64_t row = 0; row < rows; row++) {
        uint64_t lcp = truth.lcp[first + row];
        CHECK_EQUAL(entry(parts.positions, row, width), truth.sa[first + row]);
        CHECK_EQUAL(decode_lcp(&parts, row), lcp);
        greatest = lcp > greatest ? lcp : greatest;
        sum += lcp;
    }
    for (uint64_t row = 0; row < rows; row += BLOCK_ROWS) {
        uint64_t least = least_rank(first + row, smaller(BLOCK_ROWS, rows - row));
        CHECK_EQUAL(block_least(&parts, row / BLOCK_ROWS), truth.lcp[least]);
    }
    for (uint64_t row = 0; row < rows; row += GROUP_ROWS) {
        uint64_t least = least_rank(first + row, smaller(GROUP_ROWS, rows - row));
        CHECK_EQUAL(integer(parts.groups, row / GROUP_ROWS), truth.lcp[least]);
    }
    check_slots(parts.slots, slot_bits(fact(index, FRAME_SHIFT)), first, rows);
    CHECK(all_zero(rest(parts.positions, rows * width)) && all_zero(rest(frame, frame.size - 8)));
    CHECK_EQUAL(frame.size % (frame_rows(index) == 32768 ? 4096 : 64), 0);
    CHECK_EQUAL(integer(listing, 2), checksum(frame));
    CHECK_EQUAL(integer(listing, 3), head(first + rows - 1));
    CHECK_EQUAL(integer(listing, 4), truth.lcp[least_rank(first, rows)]);
    CHECK_EQUAL(integer(listing, 5), greatest);
    CHECK_EQUAL(integer(listing, 6), sum);
}

static void check_shard(const golden *index, uint64_t shard) {
    container file = index->parts[FIRST_SHARD + shard];
    container summary = index->parts[SUMMARY_PART];
    uint64_t frames = divide_up(truth.n, frame_rows(index));
    uint64_t first = frames * shard / fact(index, SHARDS);
    uint64_t count = frames * (shard + 1) / fact(index, SHARDS) - first;
    CHECK_EQUAL(section(file, "FTAB").size, count * FRAME_INTEGERS * 8);
    for (uint64_t i = 0; i < count; i++) {
        span listing = rest(section(file, "FTAB"), i * FRAME_INTEGERS * 8);
        span frame = slice(section(file, "FRMS"), integer(listing, 0), integer(listing, 1));
        check_frame(index, frame, listing, (first + i) * frame_rows(index));
        CHECK_EQUAL(integer(section(summary, "PLAC"), first + i),
                    shard << 48 | integer(listing, 0));
        CHECK_EQUAL(integer(section(summary, "HEAD"), first + i), integer(listing, 3));
    }
}

static void check_minima(span minima, uint64_t rows) {
    uint64_t frames = divide_up(truth.n, rows);
    uint64_t levels = smaller(bit_length(frames), 25);
    CHECK_EQUAL(minima.size, 8 * levels * frames);
    for (uint64_t level = 0; level < levels; level++) {
        for (uint64_t frame = 0; frame < frames; frame++) {
            uint64_t rank = least_rank(frame * rows, rows << level);
            CHECK_EQUAL(integer(minima, level * frames + frame),
                        truth.lcp[rank] << 24 | (rank / rows - frame));
        }
    }
}

static void check_inverse(span ranks, uint64_t root, uint64_t width) {
    uint64_t covered = 0;
    for (uint64_t i = 0; i < truth.n; i++) {
        if (i % (root * root) < root || i % root == 0) {
            CHECK_EQUAL(entry(ranks, covered++, width), truth.rank[i]);
        }
    }
    CHECK_EQUAL(ranks.size, covered * width + 8);
}

static void check_links(container documents) {
    uint64_t links[MOST_LETTERS] = {0};
    uint64_t latest[MOST_RECORDS][2] = {0};
    for (uint64_t rank = 0; rank < truth.n; rank++) {
        uint64_t position = truth.sa[rank];
        uint64_t *link = &latest[truth.record_at[position]][position >= truth.forward_n];
        links[rank] = *link;
        *link = rank + 1;
    }
    span levels = section(documents, "RLNK");
    uint64_t stored = 0;
    for (uint64_t reach = 64; reach / 64 < truth.n; reach *= 64) {
        for (uint64_t first = 0; first < truth.n; first += reach) {
            uint64_t least = UINT64_MAX;
            for (uint64_t rank = first; rank < smaller(first + reach, truth.n); rank++) {
                least = smaller(least, links[rank]);
            }
            CHECK_EQUAL(integer(levels, stored++), least);
        }
    }
    CHECK_EQUAL(levels.size, 8 * stored);
    CHECK(!section(documents, "FLNK").bytes);
}

static void check_golden(const char *folder, bool with_documents, bool both_strands) {
    golden index;
    find_truth(both_strands);
    open_golden(&index, folder);
    CHECK_EQUAL(section(index.manifest, "BOTH").bytes != NULL, both_strands);
    REQUIRE(index.part_count == FIRST_SHARD + fact(&index, SHARDS) + with_documents);
    check_facts(&index);
    check_names(index.parts[TEXT_PART]);
    check_letters(index.parts[TEXT_PART]);
    check_guide(index.parts[TEXT_PART], fact(&index, GUIDE_SHIFT));
    for (uint64_t shard = 0; shard < fact(&index, SHARDS); shard++) {
        check_shard(&index, shard);
    }
    check_minima(section(index.parts[SUMMARY_PART], "MINS"), frame_rows(&index));
    check_inverse(section(index.parts[INVERSE_PART], "RANK"),
                  UINT64_C(1) << fact(&index, COVER_SHIFT), fact(&index, ENTRY_BYTES));
    if (with_documents) {
        check_links(index.parts[index.part_count - 1]);
    }
    for (uint64_t i = 0; i < index.part_count; i++) {
        free(index.parts[i].bytes);
    }
    free(index.manifest.bytes);
}

static void reads_version_1(void) {
    check_golden(SFX_GOLDEN_DIR "/v1", false, false);
}

static void reads_version_1_with_documents(void) {
    check_golden(SFX_GOLDEN_DIR "/v1-documents", true, false);
}

static void reads_version_1_of_both_strands(void) {
    check_golden(SFX_GOLDEN_DIR "/v1-both-strands", true, true);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(reads_version_1),
                                      TEST_CASE(reads_version_1_with_documents),
                                      TEST_CASE(reads_version_1_of_both_strands)};
    return RUN_CASES(cases);
}
