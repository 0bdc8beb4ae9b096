// SPDX-License-Identifier: GPL-2.0-or-later
// Usage: pid_trial SETPOINT PGAIN IGAIN DGAIN
//
// One trial of the benchmark's search for pid gains: the job against the plant, faster than real
// time, under the arithmetic of LinuxCNC's pid. Prints the seconds taken and the peak in watts.
#include <stdio.h>
#include <stdlib.h>

#include "model/base/units.h"
#include "rig/lathe.h"

// pid's output is symmetric, so an offset moves it to the range from 0.05 to 1.
#define MAX_OUTPUT 0.475
#define OUTPUT_OFFSET 0.525
// mm/s2: under G64, LinuxCNC keeps half of the axis's 500 in hand for blending.
#define BLENDED_ACCELERATION 250
enum { IDLE_PERIODS = 3000, MOST_PERIODS = 200000 };

struct pid {
    double setpoint, p_gain, i_gain, d_gain;
    double error, integral, saturation;
};

static double pid_step(struct pid *pid, double load)
{
    double error = pid->setpoint - load;
    if (error * pid->saturation <= 0)
        pid->integral += error * PERIOD;
    double output = pid->p_gain * error + pid->i_gain * pid->integral +
                    pid->d_gain * (error - pid->error) / PERIOD;
    pid->error = error;
    pid->saturation = fabs(output) > MAX_OUTPUT ? copysign(1, output) : 0;
    return clamp(output, -MAX_OUTPUT, MAX_OUTPUT) + OUTPUT_OFFSET;
}

// Returns the number of periods in the feed move.
static long cut(struct lathe *lathe, struct pid *pid)
{
    struct plant_outputs *truth = &lathe->plant_out;
    long feeding = 0;
    lathe->plant_in.spindle_cmd = lathe->job->rpm / 60;
    for (long i = 0; i < MOST_PERIODS && !motion_done(&lathe->motion); i++) {
        struct motion_inputs in = {.adaptive_feed = pid_step(pid, truth->load_out),
                                   .spindle = truth->spindle_rps,
                                   .at_speed = i > IDLE_PERIODS};
        // The plant is first in the thread, so it sees the last period's position.
        lathe->plant_in.x_pos = lathe->motion.place.x;
        lathe->plant_in.z_pos = lathe->motion.place.z;
        motion_step(&lathe->motion, &in);
        plant_step(&lathe->plant, &lathe->plant_in, PERIOD, truth);
        feeding += lathe->motion.type == MOTION_FEED;
    }
    return feeding;
}

int main(int argc, char **argv)
{
    static struct rig_job job;
    if (argc != 5 || !named_job("standard", &job))
        return EXIT_FAILURE;
    struct pid pid = {.setpoint = strtod(argv[1], NULL),
                      .p_gain = strtod(argv[2], NULL),
                      .i_gain = strtod(argv[3], NULL),
                      .d_gain = strtod(argv[4], NULL)};
    job.truth.acceleration = BLENDED_ACCELERATION;
    struct lathe *lathe = lathe_new();
    lathe_begin(lathe, &job);
    long periods = cut(lathe, &pid);
    printf("%g %g\n", (double)periods * PERIOD, lathe->plant_out.peak_power);
    free(lathe);
    return EXIT_SUCCESS;
}
