// SPDX-License-Identifier: GPL-2.0-or-later
// A number as people write it: 12.5, 12,5, 1 234,5, 1,234.5 or 1.25e1, and then perhaps a unit.
#ifndef CUPCUT_TEXT_NUMBER_H
#define CUPCUT_TEXT_NUMBER_H

#include <stdbool.h>

struct number {
    double value;     // always finite
    char mark;        // the decimal mark that it was read with: '.', ',' or 0
    bool two_ways;    // as in 1,250: the mark might group thousands instead
    double grouped;   // the value if so
    const char *unit; // the rest of the text; "" if there is none
};

// False if `text` does not start with a number, or if more digits follow it.
bool number_parse(const char *text, struct number *number);

#endif
