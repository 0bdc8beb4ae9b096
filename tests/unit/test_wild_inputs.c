// SPDX-License-Identifier: GPL-2.0-or-later
// Any value on any input at any time, under the sanitizers: the outputs stay finite.
#include <stdlib.h>

#include "model/cycle/servo_cycle.h"
#include "unit/random_cup.h"
#include "unit/suite.h"

enum { RUNS = 45, PERIODS = 4000 };

static double wild_value(void)
{
    static const double values[] = {NAN, INFINITY, -INFINITY, 1e308, -1e308, 9e11, -9e11,
                                    1e6, 1e-300,   5e-324,    0,     1,      2,    -1};
    int pick = (int)random_between(0, 16);
    return pick < 14 ? values[pick] : random_between(-100, 100);
}

static struct setup *random_setup(int seed, struct steady_job *job)
{
    static struct setup setup = {.serial = 1, .mm_per_unit = 1, .all_tools = 1};
    struct cutter cup;
    random_cut(seed % 3 == 1 ? SCHEME_SPHERE : SCHEME_TURNING, &cup, job);
    setup.others = cup.settings;
    setup.others.scheme = seed % 3;
    setup.others.pitch_radius = 30;
    setup.others.max_power = setup.others.max_force = 3000;
    setup.others.max_chip = 0.3;
    setup.others.load_scale = seed % 2 ? 10 : 0;
    setup.others.load_idle = 1;
    setup.others.cutter_counts = seed % 5 ? 1 << seed % 9 : 0;
    return &setup;
}

static struct inputs sound_inputs(const struct steady_job *job, int period)
{
    struct inputs in = {0};
    pin_table_initialise(&input_pins, &in);
    in.spindle_revs = floor(job->spindle_rpm / 60000 * period * 4096) / 4096;
    in.cutter_revs = floor(in.spindle_revs * 256) / 256;
    in.x_pos = job->diameter / 2;
    in.z_pos = -in.spindle_revs * job->feed;
    in.stock_diameter = job->diameter + 2 * job->depth;
    in.load_in = random_between(100, 110);
    in.enable = in.stock_new = true;
    // Without resets, the first fault would hide the override for the rest of the run.
    in.motion_type = period % 500 < 495 ? MOTION_FEED : MOTION_RAPID;
    in.reset = period % 500 == 497;
    return in;
}

static void assert_sane(const struct outputs *out, int period)
{
    for (int i = 0; i < output_pins.count; i++)
        if (!isfinite(pin_get(&output_pins.rows[i], out)))
            ck_abort_msg("%s is not finite in period %d", output_pins.rows[i].name, period);
    if (!(out->feed_override >= 0 && out->feed_override <= 1))
        ck_abort_msg("the override is %g in period %d", out->feed_override, period);
}

START_TEST(outputs_stay_finite)
{
    struct steady_job job;
    random_seed(_i);
    struct config config = {.setup = random_setup(_i, &job), .period = 0.001};
    struct state *state = calloc(1, sizeof *state);
    struct {
        int pin, until;
        double value;
    } spoilt[3] = {0};
    for (int period = 0; period < PERIODS; period++) {
        struct inputs in = sound_inputs(&job, period);
        for (int i = 0; i < 3; i++) {
            if (random_between(0, 1) < 0.02) {
                spoilt[i].pin = (int)random_between(0, input_pins.count);
                spoilt[i].until = period + (int)exp(random_between(0, 6));
                spoilt[i].value = wild_value();
            }
            if (period < spoilt[i].until)
                pin_set(&input_pins.rows[spoilt[i].pin], &in, spoilt[i].value);
        }
        struct outputs out;
        model_step(state, &config, &in, &out);
        assert_sane(&out, period);
    }
    free(state);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, outputs_stay_finite, 0, RUNS);
}
