// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <stdlib.h>

#include "model/base/units.h"
#include "stops/stops.h"

#define OFFSET_STEP 0.005  // mm a period
#define SEARCH_TIME 0.3    // s within which every way has been tried
#define BACKWARDS 0.7      // cosine within which a leg runs against the feed
#define BETWEEN 2.3        // s in the cut from one fault to the next
#define LONGEST_JOB 900000 // periods

const char faults_heading[] =
    "seed,time,kind,thread,heading,chip,length,notice,outwards,tailwards,cut-back,cut-aside";

static void turn_twice(struct lathe *lathe)
{
    for (double from = lathe->plant.blank_turns; lathe->plant.blank_turns < from + 2;)
        lathe_step(lathe);
}

static void move_to(struct lathe *lathe, struct place goal)
{
    struct place *place = &lathe->motion.place;
    while (place->x != goal.x || place->z != goal.z) {
        place->x = clamp(goal.x, place->x - OFFSET_STEP, place->x + OFFSET_STEP);
        place->z = clamp(goal.z, place->z - OFFSET_STEP, place->z + OFFSET_STEP);
        lathe_step(lathe);
    }
}

// Raises a fault, and notes the ends of the two legs that cupcut asks for, in the tip's frame.
static void ask_way(struct lathe *lathe, struct place legs[2])
{
    double unit = lathe->job->lathe.mm_per_unit, side = lathe->tool.rear ? -1 : 1;
    latch_raise(&lathe->state.latch, FAULT_STALL);
    legs[0] = legs[1] = (struct place){0, 0};
    for (int i = 0; i < SEARCH_TIME / PERIOD || lathe->motion.speed > 0; i++) {
        lathe_step(lathe);
        legs[1] = (struct place){lathe->out.retract_x * unit * side, lathe->out.retract_z * unit};
        if (legs[0].x == 0 && legs[0].z == 0)
            legs[0] = legs[1];
    }
}

// mm2 of the section that the plant cuts on the way to `offset` from `stop`, and then.
static double cut_on_leg(struct lathe *lathe, struct place stop, struct place offset)
{
    double before = lathe->plant_out.volume;
    move_to(lathe, (struct place){stop.x + offset.x, stop.z + offset.z});
    turn_twice(lathe);
    return (lathe->plant_out.volume - before) / (TURN * greater(fabs(stop.x), 1));
}

// The tool follows the way only when the feed has stopped and the last chip is gone. So whatever
// the plant cuts then is stock that the way has run into, or the feed marks that it goes back over.
static void try_fault(int seed, const struct lathe *running)
{
    static struct lathe lathe;
    const struct motion *motion = &running->motion;
    double heading = block_heading(&running->job->blocks[motion->block], motion->along);
    lathe = *running;
    lathe_step(&lathe);
    if (!motion_feeding(&lathe.motion))
        return;
    struct place legs[2];
    lathe = *running;
    ask_way(&lathe, legs);
    printf("%d,%.3f,%d,%d,%.1f,%.4f,%g,%d,%.4f,%.4f", seed, (double)running->periods * PERIOD,
           running->plant_in.scheme, motion->threading, heading / DEGREE,
           running->plant_out.chip_thickness, running->tool.stated.retract, lathe.out.notice,
           legs[1].x, legs[1].z);
    lathe.motion.block = lathe.job->block_count;
    turn_twice(&lathe);
    struct place stop = lathe.motion.place;
    double cut[2] = {0, 0};
    for (int i = 0; i < 2; i++) {
        double back = -legs[i].x * sin(heading) - legs[i].z * cos(heading);
        cut[i > 0 || back < BACKWARDS * hypot(legs[i].x, legs[i].z)] +=
            cut_on_leg(&lathe, stop, legs[i]);
    }
    printf(",%.4f,%.4f\n", cut[0], cut[1]);
}

void faults_trial(int seed)
{
    static const double lengths[] = {0.5, 1, 3};
    static struct rig_job job;
    random_part(seed, &job);
    for (int i = 0; i < job.tool_count; i++)
        job.tools[i].stated.retract = lengths[seed % 3];
    struct lathe *lathe = lathe_new();
    lathe_begin(lathe, &job);
    lathe->in.retract_ready = lathe->in.retract_arrived = true;
    double due = BETWEEN * (seed % 10) / 10;
    while (!motion_done(&lathe->motion) && !lathe->out.fault && lathe->periods < LONGEST_JOB) {
        lathe_step(lathe);
        if (!lathe->tool.governed || !motion_feeding(&lathe->motion) || !lathe->plant_out.engaged)
            continue;
        due -= PERIOD;
        if (due < 0) {
            try_fault(seed, lathe);
            due = BETWEEN;
        }
    }
    free(lathe);
}
