// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/line_text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/words.h"

static bool acts(const char *comment)
{
    const char *start = comment + 1 + strspn(comment + 1, BLANKS);
    return strncasecmp(start, "abort,", 6) == 0 || strncasecmp(start, "py,", 3) == 0;
}

bool line_text_take(struct line_text *line, const char *text)
{
    char *code = line->code;
    *code = *line->comment = '\0';
    if (strlen(text) > LONGEST_LINE)
        return false;
    while (*text) {
        int length = *text == ';' ? (int)strlen(text) : 1;
        if (*text == '(') {
            length = (int)strcspn(text + 1, "()") + 2;
            if (text[length - 1] != ')')
                return false;
        }
        if (*text != '(' && *text != ';' && !isspace((unsigned char)*text))
            *code++ = (char)tolower((unsigned char)*text);
        else if (length > 1 && acts(text))
            snprintf(line->comment, sizeof line->comment, "%.*s", length, text);
        text += length;
    }
    *code = '\0';
    if (line->code[0] == 'n' && isdigit((unsigned char)line->code[1]))
        word_remove(line->code, line->code);
    return true;
}

// The end of a name in <>, or of an expression in [].
static const char *after_brackets(const char *text)
{
    int depth = 0;
    do {
        if (*text == '<')
            text += strcspn(text, ">");
        depth += (*text == '[') - (*text == ']');
        text += *text != '\0';
    } while (*text && depth > 0);
    return text;
}

int word_length(const char *word)
{
    const char *end = word + 1 + strspn(word + 1, "+-#");
    while (isalpha((unsigned char)*end)) // a function
        end++;
    end = *end == '[' || *end == '<' ? after_brackets(end) : end + strspn(end, DIGITS ".");
    return (int)(end - word);
}

char *word_with_letter(char *code, char letter)
{
    while (*code && *code != letter) {
        bool has_value = isalpha((unsigned char)*code) || *code == '#' || *code == '=';
        code += has_value ? word_length(code) : 1;
    }
    return *code ? code : NULL;
}

char *word_with_number(char *code, char letter, double number)
{
    for (char *word; (word = word_with_letter(code, letter)); code = word + word_length(word)) {
        char digits[32]; // apart, or "0x1" and "6e1" would be read as one number
        snprintf(digits, sizeof digits, "%.*s", word_length(word) - 1, word + 1);
        if (isdigit((unsigned char)*digits) && strtod(digits, NULL) == number)
            return word;
    }
    return NULL;
}

char *text_replace(char *code, char *place, int length, const char *text)
{
    size_t size = strlen(text);
    if (strlen(code) + size >= LINE_ROOM)
        return place + length; // the interpreter refuses a line long before this
    memmove(place + size, place + length, strlen(place + length) + 1);
    for (; *text; text++)
        *place++ = *text;
    return place;
}

void word_remove(char *code, char *word)
{
    if (word)
        text_replace(code, word, word_length(word), "");
}
