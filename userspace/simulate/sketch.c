// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/sketch.h"

#include <stdlib.h>

#include "cli/options.h"
#include "report/axes.h"
#include "report/part_plot.h"

#define LOAD_STEP 3.0   // % of the limit; the path gets a point where the load has changed by this
#define LEAST_STEP 0.25 // mm between such points
#define TOP_LOAD 120    // % at the end of the colour scale
enum { PATH_POINTS = 8000, TIME_POINTS = 2000, MOST_SECTIONS = 24, MOST_MARKS = 20 };
enum { PATH_HEIGHT = 420 };

// Loads are in % of the nearest limit, and are the peak since the point before.
struct path_point {
    struct place place;
    double load;
    enum way { WAY_RAPID, WAY_OTHER_TOOL, WAY_GOVERNED } way;
};

struct time_point {
    double load, feed; // the feed is summed
    long periods, feeding;
};

struct sketch {
    struct path_point path[PATH_POINTS], now;
    int path_count;
    long path_stride, path_skipped;
    int32_t line;
    struct vec2 heading;
    struct time_point times[TIME_POINTS];
    int time_count;
    long time_stride;
    double period;
    struct {
        struct place place;
        int line;
    } marks[MOST_MARKS];
    int mark_count;
    FILE *sections;
    long section_count;
    bool failed;
    struct sheet sheet;
};

struct sketch *sketch_new(void)
{
    struct sketch *sketch = calloc(1, sizeof *sketch);
    FILE *sections = sketch ? tmpfile() : NULL;
    if (!sections) {
        cli_error("no room for the drawings");
        free(sketch);
        return NULL;
    }
    sketch->sections = sections;
    sketch->path_stride = sketch->time_stride = 1;
    return sketch;
}

void sketch_free(struct sketch *sketch)
{
    if (sketch)
        fclose(sketch->sections);
    free(sketch);
}

static void keep_point(struct sketch *sketch)
{
    if (sketch->path_count == PATH_POINTS) {
        for (size_t i = 0; i < PATH_POINTS / 2; i++) {
            double load = greater(sketch->path[2 * i].load, sketch->path[2 * i + 1].load);
            sketch->path[i] = sketch->path[2 * i + 1];
            sketch->path[i].load = load;
        }
        sketch->path_count /= 2;
        sketch->path_stride *= 2;
    }
    sketch->path[sketch->path_count++] = sketch->now;
    sketch->now.load = 0;
    sketch->path_skipped = 0;
}

static void follow_path(struct sketch *sketch, const struct frame *frame, int32_t line)
{
    const struct outputs *out = &frame->out;
    struct path_point *now = &sketch->now;
    const struct path_point *last = &sketch->path[sketch->path_count - (sketch->path_count > 0)];
    enum way way = !is_feed_move(frame->in.motion_type) ? WAY_RAPID
                   : out->active                        ? WAY_GOVERNED
                                                        : WAY_OTHER_TOOL;
    struct vec2 step = {out->tip_z - now->place.z, (out->tip_diameter - now->place.diameter) / 2};
    double length = vec2_length(step), load = 100 * out->limit_use;
    if (length == 0)
        return;
    struct vec2 heading = vec2_scale(step, 1 / length);
    // The heading is the one at the last point, so a slow bend gets its points too.
    bool turns = vec2_dot(heading, sketch->heading) < cos(5 * DEGREE) || line != sketch->line;
    bool changes =
        fabs(load - last->load) > LOAD_STEP &&
        hypot(out->tip_z - last->place.z, out->tip_diameter - last->place.diameter) > LEAST_STEP;
    if (turns || changes || way != now->way) {
        if (sketch->line != 0 && (++sketch->path_skipped >= sketch->path_stride || way != now->way))
            keep_point(sketch);
        sketch->heading = heading;
    }
    sketch->line = line;
    *now = (struct path_point){{out->tip_z, out->tip_diameter}, greater(load, now->load), way};
}

static void merge_times(struct time_point *sum, struct time_point more)
{
    *sum = (struct time_point){greater(more.load, sum->load), sum->feed + more.feed,
                               sum->periods + more.periods, sum->feeding + more.feeding};
}

void sketch_step(struct sketch *sketch, const struct frame *frame, double feed, int32_t line)
{
    bool feeding = is_feed_move(frame->in.motion_type) && frame->out.spindle_rpm > 0;
    sketch->period = frame->period;
    if (frame->in.motion_type != MOTION_NONE)
        follow_path(sketch, frame, line);
    if (sketch->times[sketch->time_count].periods == sketch->time_stride &&
        ++sketch->time_count == TIME_POINTS) {
        for (size_t i = 0; i < TIME_POINTS / 2; i++) {
            merge_times(&sketch->times[2 * i], sketch->times[2 * i + 1]);
            sketch->times[i] = sketch->times[2 * i];
        }
        sketch->time_count /= 2;
        sketch->time_stride *= 2;
        memset(&sketch->times[TIME_POINTS / 2], 0, sizeof sketch->times / 2);
    }
    merge_times(&sketch->times[sketch->time_count],
                (struct time_point){100 * frame->out.limit_use, feeding ? feed : 0, 1, feeding});
}

void sketch_fault(struct sketch *sketch, const struct outputs *out, int line)
{
    if (sketch->mark_count == MOST_MARKS)
        return;
    sketch->marks[sketch->mark_count].place = (struct place){out->tip_z, out->tip_diameter};
    sketch->marks[sketch->mark_count++].line = line;
}

void sketch_part(struct sketch *sketch, const struct state *state, const struct blank *blank,
                 int32_t tool)
{
    struct sheet *sheet = &sketch->sheet;
    const struct stock *stock = &state->stock, *before = &sheet->before.stock;
    bool same_blank = before->source != STOCK_NONE && before->generation == stock->generation;
    sheet->has_seat =
        same_blank && stock->bounds[BOUND_MAY].floor > before->bounds[BOUND_MAY].floor;
    bool cut = same_blank && (before->revision != stock->revision || sheet->has_seat);
    if (cut && ++sketch->section_count <= MOST_SECTIONS && !sketch->failed) {
        part_copy(&sheet->after, stock, blank);
        sheet->sphere = state->job.cutter.settings;
        struct range z = part_plot_changed(sheet);
        // All of the part that any tool has cut so far, so that it can be recognised.
        for (int i = 0; !range_is_empty(z) && i < sketch->path_count; i++)
            if (sketch->path[i].way != WAY_RAPID)
                range_widen(&z, sketch->path[i].place.z);
        fprintf(sketch->sections, "<h2>After T%d</h2>\n<div class=\"wide\">\n", tool);
        sketch->failed = (!range_is_empty(z) &&
                          !part_plot_section(sheet, range_padded(z, 0.05, 1), sketch->sections)) ||
                         !part_plot_seat(sheet, sketch->sections);
        fputs("</div>\n", sketch->sections);
    }
    if (sketch->section_count < MOST_SECTIONS)
        part_copy(&sheet->before, stock, blank);
    sheet->before.stock.revision = stock->revision;
}

// Each piece is a line of its own, since gnuplot blends the colours of its two ends.
static void print_way(FILE *script, const struct sketch *sketch, enum way way)
{
    fprintf(script, "$way%d << END\nNaN NaN NaN\n\n", way);
    for (int i = 1; i < sketch->path_count; i++) {
        const struct path_point *from = &sketch->path[i - 1], *to = &sketch->path[i];
        if (to->way == way)
            fprintf(script, "%.7g %.7g %.3g\n%.7g %.7g %.3g\n\n\n", from->place.z,
                    from->place.diameter, to->load, to->place.z, to->place.diameter, to->load);
    }
    fputs("END\n", script);
}

static bool draw_path(struct sketch *sketch, FILE *out)
{
    struct range z = NO_RANGE, diameter = NO_RANGE;
    keep_point(sketch);
    for (int i = 0; i < sketch->path_count; i++)
        if (sketch->path[i].way != WAY_RAPID ||
            (i + 1 < sketch->path_count && sketch->path[i + 1].way != WAY_RAPID)) {
            range_widen(&z, sketch->path[i].place.z);
            range_widen(&diameter, sketch->path[i].place.diameter);
        }
    for (int i = 0; i < sketch->mark_count; i++) {
        range_widen(&z, sketch->marks[i].place.z);
        range_widen(&diameter, sketch->marks[i].place.diameter);
    }
    struct gnuplot plot;
    if (!axes_begin(&plot, (struct axes){"The tip, coloured by load: diameter, mm", ALONG_Z,
                                         range_padded(z, 0.05, 1), range_padded(diameter, 0.1, 2),
                                         PATH_HEIGHT}))
        return false;
    for (enum way way = WAY_RAPID; way <= WAY_GOVERNED; way++)
        print_way(plot.script, sketch, way);
    for (int i = 0; i < sketch->mark_count; i++)
        fprintf(plot.script,
                "set label 'line %d' at %.7g,%.7g point pt 2 lw 2 lc '#b00020' offset 0.6,0.5 "
                "textcolor '#b00020' front\n",
                sketch->marks[i].line, sketch->marks[i].place.z, sketch->marks[i].place.diameter);
    fprintf(plot.script,
            "set cbrange [0:%d]\nset format cb '%%g%%%%'\n"
            "set palette defined (0 '#56B4E9', 50 '#009E73', 100 '#E69F00', 105 '#D55E00', "
            "120 '#b00020')\nset colorbox vertical user origin 0.87,0.2 size 0.015,0.5\n"
            "plot $way0 using 1:2 with lines dashtype 2 lc '#9aa4ae' title 'rapid', "
            "$way1 using 1:2 with lines lw 1.6 lc '#44515e' title 'not in TOOLS', "
            "$way2 using 1:2:3 with lines lw 2.5 lc palette notitle\n",
            TOP_LOAD);
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}

static double time_value(const struct time_point *point, bool load)
{
    return load ? point->load : point->feeding ? point->feed / (double)point->feeding : 0;
}

static bool draw_against_time(const struct sketch *sketch, bool load, FILE *out)
{
    double interval = (double)sketch->time_stride * sketch->period;
    struct range y = {0, load ? 100 : 0.01};
    for (int i = 0; i <= sketch->time_count; i++)
        range_widen(&y, time_value(&sketch->times[i], load));
    struct gnuplot plot;
    if (!axes_begin(&plot, (struct axes){load ? "Load, % of the nearest limit" : "Feed, mm a turn",
                                         "time, s",
                                         {0, (sketch->time_count + 1) * interval},
                                         {0, 1.08 * y.to},
                                         CHART_HEIGHT}))
        return false;
    fputs("$run << END\n", plot.script);
    for (int i = 0; i <= sketch->time_count; i++)
        axes_point(plot.script, (i + 0.5) * interval, time_value(&sketch->times[i], load));
    fprintf(plot.script, "END\nplot $run with lines lw 1.6 lc '#0072B2' notitle%s\n",
            load ? ", 100 with lines dashtype 2 lc '#b00020' title 'limit'" : "");
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}

bool sketch_write(struct sketch *sketch, FILE *out)
{
    fputs("<h2>Path, load and feed</h2>\n<div class=\"wide\">\n", out);
    if (sketch->failed || !draw_path(sketch, out) || !draw_against_time(sketch, true, out) ||
        !draw_against_time(sketch, false, out))
        return false;
    fputs("</div>\n", out);
    rewind(sketch->sections);
    for (int byte; (byte = getc(sketch->sections)) != EOF;)
        putc(byte, out);
    if (sketch->section_count > MOST_SECTIONS)
        fprintf(out, "<p class=\"aside\">The part is drawn after the first %d tools only.</p>\n",
                MOST_SECTIONS);
    return true;
}
