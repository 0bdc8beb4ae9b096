// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/mishap.h"

#include <stddef.h>

#include "model/base/fault_codes.h"
#include "model/base/units.h"

enum { JUDGE_EVERY = 20 }; // periods; the dense theory is slow

void mishap_begin(struct mishap_watch *watch, const struct rig_job *job)
{
    watch->struck = false;
    watch->since = 0;
    watch->block = 0;
    theory_mount(&watch->stock, &job->stated, &job->stated_blank, NULL);
}

// Enough to make the cup slip by a third or more in the present cut, short of stopping it.
static double heavy_drag(const struct lathe *lathe)
{
    const struct plant *plant = &lathe->plant;
    return plant->load.cup_damping * plant->cup_speed * (0.35 + 0.25 * lathe->job->mishap_size);
}

// A good load still waits to be taken when the next loader dies. That one would lift every limit.
static void kill_loader(struct mishap_watch *watch, struct lathe *lathe)
{
    struct tool_settings loose = lathe->job->stated;
    lathe_load(lathe, &loose, WHOLE_LOAD);
    watch->serial = lathe->serial;
    loose.kc /= 10;
    loose.max_force = loose.max_power = loose.max_torque = loose.max_chip = 0;
    lathe_load(lathe, &loose, (size_t)(lathe->job->mishap_size * offsetof(struct setup, tools)));
}

static void strike(struct mishap_watch *watch, struct lathe *lathe, struct result *result)
{
    const struct rig_job *job = lathe->job;
    struct plant_inputs *plant = &lathe->plant_in;
    plant->seize = job->mishap == MISHAP_SEIZURE;
    plant->cutter_wire_broken = job->mishap == MISHAP_BROKEN_WIRE;
    plant->load_dead = job->mishap == MISHAP_DEAD_METER;
    plant->load_frozen = job->mishap == MISHAP_FROZEN_METER;
    plant->spindle_trip = job->mishap == MISHAP_SPINDLE_G94 || job->mishap == MISHAP_SPINDLE_G95;
    if (job->mishap == MISHAP_DRAG)
        plant->bearing_drag = heavy_drag(lathe);
    if (job->mishap == MISHAP_KILLED_LOADER)
        kill_loader(watch, lathe);

    watch->struck = true;
    watch->load_ratio = lathe->out.load_ratio;
    result->from_start = job->mishap_travel == 0;
    double counts_a_second = job->truth.cutter_counts * lathe->plant_out.cutter_rpm * RPM;
    // Encoders that report in bursts take one report to show the last count, and one its absence.
    if (counts_a_second > 0)
        result->deadline = greater(job->stated.stall_time, 3 / counts_a_second) + 3 * PERIOD +
                           2 * plant->encoder_interval;
}

static bool responded(const struct mishap_watch *watch, const struct lathe *lathe)
{
    switch (lathe->job->mishap) {
    case MISHAP_DRAG:
        return lathe->out.slipping;
    case MISHAP_DEAD_METER:
    case MISHAP_FROZEN_METER:
        return lathe->out.meter_suspect;
    case MISHAP_SPINDLE_G95:
        return lathe->motion.speed == 0;
    case MISHAP_WRONG_BLANK:
        return lathe->out.limit == LIMIT_DOUBT;
    case MISHAP_KILLED_LOADER:
        return lathe_setup(lathe)->serial == watch->serial;
    default:
        return false;
    }
}

// mm over the last whole spindle turn; 0 if the spindle is too slow to say.
static double feed_per_turn(const struct mishap_watch *watch, long now)
{
    double turns = watch->track[now % TRACK_LENGTH].turns;
    for (long then = now; then >= 0 && now - then < TRACK_LENGTH; then--) {
        double turned = fabs(turns - watch->track[then % TRACK_LENGTH].turns);
        if (turned >= 1)
            return (watch->track[now % TRACK_LENGTH].travel -
                    watch->track[then % TRACK_LENGTH].travel) /
                   turned;
    }
    return 0;
}

// Load over limit at the real feed, by the stated constants and the stated blank alone.
static double model_use(struct mishap_watch *watch, const struct lathe *lathe)
{
    static struct theory_cut cut;
    const struct motion *motion = &lathe->motion;
    const struct block *blocks = lathe->job->blocks;
    for (; watch->block < motion->block; watch->block++)
        if (blocks[watch->block].kind == BLOCK_FEED)
            theory_remove(&watch->stock, &blocks[watch->block]);
    double spindle = fabs(lathe->plant_out.spindle_rps);
    // No change of feed can reach the chip in the last turn of a spindle that is running down.
    bool last_turn = square(spindle) < 2 * lathe->plant_in.spindle_accel;
    if (motion_done(motion) || blocks[motion->block].kind != BLOCK_FEED || spindle == 0 ||
        (lathe->plant_in.spindle_trip && last_turn))
        return 0;
    theory_contact(&watch->stock, &blocks[motion->block], motion->along, &cut);
    return limit_use(&lathe->job->stated,
                     theory_loads(&cut, feed_per_turn(watch, lathe->periods), spindle));
}

static void judge_feed(struct mishap_watch *watch, const struct lathe *lathe, struct result *result)
{
    double use = model_use(watch, lathe);
    double turned = fabs(lathe->plant_out.spindle_rps) * JUDGE_EVERY * PERIOD;
    watch->turns_over = use > 1.05 ? watch->turns_over + turned : 0;
    result->model_use = greater(use, result->model_use);
    result->turns_over = greater(watch->turns_over, result->turns_over);
}

// A tripped spindle counts from when it is at rest, and all else from when the edge is cutting.
static bool visible(const struct lathe *lathe)
{
    return lathe->plant_in.spindle_trip ? lathe->plant_out.spindle_rps == 0
                                        : lathe->plant_out.engaged;
}

void mishap_period(struct mishap_watch *watch, struct lathe *lathe, struct result *result)
{
    const struct rig_job *job = lathe->job;
    watch->track[lathe->periods % TRACK_LENGTH].turns = lathe->plant.spindle_turns;
    watch->track[lathe->periods % TRACK_LENGTH].travel = lathe->motion.travel;
    if (!watch->struck && lathe->motion.travel >= job->mishap_travel)
        strike(watch, lathe, result);
    if (!watch->struck)
        return;
    if (result->delay < 0 && (lathe->out.fault || responded(watch, lathe)))
        result->delay = watch->since;
    if (watch->since > 0 || visible(lathe))
        watch->since += PERIOD;
    result->ratio_kept = lesser(lathe->out.load_ratio / watch->load_ratio, result->ratio_kept);
    if (job->mishap == MISHAP_KILLED_LOADER)
        result->setup_torn |= lathe_setup(lathe)->serial > watch->serial;
    if (lathe->periods % JUDGE_EVERY == 0)
        judge_feed(watch, lathe, result);
}
