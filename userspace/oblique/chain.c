// SPDX-License-Identifier: GPL-2.0-or-later
#include "oblique/chain.h"

#include <stddef.h>

#include "model/cutting/cutter.h"

#define ROUNDING 1e-12 // of a force: what sines and cosines leave of a zero

static void resolve_forces(const struct oblique_cut *cut, struct oblique *out)
{
    struct angle inclination = angle_of(cut->inclination * DEGREE);
    struct angle rake = angle_of(cut->rake * DEGREE);
    double pz = cut->pz - cut->flank_drag;
    double px = cut->px - cut->flank_normal;
    out->peak_edge_normal = hypot(pz, cut->py);
    out->peak_inclination = atan2(cut->py, pz) / DEGREE;
    out->edge_normal = pz * inclination.cos + cut->py * inclination.sin;
    out->friction_along = pz * inclination.sin - cut->py * inclination.cos;
    out->normal = out->edge_normal * rake.cos - px * rake.sin;
    out->friction_normal = out->edge_normal * rake.sin + px * rake.cos;
    double *forces[] = {&out->edge_normal, &out->friction_along, &out->normal,
                        &out->friction_normal};
    for (size_t i = 0; i < sizeof forces / sizeof *forces; i++)
        if (fabs(*forces[i]) < ROUNDING * cut->pz)
            *forces[i] = 0;
    out->friction = hypot(out->friction_normal, out->friction_along);
}

static const char *check_forces(const struct oblique_cut *cut, const struct oblique *out)
{
    if (fabs(cut->inclination) >= 90)
        return "an edge inclined at 90 degrees slides along itself and cuts nothing";
    if (out->edge_normal <= 0)
        return "the normal force on the edge is negative or zero: py outweighs pz at this "
               "inclination; check the signs of py and the inclination";
    if (out->normal <= 0)
        return "the normal force on the rake face is negative or zero: px is too large for this "
               "rake; check px and the rake, and take off the flank's share with --flank-normal";
    if (out->friction_normal < 0)
        return "friction is negative, so it would pull the chip up the rake face: px is too small "
               "for this rake; check the signs of px and the rake, and --flank-normal";
    if (out->friction_normal == 0 && out->friction > 0)
        return "all the friction lies along the edge, so the chip never leaves it and the shear "
               "work is negative without limit; check px, py and the rake";
    return NULL;
}

static void deform_chip(const struct oblique_cut *cut, struct oblique *out)
{
    struct angle rake = angle_of(cut->rake * DEGREE);
    double flow = atan2(out->friction_along, out->friction_normal);
    double skew = cos(flow) / cos(cut->inclination * DEGREE);
    out->friction_coefficient = out->friction / out->normal;
    out->flow_angle = flow / DEGREE;
    out->shear_angle = atan2(rake.cos, cut->compression - rake.sin) / DEGREE;
    out->shortening = cut->compression * skew;
    out->widening = cut->widening * skew;
    out->thickening = out->shortening / out->widening;
    out->chip_speed = cut->speed / out->shortening;
}

// Shear is worked out from its own forces and slips, not as a remainder, so that the three parts
// adding up to the whole is a check.
static void split_work(const struct oblique_cut *cut, struct oblique *out)
{
    double speed = cut->speed * METRE_PER_MINUTE / METRE;
    struct angle inclination = angle_of(cut->inclination * DEGREE);
    struct angle plane = angle_of(out->shear_angle * DEGREE);
    double shear_force = out->edge_normal * plane.cos - (cut->px - cut->flank_normal) * plane.sin;
    double slip_across =
        inclination.cos * cos(cut->rake * DEGREE) / cos((out->shear_angle - cut->rake) * DEGREE);
    double slip_along = inclination.sin - sin(out->flow_angle * DEGREE) / out->shortening;
    out->power_shear = (shear_force * slip_across + out->friction_along * slip_along) * speed;
    out->power_rake = out->friction * speed / out->shortening;
    out->power_flank = cut->flank_drag * speed;
}

struct oblique oblique_solve(const struct oblique_cut *cut)
{
    struct oblique forces = {0,   0,   0,   0,   0,   0,   0,   0,   NULL, NAN,
                             NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    resolve_forces(cut, &forces);
    forces.power = cut->pz * cut->speed * METRE_PER_MINUTE / METRE;
    forces.impossible = check_forces(cut, &forces);
    if (forces.impossible)
        return forces;
    struct oblique whole = forces;
    deform_chip(cut, &whole);
    split_work(cut, &whole);
    if (whole.power_shear >= 0)
        return whole;
    forces.impossible = "the shear work is negative: friction on the rake face would take more "
                        "than the whole power; the compression is too low for these forces, or "
                        "py does not belong to this inclination";
    return forces;
}
