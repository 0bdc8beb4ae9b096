// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/draw.h"

#include <stdio.h>
#include <stdlib.h>

#include "model/base/units.h"

struct plan draw_begin(struct rig_job *job, const char *family, int seed)
{
    char name[sizeof job->name];
    snprintf(name, sizeof name, "%s-%d", family, seed);
    job_begin(job, name);
    job->lathe.load_seed = seed;
    // Neighbouring seeds would give the generator related sequences, so stir them first.
    uint64_t bits = ((uint64_t)seed << 8 | (unsigned char)*family) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 31) * 0xBF58476D1CE4E5B9U;
    return (struct plan){.dice = {bits >> 16, bits >> 32, bits >> 48}};
}

double between(struct plan *plan, double low, double high)
{
    return low + (high - low) * erand48(plan->dice);
}

bool chance(struct plan *plan, double share)
{
    return erand48(plan->dice) < share;
}

double pick(struct plan *plan, const double *choices, size_t count)
{
    return choices[(size_t)between(plan, 0, (double)count)];
}

void draw_material(struct plan *plan, struct tool_settings *truth)
{
    truth->kc = between(plan, 700, 2400);
    truth->mc = between(plan, 0.2, 0.28);
    truth->speed_exponent = ONE_OF(plan, 0, -0.1, -0.19);
    truth->rake = between(plan, -6, 6);
    truth->thrust_ratio = between(plan, 0.4, 0.7);
    truth->flank_load = ONE_OF(plan, 0, 0, 2, 5, 10);
}

void draw_lathe(struct plan *plan, struct rig_job *job)
{
    struct plant_inputs *lathe = &job->lathe;
    lathe->mm_per_unit = ONE_OF(plan, 1, 1, INCH);
    lathe->x_center = between(plan, -100, 100) / lathe->mm_per_unit;
    lathe->x_tool_offset = between(plan, -30, 30) / lathe->mm_per_unit;
    lathe->z_tool_offset = between(plan, -50, 50) / lathe->mm_per_unit;
    lathe->cutter_reversed = chance(plan, 0.5);
    lathe->encoder_interval = ONE_OF(plan, 0, 0, 0, 0, 0.004, 0.01);
    lathe->rolling_factor = between(plan, 0.96, 1.04);
    lathe->bearing_drag = between(plan, 0.001, 0.005);
    lathe->spindle_accel = between(plan, 10, 40);
    job->rear_post = chance(plan, 0.25);
    job->reversed = chance(plan, 0.25);
    job->blended = chance(plan, 0.6);
    job->per_minute = chance(plan, 0.35);
    job->blank.face = between(plan, -300, 100);
    job->truth.acceleration = between(plan, 200, 1500);
    job->truth.spindle_counts = (int)ONE_OF(plan, 4096, 4096, 1024, 400, 256);
    job->truth.cutter_counts = (int)ONE_OF(plan, 0, 1, 4, 8, 64, 64, 256, 1024);
}

void draw_meter(struct plan *plan, struct rig_job *job, double torque)
{
    job->truth.load_type = chance(plan, 0.3) ? LOAD_TYPE_TORQUE : LOAD_TYPE_POWER;
    job->truth.load_scale = ONE_OF(plan, 1, 10, 55);
    job->truth.load_lag = between(plan, 0.01, 0.3);
    job->truth.load_interval = ONE_OF(plan, 0, 0, 0.02, 0.1);
    job->lathe.load_noise = between(plan, 0.005, 0.03);
    job->truth.load_idle = between(plan, 0, 0.2) * torque;
    // A drive that is sized for the cut runs up with about the cut's torque.
    job->lathe.spindle_inertia = between(plan, 0.5, 2) * torque / (job->lathe.spindle_accel * TURN);
}

void draw_limits_at(struct plan *plan, struct tool_settings *truth, struct theory_loads loads)
{
    double *limits[] = {&truth->max_power, &truth->max_force, &truth->max_torque, &truth->max_chip};
    double values[] = {loads.power, loads.force, loads.torque, loads.chip};
    int second = (int)between(plan, 0, 4);
    if (chance(plan, 0.4))
        *limits[second] = values[second] * between(plan, 1, 1.3);
    int first = (int)ONE_OF(plan, 0, 0, 1, 2, 3);
    *limits[first] = values[first];
}
