// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/step.h"

#include <math.h>

static struct xz from_centre(const struct step_path *path, struct xz place)
{
    return (struct xz){place.x - path->centre.x, place.z - path->centre.z};
}

static struct xz turned(struct xz arm, double angle)
{
    double sine = sin(angle), cosine = cos(angle);
    return (struct xz){arm.x * cosine + arm.z * sine, arm.z * cosine - arm.x * sine};
}

double path_radius(const struct step_path *path)
{
    struct xz arm = from_centre(path, path->from);
    return path->angle == 0 ? 0 : hypot(arm.x, arm.z);
}

double path_length(const struct step_path *path)
{
    if (path->angle != 0)
        return path_radius(path) * fabs(path->angle);
    return hypot(path->to.x - path->from.x, path->to.z - path->from.z);
}

struct xz path_place(const struct step_path *path, double share)
{
    struct xz from = path->from, to = path->to;
    if (path->angle == 0 || share >= 1)
        return (struct xz){from.x + (to.x - from.x) * share, from.z + (to.z - from.z) * share};
    // The two ends may be at radii that differ a little. LinuxCNC then makes a spiral too.
    struct xz first = from_centre(path, from), last = from_centre(path, to);
    double growth =
        sqrt((last.x * last.x + last.z * last.z) / (first.x * first.x + first.z * first.z));
    double scale = 1 + (growth - 1) * share;
    struct xz arm = turned(first, path->angle * share);
    return (struct xz){path->centre.x + arm.x * scale, path->centre.z + arm.z * scale};
}

struct xz path_heading(const struct step_path *path, double share)
{
    struct xz way = {path->to.x - path->from.x, path->to.z - path->from.z};
    if (path->angle != 0)
        way = turned(from_centre(path, path->from),
                     path->angle * share + copysign(M_PI / 2, path->angle));
    double length = hypot(way.x, way.z);
    return (struct xz){way.x / length, way.z / length};
}
