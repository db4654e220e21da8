/* Lays out a dot plot as SVG: the records' borders and names, the matches, and the caption. */
#include "cli/commands/mem/dotplot.h"

#include "cli/plot/chart.h"

#include <stdio.h>

enum {
    SIDE = 640,   /* of the frame */
    CAPTION = 58, /* the room for the title and the legend */
    MARGIN = 24,
    NAME_FONT = 11,
    NAME_LETTERS = 36,
    NAME_GAP = 6,
    SUBPIXELS = 10,  /* steps in a pixel, for the ends of a match */
    PATH_DOTS = 500, /* XML parsers limit the size of an attribute */
    BOLD_DOTS = 2000,
};

static const cli_series strands[] = {{"forward", CLI_SVG_BLUE}, {"reverse", CLI_SVG_ORANGE}};
static const cli_svg_style name_style = {.size = NAME_FONT, .letters = NAME_LETTERS};

typedef struct {
    cli_output *output;
    const cli_dots *dots;
    const cli_dotplot_labels *labels;
    cli_chart chart;
} dotplot;

static double band_width(const cli_side *side, const cli_band *band) {
    return SIDE * (double)band->length / (double)side->length;
}

/* A side with one record has its name in the axis's title. */
static bool is_named(const cli_side *side, const cli_band *band) {
    return side->records > 1 && band_width(side, band) >= NAME_FONT - 2;
}

static double widest_name(const cli_side *side) {
    double widest = 0;
    for (const cli_band *band = side->bands; band < side->bands + side->band_count; band++) {
        double width = is_named(side, band) ? cli_svg_text_width(name_style, band->name) : 0;
        widest = width > widest ? width : widest;
    }
    return widest;
}

static bool names_fit_across(const cli_side *side) {
    for (const cli_band *band = side->bands; band < side->bands + side->band_count; band++) {
        if (is_named(side, band) &&
            cli_svg_text_width(name_style, band->name) > band_width(side, band)) {
            return false;
        }
    }
    return true;
}

static void draw_border(const dotplot *self, const cli_side *side, uint64_t at) {
    const cli_chart *chart = &self->chart;
    double x = cli_chart_x(chart, (double)at);
    double y = cli_chart_y(chart, (double)at);
    if (side == &self->dots->reference) {
        cli_svg_line(self->output, x, chart->top, x, chart->top + SIDE, "#ccc", 0.6);
    } else {
        cli_svg_line(self->output, chart->left, y, chart->left + SIDE, y, "#ccc", 0.6);
    }
}

static void draw_name(const dotplot *self, const cli_side *side, const cli_band *band) {
    const cli_chart *chart = &self->chart;
    double middle = (double)band->start + (double)band->length / 2;
    double centring = 0.35 * NAME_FONT;
    cli_svg_style style = name_style;
    double x = cli_chart_x(chart, middle);
    double y = chart->top - NAME_GAP;
    if (side == &self->dots->queries) {
        x = chart->left + SIDE + NAME_GAP;
        y = cli_chart_y(chart, middle) + centring;
    } else if (names_fit_across(side)) {
        style.anchor = CLI_SVG_MIDDLE;
    } else {
        style.angle = -90;
        x += centring;
    }
    cli_svg_text(self->output, x, y, style, band->name);
}

static void draw_bands(const dotplot *self, const cli_side *side) {
    uint64_t drawn = 0;
    for (const cli_band *band = side->bands; band < side->bands + side->band_count; band++) {
        if (band->start != drawn) {
            draw_border(self, side, band->start);
        }
        drawn = band->start + band->length;
        draw_border(self, side, drawn);
        if (is_named(side, band)) {
            draw_name(self, side, band);
        }
    }
}

static long subpixels(double pixels) {
    return (long)(SUBPIXELS * pixels + 0.5);
}

static void draw_dot(const dotplot *self, const cli_dot *dot) {
    const cli_chart *chart = &self->chart;
    uint64_t top = dot->y + dot->length;
    long x = subpixels(cli_chart_x(chart, (double)dot->x));
    long y = subpixels(cli_chart_y(chart, (double)(dot->reverse ? top : dot->y)));
    long across = subpixels(cli_chart_x(chart, (double)(dot->x + dot->length))) - x;
    long down = subpixels(cli_chart_y(chart, (double)(dot->reverse ? dot->y : top))) - y;
    /* Some viewers draw nothing for a line without length. */
    cli_svg_print(self->output, "M%ld %ldl%ld %ld", x, y, across == 0 ? 1 : across, down);
}

/* Draws one strand's matches among kept[begin, end). */
static void draw_dots(const dotplot *self, size_t begin, size_t end, bool reverse, double width) {
    size_t drawn = 0;
    cli_svg_print(self->output, "<g stroke=\"%s\" stroke-width=\"%g\"><path d=\"",
                  strands[reverse].colour, SUBPIXELS * width);
    for (const cli_dot *dot = self->dots->kept + begin; dot < self->dots->kept + end; dot++) {
        if (dot->reverse == reverse) {
            draw_dot(self, dot);
            cli_put_text(self->output, ++drawn % PATH_DOTS == 0 ? "\"/>\n<path d=\"" : "");
        }
    }
    cli_put_text(self->output, "\"/></g>\n");
}

/* The longest are drawn last and boldest, so that a crowd of short ones does not hide them. */
static void draw_matches(const dotplot *self) {
    size_t count = self->dots->count;
    size_t bold = count < BOLD_DOTS ? count : BOLD_DOTS;
    cli_svg_print(self->output,
                  "<g transform=\"scale(%g)\" fill=\"none\" stroke-linecap=\"round\">\n",
                  1.0 / SUBPIXELS);
    draw_dots(self, bold, count, false, 1);
    draw_dots(self, bold, count, true, 1);
    draw_dots(self, 0, bold, false, 2);
    draw_dots(self, 0, bold, true, 2);
    cli_put_text(self->output, "</g>\n");
}

static void draw_caption(const dotplot *self) {
    const cli_dots *dots = self->dots;
    const cli_dotplot_labels *labels = self->labels;
    char text[128];
    int used = snprintf(text, sizeof text, "%s %s%s", cli_group_digits(dots->matches).text,
                        labels->noun, dots->matches == 1 ? "" : "es");
    if (labels->min_length > 1) {
        snprintf(text + used, sizeof text - (size_t)used, " of at least %s %s",
                 cli_group_digits(labels->min_length).text, labels->dna ? "bp" : "letters");
    }
    cli_chart_title(self->output, &self->chart, MARGIN, text);

    double y = CAPTION - 12;
    if (dots->count < dots->matches) {
        snprintf(text, sizeof text, "The %s longest are drawn", cli_group_digits(dots->count).text);
        cli_svg_text(self->output, self->chart.left, y, (cli_svg_style){0}, text);
    }
    if (labels->dna) {
        cli_chart_legend(self->output, &self->chart, y,
                         strands + (labels->strand == SFX_STRAND_REVERSE),
                         labels->strand == SFX_STRAND_BOTH ? 2 : 1);
    }
}

typedef struct {
    char text[96];
} axis_title;

static cli_axis axis_of(const cli_side *side, const char *role, const char *name, bool dna,
                        axis_title *title) {
    if (side->records == 1 && side->band_count == 1) {
        name = side->bands[0].name;
    }
    snprintf(title->text, sizeof title->text, "%s: %.56s", role, name);
    return (cli_axis){.title = title->text,
                      .unit = dna ? "bp" : NULL,
                      .high = side->length == 0 ? 1 : (double)side->length};
}

cli_status cli_write_dotplot(const char *path, const cli_dots *dots,
                             const cli_dotplot_labels *labels) {
    cli_output output;
    if (!cli_output_open(&output, path)) {
        return CLI_FAILED;
    }
    const cli_side *reference = &dots->reference;
    double above = widest_name(reference);
    above = above > 0 && names_fit_across(reference) ? NAME_FONT + NAME_GAP : above;
    axis_title titles[2];
    cli_chart chart = {CLI_CHART_LEFT,
                       CAPTION + (int)above,
                       SIDE,
                       SIDE,
                       axis_of(reference, "Reference", labels->reference, labels->dna, &titles[0]),
                       axis_of(&dots->queries, "Query", labels->queries, labels->dna, &titles[1])};
    dotplot self = {&output, dots, labels, chart};
    cli_svg_begin(&output, CLI_CHART_LEFT + SIDE + MARGIN + (int)widest_name(&dots->queries),
                  (int)chart.top + SIDE + CLI_CHART_BELOW);
    draw_bands(&self, reference);
    draw_bands(&self, &dots->queries);
    draw_matches(&self);
    cli_chart_axes(&output, &chart);
    draw_caption(&self);
    cli_svg_end(&output);
    return cli_output_close(&output, CLI_DONE);
}
