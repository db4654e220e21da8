/* `suffice mem`: MUMmer's options for maximal exact matches. mem/compare.c does the work. */
#include "cli/commands/mem/compare.h"
#include "cli/options/options.h"

enum { USUAL_MIN_LENGTH = 20 };

enum {
    MUMREFERENCE,
    MUMCAND,
    MUM,
    MAXMATCH,
    LONGEST,
    STATISTICS,
    MIN_LENGTH,
    BOTH,
    REVERSE,
    FORWARD_POSITIONS,
    NO_WILDCARDS,
    NAMES,
    LENGTHS,
    STRINGS,
    PAF,
    PLOT,
    DROP_GAPS
};

static const cli_option options[] = {
    [MUMREFERENCE] = {"mumreference", 0, NULL, "matches that are unique in the index [default]"},
    [MUMCAND] = {"mumcand", 0, NULL, "the same"},
    [MUM] = {"mum", 0, NULL, "matches that are unique in the index and in the query"},
    [MAXMATCH] = {"maxmatch", 0, NULL, "all maximal matches"},
    [LONGEST] = {"longest", 0, NULL, "the longest match of each query and strand"},
    [STATISTICS] = {"statistics", 0, NULL, "the length of the longest match at each position"},
    [MIN_LENGTH] = {"min-length", 'l', "N", "of a match [20; 1 for --longest and --statistics]"},
    [BOTH] = {"both", 'b', NULL, "match both strands of the query [forward only]"},
    [REVERSE] = {"reverse", 'r', NULL, "match only its reverse complement"},
    [FORWARD_POSITIONS] = {"count-forward", 'c', NULL,
                           "count reverse positions along the forward strand"},
    [NO_WILDCARDS] = {"no-wildcards", 'n', NULL, "changes nothing: N never matches"},
    [NAMES] = {"names", 'F', NULL, "name the record even if the index has only one"},
    [LENGTHS] = {"lengths", 'L', NULL, "show each query's length in its heading"},
    [STRINGS] = {"strings", 's', NULL, "show each match's letters"},
    [PAF] = {"paf", 0, NULL, "print PAF instead of MUMmer's rows"},
    [PLOT] = {"plot", 0, "FILE", "also draw a dot plot, as SVG"},
    [DROP_GAPS] = CLI_DROP_GAPS_OPTION,
};

static bool given(const cli_call *call, size_t option) {
    return call->values[option] != NULL;
}

static bool not_both(const cli_call *call, size_t a, size_t b) {
    if (given(call, a) && given(call, b)) {
        cli_say_usage(call->command, "--%s and --%s exclude each other", options[a].name,
                      options[b].name);
        return false;
    }
    return true;
}

static bool check_options(const cli_call *call) {
    static const size_t clashes[][2] = {{BOTH, REVERSE},
                                        {PAF, STRINGS},
                                        {STATISTICS, PAF},
                                        {STATISTICS, STRINGS},
                                        {STATISTICS, PLOT}};
    bool fine = true;
    for (size_t a = MUMREFERENCE; a < STATISTICS; a++) {
        for (size_t b = a < MUM ? MUM : a + 1; b <= STATISTICS; b++) {
            fine = fine && not_both(call, a, b);
        }
    }
    for (size_t i = 0; i < CLI_COUNT_OF(clashes); i++) {
        fine = fine && not_both(call, clashes[i][0], clashes[i][1]);
    }
    if (fine && given(call, FORWARD_POSITIONS) && !given(call, BOTH) && !given(call, REVERSE)) {
        cli_say_usage(call->command, "-c needs -b or -r");
        return false;
    }
    return fine;
}

static sfx_mem_kind kind_of(const cli_call *call) {
    if (given(call, LONGEST) || given(call, STATISTICS)) {
        return given(call, LONGEST) ? SFX_MEM_LONGEST : SFX_MEM_SUPERMAXIMAL;
    }
    if (given(call, MAXMATCH)) {
        return SFX_MEM_ALL;
    }
    return given(call, MUM) ? SFX_MEM_UNIQUE : SFX_MEM_UNIQUE_IN_INDEX;
}

static cli_rows_style style_of(const cli_call *call, uint64_t min_length) {
    cli_rows_style style = {.format = given(call, PAF) ? CLI_ROWS_PAF : CLI_ROWS_MUMMER,
                            .strand = given(call, BOTH) ? SFX_STRAND_BOTH : SFX_STRAND_FORWARD,
                            .min_length = min_length,
                            .forward_positions = given(call, FORWARD_POSITIONS),
                            .names = given(call, NAMES),
                            .lengths = given(call, LENGTHS),
                            .strings = given(call, STRINGS)};
    style.format = given(call, STATISTICS) ? CLI_ROWS_STATISTICS : style.format;
    style.strand = given(call, REVERSE) ? SFX_STRAND_REVERSE : style.strand;
    return style;
}

static cli_status compare(cli_query *query, const cli_comparison *wanted) {
    sfx_alphabet alphabet = query->info.alphabet;
    if (alphabet != SFX_ALPHABET_DNA && wanted->style.strand != SFX_STRAND_FORWARD) {
        return cli_wrong_usage(query->call->command,
                               "-b and -r are for DNA, and this index's alphabet is %s",
                               sfx_alphabet_name(alphabet));
    }
    return cli_compare(query, wanted);
}

static cli_status run(const cli_call *call) {
    uint32_t min_length = given(call, LONGEST) || given(call, STATISTICS) ? 1 : USUAL_MIN_LENGTH;
    if (!check_options(call) || !cli_option_number(call, MIN_LENGTH, UINT32_MAX, &min_length)) {
        return CLI_WRONG_USAGE;
    }
    cli_comparison wanted = {.style = style_of(call, min_length),
                             .plot = call->values[PLOT],
                             .drop_gaps = given(call, DROP_GAPS)};
    wanted.options = (sfx_mem_options){.size = sizeof wanted.options,
                                       .min_length = min_length,
                                       .kind = kind_of(call),
                                       .strand = wanted.style.strand,
                                       .threads = cli_threads(call)};
    cli_query query;
    cli_status status = cli_check_plot_path(call, wanted.plot);
    status = status == CLI_DONE ? cli_query_open(&query, call) : status;
    return status == CLI_DONE ? cli_query_close(&query, compare(&query, &wanted)) : status;
}

const cli_command cli_mem = {
    .name = "mem",
    .summary = "list maximal exact matches with other sequences, as MUMmer does",
    .usage = "[OPTIONS] INDEX QUERY...",
    .description = "Prints a heading for each record and strand of the sequence files, and a row\n"
                   "for each match: where it starts in the index and in the query, counting\n"
                   "from 1, and its length. Options may have one dash, as in MUMmer: -maxmatch.",
    .example = "genome.sfx strain.fa -mum -b -c --plot strain.svg -o strain.mums",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .single_dash = true,
    .run = run,
};
