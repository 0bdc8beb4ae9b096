// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/chip_section.h"

#include "model/cutting/scheme.h"

// mm. An arc counts as firm when it is as long as that of a cut this deep.
#define FIRM_DEPTH 0.02
#define LIKE 0.0005 // share by which two engagements may differ
#define INSIDE 1e-9 // mm from a joint, so that a point belongs to its own side of a sharp corner

void chip_section_add(struct chip_section *section, const struct cutter *cutter,
                      struct edge_point point, double length, struct vec2 feed, double spindle)
{
    if (section->count == MAX_PIECES)
        return;
    struct edge_piece *piece = &section->pieces[section->count++];
    piece->point = point;
    piece->length = length;
    edge_piece_load(cutter, piece, feed, spindle);
}

static struct vec3 half_a_turn_on(struct vec3 way)
{
    return (struct vec3){way.axial, -way.radial, -way.tangential};
}

static struct edge_point other_lip(struct edge_point point)
{
    point.place = half_a_turn_on(point.place);
    point.along = half_a_turn_on(point.along);
    point.across = half_a_turn_on(point.across);
    point.normal = half_a_turn_on(point.normal);
    return point;
}

enum { SAMPLES = ARC_NODES + 2 }; // the ends too

struct peak {
    double place, value;
    bool between; // two samples
};

// The chip may be thickest, or the work fastest, between two samples: near the top of a parabola.
static struct peak highest(const double *places, const double *values)
{
    int best = 0;
    for (int i = 1; i < SAMPLES; i++)
        best = values[i] > values[best] ? i : best;
    if (best == 0 || best == SAMPLES - 1)
        return (struct peak){places[best], values[best], false};
    double before = places[best] - places[best - 1], after = places[best + 1] - places[best];
    double rise = (values[best] - values[best - 1]) / before;
    double fall = (values[best] - values[best + 1]) / after;
    double slope = (rise * after - fall * before) / (before + after);
    double shift = slope * (before + after) / (2 * (rise + fall) + 1e-300);
    return (struct peak){places[best] + shift, values[best] + slope * shift / 2, true};
}

static void add_arc(struct chip_section *section, const struct cutter *cutter,
                    const struct engagement *engagement, struct range arc, double spindle)
{
    bool two_lips = cutter->outline.lips == 2;
    struct vec2 feed = vec2_scale(engagement->heading, two_lips ? 0.5 : 1);
    double span = arc.to - arc.from;
    double places[SAMPLES], chips[SAMPLES], speeds[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        bool is_node = i > 0 && i <= ARC_NODES;
        places[i] = is_node ? arc_nodes[i - 1].place : i > 0;
        double along = arc.from + INSIDE + places[i] * (span - 2 * INSIDE);
        struct edge_point point =
            cutter_scheme(cutter)->point(cutter, engagement->tip_radius, along);
        chips[i] = edge_chip(&point, feed);
        speeds[i] = point.across_speed;
        if (!is_node)
            continue;
        double length = span * arc_nodes[i - 1].weight;
        chip_section_add(section, cutter, point, length, feed, spindle);
        if (two_lips)
            chip_section_add(section, cutter, other_lip(point), length,
                             (struct vec2){feed.axial, -feed.radial}, spindle);
    }
    section->length += span;
    struct peak chip = highest(places, chips);
    // On a long arc the parabola finds the place well, but falls short of the value.
    if (chip.between) {
        struct edge_point point = cutter_scheme(cutter)->point(cutter, engagement->tip_radius,
                                                               arc.from + chip.place * span);
        chip.value = greater(chip.value, edge_chip(&point, feed));
    }
    section->top_chip = greater(section->top_chip, chip.value);
    section->top_across = greater(section->top_across, highest(places, speeds).value);
}

void chip_section_divide(struct chip_section *section, const struct cutter *cutter,
                         const struct engagement *engagement, double spindle)
{
    const struct edge_shape *shape = cutter_scheme(cutter)->shape;
    for (int i = 0; i < engagement->contact.count; i++) {
        struct range rest = engagement->contact.arcs[i];
        for (int part = 0; part < OUTLINE_SEGMENTS && rest.from < rest.to; part++) {
            double until =
                lesser(shape->bend(cutter, engagement->tip_radius, rest.from).until, rest.to);
            if (until - rest.from > 4 * INSIDE)
                add_arc(section, cutter, engagement, (struct range){rest.from, until}, spindle);
            rest.from = until;
        }
    }
}

void chip_section_build(struct chip_section *section, const struct cutter *cutter,
                        const struct engagement *engagement, double spindle)
{
    section->count = 0;
    section->length = section->top_chip = section->top_across = 0;
    if (engagement->contact.count > 0)
        cutter_scheme(cutter)->divide(section, cutter, engagement, spindle);
}

bool is_firm_length(const struct cutter *cutter, double length)
{
    if (cutter_scheme(cutter)->engages_at_once)
        return length > 0;
    return square(length) > 2 * cutter->radius * FIRM_DEPTH;
}

bool engagement_is_like(const struct engagement *a, const struct engagement *b)
{
    struct vec2 turned = vec2_from_to(a->heading, b->heading);
    bool like = a->contact.count == b->contact.count &&
                a->contact.sure_share == b->contact.sure_share &&
                vec2_dot(turned, turned) < square(LIKE / 4) &&
                fabs(a->tip_radius - b->tip_radius) <= LIKE * fabs(a->tip_radius);
    for (int i = 0; i < a->contact.count && like; i++) {
        struct range one = a->contact.arcs[i];
        struct range other = b->contact.arcs[i];
        like = fabs(one.from - other.from) + fabs(one.to - other.to) <= LIKE * (one.to - one.from);
    }
    return like;
}
