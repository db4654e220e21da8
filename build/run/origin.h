/* What a build is: its inputs, the options that shape its index, and its random numbers. Work that
 * an earlier run left is used only if its record is this run's too. */
#ifndef SFX_BUILD_RUN_ORIGIN_H
#define SFX_BUILD_RUN_ORIGIN_H

#include "build/writers/format.h"

/* The options that shape an index. */
typedef struct {
    uint64_t release; /* a hash */
    uint64_t shards;
    uint64_t alphabet;
    uint64_t flags;
    uint64_t formats;
} sfx_shaping;

typedef struct {
    sfx_shaping options;
    sfx_input_digests digests;
    uint64_t stamp;
    sfx_secrets secrets;
    sfx_made_text texts[SFX_MOST_TEXTS];
    /* Once publishing has begun. An index that it replaces can have the same manifest. */
    sfx_identity manifest;
    uint64_t folder_inode;
    sfx_file_identities files[SFX_MOST_TEXTS];
} sfx_record;

typedef struct {
    sfx_staging *staging;
    sfx_output *outputs; /* each gets its text's facts and identity, and the secrets */
    size_t output_count;
    sfx_inputs inputs;
    sfx_shaping options;
    uint32_t threads;
    sfx_record record;
    bool resumed;
    bool fresh;     /* the record is this run's own */
    bool published; /* a run was killed with only its cleaning up left to do */
} sfx_origin;

sfx_shaping sfx_shaping_of(const sfx_build_options *options, const sfx_tuning *tuning);

/* Only reads the inputs into the incoming texts, and leaves earlier work alone. */
SFX_MUST_USE bool sfx_origin_look(sfx_origin *origin);

/* Takes up an earlier run's work, or reads the inputs and starts afresh. Nothing is thrown away
 * until the new input has proved readable. */
SFX_MUST_USE bool sfx_origin_begin(sfx_origin *origin);

/* For the stages after the first, which fail unless the record is theirs. An owner reads the inputs
 * to be sure, and a task only if their stamp has changed. */
SFX_MUST_USE bool sfx_origin_join(sfx_origin *origin);

/* Drops the record, so that a rerun starts afresh. */
void sfx_origin_forget(const sfx_origin *origin);

/* Whether a rerun would find the record, and whether more than that and the texts. */
bool sfx_origin_has_record(const sfx_origin *origin);
bool sfx_origin_holds_work(const sfx_origin *origin);

/* Notes the finished files, just before they are published. */
SFX_MUST_USE bool sfx_origin_seal(sfx_origin *origin);

#endif
