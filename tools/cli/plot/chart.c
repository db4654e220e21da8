/* Chooses the ticks of linear and logarithmic axes, and draws them as SVG. */
#include "cli/plot/chart.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
    MOST_STEPS = 8, /* between the ticks of a linear axis */
    TICK = 6,
    MINOR_TICK = 3,
    TITLE_FONT = 16,
    TITLE_LETTERS = 64,
    SWATCH = 22,
    GAP = 6,
};

typedef struct {
    double factor;
    const char *name;
} prefix;

/* An axis that is being drawn. */
typedef struct {
    cli_output *output;
    const cli_chart *chart;
    const cli_axis *axis;
} ruler;

/* How far along the axis a value lies, from 0 to 1. */
static double share_of(const cli_axis *axis, double value) {
    if (value <= axis->low || value >= axis->high) {
        return value <= axis->low ? 0 : 1;
    }
    if (axis->logarithmic) {
        return log(value / axis->low) / log(axis->high / axis->low);
    }
    return (value - axis->low) / (axis->high - axis->low);
}

double cli_chart_x(const cli_chart *chart, double value) {
    return chart->left + chart->width * share_of(&chart->x, value);
}

double cli_chart_y(const cli_chart *chart, double value) {
    return chart->top + chart->height * (1 - share_of(&chart->y, value));
}

/* 1, 2 or 5 times a power of ten. */
static uint64_t linear_step(const cli_axis *axis) {
    static const uint64_t digits[] = {1, 2, 5};
    for (uint64_t power = 1;; power *= 10) {
        for (size_t i = 0; i < CLI_COUNT_OF(digits); i++) {
            if ((double)(digits[i] * power) * MOST_STEPS >= axis->high - axis->low) {
                return digits[i] * power;
            }
        }
    }
}

void cli_axis_round_up(cli_axis *axis) {
    uint64_t step = linear_step(axis);
    uint64_t tick = axis->logarithmic ? 1 : (uint64_t)axis->low / step * step;
    while ((double)tick < axis->high || (double)tick <= axis->low) {
        tick = axis->logarithmic ? 10 * tick : tick + step;
    }
    axis->high = (double)tick;
}

static prefix prefix_for(double value) {
    static const prefix prefixes[] = {{1, ""}, {1e3, "k"}, {1e6, "M"}, {1e9, "G"}, {1e12, "T"}};
    size_t at = 0;
    while (at + 1 < CLI_COUNT_OF(prefixes) && value >= prefixes[at + 1].factor) {
        at++;
    }
    return prefixes[at];
}

static void draw_tick(const ruler *self, double value, double length, const char *label) {
    const cli_chart *chart = self->chart;
    bool across = self->axis == &chart->x;
    double x = across ? cli_chart_x(chart, value) : chart->left;
    double y = across ? chart->top + chart->height : cli_chart_y(chart, value);
    cli_svg_line(self->output, x, y, across ? x : x - length, across ? y + length : y, "black", 1);
    if (label != NULL && across) {
        cli_svg_text(self->output, x, y + TICK + CLI_SVG_FONT + 2,
                     (cli_svg_style){.anchor = CLI_SVG_MIDDLE}, label);
    } else if (label != NULL) {
        cli_svg_text(self->output, x - TICK - 4, y + 0.35 * CLI_SVG_FONT,
                     (cli_svg_style){.anchor = CLI_SVG_END}, label);
    }
}

static void draw_labelled_tick(const ruler *self, double value) {
    const cli_axis *axis = self->axis;
    prefix scale = prefix_for(axis->unit == NULL ? value : axis->high);
    char label[32];
    snprintf(label, sizeof label, "%.10g%s", value / scale.factor,
             axis->unit == NULL ? scale.name : "");
    draw_tick(self, value, TICK, label);
}

static bool holds(const cli_axis *axis, uint64_t value) {
    return (double)value >= axis->low && (double)value <= axis->high;
}

static void draw_linear_ticks(const ruler *self) {
    const cli_axis *axis = self->axis;
    uint64_t step = linear_step(axis);
    for (uint64_t at = (uint64_t)axis->low / step * step; (double)at <= axis->high; at += step) {
        if (holds(axis, at)) {
            draw_labelled_tick(self, (double)at);
        }
    }
}

static void draw_logarithmic_ticks(const ruler *self) {
    const cli_axis *axis = self->axis;
    bool narrow = axis->high <= 100 * axis->low;
    for (uint64_t power = 1; (double)power <= axis->high; power *= 10) {
        for (uint64_t digit = 1; digit < 10; digit++) {
            bool labelled = digit == 1 || (narrow && (digit == 2 || digit == 5));
            if (holds(axis, digit * power) && labelled) {
                draw_labelled_tick(self, (double)(digit * power));
            } else if (holds(axis, digit * power)) {
                draw_tick(self, (double)(digit * power), MINOR_TICK, NULL);
            }
        }
    }
}

static void draw_axis(const ruler *self, double x, double y, int angle) {
    const cli_axis *axis = self->axis;
    if (axis->logarithmic) {
        draw_logarithmic_ticks(self);
    } else {
        draw_linear_ticks(self);
    }
    char title[512];
    if (axis->unit == NULL) {
        snprintf(title, sizeof title, "%s", axis->title);
    } else {
        snprintf(title, sizeof title, "%.400s (%s%s)", axis->title, prefix_for(axis->high).name,
                 axis->unit);
    }
    cli_svg_text(self->output, x, y, (cli_svg_style){CLI_SVG_MIDDLE, TITLE_FONT, angle, 0}, title);
}

void cli_chart_axes(cli_output *output, const cli_chart *chart) {
    cli_svg_print(output,
                  "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"none\" "
                  "stroke=\"black\"/>\n",
                  chart->left, chart->top, chart->width, chart->height);
    draw_axis(&(ruler){output, chart, &chart->x}, chart->left + chart->width / 2,
              chart->top + chart->height + CLI_CHART_BELOW - 12, 0);
    draw_axis(&(ruler){output, chart, &chart->y}, chart->left - CLI_CHART_LEFT + 24,
              chart->top + chart->height / 2, -90);
}

void cli_chart_title(cli_output *output, const cli_chart *chart, double y, const char *title) {
    cli_svg_style style = {.size = TITLE_FONT, .letters = TITLE_LETTERS};
    cli_svg_text(output, chart->left, y, style, title);
}

void cli_chart_legend(cli_output *output, const cli_chart *chart, double y,
                      const cli_series *series, size_t count) {
    cli_svg_style style = {0};
    double x = chart->left + chart->width;
    double middle = y - 0.35 * CLI_SVG_FONT;
    for (size_t i = count; i-- > 0;) {
        x -= cli_svg_text_width(style, series[i].name);
        cli_svg_text(output, x, y, style, series[i].name);
        cli_svg_line(output, x - GAP - SWATCH, middle, x - GAP, middle, series[i].colour, 3);
        x -= SWATCH + 3 * GAP;
    }
}

cli_grouped cli_group_digits(uint64_t number) {
    char digits[21];
    int count = snprintf(digits, sizeof digits, "%" PRIu64, number);
    cli_grouped result = {0};
    for (int i = 0, at = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0) {
            result.text[at++] = ',';
        }
        result.text[at++] = digits[i];
    }
    return result;
}
