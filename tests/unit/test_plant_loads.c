// SPDX-License-Identifier: GPL-2.0-or-later
// The plant's loads with each kind of tool, against textbook formulas and dense summation.
#include "model/base/units.h"
#include "unit/plant_bench.h"
#include "unit/suite.h"

#define assert_within(value, expected, share) \
    ck_assert_double_eq_tol((value) / (expected), 1, share)

// N on a straight edge, with the plant's default material.
static double kienzle(double width, double thickness)
{
    return 1700 * width * pow(thickness, 0.75);
}

static void take_insert(double nose_diameter, double front_angle, double back_angle)
{
    bench.in.scheme = PLANT_INSERT;
    bench.in.orientation = 2;
    bench.in.nose_diameter = nose_diameter;
    bench.in.front_angle = front_angle;
    bench.in.back_angle = back_angle;
}

// The figures are dense sums of the first-order chip at 0.3 mm a turn. The real chip comes to the
// same at a fine feed, in stock that is harder by as much as Kienzle's law says.
START_TEST(boring_and_turning_take_the_power_of_a_dense_summation)
{
    bool boring = _i % 2;
    double feed = _i / 2 ? 0.03 : 0.3;
    bench_blank(boring ? 90 : 70, boring ? 63 : 67);
    bench.in.sections[0].bore = boring ? 60 : 0;
    bench.in.scheme = boring ? PLANT_BORING : PLANT_TURNING;
    bench.in.cutter_diameter = 30;
    bench.in.inclination = 22;
    bench.in.kc = 1850;
    bench.in.mc = 0.27;
    bench.in.bearing_drag = 0;
    bench.in.hardness = pow(feed / 0.3, 0.27 - 1);
    bench_feed(feed, 2);
    assert_within(bench.out.power, boring ? 3180 : 3482, _i / 2 ? 0.003 : 0.015);
}
END_TEST

// N: the cutting force of the first-order chip, summed densely along the default cup's edge.
static double facing_force(double tip, double depth, double feed)
{
    double tilt = 25 * DEGREE;
    double step = acos(1 - depth / 13.5) / 1000;
    double force = 0;
    for (int i = 0; i < 1000; i++) {
        double angle = (i + 0.5) * step;
        double out = tip - 13.5 * sin(angle) * cos(tilt);
        double along = 13.5 * sin(angle) * sin(tilt);
        double radius = hypot(out, along);
        double inwards = cos(angle) * (out * cos(tilt) - along * sin(tilt)) / radius;
        force +=
            kienzle(13.5 * step, feed * out / radius * sin(angle) / hypot(inwards, sin(angle)));
    }
    return force;
}

START_TEST(a_facing_cup_rolls_and_removes_its_ring)
{
    bench_blank(160, 180);
    bench.in.scheme = PLANT_FACING;
    bench.in.bearing_drag = 0;
    bench.in.z_pos = -0.2;
    bench_move(0.5, 75, -0.2);
    bench_move(0.1, 70, -0.2);
    // The chip's centre lies two thirds of the edge's reach ahead of the tip.
    double ahead = 2.0 / 3 * sqrt(27 * 0.2) * cos(25 * DEGREE);
    assert_within(bench.out.removal_rate * CM3_PER_MINUTE, TURN * (70 - ahead) * 0.2 * 0.1 * 10,
                  0.002);
    // Near the tip, the material moves along the edge at the tip's speed times the tilt's sine.
    assert_within(bench.out.cutter_rpm, 600 * 70 * sin(25 * DEGREE) / 13.5, 0.01);
    assert_within(bench.out.force, hypot(1, 0.5) * facing_force(70, 0.2, 0.1), 0.015);
}
END_TEST

START_TEST(a_sharp_insert_gives_the_textbook_force)
{
    static const double entering_angles[] = {45, 75, 90, 95};
    double angle = entering_angles[_i] * DEGREE;
    bench_blank(64, 60);
    take_insert(0, 180 - entering_angles[_i], 5);
    bench_feed(0.1, 3);
    assert_within(bench.out.force_tangential, kienzle(2 / sin(angle), 0.1 * sin(angle)), 0.015);
    assert_within(bench.out.chip_thickness, 0.1 * sin(angle), 0.001);
    assert_within(bench.out.force_axial, 0.5 * sin(angle) * bench.out.force_tangential, 0.03);
    ck_assert_double_eq(bench.out.cutter_rpm, 0);
}
END_TEST

START_TEST(so_it_does_in_a_shallow_facing_cut)
{
    bench_blank(20, 20.2);
    take_insert(0, 85, 0);
    bench.in.z_pos = -0.2;
    bench_move(0.02, 9, -0.2);
    assert_within(bench.out.force_tangential, kienzle(0.2, 0.02), 0.015);
    assert_within(bench.out.torque, kienzle(0.2, 0.02) * 9 / METRE, 0.015);
}
END_TEST

START_TEST(a_blade_and_a_drill_give_the_textbook_loads)
{
    bench_blank(40, 41);
    bench.in.scheme = PLANT_BLADE;
    bench.in.z_pos = -30;
    bench_move(0.08, 15, -30);
    assert_within(bench.out.force_tangential, kienzle(3, 0.08), 0.01);

    // Each lip takes half the feed, at a quarter of the diameter on average.
    bench.in.scheme = PLANT_DRILL;
    bench.in.x_pos = bench.in.z_pos = 0;
    bench_feed(0.1, 5);
    double lip = kienzle(5 / sin(59 * DEGREE), 0.05 * sin(59 * DEGREE));
    assert_within(bench.out.torque, 2 * lip * 2.5 / METRE, 0.015);
    assert_within(bench.out.force, 2 * 0.5 * lip * sin(59 * DEGREE), 0.015);
}
END_TEST

// From air, through a steady cut, and out: along a short bar, or across the face of a tube.
START_TEST(the_force_is_level_and_never_overshoots)
{
    static const double feeds[] = {0.02, 0.17, 1.5};
    static const struct {
        int kind;
        bool facing;
        double nose, front_angle, reach;
    } cuts[] = {{PLANT_INSERT, false, 0, 90, 0}, {PLANT_INSERT, false, 0.8, 85, 0.5},
                {PLANT_INSERT, true, 0, 85, 0},  {PLANT_INSERT, true, 0.8, 85, 0.5},
                {PLANT_FACING, true, 0, 0, 2.5}, {PLANT_BORING, false, 0, 0, 2.5}};
    int cut = _i / 3;
    double feed = feeds[_i % 3];
    double reach = feed * ceil(cuts[cut].reach / feed + 3); // whole turns
    double across = cuts[cut].facing;
    double length = 3 * reach;
    bench.in.spindle_cmd = 40;
    take_insert(cuts[cut].nose, cuts[cut].front_angle, 5);
    bench.in.scheme = cuts[cut].kind;
    bench.in.sections[0] = (struct plant_section){length, 200, 0, 200 - 2 * length};
    double x = bench.in.scheme == PLANT_BORING ? 100.2 - length : across ? 100 : 99.8;
    double z = -0.2 * across;

    double most[4];
    const double travels[] = {-reach, reach, 2 * reach, 4 * reach};
    for (int leg = 0; leg < 4; leg++) {
        bench_move(leg ? feed : INFINITY, x - across * travels[leg], z - !across * travels[leg]);
        most[leg] = bench.most_force;
        bench.in.stock_new = leg == 0;
        if (leg == 2)
            assert_within(bench.least_force, bench.most_force, 0.003);
    }
    ck_assert_double_lt(greater(most[1], most[3]), 1.005 * most[2]);
    ck_assert_double_eq(bench.out.force, 0);
}
END_TEST

START_TEST(runout_swings_the_depth_once_a_turn)
{
    bench_blank(64, 60);
    take_insert(0, 90, 5);
    bench.in.runout = 0.5;
    bench_feed(0.05, 0.5);
    bench_feed(0.05, 0.05);
    assert_within(bench.most_force / bench.least_force, 2.25 / 1.75, 0.005);
}
END_TEST

START_TEST(a_driven_cup_follows_its_drive_and_not_the_cut)
{
    bench_blank(82, 80);
    bench.in.inclination = 0;
    bench_feed(0.3, 2);
    double still = bench.out.force_tangential;

    bench.in.driven = true;
    bench.in.cutter_rpm_cmd = 2000;
    bench.in.drive_share = 0.8;
    bench.in.drive_lag = 0.1;
    bench_feed(0.3, 0.3);
    assert_within(bench.out.cutter_rpm, 1600 * (1 - exp(-1)), 0.005);
    bench_feed(0.3, 3);
    assert_within(bench.out.cutter_rpm, 1600, 0.001);
    // With no rake, friction has no part in the direction of cutting, however the chip flows.
    assert_within(bench.out.force_tangential, still, 0.001);
    // The rest turns along the edge by the angle of the slip. A chip that thickens evenly has the
    // middle of its load 1.75 / 2.75 of the way along the arc.
    double slip = atan2(1600 * 13.5, 600 * 40.3);
    assert_within(hypot(bench.out.force_axial, bench.out.force_radial), 0.5 * still, 0.01);
    double contact = atan2(bench.out.force_axial, bench.out.force_radial);
    ck_assert_double_eq_tol(contact, 1.75 / 2.75 * acos(12.5 / 13.5) + slip, 0.02);

    bench.in.seize = true;
    bench_wait(1);
    ck_assert_double_eq(bench.out.cutter_rpm, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, bench_start, NULL);
    tcase_add_loop_test(tests, boring_and_turning_take_the_power_of_a_dense_summation, 0, 4);
    tcase_add_test(tests, a_facing_cup_rolls_and_removes_its_ring);
    tcase_add_loop_test(tests, a_sharp_insert_gives_the_textbook_force, 0, 4);
    tcase_add_test(tests, so_it_does_in_a_shallow_facing_cut);
    tcase_add_test(tests, a_blade_and_a_drill_give_the_textbook_loads);
    tcase_add_loop_test(tests, the_force_is_level_and_never_overshoots, 0, 18);
    tcase_add_test(tests, runout_swings_the_depth_once_a_turn);
    tcase_add_test(tests, a_driven_cup_follows_its_drive_and_not_the_cut);
}
