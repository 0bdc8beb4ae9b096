// SPDX-License-Identifier: GPL-2.0-or-later
#include "meter/meter_jobs.h"

#include <stdio.h>
#include <stdlib.h>

#include "model/base/units.h"
#include "rig/lathe.h"

static double between(unsigned short *dice, double low, double high)
{
    return low + (high - low) * erand48(dice);
}

// With the true constants and no meter, the heaviest cut is at the limit.
static double heaviest_torque(struct rig_job job)
{
    job_state_truly(&job);
    job.stated.load_scale = 0;
    struct lathe *lathe = lathe_new();
    double torque = 0;
    lathe_begin(lathe, &job);
    while (!motion_done(&lathe->motion) && !lathe->out.fault) {
        lathe_step(lathe);
        torque = greater(lathe->plant_out.torque, torque);
    }
    free(lathe);
    return torque;
}

static void draw_meter(unsigned short *dice, struct rig_job *job, double torque)
{
    static const double intervals[] = {0, 0, 0.02, 0.1, 0.25, 0.25};
    struct tool_settings *truth = &job->truth;
    double kind = between(dice, 0, 1), step = between(dice, -0.02, 0.04);
    double magnetising = between(dice, 0.3, 0.9) * torque;
    bool watts = kind<0.5, amps = kind> 0.65;
    // The plant's current is a torque with a magnetising part.
    truth->load_type = watts ? LOAD_TYPE_POWER : LOAD_TYPE_TORQUE;
    truth->load_scale = between(dice, 0.5, 50);
    truth->load_lag = between(dice, 0.01, 0.4);
    truth->load_interval = intervals[(int)between(dice, 0, 6)];
    truth->load_idle = between(dice, 0, 0.5) * torque;
    job->lathe.load_noise = between(dice, 0.005, 0.03);
    job->lathe.load_magnetising = amps ? magnetising : 0;
    job->lathe.load_step =
        greater(step, 0) * torque * (watts ? job->rpm * RPM * TURN : 1) / truth->load_scale;
    job->lathe.spindle_inertia = between(dice, 0.5, 2) * torque / (job->lathe.spindle_accel * TURN);

    job_state_truly(job);
    job->stated.load_type = amps ? LOAD_TYPE_CURRENT : truth->load_type;
    job->stated.load_idle = job->stated.load_interval = 0;
    job->stated.load_lag = 0.05;
    job->stated.kc *= lesser(between(dice, 0.8, 1.2), 1);
}

// Up to 2 mm on the diameter and on the face. The cup's encoder is left out: it has its own say.
static void misstate_bar(unsigned short *dice, struct rig_job *job, double sign)
{
    double thicker = sign * between(dice, 0, 2), longer = sign * between(dice, 0, 2);
    // The program's rapids stay clear of the true bar.
    struct outline *changed = sign < 0 ? &job->blank : &job->stated_blank;
    changed->face -= fabs(longer);
    changed->sections[0].length -= lesser(fabs(longer), changed->sections[0].length / 2);
    for (int i = 0; i < changed->count && job->truth.scheme != SCHEME_SPHERE; i++) {
        changed->sections[i].diameter -= fabs(thicker);
        changed->sections[i].end_diameter -= fabs(thicker);
    }
    job->stated.cutter_counts = 0;
}

double poor_meter_job(int seed, enum bar bar, struct rig_job *job)
{
    uint64_t bits = (uint64_t)seed * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 31) * 0xBF58476D1CE4E5B9U;
    unsigned short dice[] = {bits >> 16, bits >> 32, bits >> 48};
    random_job(seed, job);
    snprintf(job->name, sizeof job->name, "poor-%d", seed);
    double torque = heaviest_torque(*job);
    draw_meter(dice, job, torque);
    if (bar != BAR_AS_STATED)
        misstate_bar(dice, job, bar == BAR_SMALL ? -1 : 1);
    return torque;
}
