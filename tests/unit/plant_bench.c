// SPDX-License-Identifier: GPL-2.0-or-later
#include "unit/plant_bench.h"

#include <string.h>

#include "model/base/units.h"

struct plant_bench bench;

void bench_start(void)
{
    memset(&bench, 0, sizeof bench);
    plant_inputs_initialise(&bench.in);
    bench.in.spindle_cmd = 10;
    bench.in.spindle_accel = 1e6;
    bench.in.spindle_inertia = 0;
    bench.in.load_noise = 0;
}

void bench_blank(double diameter, double finished_diameter)
{
    bench.in.sections[0] = (struct plant_section){50, diameter, 0, 0};
    bench.in.x_pos = finished_diameter / 2;
}

void bench_wait(int periods)
{
    for (int i = 0; i < periods; i++)
        plant_step(&bench.plant, &bench.in, BENCH_PERIOD, &bench.out);
}

// Steps are in machine units.
static void step_by(long periods, double x_step, double z_step)
{
    bench.volume = bench.most_force = 0;
    bench.least_force = INFINITY;
    for (; periods > 0; periods--) {
        bench.in.x_pos += x_step;
        bench.in.z_pos += z_step;
        bench_wait(1);
        bench.volume += bench.out.removal_rate * CM3_PER_MINUTE * BENCH_PERIOD;
        bench.least_force = lesser(bench.out.force, bench.least_force);
        bench.most_force = greater(bench.out.force, bench.most_force);
    }
}

void bench_feed(double feed, double travel)
{
    double step = feed * fabs(bench.in.spindle_cmd) * BENCH_PERIOD;
    step_by(lround(travel / step), 0, -step / bench.in.mm_per_unit);
}

void bench_move(double feed, double x, double z)
{
    double step = feed * fabs(bench.in.spindle_cmd) * BENCH_PERIOD;
    x -= bench.in.x_pos;
    z -= bench.in.z_pos;
    double periods = greater(round(hypot(x, z) / step), 1);
    step_by((long)periods, x / periods, z / periods);
}
