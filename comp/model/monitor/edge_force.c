// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_force.h"

#define SLIGHT_FLANK 5.0 // N/mm; it adds less to the force than any meter is off by
#define PLAIN_FLANK 15.0 // N/mm from which all of it counts
#define RATIO_ERROR 0.03 // by which the meter's ratio may be off in a changing cut
#define FADES 5.0        // s in which a fear fades there, which spans a contour's ups and downs
#define RESTING 0.015    // share by which the scale must be off before the feed follows
#define FEARED_PEAK 1.02 // share of MAX_FORCE that a force may reach which is only feared
#define ANSWERED 4.0     // meter delays after a test
#define WORKING_CHIP 0.4 // share of the chip's load at that limit, from which a fear is reckoned

static struct demand demand_with(const struct cut_sums *sums, const struct load *unit_flank,
                                 struct load_split split, double stated_flank)
{
    struct vec3 none = {0};
    double flank = greater(stated_flank + split.flank, 0);
    return (struct demand){.chip_force =
                               vec3_add(none, sums->loads.chip.force, greater(split.hardness, 0)),
                           .flank_force = vec3_add(none, unit_flank->force, flank)};
}

static double force_at(const struct demand *demand, double factor)
{
    return vec3_length(vec3_add(demand->flank_force, demand->chip_force, factor));
}

// The model's load over its nearest limit. MAX_CHIP is left out, since no scale bears on it.
static double modelled_use(const struct cycle_data *cycle, const struct demand *model,
                           double factor)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double torque = (model->flank_torque + model->chip_torque * factor) / METRE;
    double use = force_at(model, factor) / settings->max_force;
    if (settings->max_torque > 0)
        use = greater(torque / settings->max_torque, use);
    if (settings->max_power > 0)
        use = greater(torque * spindle_rate(cycle) / settings->max_power, use);
    return use;
}

// On an entry or a contour the cut is not steady enough to learn from, but the meter's ratio holds.
static double load_by_ratio(const struct cycle_data *cycle, const struct edge_load *load,
                            const struct edge_wear *wear, double stated_flank)
{
    double wait = wear->blank_time == 0 ? 0 : BLIND;
    if (load->unfollowed < wait || load->ratio < 1 + RATIO_ERROR || load->unit_flank.torque <= 0)
        return 0;
    double torque = (load->ratio - RATIO_ERROR) * cycle->cut.torque;
    return (torque - stated_flank * load->unit_flank.torque) /
           (load->full_chip * cycle->cut.factor);
}

// A lower feed will show a true flank load as a larger share, and is then lowered again. So the
// part that is only feared is taken to fall with the feed, or fear alone could stop it.
static struct demand feared_demand(const struct cut_sums *sums, const struct load *unit_flank,
                                   struct load_split feared, struct load_split shown,
                                   double stated_flank, double factor)
{
    struct demand demand = demand_with(
        sums, unit_flank, (struct load_split){feared.hardness, shown.flank}, stated_flank);
    demand.chip_force = vec3_add(demand.chip_force, unit_flank->force,
                                 greater(feared.flank - shown.flank, 0) / factor);
    return demand;
}

// The light cut at a pass's ends says nothing of the heavy one between them.
static void take_scale(struct edge_force *force, const struct edge_load *load, double scale,
                       double tick)
{
    if (scale > (1 + RESTING) * force->scale)
        force->scale = scale;
    else if (scale < (1 - RESTING) * force->scale &&
             (load->followed > 0 || load->unfollowed > BLIND))
        follow(&force->scale, scale, load->unfollowed > BLIND ? FADES : 0, tick);
}

// The look-ahead knows one scale for all loads. This is the one with which it would choose, for the
// present cut, the feed at which the feared force meets MAX_FORCE.
void edge_force_step(struct edge_force *force, const struct cycle_data *cycle,
                     const struct cut_sums *sums, const struct edge_load *load,
                     const struct edge_wear *wear, double stated_flank, double tick)
{
    double limit = cycle->cutter->settings.max_force;
    if (limit == 0)
        force->scale = force->loss = 0;
    // While the pieces wait for their sums, the chip and the flank are of two different cuts.
    if (limit == 0 || cycle->cut.factor == 0 || !cycle->cut.firm || sums->divided)
        return;
    struct load_split known = edge_split_shown(wear);
    struct demand shown = demand_with(sums, &load->unit_flank, known, stated_flank);
    double now = cycle->cut.factor, allowed = factor_for_force(&shown, limit);
    // Beside the thin chip of a feed that is only just starting, any flank load would seem huge.
    double working = greater(now, WORKING_CHIP * lesser(allowed, 1));
    double chip = sums->loads.chip.torque * working;
    struct load_split split = edge_split_feared(wear, chip / (load->unit_flank.torque + 1e-9),
                                                load_by_ratio(cycle, load, wear, stated_flank));
    if (split.flank < SLIGHT_FLANK) {
        take_scale(force, load, 0, tick);
        force->loss = 0;
        return;
    }
    struct demand model = demand_of(&sums->loads, sums->top_chip);
    struct demand feared =
        feared_demand(sums, &load->unit_flank, split, known, stated_flank, working);
    double factor = lesser(factor_for_force(&feared, FEARED_PEAK * limit), allowed);
    double scale = 1 / modelled_use(cycle, &model, factor);
    if (!usable(scale))
        return;
    // By degrees, or a flank load that hovers about SLIGHT_FLANK would switch the feed up and down.
    double counted = lesser((split.flank - SLIGHT_FLANK) / (PLAIN_FLANK - SLIGHT_FLANK), 1);
    double by_meter = lesser(load->ratio - RATIO_ERROR, scale);
    scale = by_meter + counted * (scale - by_meter);
    // A test's answer is not final until the meter has shown the feed's return.
    bool answering = wear->tested && wear->untried < ANSWERED * load->delay;
    take_scale(force, load, answering ? greater(scale, force->scale) : scale, tick);
    bool rules = force_at(&feared, now) > (1 - WORTH_FORCE) * limit;
    double doubted = split.flank - known.flank;
    double testable = greater(1 - edge_split_untestable(wear, load) / (doubted + 1e-9), 0);
    double loss = (force_at(&feared, now) - force_at(&shown, now)) / limit;
    force->loss = rules ? lesser(loss - (FEARED_PEAK - 1), testable * loss) : 0;
}
