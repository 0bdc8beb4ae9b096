// SPDX-License-Identifier: GPL-2.0-or-later
// Draws the part with the edge in several rolling positions, and the cutter on its own.
#include <stdlib.h>

#include "cli/gnuplot.h"
#include "profile/export.h"

#define PICTURE_SAG 0.002 // mm
enum { POSITIONS = 9, PART_STEPS = 600 };

static void write_part(FILE *script, const struct contour *contour)
{
    fputs("$part << END\n", script);
    for (size_t i = 0; i < contour->span_count; i++) {
        const struct span *span = &contour->spans[i];
        double run = (i + 1 < contour->span_count ? span[1].start : contour->end) - span->start;
        int steps = 1 + (int)(PART_STEPS * run / (contour->end - contour->start));
        for (int step = i > 0; step <= steps; step++) {
            struct contour_point point = span_point(span, span->start + run * step / steps);
            fprintf(script, "%.4f %.4f\n", point.z, point.radius);
        }
    }
    fputs("END\n", script);
}

// Each point is drawn at its distance from the part's axis, which is the radius that it cuts.
static void write_position(FILE *script, const struct mounting *mounting,
                           const struct flat_point *outline, size_t count, double roll)
{
    for (size_t i = 0; i < count; i++) {
        struct flat_point point = rolled_to(mounting, outline[i], roll, roll_angle(roll));
        double height = face_height(mounting, hypot(outline[i].y, outline[i].z));
        fprintf(script, "%.4f %.4f\n", point.y, hypot(point.z, height));
    }
    fputc('\n', script);
}

static void write_cutter(FILE *script, const struct design *design)
{
    struct flat_point *outline;
    size_t count = cutter_outline(&design->cutter, PICTURE_SAG, &outline);
    double first = design->cutter.points[0].roll;
    double stride =
        (design->cutter.points[design->cutter.count - 1].roll - first) / (POSITIONS - 1);
    fputs("$edge << END\n", script);
    for (size_t i = 0; i < count; i++)
        fprintf(script, "%.4f %.4f\n", outline[i].y, outline[i].z);
    fputs("END\n$rolling << END\n", script);
    for (int i = 0; i < POSITIONS; i++)
        write_position(script, &design->mounting, outline, count, first + i * stride);
    fputs("END\n", script);
    free(outline);
}

static void plot_rolling(FILE *script, const struct contour *contour, const struct design *design)
{
    double margin = 0.1 * (contour->end - contour->start), line = design->mounting.pitch_line;
    double low = lesser(contour->least_radius, line) - 1.5 * margin;
    fputs("set origin 0,0\nset size ratio -1 0.58,1\nset title ", script);
    gnuplot_quote(script, contour->path);
    fprintf(script,
            "\nset xlabel 'z, mm'\nset ylabel 'radius, mm'\n"
            "plot [%.9g:%.9g][%.9g:%.9g] $part with filledcurves x1 fc '#d5d9de' title 'part', "
            "$part with lines lw 2 lc 'black' notitle, "
            "$rolling with lines lc '#c2410c' title 'edge as it rolls', "
            "%.9g with lines dt 4 lc '#1d4ed8' title 'pitch line'\n",
            contour->start - margin, contour->end + margin, greater(low, 0),
            greater(contour->most_radius, line) + 4 * margin, line);
}

static void plot_cutter(FILE *script, const struct design *design)
{
    double pitch = design->mounting.pitch_radius, size = pitch;
    for (size_t i = 0; i < design->cutter.count; i++)
        size = greater(hypot(design->cutter.points[i].y2, design->cutter.points[i].z2), size);
    fprintf(script,
            "set origin 0.58,0\nset size ratio -1 0.42,1\nsize = %.9g\npitch = %.9g\n"
            "set title 'cutter: gouge %.4f mm, leftover %.4f mm'\n"
            "set xlabel 'y2, mm'\nset ylabel 'z2, mm'\nset parametric\nset zeroaxis\n"
            "plot [0:2*pi][-size:size][-size:size] pitch*sin(t),pitch*cos(t) dt 4 lc '#1d4ed8' "
            "title 'pitch circle', $edge with lines lw 2 lc '#c2410c' title 'edge'\n",
            1.1 * size, pitch, design->proof.gouge.size, design->proof.leftover.size);
}

bool export_svg(FILE *out, const struct contour *contour, const struct design *design)
{
    struct gnuplot plot;
    if (!gnuplot_begin(&plot, 1100, 520))
        return false;
    write_part(plot.script, contour);
    write_cutter(plot.script, design);
    fputs("set multiplot\nset key below\n", plot.script);
    plot_rolling(plot.script, contour, design);
    plot_cutter(plot.script, design);
    fputs("unset multiplot\n", plot.script);
    return gnuplot_finish(&plot, out, SVG_FILE);
}
