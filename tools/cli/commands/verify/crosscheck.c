/* `suffice verify --divsufsort`: sorts the text again in memory, if it fits, and compares. */
#include "cli/commands/verify/crosscheck.h"

#include "cli/commands/verify/reference.h"
#include "cli/queries/mapped_index.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

enum { BATCH = 2048, MIB = 1 << 20 };

/* The program itself, libdivsufsort's buckets, and arrays rounded up to huge pages. */
#define OVERHEAD (UINT64_C(16) * MIB)

typedef struct {
    const char *path;
    cli_progress *progress;
    sfx_index *index;
    sfx_info info;
    uint8_t *bytes;
    uint64_t *ends;
    cli_array sa;
    cli_array lcp; /* by position */
} checker;

static uint64_t batch_size(const checker *self, uint64_t begin) {
    return self->info.suffixes - begin < BATCH ? self->info.suffixes - begin : BATCH;
}

static sfx_status count_escapes(const checker *self, uint64_t *escapes, sfx_error *error) {
    *escapes = 0;
    for (uint64_t begin = 0; begin < self->info.suffixes; begin += BATCH) {
        uint8_t bytes[BATCH];
        uint64_t count = batch_size(self, begin);
        sfx_status status = sfx_read_text(self->index, begin, begin + count, bytes, error);
        if (status != SFX_OK) {
            return status;
        }
        *escapes += cli_count_escapes(bytes, count);
    }
    return SFX_OK;
}

/* A budget counts the mapped index too. The machine can drop those pages, so its limit does not. */
static cli_status check_memory(const checker *self, uint64_t budget) {
    const sfx_info *info = &self->info;
    uint64_t escapes = info->segments;
    sfx_error error;
    if (info->alphabet == SFX_ALPHABET_RAW && count_escapes(self, &escapes, &error) != SFX_OK) {
        return cli_outcome(error.status, &error);
    }
    uint64_t needed = OVERHEAD + info->suffixes + info->segments * sizeof *self->ends +
                      cli_reference_memory(info->suffixes, info->segments, escapes);
    if (budget != 0 && needed + info->bytes > budget) {
        return cli_fail(CLI_FAILED, "%s: --divsufsort needs --memory %" PRIu64 "M or more",
                        self->path, (needed + info->bytes) / MIB + 1);
    }
    uint64_t allowed = sfx_allowed_memory();
    if (budget == 0 && needed > allowed) {
        return cli_fail(CLI_FAILED,
                        "%s: --divsufsort needs more than the default budget of %" PRIu64
                        "M; allow it with --memory %" PRIu64 "M",
                        self->path, allowed / MIB, (needed + info->bytes) / MIB + 1);
    }
    if (needed > (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE)) {
        return cli_fail(CLI_FAILED,
                        "%s: --divsufsort needs %" PRIu64 "M of memory, more than this machine has",
                        self->path, needed / MIB + 1);
    }
    return CLI_DONE;
}

static cli_status out_of_memory(const checker *self) {
    cli_progress_clear(self->progress);
    return cli_out_of_memory("--divsufsort");
}

static cli_status load_text(checker *self) {
    self->bytes = malloc(self->info.suffixes);
    self->ends = malloc(self->info.segments * sizeof *self->ends);
    if (self->bytes == NULL || self->ends == NULL) {
        return out_of_memory(self);
    }
    sfx_error error;
    sfx_status status = sfx_read_text(self->index, 0, self->info.suffixes, self->bytes, &error);
    for (uint64_t number = 0; status == SFX_OK && number < self->info.segments; number++) {
        sfx_segment segment = {.size = sizeof segment};
        status = sfx_get_segment(self->index, number, &segment, &error);
        self->ends[number] = segment.position + segment.end - segment.start;
    }
    return cli_outcome(status, &error);
}

static cli_status make_reference(checker *self) {
    cli_text text = {self->bytes, self->info.suffixes, self->ends, self->info.segments};
    cli_progress_update(self->progress, "sorting with libdivsufsort", 0, 0);
    if (!cli_reference_sa(&text, &self->sa)) {
        return out_of_memory(self);
    }
    cli_progress_update(self->progress, "computing LCP by Kasai's method", 0, 0);
    return cli_reference_lcp(&text, &self->sa, &self->lcp) ? CLI_DONE : out_of_memory(self);
}

static cli_status differs(const checker *self, const char *array, uint64_t rank, uint64_t ours,
                          uint64_t theirs) {
    cli_progress_clear(self->progress);
    return cli_fail(CLI_BAD_INDEX,
                    "%s: the index is wrong: %s[%" PRIu64 "] is %" PRIu64
                    ", where libdivsufsort leads to %" PRIu64,
                    self->path, array, rank, ours, theirs);
}

static cli_status compare_batch(const checker *self, uint64_t begin, uint64_t count) {
    uint64_t positions[BATCH];
    uint64_t lcps[BATCH];
    sfx_error error;
    if (sfx_read_sa(self->index, begin, begin + count, positions, &error) != SFX_OK ||
        sfx_read_lcp(self->index, begin, begin + count, lcps, &error) != SFX_OK) {
        return cli_outcome(error.status, &error);
    }
    for (uint64_t i = 0; i < count; i++) {
        uint64_t position = cli_array_get(&self->sa, begin + i);
        if (positions[i] != position) {
            return differs(self, "SA", begin + i, positions[i], position);
        }
        cli_array_prefetch(&self->lcp, position);
    }
    for (uint64_t i = 0; i < count; i++) {
        uint64_t lcp = cli_array_get(&self->lcp, positions[i]);
        if (lcps[i] != lcp) {
            return differs(self, "LCP", begin + i, lcps[i], lcp);
        }
    }
    return CLI_DONE;
}

static cli_status compare(const checker *self) {
    for (uint64_t begin = 0; begin < self->info.suffixes; begin += BATCH) {
        cli_progress_update(self->progress, "comparing", begin, self->info.suffixes);
        cli_status status = compare_batch(self, begin, batch_size(self, begin));
        if (status != CLI_DONE) {
            return status;
        }
    }
    cli_progress_log(self->progress, SFX_LOG_INFO, "SA and LCP agree with libdivsufsort");
    return CLI_DONE;
}

cli_status cli_crosscheck(const char *path, uint64_t memory, cli_progress *progress) {
    checker self = {.path = path, .progress = progress, .info.size = sizeof self.info};
    cli_status status = cli_map_index(path, NULL, &self.index);
    if (status != CLI_DONE) {
        return status;
    }
    sfx_get_info(self.index, &self.info);
    status = check_memory(&self, memory);
    status = status == CLI_DONE ? load_text(&self) : status;
    status = status == CLI_DONE ? make_reference(&self) : status;
    status = status == CLI_DONE ? compare(&self) : status;
    cli_array_free(&self.lcp);
    cli_array_free(&self.sa);
    free(self.ends);
    free(self.bytes);
    cli_unmap_index(self.index);
    return status;
}
