#include "base/text.h"

#include <string.h>

mecs_status mecs_text_open(text *t, const mecs_allocator *allocator, const mecs_source *source,
                           mecs_error *error) {
    REQUIRE(source != NULL && source->read != NULL, error, "the source has no `read` callback");
    t->allocator = *allocator;
    t->source = *source;
    t->line = 1;
    const char *name = source->name != NULL ? source->name : "input";
    const size_t length = strlen(name),
                 kept = length < sizeof t->name ? length : sizeof t->name - 1;
    memcpy(t->name, name + length - kept, kept);
    return RESERVE(allocator, t->held, (size_t)4 * TEXT_CHUNK, error);
}

void mecs_text_close(text *t) {
    mecs_release(&t->allocator, t->held.at);
}

/* Returns the length of the byte-order mark. Without one, UTF-16 shows by its zeros. */
static size_t detect_encoding(text *t) {
    const unsigned char *b = t->raw;
    t->encoding = ENCODING_BYTES;
    if (t->raw_count < 4)
        return 0;
    if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] != 0 && b[1] == 0 && b[3] == 0))
        t->encoding = ENCODING_UTF16_LITTLE;
    else if ((b[0] == 0xfe && b[1] == 0xff) || (b[0] == 0 && b[1] != 0 && b[2] == 0))
        t->encoding = ENCODING_UTF16_BIG;
    if (t->encoding != ENCODING_BYTES)
        return b[0] >= 0xfe ? 2 : 0;
    return b[0] == 0xef && b[1] == 0xbb && b[2] == 0xbf ? 3 : 0;
}

/* The format that the first four bytes name, with its cure; or NULL. */
static const char *other_format(const text *t) {
    static const char *const known[][2] = {
        {"\x1f\x8b", "gzip data: unpack it first"},
        {"\xfd"
         "7zX",
         "xz data: unpack it with xz -dc"},
        {"BZh", "bzip2 data: unpack it with bzip2 -dc"},
        {"\x28\xb5\x2f\xfd", "zstd data: unpack it with zstd -dc"},
        {"PK\x03\x04", "a zip archive: unpack it with unzip -p"},
        {"HepM", "a HepMC file, which mecs only writes: give Les Houches events"},
        {"\x89HDF", "an HDF5 file, which mecs does not read: convert it to text"}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (t->raw_count >= strlen(known[i][0]) &&
            memcmp(t->raw, known[i][0], strlen(known[i][0])) == 0)
            return known[i][1];
    return NULL;
}

static size_t put_utf8(char *out, unsigned code) {
    const size_t tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    out[0] = (char)(tail == 0 ? code : (0xff80U >> tail) | code >> 6 * tail);
    for (size_t i = 1; i <= tail; i++)
        out[i] = (char)(0x80 | (code >> 6 * (tail - i) & 0x3f));
    return tail + 1;
}

/* Decodes from raw[*used], and leaves a character that is not yet whole. */
static size_t decode_utf16(const text *t, size_t *used, char *out) {
    const size_t high = t->encoding == ENCODING_UTF16_LITTLE;
    size_t length = 0;
    for (; *used + 2 <= t->raw_count; *used += 2) {
        const unsigned char *b = t->raw + *used;
        unsigned code = (unsigned)b[high] << 8 | b[1 - high];
        if (code >> 10 == 0x36) {
            if (*used + 4 > t->raw_count)
                break;
            const unsigned low = (unsigned)b[2 + high] << 8 | b[3 - high];
            if (low >> 10 == 0x37) {
                code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
                *used += 2;
            }
        }
        length += put_utf8(out + length, code);
    }
    return length;
}

/* A NUL becomes a control character that no parser accepts. */
static size_t normalise(text *t, char *c, size_t count) {
    if (!t->after_cr && memchr(c, '\r', count) == NULL && memchr(c, '\0', count) == NULL)
        return count;
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const char byte = c[i];
        if (byte != '\n' || !t->after_cr)
            c[length++] = (char)(byte == '\r' ? '\n' : byte == '\0' ? '\1' : byte);
        t->after_cr = byte == '\r';
    }
    return length;
}

static mecs_status read_chunk(text *t, mecs_error *error) {
    const size_t room = sizeof t->raw - t->raw_count;
    size_t count = 0, used = 0;
    const int code = t->source.read(t->source.user, (char *)t->raw + t->raw_count, room, &count);
    if (code != 0 || count > room)
        return FAIL_AT(t, mecs_text_line_of(t, t->held.at + t->held.count), error, MECS_ERROR_IO,
                       "reading failed with code %d", code);
    t->raw_count += count;
    t->ended = count == 0;
    if (t->encoding == ENCODING_UNKNOWN) {
        if (t->raw_count < 4 && !t->ended)
            return MECS_OK;
        if (other_format(t) != NULL)
            return FAIL_AT(t, t->line, error, MECS_ERROR_FORMAT, "this is %s", other_format(t));
        used = detect_encoding(t);
    }
    if (t->start > 0) {
        memmove(t->held.at, text_here(t), text_left(t) + 1);
        t->held.count -= t->start;
        t->start = 0;
    }
    TRY(RESERVE(&t->allocator, t->held, t->held.count + 2 * sizeof t->raw, error));
    char *out = t->held.at + t->held.count;
    size_t length = t->raw_count - used;
    if (t->encoding == ENCODING_BYTES) {
        memcpy(out, t->raw + used, length);
        used = t->raw_count;
    } else {
        length = decode_utf16(t, &used, out);
    }
    t->raw_count -= used;
    memmove(t->raw, t->raw + used, t->raw_count);
    t->held.count += normalise(t, out, length);
    t->held.at[t->held.count] = '\0';
    return MECS_OK;
}

mecs_status mecs_text_need(text *t, size_t count, mecs_error *error) {
    while (text_left(t) < count && !t->ended) {
        if (count > LONGEST_PIECE)
            return FAIL_AT(t, t->line, error, MECS_ERROR_LIMIT,
                           "a line, tag or event is longer than the limit of %d bytes",
                           LONGEST_PIECE);
        TRY(read_chunk(t, error));
    }
    return MECS_OK;
}

mecs_status mecs_text_find(text *t, size_t from, char c, size_t *offset, mecs_error *error) {
    for (;;) {
        TRY(mecs_text_need(t, from + 1, error));
        if (text_left(t) <= from)
            return MECS_END;
        const char *found = memchr(text_here(t) + from, c, text_left(t) - from);
        if (found != NULL) {
            *offset = (size_t)(found - text_here(t));
            return MECS_OK;
        }
        from = text_left(t);
    }
}

size_t mecs_text_line_of(const text *t, const char *at) {
    size_t line = t->line;
    for (const char *c = text_here(t); c < at && (c = memchr(c, '\n', (size_t)(at - c))) != NULL;
         c++)
        line++;
    return line;
}

void mecs_text_consume(text *t, size_t count) {
    t->line = mecs_text_line_of(t, text_here(t) + count);
    t->start += count;
}

mecs_status mecs_text_line(text *t, const char **line, size_t *number, mecs_error *error) {
    size_t length = 0;
    const mecs_status status = mecs_text_find(t, 0, '\n', &length, error);
    *number = t->line;
    if (status != MECS_OK && (status != MECS_END || text_left(t) == 0))
        return status;
    char *first = text_here(t);
    length = status == MECS_OK ? length : text_left(t);
    mecs_text_consume(t, length + (status == MECS_OK));
    first[length] = '\0';
    *line = first;
    return MECS_OK;
}

const char *mecs_text_word(const char *c, char word[32]) {
    size_t length = 0;
    for (; length < 31 && c[length] != '\0' && !is_blank(c[length]); length++)
        word[length] = c[length];
    word[length] = '\0';
    return word;
}
