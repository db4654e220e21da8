/* The IUPAC codes and their complements, and the encoding of a pattern as sets of letters. */
#include "query/matching/letter_sets.h"

/* Each is a code, and then the letters that it stands for. Inosine (I) pairs with any base. */
static const char *const dna_codes[] = {"RAG",  "YCT",  "SCG",  "WAT",   "KGT",   "MAC", "BCGT",
                                        "DAGT", "HACT", "VACG", "NACGT", "IACGT", NULL};
static const char *const protein_codes[] = {"BDN", "ZEQ", "JIL", "XABCDEFGHIJKLMNOPQRSTUVWYZ",
                                            NULL};

static void add_code(sfx_code_set *set, uint64_t code) {
    if (code != SFX_UNMATCHABLE && !sfx_set_holds(set, code)) {
        set->bits[code / 64] |= UINT64_C(1) << code % 64;
        set->size++;
        set->highest = sfx_max(set->highest, code);
    }
}

static void add_ambiguous(sfx_letter_sets *letters, const sfx_coding *coding, uint8_t letter_a) {
    const char *const *codes = coding->alphabet == SFX_ALPHABET_DNA ? dna_codes : protein_codes;
    for (; *codes != NULL; codes++) {
        sfx_code_set *set = &letters->sets[(*codes)[0] - 'A' + letter_a];
        for (const char *letter = *codes + 1; *letter != '\0'; letter++) {
            add_code(set, coding->code[(uint8_t)*letter]);
        }
    }
}

void sfx_make_lower_case_degenerate(sfx_letter_sets *letters, const sfx_coding *coding) {
    add_ambiguous(letters, coding, 'a');
}

void sfx_letter_sets_init(sfx_letter_sets *letters, const sfx_coding *coding, bool degenerate) {
    static const char forward[] = "ACGTURYKMBVDHacgturykmbvdh";
    static const char reverse[] = "TGCAAYRMKVBHDtgcaayrmkvbhd";
    *letters = (sfx_letter_sets){0};
    for (size_t letter = 0; letter < SFX_COUNT_OF(letters->sets); letter++) {
        uint64_t code = coding->code[letter];
        add_code(&letters->sets[letter], code);
        letters->codes = sfx_max(letters->codes, code == SFX_UNMATCHABLE ? 0 : code + 1);
        const char *found = memchr(forward, (int)letter, sizeof forward - 1);
        letters->complements[letter] =
            found == NULL ? (uint8_t)letter : (uint8_t)reverse[found - forward];
    }
    if (degenerate) {
        add_ambiguous(letters, coding, 'A');
        add_ambiguous(letters, coding, 'a');
    }
}

static void make_planes(sfx_matcher *matcher, uint8_t *planes, uint64_t plane_size) {
    memset(planes, 0, SFX_BASES * plane_size);
    for (uint64_t first = 0; first < matcher->length; first += 4) {
        uint64_t bytes = 0; /* one of each plane */
        for (uint64_t i = first; i < sfx_min(first + 4, matcher->length); i++) {
            /* The product moves each base's bit to the bottom of a byte. */
            bytes |= (sfx_matcher_at(matcher, i)->bits[0] * 0x204081 & 0x01010101)
                     << (6 - i % 4 * 2);
        }
        for (uint64_t base = 0; base < SFX_BASES; base++) {
            planes[base * plane_size + first / 4] = (uint8_t)(bytes >> 8 * base);
        }
    }
    for (uint64_t base = 0; base < SFX_BASES; base++) {
        matcher->planes[base] = planes + base * plane_size;
    }
}

bool sfx_matcher_set(sfx_matcher *matcher, sfx_job *job, const sfx_letter_sets *sets,
                     const char *letters, uint64_t length, sfx_strand strand) {
    uint64_t plane_size = sets->codes == SFX_BASES ? length / 4 + sizeof(uint64_t) : 0;
    uint8_t *own = sfx_list_room(&matcher->memory, job, length + SFX_BASES * plane_size, 1);
    if (own == NULL) {
        return false;
    }
    matcher->sets = sets;
    matcher->length = length;
    matcher->letters = own;
    matcher->loose_begin = 0;
    matcher->loose_end = length;
    for (uint64_t i = 0; i < length; i++) {
        own[i] = strand == SFX_STRAND_REVERSE ? sets->complements[(uint8_t)letters[length - 1 - i]]
                                              : (uint8_t)letters[i];
    }
    if (plane_size > 0) {
        make_planes(matcher, own + length, plane_size);
    }
    return true;
}

void sfx_matcher_free(sfx_matcher *matcher, sfx_job *job) {
    sfx_list_free(&matcher->memory, job);
}

bool sfx_matchers_equal(const sfx_matcher *a, const sfx_matcher *b) {
    bool equal =
        a->length == b->length && a->loose_begin == b->loose_begin && a->loose_end == b->loose_end;
    for (uint64_t i = 0; equal && i < a->length; i++) {
        equal = memcmp(sfx_matcher_at(a, i), sfx_matcher_at(b, i), sizeof(sfx_code_set)) == 0;
    }
    return equal;
}
