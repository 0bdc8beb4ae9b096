// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/cutter.h"

const struct arc_node arc_nodes[ARC_NODES] = {
    {0.069431844202973712, 0.173927422568726929},
    {0.330009478207571868, 0.326072577431273071},
    {0.669990521792428132, 0.326072577431273071},
    {0.930568155797026288, 0.173927422568726929},
};

// The other leg of a right triangle, from two diameters.
static double half_leg(double hypotenuse, double leg)
{
    return sqrt(greater(square(hypotenuse) - square(leg), 0)) / 2;
}

double cup_band_cosine(const struct cutter *cutter, double diameter)
{
    const struct band *band = &cutter->band;
    double axial = half_leg(cutter->settings.sphere_diameter, diameter);
    return (axial - band->offset * band->axis.cos) / (cutter->radius * band->axis.sin);
}

static void prepare_band(struct cutter *cutter)
{
    const struct tool_settings *settings = &cutter->settings;
    struct band *band = &cutter->band;
    band->axis = angle_of(settings->axis_angle * DEGREE);
    band->offset = half_leg(settings->sphere_diameter, settings->cutter_diameter);
    if (settings->edge_offset == EDGE_OFFSET_HOLDER)
        band->offset = -band->offset;
    band->start = acos(clamp(cup_band_cosine(cutter, settings->band_inner_diameter), -1, 1));
    band->end = acos(clamp(cup_band_cosine(cutter, settings->band_outer_diameter), -1, 1));
    for (int i = 0; i < ARC_NODES; i++)
        band->nodes[i] = angle_of(band->start + arc_nodes[i].place * (band->end - band->start));

    double sphere_radius = settings->sphere_diameter / 2;
    double fastest = clamp(M_PI / 2, band->start, band->end);
    band->top_across = sphere_radius * band->axis.sin * sin(fastest);
    band->top_chip =
        half_leg(settings->sphere_diameter, settings->band_inner_diameter) / sphere_radius;
}

static void prepare_material(struct cutter *cutter)
{
    const struct tool_settings *settings = &cutter->settings;
    cutter->rake = angle_of(settings->rake * DEGREE);
    // Kienzle's rule: each degree of rake takes one percent off the force.
    cutter->cutting_load = settings->kc * (1 - settings->rake / 100);
    cutter->normal_share = cutter->rake.cos - settings->thrust_ratio * cutter->rake.sin;
    cutter->friction_share = cutter->rake.sin + settings->thrust_ratio * cutter->rake.cos;
    cutter->usual_factor = pow(settings->scheme == SCHEME_SPHERE ? 0.015 : 0.3, 1 - settings->mc);
}

void cutter_prepare(struct cutter *cutter, const struct tool_settings *settings)
{
    *cutter = (struct cutter){.settings = *settings, .radius = settings->cutter_diameter / 2};
    cutter->inclination = angle_of(settings->inclination * DEGREE);
    cutter->half_width = cutter->radius * cutter->inclination.cos;
    cutter->stretch = 1 / cutter->inclination.cos;
    if (settings->scheme == SCHEME_SPHERE)
        prepare_band(cutter);
    prepare_material(cutter);
}
