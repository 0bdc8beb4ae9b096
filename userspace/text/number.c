// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "text/words.h"

enum { MAX_CHARACTERS = 400, GROUP = 3 };

static bool is_digit(char character)
{
    return isdigit((unsigned char)character);
}

// Past the digits and the marks among them. A point may also end them, as in "12.".
static const char *skip_digits(const char *text)
{
    const char *end = text;
    while (is_digit(*end) || (*end && strchr(end > text ? ".,' " : ".,", *end) && is_digit(end[1])))
        end++;
    return end + (end > text && *end == '.');
}

static const char *skip_exponent(const char *text)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *digits = text + 1 + (text[1] == '+' || text[1] == '-');
    return is_digit(*digits) ? digits + strspn(digits, DIGITS) : text;
}

// The last point or comma, unless it is one of several alike. `end` if there is none.
static const char *find_decimal_mark(const char *digits, const char *end)
{
    const char *mark = end;
    for (const char *at = digits; at < end; at++)
        if (*at == '.' || *at == ',')
            mark = at;
    return mark < end && memchr(digits, *mark, mark - digits) ? end : mark;
}

// Whether the digits stand in thousands, as in 12 345 678.
static bool in_thousands(const char *digits, const char *end)
{
    const char *first_mark = digits + strspn(digits, DIGITS);
    if (first_mark == digits || first_mark - digits > GROUP || *digits == '0')
        return false;
    const char *at = first_mark;
    while (at < end && *at == *first_mark && strspn(at + 1, DIGITS) == GROUP)
        at += 1 + GROUP;
    return at == end;
}

// Reads up to `end` with the decimal mark at `mark`, and without any other.
static double value_of(const char *text, const char *mark, const char *end)
{
    char plain[MAX_CHARACTERS + 1], *out = plain;
    for (; text < end; text++)
        if (text == mark)
            *out++ = '.';
        else if (!strchr(".,' ", *text))
            *out++ = *text;
    *out = '\0';
    return strtod(plain, NULL) + 0.0; // adding zero turns -0 into 0
}

bool number_parse(const char *text, struct number *number)
{
    const char *digits = text + (*text == '+' || *text == '-');
    digits += digits > text && *digits == ' ';
    const char *digits_end = skip_digits(digits), *end = skip_exponent(digits_end);
    if (digits_end == digits || end - text > MAX_CHARACTERS)
        return false;
    const char *mark = find_decimal_mark(digits, digits_end);
    bool marked = mark < digits_end, plain = digits + strspn(digits, DIGITS) == mark;
    if (!plain && !in_thousands(digits, mark))
        return false;
    if (marked && mark + 1 + strspn(mark + 1, DIGITS) != digits_end)
        return false;
    *number = (struct number){
        .value = value_of(text, marked ? mark : NULL, end),
        .mark = (char)(marked ? *mark : 0),
        .two_ways = marked && end == digits_end && in_thousands(digits, digits_end),
        .unit = end + strspn(end, BLANKS),
    };
    number->grouped = number->two_ways ? value_of(text, NULL, end) : number->value;
    return isfinite(number->value) && !is_digit(number->unit[strspn(number->unit, ".,;:/+- ")]);
}
