// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/estimate.h"

#include "model/contact.h"
#include "model/rolling.h"

#define LEAST_FEED 1e-6  // mm a turn; less is no feed at all
#define MOST_FEED 1e3    // mm a turn; bounds a tool that moves while the spindle barely turns
#define MOST_ROLLING 1e4 // likewise, a cup that coasts

void estimate_loads(struct estimate *estimate, const struct cup *cup,
                    const struct edge_piece *pieces, int count, double tip_radius, double feed,
                    double rolling)
{
    double factor = estimate->factor = feed_factor(cup, feed);
    estimate->ideal = rolling_ideal(cup, tip_radius, rolling_balance(cup, pieces, count, factor));
    estimate->rolling = isnan(rolling) ? estimate->ideal : rolling;

    struct edge_loads loads = edge_loads(cup, pieces, count, estimate->rolling);
    estimate->force = vec3_add(loads.flank.force, loads.chip.force, factor);
    estimate->torque = loads.flank.torque + loads.chip.torque * factor;
    estimate->cutter_torque = loads.flank.cutter_torque + loads.chip.cutter_torque * factor;
    estimate->shear = loads.chip.shear * factor;
    estimate->rake_rub = loads.chip.friction * factor;
    estimate->flank_rub = loads.flank.friction;
    estimate->volume = loads.volume * feed;
}

// With no chip, the ideal is the speed at which the cup would roll if it began to cut.
static double ideal_in_air(const struct scene *scene)
{
    const struct cup *cup = scene->cup;
    double tip_radius = scene->path->tip.radial;
    if (cup->settings.scheme != SCHEME_SPHERE)
        return rolling_ideal(cup, tip_radius, rolling_nominal(cup, tip_radius));
    return rolling_ideal(cup, tip_radius, cup->band.rolling);
}

static double measured_rolling(const struct scene *scene)
{
    if (scene->cup->settings.cutter_counts == 0)
        return NAN;
    if (scene->spindle->speed == 0)
        return 0;
    return lesser(scene->cutter->speed / scene->spindle->speed, MOST_ROLLING);
}

static void estimate_chip(struct scene *scene, const struct contact *contact, struct vec2 heading)
{
    struct estimate *estimate = &scene->cut;
    double tip_radius = scene->path->tip.radial;
    struct cut cut;
    cut_build(&cut, scene->cup, contact, tip_radius, heading, spindle_rate(scene));
    estimate->firm = cut_is_firm(&cut, scene->cup);
    estimate->chip = cut.top_chip * estimate->feed;
    estimate->across = cut.top_across;
    estimate_loads(estimate, scene->cup, cut.pieces, cut.count, tip_radius, estimate->feed,
                   measured_rolling(scene));
}

void estimate_cut(struct scene *scene)
{
    const struct path *path = scene->path;
    struct estimate *estimate = &scene->cut;
    double travel = vec2_length(path->feed);
    bool fed = travel > LEAST_FEED && scene->spindle->speed > 0;
    struct vec2 heading = fed ? vec2_scale(path->feed, 1 / travel) : path->heading;

    struct contact contact = {0};
    if (scene->stock_known)
        contact_find(&contact, scene->stock, scene->blank, scene->cup, path->tip, heading);
    estimate->engaged = contact.count > 0;
    estimate->depth = contact.depth;
    estimate->too_deep = contact.too_deep;
    estimate->feed = fed ? lesser(travel, MOST_FEED) : 0;
    if (estimate->engaged && fed) {
        estimate_chip(scene, &contact, heading);
        return;
    }
    double measured = measured_rolling(scene);
    estimate->ideal = ideal_in_air(scene);
    estimate->rolling = isnan(measured) ? estimate->ideal : measured;
}
