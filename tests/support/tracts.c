#include "tests/support/tracts.h"

static void spell(const sfx_tract *tract, uint8_t *letters) {
    bool lower = *tract->bytes >= 'a';
    for (size_t i = 0, changes = 0; i < tract->letters; i++) {
        if (changes < tract->change_count && tract->case_changes[changes] == i) {
            lower = !lower;
            changes++;
        }
        size_t code = tract->codes == NULL ? 4 : (size_t)tract->codes[i / 4] >> (6 - i % 4 * 2) & 3;
        letters[i] = (uint8_t)(lower ? "acgtn" : "ACGTN")[code];
    }
}

size_t read_letters_or_tract(sfx_reader *reader, uint8_t *letters, size_t capacity,
                             uint64_t *in_tracts) {
    const sfx_tract *tract =
        reader->lexer.source.reading.finds_tracts ? sfx_reader_tract(reader) : NULL;
    if (tract == NULL) {
        return sfx_reader_letters(reader, letters, capacity);
    }
    spell(tract, letters);
    *in_tracts += tract->letters;
    return tract->letters;
}
