// SPDX-License-Identifier: GPL-2.0-or-later
// Turning. A slice holds its radius at even nodes along Z. The bite at a node is how far the slice
// stands above the edge there; summed along Z it is exactly the section removed.
#include <string.h>

#include "model/base/units.h"
#include "plant/workpiece.h"

enum { MARGIN = 2, PIECES_WANTED = 20 }; // MARGIN: nodes of no stock at each end of a sweep
#define NO_STOCK (-1000.0F)              // mm of bite beyond the ends of the blank
#define LEAST_BITE 1e-5                  // mm; less is rounding in the stored radius
#define STEEPEST 0.995                   // sine of the last point of the edge that cuts

// The edge, seen from its tip. `ahead` is always mm towards the headstock.
struct rim {
    const struct plant_inputs *in;
    struct work_tip tip;
    double radius, sin_tilt, cos_tilt;
};

// A stretch of the chip's section, in nodes along Z and mm of bite.
struct strip {
    double width, area, moment, deepest;
};

static double section_radius(const struct plant_inputs *in, double along)
{
    for (int i = 0; i < PLANT_SECTIONS; i++) {
        const struct plant_section *section = &in->sections[i];
        double length = greater(section->length * in->mm_per_unit, 0);
        if (along < length) {
            double rise = section->end_diameter > 0 ? section->end_diameter - section->diameter : 0;
            return greater((section->diameter + rise * along / length) * in->mm_per_unit / 2, 0);
        }
        along -= length;
    }
    return -1;
}

void shaft_mount(struct shaft *shaft, const struct plant_inputs *in)
{
    shaft->face = in->stock_face * in->mm_per_unit;
    shaft->largest_radius = 0;
    int count = 0;
    for (; count < SHAFT_MAX_NODES; count++) {
        double radius = section_radius(in, (count + 0.5) * SHAFT_PITCH);
        if (radius < 0)
            break;
        shaft->radius[0][count] = (float)radius;
        shaft->largest_radius = greater(radius, shaft->largest_radius);
    }
    shaft->node_count = count;
    for (int slice = 1; slice < WORK_SLICES; slice++)
        memcpy(shaft->radius[slice], shaft->radius[0], count * sizeof(float));
}

// How far either side of the tip the edge can lie inside a radius.
static double reach(const struct rim *rim, double stock_radius)
{
    double rise = lesser((stock_radius - rim->tip.radius) / rim->radius, 1);
    return lesser(sqrt(rise * (2 - rise)), STEEPEST) * rim->radius * rim->cos_tilt;
}

static double rim_radius(const struct rim *rim, double ahead)
{
    double out = ahead * (1 / rim->cos_tilt);
    double rise = rim->radius - sqrt(greater(square(rim->radius) - square(out), 0));
    return sqrt(square(rim->tip.radius + rise) + square(out * rim->sin_tilt));
}

static void remove_stock(struct shaft *shaft, int slice, struct rim rim)
{
    struct sweep *sweep = &shaft->sweep;
    double tip_node = (shaft->face - rim.tip.z) / SHAFT_PITCH - 0.5;
    double half = lesser(reach(&rim, shaft->largest_radius) / SHAFT_PITCH + MARGIN + 1,
                         SHAFT_MAX_SWEEP / 2.0 - MARGIN - 2);
    int first = (int)clamp(tip_node - half, 0, shaft->node_count);
    int end = (int)clamp(tip_node + half + 1, 0, shaft->node_count);
    float *radius = shaft->radius[slice];
    float *bite = sweep->bite;
    int bitten = 0;
    for (int i = 0; i < MARGIN; i++)
        *bite++ = NO_STOCK;
    for (int node = first; node < end; node++) {
        double edge = rim_radius(&rim, (node - tip_node) * SHAFT_PITCH);
        double overlap = radius[node] - edge;
        if (overlap > LEAST_BITE) {
            radius[node] = (float)edge;
            bitten++;
        }
        *bite++ = (float)(overlap > LEAST_BITE ? overlap : lesser(overlap, 0));
    }
    for (int i = 0; i < MARGIN; i++)
        *bite++ = NO_STOCK;
    sweep->ahead = (first - MARGIN - tip_node) * SHAFT_PITCH;
    sweep->count = (int)(bite - sweep->bite);
    sweep->bitten = bitten;
}

// Adds the positive part of a bite that runs straight from one place to another.
static void add_line(struct strip *strip, double from, double from_bite, double to, double to_bite)
{
    if (from_bite <= 0 && to_bite <= 0)
        return;
    if (from_bite < 0) {
        from += (to - from) * from_bite / (from_bite - to_bite);
        from_bite = 0;
    } else if (to_bite < 0) {
        to -= (to - from) * to_bite / (to_bite - from_bite);
        to_bite = 0;
    }
    double area = (to - from) * (from_bite + to_bite) / 2;
    strip->width += to - from;
    strip->area += area;
    strip->moment += area * (from + to) / 2;
}

// Adds what lies between a node and the next. A shoulder stands half way between them. Where the
// last cut met the stock's surface the bite has a corner. It is put back from the slopes on either
// side, or at feeds finer than the pitch the force would ripple as the corner passed each node.
static void add_cell(struct strip *strip, const float *bite, int node)
{
    double before = bite[node] - bite[node - 1];
    double slope = bite[node + 1] - bite[node];
    double after = bite[node + 2] - bite[node + 1];
    // From the nodes alone: beside a shoulder, a corner that is put back can stand too high.
    strip->deepest = greater(strip->deepest, greater(bite[node], bite[node + 1]));
    if (bite[node + 1] <= 0 && bite[node + 1] - after < -SHAFT_PITCH) {
        add_line(strip, node, bite[node], node + 0.5, bite[node]);
    } else if (bite[node] <= 0 && bite[node] + before < -SHAFT_PITCH) {
        add_line(strip, node + 0.5, bite[node + 1], node + 1, bite[node + 1]);
    } else if (before > slope && slope > after && before - after > 0.02 * SHAFT_PITCH) {
        double corner = (slope - after) / (before - after);
        double top = bite[node] + before * corner;
        add_line(strip, node, bite[node], node + corner, top);
        add_line(strip, node + corner, top, node + 1, bite[node + 1]);
    } else {
        add_line(strip, node, bite[node], node + 1, bite[node + 1]);
    }
}

static void add_piece(struct plant_contact *contact, const struct rim *rim,
                      const struct sweep *sweep, const struct strip *strip)
{
    if (strip->area <= 0 || contact->count == PLANT_MAX_PIECES)
        return;
    double ahead = sweep->ahead + strip->moment / strip->area * SHAFT_PITCH;
    double width = strip->width * SHAFT_PITCH;
    double sine = clamp(ahead / (rim->radius * rim->cos_tilt), -STEEPEST, STEEPEST);
    double cosine = sqrt(1 - square(sine));
    struct plant_vector place = {ahead, rim->tip.radius + rim->radius * (1 - cosine),
                                 rim->radius * sine * rim->sin_tilt};
    struct plant_vector tangent = {cosine * rim->cos_tilt, sine, cosine * rim->sin_tilt};
    // The bite is radial; the chip is measured square to the surface that the edge sweeps.
    double climb = square(tangent.r * place.r + tangent.t * place.t) /
                   (square(place.r) + square(place.t) + 1e-18);
    double squareness = tangent.a / sqrt(square(tangent.a) + climb);
    double way = copysign(1, rim->sin_tilt);
    double z = rim->tip.z - ahead;
    contact->pieces[contact->count++] =
        (struct plant_piece){.place = place,
                             .tangent = {way * tangent.a, way * tangent.r, way * tangent.t},
                             .away = {0, place.r, place.t},
                             .length = width / tangent.a,
                             .chip = strip->area / strip->width * squareness,
                             .hardness = plant_hardness(rim->in, z - width / 2, z + width / 2)};
    contact->thickest = greater(contact->thickest, strip->deepest * squareness);
}

// Gathers the bitten cells into a few pieces, since the force law costs far more than a cell.
static void gather(struct plant_contact *contact, const struct rim *rim, const struct sweep *sweep)
{
    int cells_a_piece = 1 + sweep->bitten / PIECES_WANTED;
    struct strip strip = {0};
    int cells = 0;
    for (int node = 1; node < sweep->count - 2; node++) {
        bool bitten = sweep->bite[node] > 0 || sweep->bite[node + 1] > 0;
        if (bitten) {
            add_cell(&strip, sweep->bite, node);
            cells++;
        }
        if (cells > 0 && (!bitten || cells == cells_a_piece || node == sweep->count - 3)) {
            add_piece(contact, rim, sweep, &strip);
            strip = (struct strip){0};
            cells = 0;
        }
    }
}

void shaft_cut(struct shaft *shaft, const struct plant_inputs *in, int slice, struct work_tip tip,
               struct plant_contact *contact)
{
    if (tip.radius >= shaft->largest_radius)
        return;
    double tilt = clamp(in->inclination, -89, 89) * DEGREE;
    struct rim rim = {in, tip, greater(in->cutter_diameter, 1) / 2, sin(tilt), cos(tilt)};
    remove_stock(shaft, slice, rim);
    if (shaft->sweep.bitten > 0)
        gather(contact, &rim, &shaft->sweep);
}
