// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/plots.h"

#include "cli/gnuplot.h"

enum { WIDTH = 1040, HEIGHT = 230, OUTLINE_POINTS = 1500, ARC_POINTS = 32 };

// Okabe and Ito's, which the colour-blind can tell apart.
static const char *const colours[SHEET_CURVES] = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                  "#E69F00", "#56B4E9", "#777777", "#000000"};

struct axis_range {
    double low, high;
};

static void widen(struct axis_range *range, double value)
{
    if (usable(value))
        *range = (struct axis_range){lesser(value, range->low), greater(value, range->high)};
}

static struct axis_range padded(struct axis_range range, double share, double least)
{
    if (range.low > range.high)
        range = (struct axis_range){0, 0};
    double margin = greater(share * (range.high - range.low), least + 1e-6 * fabs(range.low));
    return (struct axis_range){range.low - margin, range.high + margin};
}

static double half_leg(double hypotenuse, double leg)
{
    return sqrt(greater(square(hypotenuse) - square(leg), 0)) / 2;
}

// How far the sphere's band lies behind its outer rim, at a diameter.
static double seat_depth(const struct tool_settings *cup, double diameter)
{
    return half_leg(cup->sphere_diameter, diameter) -
           half_leg(cup->sphere_diameter, cup->band_outer_diameter);
}

static struct axis_range z_range(const struct sheet *sheet)
{
    struct axis_range range = {INFINITY, -INFINITY};
    for (int i = 0; i < sheet_curve_count(sheet); i++)
        for (int k = 0; k < sheet->curves[i].count; k++)
            widen(&range, sheet->curves[i].points[k].z / sheet->curves[i].points[k].periods);
    // The edge cuts ahead of its tip.
    bool turning = sheet->cup.scheme == SCHEME_TURNING;
    for (int i = 0; turning && i < sheet->before.count && i < sheet->after.count; i++)
        if (sheet->after.radius[i] < sheet->before.radius[i])
            widen(&range, sheet->before.face - i * BLANK_PITCH);
    return padded(range, 0.03, 0.1);
}

static bool begin_plot(struct gnuplot *plot, const char *title, struct axis_range z,
                       struct axis_range y)
{
    if (!gnuplot_begin(plot, WIDTH, HEIGHT))
        return false;
    fprintf(plot->script,
            "set lmargin 10\nset rmargin 19\nset tmargin 2\nset bmargin 3\n"
            "set label '%s' at graph 0,1 offset 0,0.9 font 'sans-serif Bold,14'\n"
            "set label 'machine Z, mm' at graph 1,0 offset 2,-1\n"
            "set border 3 linecolor '#666666'\nset tics nomirror out scale 0.6\n"
            "set grid linetype 1 linecolor '#e2e2e2'\n"
            "set key at graph 1.01,1 left top Left reverse samplen 2\n"
            "set xrange [%.9g:%.9g]\nset yrange [%.9g:%.9g]\n",
            title, z.low, z.high, y.low, y.high);
    return true;
}

static void print_point(FILE *script, double z, double value)
{
    if (usable(z) && usable(value))
        fprintf(script, "%.9g %.6g\n", z, value);
    else
        fputc('\n', script); // a break in the line
}

// Empty if no pass has a value.
static struct axis_range value_range(const struct sheet *sheet, enum channel channel)
{
    struct axis_range range = {INFINITY, -INFINITY};
    for (int i = 0; i < sheet_curve_count(sheet); i++)
        for (int k = 0; k < sheet->curves[i].count; k++)
            widen(&range, point_value(&sheet->curves[i].points[k], channel));
    return range;
}

struct chart {
    enum channel channel;
    const char *title;
    double limit; // 0: none
    const char *limit_name;
};

static void print_curves(FILE *script, const struct sheet *sheet, struct chart chart)
{
    for (int i = 0; i < sheet_curve_count(sheet); i++) {
        const struct curve *curve = &sheet->curves[i];
        fprintf(script, "$pass%d << END\nNaN NaN\n", i);
        for (const struct point *point = curve->points; point < curve->points + curve->count;
             point++)
            print_point(script, point->z / point->periods, point_value(point, chart.channel));
        fputs("END\n", script);
    }
    fputs("plot ", script);
    for (int i = 0; i < sheet_curve_count(sheet); i++)
        fprintf(script, "%s$pass%d using 1:2 with lines lw 1.6 lc '%s' title 'pass %ld'",
                i ? ", " : "", i, colours[i], sheet->curves[i].pass);
    if (chart.limit > 0)
        fprintf(script, ", %.9g with lines dashtype 2 lc '#b00020' title '%s'", chart.limit,
                chart.limit_name);
    fputc('\n', script);
}

static void mark_faults(FILE *script, const struct sheet *sheet)
{
    for (const struct curve *curve = sheet->curves;
         curve < sheet->curves + sheet_curve_count(sheet); curve++)
        if (curve->fault != FAULT_NONE && usable(curve->fault_z))
            fprintf(script,
                    "set label '%s' at first %.9g, graph 1 point pt 11 lc '#b00020' offset 0.6,0.3 "
                    "textcolor '#b00020' front\n",
                    fault_text(curve->fault)->name, curve->fault_z);
}

static bool draw_chart(const struct sheet *sheet, struct chart chart, struct axis_range z,
                       FILE *out)
{
    struct axis_range y = value_range(sheet, chart.channel);
    if (y.low > y.high || (y.low == 0 && y.high == 0 && chart.channel != CHANNEL_SLIP))
        return true; // not measured on this machine
    widen(&y, 0);
    widen(&y, chart.limit);
    double floor = y.low;
    y = padded(y, 0.08, 1e-3);
    y.low = floor < 0 ? y.low : 0;
    struct gnuplot plot;
    if (!begin_plot(&plot, chart.title, z, y))
        return false;
    mark_faults(plot.script, sheet);
    print_curves(plot.script, sheet, chart);
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}

// Returns the range of the diameters. With `script` NULL it does only that.
static struct axis_range trace_shaft(FILE *script, const struct outline *outline,
                                     struct axis_range z)
{
    struct axis_range diameters = {INFINITY, -INFINITY};
    int first = (int)clamp(floor((outline->face - z.high) / BLANK_PITCH), 0, BLANK_MAX_CELLS);
    int last = (int)clamp(ceil((outline->face - z.low) / BLANK_PITCH), -1, outline->count - 1);
    int stride = (last - first) / OUTLINE_POINTS + 1;
    for (int cell = first; cell <= last; cell += stride) {
        double radius = 0; // the largest, so that no collar is lost
        for (int i = cell; i < cell + stride && i <= last; i++)
            radius = greater(outline->radius[i], radius);
        if (radius > 0)
            widen(&diameters, 2 * radius);
        if (script)
            print_point(script, outline->face - cell * BLANK_PITCH, 2 * radius);
    }
    return diameters;
}

static bool draw_shaft(const struct sheet *sheet, struct axis_range z, FILE *out)
{
    struct axis_range y = trace_shaft(NULL, &sheet->before, z);
    if (y.low > y.high)
        return true;
    widen(&y, trace_shaft(NULL, &sheet->after, z).low);
    struct gnuplot plot;
    if (!begin_plot(&plot, "The blank: diameter, mm", z, padded(y, 0.25, 0.2)))
        return false;
    fputs("$before << END\n", plot.script);
    trace_shaft(plot.script, &sheet->before, z);
    fputs("END\n$after << END\n", plot.script);
    trace_shaft(plot.script, &sheet->after, z);
    fputs("END\nplot $before with filledcurves x1 fc '#f3cfa0' title 'before', "
          "$after with filledcurves x1 fc '#8796a5' title 'after'\n",
          plot.script);
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}

static void trace_seat(FILE *script, const struct tool_settings *cup, double rim_z)
{
    for (int i = 0; i <= ARC_POINTS; i++) {
        double diameter = cup->band_inner_diameter +
                          (cup->band_outer_diameter - cup->band_inner_diameter) * i / ARC_POINTS;
        print_point(script, rim_z - seat_depth(cup, diameter), diameter);
    }
}

static bool draw_seat(const struct sheet *sheet, FILE *out)
{
    const struct tool_settings *cup = &sheet->cup;
    struct axis_range z = {INFINITY, -INFINITY};
    widen(&z, sheet->before.floor);
    widen(&z, sheet->after.floor - seat_depth(cup, cup->band_inner_diameter));
    struct axis_range y = {cup->band_inner_diameter, cup->band_outer_diameter};
    struct gnuplot plot;
    if (!begin_plot(&plot, "The seat, with its rim at the Z of the tool: diameter, mm",
                    padded(z, 0.1, 0.1), padded(y, 0.1, 0.1)))
        return false;
    fputs("$before << END\n", plot.script);
    trace_seat(plot.script, cup, sheet->before.floor);
    fputs("END\n$after << END\n", plot.script);
    trace_seat(plot.script, cup, sheet->after.floor);
    fputs("END\nplot $before with lines lw 2 lc '#E69F00' title 'before', "
          "$after with lines lw 2 lc '#44515e' title 'after'\n",
          plot.script);
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}

bool plots_draw(const struct sheet *sheet, FILE *out)
{
    const struct tool_settings *cup = &sheet->cup;
    const struct chart charts[] = {
        {CHANNEL_FEED, "Feed, mm a turn", 0, ""},
        {CHANNEL_POWER, "Cutting power, W", cup->max_power, "MAX_POWER"},
        {CHANNEL_USE, "Load, % of the nearest limit", 100, "limit"},
        {CHANNEL_SLIP, "Slip of the cup, %", 100 * cup->max_slip, "MAX_SLIP"},
    };
    struct axis_range z = z_range(sheet);
    for (size_t i = 0; i < sizeof charts / sizeof *charts; i++)
        if (!draw_chart(sheet, charts[i], z, out))
            return false;
    if (cup->scheme == SCHEME_SPHERE)
        return draw_seat(sheet, out);
    return cup->scheme == SCHEME_GENERATING || draw_shaft(sheet, z, out);
}
