// SPDX-License-Identifier: GPL-2.0-or-later
// The results of `cupcut oblique` for a list of cuts: as lines, a table, or curves.
#ifndef CUPCUT_OBLIQUE_OUTPUT_H
#define CUPCUT_OBLIQUE_OUTPUT_H

#include <stdio.h>

#include "oblique/inputs.h"

struct oblique_row {
    struct origin origin;
    struct oblique_cut cut;
    struct oblique result;
};

void oblique_print_one(FILE *out, const struct oblique_row *row, bool csv);
void oblique_print_table(FILE *out, const struct oblique_row *rows, size_t count, bool csv);

// SVG, against the inclination, or against the line of the file if that never changes.
bool oblique_draw(FILE *out, const struct oblique_row *rows, size_t count);

#endif
