// SPDX-License-Identifier: GPL-2.0-or-later
// The canonical calls that move the tool.
#ifndef CUPCUT_PROGRAM_CANON_MOVES_H
#define CUPCUT_PROGRAM_CANON_MOVES_H

#include "program/canon.h"

enum { MOST_NUMBERS = 16 };

// The arguments of a call. Numbers that it does not have are 0.
struct call {
    const char *text;
    double numbers[MOST_NUMBERS];
};

// Adds `canon->next` to the program, as a step of this kind.
void canon_emit(struct canon *canon, enum step_kind kind);

// The place of the joints for a place in the program's coordinates and unit.
struct xz canon_joints(const struct canon *canon, double x, double z);

void canon_traverse(struct canon *canon, const struct call *call);
void canon_feed(struct canon *canon, const struct call *call);
void canon_probe(struct canon *canon, const struct call *call);
void canon_tap(struct canon *canon, const struct call *call);
void canon_arc(struct canon *canon, const struct call *call);

#endif
