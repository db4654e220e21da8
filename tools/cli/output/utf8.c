/* Decodes one UTF-8 character, and rejects overlong forms, surrogates and control codes. */
#include "cli/output/utf8.h"

#include <stdbool.h>
#include <stdint.h>

size_t cli_character_size(const char *text) {
    static const uint32_t least[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8) {
        return bytes[0] >= ' ' && bytes[0] <= '~';
    }
    size_t size = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool reserved = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
    return code >= least[size] && code <= 0x10ffff && !reserved ? size : 0;
}
