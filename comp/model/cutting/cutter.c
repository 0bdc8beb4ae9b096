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

double cup_band_cosine(const struct cup *cup, double diameter)
{
    const struct band *band = &cup->band;
    double axial = half_leg(cup->settings.sphere_diameter, diameter);
    return (axial - band->offset * band->axis.cos) / (cup->radius * band->axis.sin);
}

static void prepare_band(struct cup *cup)
{
    const struct cup_settings *settings = &cup->settings;
    struct band *band = &cup->band;
    band->axis = angle_of(settings->axis_angle * DEGREE);
    band->offset = half_leg(settings->sphere_diameter, settings->cutter_diameter);
    if (settings->edge_offset == EDGE_OFFSET_HOLDER)
        band->offset = -band->offset;
    band->start = acos(clamp(cup_band_cosine(cup, settings->band_inner_diameter), -1, 1));
    band->end = acos(clamp(cup_band_cosine(cup, settings->band_outer_diameter), -1, 1));
    for (int i = 0; i < ARC_NODES; i++)
        band->nodes[i] = angle_of(band->start + arc_nodes[i].place * (band->end - band->start));

    double sphere_radius = settings->sphere_diameter / 2;
    double fastest = clamp(M_PI / 2, band->start, band->end);
    band->top_across = sphere_radius * band->axis.sin * sin(fastest);
    band->top_chip =
        half_leg(settings->sphere_diameter, settings->band_inner_diameter) / sphere_radius;
}

static void prepare_material(struct cup *cup)
{
    const struct cup_settings *settings = &cup->settings;
    cup->rake = angle_of(settings->rake * DEGREE);
    // Kienzle's rule: each degree of rake takes one percent off the force.
    cup->cutting_load = settings->kc * (1 - settings->rake / 100);
    cup->normal_share = cup->rake.cos - settings->thrust_ratio * cup->rake.sin;
    cup->friction_share = cup->rake.sin + settings->thrust_ratio * cup->rake.cos;
    cup->usual_factor = pow(settings->scheme == SCHEME_SPHERE ? 0.015 : 0.3, 1 - settings->mc);
}

void cup_prepare(struct cup *cup, const struct cup_settings *settings)
{
    *cup = (struct cup){.settings = *settings, .radius = settings->cutter_diameter / 2};
    cup->inclination = angle_of(settings->inclination * DEGREE);
    cup->half_width = cup->radius * cup->inclination.cos;
    cup->stretch = 1 / cup->inclination.cos;
    if (settings->scheme == SCHEME_SPHERE)
        prepare_band(cup);
    prepare_material(cup);
}
