/* A new format is a folder beside this file, and a line in the table. */
#include "build/writers/formats.h"

#include "build/writers/bowtie2/bowtie2.h"
#include "build/writers/bwa/bwa.h"
#include "build/writers/native/native.h"

static const sfx_index_format *const formats[SFX_MOST_TEXTS] = {
    &sfx_native_format, &sfx_bwa_format, &sfx_bowtie2_forward_format, &sfx_bowtie2_mirror_format};

/* By the bits of the public values. */
static const char *const names[] = {"suffice", "bwa", "bwa-mem2", "bowtie2"};

size_t sfx_list_formats(uint64_t wanted, const sfx_index_format *list[SFX_MOST_TEXTS]) {
    size_t count = 0;
    for (size_t i = 0; i < SFX_COUNT_OF(formats); i++) {
        if ((formats[i]->serves & wanted) != 0) {
            list[count++] = formats[i];
        }
    }
    return count;
}

const char *sfx_name_of_formats(uint64_t wanted) {
    return wanted == 0 || wanted >> SFX_COUNT_OF(names) != 0 ? NULL
                                                             : names[sfx_trailing_zeros(wanted)];
}
