/* Writes an SVG picture. Lengths are in pixels, from the top left corner. */
#ifndef SFX_CLI_PLOT_SVG_H
#define SFX_CLI_PLOT_SVG_H

#include "cli/output/output.h"

/* Two colours that differ in grey and to colour-blind eyes. */
#define CLI_SVG_BLUE "#0060a8"
#define CLI_SVG_ORANGE "#e06000"

enum { CLI_SVG_FONT = 14 };

typedef enum { CLI_SVG_START, CLI_SVG_MIDDLE, CLI_SVG_END } cli_svg_anchor;

/* Zero means the default throughout. */
typedef struct {
    cli_svg_anchor anchor;
    int size;
    int angle;      /* in degrees, clockwise */
    size_t letters; /* a text with more is cut to this many, the last an ellipsis */
} cli_svg_style;

/* The picture has a white ground. */
void cli_svg_begin(cli_output *output, int width, int height);
void cli_svg_end(cli_output *output);

/* Markup, of up to 511 bytes. Never give it a user's text. */
void cli_svg_print(cli_output *output, const char *format, ...) CLI_PRINTF(2);

void cli_svg_line(cli_output *output, double x1, double y1, double x2, double y2,
                  const char *colour, double width);

/* `y` is the baseline. `text` may hold any bytes: those that XML forbids are shown as U+FFFD. */
void cli_svg_text(cli_output *output, double x, double y, cli_svg_style style, const char *text);

/* A generous guess at the width of that text. */
double cli_svg_text_width(cli_svg_style style, const char *text);

#endif
