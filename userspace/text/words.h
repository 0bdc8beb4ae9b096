// SPDX-License-Identifier: GPL-2.0-or-later
// Small jobs on UTF-8 text. None of them depends on the locale.
#ifndef CUPCUT_TEXT_WORDS_H
#define CUPCUT_TEXT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

#define BLANKS " \t\f\v\n"
#define DIGITS "0123456789"

// The bytes of the character at `text`, or 0 if they are not UTF-8. It stops at a NUL.
size_t utf8_length(const char *text);

// Turns control characters and broken UTF-8 into '?', so that a file cannot drive the terminal.
void make_printable(char *text);

// Turns what word processors and web pages put in (no-break spaces, typographic minus signs,
// full-width letters) into ASCII, and trims both ends. Returns the new start.
char *make_plain(char *text);

// Cuts off one pair of quotes around the whole of `text`. Returns the new start.
char *unquote(char *text);

// A name without letter case (Latin and Cyrillic), blanks, hyphens, underscores and points.
struct folded {
    char text[96];
};
struct folded fold(const char *name);

// Whether `word` is one of those in a list such as "in|inch", once both are folded.
bool is_one_of(const char *word, const char *list);

// Letters to add, drop, change or swap to get from one folded name to the other.
int spelling_distance(const char *a, const char *b);

#endif
