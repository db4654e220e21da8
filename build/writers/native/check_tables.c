/* Checks the guide to the segments, the summary and the inverse of a stored index. */
#include "build/writers/native/check_tables.h"

#include "build/writers/native/summary.h"
#include "io/base/machine.h"
#include "io/format/cover.h"
#include "io/text/text.h"

#define CURSOR_BUFFER (64 * SFX_KIB)

enum { ENTRIES_AT_ONCE = 8192 };

static bool guide_fits_ends(sfx_cursor *ends, sfx_cursor *guide, const sfx_text *text) {
    uint64_t block = 0;
    uint64_t start = 0;
    for (uint64_t segment = 0; segment < text->segments; segment++) {
        uint64_t end = sfx_cursor_get(ends);
        if (end < start || end >= text->length) {
            return false;
        }
        uint64_t last_block =
            segment + 1 == text->segments ? sfx_guide_entries(text) - 1 : end >> text->guide_shift;
        for (; block <= last_block; block++) {
            if (sfx_cursor_get(guide) != segment) {
                return false;
            }
        }
        start = end + 1;
    }
    return start == text->length;
}

bool sfx_check_text_tables(const sfx_container *text, const sfx_facts *facts) {
    sfx_text shape = sfx_text_shape(facts);
    sfx_cursor ends = {0};
    sfx_cursor guide = {0};
    bool right =
        sfx_container_section(text, SFX_TAG_TEXT, sfx_text_size(&shape)) != NULL &&
        sfx_container_section(text, SFX_TAG_ENDS, 8 * shape.segments) != NULL &&
        sfx_container_section(text, SFX_TAG_GUIDE, 8 * sfx_guide_entries(&shape)) != NULL &&
        sfx_container_cursor(text, SFX_TAG_ENDS, &ends) &&
        sfx_container_cursor(text, SFX_TAG_GUIDE, &guide) &&
        (guide_fits_ends(&ends, &guide, &shape) ||
         sfx_damaged(text->file.job, text->file.path.text, "the segment table is wrong"));
    sfx_cursor_close(&ends);
    sfx_cursor_close(&guide);
    return right;
}

bool sfx_check_section(const sfx_container *file, const char *tag, const sfx_spool *expected) {
    sfx_cursor stored = {0};
    sfx_cursor computed = {0};
    bool equal = sfx_container_section(file, tag, sfx_spool_size(expected)) != NULL &&
                 sfx_container_cursor(file, tag, &stored) &&
                 sfx_cursor_on_spool(&computed, expected, 0, CURSOR_BUFFER);
    while (equal && sfx_cursor_left(&computed) > 0) {
        equal = sfx_cursor_get(&stored) == sfx_cursor_get(&computed);
    }
    sfx_cursor_close(&stored);
    sfx_cursor_close(&computed);
    return equal || sfx_damaged(file->file.job, file->file.path.text, "it does not fit the shards");
}

bool sfx_check_summary(sfx_job *job, const sfx_manifest *manifest) {
    sfx_facts facts = manifest->facts;
    sfx_spool sections[SFX_SUMMARY_SECTIONS] = {0};
    sfx_container file;
    bool right = sfx_manifest_open_part(manifest, job, SFX_PART_SUMMARY, &file) &&
                 sfx_compute_summary(job, &facts, manifest->folder.text, sections);
    for (size_t i = 0; i < SFX_SUMMARY_SECTIONS; i++) {
        right = right && sfx_check_section(&file, sfx_summary_tag(i), &sections[i]);
        sfx_spool_close(&sections[i]);
    }
    sfx_container_close(&file);
    return right && (memcmp(&facts, &manifest->facts, sizeof facts) == 0 ||
                     sfx_fail(job, SFX_ERROR_INDEX,
                              "%s/%s: the index is damaged: its facts do not fit the shards",
                              manifest->folder.text, SFX_FILE_MANIFEST));
}

SFX_INLINE uint64_t inverse_value(const sfx_secrets *secrets, uint64_t entry, uint64_t rank) {
    return sfx_mod(sfx_mod_mul(secrets->base, rank) + entry);
}

SFX_HOT uint64_t sfx_inverse_product(const sfx_facts *facts, const sfx_secrets *secrets,
                                     const sfx_rows *rows, uint64_t *covered) {
    uint64_t shift = facts->cover_shift;
    uint64_t product = 1;
    for (uint64_t first = 0; first < rows->count; first += 64) {
        uint64_t count = sfx_min(64, rows->count - first);
        uint64_t bits = 0;
        for (uint64_t i = 0; i < count; i++) {
            bits |= (uint64_t)sfx_cover_holds(shift, rows->positions[first + i]) << i;
        }
        for (covered[first / 64] = bits; bits != 0; bits &= bits - 1) {
            uint64_t row = first + sfx_trailing_zeros(bits);
            uint64_t entry = sfx_cover_before(shift, rows->positions[row]);
            uint64_t value = inverse_value(secrets, entry, rows->first_rank + row);
            product = sfx_mod_mul(product, sfx_mod_sub(secrets->point, value));
        }
    }
    return product;
}

/* The product over some of the stored entries. */
SFX_HOT static uint64_t stored_product(const sfx_file *file, uint64_t offset, uint64_t width,
                                       const sfx_secrets *secrets, uint64_t first, uint64_t count) {
    uint64_t values[ENTRIES_AT_ONCE];
    const uint8_t *bytes = (const uint8_t *)values;
    if (!sfx_poll(file->job) ||
        !sfx_file_read_at(file, offset + first * width, values, count * width + 8 - width)) {
        return 1;
    }
    for (uint64_t i = count; i-- > 0;) {
        values[i] = inverse_value(secrets, first + i,
                                  sfx_load64(bytes + i * width) & sfx_low_mask(8 * width));
    }
    return sfx_product_of(secrets->point, values, count);
}

bool sfx_check_inverse(sfx_job *job, const sfx_manifest *manifest, const sfx_secrets *secrets,
                       uint64_t product, uint32_t threads) {
    uint64_t width = manifest->facts.entry_bytes;
    uint64_t entries = sfx_cover_before(manifest->facts.cover_shift, manifest->facts.suffixes);
    sfx_container file;
    const sfx_section *ranks =
        sfx_manifest_open_part(manifest, job, SFX_PART_INVERSE, &file)
            ? sfx_container_section(&file, SFX_TAG_INVERSE, entries * width + 8)
            : NULL;
    uint64_t padding = 0;
    if (ranks != NULL &&
        sfx_file_read_at(&file.file, ranks->offset + entries * width, &padding, sizeof padding)) {
        _Atomic uint64_t stored = 1;
#pragma omp parallel for num_threads(threads) schedule(dynamic) if (entries > ENTRIES_AT_ONCE)
        for (uint64_t first = 0; first < entries; first += ENTRIES_AT_ONCE) {
            sfx_multiply_into(&stored,
                              stored_product(&file.file, ranks->offset, width, secrets, first,
                                             sfx_min(ENTRIES_AT_ONCE, entries - first)));
        }
        if (atomic_load(&stored) != product || padding != 0) {
            (void)sfx_damaged(job, file.file.path.text, "its ranks do not fit the shards");
        }
    }
    sfx_container_close(&file);
    return sfx_ok(job);
}
