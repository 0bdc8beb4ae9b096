// SPDX-License-Identifier: GPL-2.0-or-later
// Draws SVG by running gnuplot, without a shell, on a script that carries its own data.
//
//     struct gnuplot plot;
//     if (!gnuplot_begin(&plot, 800, 500))
//         return false;
//     fputs("set title ", plot.script);
//     gnuplot_quote(plot.script, file_name);
//     fputs("\n$cut << END\n0 1\n1 3\nEND\nplot $cut with lines\n", plot.script);
//     return gnuplot_finish(&plot, out, SVG_FILE);
#ifndef CUPCUT_CLI_GNUPLOT_H
#define CUPCUT_CLI_GNUPLOT_H

#include <stdbool.h>
#include <stdio.h>

struct gnuplot {
    FILE *script;
};

enum svg_form {
    SVG_FILE,    // a whole document
    SVG_ELEMENT, // from <svg> on, to stand inside HTML
};

// Starts a script, and sets its terminal: SVG of this size in pixels, white, with no markup in
// text.
bool gnuplot_begin(struct gnuplot *plot, int width, int height);

// Writes any bytes as one gnuplot string that is only ever text. What cannot be shown becomes '?'.
void gnuplot_quote(FILE *script, const char *text);

// Runs the script and closes it. Writes to `out` only on success; on failure it has printed why.
bool gnuplot_finish(struct gnuplot *plot, FILE *out, enum svg_form form);

#endif
