/* The backslash escapes: a letter for five common bytes, and hexadecimal for the rest. */
#include "cli/output/escape.h"

#include <stdio.h>

static const char short_escapes[256] = {
    ['\0'] = '0', ['\t'] = 't', ['\n'] = 'n', ['\r'] = 'r', ['\\'] = '\\'};

bool cli_has_short_escape(char byte) {
    return short_escapes[(unsigned char)byte] != 0;
}

cli_escaped cli_escape(char byte) {
    cli_escaped escaped = {{'\\', short_escapes[(unsigned char)byte]}};
    if (!cli_has_short_escape(byte)) {
        snprintf(escaped.text, sizeof escaped.text, "\\x%02x", (unsigned char)byte);
    }
    return escaped;
}
