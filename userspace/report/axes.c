// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/axes.h"

enum { WIDTH = 1040 };

const char *const plot_colours[PLOT_COLOURS] = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                "#E69F00", "#56B4E9", "#777777", "#000000"};

bool axes_begin(struct gnuplot *plot, struct axes axes)
{
    if (!gnuplot_begin(plot, WIDTH, axes.height))
        return false;
    fprintf(plot->script,
            "set lmargin 10\nset rmargin 19\nset tmargin 2\nset bmargin 3\n"
            "set label '%s' at graph 0,1 offset 0,0.9 font 'sans-serif Bold,14'\n"
            "set label '%s' at graph 1,0 offset 2,-1\n"
            "set border 3 linecolor '#666666'\nset tics nomirror out scale 0.6\n"
            "set grid linetype 1 linecolor '#e2e2e2'\n"
            "set key at graph 1.01,1 left top Left reverse samplen 2\n"
            "set xrange [%.9g:%.9g]\nset yrange [%.9g:%.9g]\n",
            axes.title, axes.x_name, axes.x.from, axes.x.to, axes.y.from, axes.y.to);
    return true;
}

void axes_point(FILE *script, double x, double value)
{
    if (usable(x) && usable(value))
        fprintf(script, "%.9g %.6g\n", x, value);
    else
        fputc('\n', script);
}

void range_widen(struct range *range, double value)
{
    if (usable(value))
        *range = range_hull(*range, (struct range){value, value});
}

struct range range_padded(struct range range, double share, double least)
{
    if (range.from > range.to)
        range = (struct range){0, 0};
    double margin = greater(share * (range.to - range.from), least + 1e-6 * fabs(range.from));
    return (struct range){range.from - margin, range.to + margin};
}
