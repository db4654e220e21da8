/* The frame of a plot: two axes with round ticks, their titles, and a legend. */
#ifndef SFX_CLI_PLOT_CHART_H
#define SFX_CLI_PLOT_CHART_H

#include "cli/plot/svg.h"

/* The room that ticks and titles need, to the left of the frame and below it. */
enum { CLI_CHART_LEFT = 80, CLI_CHART_BELOW = 60 };

/* An axis measures a count, so its ticks are whole numbers. */
typedef struct {
    const char *title;
    /* Such as "b", for ticks in kb or Mb as the title then says. With NULL, a large tick has a
     * suffix of its own, as in "20M". */
    const char *unit;
    double low; /* at least 0, and above 0 if logarithmic */
    double high;
    bool logarithmic;
} cli_axis;

typedef struct {
    double left; /* these four are the frame's, in pixels */
    double top;
    double width;
    double height;
    cli_axis x;
    cli_axis y;
} cli_chart;

typedef struct {
    const char *name;
    const char *colour;
} cli_series;

typedef struct {
    char text[28];
} cli_grouped;

/* As in "1,234,567". */
cli_grouped cli_group_digits(uint64_t number);

/* Raises `high` to a tick. */
void cli_axis_round_up(cli_axis *axis);

/* Where a value is drawn. One beyond the axis is drawn at its end. */
double cli_chart_x(const cli_chart *chart, double value);
double cli_chart_y(const cli_chart *chart, double value);

void cli_chart_axes(cli_output *output, const cli_chart *chart);

/* Both are one line with the baseline `y`: from the frame's left edge, and up to its right one. */
void cli_chart_title(cli_output *output, const cli_chart *chart, double y, const char *title);
void cli_chart_legend(cli_output *output, const cli_chart *chart, double y,
                      const cli_series *series, size_t count);

#endif
