// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/edge_geometry.h"

// Keeps a direction finite where the material stands still, on the spindle axis.
#define TINY 1e-12

static void split_motion(struct edge_point *point)
{
    struct vec3 motion = {0, -point->place.tangential, point->place.radial};
    point->along_speed = vec3_dot(motion, point->along);
    struct vec3 across = vec3_add(motion, point->along, -point->along_speed);
    point->across_speed = vec3_length(across);
    point->across = vec3_scale(across, 1 / (point->across_speed + TINY));
}

struct edge_point edge_in_turning(const struct cutter *cutter, double tip_radius,
                                  struct angle angle)
{
    struct angle tilt = cutter->inclination;
    double aside = cutter->radius * angle.sin;
    struct vec3 tangent = {angle.cos * tilt.cos, angle.sin, angle.cos * tilt.sin};
    struct edge_point point = {
        .place = {aside * tilt.cos, tip_radius + cutter->radius * (1 - angle.cos),
                  aside * tilt.sin},
        .along = vec3_scale(tangent, copysign(1, tilt.sin)),
    };
    split_motion(&point);
    // The material's motion crossed with the tangent, whose length is the cutting speed.
    struct vec3 normal = {
        -tangent.radial * point.place.radial - tangent.tangential * point.place.tangential,
        tangent.axial * point.place.radial, tangent.axial * point.place.tangential};
    point.normal = vec3_scale(normal, 1 / (point.across_speed + TINY));
    return point;
}

struct edge_point edge_in_sphere(const struct cutter *cutter, struct angle angle)
{
    struct angle axis = cutter->band.axis;
    double offset = cutter->band.offset;
    double up = cutter->radius * angle.cos;
    struct edge_point point = {
        .place = {offset * axis.cos + up * axis.sin, -offset * axis.sin + up * axis.cos,
                  -cutter->radius * angle.sin},
        .along = {angle.sin * axis.sin, angle.sin * axis.cos, angle.cos},
    };
    split_motion(&point);
    point.normal = vec3_scale(point.place, -2 / cutter->settings.sphere_diameter);
    return point;
}

struct edge_point edge_at(const struct cutter *cutter, double tip_radius, struct angle angle)
{
    if (cutter->settings.scheme == SCHEME_SPHERE)
        return edge_in_sphere(cutter, angle);
    return edge_in_turning(cutter, tip_radius, angle);
}

double edge_reach(const struct cutter *cutter, double tip_radius, double stock_radius)
{
    if (stock_radius <= tip_radius)
        return 0;
    // The edge's rise above the tip solves: a rise^2 + 2 b rise = c.
    double a = square(cutter->inclination.cos);
    double b = tip_radius + cutter->radius * square(cutter->inclination.sin);
    double c = square(stock_radius) - square(tip_radius);
    double rise = lesser(c / (b + sqrt(b * b + a * c)), cutter->radius);
    return cutter->inclination.cos * sqrt(rise * (2 * cutter->radius - rise));
}

double edge_watershed(const struct cutter *cutter, double tip_radius, struct vec2 heading)
{
    if (heading.radial == 0)
        return 0;
    // There the chip is zero. The angle enters its own formula only weakly, so two rounds do.
    struct angle angle = {0, 1};
    for (int round = 0; round < 2; round++) {
        double radial = tip_radius + cutter->radius * (1 - angle.cos) + TINY;
        double rise =
            heading.radial * copysign(1, heading.axial) * cutter->inclination.cos * radial;
        double run = fabs(heading.axial) *
                     (radial + cutter->radius * angle.cos * square(cutter->inclination.sin));
        double length = sqrt(rise * rise + run * run);
        angle = (struct angle){rise / length, run / length};
    }
    return cutter->half_width * angle.sin;
}
