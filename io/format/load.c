/* Copies a section of an index into memory with its padding, so that it can be checked there. */
#include "io/format/load.h"

#include "io/base/memory.h"

#define LOAD_PIECE (4 * SFX_MIB)

/* The checksum covers the padding, so that is loaded too. */
static uint64_t padded_size(const sfx_section *section) {
    return sfx_round_up(section->size, SFX_SECTION_ALIGNMENT);
}

void *sfx_load_section(const sfx_container *file, const char *tag, uint64_t size,
                       uint32_t threads) {
    sfx_job *job = file->file.job;
    const sfx_section *section = sfx_container_section(file, tag, size);
    uint8_t *bytes = section == NULL ? NULL : sfx_alloc(job, padded_size(section));
    if (bytes == NULL) {
        return NULL;
    }
#pragma omp parallel for num_threads(threads) schedule(dynamic) if (size > LOAD_PIECE)
    for (uint64_t at = 0; at < padded_size(section); at += LOAD_PIECE) {
        sfx_file_read_at(&file->file, section->offset + at, bytes + at,
                         sfx_min(LOAD_PIECE, padded_size(section) - at));
    }
    if (!sfx_loaded_is_intact(file, tag, bytes)) {
        (void)sfx_damaged(job, file->file.path.text, SFX_FAILS_CHECKSUM);
    }
    return bytes;
}

bool sfx_loaded_is_intact(const sfx_container *file, const char *tag, const void *loaded) {
    const sfx_section *section = sfx_container_section(file, tag, SFX_ANY_SIZE);
    return section != NULL && XXH3_64bits(loaded, padded_size(section)) == section->checksum;
}
