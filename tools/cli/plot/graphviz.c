/* Escapes quotes, backslashes, ampersands and unprintable bytes for Graphviz. */
#include "cli/plot/graphviz.h"

#include "cli/output/utf8.h"

#include <stdio.h>

enum { LONGEST_NAME = 200 };

static void put_hexadecimal(cli_output *output, uint8_t byte) {
    char text[8];
    snprintf(text, sizeof text, "\\\\x%02X", byte);
    cli_put_text(output, text);
}

/* Graphviz reads escapes after a backslash, and entities after an ampersand. */
static void put_byte(cli_output *output, uint8_t byte) {
    if (byte < ' ' || byte > '~') {
        put_hexadecimal(output, byte);
    } else if (byte == '&') {
        cli_put_text(output, "&amp;");
    } else {
        cli_put_text(output, byte == '"' || byte == '\\' ? "\\" : "");
        cli_put_bytes(output, &byte, 1);
    }
}

void cli_dot_name(cli_output *output, const char *name) {
    const uint8_t *bytes = (const uint8_t *)name;
    size_t at = 0;
    while (bytes[at] != '\0' && at < LONGEST_NAME) {
        size_t size = cli_character_size(name + at);
        if (size > 1) {
            cli_put_bytes(output, bytes + at, size);
            at += size;
        } else {
            put_byte(output, bytes[at++]);
        }
    }
    cli_put_text(output, bytes[at] == '\0' ? "" : "…");
}

void cli_dot_symbols(cli_output *output, const uint8_t *symbols, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (symbols[i] == ' ') {
            cli_put_text(output, "␣");
        } else if (symbols[i] == '$') {
            put_hexadecimal(output, symbols[i]);
        } else {
            put_byte(output, symbols[i]);
        }
    }
}
