// SPDX-License-Identifier: GPL-2.0-or-later
// Finds words in the text of a line of G-code. It gives them no meaning: the interpreter does that.
#ifndef CUPCUT_PROGRAM_LINE_TEXT_H
#define CUPCUT_PROGRAM_LINE_TEXT_H

#include <stdbool.h>

enum { LONGEST_LINE = 254, LINE_ROOM = 2048 }; // the first is LinuxCNC's

struct line_text {
    char code[LINE_ROOM];    // in lower case, with no blanks, comments or N word
    char comment[LINE_ROOM]; // only one that acts: (abort, ...) or ;py,
};

// False if the line is too long or its brackets do not pair, which the interpreter will say.
bool line_text_take(struct line_text *line, const char *text);

// The first word with this letter, or with this letter and this plain number; or NULL.
char *word_with_letter(char *code, char letter);
char *word_with_number(char *code, char letter, double number);

// The length of a word, with its value.
int word_length(const char *word);

// Puts `text` in the place of so many characters, and returns its end.
char *text_replace(char *code, char *place, int length, const char *text);
// `word` may be NULL.
void word_remove(char *code, char *word);

#endif
