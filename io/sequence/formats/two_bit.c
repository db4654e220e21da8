/* UCSC's 2bit, in either byte order, read in one pass so that it may be compressed or piped.
 *
 *   header   signature, version, number of records, 0; each of 4 bytes
 *   index    for each record: its name's length in a byte, its name, and its offset
 *   record   its length; the blocks of N; the masked blocks; 0; the bases, four to a byte
 *
 * An offset has 4 bytes, or 8 in version 1. A list of blocks is their number, their starts and then
 * their sizes. The index and the blocks wait in spools, so any number of them fits the budget. */
#include "io/base/memory.h"
#include "io/base/spool.h"
#include "io/sequence/formats/parser.h"

#include <inttypes.h>

#define SIGNATURE UINT32_C(0x1a412743)
#define BUFFER_SIZE (64 * SFX_KIB)

/* The blocks of one kind, and the one that the letters have reached. */
typedef struct {
    sfx_spool spool;
    sfx_cursor starts;
    sfx_cursor sizes;
    uint64_t begin;
    uint64_t end;
} block_list;

typedef struct {
    bool swapped;
    uint64_t offset; /* of the next byte in the file */
    sfx_spool index; /* offset, length of the name, name */
    sfx_cursor entries;
    uint64_t length; /* of the current record */
    uint8_t bases;   /* the byte that its next base is in */
    block_list unknown;
    block_list masked;
} two_bit;

static bool recognises(sfx_slice start) {
    uint32_t signature = 0;
    memcpy(&signature, start.bytes, sfx_min(start.size, sizeof signature));
    return signature == SIGNATURE || signature == __builtin_bswap32(SIGNATURE);
}

static bool refuse(sfx_reader *reader, const char *problem) {
    return sfx_lexer_refuse(
        &reader->lexer, "the 2bit data is damaged (%s); copy or download the file again", problem);
}

/* Gives zeros on failure. */
static bool take_bytes(sfx_reader *reader, void *out, size_t size) {
    ((two_bit *)reader->own)->offset += size;
    if (sfx_lexer_read(&reader->lexer, out, size)) {
        return true;
    }
    memset(out, 0, size);
    return refuse(reader, "it is cut short");
}

static uint32_t take_number(sfx_reader *reader) {
    uint32_t number;
    take_bytes(reader, &number, sizeof number);
    return ((const two_bit *)reader->own)->swapped ? __builtin_bswap32(number) : number;
}

static void copy_entry(sfx_reader *reader, two_bit *self, bool wide) {
    uint8_t length;
    char name[UINT8_MAX];
    take_bytes(reader, &length, 1);
    take_bytes(reader, name, length);
    uint64_t first = take_number(reader);
    uint64_t second = wide ? take_number(reader) : 0;
    sfx_spool_put(&self->index,
                  wide && self->swapped ? first << 32 | second : second << 32 | first);
    sfx_spool_put_short(&self->index, length, 1);
    sfx_spool_write(&self->index, name, length);
}

static bool read_index(sfx_reader *reader) {
    two_bit *self = reader->own = sfx_alloc(reader->job, sizeof *self);
    reader->lexer.line = 0;
    if (self == NULL || !sfx_spool_open(&self->index, reader->job, BUFFER_SIZE)) {
        return false;
    }
    self->swapped = take_number(reader) != SIGNATURE;
    uint32_t version = take_number(reader);
    uint32_t records = take_number(reader);
    take_number(reader);
    if (version > 1) {
        return sfx_lexer_refuse(
            &reader->lexer, "2bit of version %" PRIu32 " is unknown; convert it with `twoBitToFa`",
            version);
    }
    for (uint32_t i = 0; i < records && sfx_ok(reader->job); i++) {
        copy_entry(reader, self, version == 1);
    }
    return sfx_cursor_on_spool(&self->entries, &self->index, 0, BUFFER_SIZE) && sfx_ok(reader->job);
}

static void close_blocks(block_list *list) {
    sfx_cursor_close(&list->starts);
    sfx_cursor_close(&list->sizes);
    sfx_spool_close(&list->spool);
    list->begin = list->end = 0;
}

/* Goes to before the first block. The starts fill one half of the spool, and the sizes the other.
 */
static bool rewind_blocks(block_list *list) {
    uint64_t half = sfx_spool_size(&list->spool) / 2;
    sfx_cursor_close(&list->starts);
    sfx_cursor_close(&list->sizes);
    list->begin = list->end = 0;
    return sfx_cursor_on_spool(&list->starts, &list->spool, 0, BUFFER_SIZE) &&
           sfx_cursor_on_spool(&list->sizes, &list->spool, half, BUFFER_SIZE);
}

static bool next_block(block_list *list) {
    if (sfx_cursor_left(&list->sizes) == 0) {
        return false;
    }
    list->begin = sfx_cursor_get_short(&list->starts, sizeof(uint32_t));
    list->end = list->begin + sfx_cursor_get_short(&list->sizes, sizeof(uint32_t));
    return true;
}

/* This comes before any base is read, so the first damage in the file is the one that is reported,
 * however many letters the caller takes at a time. */
static bool check_blocks(sfx_reader *reader, block_list *list) {
    const two_bit *self = reader->own;
    for (uint64_t last_end = 0; next_block(list); last_end = list->end) {
        if (list->begin < last_end || list->end > self->length) {
            return refuse(reader, "a block is out of place");
        }
    }
    return sfx_ok(reader->job);
}

static bool read_blocks(sfx_reader *reader, block_list *list) {
    uint64_t size = take_number(reader) * (uint64_t)sizeof(uint32_t);
    close_blocks(list);
    if (size == 0 || !sfx_spool_open(&list->spool, reader->job, sfx_min(2 * size, BUFFER_SIZE))) {
        return sfx_ok(reader->job);
    }
    for (uint64_t at = 0; at < 2 * size && sfx_ok(reader->job); at += sizeof(uint32_t)) {
        sfx_spool_put_short(&list->spool, take_number(reader), sizeof(uint32_t));
    }
    return sfx_ok(reader->job) && rewind_blocks(list) && check_blocks(reader, list) &&
           rewind_blocks(list);
}

/* A record ends its name at the first space, as in FASTA. */
static bool read_name(sfx_reader *reader, two_bit *self) {
    uint64_t length = sfx_cursor_get_short(&self->entries, 1);
    sfx_cursor_read(&self->entries, reader->name, length);
    size_t word = 0;
    while (word < length && (uint8_t)reader->name[word] > ' ') {
        word++;
    }
    bool sound = word == length || sfx_is_space(reader->name[word]);
    reader->name[word] = '\0';
    sfx_reader_ensure_name(reader);
    return sound || refuse(reader, "a name holds a control byte");
}

static bool next_record(sfx_reader *reader) {
    if (reader->own == NULL && !read_index(reader)) {
        return false;
    }
    two_bit *self = reader->own;
    if (sfx_cursor_left(&self->entries) == 0) {
        return sfx_lexer_peek(&reader->lexer) != SFX_END &&
               sfx_lexer_refuse(&reader->lexer, "bytes follow the last record; 2bit files cannot "
                                                "be joined, so name each of them");
    }
    uint64_t offset = sfx_cursor_get(&self->entries);
    if (offset < self->offset) {
        return sfx_lexer_refuse(
            &reader->lexer,
            "the records are not in the order of the index; convert the file with `twoBitToFa`");
    }
    for (uint8_t skipped; self->offset < offset && take_bytes(reader, &skipped, 1);) {
    }
    self->length = take_number(reader);
    bool read = read_name(reader, self) && read_blocks(reader, &self->unknown) &&
                read_blocks(reader, &self->masked);
    take_number(reader);
    return read;
}

/* Lays the blocks over the `count` letters that come next in the record. */
static void apply_blocks(sfx_reader *reader, block_list *list, uint8_t *letters, uint64_t count) {
    const two_bit *self = reader->own;
    uint64_t first = reader->record_letters;
    do {
        uint64_t end = sfx_min(list->end, first + count);
        for (uint64_t at = sfx_max(list->begin, first); at < end; at++) {
            letters[at - first] = list == &self->masked ? letters[at - first] | 0x20 : 'N';
        }
    } while (list->end <= first + count && next_block(list));
}

static void unpack(sfx_reader *reader, two_bit *self, uint8_t *letters, uint64_t count) {
    static const char bases[] = "TCAG";
    sfx_lexer *lexer = &reader->lexer;
    for (uint64_t done = 0; done < count && sfx_ok(reader->job);) {
        uint64_t place = (reader->record_letters + done) % 4;
        uint64_t whole = place == 0 ? sfx_min((count - done) / 4, lexer->filled - lexer->at) : 0;
        for (uint64_t i = 0; i < 4 * whole; i++) {
            letters[done + i] =
                (uint8_t)bases[lexer->buffer[lexer->at + i / 4] >> (6 - i % 4 * 2) & 3];
        }
        lexer->at += whole;
        self->offset += whole;
        done += 4 * whole;
        if (whole == 0 && (place != 0 || take_bytes(reader, &self->bases, 1))) {
            letters[done++] = (uint8_t)bases[self->bases >> (6 - 2 * place) & 3];
        }
    }
}

static size_t read_letters(sfx_reader *reader, uint8_t *letters, size_t capacity) {
    two_bit *self = reader->own;
    uint64_t count = sfx_min(capacity, self->length - reader->record_letters);
    unpack(reader, self, letters, count);
    apply_blocks(reader, &self->unknown, letters, count);
    apply_blocks(reader, &self->masked, letters, count);
    reader->record_letters += count;
    reader->in_record = reader->record_letters < self->length;
    return count;
}

static void close_file(sfx_reader *reader) {
    two_bit *self = reader->own;
    if (self != NULL) {
        close_blocks(&self->unknown);
        close_blocks(&self->masked);
        sfx_cursor_close(&self->entries);
        sfx_spool_close(&self->index);
        sfx_free(reader->job, self);
    }
}

const sfx_parser sfx_two_bit_parser = {recognises, next_record, read_letters, close_file};
