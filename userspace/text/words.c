// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/words.h"

#include <stdio.h>
#include <string.h>

size_t utf8_length(const char *text)
{
    const unsigned char *byte = (const unsigned char *)text;
    if (byte[0] < 0x80)
        return 1;
    if (byte[0] < 0xC2 || byte[0] > 0xF4)
        return 0;
    size_t length = byte[0] < 0xE0 ? 2 : byte[0] < 0xF0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if ((byte[i] & 0xC0) != 0x80)
            return 0;
    // Overlong forms, surrogates, and what lies beyond Unicode.
    int lead = byte[0] << 8 | byte[1];
    bool barred = (lead >= 0xE080 && lead < 0xE0A0) || (lead >= 0xEDA0 && lead < 0xEE00) ||
                  (lead >= 0xF080 && lead < 0xF090) || lead >= 0xF490;
    return barred ? 0 : length;
}

static int code_point(const char *text, size_t length)
{
    int code = (unsigned char)text[0] & (length > 1 ? 0x7F >> length : 0xFF);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (text[i] & 0x3F);
    return code;
}

void make_printable(char *text)
{
    while (*text) {
        size_t length = utf8_length(text);
        int code = length ? code_point(text, length) : 0;
        length = length ? length : 1;
        if (code < ' ' || (code >= 0x7F && code < 0xA0))
            memset(text, code == '\t' ? ' ' : '?', length);
        text += length;
    }
}

enum { KEEP = -1, DROP = 0 };

static int plain_form(int code)
{
    if (code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000)
        return ' ';
    if ((code >= 0x200B && code <= 0x200F) || code == 0xFEFF || code == 0xAD || code == 0x1A)
        return DROP; // no width; or the end-of-file mark of DOS
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2014))
        return '-';
    if (code == 0x2018 || code == 0x2019)
        return '\'';
    if ((code >= 0x201C && code <= 0x201E) || code == 0x2033 || code == 0xAB || code == 0xBB)
        return '"';
    return code >= 0xFF01 && code <= 0xFF5E ? code - 0xFEE0 : KEEP;
}

char *make_plain(char *text)
{
    char *out = text;
    for (const char *in = text; *in;) {
        size_t length = utf8_length(in) ? utf8_length(in) : 1;
        int plain = plain_form(code_point(in, length));
        for (size_t i = 0; i < length && plain == KEEP; i++)
            *out++ = in[i];
        if (plain > 0)
            *out++ = (char)plain;
        in += length;
    }
    while (out > text && strchr(BLANKS, out[-1]))
        out--;
    *out = '\0';
    return text + strspn(text, BLANKS);
}

char *unquote(char *text)
{
    size_t length = strlen(text);
    if (length < 2 || !strchr("\"'", text[0]) || text[length - 1] != text[0])
        return text;
    text[length - 1] = '\0';
    return make_plain(text + 1);
}

static int lower_case(int code)
{
    if ((code >= 'A' && code <= 'Z') || (code >= 0x410 && code < 0x430))
        return code + 0x20;
    return code >= 0x400 && code < 0x410 ? code + 0x50 : code;
}

struct folded fold(const char *name)
{
    struct folded folded = {""};
    for (size_t used = 0; *name && used + 2 < sizeof folded.text; name++) {
        if (utf8_length(name) == 2) {
            int code = lower_case(code_point(name++, 2));
            folded.text[used++] = (char)(0xC0 | code >> 6);
            folded.text[used++] = (char)(0x80 | (code & 0x3F));
        } else if (!strchr(BLANKS "-_.", *name)) {
            folded.text[used++] = (char)lower_case((unsigned char)*name);
        }
    }
    return folded;
}

bool is_one_of(const char *word, const char *list)
{
    struct folded wanted = fold(word);
    while (*list) {
        struct folded item;
        int length = (int)strcspn(list, "|");
        snprintf(item.text, sizeof item.text, "%.*s", length, list);
        if (strcmp(fold(item.text).text, wanted.text) == 0)
            return true;
        list += length + (list[length] == '|');
    }
    return false;
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

// The optimal string alignment distance.
int spelling_distance(const char *a, const char *b)
{
    struct folded left = fold(a), right = fold(b);
    const char *x = left.text, *y = right.text;
    int rows = (int)strlen(x), columns = (int)strlen(y);
    int cost[sizeof left.text][sizeof right.text];
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            int best = i + j;
            if (i > 0 && j > 0)
                best = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                             cost[i - 1][j - 1] + (x[i - 1] != y[j - 1]));
            if (i > 1 && j > 1 && x[i - 1] == y[j - 2] && x[i - 2] == y[j - 1])
                best = least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}
