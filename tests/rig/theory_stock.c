// SPDX-License-Identifier: GPL-2.0-or-later
#include <assert.h>

#include "model/base/units.h"
#include "rig/theory.h"

enum { INTERVALS = 64, HALVINGS = 12 };
#define SWEEP_STEP 0.1 // mm between the edge's positions when stock is removed
#define SKIN 0.0005    // mm: more than the cusps that those steps leave

struct probe {
    const struct theory_stock *stock;
    struct place tip;
    const double *heading;
    double radius, sin_tilt, cos_tilt;
};

void theory_mount(struct theory_stock *stock, const struct tool_settings *settings,
                  const struct outline *blank, const struct plant_inputs *lathe)
{
    stock->settings = settings;
    stock->lathe = lathe;
    stock->face = stock->floor = blank->face;
    stock->largest_radius = 0;
    int cell = 0;
    double start = 0;
    for (const struct plant_section *s = blank->sections; s < blank->sections + blank->count; s++) {
        for (; (cell + 0.5) * THEORY_PITCH < start + s->length; cell++) {
            assert(cell < THEORY_CELLS);
            double share = ((cell + 0.5) * THEORY_PITCH - start) / s->length;
            stock->radius[cell] =
                (float)(s->diameter + share * (s->end_diameter - s->diameter)) / 2;
            stock->largest_radius = greater(stock->radius[cell], stock->largest_radius);
        }
        start += s->length;
    }
    stock->cell_count = cell;
}

static double hardness_at(const struct plant_inputs *lathe, double z)
{
    if (!lathe)
        return 1;
    double unit = lathe->mm_per_unit;
    bool in_band = (z - lathe->hard_from * unit) * (z - lathe->hard_to * unit) < 0;
    return lathe->hardness * (in_band ? lathe->hard_factor : 1);
}

static struct probe probe_at(const struct theory_stock *stock, struct place tip)
{
    double tilt = stock->settings->inclination * DEGREE;
    return (struct probe){stock,     tip,      NULL, stock->settings->cutter_diameter / 2,
                          sin(tilt), cos(tilt)};
}

// The angle along the edge beyond which it is clear of all stock.
static double widest_angle(const struct probe *probe)
{
    return acos(clamp(1 - (probe->stock->largest_radius - probe->tip.x) / probe->radius, 0, 1));
}

static struct theory_point rim_point(const struct probe *probe, double m)
{
    double out = probe->radius * sin(m), way = copysign(1, probe->sin_tilt);
    double r = probe->tip.x + probe->radius * (1 - cos(m)), t = out * probe->sin_tilt;
    return (struct theory_point){
        .place = {out * probe->cos_tilt, r, t},
        .tangent = {way * cos(m) * probe->cos_tilt, way * sin(m), way * cos(m) * probe->sin_tilt},
        .away = {0, r, t}};
}

static bool cuts(const struct probe *probe, double m)
{
    const struct theory_stock *stock = probe->stock;
    struct theory_point point = rim_point(probe, m);
    double cell = (stock->face - probe->tip.z + point.place[0]) / THEORY_PITCH;
    return cell >= 0 && cell < stock->cell_count &&
           square(point.place[1]) + square(point.place[2]) <
               square(stock->radius[(int)cell] - SKIN) &&
           theory_chip(&point, probe->heading) > 0;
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

static void turning_contact(const struct theory_stock *stock, struct place tip,
                            struct theory_cut *cut)
{
    struct probe probe = probe_at(stock, tip);
    probe.heading = cut->heading;
    double step = 2 * widest_angle(&probe) / INTERVALS;
    bool was_in = false;
    for (int i = 0; i < INTERVALS && step > 0; i++) {
        double from = (i - INTERVALS / 2.0) * step, to = from + step;
        bool is_in = cuts(&probe, to);
        if (was_in || is_in) {
            from = was_in ? from : boundary(&probe, to, from);
            to = is_in ? to : boundary(&probe, from, to);
            struct theory_point point = rim_point(&probe, (from + to) / 2);
            point.length = (to - from) * probe.radius;
            point.hardness = hardness_at(stock->lathe, tip.z - point.place[0]);
            cut->points[cut->count++] = point;
            note_chip(cut, rim_point(&probe, fabs(from) > fabs(to) ? from : to));
            note_chip(cut, point);
        }
        was_in = is_in;
    }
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
    const struct tool_settings *s = stock->settings;
    if (z >= stock->floor)
        return;
    double from = band_angle(s, s->band_inner_diameter);
    double step = (band_angle(s, s->band_outer_diameter) - from) / INTERVALS;
    note_chip(cut, ball_point(s, from));
    for (int i = 0; i < INTERVALS; i++)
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
    cut->settings = stock->settings;
    cut->heading[0] = (block->from.z - block->to.z) / block->length;
    cut->heading[1] = (block->to.x - block->from.x) / block->length;
    cut->heading[2] = cut->top_chip = 0;
    cut->count = 0;
    if (stock->settings->scheme == SCHEME_SPHERE)
        sphere_contact(stock, block_place(block, along).z, cut);
    else
        turning_contact(stock, block_place(block, along), cut);
}

static void stamp(struct theory_stock *stock, struct place tip)
{
    struct probe probe = probe_at(stock, tip);
    double reach = probe.radius * probe.cos_tilt * sin(widest_angle(&probe));
    int first = (int)greater(ceil((stock->face - tip.z - reach) / THEORY_PITCH), 0);
    int end = (int)lesser((stock->face - tip.z + reach) / THEORY_PITCH, stock->cell_count);
    for (int cell = first; cell < end; cell++) {
        double out = (tip.z - stock->face + (cell + 0.5) * THEORY_PITCH) / probe.cos_tilt;
        double r = tip.x + probe.radius - sqrt(square(probe.radius) - square(out));
        double edge = sqrt(square(r) + square(out * probe.sin_tilt));
        stock->radius[cell] = (float)lesser(edge, stock->radius[cell]);
    }
}

void theory_remove(struct theory_stock *stock, const struct block *block)
{
    stock->floor = lesser(stock->floor, block->to.z);
    int steps = (int)ceil(block->length / SWEEP_STEP);
    for (int i = 0; i <= steps && stock->settings->scheme == SCHEME_TURNING; i++)
        stamp(stock, block_place(block, block->length * i / steps));
}
