// SPDX-License-Identifier: GPL-2.0-or-later
// Where an edge cuts: in the stock, advancing, and met from its rake face's side.
#include "model/base/units.h"
#include "rig/theory.h"

enum { ON_ARC = 32, ON_LINE = 8, SPHERE_INTERVALS = 64, HALVINGS = 10 };
// mm into a move at which the edge stands clear of the cells that the last one cut.
#define FIRST_LOOK (2 * THEORY_PITCH)
#define NO_CHIP 1e-9 // mm: rounding, on an edge that runs along the feed

struct probe {
    const struct theory_stock *stock;
    const struct theory_piece *piece;
    struct place tip;
    struct theory_cut *cut;
};

static double hardness_at(const struct plant_inputs *lathe, double z)
{
    if (!lathe)
        return 1;
    double unit = lathe->mm_per_unit;
    bool in_band = (z - lathe->hard_from * unit) * (z - lathe->hard_to * unit) < 0;
    return lathe->hardness * (in_band ? lathe->hard_factor : 1);
}

static struct theory_point point_at(const struct probe *probe, double s)
{
    return theory_edge_point(&probe->stock->edge, probe->piece, s, probe->tip.x);
}

static bool in_stock(const struct probe *probe, double a, double r, double t)
{
    return r > 0 && theory_holds(probe->stock, probe->tip.z - a, sqrt(r * r + t * t));
}

static bool cuts(const struct probe *probe, double s)
{
    struct theory_point point = point_at(probe, s);
    const double *p = point.place;
    return in_stock(probe, p[0], p[1], p[2]) &&
           theory_dot(probe->stock->edge.rake_normal, (double[]){0, -p[2], p[1]}) > 0 &&
           theory_chip(&point, probe->cut->heading) > NO_CHIP;
}

static double boundary(const struct probe *probe, double inside, double outside)
{
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (inside + outside) / 2;
        *(cuts(probe, middle) ? &inside : &outside) = middle;
    }
    return inside;
}

static void note_chip(struct theory_cut *cut, struct theory_point point)
{
    cut->top_chip = greater(cut->top_chip, theory_chip(&point, cut->heading));
}

static void add_stretch(const struct probe *probe, double from, double to)
{
    struct theory_cut *cut = probe->cut;
    const struct theory_piece *piece = probe->piece;
    // Stock with many ridges gets fewer points on each, and never more than there is room for.
    int count =
        (int)lesser(piece->is_arc ? ON_ARC : ON_LINE, (THEORY_POINTS - cut->count + 3) >> 2);
    for (int i = 0; i < count; i++) {
        struct theory_point point = point_at(probe, from + (to - from) * (i + 0.5) / count);
        point.length = (to - from) / count * (piece->is_arc ? piece->radius : 1);
        point.hardness = hardness_at(probe->stock->lathe, probe->tip.z - point.place[0]);
        cut->points[cut->count++] = point;
        note_chip(cut, point);
    }
    note_chip(cut, point_at(probe, from));
    note_chip(cut, point_at(probe, to));
}

static void piece_contact(const struct probe *probe)
{
    const struct theory_piece *piece = probe->piece;
    double step = (piece->to - piece->from) / (piece->node_count - 1), entry = piece->from;
    bool was_in = false;
    for (int i = 0; i < piece->node_count; i++) {
        const double *node = probe->stock->edge.nodes[piece->node + i];
        double s = piece->from + i * step;
        bool is_in = in_stock(probe, node[0], probe->tip.x + node[1], node[2]) && cuts(probe, s);
        if (is_in && !was_in && i > 0)
            entry = boundary(probe, s, s - step);
        if (was_in && !is_in)
            add_stretch(probe, entry, boundary(probe, s - step, s));
        was_in = is_in;
    }
    if (was_in)
        add_stretch(probe, entry, piece->to);
}

static double edge_offset(const struct tool_settings *s)
{
    return sqrt(square(s->sphere_diameter) - square(s->cutter_diameter)) / 2 *
           (s->edge_offset == EDGE_OFFSET_WORK ? 1 : -1);
}

static struct theory_point ball_point(const struct tool_settings *s, double psi)
{
    double v = s->axis_angle * DEGREE, r = s->cutter_diameter / 2, b = edge_offset(s);
    double a = b * cos(v) + r * cos(psi) * sin(v), out = r * cos(psi) * cos(v) - b * sin(v);
    return (struct theory_point){.place = {a, out, -r * sin(psi)},
                                 .tangent = {sin(psi) * sin(v), sin(psi) * cos(v), cos(psi)},
                                 .away = {-a, -out, r * sin(psi)},
                                 .burnishes = psi < 0};
}

static double band_angle(const struct tool_settings *s, double diameter)
{
    double v = s->axis_angle * DEGREE;
    double a = sqrt(square(s->sphere_diameter) - square(diameter)) / 2;
    return acos((a - edge_offset(s) * cos(v)) / (s->cutter_diameter / 2 * sin(v)));
}

static void sphere_contact(const struct theory_stock *stock, double z, struct theory_cut *cut)
{
    const struct tool_settings *s = stock->edge.settings;
    if (z >= stock->floor)
        return;
    double from = band_angle(s, s->band_inner_diameter);
    double step = (band_angle(s, s->band_outer_diameter) - from) / SPHERE_INTERVALS;
    note_chip(cut, ball_point(s, from));
    for (int i = 0; i < SPHERE_INTERVALS; i++)
        for (int side = -1; side <= 1; side += 2) {
            struct theory_point point = ball_point(s, side * (from + (i + 0.5) * step));
            point.length = step * s->cutter_diameter / 2;
            point.hardness = hardness_at(stock->lathe, z);
            cut->points[cut->count++] = point;
        }
}

void theory_contact(const struct theory_stock *stock, const struct block *block, double along,
                    struct theory_cut *cut)
{
    const struct theory_edge *edge = &stock->edge;
    cut->settings = edge->settings;
    cut->cutter_rpm = edge->cutter_rpm;
    cut->heading[0] = (block->from.z - block->to.z) / block->length;
    cut->heading[1] = (block->to.x - block->from.x) / block->length;
    cut->heading[2] = cut->top_chip = 0;
    cut->count = 0;
    struct place tip = block_place(block, greater(along, FIRST_LOOK));
    if (edge->settings->scheme == SCHEME_SPHERE)
        sphere_contact(stock, tip.z, cut);
    for (int i = 0; i < edge->piece_count; i++)
        piece_contact(&(struct probe){stock, &edge->pieces[i], tip, cut});
}
