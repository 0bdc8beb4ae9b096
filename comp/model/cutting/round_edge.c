// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/round_edge.h"

#define ROUNDING 1e-9 // mm
// The cosine of the angle within which a feed runs towards a part of the edge, not past it.
#define TOWARDS 0.7
#define QUARTER (0.98 * M_PI / 2) // radians of edge, less what rounding and the stock's cells lose

static struct edge_place place_at(const struct cutter *cutter, double tip_radius,
                                  struct angle angle)
{
    const struct cup_setting *setting = &cutter->setting;
    struct vec3 place = {0, tip_radius, 0};
    place = vec3_add(place, setting->tangent, cutter->radius * angle.sin);
    place = vec3_add(place, setting->inwards, cutter->radius * (1 - angle.cos));
    return (struct edge_place){
        place, vec3_add(vec3_scale(setting->tangent, angle.cos), setting->inwards, angle.sin)};
}

struct edge_place round_edge_at(const struct cutter *cutter, double tip_radius, double along)
{
    return place_at(cutter, tip_radius, angle_of(along / cutter->radius));
}

struct edge_point round_edge_point(const struct cutter *cutter, double tip_radius, double along)
{
    struct edge_place at = cutter_scheme(cutter)->shape->at(cutter, tip_radius, along);
    return edge_point_from(at.place, at.tangent, cutter->setting.hand,
                           copysign(1, cutter->inclination.sin));
}

struct edge_bend round_edge_bend(const struct cutter *cutter, double tip_radius, double along)
{
    (void)tip_radius;
    (void)along;
    return (struct edge_bend){INFINITY, cutter->radius};
}

double round_edge_rolling(const struct cutter *cutter, double tip_radius)
{
    return fabs(tip_radius * cutter->inclination.sin) / cutter->radius;
}

static struct vec2 in_plane(struct vec3 way)
{
    return (struct vec2){way.axial, way.radial};
}

// At an angle from the tip, the chip goes as `axial` times its cosine plus `radial` times its sine.
static struct vec2 chip_weights(const struct cutter *cutter, struct vec2 heading)
{
    const struct cup_setting *setting = &cutter->setting;
    return (struct vec2){setting->hand * vec2_cross(heading, in_plane(setting->tangent)),
                         setting->hand * vec2_cross(heading, in_plane(setting->inwards))};
}

// The tilt takes the edge out of the plane of the axes, which moves the place where the chip is
// zero. That place enters its own formula only weakly, so two rounds find it.
static double allow_for_tilt(const struct cutter *cutter, double tip_radius, struct vec2 heading,
                             double radians)
{
    struct vec2 plain = chip_weights(cutter, heading);
    double tilt = cutter->setting.hand * cutter->radius * square(cutter->inclination.sin);
    double shift = 0;
    for (int round = 0; round < 2; round++) {
        struct angle angle = angle_of(radians + shift);
        double radial = greater(place_at(cutter, tip_radius, angle).place.radial, ROUNDING);
        // Bounded, since next to the axis the edge no longer has a plain leading side.
        double lean = clamp(tilt * angle.cos / radial, -0.9, 10);
        struct vec2 tilted = {plain.axial, plain.radial + heading.axial * lean};
        shift = arc_tangent(vec2_cross(plain, tilted), vec2_dot(plain, tilted));
    }
    return radians + shift;
}

struct range round_edge_leading(const struct cutter *cutter, double tip_radius, struct vec2 heading)
{
    struct vec2 weights = chip_weights(cutter, heading);
    double middle = weights.axial == 0 ? copysign(M_PI / 2, weights.radial)
                                       : arc_tangent(weights.radial, weights.axial);
    struct range angles = {middle - M_PI / 2, middle + M_PI / 2};
    if (heading.axial != 0 && heading.radial != 0)
        angles = (struct range){allow_for_tilt(cutter, tip_radius, heading, angles.from),
                                allow_for_tilt(cutter, tip_radius, heading, angles.to)};
    return (struct range){angles.from * cutter->radius, angles.to * cutter->radius};
}

struct vec2 round_edge_farthest(const struct cutter *cutter, double tip_radius,
                                struct vec2 direction)
{
    struct vec2 heading = vec2_left(direction);
    struct vec2 weights = chip_weights(cutter, heading);
    double hand = cutter->setting.hand;
    if (heading.axial != 0 && heading.radial != 0) {
        struct range leading = round_edge_leading(cutter, tip_radius, heading);
        return in_section(
            round_edge_at(cutter, tip_radius, hand > 0 ? leading.from : leading.to).place);
    }
    weights = vec2_scale(weights, hand / (vec2_length(weights) + 1e-300));
    return in_section(
        place_at(cutter, tip_radius, (struct angle){-weights.axial, weights.radial}).place);
}

struct range round_edge_across(const struct cutter *cutter, double tip_radius, double offset)
{
    double aside = fabs(offset) / cutter->inclination.cos;
    if (aside > cutter->radius + ROUNDING)
        return NO_RANGE;
    double half = sqrt(greater(square(cutter->radius) - square(aside), 0));
    double centre = tip_radius + cutter->radius * cutter->setting.inwards.radial;
    double off_plane = square(aside * cutter->inclination.sin);
    if (centre + half <= 0)
        return NO_RANGE;
    return (struct range){sqrt(square(greater(centre - half, 0)) + off_plane),
                          sqrt(square(centre + half) + off_plane)};
}

static bool cuts_at(const struct contact *contact, double along, double slack)
{
    for (int i = 0; i < contact->count; i++)
        if (along >= contact->arcs[i].from - slack && along <= contact->arcs[i].to + slack)
            return true;
    return false;
}

// The material stands higher than the centre: the side runs into it while the tip cuts too, or
// deeply by itself; or the cup is buried to both its sides.
static bool is_buried(const struct cutter *cutter, const struct engagement *engagement)
{
    const struct contact *contact = &engagement->contact;
    double angle = contact_length(contact) / cutter->radius;
    double sideways = chip_weights(cutter, engagement->heading).radial;
    double side = copysign(M_PI / 2, sideways) * cutter->radius;
    bool side_leads = fabs(sideways) > TOWARDS && cuts_at(contact, side, 0);
    bool tip_cuts = cuts_at(contact, 0, (M_PI / 2 - QUARTER) * cutter->radius);
    return (side_leads && (tip_cuts || angle > QUARTER)) || angle > 2 * QUARTER;
}

void round_edge_measure(const struct cutter *cutter, struct engagement *engagement)
{
    struct contact *contact = &engagement->contact;
    struct vec2 inwards = in_plane(cutter->setting.inwards);
    struct vec2 tip = {0, engagement->tip_radius};
    const struct edge_shape *shape = cutter_scheme(cutter)->shape;
    struct vec2 first = in_section(shape->at(cutter, tip.radial, contact->arcs[0].from).place);
    struct vec2 last =
        in_section(shape->at(cutter, tip.radial, contact->arcs[contact->count - 1].to).place);
    contact->depth = greater(vec2_dot(vec2_from_to(tip, first), inwards),
                             vec2_dot(vec2_from_to(tip, last), inwards));
    // Fed towards or away from its tip, the cup may cut with its side, far from the tip.
    if (fabs(vec2_dot(engagement->heading, inwards)) > TOWARDS)
        contact->depth = lesser(contact->depth,
                                fabs(vec2_cross(engagement->heading, vec2_from_to(first, last))));
    contact->too_deep = is_buried(cutter, engagement);
}
