// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/estimate.h"

#include "model/contact.h"
#include "model/rolling.h"

#define LEAST_FEED 1e-6  // mm a turn; less is no feed at all
#define MOST_FEED 1e3    // mm a turn; bounds a tool that moves while the spindle barely turns
#define MOST_ROLLING 1e4 // likewise, a cup that coasts

void section_sum(struct section *section, const struct cup *cup, const struct edge_piece *pieces,
                 int count, double tip_radius, double factor, double rolling)
{
    section->ideal = rolling_ideal(cup, tip_radius, rolling_balance(cup, pieces, count, factor));
    section->loads = edge_loads(cup, pieces, count, isnan(rolling) ? section->ideal : rolling);
}

void estimate_loads(struct estimate *estimate, const struct section *section)
{
    const struct edge_loads *loads = &section->loads;
    double factor = estimate->factor;
    estimate->firm = section->firm;
    estimate->chip = section->top_chip * estimate->feed;
    estimate->across = section->top_across;
    estimate->force = vec3_add(loads->flank.force, loads->chip.force, factor);
    estimate->torque = loads->flank.torque + loads->chip.torque * factor;
    estimate->cutter_torque = loads->flank.cutter_torque + loads->chip.cutter_torque * factor;
    estimate->shear = loads->chip.shear * factor;
    estimate->rake_rub = loads->chip.friction * factor;
    estimate->flank_rub = loads->flank.friction;
    estimate->volume = loads->volume * estimate->feed;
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

static void renew_section(struct section *section, const struct scene *scene)
{
    const struct path *path = scene->path;
    const struct cup *cup = scene->cup;
    section->current = true;
    section->fed = scene->cut.feed > 0;
    struct vec2 heading =
        section->fed ? vec2_scale(path->feed, 1 / vec2_length(path->feed)) : path->heading;
    section->contact = (struct contact){0};
    if (scene->stock_known)
        contact_find(&section->contact, scene->stock, scene->blank, cup, path->tip, heading);
    if (section->contact.count == 0 || !section->fed) {
        section->ideal = ideal_in_air(scene);
        return;
    }
    struct cut cut;
    cut_build(&cut, cup, &section->contact, path->tip.radial, heading, spindle_rate(scene));
    section->firm = cut_is_firm(&cut, cup);
    section->top_chip = cut.top_chip;
    section->top_across = cut.top_across;
    section->feed = scene->cut.feed;
    section->factor = feed_factor(cup, section->feed);
    section_sum(section, cup, cut.pieces, cut.count, path->tip.radial, section->factor,
                measured_rolling(scene));
}

// Within a percent of the section's feed, the tangent is true to 0.001% and costs no logarithm.
static double factor_near(const struct section *section, const struct cup *cup, double feed)
{
    double change = feed / section->feed - 1;
    if (fabs(change) < 0.01)
        return section->factor * (1 + (1 - cup->settings.mc) * change);
    return feed_factor(cup, feed);
}

void estimate_cut(struct scene *scene, struct section *section)
{
    struct estimate *estimate = &scene->cut;
    double travel = vec2_length(scene->path->feed);
    bool fed = travel > LEAST_FEED && scene->spindle->speed > 0;
    estimate->feed = fed ? lesser(travel, MOST_FEED) : 0;
    if (scene->beat || !section->current || fed != section->fed || scene->path->jumped)
        renew_section(section, scene);

    double measured = measured_rolling(scene);
    estimate->ideal = section->ideal;
    estimate->rolling = isnan(measured) ? section->ideal : measured;
    estimate->engaged = section->contact.count > 0;
    estimate->depth = section->contact.depth;
    estimate->too_deep = section->contact.too_deep;
    if (estimate->engaged && fed) {
        estimate->factor = factor_near(section, scene->cup, estimate->feed);
        estimate_loads(estimate, section);
    }
}
