// SPDX-License-Identifier: GPL-2.0-or-later
// What must hold for every valid setup, in the exact sums and in the module's four nodes an arc.
#include "model/cutting/scheme_sphere.h"
#include "model/cycle/write_outputs.h"
#include "model/measure/current_cut.h"
#include "unit/random_cup.h"
#include "unit/suite.h"

enum { CUTS = 1000 };

struct trial {
    struct cutter cup;
    struct steady_job job;
    struct outputs exact, realtime;
};

// `heading` is 1 for a feed towards the headstock, and -1 for one away from it.
static struct outputs realtime_pins(const struct cutter *cup, const struct steady_job *job,
                                    double heading)
{
    double tip = job->diameter / 2;
    double reach = heading * steady_arc_end(cup, job->diameter, job->depth) * cup->radius;
    struct contact contact = {.count = 1, .arcs = {{lesser(reach, 0), greater(reach, 0)}}};
    struct chip_section cut;
    chip_section_build(&cut, cup, &(struct engagement){contact, tip, {heading, 0}},
                       job->spindle_rpm * RPM * TURN);

    struct cut_sums section = {.top_chip = cut.top_chip, .top_across = cut.top_across};
    struct current_cut estimate = {.feed = job->feed, .factor = feed_factor(cup, job->feed)};
    double rolling = job->cutter_rpm / job->spindle_rpm;
    cut_sums_add_up(&section, cup, cut.pieces, cut.count, tip, estimate.factor, rolling);
    current_cut_scale(&estimate, &section);
    estimate.ideal = section.ideal;
    estimate.rolling = isnan(rolling) ? section.ideal : rolling;
    struct outputs pins = {0};
    write_cut(&pins, cup, &estimate, job->spindle_rpm * RPM, 1);
    return pins;
}

static struct trial trial_for(int seed, enum scheme scheme)
{
    struct trial trial;
    struct steady_cut cut;
    random_seed(seed);
    random_cut(scheme, &trial.cup, &trial.job);
    ck_assert(steady_solve(&trial.cup, &trial.job, &cut));
    trial.exact = cut.pins;
    trial.realtime = realtime_pins(&trial.cup, &trial.job, 1);
    return trial;
}

START_TEST(the_chip_is_the_volume_removed)
{
    for (int seed = 0; seed < CUTS; seed++) {
        struct trial trial = trial_for(seed, _i);
        const struct tool_settings *settings = &trial.cup.settings;
        bool sphere = _i == SCHEME_SPHERE;
        double inner = sphere ? settings->band_inner_diameter : trial.job.diameter;
        double outer = sphere ? settings->band_outer_diameter : inner + 2 * trial.job.depth;
        double ring = M_PI / 4 * (outer * outer - inner * inner);
        double volume = ring * trial.job.feed * trial.job.spindle_rpm / 1000;
        ck_assert_double_eq_tol(trial.exact.removal_rate / volume, 1, 1e-8);
        ck_assert_double_eq_tol(trial.realtime.removal_rate / volume, 1, 1e-4);
    }
}
END_TEST

static void assert_power_adds_up(const struct outputs *pins, double spindle_rpm)
{
    double bearing = pins->cutter_torque * pins->cutter_rpm * M_PI / 30;
    double parts = pins->power_shear + pins->power_rake + pins->power_flank + bearing;
    double size = fabs(pins->power) + fabs(bearing);
    ck_assert_double_eq_tol(parts, pins->power, 1e-9 * size);
    ck_assert_double_eq_tol(pins->torque * spindle_rpm * M_PI / 30, pins->power, 1e-9 * size);
}

START_TEST(power_is_the_sum_of_its_parts)
{
    for (int seed = 0; seed < CUTS; seed++) {
        struct trial trial = trial_for(seed, _i);
        assert_power_adds_up(&trial.exact, trial.job.spindle_rpm);
        assert_power_adds_up(&trial.realtime, trial.job.spindle_rpm);
    }
}
END_TEST

START_TEST(a_free_cup_takes_no_torque)
{
    for (int seed = 0; seed < CUTS; seed++) {
        struct trial trial = trial_for(seed, _i);
        double most = 1e-5 * trial.exact.force * trial.cup.radius / 1000;
        if (isnan(trial.job.cutter_rpm))
            ck_assert_double_lt(fabs(trial.exact.cutter_torque), most);
    }
}
END_TEST

START_TEST(four_nodes_are_close_to_the_exact_sum)
{
    double tolerance = _i == SCHEME_SPHERE ? 0.02 : 0.003;
    for (int seed = 0; seed < CUTS; seed++) {
        struct trial trial = trial_for(seed, _i);
        struct outputs *exact = &trial.exact;
        double power = fabs(exact->power_shear) + exact->power_rake + exact->power_flank;
        ck_assert_double_eq_tol(trial.realtime.force / exact->force, 1, tolerance);
        ck_assert_double_eq_tol(trial.realtime.power, exact->power, tolerance * power);
        ck_assert_double_eq_tol(trial.realtime.chip_thickness / exact->chip_thickness, 1,
                                tolerance);
        ck_assert_double_eq_tol(trial.realtime.cutting_speed / exact->cutting_speed, 1, tolerance);
    }
}
END_TEST

START_TEST(the_mirror_image_cuts_alike)
{
    for (int seed = 0; seed < CUTS; seed++) {
        struct trial trial = trial_for(seed, SCHEME_TURNING);
        struct tool_settings settings = trial.cup.settings;
        struct cutter mirrored;
        settings.inclination = -settings.inclination;
        cutter_prepare(&mirrored, &settings);
        struct outputs image = realtime_pins(&mirrored, &trial.job, -1);
        image.force_axial = -image.force_axial;
        for (int i = 0; i < output_pins.count; i++) {
            double value = pin_get(&output_pins.rows[i], &trial.realtime);
            ck_assert_double_eq_tol(pin_get(&output_pins.rows[i], &image), value,
                                    1e-6 * (1 + fabs(value)));
        }
    }
}
END_TEST

// Dobrovolsky and Krasnoshchek's formula (32), at any point and for any offset.
START_TEST(the_spheres_cutting_speed_is_the_papers)
{
    for (int seed = 0; seed < CUTS; seed++) {
        struct trial trial = trial_for(seed, SCHEME_SPHERE);
        const struct tool_settings *settings = &trial.cup.settings;
        double psi = random_between(-M_PI, M_PI);
        double printed = M_PI * settings->sphere_diameter * trial.job.spindle_rpm / 1000 *
                         sin(psi) * sin(settings->axis_angle * M_PI / 180);
        struct edge_point point = sphere_point(&trial.cup, angle_of(psi));
        ck_assert_double_eq_tol(point.across_speed * 2 * M_PI * trial.job.spindle_rpm / 1000,
                                fabs(printed), 1e-8);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_chip_is_the_volume_removed, SCHEME_TURNING, SCHEME_SPHERE + 1);
    tcase_add_loop_test(tests, power_is_the_sum_of_its_parts, SCHEME_TURNING, SCHEME_SPHERE + 1);
    tcase_add_loop_test(tests, a_free_cup_takes_no_torque, SCHEME_TURNING, SCHEME_SPHERE + 1);
    tcase_add_loop_test(tests, four_nodes_are_close_to_the_exact_sum, SCHEME_TURNING,
                        SCHEME_SPHERE + 1);
    tcase_add_test(tests, the_mirror_image_cuts_alike);
    tcase_add_test(tests, the_spheres_cutting_speed_is_the_papers);
}
