/* Runs another suffix sorter as a whole process, for the benchmark: it reads a text as `suffice
 * export text` writes it, sorts it in huge pages, and writes 32-bit arrays to one file. */
#include <divsufsort.h>
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#ifdef HAVE_LIBSAIS
#include <libsais.h>
#endif

enum { HUGE_PAGE = 2 << 20, MAX_THREADS = 4096, EXIT_USAGE = 2 };

typedef struct {
    uint8_t *text;
    int32_t length;
    int32_t threads;
    const char *output_path;
    FILE *output;
} task;

static _Noreturn void die(const char *subject, const char *problem) {
    fprintf(stderr, "suffice-peer: %s: %s\n", subject, problem);
    exit(EXIT_FAILURE);
}

static void *allocate(int32_t count, size_t size) {
    size_t bytes = ((size_t)count * size / HUGE_PAGE + 1) * HUGE_PAGE;
    void *memory = aligned_alloc(HUGE_PAGE, bytes);
    if (memory == NULL) {
        die("memory", strerror(errno));
    }
    madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

static void read_text(task *self, const char *path) {
    FILE *file = fopen(path, "rb");
    struct stat status;
    if (file == NULL || fstat(fileno(file), &status) != 0) {
        die(path, strerror(errno));
    }
    if (status.st_size == 0 || status.st_size > INT32_MAX) {
        die(path, "the text must have 1 to 2^31 - 1 bytes");
    }
    self->length = (int32_t)status.st_size;
    self->text = allocate(self->length, 1);
    if (fread(self->text, (size_t)self->length, 1, file) != 1) {
        die(path, "cannot read it whole");
    }
    fclose(file);
}

static void write_array(const task *self, const int32_t *array) {
    if (fwrite(array, sizeof *array, (size_t)self->length, self->output) != (size_t)self->length) {
        die(self->output_path, strerror(errno));
    }
}

/* SA alone, on one thread. Terminators are plain bytes to it. */
static bool run_divsufsort(const task *self) {
    int32_t *sa = allocate(self->length, sizeof *sa);
    bool sorted = divsufsort(self->text, sa, self->length) == 0;
    if (sorted) {
        write_array(self, sa);
    }
    free(sa);
    return sorted;
}

#ifdef HAVE_LIBSAIS
/* The generalised SA, and then LCP in its place: 9 bytes a symbol. */
static bool run_libsais(const task *self) {
    int32_t *array = allocate(self->length, sizeof *array);
    int32_t *plcp = allocate(self->length, sizeof *plcp);
    bool ok = libsais_gsa_omp(self->text, array, self->length, 0, NULL, self->threads) == 0 &&
              libsais_plcp_gsa_omp(self->text, array, plcp, self->length, self->threads) == 0;
    if (ok) {
        write_array(self, array);
        ok = libsais_lcp_omp(plcp, array, array, self->length, self->threads) == 0;
    }
    if (ok) {
        write_array(self, array);
    }
    free(array);
    free(plcp);
    return ok;
}
#endif

typedef struct {
    const char *name;
    bool (*run)(const task *self);
} peer;

static const peer peers[] = {
#ifdef HAVE_LIBSAIS
    {"libsais", run_libsais},
#endif
    {"libdivsufsort", run_divsufsort},
    {NULL, NULL},
};

static void run(const peer *sorter, int32_t threads, const char *text, const char *output) {
    task self = {.threads = threads, .output_path = output};
    read_text(&self, text);
    self.output = fopen(output, "wb");
    if (self.output == NULL) {
        die(output, strerror(errno));
    }
    if (!sorter->run(&self)) {
        die(sorter->name, "it failed on this text");
    }
    if (fclose(self.output) != 0) {
        die(output, strerror(errno));
    }
    free(self.text);
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "--list") == 0) {
        for (const peer *sorter = peers; sorter->name != NULL; sorter++) {
            puts(sorter->name);
        }
        return EXIT_SUCCESS;
    }
    long threads = argc == 5 ? strtol(argv[2], NULL, 10) : 0;
    for (const peer *sorter = peers; sorter->name != NULL; sorter++) {
        if (threads >= 1 && threads <= MAX_THREADS && strcmp(argv[1], sorter->name) == 0) {
            run(sorter, (int32_t)threads, argv[3], argv[4]);
            return EXIT_SUCCESS;
        }
    }
    fputs("usage: suffice-peer PEER THREADS TEXT OUTPUT\n"
          "       suffice-peer --list\n",
          stderr);
    return EXIT_USAGE;
}
