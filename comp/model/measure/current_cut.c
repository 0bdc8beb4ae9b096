// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/current_cut.h"

#include "model/cutting/contact.h"
#include "model/cutting/rolling_speed.h"

#define LEAST_FEED 1e-6  // mm a turn; less is no feed at all
#define OLDEST_SUMS 0.06 // s; the spindle's speed and the feed bear on them a little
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

static struct vec2 chip_heading(const struct scene *scene)
{
    const struct path *path = scene->path;
    return scene->cut.feed > 0 ? vec2_scale(path->feed, 1 / vec2_length(path->feed))
                               : path->heading;
}

static void find_contact(struct section *section, const struct scene *scene)
{
    struct engagement *found = &section->found;
    *found =
        (struct engagement){.tip_radius = scene->path->tip.radial, .heading = chip_heading(scene)};
    if (scene->stock_known)
        contact_find(&found->contact, scene->stock, scene->blank, scene->cup, scene->path->tip,
                     found->heading);
}

static bool sums_hold(const struct section *section, const struct scene *scene)
{
    return section->age < OLDEST_SUMS && engagement_is_like(&section->found, &section->summed) &&
           !(fabs(measured_rolling(scene) - section->rolling) > 0.01 * section->rolling);
}

static void divide_contact(struct section *section, const struct scene *scene)
{
    cut_build(&section->cut, scene->cup, &section->found, spindle_rate(scene));
    section->divided = true;
}

static void renew_sums(struct section *section, const struct scene *scene)
{
    const struct cup *cup = scene->cup;
    const struct cut *cut = &section->cut;
    section->current = true;
    section->divided = false;
    section->age = 0;
    section->fed = scene->cut.feed > 0;
    section->summed = section->found;
    section->rolling = measured_rolling(scene);
    if (cut->count == 0 || !section->fed) {
        section->ideal = ideal_in_air(scene);
        return;
    }
    section->firm = cut_is_firm(cut, cup);
    section->top_chip = cut->top_chip;
    section->top_across = cut->top_across;
    section->feed = scene->cut.feed;
    section->factor = feed_factor(cup, section->feed);
    section_sum(section, cup, cut->pieces, cut->count, section->summed.tip_radius, section->factor,
                section->rolling);
}

static void keep_up(struct section *section, const struct scene *scene)
{
    bool outdated =
        !section->current || (scene->cut.feed > 0) != section->fed || scene->path->jumped;
    section->age += scene->period;
    if (outdated || scene->beat.contact)
        find_contact(section, scene);
    if (outdated || (scene->beat.pieces && !sums_hold(section, scene)))
        divide_contact(section, scene);
    if (outdated || (scene->beat.sums && section->divided))
        renew_sums(section, scene);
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
    keep_up(section, scene);

    double measured = measured_rolling(scene);
    estimate->ideal = section->ideal;
    estimate->rolling = isnan(measured) ? section->ideal : measured;
    estimate->engaged = section->summed.contact.count > 0;
    estimate->depth = section->found.contact.depth;
    estimate->too_deep = section->found.contact.too_deep;
    if (estimate->engaged && fed) {
        estimate->factor = factor_near(section, scene->cup, estimate->feed);
        estimate_loads(estimate, section);
    }
}
