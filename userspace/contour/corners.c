// SPDX-License-Identifier: GPL-2.0-or-later
// Tells corners from curves. Along a curve the curvature changes little from one row to the next;
// a row whose bend fits no such run of its neighbours is a corner, however slight.
#include <stdlib.h>

#include "contour/contour.h"
#include "model/base/units.h"
#include "text/problems.h"

#define SHARP (35 * DEGREE) // a corner, whatever its neighbours do
#define STEADY 0.55         // of the curvature: a sine passes with nine rows to a wave
#define LONGEST_STRIDE 0.25 // mm
enum { EVEN_STEPS = 3 };

struct bend {
    struct contour_row *row;
    double turn;      // radians
    double curvature; // 1/mm
    double doubt;     // 1/mm: how much of it the scatter could explain
    double centre;    // the z that it stands for
    bool smooth;
};

static double off_chord(const struct contour_row *from, const struct contour_row *row,
                        const struct contour_row *to)
{
    double share = (row->z - from->z) / (to->z - from->z);
    return fabs(row->radius - from->radius - share * (to->radius - from->radius));
}

// Between very close rows the scatter hides every bend, so they are taken in strides. A stride
// ends on the row that stands out most, and so on a corner if there is one.
static struct contour_row *stride_from(const struct contour *contour, struct contour_row *from)
{
    double stride = lesser(300 * contour->scatter, LONGEST_STRIDE);
    struct contour_row *last = &contour->rows[contour->row_count - 1], *to = from + 1;
    while (to < last && !to->corner && to[1].z <= from->z + 2 * stride)
        to++;
    struct contour_row *best = to;
    double most = contour->scatter;
    for (struct contour_row *row = from + 1; row < to; row++) {
        if (off_chord(from, row, to) > most)
            most = off_chord(from, best = row, to);
        else if (best == to && row->z >= from->z + stride)
            best = row;
    }
    return best;
}

static void measure_bend(struct bend *bend, double scatter)
{
    const struct contour_row *from = bend[-1].row, *row = bend->row, *to = bend[1].row;
    double run_in = row->z - from->z, rise_in = row->radius - from->radius;
    double run_out = to->z - row->z, rise_out = to->radius - row->radius;
    double length_in = hypot(run_in, rise_in), length_out = hypot(run_out, rise_out);
    bend->turn = atan2(rise_out, run_out) - atan2(rise_in, run_in);
    bend->curvature = 2 * bend->turn / (length_in + length_out);
    bend->doubt = 1.5 * scatter / (length_in * length_out);
    bend->centre = (from->z + row->z + to->z) / 3;
    bend->smooth = off_chord(from, row, to) <= 1.25 * scatter;
}

// Whether a bend's curvature is about that which its two neighbours lead one to expect.
static bool is_steady(const struct bend *bend)
{
    const struct bend *before = bend - 1, *after = bend + 1;
    // Bounded, or a long straight line would pass for part of the arc beside it.
    double share =
        clamp((bend->centre - before->centre) / (after->centre - before->centre), 0.3, 0.7);
    double expected = before->curvature + share * (after->curvature - before->curvature);
    double most =
        greater(fabs(bend->curvature), greater(fabs(before->curvature), fabs(after->curvature)));
    double doubt = before->doubt + 2 * bend->doubt + after->doubt;
    return 2 * fabs(bend->curvature - expected) <= STEADY * most + doubt;
}

// `bends` runs from one known corner or end to the next. A curve is four steady bends in a row,
// or three if there are no more.
static void find_curves(struct bend *bends, size_t count)
{
    size_t run = count == 5 ? 3 : 4;
    for (size_t first = 1; first + run < count; first++) {
        bool steady = is_steady(&bends[first + 1]) && is_steady(&bends[first + run - 2]);
        for (size_t i = first; i < first + run && steady; i++)
            bends[i].smooth |= fabs(bends[i].turn) < SHARP;
    }
}

static double step_length(const struct contour_row *row, ptrdiff_t way)
{
    return hypot(row[way].z - row->z, row[way].radius - row->radius);
}

// CAD writes a line as its two ends, and an arc in even steps. `way` is towards the arc.
static bool joins_line_to_arc(const struct contour_row *row, ptrdiff_t way)
{
    double step = step_length(row, way);
    bool joins = step_length(row, -way) > greater(2.5 * step, LONGEST_STRIDE);
    for (ptrdiff_t i = 1; i < EVEN_STEPS && joins; i++)
        joins = fabs(step_length(row + i * way, way) - step) < 0.2 * step;
    return joins;
}

static void mark_joints(struct contour *contour)
{
    for (size_t i = 1; i + 1 < contour->row_count; i++) {
        struct contour_row *row = &contour->rows[i];
        row->corner |= (i + EVEN_STEPS < contour->row_count && joins_line_to_arc(row, 1)) ||
                       (i >= EVEN_STEPS && joins_line_to_arc(row, -1));
    }
}

// Marks the corners from `first` up to the next known one or the end, and returns that row.
static struct contour_row *mark_stretch(const struct contour *contour, struct contour_row *first,
                                        struct bend *bends, double corner_angle)
{
    struct contour_row *row = first, *last = &contour->rows[contour->row_count - 1];
    size_t count = 0;
    bends[count++].row = row;
    do
        bends[count++].row = row = stride_from(contour, row);
    while (row < last && !row->corner);
    for (size_t i = 1; i + 1 < count; i++)
        measure_bend(&bends[i], contour->scatter);
    if (isnan(corner_angle))
        find_curves(bends, count);
    for (size_t i = 1; i + 1 < count; i++)
        bends[i].row->corner = !bends[i].smooth && !(fabs(bends[i].turn) <= corner_angle * DEGREE);
    return row;
}

void contour_mark_corners(struct contour *contour, double corner_angle)
{
    if (isnan(corner_angle))
        mark_joints(contour);
    struct bend *bends = allocated(calloc(contour->row_count, sizeof *bends));
    for (struct contour_row *row = contour->rows; row < &contour->rows[contour->row_count - 1];)
        row = mark_stretch(contour, row, bends, corner_angle);
    free(bends);
}
