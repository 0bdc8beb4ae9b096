// SPDX-License-Identifier: GPL-2.0-or-later
// The inputs of `cupcut oblique`. One table makes each an option and a CSV column, with its range.
#ifndef CUPCUT_OBLIQUE_INPUTS_H
#define CUPCUT_OBLIQUE_INPUTS_H

#include "oblique/chain.h"
#include "text/table.h"

enum oblique_range { ANY_SIGN, POSITIVE, NOT_NEGATIVE, ACUTE };

struct oblique_input {
    const char *name, *value, *help;
    size_t offset; // in struct oblique_cut
    enum quantity quantity;
    enum oblique_range range;
    bool required;
    double fallback;
};

// The three forces come first.
enum { OBLIQUE_FORCES = 3, OBLIQUE_INCLINATION = 3, OBLIQUE_INPUTS = 12 };
extern const struct oblique_input oblique_inputs[OBLIQUE_INPUTS];

static inline double *oblique_field(struct oblique_cut *cut, int input)
{
    return (double *)((char *)cut + oblique_inputs[input].offset);
}

// Where a cut came from, for messages. A NULL `path` is the command line.
struct origin {
    const char *path;
    int line;
};

// Prints a message about a cut, and returns false.
bool oblique_complain(struct origin origin, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Both name every problem. The first looks only at the values that are given.
bool oblique_in_range(struct oblique_cut *cut, struct origin origin);
bool oblique_complete(struct oblique_cut *cut, struct origin origin);

struct sweep {
    double from, step;
    size_t count;
    bool is_range;
};

// One number, or FROM:TO:STEP. On failure it has printed why.
bool sweep_parse(const char *text, struct sweep *sweep);

#endif
