// SPDX-License-Identifier: GPL-2.0-or-later
// The stock's section, and what a moving tool takes from it.
#include <assert.h>

#include "model/base/units.h"
#include "rig/theory.h"

#define SKIN 0.0005 // mm: more than the chords between an edge's nodes leave
// mm in X over which a cup's outline, which changes with its distance from the axis, is swept.
#define CUP_SWEEP 0.5

// A place in the section: along the axis in cells, and from it in mm.
struct spot {
    double cell, radius;
};

// The radii between which the tool passed, in cells `first` to `end`.
struct swath {
    int first, end;
    struct theory_ring passed[THEORY_CELLS];
};

void theory_mount(struct theory_stock *stock, const struct tool_settings *settings,
                  const struct outline *blank, const struct plant_inputs *lathe)
{
    if (settings)
        theory_shape(&stock->edge, settings, &(struct table_row){0});
    stock->lathe = lathe;
    stock->face = stock->floor = blank->face;
    int cell = 0;
    double start = 0;
    for (const struct plant_section *s = blank->sections; s < blank->sections + blank->count; s++) {
        for (; (cell + 0.5) * THEORY_PITCH < start + s->length; cell++) {
            assert(cell < THEORY_CELLS);
            double share = ((cell + 0.5) * THEORY_PITCH - start) / s->length;
            double diameter = s->diameter + share * (s->end_diameter - s->diameter);
            stock->cells[cell].count = diameter > s->bore;
            stock->cells[cell].rings[0] =
                (struct theory_ring){(float)s->bore / 2, (float)diameter / 2};
        }
        start += s->length;
    }
    stock->cell_count = cell;
}

void theory_take_tool(struct theory_stock *stock, const struct rig_tool *tool)
{
    theory_shape(&stock->edge, &tool->truth, &tool->shape);
    stock->edge.cutter_rpm = tool->cutter_rpm;
}

bool theory_holds(const struct theory_stock *stock, double z, double radius)
{
    double index = (stock->face - z) / THEORY_PITCH;
    if (index < 0 || index >= stock->cell_count)
        return false;
    const struct theory_cell *cell = &stock->cells[(int)index];
    for (int i = 0; i < cell->count; i++)
        if (radius > cell->rings[i].inner + SKIN && radius < cell->rings[i].outer - SKIN)
            return true;
    return false;
}

// Where a node leaves its mark. The part of a cup that does not cut is left out, by moving its
// nodes back along the cup's face, at their Z, to where the cutting ends.
static struct spot spot_of(const struct theory_stock *stock, int index, struct place tip)
{
    const struct theory_edge *edge = &stock->edge;
    const double *node = edge->nodes[index];
    double cell = (stock->face - tip.z + node[0]) / THEORY_PITCH - 0.5;
    double r = tip.x + node[1], t = node[2];
    if (edge->settings->scheme == SCHEME_INSERT)
        return (struct spot){cell, r};
    if (edge->settings->scheme == SCHEME_FACING) {
        const double *inwards = edge->pieces[0].second;
        double most = lesser(-tip.x * inwards[1], -tip.x / inwards[1]);
        double out = lesser(theory_dot(node, inwards), most);
        r = tip.x + out * inwards[1];
        t = out * inwards[2];
    }
    return (struct spot){cell, sqrt(square(greater(r, 0)) + square(t))};
}

static void pass_over(struct swath *swath, struct spot from, struct spot to)
{
    int first = whole_above(greater(lesser(from.cell, to.cell), swath->first));
    int end = whole_above(lesser(greater(from.cell, to.cell), swath->end));
    for (int cell = first; cell < end; cell++) {
        double share = (cell - from.cell) / (to.cell - from.cell);
        double radius = from.radius + share * (to.radius - from.radius);
        struct theory_ring *passed = &swath->passed[cell];
        passed->inner = (float)lesser(radius, passed->inner);
        passed->outer = (float)greater(radius, passed->outer);
    }
}

// The tool at both ends, and the tracks of the two nodes that stand out most to the sides.
static void outline_sweep(struct swath *swath, const struct theory_stock *stock, struct place from,
                          struct place to)
{
    int last = stock->edge.node_count - 1;
    struct spot before[2] = {spot_of(stock, last, from), spot_of(stock, last, to)};
    struct spot tracks[2][2] = {0};
    double widest[2] = {-INFINITY, -INFINITY};
    for (int i = 0; i <= last; i++) {
        struct spot now[2] = {spot_of(stock, i, from), spot_of(stock, i, to)};
        double aside =
            now[0].cell * THEORY_PITCH * (to.x - from.x) + now[0].radius * (to.z - from.z);
        for (int k = 0; k < 2; k++) {
            pass_over(swath, before[k], now[k]);
            before[k] = now[k];
            if ((k ? aside : -aside) > widest[k]) {
                widest[k] = k ? aside : -aside;
                tracks[k][0] = now[0];
                tracks[k][1] = now[1];
            }
        }
    }
    for (int k = 0; k < 2; k++)
        pass_over(swath, tracks[k][0], tracks[k][1]);
}

static void keep_ring(struct theory_cell *cell, double inner, double outer)
{
    if (outer - inner < 2 * SKIN)
        return;
    assert(cell->count < THEORY_LAYERS);
    cell->rings[cell->count++] = (struct theory_ring){(float)inner, (float)outer};
}

// Returns the mm of radius that were cut.
static double cut_cell(struct theory_cell *cell, struct theory_ring passed)
{
    double taken = 0;
    for (const struct theory_ring *r = cell->rings; r < cell->rings + cell->count; r++)
        taken += greater(lesser(r->outer, passed.outer) - greater(r->inner, passed.inner), 0);
    if (taken == 0)
        return 0;
    struct theory_cell old = *cell;
    cell->count = 0;
    for (const struct theory_ring *r = old.rings; r < old.rings + old.count; r++) {
        keep_ring(cell, r->inner, lesser(r->outer, passed.inner));
        keep_ring(cell, greater(r->inner, passed.outer), r->outer);
    }
    return taken;
}

static double sweep(struct theory_stock *stock, struct place from, struct place to)
{
    static struct swath swath;
    double near = stock->face - greater(from.z, to.z) + stock->edge.back;
    double far = stock->face - lesser(from.z, to.z) + stock->edge.front;
    swath.first = (int)clamp(near / THEORY_PITCH, 0, stock->cell_count);
    swath.end = (int)clamp(far / THEORY_PITCH + 1, 0, stock->cell_count);
    if (swath.first == swath.end)
        return 0;
    for (int cell = swath.first; cell < swath.end; cell++)
        swath.passed[cell] = (struct theory_ring){INFINITY, -INFINITY};
    outline_sweep(&swath, stock, from, to);
    double area = 0;
    int parted = 0;
    for (int cell = swath.first; cell < swath.end; cell++) {
        double taken = cut_cell(&stock->cells[cell], swath.passed[cell]);
        area += taken * THEORY_PITCH;
        if (taken > 0 && stock->cells[cell].count == 0)
            parted = cell;
    }
    for (int cell = 0; cell < parted; cell++)
        stock->cells[cell].count = 0;
    return area;
}

double theory_remove(struct theory_stock *stock, const struct block *block)
{
    stock->floor = lesser(stock->floor, block->to.z);
    if (stock->edge.node_count == 0)
        return 0;
    bool rigid = stock->edge.settings->scheme == SCHEME_INSERT;
    int steps = rigid ? 1 : 1 + (int)(fabs(block->to.x - block->from.x) / CUP_SWEEP);
    double area = 0, step = block->length / steps;
    for (int i = 0; i < steps; i++) {
        struct place from = block_place(block, i * step), to = block_place(block, (i + 1) * step);
        // A facing cup clears the middle only while its tip is on the axis.
        if (!rigid && from.x * to.x < 0) {
            struct place axis = {0, from.z + (to.z - from.z) * from.x / (from.x - to.x)};
            area += sweep(stock, from, axis);
            from = axis;
        }
        area += sweep(stock, from, to);
    }
    return area;
}
