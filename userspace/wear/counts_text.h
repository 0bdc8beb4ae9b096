// SPDX-License-Identifier: GPL-2.0-or-later
// The format of the file of counts. Its last line is a CRC-32 of the rest, since a digit that a
// failing disk has changed would still read as a number.
//
//   format 1
//   tool 3 edge 2 minutes 12.5 ...     the fields of EDGE_COUNTS, in order
//   trend 0.25 0.003 1.02              minutes, wear and bearing drag of the tool above
//   check 1c291ca3
#ifndef CUPCUT_WEAR_COUNTS_TEXT_H
#define CUPCUT_WEAR_COUNTS_TEXT_H

#include <stdio.h>

#include "wear/tool_counts.h"

struct counts_flaw {
    int line;
    const char *what; // NULL: there is none
};

// Adds to `list`, which is of no use if there is a flaw.
struct counts_flaw counts_text_read(FILE *in, struct tool_list *list);
void counts_text_write(FILE *out, const struct tool_list *list);

#endif
