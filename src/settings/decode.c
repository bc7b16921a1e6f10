#include "settings/decode.h"

#include "util/text.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xFEFF
#define REPLACEMENT_CHARACTER 0xFFFD
#define DOS_END_OF_FILE 0x1A

typedef struct {
    const unsigned char *next;
    size_t left;
    size_t unit_size;
    bool big_endian;
} Decoder;

static uint32_t peek_unit(const Decoder *decoder)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < decoder->unit_size; i++)
        unit = unit << 8 | decoder->next[decoder->big_endian ? i : decoder->unit_size - 1 - i];
    return unit;
}

static void skip(Decoder *decoder, size_t size)
{
    decoder->next += size;
    decoder->left -= size;
}

// Settings start with a mark or in ASCII, so the first character gives the encoding away.
static Decoder detect_encoding(const unsigned char *bytes, size_t size)
{
    for (size_t unit_size = 4; unit_size > 1; unit_size /= 2) {
        for (int big_endian = 0; big_endian < 2 && size >= unit_size; big_endian++) {
            Decoder decoder = {bytes, size, unit_size, big_endian};
            uint32_t first = peek_unit(&decoder);
            if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
                return decoder;
        }
    }
    return (Decoder){bytes, size, 1, false};
}

static uint32_t next_narrow_character(Decoder *decoder)
{
    char window[5] = {0};
    memcpy(window, decoder->next, MIN(decoder->left, 4));
    size_t length = utf8_character_length(window);
    uint32_t code = decoder->next[0];
    if (length > 1)
        code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (decoder->next[i] & 0x3FU);
    skip(decoder, MAX(length, 1));
    return code;
}

static uint32_t next_wide_character(Decoder *decoder)
{
    uint32_t code = peek_unit(decoder);
    skip(decoder, decoder->unit_size);
    if (code >> 10 == 0xD800 >> 10 && decoder->left >= decoder->unit_size) {
        uint32_t low = peek_unit(decoder);
        if (low >> 10 == 0xDC00 >> 10) {
            skip(decoder, decoder->unit_size);
            return 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        }
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return surrogate || code > 0x10FFFF ? REPLACEMENT_CHARACTER : code;
}

// Returns 0 for a character to drop.
static uint32_t plain_character(uint32_t code)
{
    switch (code) {
    case BYTE_ORDER_MARK:
    case DOS_END_OF_FILE:
    case 0x200B: // zero-width space
        return 0;
    case '\r':
        return '\n';
    case 0xA0: // no-break space
    case 0x202F:
    case 0x3000:
        return ' ';
    case 0x93: // curly quotes in Windows-1252
    case 0x94:
    case 0x201C:
    case 0x201D:
        return '"';
    default:
        return code;
    }
}

static char *put_utf8(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[following] | code >> 6 * following);
    while (following-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * following & 0x3F));
    return out;
}

char *decode_text(const void *bytes, size_t size)
{
    // Latin-1 grows most: each byte may become two.
    char *text = calloc(size + 1, 2);
    if (!text)
        return NULL;
    Decoder decoder = detect_encoding(bytes, size);
    char *out = text;
    uint32_t previous = 0;
    while (decoder.left >= decoder.unit_size) {
        uint32_t code = decoder.unit_size == 1 ? next_narrow_character(&decoder)
                                               : next_wide_character(&decoder);
        uint32_t plain = plain_character(code);
        if (plain && !(previous == '\r' && code == '\n'))
            out = put_utf8(out, plain);
        previous = code;
    }
    return text;
}
