// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/edge_geometry.h"

// Keeps a direction finite where the material stands still, on the spindle axis.
#define TINY 1e-12

struct edge_point edge_point_from(struct vec3 place, struct vec3 tangent, double hand, double way)
{
    struct edge_point point = {.place = place, .along = vec3_scale(tangent, way)};
    struct vec3 motion = {0, -place.tangential, place.radial};
    point.along_speed = vec3_dot(motion, point.along);
    struct vec3 across = vec3_add(motion, point.along, -point.along_speed);
    point.across_speed = vec3_length(across);
    double per_speed = 1 / (point.across_speed + TINY);
    point.across = vec3_scale(across, per_speed);
    // The material's motion crossed with the tangent, whose length is the cutting speed.
    struct vec3 normal = {-tangent.radial * place.radial - tangent.tangential * place.tangential,
                          tangent.axial * place.radial, tangent.axial * place.tangential};
    point.normal = vec3_scale(normal, hand * per_speed);
    return point;
}
