// SPDX-License-Identifier: GPL-2.0-or-later
#include "unit/random_cup.h"

#include <stdlib.h>

#include "settings/read.h"

void random_seed(int seed)
{
    srand48(seed * 7919L + 1);
}

double random_between(double low, double high)
{
    return low + (high - low) * drand48();
}

static void random_material(struct tool_settings *settings)
{
    settings->kc = random_between(500, 3500);
    settings->mc = random_between(0.1, 0.4);
    settings->speed_exponent = random_between(-0.25, 0);
    settings->rake = random_between(-10, 15);
    settings->thrust_ratio = random_between(0.3, 1);
    settings->chip_compression = random_between(1.5, 4);
    settings->flank_load = greater(random_between(-10, 20), 0);
}

// The band is drawn between two points of the edge, so the edge spans it.
static bool random_sphere(struct tool_settings *settings)
{
    double sphere = settings->sphere_diameter = settings->cutter_diameter * random_between(1, 1.4);
    double tilt = (settings->axis_angle = random_between(15, 65)) * DEGREE;
    settings->edge_offset = drand48() < 0.5 ? EDGE_OFFSET_WORK : EDGE_OFFSET_HOLDER;
    double offset = sqrt(square(sphere) - square(settings->cutter_diameter)) / 2 *
                    (settings->edge_offset == EDGE_OFFSET_WORK ? 1 : -1);
    double start = random_between(0.2, 1.3);
    double axial[2];
    for (int i = 0; i < 2; i++)
        axial[i] = offset * cos(tilt) + settings->cutter_diameter / 2 * sin(tilt) *
                                            cos(start + i * random_between(0.2, 1.2));
    settings->band_inner_diameter = sqrt(square(sphere) - 4 * square(axial[0]));
    settings->band_outer_diameter = sqrt(square(sphere) - 4 * square(axial[1]));
    return axial[1] > 0;
}

void random_cut(enum scheme scheme, struct cutter *cup, struct steady_job *job)
{
    struct steady_cut cut = {0};
    while (cut.pins.cutter_rpm_ideal <= 0) {
        struct tool_settings settings;
        tool_settings_defaults(&settings);
        random_material(&settings);
        settings.scheme = scheme;
        settings.cutter_diameter = random_between(10, 80);
        settings.inclination = copysign(random_between(5, 70), random_between(-1, 1));
        settings.spindle_counts = 4096;
        settings.cutter_counts = 256;
        if (scheme == SCHEME_SPHERE && !random_sphere(&settings))
            continue;
        cutter_prepare(cup, &settings);
        *job = (struct steady_job){random_between(50, 3000), random_between(0.005, 1),
                                   random_between(20, 400),
                                   cup->radius * random_between(0.005, 0.4), NAN};
        steady_solve(cup, job, &cut);
    }
    if (drand48() < 0.5)
        job->cutter_rpm = cut.pins.cutter_rpm_ideal * random_between(0, 1.3);
}
