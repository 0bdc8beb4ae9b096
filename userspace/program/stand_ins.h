// SPDX-License-Identifier: GPL-2.0-or-later
// Rewrites what the interpreter would take otherwise by itself than in a running LinuxCNC, and says
// what that assumes.
#ifndef CUPCUT_PROGRAM_STAND_INS_H
#define CUPCUT_PROGRAM_STAND_INS_H

#include "program/line_text.h"
#include "program/marked_copy.h"

// Writes the lines that stand for one.
void stand_ins_write(struct copier *copier, struct line_text *line);

// Writes a rapid to a place of the joints that changes no mode.
void stand_ins_go_to(FILE *out, struct xz place);

// Whether a list of NAME=VALUE with commas is well formed.
bool hal_values_are_valid(const char *list);

// Follows an M6. The interpreter of LinuxCNC 2.10 by itself loads no row for a tool whose number is
// beyond the table's last row, until that tool's entry is written again.
void stand_ins_take_row(struct copier *copier);

#endif
