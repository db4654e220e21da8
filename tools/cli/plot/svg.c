/* Writes SVG elements, with text escaped for XML and cut to length. */
#include "cli/plot/svg.h"

#include "cli/output/utf8.h"

#include <stdarg.h>
#include <stdio.h>

#define REPLACEMENT "\xef\xbf\xbd"
#define ELLIPSIS "\xe2\x80\xa6"

/* Of a letter, as a share of the font's size. */
static const double LETTER_WIDTH = 0.62;

void cli_svg_print(cli_output *output, const char *format, ...) {
    char markup[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(markup, sizeof markup, format, arguments);
    va_end(arguments);
    cli_put_text(output, markup);
}

void cli_svg_begin(cli_output *output, int width, int height) {
    cli_svg_print(output,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                  "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" "
                  "font-size=\"%d\">\n<rect width=\"%d\" height=\"%d\" fill=\"white\"/>\n",
                  width, height, width, height, CLI_SVG_FONT, width, height);
}

void cli_svg_end(cli_output *output) {
    cli_put_text(output, "</svg>\n");
}

void cli_svg_line(cli_output *output, double x1, double y1, double x2, double y2,
                  const char *colour, double width) {
    cli_svg_print(output, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"%g\"/>\n",
                  x1, y1, x2, y2, colour, width);
}

static const char *next_character(const char *text) {
    size_t size = cli_character_size(text);
    return text + (size == 0 ? 1 : size);
}

static void put_character(cli_output *output, const char *text) {
    size_t size = cli_character_size(text);
    if (size == 0) {
        cli_put_text(output, REPLACEMENT);
    } else if (*text == '&') {
        cli_put_text(output, "&amp;");
    } else if (*text == '<' || *text == '>') {
        cli_put_text(output, *text == '<' ? "&lt;" : "&gt;");
    } else {
        cli_put_bytes(output, text, size);
    }
}

static int font_size(cli_svg_style style) {
    return style.size == 0 ? CLI_SVG_FONT : style.size;
}

void cli_svg_text(cli_output *output, double x, double y, cli_svg_style style, const char *text) {
    static const char *const anchors[] = {"start", "middle", "end"};
    cli_svg_print(output, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" font-size=\"%d\"", x, y,
                  anchors[style.anchor], font_size(style));
    if (style.angle != 0) {
        cli_svg_print(output, " transform=\"rotate(%d %.1f %.1f)\"", style.angle, x, y);
    }
    cli_put_text(output, ">");
    for (size_t shown = 1; *text != '\0'; text = next_character(text), shown++) {
        if (shown == style.letters && *next_character(text) != '\0') {
            cli_put_text(output, ELLIPSIS);
            break;
        }
        put_character(output, text);
    }
    cli_put_text(output, "</text>\n");
}

double cli_svg_text_width(cli_svg_style style, const char *text) {
    size_t letters = 0;
    for (; *text != '\0' && (style.letters == 0 || letters < style.letters); letters++) {
        text = next_character(text);
    }
    return (double)letters * font_size(style) * LETTER_WIDTH;
}
