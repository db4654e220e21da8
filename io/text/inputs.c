/* Checks that a build's inputs exist, and sums them up by their times or by their bytes. */
#include "io/text/inputs.h"

#include "io/base/digest.h"
#include "io/base/folder.h"
#include "io/sequence/reader.h"

static bool is_stdin(const char *path) {
    return strcmp(path, "-") == 0;
}

bool sfx_inputs_exist(sfx_job *job, const sfx_inputs *inputs) {
    for (size_t i = 0; i < inputs->count; i++) {
        const char *path = inputs->paths[i];
        if (!is_stdin(path) && sfx_path_kind_of(path) == SFX_PATH_MISSING) {
            return sfx_fail_errno(job, path, "open");
        }
    }
    return true;
}

static bool lasts(const char *path) {
    return !is_stdin(path) && sfx_status_of(path).regular;
}

bool sfx_inputs_last(const sfx_inputs *inputs) {
    bool last = true;
    for (size_t i = 0; last && i < inputs->count; i++) {
        last = lasts(inputs->paths[i]);
    }
    return last;
}

static uint64_t hash_of(uint64_t first, uint64_t second) {
    uint64_t words[] = {first, second};
    return XXH3_64bits(words, sizeof words);
}

void sfx_inputs_fold(sfx_input_digests *digests, const char *path, uint64_t file_digest) {
    sfx_path name;
    sfx_name_of_file(path, &name);
    uint64_t named = hash_of(XXH3_64bits(name.text, strlen(name.text)), file_digest);
    digests->all = hash_of(digests->all, named);
    digests->lasting = hash_of(digests->lasting, lasts(path) ? named : 0);
}

uint64_t sfx_inputs_stamp(const sfx_inputs *inputs) {
    sfx_input_digests stamps = {0};
    for (size_t i = 0; i < inputs->count; i++) {
        sfx_path_status status = sfx_status_of(inputs->paths[i]);
        sfx_inputs_fold(&stamps, inputs->paths[i], hash_of(status.size, status.changed));
    }
    return stamps.lasting;
}

bool sfx_inputs_digest(sfx_job *job, const sfx_inputs *inputs, uint32_t threads,
                       uint64_t *lasting) {
    sfx_input_digests digests = {0};
    for (size_t i = 0; i < inputs->count; i++) {
        const char *path = inputs->paths[i];
        uint64_t value = 0;
        if (lasts(path) && !sfx_digest_file(job, path, threads, &value)) {
            return false;
        }
        sfx_inputs_fold(&digests, path, value);
    }
    *lasting = digests.lasting;
    return true;
}
