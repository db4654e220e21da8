/* Indexes a FASTA file, and prints where a pattern occurs:  search genome.fa genome.sfx GATTACA */
#include <suffice/build.h>
#include <suffice/query.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static int print_hit(void *index, const sfx_hit *hit) {
    printf("%s\t%" PRIu64 "\t%" PRIu64 "\t%c\n",
           sfx_document_name(index, SFX_BY_RECORD, hit->record), hit->start, hit->end,
           hit->strand == SFX_STRAND_FORWARD ? '+' : '-');
    return 0; /* anything else would cancel the search */
}

static sfx_status build(const char *fasta, const char *folder, sfx_error *error) {
    sfx_build_options options = {.size = sizeof options, .memory = UINT64_C(512) << 20};
    return sfx_build(folder, &fasta, 1, &options, error);
}

static sfx_status search(const char *folder, const char *pattern, sfx_error *error) {
    sfx_index *index;
    sfx_status status = sfx_index_open(folder, NULL, &index, error);
    if (status == SFX_OK) {
        status = sfx_locate(index, pattern, strlen(pattern), NULL, print_hit, index, error);
    }
    sfx_index_close(index);
    return status;
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: search FASTA INDEX PATTERN\n", stderr);
        return 2;
    }
    sfx_error error;
    if (build(argv[1], argv[2], &error) != SFX_OK || search(argv[2], argv[3], &error) != SFX_OK) {
        fprintf(stderr, "search: %s\n", error.message);
        return 1;
    }
    return 0;
}
