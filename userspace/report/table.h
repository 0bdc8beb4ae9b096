// SPDX-License-Identifier: GPL-2.0-or-later
// The table of passes, as the text summary and the page both show it.
#ifndef CUPCUT_REPORT_TABLE_H
#define CUPCUT_REPORT_TABLE_H

#include "report/pass.h"

#define UNGUARDED_TEXT \
    "Some passes were cut with 'enable' off: there the limit named would have ruled, but did not."
#define NO_PASS_TEXT "No tool of TOOLS fed through a stated blank in this trace."

struct heading {
    const char *name, *unit;
    enum pass_figure figure;
    int decimals;
    double scale;
    int width; // in the text summary; 0: only on the page
    bool is_text;
};

extern const struct heading headings[]; // the last has no name

// It holds nothing from the trace but numbers.
struct table_cell {
    char text[64];
};
struct table_cell table_cell(const struct pass *pass, const struct heading *heading);

// Never -0.
double rounded(double value, int decimals);

#endif
