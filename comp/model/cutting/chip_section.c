// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/chip_section.h"

#include "model/cutting/rolling_speed.h"

// mm. An arc counts as firm when it is as long as that of a cut this deep.
#define FIRM_DEPTH 0.02
#define LIKE 0.0005 // share by which two engagements may differ

// Arcs are summed over the tangent of half the edge angle, which needs no trigonometry.
static double half_tangent(const struct cutter *cutter, double offset)
{
    double sine = clamp(offset / cutter->half_width, -1, 1);
    return sine / (1 + sqrt(1 - sine * sine));
}

static struct angle from_half_tangent(double tangent)
{
    double scale = 1 / (1 + tangent * tangent);
    return (struct angle){2 * tangent * scale, (1 - tangent * tangent) * scale};
}

static void note_extremes(struct chip_section *cut, const struct edge_point *point,
                          struct vec2 heading)
{
    cut->top_chip = greater(cut->top_chip, edge_chip(point, heading));
    cut->top_across = greater(cut->top_across, point->across_speed);
}

static void add_piece(struct chip_section *cut, const struct cutter *cutter,
                      struct edge_point point, double length, struct vec2 heading, double spindle)
{
    struct edge_piece *piece = &cut->pieces[cut->count++];
    piece->point = point;
    piece->length = length;
    edge_piece_load(cutter, piece, heading, spindle);
}

static void add_arc(struct chip_section *cut, const struct cutter *cutter, struct arc arc,
                    double tip_radius, struct vec2 heading, double spindle)
{
    double ends[] = {half_tangent(cutter, arc.from), half_tangent(cutter, arc.to)};
    double span = ends[1] - ends[0];
    for (int i = 0; i < ARC_NODES; i++) {
        struct angle angle = from_half_tangent(ends[0] + arc_nodes[i].place * span);
        struct edge_point point = edge_in_turning(cutter, tip_radius, angle);
        double length = cutter->radius * (1 + angle.cos) * arc_nodes[i].weight * span;
        add_piece(cut, cutter, point, length, heading, spindle);
        cut->length += length;
        note_extremes(cut, &point, heading);
    }
    for (int i = 0; i < 2; i++) {
        struct edge_point point = edge_in_turning(cutter, tip_radius, from_half_tangent(ends[i]));
        note_extremes(cut, &point, heading);
    }
}

// With a radial feed the chip is thickest inside the arc, where the edge faces the feed.
static void note_plunge(struct chip_section *cut, const struct cutter *cutter, struct arc arc,
                        double tip_radius, struct vec2 heading)
{
    struct vec2 sideways = {-heading.radial, heading.axial};
    double offset = clamp(edge_watershed(cutter, tip_radius, sideways), arc.from, arc.to);
    struct edge_point point =
        edge_in_turning(cutter, tip_radius, from_half_tangent(half_tangent(cutter, offset)));
    note_extremes(cut, &point, heading);
}

static void add_band(struct chip_section *cut, const struct cutter *cutter, double axial,
                     double spindle)
{
    const struct band *band = &cutter->band;
    cut->length = cutter->radius * (band->end - band->start);
    cut->top_chip = band->top_chip * greater(axial, 0);
    cut->top_across = band->top_across;
    for (int i = 0; i < ARC_NODES; i++) {
        struct angle cutting = band->nodes[i];
        struct angle burnishing = {-cutting.sin, cutting.cos};
        double length = cut->length * arc_nodes[i].weight;
        add_piece(cut, cutter, edge_in_sphere(cutter, cutting), length, (struct vec2){axial, 0},
                  spindle);
        if (cutter->settings.flank_load > 0)
            add_piece(cut, cutter, edge_in_sphere(cutter, burnishing), length, (struct vec2){0},
                      spindle);
    }
}

void chip_section_build(struct chip_section *cut, const struct cutter *cutter,
                        const struct engagement *engagement, double spindle)
{
    const struct contact *contact = &engagement->contact;
    struct vec2 heading = engagement->heading;
    cut->count = 0;
    cut->length = cut->top_chip = cut->top_across = 0;
    if (cutter->settings.scheme == SCHEME_SPHERE) {
        if (contact->count > 0)
            add_band(cut, cutter, heading.axial, spindle);
        return;
    }
    for (int i = 0; i < contact->count; i++) {
        add_arc(cut, cutter, contact->arcs[i], engagement->tip_radius, heading, spindle);
        if (heading.radial < 0)
            note_plunge(cut, cutter, contact->arcs[i], engagement->tip_radius, heading);
    }
}

double chip_section_band_balance(const struct cutter *cutter, double spindle, double factor)
{
    struct chip_section cut;
    chip_section_build(&cut, cutter, &(struct engagement){.contact.count = 1, .heading = {1, 0}},
                       spindle);
    return rolling_balance(cutter, cut.pieces, cut.count, factor);
}

bool chip_section_is_firm(const struct chip_section *cut, const struct cutter *cutter)
{
    if (cutter->settings.scheme == SCHEME_SPHERE)
        return cut->count > 0;
    return square(cut->length) > 2 * cutter->radius * FIRM_DEPTH;
}

bool engagement_is_like(const struct engagement *a, const struct engagement *b)
{
    struct vec2 turned = vec2_from_to(a->heading, b->heading);
    bool like = a->contact.count == b->contact.count &&
                vec2_dot(turned, turned) < square(LIKE / 4) &&
                fabs(a->tip_radius - b->tip_radius) <= LIKE * a->tip_radius;
    for (int i = 0; i < a->contact.count && like; i++) {
        struct arc one = a->contact.arcs[i];
        struct arc other = b->contact.arcs[i];
        like = fabs(one.from - other.from) + fabs(one.to - other.to) <= LIKE * (one.to - one.from);
    }
    return like;
}
