/* Decides between resuming and starting afresh, by comparing this run with the stored record. */
#include "build/run/origin.h"

#include "build/state/saved.h"
#include "io/base/folder.h"

/* Raise this when a file of the state changes its meaning. */
enum { STATE_VERSION = 4 };

#define SHAPING_FLAGS                                                                              \
    (SFX_BUILD_SKIP_MASKED | SFX_BUILD_NO_VERIFY | SFX_BUILD_DOCUMENTS | SFX_BUILD_DROP_GAPS)

sfx_shaping sfx_shaping_of(const sfx_build_options *options, const sfx_tuning *tuning) {
    const uint64_t words[] = {XXH3_64bits(sfx_version(), strlen(sfx_version())), STATE_VERSION,
                              tuning->entry_bytes, tuning->frame_rows, tuning->cover_shift};
    return (sfx_shaping){XXH3_64bits(words, sizeof words), options->shards, options->alphabet,
                         options->flags & SHAPING_FLAGS};
}

/* Returns what differs, or NULL. */
static const char *compare_options(const sfx_shaping *ours, const sfx_shaping *theirs) {
    if (ours->release != theirs->release) {
        return "another release began the build";
    }
    if (ours->shards != theirs->shards) {
        return "the option --shards has changed";
    }
    if (ours->alphabet != theirs->alphabet) {
        return "the option --alphabet or --raw has changed";
    }
    return ours->flags == theirs->flags
               ? NULL
               : "the option --skip-masked, --drop-gaps, --documents or --no-verify has changed";
}

static bool identify(sfx_job *job, const char *folder, const char *name, sfx_identity *identity) {
    sfx_container file;
    bool opened = sfx_container_open(&file, job, folder, name);
    sfx_container_close(&file);
    *identity = opened ? file.identity : (sfx_identity){0};
    return opened;
}

/* Whether a file is the one that was recorded, in every byte. */
static bool is_intact(sfx_job *job, const char *folder, const char *name, sfx_identity identity) {
    sfx_job probe = {0};
    sfx_container file;
    bool intact = sfx_container_open_known(&file, &probe, folder, name, identity) &&
                  sfx_container_check(&file);
    sfx_container_close(&file);
    return sfx_probe_end(job, &probe) && intact;
}

/* Loads an earlier run's record. Returns why it is of no use, or NULL. */
static const char *recall(sfx_origin *self) {
    sfx_staging *staging = self->staging;
    const sfx_record *record = &self->record;
    if (!sfx_state_get(staging, SFX_STATE_RECORD, &self->record, sizeof self->record)) {
        return "no record of an earlier stage is there";
    }
    staging->build = record->secrets.point | 1;
    staging->text = record->text;
    self->published =
        record->manifest.size != 0 &&
        sfx_status_of(staging->target.text).inode == record->folder_inode &&
        is_intact(staging->job, staging->target.text, SFX_FILE_MANIFEST, record->manifest);

    const char *difference = compare_options(&self->options, &record->options);
    if (difference != NULL) {
        return difference;
    }
    return self->published ||
                   is_intact(staging->job, staging->index.text, SFX_FILE_TEXT, record->text)
               ? NULL
               : "the packed text is damaged";
}

/* Returns why the inputs are not the recorded ones, or NULL. */
static const char *compare_inputs(const sfx_origin *self) {
    uint64_t digest = 0;
    bool same = sfx_inputs_digest(self->staging->job, &self->inputs, self->threads, &digest) &&
                digest == self->record.digests.lasting;
    return same ? NULL : "the input has changed";
}

static bool read_inputs(const sfx_origin *self, sfx_record *record) {
    sfx_job *job = self->staging->job;
    const char *folder = self->staging->incoming.text;
    sfx_inputs inputs = self->inputs;
    *record = (sfx_record){.options = self->options, .stamp = sfx_inputs_stamp(&inputs)};
    inputs.threads = self->threads;
    inputs.digests = &record->digests;
    return self->format->make_text(job, &inputs, folder, &record->facts, &record->text);
}

bool sfx_origin_look(sfx_origin *origin) {
    bool read = read_inputs(origin, &origin->record);
    origin->staging->text = origin->record.text;
    origin->staging->text_folder = origin->staging->incoming.text;
    return read;
}

static bool store(const sfx_origin *self) {
    return sfx_state_put(self->staging, SFX_STATE_RECORD, &self->record, sizeof self->record,
                         false);
}

static bool start_afresh(sfx_origin *self, const sfx_record *record) {
    sfx_staging *staging = self->staging;
    if (!sfx_lease_renew(&staging->lease)) {
        return false;
    }
    self->record = *record;
    self->published = false;
    self->fresh = true;
    sfx_state_drop(staging, SFX_STATE_RECORD);
    if (!sfx_draw_secrets(&self->record.secrets, staging->job)) {
        return false;
    }
    staging->build = self->record.secrets.point | 1;
    staging->text = record->text;
    return sfx_staging_start_afresh(staging) &&
           (!staging->shared || sfx_staging_sync_text(staging)) && store(self);
}

static bool resume(sfx_origin *self) {
    self->resumed = true;
    sfx_log(self->staging->job, SFX_LOG_INFO,
            self->published ? "an earlier run has published the index; removing %s"
                            : "resuming the build in %s",
            self->staging->root.text);
    return true;
}

/* An index that this very build has published is not in the way. */
static bool may_write(const sfx_origin *self, const char *obstacle) {
    return sfx_ok(self->staging->job) &&
           ((self->published && obstacle == NULL) || sfx_staging_check_target(self->staging));
}

bool sfx_origin_begin(sfx_origin *origin) {
    sfx_job *job = origin->staging->job;
    bool earlier = sfx_state_has(origin->staging, SFX_STATE_RECORD);
    const char *obstacle = recall(origin);
    if (!may_write(origin, obstacle) || !sfx_inputs_exist(job, &origin->inputs)) {
        return false;
    }
    if (obstacle == NULL && sfx_inputs_last(&origin->inputs)) {
        obstacle = compare_inputs(origin);
        if (obstacle == NULL) {
            return resume(origin);
        }
    }
    sfx_record fresh;
    if (!may_write(origin, obstacle) || !read_inputs(origin, &fresh)) {
        return false;
    }
    if (obstacle == NULL && fresh.digests.all == origin->record.digests.all) {
        return resume(origin);
    }
    obstacle = obstacle != NULL ? obstacle : "the input has changed";
    if (earlier) {
        sfx_log(job, SFX_LOG_INFO, "starting afresh: %s", obstacle);
    }
    return may_write(origin, obstacle) && start_afresh(origin, &fresh);
}

bool sfx_origin_join(sfx_origin *origin) {
    const sfx_staging *staging = origin->staging;
    const sfx_inputs *inputs = &origin->inputs;
    const char *obstacle = recall(origin);
    if (obstacle == NULL && staging->role != SFX_FOLLOWER &&
        sfx_inputs_exist(staging->job, inputs) &&
        (staging->role == SFX_OWNER || sfx_inputs_stamp(inputs) != origin->record.stamp)) {
        obstacle = compare_inputs(origin);
    }
    origin->resumed = true;
    return may_write(origin, obstacle) && (obstacle == NULL || sfx_not_prepared(staging, obstacle));
}

bool sfx_origin_seal(sfx_origin *origin) {
    const sfx_staging *staging = origin->staging;
    origin->record.folder_inode = sfx_status_of(staging->index.text).inode;
    return identify(staging->job, staging->index.text, SFX_FILE_MANIFEST,
                    &origin->record.manifest) &&
           store(origin);
}
