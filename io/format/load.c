#include "io/format/load.h"

#include "io/base/memory.h"

#define LOAD_PIECE (4 * SFX_MIB)

void *sfx_load_section(const sfx_container *file, const char *tag, uint64_t size,
                       uint32_t threads) {
    const sfx_section *section = sfx_container_section(file, tag, size);
    uint8_t *bytes = section == NULL ? NULL : sfx_alloc(file->file.job, size);
    if (bytes == NULL) {
        return NULL;
    }
#pragma omp parallel for num_threads(threads) schedule(dynamic) if (size > LOAD_PIECE)
    for (uint64_t at = 0; at < size; at += LOAD_PIECE) {
        sfx_file_read_at(&file->file, section->offset + at, bytes + at,
                         sfx_min(LOAD_PIECE, size - at));
    }
    return bytes;
}
