// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/current_cut.h"

#include "model/cutting/rolling_speed.h"
#include "model/measure/stock_query.h"

#define LEAST_FEED 1e-6   // mm a turn; less is no feed at all
#define OLDEST_SUMS 0.06  // s; the spindle's speed and the feed bear on them a little
#define MOST_FEED 1e3     // mm a turn; bounds a tool that moves while the spindle barely turns
#define MOST_ROLLING 1e4  // likewise, a cup that coasts
#define LIKE_ROLLING 0.01 // share by which the cup's speed may change before the sums are renewed
#define LIKE_FEED 0.01    // within this share, the force law's tangent is true to 0.001%
#define DEPTH_SLACK 1.01  // so that a pass programmed at MAX_DEPTH is no fault

void cut_sums_add_up(struct cut_sums *sums, const struct cutter *cutter,
                     const struct edge_piece *pieces, int count, double tip_radius, double factor,
                     double rolling)
{
    double balance = rolling_balance(cutter, pieces, count, factor);
    sums->ideal = rolling_ideal(cutter, tip_radius, balance);
    sums->drives = rolling_is_brisk(cutter, tip_radius, pieces, count, balance);
    sums->loads =
        edge_loads(cutter, pieces, count,
                   isnan(rolling) ? sums->ideal : rolling_signed(cutter, rolling, balance));
}

void current_cut_scale(struct current_cut *current, const struct cut_sums *sums)
{
    const struct edge_loads *loads = &sums->loads;
    double factor = current->factor;
    current->firm = sums->firm;
    current->drives = sums->drives;
    current->chip = sums->top_chip * current->feed;
    current->across = sums->top_across;
    current->force = vec3_add(loads->flank.force, loads->chip.force, factor);
    current->torque = loads->flank.torque + loads->chip.torque * factor;
    current->cutter_torque = loads->flank.cutter_torque + loads->chip.cutter_torque * factor;
    current->shear = loads->chip.shear * factor;
    current->rake_rub = loads->chip.friction * factor;
    current->flank_rub = loads->flank.friction;
    current->volume = loads->volume * current->feed;
}

// With no chip, the ideal is the speed at which the cup would roll if it began to cut.
static double ideal_in_air(const struct cycle_data *cycle)
{
    const struct cutter *cutter = cycle->cutter;
    double tip_radius = cycle->motion->tip.radial;
    return rolling_ideal(cutter, tip_radius,
                         cutter_scheme(cutter)->first_rolling(cutter, tip_radius));
}

// NAN for a free cup with no encoder.
static double measured_rolling(const struct cycle_data *cycle)
{
    bool counted = cycle->cutter->settings.cutter_counts > 0;
    if (!counted && !cutter_is_driven(cycle->cutter))
        return NAN;
    if (cycle->spindle->speed == 0)
        return 0;
    double speed = counted ? cycle->cup_encoder->speed : cycle->cup_command;
    return lesser(speed / cycle->spindle->speed, MOST_ROLLING);
}

static struct vec2 chip_heading(const struct cycle_data *cycle)
{
    const struct tool_motion *motion = cycle->motion;
    return cycle->cut.feed > 0 ? vec2_scale(motion->feed, 1 / vec2_length(motion->feed))
                               : motion->heading;
}

static bool is_too_deep(const struct cycle_data *cycle, const struct contact *contact)
{
    double max_depth = cycle->cutter->settings.max_depth;
    return contact->too_deep || (max_depth > 0 && contact->depth > DEPTH_SLACK * max_depth);
}

static void find_contact(struct cut_sums *sums, const struct cycle_data *cycle)
{
    struct vec2 tip = cycle->motion->tip;
    sums->found = stock_engagement(cycle, load_bound(cycle), tip, chip_heading(cycle));
    sums->too_deep = is_too_deep(cycle, &sums->found.contact);
    if (sums->too_deep && cycle->stock->in_doubt) {
        struct engagement sure = stock_engagement(cycle, BOUND_MUST, tip, sums->found.heading);
        sums->too_deep = is_too_deep(cycle, &sure.contact);
    }
}

static bool sums_hold(const struct cut_sums *sums, const struct cycle_data *cycle)
{
    return sums->age < OLDEST_SUMS && engagement_is_like(&sums->found, &sums->summed) &&
           !(fabs(measured_rolling(cycle) - sums->rolling) > LIKE_ROLLING * sums->rolling);
}

static void divide_contact(struct cut_sums *sums, const struct cycle_data *cycle)
{
    chip_section_build(&sums->cut, cycle->cutter, &sums->found, spindle_rate(cycle));
    sums->divided = true;
}

static void renew_sums(struct cut_sums *sums, const struct cycle_data *cycle)
{
    const struct cutter *cutter = cycle->cutter;
    const struct chip_section *cut = &sums->cut;
    sums->current = true;
    sums->divided = false;
    sums->age = 0;
    sums->fed = cycle->cut.feed > 0;
    sums->summed = sums->found;
    sums->rolling = measured_rolling(cycle);
    if (cut->count == 0 || !sums->fed) {
        sums->ideal = ideal_in_air(cycle);
        return;
    }
    sums->firm = stock_is_surely_cut(cycle, &sums->summed);
    sums->top_chip = cut->top_chip;
    sums->top_across = cut->top_across;
    sums->feed = cycle->cut.feed;
    sums->factor = feed_factor(cutter, sums->feed);
    cut_sums_add_up(sums, cutter, cut->pieces, cut->count, sums->summed.tip_radius, sums->factor,
                    sums->rolling);
}

static void keep_up(struct cut_sums *sums, const struct cycle_data *cycle)
{
    bool outdated = !sums->current || (cycle->cut.feed > 0) != sums->fed || cycle->motion->jumped;
    sums->age += cycle->period;
    if (outdated || cycle->schedule.contact)
        find_contact(sums, cycle);
    if (outdated || (cycle->schedule.pieces && !sums_hold(sums, cycle)))
        divide_contact(sums, cycle);
    if (outdated || (cycle->schedule.sums && sums->divided))
        renew_sums(sums, cycle);
}

// Near the feed of the sums, the tangent costs no logarithm.
static double factor_near(const struct cut_sums *sums, const struct cutter *cutter, double feed)
{
    double change = feed / sums->feed - 1;
    if (fabs(change) < LIKE_FEED)
        return sums->factor * (1 + (1 - cutter->settings.mc) * change);
    return feed_factor(cutter, feed);
}

void current_cut_step(struct cycle_data *cycle, struct cut_sums *sums)
{
    struct current_cut *current = &cycle->cut;
    double travel = vec2_length(cycle->motion->feed);
    bool fed = travel > LEAST_FEED && cycle->spindle->speed > 0;
    current->feed = fed ? lesser(travel, MOST_FEED) : 0;
    keep_up(sums, cycle);

    double measured = measured_rolling(cycle);
    current->ideal = fabs(sums->ideal);
    current->rolling = isnan(measured) ? current->ideal : measured;
    current->engaged = sums->summed.contact.count > 0;
    current->depth = sums->found.contact.depth;
    current->too_deep = sums->too_deep;
    current->sure_load = cycle->threading ? 0 : contact_sure_load(&sums->summed.contact);
    if (current->engaged && fed) {
        current->factor = factor_near(sums, cycle->cutter, current->feed);
        current_cut_scale(current, sums);
        if (!cutter_is_driven(cycle->cutter))
            current->bearing = current->cutter_torque * copysign(current->rolling, sums->ideal);
    }
}
