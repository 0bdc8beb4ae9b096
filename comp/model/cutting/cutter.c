// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/cutter.h"

#include "model/cutting/scheme.h"

const struct arc_node arc_nodes[ARC_NODES] = {
    {0.069431844202973712, 0.173927422568726929},
    {0.330009478207571868, 0.326072577431273071},
    {0.669990521792428132, 0.326072577431273071},
    {0.930568155797026288, 0.173927422568726929},
};

static void prepare_material(struct cutter *cutter)
{
    const struct tool_settings *settings = &cutter->settings;
    cutter->rake = angle_of(settings->rake * DEGREE);
    // Kienzle's rule: each degree of rake takes one percent off the force.
    cutter->cutting_load = settings->kc * (1 - settings->rake / 100);
    cutter->normal_share = cutter->rake.cos - settings->thrust_ratio * cutter->rake.sin;
    cutter->friction_share = cutter->rake.sin + settings->thrust_ratio * cutter->rake.cos;
    cutter->usual_factor = feed_factor(cutter, cutter_scheme(cutter)->usual_feed);
}

static void find_reach(struct cutter *cutter, const struct edge_shape *shape)
{
    cutter->reach = (struct range){shape->farthest(cutter, 0, (struct vec2){-1, 0}).axial,
                                   shape->farthest(cutter, 0, (struct vec2){1, 0}).axial};
    cutter->lowest = shape->farthest(cutter, 0, (struct vec2){0, -1}).axial;
    cutter->highest = shape->farthest(cutter, 0, (struct vec2){0, 1}).axial;
}

void cutter_take_outline(struct cutter *cutter, const struct tool_description *tool)
{
    tool_outline_build(&cutter->outline, tool);
    find_reach(cutter, insert_scheme.shape);
}

void cutter_prepare(struct cutter *cutter, const struct tool_settings *settings)
{
    *cutter = (struct cutter){.settings = *settings, .radius = settings->cutter_diameter / 2};
    cutter->inclination = angle_of(settings->inclination * DEGREE);
    prepare_material(cutter);
    cutter_scheme(cutter)->prepare(cutter);
    if (cutter_scheme(cutter)->shape)
        find_reach(cutter, cutter_scheme(cutter)->shape);
}
