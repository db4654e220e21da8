/* Collects a k-mer spectrum from the library, and draws it on logarithmic axes. */
#include "cli/commands/kmers/spectrum.h"

#include "cli/plot/chart.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 720, HEIGHT = 500, ABOVE = 64, RIGHT = 30, TITLE_LINE = 28, TOTALS_LINE = 50 };

/* The axes start below 1, which keeps the points at 1 clear of the frame. */
static const double AXIS_START = 0.75;

static int add_bin(void *context, uint64_t count, uint64_t kmers) {
    cli_spectrum *self = context;
    if (self->size == self->capacity) {
        size_t capacity = 2 * self->capacity + 64;
        cli_bin *bins = realloc(self->bins, capacity * sizeof *bins);
        if (bins == NULL) {
            return 1;
        }
        self->bins = bins;
        self->capacity = capacity;
    }
    self->bins[self->size++] = (cli_bin){count, kmers};
    return 0;
}

cli_status cli_spectrum_count(cli_spectrum *spectrum, cli_query *query) {
    sfx_survey_options options = cli_survey_options(query, spectrum->canonical);
    sfx_error error;
    sfx_status status =
        sfx_kmer_spectrum(query->index, spectrum->k, &options, add_bin, spectrum, &error);
    if (status == SFX_CANCELLED) {
        return cli_out_of_memory("the spectrum");
    }
    return cli_outcome(status, &error);
}

void cli_spectrum_free(cli_spectrum *spectrum) {
    free(spectrum->bins);
}

static void draw_title(cli_output *output, const cli_chart *chart, uint64_t k, const char *path) {
    size_t end = strlen(path);
    while (end > 1 && path[end - 1] == '/') {
        end--;
    }
    const char *slash = memrchr(path, '/', end);
    const char *name = slash == NULL ? path : slash + 1;
    char title[320];
    snprintf(title, sizeof title, "%" PRIu64 "-mer spectrum of %.*s", k, (int)(path + end - name),
             name);
    cli_chart_title(output, chart, TITLE_LINE, title);
}

static void draw_totals(cli_output *output, const cli_chart *chart, const cli_spectrum *spectrum) {
    uint64_t distinct = 0;
    uint64_t all = 0;
    for (size_t i = 0; i < spectrum->size; i++) {
        distinct += spectrum->bins[i].kmers;
        all += spectrum->bins[i].kmers * spectrum->bins[i].count;
    }
    char line[128];
    snprintf(line, sizeof line, "%s in all, %s distinct; %s", cli_group_digits(all).text,
             cli_group_digits(distinct).text, spectrum->canonical ? "canonical" : "forward strand");
    cli_svg_text(output, chart->left, TOTALS_LINE, (cli_svg_style){0}, line);
}

/* A point within half a pixel of the last one drawn is left out. */
static void draw_points(cli_output *output, const cli_chart *chart, const cli_spectrum *spectrum) {
    cli_svg_print(output, "<g fill=\"%s\">\n", CLI_SVG_BLUE);
    double last_x = 0;
    double last_y = 0;
    for (size_t i = 0; i < spectrum->size; i++) {
        double x = cli_chart_x(chart, (double)spectrum->bins[i].count);
        double y = cli_chart_y(chart, (double)spectrum->bins[i].kmers);
        if ((x - last_x) * (x - last_x) + (y - last_y) * (y - last_y) > 0.25) {
            cli_svg_print(output, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\"/>\n", x, y);
            last_x = x;
            last_y = y;
        }
    }
    cli_svg_print(output, "</g>\n");
}

/* Both axes are logarithmic, as a genome's counts span many powers of ten. */
static cli_chart chart_for(const cli_spectrum *spectrum) {
    cli_chart chart = {
        .left = CLI_CHART_LEFT,
        .top = ABOVE,
        .width = WIDTH - CLI_CHART_LEFT - RIGHT,
        .height = HEIGHT - ABOVE - CLI_CHART_BELOW,
        .x = {.title = "Occurrences of a k-mer",
              .low = AXIS_START,
              .high = 10,
              .logarithmic = true},
        .y = {.title = "Distinct k-mers", .low = AXIS_START, .high = 10, .logarithmic = true}};
    for (size_t i = 0; i < spectrum->size; i++) {
        double count = (double)spectrum->bins[i].count;
        double kmers = (double)spectrum->bins[i].kmers;
        chart.x.high = count > chart.x.high ? count : chart.x.high;
        chart.y.high = kmers > chart.y.high ? kmers : chart.y.high;
    }
    cli_axis_round_up(&chart.x);
    cli_axis_round_up(&chart.y);
    return chart;
}

cli_status cli_spectrum_draw(const cli_spectrum *spectrum, const char *index_path,
                             const char *path) {
    cli_output output;
    if (!cli_output_open(&output, path)) {
        return CLI_FAILED;
    }
    cli_chart chart = chart_for(spectrum);
    cli_svg_begin(&output, WIDTH, HEIGHT);
    draw_title(&output, &chart, spectrum->k, index_path);
    draw_totals(&output, &chart, spectrum);
    cli_chart_axes(&output, &chart);
    draw_points(&output, &chart, spectrum);
    cli_svg_end(&output);
    return cli_output_close(&output, CLI_DONE);
}
