/* suffice-mpi: the build command, on every rank of an MPI job. */
#include "cli/commands/build.h"
#include "cli/console/message.h"
#include "cli/console/process_setup.h"
#include "cli/options/help.h"
#include "cli/options/options.h"
#include "mpi/team.h"

#include <mpi.h>
#include <string.h>
#include <sys/resource.h>

/* What MPI may add to its resident size once messages flow. */
#define MPI_BUFFERS (UINT64_C(4) << 20)

static const char usage[] =
    "usage: mpirun -n N suffice-mpi build -o INDEX [OPTIONS] FILE...\n\n"
    "Runs `suffice build` on N ranks, which must share the folder of INDEX.\n"
    "--threads and --memory are for each rank. `suffice-mpi build --help` lists\n"
    "the options; every other command is in `suffice`.\n";

static uint64_t memory_of_mpi(void) {
    struct rusage own = {0};
    getrusage(RUSAGE_SELF, &own);
    return (uint64_t)own.ru_maxrss * 1024 + MPI_BUFFERS;
}

/* Answers a command line that asks for no build. True if it asks for one. */
static bool wants_build(cli_call *call, int argc, char **argv, cli_status *status) {
    const char *name = argc > 1 ? argv[1] : "";
    *status = CLI_DONE;
    if (strcmp(name, "--version") == 0) {
        printf("suffice-mpi %s\n", sfx_version());
    } else if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0) {
        fputs(usage, stdout);
    } else if (strcmp(name, cli_build.name) != 0) {
        fputs(usage, stderr);
        *status = CLI_WRONG_USAGE;
    } else if (!cli_parse(call, &cli_build, argc - 1, argv + 1)) {
        *status = CLI_WRONG_USAGE;
    } else if (call->help) {
        cli_print_help(stdout, &cli_build);
    } else {
        return true;
    }
    return false;
}

/* Rank 0 reads the command line first, so that a mistake is told once. */
static cli_status run(int argc, char **argv, cli_inputs *inputs) {
    sfx_team team = world_team();
    cli_call call = {0};
    cli_status status = CLI_DONE;
    bool builds = team.member == 0 && wants_build(&call, argc, argv, &status) &&
                  (status = cli_build_check(&call, inputs)) == CLI_DONE;
    if (!world_greatest(builds)) {
        return status;
    }
    if (team.member != 0 &&
        (!wants_build(&call, argc, argv, &status) || cli_build_check(&call, inputs) != CLI_DONE)) {
        MPI_Abort(MPI_COMM_WORLD, CLI_WRONG_USAGE);
    }
    team.resident = memory_of_mpi();
    return cli_build_with(&call, &team);
}

int main(int argc, char **argv) {
    cli_set_up_process();
    int threading = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
    cli_inputs inputs = {0};
    uint32_t status = world_greatest(run(argc, argv, &inputs));
    cli_inputs_free(&inputs);
    MPI_Finalize();
    return (int)status;
}
