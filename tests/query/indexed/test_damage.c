/* A damaged index is refused, or gives answers that stay in range; and verify names the file. */
#include "build/tuning.h"
#include "tests/query/indexed/damage.h"
#include "tests/support/files.h"
#include "tests/support/questions.h"
#include "tests/support/runner.h"
#include "tests/support/specimens.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 50 }; /* for each specimen, in each of three cases */

/* One damaged copy of a specimen. */
typedef struct {
    const image *sound;
    image copy;
    const image_file *file; /* of the copy: the one to damage */
    test_path index;
    rng random;
    uint64_t opened;
} trial;

static bool differs(const image_file *a, const image_file *b) {
    return memcmp(a->bytes, b->bytes, a->size) != 0;
}

static bool is_changed(const trial *self) {
    return differs(self->file, &self->sound->files[self->file - self->copy.files]);
}

static bool is_named(const trial *self, const char *name) {
    return strcmp(self->file->name.text, name) == 0;
}

static sfx_error verify(const char *index, bool by_sorting) {
    sfx_verify_options options = {.size = sizeof options, .threads = 1, .memory = 32 * SFX_MIB};
    sfx_tuning tuning = {.text_window = by_sorting ? 4096 : 0};
    sfx_error error = {0};
    sfx_status status = sfx_verify_tuned(index, &options, &tuning, &error);
    CHECK(status == error.status && (status == SFX_OK || status == SFX_ERROR_INDEX));
    return error;
}

static void check_blames(const sfx_error *error, const char *index, const char *name) {
    CHECK_EQUAL(error->status, SFX_ERROR_INDEX);
    CHECK_CONTAINS(error->message, path_in(index, name).text);
}

/* Writes the copy out, queries it if it opens, and returns what verify says. */
static sfx_error examine(trial *self) {
    image_write(&self->copy, self->index.text);
    sfx_error verdict = verify(self->index.text, rng_one_in(&self->random, 8));
    sfx_index *index;
    sfx_status status = sfx_index_open(self->index.text, NULL, &index, NULL);
    CHECK(status == SFX_OK || (status == SFX_ERROR_INDEX && verdict.status == status));
    if (status == SFX_OK) {
        self->opened++;
        ask_everything(index, rng_next(&self->random));
    }
    sfx_index_close(index);
    return verdict;
}

/* At least `least_opened` in 100 of the copies must get as far as the queries. */
static void run_trials(void (*attempt)(trial *self), uint64_t seed, uint64_t least_opened) {
    trial self = {.index = path_in(temp_folder().text, "index")};
    for (uint64_t number = 0; number < SPECIMENS; number++) {
        image sound = specimen_of(number);
        self.sound = &sound;
        for (uint64_t round = 0; round < ROUNDS; round++) {
            self.copy = image_copy(&sound);
            /* The text has most of the sections, and so gets extra turns. */
            self.file = &self.copy.files[round % 4 == 0 ? 1 : round / 2 % sound.count];
            self.random = (rng){sfx_mix(seed << 48 | number << 32 | round)};
            test_context("specimen %" PRIu64 ", round %" PRIu64 ": %s", number, round,
                         self.file->name.text);
            attempt(&self);
            image_free(&self.copy);
        }
        image_free(&sound);
    }
    test_context("%" PRIu64 " copies opened", self.opened);
    CHECK(100 * self.opened >= least_opened * SPECIMENS * ROUNDS);
}

static void try_accident(trial *self) {
    stretch whole = {self->file->bytes, self->file->size};
    stretch where = rng_one_in(&self->random, 4) ? whole : any_section(self->file, &self->random);
    while (!is_changed(self)) {
        damage(where, &self->random);
    }
    sfx_error verdict = examine(self);
    check_blames(&verdict, self->index.text, self->file->name.text);
}

static void accidents_do_no_harm_and_are_named(void) {
    run_trials(try_accident, 1, 60);
}

/* Any bytes can be the names and letters of some other index, so the text and the manifest may
 * pass. All other files follow from those. A shard's fault may show only in a later one. */
static void try_forged_section(trial *self) {
    stretch where = any_section(self->file, &self->random);
    do {
        damage(where, &self->random);
        image_mend(&self->copy);
    } while (!is_changed(self));
    sfx_error verdict = examine(self);
    CHECK(strstr(verdict.message, "checksum") == NULL || strstr(verdict.message, "frame") != NULL);
    if (strncmp(self->file->name.text, SFX_SHARD_PREFIX, strlen(SFX_SHARD_PREFIX)) == 0) {
        CHECK_EQUAL(verdict.status, SFX_ERROR_INDEX);
    } else if (!is_named(self, SFX_FILE_TEXT) && !is_named(self, SFX_FILE_MANIFEST)) {
        check_blames(&verdict, self->index.text, self->file->name.text);
    }
}

static void sections_with_mended_checksums_do_no_harm(void) {
    run_trials(try_forged_section, 2, 80);
}

/* Several files at once, their directories among them. */
static void try_forged_index(trial *self) {
    rng *random = &self->random;
    const image_file *manifest = &self->copy.files[0];
    for (const image_file *file = manifest + 1; file < manifest + self->copy.count; file++) {
        for (uint64_t sections = rng_below(random, 4); sections > 0; sections--) {
            damage(any_section(file, random), random);
        }
    }
    if (rng_one_in(random, 2)) {
        stretch facts = {manifest->bytes, SFX_STORED_FACTS_SIZE};
        set_extremes(rng_one_in(random, 2) ? facts : tail_of(self->file), random);
    }
    image_mend(&self->copy);
    examine(self);
}

static void widespread_damage_does_no_harm(void) {
    run_trials(try_forged_index, 3, 45);
}

static void sound_specimens_pass_and_need_no_mending(void) {
    trial self = {.index = path_in(temp_folder().text, "index")};
    for (uint64_t number = 0; number < SPECIMENS; number++) {
        image sound = specimen_of(number);
        self.copy = image_copy(&sound);
        image_mend(&self.copy);
        for (uint64_t i = 0; i < sound.count; i++) {
            CHECK(!differs(&sound.files[i], &self.copy.files[i]));
        }
        CHECK_STRING(examine(&self).message, "");
        image_free(&self.copy);
        image_free(&sound);
    }
    CHECK_EQUAL(self.opened, SPECIMENS);
}

static void flip_in_place(FILE *file, const image_file *sound, uint64_t at, uint8_t mask) {
    REQUIRE(fseek(file, (long)at, SEEK_SET) == 0 && fputc(sound->bytes[at] ^ mask, file) != EOF &&
            fflush(file) == 0);
}

static void a_flip_in_any_byte_is_named(void) {
    test_path index = path_in(temp_folder().text, "index");
    image sound = specimen_of(0);
    image_write(&sound, index.text);
    rng random = {4};
    uint64_t stride = is_sanitized() ? 13 : 1;
    for (const image_file *file = sound.files; file < sound.files + sound.count; file++) {
        FILE *stored = fopen(path_in(index.text, file->name.text).text, "r+b");
        REQUIRE(stored != NULL);
        for (uint64_t at = 0; at < file->size; at += stride) {
            test_context("%s, byte %" PRIu64, file->name.text, at);
            flip_in_place(stored, file, at, (uint8_t)(1 << rng_below(&random, 8)));
            sfx_error verdict = verify(index.text, false);
            check_blames(&verdict, index.text, file->name.text);
            flip_in_place(stored, file, at, 0);
        }
        REQUIRE(fclose(stored) == 0);
    }
    image_free(&sound);
}

/* A change to the last byte of any section but those of letters. */
static void tables_of_the_text_are_checked_past_their_checksums(void) {
    test_path index = path_in(temp_folder().text, "index");
    image sound = specimen_of(1);
    const image_file *text = &sound.files[1 + SFX_PART_TEXT];
    sfx_section sections[SFX_MAX_SECTIONS];
    uint64_t count = image_directory(text->bytes, text->size, sections);
    for (const sfx_section *section = sections; section < sections + count; section++) {
        test_context("%.4s", section->tag);
        if (memcmp(section->tag, SFX_TAG_TEXT, sizeof section->tag) == 0 ||
            memcmp(section->tag, SFX_TAG_GAP_LETTERS, sizeof section->tag) == 0) {
            continue;
        }
        REQUIRE(section->size > 0);
        image copy = image_copy(&sound);
        copy.files[1 + SFX_PART_TEXT].bytes[section->offset + section->size - 1] ^= 1;
        image_mend(&copy);
        image_write(&copy, index.text);
        sfx_error verdict = verify(index.text, false);
        check_blames(&verdict, index.text, SFX_FILE_TEXT);
        image_free(&copy);
    }
    image_free(&sound);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(sound_specimens_pass_and_need_no_mending),
        TEST_CASE(accidents_do_no_harm_and_are_named),
        TEST_CASE(sections_with_mended_checksums_do_no_harm),
        TEST_CASE(widespread_damage_does_no_harm),
        TEST_CASE(a_flip_in_any_byte_is_named),
        TEST_CASE(tables_of_the_text_are_checked_past_their_checksums)};
    return RUN_CASES(cases);
}
