// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/wear_plot.h"

#include "model/monitor/bearing_wear.h"
#include "report/axes.h"

enum { MOST_POINTS = 400 }; // of each tool; a longer trace is drawn by every so many passes

struct trend {
    enum pass_figure figure;
    const char *title;
    double scale;
    double limit; // 0: none
    const char *limit_name;
};

// The first tools that have the figure, as many as there are colours.
struct tools {
    int count;
    double numbers[PLOT_COLOURS];
    struct range values;
};

static struct tools tools_with(const struct survey *survey, const struct trend *trend)
{
    struct tools tools = {.values = NO_RANGE};
    struct pass pass;
    for (survey_rewind(survey); survey_next_pass(survey, &pass);) {
        if (!(pass.figures[trend->figure] > 0))
            continue;
        int i = 0;
        while (i < tools.count && tools.numbers[i] != pass.figures[PASS_TOOL])
            i++;
        if (i == tools.count && i < PLOT_COLOURS)
            tools.numbers[tools.count++] = pass.figures[PASS_TOOL];
        range_widen(&tools.values, trend->scale * pass.figures[trend->figure]);
    }
    return tools;
}

static void print_points(FILE *script, const struct survey *survey, const struct trend *trend,
                         double tool)
{
    long stride = survey->pass_count / MOST_POINTS + 1, seen = 0;
    struct pass pass;
    for (survey_rewind(survey); survey_next_pass(survey, &pass);)
        if (pass.figures[PASS_TOOL] == tool && seen++ % stride == 0)
            axes_point(script, pass.figures[PASS_NUMBER],
                       trend->scale * pass.figures[trend->figure]);
}

static bool draw_trend(const struct survey *survey, const struct trend *trend, struct tools tools,
                       FILE *out)
{
    struct range passes = {0.5, (double)survey->pass_count + 0.5};
    struct range y = {0, 1.08 * greater(greater(tools.values.to, trend->limit), 1)};
    struct gnuplot plot;
    if (!axes_begin(&plot, (struct axes){trend->title, "pass", passes, y, CHART_HEIGHT}))
        return false;
    fprintf(plot.script, "set xtics %.0f\n", pow(10, ceil(log10(passes.to / 25 + 0.2))));
    for (int i = 0; i < tools.count; i++) {
        fprintf(plot.script, "$tool%d << END\nNaN NaN\n", i);
        print_points(plot.script, survey, trend, tools.numbers[i]);
        fputs("END\n", plot.script);
    }
    for (int i = 0; i < tools.count; i++)
        fprintf(plot.script,
                "%s$tool%d using 1:2 with linespoints lw 1.6 pt 7 ps 0.5 lc '%s' title 'T%.0f'",
                i ? ", " : "plot ", i, plot_colours[i], tools.numbers[i]);
    if (trend->limit > 0)
        fprintf(plot.script, ", %g with lines dashtype 2 lc '#b00020' title '%s'", trend->limit,
                trend->limit_name);
    fputc('\n', plot.script);
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}

bool wear_plots_draw(const struct survey *survey, FILE *out)
{
    static const struct trend trends[] = {
        {PASS_WEAR, "Wear: the rise of the load since the edge was new, %", 100, 0, ""},
        {PASS_LIFE_USED, "Life used, %", 100, 100, "worn"},
        {PASS_BEARING_DRAG, "Drag of the bearing, over that when new", 1, BEARING_WORN_DRAG,
         "warning"},
    };
    bool begun = false;
    for (size_t i = 0; i < sizeof trends / sizeof *trends && survey->pass_count > 1; i++) {
        struct tools tools = tools_with(survey, &trends[i]);
        if (tools.count == 0)
            continue;
        if (!begun)
            fputs("<h2>Edges, after each pass</h2>\n<div class=\"wide\">\n", out);
        begun = true;
        if (!draw_trend(survey, &trends[i], tools, out))
            return false;
    }
    if (begun)
        fputs("</div>\n", out);
    return true;
}
