// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/plots.h"

#include "report/axes.h"
#include "report/part_plot.h"

enum { KEY_ROW = 18, KEY_MARGINS = 100 }; // pixels

// The passes that share an axis: those along Z, or those across it.
struct group {
    bool across;
    struct range x;
    int count;
    const struct curve *curves[SHEET_CURVES];
};

static double place_on(const struct group *group, struct place place)
{
    return group->across ? place.diameter : place.z;
}

static struct range extent(const struct curve *curve, bool across)
{
    struct range range = NO_RANGE;
    for (const struct point *point = curve->points; point < curve->points + curve->count; point++)
        range_widen(&range, across ? point_place(point).diameter : point_place(point).z);
    return range;
}

static struct group group_of(const struct sheet *sheet, bool across)
{
    struct group group = {.across = across, .x = NO_RANGE};
    for (const struct curve *curve = sheet->curves;
         curve < sheet->curves + sheet_curve_count(sheet); curve++)
        if (curve->across == across) {
            group.curves[group.count++] = curve;
            group.x = range_hull(group.x, extent(curve, across));
        }
    return group;
}

// Empty if the pass has no value.
static struct range value_range(const struct curve *curve, enum channel channel)
{
    struct range range = NO_RANGE;
    for (int k = 0; k < curve->count; k++)
        range_widen(&range, point_value(&curve->points[k], channel));
    return range;
}

// 0 unless all the passes that have such a value have the same limit.
static double common_limit(const struct group *group, enum channel channel)
{
    struct range limits = NO_RANGE;
    for (int i = 0; i < group->count; i++)
        if (!range_is_empty(value_range(group->curves[i], channel)))
            range_widen(&limits, group->curves[i]->limits[channel]);
    return limits.from == limits.to ? limits.from : 0;
}

struct chart {
    enum channel channel;
    const char *title, *limit_name;
};

static void print_curves(FILE *script, const struct group *group, struct chart chart)
{
    for (int i = 0; i < group->count; i++) {
        const struct curve *curve = group->curves[i];
        fprintf(script, "$pass%d << END\nNaN NaN\n", i);
        for (const struct point *point = curve->points; point < curve->points + curve->count;
             point++)
            axes_point(script, place_on(group, point_place(point)),
                       point_value(point, chart.channel));
        fputs("END\n", script);
    }
    fputs("plot ", script);
    for (int i = 0; i < group->count; i++)
        fprintf(script,
                "%s$pass%d using 1:2 with lines lw 1.6 dashtype %d lc '%s' title 'pass %ld, T%d'",
                i ? ", " : "", i, i < PLOT_COLOURS ? 1 : 4, plot_colours[i % PLOT_COLOURS],
                group->curves[i]->pass, group->curves[i]->tool);
    double limit = common_limit(group, chart.channel);
    if (limit > 0)
        fprintf(script, ", %.9g with lines dashtype 2 lc '#b00020' title '%s'", limit,
                chart.limit_name);
    fputc('\n', script);
}

static void mark_faults(FILE *script, const struct group *group)
{
    for (int i = 0; i < group->count; i++) {
        const struct curve *curve = group->curves[i];
        if (curve->fault != FAULT_NONE && usable(place_on(group, curve->fault_place)))
            fprintf(script,
                    "set label '%s' at first %.9g, graph 1 point pt 11 lc '#b00020' offset 0.6,0.3 "
                    "textcolor '#b00020' front\n",
                    fault_text(curve->fault)->name, place_on(group, curve->fault_place));
    }
}

static bool draw_chart(const struct group *group, struct chart chart, FILE *out)
{
    struct range y = NO_RANGE;
    for (int i = 0; i < group->count; i++)
        y = range_hull(y, value_range(group->curves[i], chart.channel));
    if (y.from > y.to || (y.from == 0 && y.to == 0 && chart.channel != CHANNEL_SLIP))
        return true; // not measured on this machine
    range_widen(&y, 0);
    range_widen(&y, common_limit(group, chart.channel));
    double floor = y.from;
    y = range_padded(y, 0.08, 1e-3);
    y.from = floor < 0 ? y.from : 0;
    int height = (int)greater(CHART_HEIGHT, KEY_MARGINS + KEY_ROW * group->count);
    struct gnuplot plot;
    if (!axes_begin(&plot, (struct axes){chart.title, group->across ? "diameter, mm" : ALONG_Z,
                                         group->x, y, height}))
        return false;
    mark_faults(plot.script, group);
    print_curves(plot.script, group, chart);
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}

static bool draw_charts(const struct group *group, FILE *out)
{
    static const struct chart charts[] = {
        {CHANNEL_FEED, "Feed, mm a turn", ""},
        {CHANNEL_POWER, "Cutting power, W", "MAX_POWER"},
        {CHANNEL_USE, "Load, % of the nearest limit", "limit"},
        {CHANNEL_SLIP, "Slip of the cup, %", "MAX_SLIP"},
    };
    for (size_t i = 0; i < sizeof charts / sizeof *charts; i++)
        if (!draw_chart(group, charts[i], out))
            return false;
    return true;
}

bool plots_draw(const struct sheet *sheet, FILE *out)
{
    struct group along = group_of(sheet, false), across = group_of(sheet, true);
    // An edge cuts ahead of its tip, and other tools cut elsewhere.
    if (sheet->has_section)
        along.x = range_hull(along.x, part_plot_changed(sheet));
    along.x = range_padded(along.x, 0.03, 0.1);
    across.x = range_padded(across.x, 0.03, 0.1);
    if (!draw_charts(&along, out) ||
        (sheet->has_section && !part_plot_section(sheet, along.x, out)) ||
        !part_plot_seat(sheet, out))
        return false;
    if (across.count > 0)
        fputs("<h3>Facing and plunging passes</h3>\n", out);
    return draw_charts(&across, out);
}
