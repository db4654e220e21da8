#include "tests/support/fences.h"

#include "io/base/memory.h"
#include "query/indexed/index/index.h"
#include "tests/support/image.h"

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(bytes, size) ((void)(bytes), (void)(size))
#define ASAN_UNPOISON_MEMORY_REGION(bytes, size) ((void)(bytes), (void)(size))
#endif

void raise_fences(const sfx_index *index) {
    for (const sfx_mapping *file = index->parts; file < index->parts + index->part_count; file++) {
        sfx_section sections[SFX_MAX_SECTIONS];
        uint64_t count = image_directory(file->bytes, file->size, sections);
        ASAN_POISON_MEMORY_REGION(file->bytes, sfx_round_up(file->size, SFX_PAGE));
        for (const sfx_section *section = sections; section < sections + count; section++) {
            if (memcmp(section->tag, SFX_TAG_FRAME_TABLE, sizeof section->tag) != 0) {
                ASAN_UNPOISON_MEMORY_REGION(file->bytes + section->offset, section->size);
            }
        }
    }
}

void lower_fences(const sfx_index *index) {
    for (const sfx_mapping *file = index->parts; file < index->parts + index->part_count; file++) {
        ASAN_UNPOISON_MEMORY_REGION(file->bytes, sfx_round_up(file->size, SFX_PAGE));
    }
}
