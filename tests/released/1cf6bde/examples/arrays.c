/* Prints SA, LCP and the sorted suffixes of a word, without an index:  arrays banana */
#include <suffice/sort.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int print_arrays(const char *word, size_t length, int32_t *sa, int32_t *lcp) {
    const uint8_t *text = (const uint8_t *)word;
    sfx_error error;
    /* With libdivsufsort, which gives no LCP:  if (divsufsort(text, sa, length) != 0) */
    if (sfx_suffix_array(text, length, sa, lcp, NULL, &error) != SFX_OK) {
        fprintf(stderr, "arrays: %s\n", error.message);
        return 1;
    }
    for (size_t rank = 0; rank < length; rank++) {
        printf("%" PRId32 "\t%" PRId32 "\t%s\n", sa[rank], lcp[rank], word + sa[rank]);
    }
    return 0;
}

int main(int argc, char **argv) {
    if (argc != 2 || argv[1][0] == '\0') {
        fputs("usage: arrays WORD\n", stderr);
        return 2;
    }
    size_t length = strlen(argv[1]);
    int32_t *entries = calloc(2 * length, sizeof *entries);
    if (entries == NULL) {
        perror("arrays");
        return 1;
    }
    int status = print_arrays(argv[1], length, entries, entries + length);
    free(entries);
    return status;
}
