/* Decides between resuming and starting afresh, by comparing this run with the stored record. */
#include "build/run/origin.h"

#include "build/state/saved.h"
#include "build/writers/aligner/publish.h"
#include "io/base/folder.h"

/* Raise this when a file of the state changes its meaning. */
enum { STATE_VERSION = 7 };

#define SHAPING_FLAGS                                                                              \
    (SFX_BUILD_SKIP_MASKED | SFX_BUILD_NO_VERIFY | SFX_BUILD_DOCUMENTS | SFX_BUILD_DROP_GAPS |     \
     SFX_BUILD_LARGE_INDEX | SFX_BUILD_BOTH_STRANDS)

sfx_shaping sfx_shaping_of(const sfx_build_options *options, const sfx_tuning *tuning) {
    const uint64_t words[] = {XXH3_64bits(sfx_version(), strlen(sfx_version())), STATE_VERSION,
                              tuning->entry_bytes, tuning->frame_rows, tuning->cover_shift};
    return (sfx_shaping){XXH3_64bits(words, sizeof words), options->shards, options->alphabet,
                         options->flags & SHAPING_FLAGS, options->formats};
}

/* Returns what differs, or NULL. */
static const char *compare_options(const sfx_shaping *ours, const sfx_shaping *theirs) {
    if (ours->release != theirs->release) {
        return "another release began the build";
    }
    if (ours->formats != theirs->formats ||
        ((ours->flags ^ theirs->flags) & SFX_BUILD_LARGE_INDEX) != 0) {
        return "the option --format or --large-index has changed";
    }
    if (((ours->flags ^ theirs->flags) & SFX_BUILD_BOTH_STRANDS) != 0) {
        return "the option --both-strands has changed";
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

/* The record lies with the state of suffice's own text, whether or not that is made. */
static sfx_staging *at_record(const sfx_origin *self) {
    sfx_staging_turn_to(self->staging, NULL, self->record.texts[0].identity);
    return self->staging;
}

/* Tells the outputs what the record says of them. */
static void adopt(const sfx_origin *self) {
    const sfx_record *record = &self->record;
    self->staging->build = record->secrets.point | 1;
    for (size_t i = 0; i < self->output_count; i++) {
        sfx_output *output = &self->outputs[i];
        output->settings->facts = record->texts[i].facts;
        output->text = record->texts[i].identity;
        output->secrets = record->secrets;
        output->files = record->files[i];
    }
}

static bool is_published(const sfx_origin *self) {
    const sfx_staging *staging = self->staging;
    const sfx_record *record = &self->record;
    return (staging->aligner != NULL ||
            (record->manifest.size != 0 &&
             sfx_status_of(staging->target.text).inode == record->folder_inode &&
             is_intact(staging->job, staging->target.text, SFX_FILE_MANIFEST, record->manifest))) &&
           sfx_aligner_files_are_published(self->outputs, self->output_count);
}

/* Loads an earlier run's record. Returns why it is of no use, or NULL. */
static const char *recall(sfx_origin *self) {
    sfx_staging *staging = at_record(self);
    if (!sfx_state_get(staging, SFX_STATE_RECORD, &self->record, sizeof self->record)) {
        return "no record of an earlier stage is there";
    }
    const char *difference = compare_options(&self->options, &self->record.options);
    if (difference != NULL) {
        return difference;
    }
    adopt(self);
    self->published = is_published(self);
    for (size_t i = 0; i < self->output_count && !self->published; i++) {
        sfx_turn_to(&self->outputs[i]);
        if (!is_intact(staging->job, staging->index.text, SFX_FILE_TEXT, staging->text)) {
            return "the packed text is damaged";
        }
    }
    return NULL;
}

/* Returns why the inputs are not the recorded ones, or NULL. */
static const char *compare_inputs(const sfx_origin *self) {
    uint64_t digest = 0;
    bool same = sfx_inputs_digest(self->staging->job, &self->inputs, self->threads, &digest) &&
                digest == self->record.digests.lasting;
    return same ? NULL : "the input has changed";
}

static bool read_inputs(const sfx_origin *self, sfx_record *record) {
    sfx_inputs inputs = self->inputs;
    *record = (sfx_record){.options = self->options, .stamp = sfx_inputs_stamp(&inputs)};
    inputs.threads = self->threads;
    inputs.digests = &record->digests;
    sfx_path folders[SFX_MOST_TEXTS];
    sfx_wanted_text texts[SFX_MOST_TEXTS];
    for (size_t i = 0; i < self->output_count; i++) {
        const sfx_index_format *format = self->outputs[i].format;
        texts[i] = (sfx_wanted_text){format->maker, folders[i].text, &record->texts[i]};
        if (!sfx_staging_make_room(self->staging, format->name, &folders[i])) {
            return false;
        }
    }
    return sfx_make_texts(self->staging->job, &inputs, texts, self->output_count);
}

bool sfx_origin_look(sfx_origin *origin) {
    bool read = read_inputs(origin, &origin->record);
    origin->staging->only_looks = true;
    adopt(origin);
    return read;
}

static bool store(const sfx_origin *self, bool lasts) {
    return sfx_state_put(at_record(self), SFX_STATE_RECORD, &self->record, sizeof self->record,
                         lasts);
}

void sfx_origin_forget(const sfx_origin *origin) {
    sfx_state_drop(at_record(origin), SFX_STATE_RECORD);
}

bool sfx_origin_has_record(const sfx_origin *origin) {
    return sfx_state_has(at_record(origin), SFX_STATE_RECORD);
}

bool sfx_origin_holds_work(const sfx_origin *origin) {
    bool holds = false;
    for (size_t i = 0; i < origin->output_count && !holds; i++) {
        sfx_turn_to(&origin->outputs[i]);
        holds = sfx_state_holds_work(origin->staging);
    }
    return holds;
}

static bool start_afresh(sfx_origin *self, const sfx_record *record) {
    sfx_staging *staging = self->staging;
    if (!sfx_lease_renew(&staging->lease)) {
        return false;
    }
    self->record = *record;
    self->published = false;
    self->fresh = true;
    sfx_origin_forget(self);
    if (!sfx_draw_secrets(&self->record.secrets, staging->job)) {
        return false;
    }
    adopt(self);
    bool started = sfx_staging_start_afresh(at_record(self));
    for (size_t i = 0; started && staging->shared && i < self->output_count; i++) {
        sfx_turn_to(&self->outputs[i]);
        started = sfx_staging_sync_text(staging);
    }
    return started && store(self, false);
}

static bool resume(sfx_origin *self) {
    self->resumed = true;
    sfx_log(self->staging->job, SFX_LOG_INFO,
            self->published ? "an earlier run has published the index; removing %s"
                            : "resuming the build in %s",
            self->staging->root.text);
    return true;
}

/* What this very build has published is not in the way. */
static bool may_write(const sfx_origin *self, const char *obstacle) {
    for (size_t i = 0; obstacle != NULL && i < self->output_count; i++) {
        self->outputs[i].files = (sfx_file_identities){0};
    }
    return sfx_ok(self->staging->job) &&
           ((self->published && obstacle == NULL) ||
            (sfx_staging_check_target(self->staging) &&
             sfx_check_aligner_targets(self->outputs, self->output_count)));
}

bool sfx_origin_begin(sfx_origin *origin) {
    sfx_job *job = origin->staging->job;
    bool earlier = sfx_origin_has_record(origin);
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

/* Where files are published one by one, a rerun after a crash must know which are its own. */
bool sfx_origin_seal(sfx_origin *origin) {
    const sfx_staging *staging = at_record(origin);
    sfx_record *record = &origin->record;
    for (size_t i = 0; i < origin->output_count; i++) {
        record->files[i] = origin->outputs[i].files;
    }
    record->folder_inode = sfx_status_of(staging->index.text).inode;
    return (staging->aligner != NULL ||
            identify(staging->job, staging->index.text, SFX_FILE_MANIFEST, &record->manifest)) &&
           store(origin, record->options.formats != SFX_FORMAT_SUFFICE);
}
