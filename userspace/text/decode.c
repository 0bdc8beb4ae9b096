// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/decode.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "text/problems.h"
#include "text/words.h"

#define TOO_LARGE "it is larger than the limit of 64 MiB; is this the right file?"
#define NO_CONVERTER "iconv cannot convert its encoding here; save it as UTF-8"
enum { MAX_GROWTH = 3 }; // bytes of UTF-8 for one byte of any encoding read here

struct span {
    const char *bytes;
    size_t length;
};

static bool starts_with(struct span in, const char *mark, size_t length)
{
    return in.length >= length && memcmp(in.bytes, mark, length) == 0;
}

// UTF-16 or UTF-32, by its byte-order mark or by the zero halves of its digits and Latin letters.
static const char *wide_encoding(struct span in, size_t *unit)
{
    *unit = 4;
    if (starts_with(in, "\xFF\xFE\0\0", 4) || starts_with(in, "\0\0\xFE\xFF", 4))
        return "UTF-32";
    *unit = 2;
    if (starts_with(in, "\xFF\xFE", 2) || starts_with(in, "\xFE\xFF", 2))
        return "UTF-16";
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < in.length; i++)
        zeros[i % 2] += in.bytes[i] == 0;
    if (zeros[1] > zeros[0] + in.length / 16)
        return "UTF-16LE";
    return zeros[0] > zeros[1] + in.length / 16 ? "UTF-16BE" : NULL;
}

static iconv_t open_converter(const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    return (intptr_t)converter == -1 ? NULL : converter;
}

// What cannot be converted becomes '?': harmless in a comment, and refused in a value.
static char *convert(iconv_t converter, struct span in, size_t unit, char *out)
{
    char *next = (char *)in.bytes;
    size_t room = MAX_GROWTH * in.length;
    while (iconv(converter, &next, &in.length, &out, &room) == (size_t)-1 && room > 0) {
        size_t skipped = in.length < unit ? in.length : unit;
        next += skipped;
        in.length -= skipped;
        *out++ = '?';
        room--;
    }
    return out;
}

// An accented letter stands among Latin ones, and a Cyrillic letter does not. The guess can only
// change words: digits, signs and separators are the same in both code pages.
static const char *code_page(const char *text)
{
    long cyrillic = 0;
    for (const char *at = text; *at; at += utf8_length(at) ? utf8_length(at) : 1) {
        if (utf8_length(at) || (unsigned char)*at < 0xC0)
            continue;
        bool among_latin = (at > text && isalpha((unsigned char)at[-1])) ||
                           isalpha((unsigned char)at[1]) || strchr("\xD7\xD8", *at); // × and Ø
        cyrillic += among_latin ? -1 : 1;
    }
    return cyrillic > 0 ? "CP1251" : "CP1252";
}

static bool is_utf8(struct span line)
{
    for (size_t i = 0; i < line.length; i += utf8_length(line.bytes + i))
        if (!utf8_length(line.bytes + i))
            return false;
    return true;
}

// Line by line, since a file that two editors have saved can hold both UTF-8 and a code page.
static char *from_code_page(const char *text)
{
    iconv_t converter = open_converter(code_page(text));
    if (!converter)
        return NULL;
    char *result = allocated(malloc(MAX_GROWTH * strlen(text) + 1)), *out = result;
    while (*text) {
        struct span line = {text, strcspn(text, "\n")};
        line.length += text[line.length] == '\n';
        out = is_utf8(line) ? mempcpy(out, text, line.length) : convert(converter, line, 1, out);
        text += line.length;
    }
    *out = '\0';
    iconv_close(converter);
    return result;
}

// A copy with \n line ends, and with no NUL to end it early.
static char *copy_lines(struct span in)
{
    char *result = allocated(calloc(in.length + 1, 1)), *out = result;
    for (size_t i = starts_with(in, "\xEF\xBB\xBF", 3) ? 3 : 0; i < in.length; i++) {
        if (in.bytes[i] == '\n' && i > 0 && in.bytes[i - 1] == '\r')
            continue;
        *out++ = (char)(in.bytes[i] == '\r' ? '\n' : in.bytes[i] ? in.bytes[i] : '?');
    }
    return result;
}

static char *from_wide(struct span in, const char *encoding, size_t unit)
{
    iconv_t converter = open_converter(encoding);
    if (!converter)
        return NULL;
    char *utf8 = allocated(malloc(MAX_GROWTH * in.length + 1));
    char *text = copy_lines((struct span){utf8, convert(converter, in, unit, utf8) - utf8});
    free(utf8);
    iconv_close(converter);
    return text;
}

static char *from_narrow(struct span in)
{
    char *text = copy_lines(in);
    if (is_utf8((struct span){text, strlen(text)}))
        return text;
    char *converted = from_code_page(text);
    free(text);
    return converted;
}

char *text_decode(const char *bytes, size_t length, const char **why)
{
    struct span in = {bytes, length};
    *why = TOO_LARGE;
    if (length > TEXT_MAX_BYTES)
        return NULL;
    *why = "it is a workbook, a document or an archive; save it as CSV or plain text";
    if (starts_with(in, "PK\3\4", 4) || starts_with(in, "\xD0\xCF\x11\xE0", 4) ||
        starts_with(in, "{\\rtf", 5) || starts_with(in, "\x1F\x8B", 2))
        return NULL;
    *why = NO_CONVERTER;
    size_t unit;
    const char *encoding = wide_encoding(in, &unit);
    return encoding ? from_wide(in, encoding, unit) : from_narrow(in);
}

static char *load_stream(FILE *file, const char **why)
{
    struct stat status;
    *why = TOO_LARGE;
    if (fstat(fileno(file), &status) == 0 && status.st_size > TEXT_MAX_BYTES)
        return NULL;
    char *bytes = NULL;
    size_t length = 0;
    for (size_t room = 1 << 16; !feof(file) && !ferror(file) && length <= TEXT_MAX_BYTES;
         room = 2 * room <= TEXT_MAX_BYTES ? 2 * room : TEXT_MAX_BYTES + 1) {
        bytes = allocated(realloc(bytes, room));
        length += fread(bytes + length, 1, room - length, file);
    }
    *why = strerror(errno);
    char *text = ferror(file) ? NULL : text_decode(bytes, length, why);
    free(bytes);
    return text;
}

char *text_load(const char *path, const char **why)
{
    if (strcmp(path, "-") == 0)
        return load_stream(stdin, why);
    FILE *file = fopen(path, "rbe");
    if (!file) {
        *why = errno == ENOENT ? "no such file; check its name and folder" : strerror(errno);
        return NULL;
    }
    char *text = load_stream(file, why);
    fclose(file);
    return text;
}

const char *text_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}
