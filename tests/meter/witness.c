// SPDX-License-Identifier: GPL-2.0-or-later
#include "meter/witness.h"

#include <stdio.h>
#include <stdlib.h>

#include "model/base/units.h"
#include "rig/lathe.h"

#define LONGEST_JOB 600.0 // s
#define CLEAR_CUT 0.25    // share of the heaviest cut that no meter may take for air

// Times are in s.
struct account {
    double in_air, in_cut; // for which the plant has been so
    double since_touch;    // since the plant's last cut began
    double air, false_air; // for which the meter showed air; and did so long into a clear cut
    double cut, false_cut; // likewise a cut; and long after the last one
    bool suspect;
};

void witness_print_header(void)
{
    puts("job,fault,suspect,type,lag,true-lag,interval,true-interval,idle-error,air,false-air,cut,"
         "false-cut");
}

static void note_period(struct account *account, const struct lathe *lathe, double torque)
{
    const struct meter *meter = &lathe->state.meter;
    const struct tool_settings *truth = &lathe->job->truth;
    double load = lathe->plant_out.torque;
    double answered = 0.1 + 3 * truth->load_lag + 3 * truth->load_interval;
    account->since_touch = load > 0 || account->since_touch > 0 ? account->since_touch + PERIOD : 0;
    account->in_air = load == 0 ? account->in_air + PERIOD : 0;
    account->in_cut = load > CLEAR_CUT * torque ? account->in_cut + PERIOD : 0;
    account->suspect |= lathe->out.meter_suspect;
    if (meter_shows_air(meter)) {
        account->air += PERIOD;
        account->false_air += account->in_cut > answered ? PERIOD : 0;
    }
    if (meter_shows_cut(meter)) {
        account->cut += PERIOD;
        bool forgotten = account->since_touch == 0 || account->in_air > 2 * answered;
        account->false_cut += forgotten ? PERIOD : 0;
    }
}

void witness_job(const struct rig_job *job, double torque)
{
    struct lathe *lathe = lathe_new();
    struct account account = {0};
    lathe_begin(lathe, job);
    while (!motion_done(&lathe->motion) && !lathe->out.fault &&
           (double)lathe->periods * PERIOD < LONGEST_JOB) {
        lathe_step(lathe);
        note_period(&account, lathe, torque);
    }
    const struct meter *meter = &lathe->state.meter;
    double idle = meter_response_idle(&meter->response, lathe->state.spindle.speed);
    double true_idle = hypot(job->truth.load_idle, job->lathe.load_magnetising);
    printf("%s,%d,%d,%d,%g,%g,%g,%g,%g,%g,%g,%g,%g\n", job->name, lathe->out.fault_code,
           account.suspect, job->stated.load_type, meter->response.forecast.lag,
           job->truth.load_lag, meter->signal.interval, job->truth.load_interval,
           (idle - true_idle) / torque, account.air, account.false_air, account.cut,
           account.false_cut);
    free(lathe);
}
