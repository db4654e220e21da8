/* A new format is a folder beside this file, and a line in the table. */
#include "build/writers/formats.h"

#include "build/writers/native/native.h"

static const sfx_index_format *const formats[] = {&sfx_native_format};

const sfx_index_format *sfx_find_format(const char *name) {
    for (size_t i = 0; i < SFX_COUNT_OF(formats); i++) {
        if (name == NULL || strcmp(name, formats[i]->name) == 0) {
            return formats[i];
        }
    }
    return NULL;
}
