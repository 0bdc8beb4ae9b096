// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_load.h"

#include "model/measure/bar_geometry.h"

#define SHORTEST_BLOCK 0.08 // s
#define LONGEST_BLOCK 0.5   // s; a slow spindle does not hold up the answer to a chipped edge
#define LIGHT 0.05          // share of the limit under which the meter says too little
#define NO_CUT 0.3          // no stock is this much softer than its constants
#define OFF_PLACE 0.7       // mm by which a step of an ordinary bar is usually off
#define RESHAPED 3.0        // the load changes faster than the arc, and the model's error with it
#define SETTLED 0.02        // share of the load by which a steady cut may still be unsure
#define SAME_CUT 0.015      // share of the load
#define NEW_DOUBT 0.2 // share by which the drag's doubt changes when the meter has learnt of it
#define CHANGING 0.1  // share of it beyond which a block is left out: all of one change err alike

static struct load unit_flank(const struct cycle_data *cycle, const struct cut_sums *sums)
{
    const struct cutter *cutter = cycle->cutter;
    double rolling = copysign(cycle->cut.rolling, sums->ideal) / cutter->settings.balance_factor;
    struct load sum = {0};
    for (int i = 0; i < sums->cut.count; i++) {
        const struct edge_piece *piece = &sums->cut.pieces[i];
        const struct edge_point *point = &piece->point;
        double slip = edge_slip(cutter, point, rolling);
        double drag = cutter->settings.flank_friction * piece->length /
                      (sqrt(square(slip) + square(point->across_speed)) + 1e-12);
        sum.force = vec3_add(sum.force, point->normal, piece->length);
        sum.force = vec3_add(sum.force, point->across, drag * point->across_speed);
        sum.force = vec3_add(sum.force, point->along, drag * slip);
        sum.torque += drag * (square(point->across_speed) + slip * point->along_speed);
    }
    return sum;
}

static void follow_cut(struct edge_load *load, const struct cycle_data *cycle,
                       const struct cut_sums *sums, double delay, double tick)
{
    const struct current_cut *cut = &cycle->cut;
    struct edge_torques *now = &load->now;
    bool cutting = cut->factor > 0;
    load->unit_flank = cutting ? unit_flank(cycle, sums) : (struct load){0};
    double chip = cutting ? greater(sums->loads.chip.torque * cut->factor - cut->bearing, 0) : 0;
    double length = cutting ? sums->cut.length : 0;
    load->full_chip = sums->loads.chip.torque;
    follow(&now->chip, chip, delay, tick);
    follow(&now->flank, load->unit_flank.torque, delay, tick);
    follow(&load->length, length, OFF_PLACE, fabs(cycle->motion->speed) * tick);
    double misplaced = fabs(length - load->length) / (greater(length, load->length) + 1e-9);
    follow(&now->unsure, 0, delay, tick);
    now->unsure = greater(now->unsure, fabs(chip - now->chip) + RESHAPED * misplaced * now->chip);
}

static void read_meter(struct edge_torques *now, const struct meter *meter, double full)
{
    struct load_range shown = meter_load(meter);
    double doubt = (shown.likely - shown.least) / METER_SURE * full;
    now->measured = shown.likely * full;
    now->zero = doubt * meter->smooth.base_doubt / (meter->smooth.doubt + 1e-12);
    now->noise = sqrt(greater(square(doubt) - square(now->zero), 0));
}

static bool is_telling(const struct edge_torques *now, const struct cycle_data *cycle,
                       const struct meter *meter, double full)
{
    // While the bar's size is being found, the model's cut is not the real one.
    bool modelled = cycle->feeding && !cycle->threading && cycle->cut.factor > 0 &&
                    !cycle->stock->unsure && meter_can_judge_model(meter);
    bool sound = meter_shows_cut(meter) && !meter_is_suspect(meter) && !meter_may_be_frozen(meter);
    bool plain = now->measured > greater(LIGHT * full, NO_CUT * now->chip) && now->flank > 0;
    bool changing = now->unsure > CHANGING * now->measured || spindle_slows_down(cycle->trend) ||
                    spindle_speeds_up(cycle->trend);
    // In a skim, a slightly thick bar would read as a flank that is worn many times over.
    bool skims = bar_applies(cycle) && cycle->cut.depth < BAR_RUNOUT;
    return modelled && sound && plain && !changing && !skims;
}

static void add_torques(struct edge_torques *sum, const struct edge_torques *more, double weight)
{
    sum->measured += weight * more->measured;
    sum->chip += weight * more->chip;
    sum->flank += weight * more->flank;
    sum->noise += weight * more->noise;
    sum->zero += weight * more->zero;
    sum->unsure += weight * more->unsure;
}

static struct edge_block end_block(struct edge_load *load, const struct meter *meter, double full)
{
    struct meter_shown shown = meter_shown(meter);
    struct edge_before now = {shown.idle * full, shown.drag_doubt * full, load->full_chip};
    // The model's load trembles a little, which is no change of the cut.
    if (fabs(now.chip - load->before.chip) < SAME_CUT * now.chip)
        now.chip = load->before.chip;
    struct edge_block block = {
        .time = load->time,
        .cut_time = greater(load->unfollowed, load->time),
        .sized = meter->advice.sized,
        .after_air = load->in_air > 0,
        .drag_is_new = fabs(now.drag_doubt - load->before.drag_doubt) > NEW_DOUBT * now.drag_doubt,
        .drag_doubt = now.drag_doubt,
        .drag_share = load->drag_share,
        .zero_moved = load->in_air > 0 || load->before.chip == 0
                          ? 0
                          : shown.idle_weight * (now.idle - load->before.idle),
        .reshaped = fabs(now.chip - load->before.chip) / greater(now.chip, load->before.chip)};
    add_torques(&block.mean, &load->sum, 1 / load->time);
    load->before = now;
    load->in_air = load->unfollowed = 0;
    return block;
}

struct edge_block edge_load_step(struct edge_load *load, const struct cycle_data *cycle,
                                 const struct cut_sums *sums, const struct meter *meter,
                                 double tick)
{
    struct edge_torques *now = &load->now;
    double full = meter_full_torque(meter, cycle);
    follow_cut(load, cycle, sums, meter_delay(meter), tick);
    read_meter(now, meter, full);
    load->drag_share =
        now->measured / (meter_shown(meter).drag * full + fabs(now->measured) + 1e-9);
    load->in_air += cycle->cut.engaged ? 0 : tick;
    if (!usable(now->measured + now->chip + now->flank + now->unsure + load->length))
        *load = (struct edge_load){0};
    struct edge_block block = {0};
    bool telling = is_telling(now, cycle, meter, full);
    load->unfollowed += cycle->cut.firm ? tick : 0;
    load->delay = meter_delay(meter);
    load->ratio = meter_ratio(meter);
    load->followed = telling ? load->followed + tick : 0;
    load->steady = telling && now->unsure < SETTLED * now->measured ? load->steady + tick : 0;
    if (telling) {
        double turned = cycle->spindle->speed * tick;
        add_torques(&load->sum, now, tick);
        load->time += tick;
        load->turns += turned;
        // It ends at the tick that is nearest to a whole turn.
        bool whole = fabs(load->turns - floor(load->turns + 0.5)) <= turned / 2;
        if (load->time < (whole ? SHORTEST_BLOCK : LONGEST_BLOCK))
            return block;
        block = end_block(load, meter, full);
    }
    load->time = load->turns = 0;
    load->sum = (struct edge_torques){0};
    return block;
}
