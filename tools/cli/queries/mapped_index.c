/* The SIGBUS handler, which names the index file that failed and discards partial output. */
#include "cli/queries/mapped_index.h"

#include "cli/console/bar.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

/* The open index, for the handler. It changes only while no query runs. */
static struct {
    const char *path;
    const sfx_index *index;
    struct sigaction before;
} mapped;

static atomic_flag ending = ATOMIC_FLAG_INIT;

/* A signal handler cannot use stdio. */
static void say_lost(const char *file) {
    const char *const pieces[] = {
        "suffice: ", mapped.path, "/", file,
        ": the index is damaged: the file became shorter or unreadable while in use\n"};
    for (size_t i = 0; i < CLI_COUNT_OF(pieces); i++) {
        if (write(STDERR_FILENO, pieces[i], strlen(pieces[i])) < 0) {
            return;
        }
    }
}

static void on_bus_error(int number, siginfo_t *info, void *context) {
    (void)context;
    bool is_fault = info->si_code > 0;
    const char *file = is_fault ? sfx_index_file_at(mapped.index, info->si_addr) : NULL;
    if (file == NULL) {
        sigaction(number, &mapped.before, NULL);
        raise(number);
        return;
    }
    /* The first thread to come here ends the others. */
    while (atomic_flag_test_and_set(&ending)) {
        pause();
    }
    cli_bar_erase();
    say_lost(file);
    cli_discard_replacements();
    _exit(CLI_BAD_INDEX);
}

cli_status cli_map_index(const char *path, const sfx_open_options *options, sfx_index **index) {
    sfx_error error;
    cli_status status = cli_outcome(sfx_index_open(path, options, index, &error), &error);
    if (status == CLI_DONE) {
        mapped.path = path;
        mapped.index = *index;
        struct sigaction action = {.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO};
        sigemptyset(&action.sa_mask);
        sigaction(SIGBUS, &action, &mapped.before);
    }
    return status;
}

void cli_unmap_index(sfx_index *index) {
    sigaction(SIGBUS, &mapped.before, NULL);
    sfx_index_close(index);
}
