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

bool sfx_inputs_last(const sfx_inputs *inputs) {
    bool last = true;
    for (size_t i = 0; last && i < inputs->count; i++) {
        last = !is_stdin(inputs->paths[i]) && sfx_status_of(inputs->paths[i]).regular;
    }
    return last;
}

uint64_t sfx_inputs_fold(uint64_t digest, const char *path, uint64_t file_digest) {
    sfx_path name;
    sfx_name_of_file(path, &name);
    uint64_t words[] = {digest, XXH3_64bits(name.text, strlen(name.text)), file_digest};
    return XXH3_64bits(words, sizeof words);
}

uint64_t sfx_inputs_stamp(const sfx_inputs *inputs) {
    uint64_t stamp = 0;
    for (size_t i = 0; i < inputs->count; i++) {
        sfx_path_status status = sfx_status_of(inputs->paths[i]);
        uint64_t words[] = {status.size, status.changed};
        stamp = sfx_inputs_fold(stamp, inputs->paths[i], XXH3_64bits(words, sizeof words));
    }
    return stamp;
}

bool sfx_inputs_digest(sfx_job *job, const sfx_inputs *inputs, uint32_t threads, uint64_t *digest) {
    *digest = 0;
    for (size_t i = 0; i < inputs->count; i++) {
        uint64_t value = 0;
        if (!sfx_digest_file(job, inputs->paths[i], threads, &value)) {
            return false;
        }
        *digest = sfx_inputs_fold(*digest, inputs->paths[i], value);
    }
    return true;
}
