// SPDX-License-Identifier: GPL-2.0-or-later
// The frame that every plot of the page shares, so that their Z axes line up.
#ifndef CUPCUT_REPORT_AXES_H
#define CUPCUT_REPORT_AXES_H

#include "cli/gnuplot.h"
#include "model/base/vector.h"

#define ALONG_Z "machine Z, mm"
enum { CHART_HEIGHT = 230 }; // pixels

// Okabe and Ito's, which the colour-blind can tell apart.
enum { PLOT_COLOURS = 8 };
extern const char *const plot_colours[PLOT_COLOURS];

struct axes {
    const char *title, *x_name;
    struct range x, y;
    int height;
};

bool axes_begin(struct gnuplot *plot, struct axes axes);

// A value that is not usable breaks the line.
void axes_point(FILE *script, double x, double value);

// Takes in a value, if it is usable.
void range_widen(struct range *range, double value);
// With a margin of a share of its length, or of `least`. An empty range becomes one about 0.
struct range range_padded(struct range range, double share, double least);

#endif
