/* Passes every structure of the release to the libraries, and prints what comes back. It runs in
 * a folder that holds the release's inputs.
 *
 * Each structure that it passes ends where a forbidden page begins, so a library that reads or
 * writes past the size that it was given crashes. */
#include <suffice/build.h>
#include <suffice/mem.h>
#include <suffice/query.h>
#include <suffice/regions.h>
#include <suffice/scan.h>
#include <suffice/sequences.h>
#include <suffice/sort.h>
#include <suffice/survey.h>
#include <suffice/tree.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define FENCED(type, ...) ((type *)fenced(&(type){__VA_ARGS__}, sizeof(type)))
#define SIZED(type, ...) FENCED(type, .size = sizeof(type), __VA_ARGS__)
#define MUST(call) must(call, #call)
#define SHOW(label, ...)                                                                           \
    show(label, (uint64_t[]){__VA_ARGS__}, sizeof((uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t))

static const sfx_string patterns[] = {{"GATTACA", 7}, {"GGATCC", 6}};
static sfx_error *error;

static void *fenced(const void *value, size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + page, page, PROT_NONE) != 0) {
        perror("client");
        exit(1);
    }
    return memcpy(pages + page - size, value, size);
}

static void must(sfx_status status, const char *call) {
    if (status != SFX_OK) {
        fprintf(stderr, "client: %s: %s\n", call, error->message);
        exit(1);
    }
}

/* Returns 0, with which a callback goes on. */
static int show(const char *label, const uint64_t *numbers, size_t count) {
    fputs(label, stdout);
    for (size_t i = 0; i < count; i++) {
        printf(" %" PRIu64, numbers[i]);
    }
    putchar('\n');
    return 0;
}

/* ---- Callbacks. The context of each is its label. ---- */

static int on_hit(void *label, const sfx_hit *hit) {
    return SHOW(label, hit->record, hit->start, hit->end, hit->strand, hit->mismatches,
                hit->pattern, hit->total);
}

static int on_scan_hit(void *label, const sfx_hit *hit, const char *name) {
    printf("%s ", name);
    return on_hit(label, hit);
}

static int on_document(void *label, const sfx_document_hit *hit) {
    return SHOW(label, hit->pattern, hit->document);
}

static int on_mem(void *label, const sfx_mem *mem) {
    return SHOW(label, mem->record, mem->start, mem->query, mem->query_start, mem->length,
                mem->strand);
}

static int on_occurrence(void *label, const sfx_occurrence *at) {
    return SHOW(label, at->record, at->start, at->end, at->number, at->count);
}

static int on_spectrum(void *label, uint64_t count, uint64_t kmers) {
    return SHOW(label, count, kmers);
}

static int on_kmer(void *label, const sfx_kmer *kmer) {
    printf("%s ", kmer->letters);
    return SHOW(label, kmer->count);
}

static int on_span(void *label, const sfx_span *span) {
    printf("%s ", span->name);
    return SHOW(label, span->record, span->start, span->end);
}

static int on_rotation(void *label, const sfx_rotation *part) {
    printf("%s %.*s ", part->name, (int)part->count, part->letters);
    return SHOW(label, part->record, part->length, part->start, part->done);
}

static int on_automaton(void *label, const sfx_automaton_summary *summary) {
    printf("%s ", summary->name);
    return SHOW(label, summary->record, summary->states, summary->distinct_substrings);
}

static int on_state(void *label, const sfx_automaton_state *state) {
    if (state->number != 1) {
        return 0;
    }
    printf("%.*s ", (int)state->edges, state->letters);
    return SHOW(label, state->length, state->link, state->accepting, state->targets[0]);
}

/* A team of one has nothing to send. */
static int share(void *context, void *data, const uint64_t *bounds) {
    (void)context, (void)data, (void)bounds;
    return 0;
}

/* ---- The builder ---- */

static void build(void) {
    const char *inputs[] = {"one.fa", "two.fa"};
    sfx_build_report *report = SIZED(sfx_build_report, .path = NULL);
    sfx_team *team = SIZED(sfx_team, .members = 1, .on_this_node = 1, .share = share);
    sfx_build_options *options =
        SIZED(sfx_build_options, .flags = SFX_BUILD_DOCUMENTS, .memory = 4 * SFX_MIN_MEMORY,
              .threads = 1, .alphabet = SFX_ALPHABET_DNA, .report = report, .team = team);
    MUST(sfx_build("built", inputs, 2, options, error));
    SHOW("report", report->suffixes, report->shards, report->threads,
         report->phase_count <= SFX_MAX_PHASES && report->phases[0].name != NULL);
    MUST(sfx_verify("built", SIZED(sfx_verify_options, .threads = 1, .scratch = "."), error));
}

static void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) {
        perror(path);
        exit(1);
    }
}

static void sort(void) {
    const uint8_t text[] = "banana";
    int32_t narrow[6];
    int64_t sa[6];
    int64_t lcp[6];
    sfx_sort_options *options = SIZED(sfx_sort_options, .threads = 1);
    MUST(sfx_suffix_array(text, 6, narrow, NULL, options, error));
    MUST(sfx_suffix_array64(text, 6, sa, lcp, options, error));
    SHOW("sort", (uint64_t)narrow[0], (uint64_t)sa[1], (uint64_t)lcp[2]);
    write_file("text", text, 6);
    write_file("sa", sa, sizeof sa);
    write_file("lcp", lcp, sizeof lcp);
    sfx_array_files *files =
        SIZED(sfx_array_files, .text = "text", .sa = "sa", .lcp = "lcp", .width = 8);
    MUST(sfx_verify_arrays(files, NULL, error));
}

/* ---- An index ---- */

static void inspect(const sfx_index *index) {
    sfx_info *info = SIZED(sfx_info, .flags = 0);
    sfx_get_info(index, info);
    SHOW(sfx_alphabet_name(info->alphabet), info->flags, info->files, info->records, info->segments,
         info->letters, info->suffixes, info->shards, info->max_lcp, info->distinct_substrings_low,
         info->distinct_substrings_high, info->bytes > 0);
    sfx_record *record = SIZED(sfx_record, .name = NULL);
    MUST(sfx_get_record(index, 2, record, error));
    printf("%s ", record->file_name);
    SHOW(record->name, record->length, record->file);
    sfx_segment *segment = SIZED(sfx_segment, .number = 0);
    MUST(sfx_get_segment(index, 1, segment, error));
    SHOW("segment", segment->record, segment->start, segment->end, segment->position);
    MUST(sfx_get_segment_at(index, 60, segment, error));
    SHOW("segment at", segment->number);
}

static void read_arrays(const sfx_index *index) {
    uint64_t numbers[6];
    uint8_t symbols[2];
    MUST(sfx_read_sa(index, 20, 21, &numbers[0], error));
    MUST(sfx_read_lcp(index, 20, 21, &numbers[1], error));
    MUST(sfx_range_minimum(index, 20, 30, &numbers[2], &numbers[3], error));
    MUST(sfx_get_position(index, 1, 3, &numbers[4], error));
    MUST(sfx_get_rank(index, 5, &numbers[5], error));
    show("arrays", numbers, 6);
    MUST(sfx_read_text(index, 20, 21, &symbols[0], error));
    MUST(sfx_read_bwt(index, 20, 21, &symbols[1], error));
    SHOW("symbols", symbols[0], symbols[1]);
}

static void search(const sfx_index *index) {
    sfx_range *ranks = FENCED(sfx_range, 0, 0);
    MUST(sfx_search(index, "GATTACA", 7, ranks, error));
    uint64_t counts[3];
    sfx_match_options *options = SIZED(sfx_match_options, .mismatches = 1, .max_hits = 2);
    MUST(sfx_count(index, "GATTCCA", 7, options, &counts[0], error));
    MUST(sfx_count_many(index, patterns, 2, options, &counts[1], error));
    SHOW("counts", ranks->begin, ranks->end, counts[0], counts[1], counts[2]);
    MUST(sfx_locate(index, "GATTCCA", 7, options, on_hit, "hit", error));
    options = SIZED(sfx_match_options, .strand = SFX_STRAND_REVERSE);
    MUST(sfx_locate_many(index, patterns, 2, options, on_hit, "hit of many", error));
    MUST(sfx_list_documents(index, patterns, 2, options, SFX_BY_FILE, on_document, "file", error));
    sfx_neighbour *before = SIZED(sfx_neighbour, .exists = 0);
    sfx_neighbour *after = SIZED(sfx_neighbour, .exists = 0);
    MUST(sfx_near(index, "GATTAG", 6, before, after, error));
    SHOW("near", before->exists, before->record, before->start, before->shared, after->shared);
}

static void use_regions(const sfx_index *index) {
    sfx_region *region = SIZED(sfx_region, .record = 0);
    MUST(sfx_parse_region(index, "b:12-22", region, error));
    char letters[12] = "";
    uint64_t shared;
    uint64_t count;
    MUST(sfx_extract(index, region, letters, error));
    MUST(sfx_lce(index, region, SIZED(sfx_region, .start = 7, .end = 30), &shared, error));
    MUST(sfx_count_region(index, region, NULL, &count, error));
    SHOW(letters, region->record, region->start, region->end, shared, count);
    MUST(sfx_locate_region(index, region, NULL, on_hit, "hit of region", error));
}

static void compare(const sfx_index *index) {
    sfx_mem_options *options =
        SIZED(sfx_mem_options, .min_length = 7, .kind = SFX_MEM_SUPERMAXIMAL, .threads = 1);
    MUST(sfx_find_mems(index, patterns, 2, options, on_mem, "mem", error));
    uint64_t lengths[6];
    MUST(sfx_matching_statistics(index, "GATTGG", 6, SIZED(sfx_statistics_options, .threads = 1),
                                 lengths, error));
    show("statistics", lengths, 6);
}

static void survey(const sfx_index *index) {
    sfx_survey_options *options = SIZED(sfx_survey_options, .threads = 1);
    MUST(sfx_longest_repeat(index, 3, options, on_occurrence, "longest", error));
    MUST(sfx_maximal_repeats(index, 20, options, on_occurrence, "maximal", error));
    MUST(sfx_longest_common(index, SFX_BY_FILE, 0, options, on_occurrence, "common", error));
    MUST(sfx_kmer_spectrum(index, 9, options, on_spectrum, "spectrum", error));
    MUST(sfx_list_kmers(index, 1, options, on_kmer, "k-mer", error));
}

static void show_node(sfx_status status, const sfx_node *node) {
    must(status, "a step in the tree");
    SHOW("node", node->rank, node->leaves, node->depth, node->position);
}

static void walk(const sfx_index *index) {
    sfx_node *node = SIZED(sfx_node, .rank = 0);
    sfx_node *other = SIZED(sfx_node, .rank = 0);
    sfx_tree_root(index, node);
    show_node(sfx_tree_child(index, node, 'G', node, error), node);
    show_node(sfx_tree_first_child(index, node, other, error), other);
    show_node(sfx_tree_next_sibling(index, other, other, error), other);
    show_node(sfx_tree_find(index, "GATT", 4, node, error), node);
    show_node(sfx_tree_suffix_link(index, node, other, error), other);
    show_node(sfx_tree_ancestor(index, node, 2, other, error), other);
    show_node(sfx_tree_leaf(index, 70, other, error), other);
    show_node(sfx_tree_parent(index, other, other, error), other);
    show_node(sfx_tree_common_ancestor(index, node, other, node, error), node);
}

static void query(const char *path) {
    sfx_index *index;
    MUST(sfx_index_open(path, SIZED(sfx_open_options, .flags = SFX_OPEN_PRELOAD), &index, error));
    inspect(index);
    read_arrays(index);
    search(index);
    use_regions(index);
    compare(index);
    survey(index);
    walk(index);
    sfx_index_close(index);
}

/* ---- Without an index ---- */

static void read_sequences(void) {
    sfx_sequences *file;
    sfx_sequence *sequence = SIZED(sfx_sequence, .name = NULL);
    MUST(sfx_sequences_open("patterns.fq", SIZED(sfx_sequences_options, .longest = 100), &file,
                            error));
    MUST(sfx_sequences_next(file, sequence, error));
    printf("%s ", sequence->name);
    SHOW(sequence->letters, sequence->length, sequence->line);
    sfx_sequences_close(file);
}

/* A stream answers one question, so each needs a new one. */
static sfx_stream *reopen(sfx_stream *stream) {
    sfx_stream_close(stream);
    MUST(sfx_stream_open("two.fa", SIZED(sfx_stream_options, .threads = 1), &stream, error));
    return stream;
}

static void scan(void) {
    sfx_stream *stream = reopen(NULL);
    SHOW(sfx_scan_algorithm_name(SFX_SCAN_KMP), sfx_stream_alphabet(stream));
    MUST(sfx_scan_patterns(stream, patterns, 2, SIZED(sfx_scan_options, .algorithm = SFX_SCAN_KMP),
                           on_scan_hit, "scan", error));
    stream = reopen(stream);
    MUST(sfx_longest_palindromes(stream,
                                 SIZED(sfx_palindrome_options, .flags = SFX_PALINDROME_COMPLEMENT),
                                 on_span, "palindrome", error));
    stream = reopen(stream);
    MUST(sfx_least_rotations(stream, SIZED(sfx_rotation_options, .flags = 0), on_rotation,
                             "rotation", error));
    sfx_automaton_options *options = SIZED(sfx_automaton_options, .most_letters = 1000);
    stream = reopen(stream);
    MUST(sfx_record_automata(stream, options, on_automaton, on_state, "automaton", error));
    stream = reopen(stream);
    MUST(sfx_longest_shared(stream, "one.fa", options, on_span, "shared", error));
    sfx_stream_close(stream);
}

int main(void) {
    setvbuf(stdout, NULL, _IOLBF, 0); /* shows how far it came before a crash */
    error = FENCED(sfx_error, .status = SFX_OK);
    build();
    sort();
    query("built");
    read_sequences();
    scan();
    sfx_status status = sfx_verify_arrays(
        SIZED(sfx_array_files, .text = "text", .sa = "lcp", .width = 8), NULL, error);
    SHOW("failure", status, error->status, error->message[0] != '\0');
    return 0;
}
