/* Times a bare loop over libdivsufsort's sa_search, for the benchmark. It takes a text, its 32-bit
 * suffix array and a pattern a line, all of which it has in memory before the clock starts, and
 * prints the seconds and the total of the counts. */
#include <divsufsort.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>

enum { HUGE_PAGE = 2 << 20 };

static void *read_whole(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    struct stat status;
    void *bytes = NULL;
    if (file != NULL && fstat(fileno(file), &status) == 0) {
        *size = (size_t)status.st_size;
        bytes = aligned_alloc(HUGE_PAGE, (*size / HUGE_PAGE + 1) * HUGE_PAGE);
        madvise(bytes, *size, MADV_HUGEPAGE);
    }
    if (bytes == NULL || fread(bytes, *size, 1, file) != 1) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    fclose(file);
    return bytes;
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: suffice-search-peer TEXT SA PATTERNS\n", stderr);
        return 2;
    }
    size_t sizes[3];
    uint8_t *text = read_whole(argv[1], &sizes[0]);
    int32_t *sa = read_whole(argv[2], &sizes[1]);
    uint8_t *patterns = read_whole(argv[3], &sizes[2]);
    int64_t total = 0;
    double start = seconds();
    for (uint8_t *at = patterns, *end;
         (end = memchr(at, '\n', sizes[2] - (size_t)(at - patterns))) != NULL; at = end + 1) {
        int32_t first;
        total += sa_search(text, (int32_t)sizes[0], at, (int32_t)(end - at), sa,
                           (int32_t)(sizes[1] / sizeof *sa), &first);
    }
    printf("%.3f %" PRId64 "\n", seconds() - start, total);
    free(text);
    free(sa);
    free(patterns);
    return EXIT_SUCCESS;
}
