/* Hands the files, records and letters of the input to the packer. */
#include "io/text/native_maker.h"

#include "io/text/mirror.h"
#include "io/text/packer.h"

static bool open_packer(const sfx_making *making) {
    if (making->inputs->both_strands && !sfx_mirror_accepts(making)) {
        return false;
    }
    return sfx_packer_open(making->own, making->job, making->folder, making->input->alphabet,
                           making->inputs->skip_masked, making->inputs->threads);
}

static void begin_record(const sfx_making *making) {
    const sfx_record_stream *input = making->input;
    sfx_packer *packer = making->own;
    if (input->file == packer->facts.files) {
        const char *path = input->paths[input->file];
        sfx_path name;
        sfx_name_of_file(path, &name);
        sfx_packer_begin_file(packer, name.text, path);
    }
    sfx_packer_begin_record(packer, input->name, strlen(input->name));
}

static void add_terminated(sfx_packer *packer, const uint8_t *bytes, uint64_t size) {
    for (const uint8_t *zero; (zero = memchr(bytes, 0, size)) != NULL; bytes = zero + 1) {
        sfx_packer_add(packer, bytes, (size_t)(zero - bytes));
        sfx_packer_terminate(packer);
        packer->facts.letters++;
        size -= (uint64_t)(zero + 1 - bytes);
    }
    sfx_packer_add(packer, bytes, size);
}

static void check_length(const sfx_making *making) {
    const sfx_packer *packer = making->own;
    if (packer->facts.suffixes >= SFX_MAX_SUFFIXES) {
        sfx_refuse_long_text(making->job, sfx_making_path(making));
    }
}

static void add(const sfx_making *making, const uint8_t *letters, size_t count) {
    (making->inputs->zero_terminates ? add_terminated : sfx_packer_add)(making->own, letters,
                                                                        count);
    check_length(making);
}

static void add_tract(const sfx_making *making, const sfx_tract *tract) {
    sfx_packer_add_tract(making->own, tract);
    check_length(making);
}

static bool finish(const sfx_making *making, sfx_made_text *made) {
    sfx_packer *packer = making->own;
    if (packer->facts.segments == 0) {
        return sfx_refuse_empty_text(making, making->inputs->skip_masked
                                                 ? "matchable letter in upper case"
                                                 : "matchable letter");
    }
    bool finished = sfx_packer_finish(packer);
    *made = (sfx_made_text){packer->facts, packer->writer.container.identity};
    return finished && (!making->inputs->both_strands || sfx_mirror_text(making, made));
}

static void close_packer(const sfx_making *making) {
    sfx_packer_close(making->own);
}

const sfx_text_maker sfx_native_maker = {.own_size = sizeof(sfx_packer),
                                         .open = open_packer,
                                         .begin_record = begin_record,
                                         .add = add,
                                         .add_tract = add_tract,
                                         .finish = finish,
                                         .close = close_packer};
