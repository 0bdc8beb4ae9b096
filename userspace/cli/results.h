// SPDX-License-Identifier: GPL-2.0-or-later
// How every verb prints its numbers: six significant digits, as lines, a table or CSV.
#ifndef CUPCUT_CLI_RESULTS_H
#define CUPCUT_CLI_RESULTS_H

#include <stdbool.h>
#include <stdio.h>

struct result {
    const char *name;
    double value;     // NAN: undetermined, printed as "-" or as an empty CSV cell
    const char *unit; // "" for a pure number
};

// One `name value unit` line each, or a CSV header and one row.
void results_print(FILE *out, const struct result *results, int count, bool csv);

// A table with the same results in each row: aligned under names and units, or CSV.
void results_header(FILE *out, const struct result *results, int count, bool csv);
void results_row(FILE *out, const struct result *results, int count, bool csv);

#endif
