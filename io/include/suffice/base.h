/* What the builder and the query engine share: statuses, alphabets and callbacks.
 *
 * The libraries never print or exit, and keep no global state. A structure whose first member is
 * `size` may gain members at its end: set `size` to its sizeof, and zero what you do not use. */
#ifndef SUFFICE_BASE_H
#define SUFFICE_BASE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define SFX_API __attribute__((visibility("default")))
#define SFX_MUST_USE __attribute__((warn_unused_result))
#else
#define SFX_API
#define SFX_MUST_USE
#endif

typedef enum sfx_status {
    SFX_OK = 0,
    SFX_ERROR_INPUT = 1,    /* a file or pattern that cannot be used */
    SFX_ERROR_SYSTEM = 2,   /* a system call failed */
    SFX_ERROR_MEMORY = 3,   /* the budget or the machine has too little memory */
    SFX_ERROR_ARGUMENT = 4, /* the call itself is wrong */
    SFX_ERROR_INDEX = 5,    /* a damaged, unfinished or wrong index */
    SFX_CANCELLED = 6       /* a callback asked to stop */
} sfx_status;

/* Filled by a call that fails. Every function accepts NULL in its place. */
typedef struct sfx_error {
    sfx_status status;
    char message[1020];
} sfx_error;

typedef enum sfx_alphabet {
    SFX_ALPHABET_AUTO = 0,
    SFX_ALPHABET_DNA = 1,
    SFX_ALPHABET_PROTEIN = 2,
    SFX_ALPHABET_LETTERS = 3,
    SFX_ALPHABET_RAW = 4
} sfx_alphabet;

/* What counts as one document. */
typedef enum sfx_document_kind { SFX_BY_RECORD = 0, SFX_BY_FILE = 1 } sfx_document_kind;

typedef enum sfx_log_level { SFX_LOG_INFO = 0, SFX_LOG_WARNING = 1 } sfx_log_level;

/* Both callbacks run on the calling thread. `total` is 0 where it is unknown. A progress callback
 * that returns non-zero cancels the call. */
typedef void (*sfx_log_callback)(void *context, sfx_log_level level, const char *message);
typedef int (*sfx_progress_callback)(void *context, const char *phase, uint64_t done,
                                     uint64_t total);

/* The release, such as "0.1.0". */
SFX_API const char *sfx_version(void);

/* The threads, and the resident bytes, that this process can safely use: within its affinity mask,
 * control groups, resource limits, batch job and OMP_NUM_THREADS. Defaults come from these.
 * Each call reads files in /proc and /sys, so set `threads` where calls are many and short. */
SFX_API uint32_t sfx_allowed_threads(void);
SFX_API uint64_t sfx_allowed_memory(void);

/* How many of `wanted` OpenMP threads can be had now, from 1 up: limits on addresses and processes,
 * or the size of their stacks, may allow fewer. The libraries ask this themselves. */
SFX_API uint32_t sfx_possible_threads(uint32_t wanted);

/* "auto", "dna", "protein", "letters" or "raw"; NULL for any other value. */
SFX_API const char *sfx_alphabet_name(sfx_alphabet alphabet);

#ifdef __cplusplus
}
#endif
#endif
