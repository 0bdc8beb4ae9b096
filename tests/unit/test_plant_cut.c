// SPDX-License-Identifier: GPL-2.0-or-later
// The plant's cut, against the reference tables and against volumes worked out by hand.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/units.h"
#include "unit/plant_bench.h"
#include "unit/suite.h"

enum { TURNING_ROWS = 8, SPHERE_ROWS = 7 };

struct reference {
    char header[1024], line[1024];
};

static struct reference reference_row(const char *path, int row)
{
    struct reference reference;
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    ck_assert_ptr_nonnull(fgets(reference.header, sizeof reference.header, file));
    for (int i = 0; i <= row; i++)
        ck_assert_ptr_nonnull(fgets(reference.line, sizeof reference.line, file));
    fclose(file);
    return reference;
}

static const char *text(const struct reference *row, const char *column)
{
    const char *name = row->header;
    const char *cell = row->line;
    while (strcspn(name, ",\r\n") != strlen(column) || strncmp(name, column, strlen(column)) != 0) {
        name = strchr(name, ',');
        cell = strchr(cell, ',');
        ck_assert_msg(name && cell, "no column %s", column);
        name++;
        cell++;
    }
    return cell;
}

static double number(const struct reference *row, const char *column)
{
    return strtod(text(row, column), NULL);
}

static void take_cut(const struct reference *row)
{
    bench.in.cutter_diameter = number(row, "CUTTER_DIAMETER");
    bench.in.kc = number(row, "KC");
    bench.in.mc = number(row, "MC");
    bench.in.speed_exponent = number(row, "SPEED_EXPONENT");
    bench.in.rake = number(row, "RAKE");
    bench.in.thrust_ratio = number(row, "THRUST_RATIO");
    bench.in.flank_load = number(row, "FLANK_LOAD");
    bench.in.flank_friction = number(row, "FLANK_FRICTION");
    bench.in.spindle_cmd = number(row, "--rpm") * RPM;
    // A row that slips gives the drag that makes it so. A driven cup is a flywheel at that speed.
    bench.in.bearing_drag = greater(number(row, "cutter-torque"), 0);
    bench.in.seize = number(row, "slip") == 1;
    if (number(row, "slip") < 0) {
        bench.in.cup_inertia = 1e9;
        bench.plant.cup_speed = number(row, "--cutter-rpm") * RPM * TURN;
    }
}

// Cuts at a share of the row's feed. Kienzle's law says how much harder the stock must be for the
// forces to stay the row's. Returns the error in power.
static double cut_finer(const struct reference *row, double share, double travel)
{
    take_cut(row);
    bench.in.hardness = pow(share, bench.in.mc - 1);
    bench_feed(number(row, "--feed") * share, travel);
    return bench.out.power / number(row, "power") - 1;
}

static void assert_near(const struct reference *row, const char *column, double value, double share)
{
    double expected = number(row, column);
    ck_assert_msg(fabs(value - expected) <= share * fabs(expected), "%s is %g, not %g", column,
                  value, expected);
}

static void assert_row(const struct reference *row, double share, double tolerance)
{
    assert_near(row, "power", bench.out.power, tolerance);
    assert_near(row, "torque", bench.out.torque, tolerance);
    assert_near(row, "force", bench.out.force, tolerance);
    assert_near(row, "cutter-rpm", bench.out.cutter_rpm, tolerance);
    assert_near(row, "removal-rate", bench.out.removal_rate / share, tolerance);
    // Read at the nodes, of which the shortest arc has 25.
    assert_near(row, "chip-thickness", bench.out.chip_thickness / share, 0.05);
}

static double turn_row(const struct reference *row, double share)
{
    bench_start();
    double depth = number(row, "--depth");
    bench_blank(number(row, "--diameter") + 2 * depth, number(row, "--diameter"));
    bench.in.inclination = number(row, "INCLINATION");
    return cut_finer(row, share, 2);
}

START_TEST(turning_converges_on_the_reference_as_the_feed_gets_fine)
{
    struct reference row = reference_row("tests/data/turning.csv", _i);
    double coarse = turn_row(&row, 1);
    ck_assert_double_gt(coarse, 0);
    ck_assert_double_lt(coarse, 0.04);
    double share = 0.02 / number(&row, "--feed");
    double fine = turn_row(&row, share);
    ck_assert_double_lt(fabs(fine), coarse / 2);
    assert_row(&row, share, 0.007);
}
END_TEST

START_TEST(the_sphere_matches_the_reference)
{
    struct reference row = reference_row("tests/data/sphere.csv", _i);
    bench_start();
    bench.in.scheme = PLANT_SPHERE;
    bench.in.sphere_diameter = number(&row, "SPHERE_DIAMETER");
    bench.in.axis_angle = number(&row, "AXIS_ANGLE");
    bench.in.edge_at_holder = *text(&row, "EDGE_OFFSET") == 'h';
    bench.in.band_outer_diameter = number(&row, "BAND_OUTER_DIAMETER");
    bench.in.band_inner_diameter = number(&row, "BAND_INNER_DIAMETER");
    cut_finer(&row, 1, 0.2);
    assert_row(&row, 1, 0.003);
}
END_TEST

START_TEST(the_force_does_not_ripple_with_the_nodes)
{
    static const double feeds[] = {0.02, 0.033, 0.05, 0.071, 0.13, 0.37, 0.81};
    bench_blank(_i % 2 ? 81 : 84, 80);
    bench_feed(feeds[_i / 2], 2.5);
    bench_feed(feeds[_i / 2], 1);
    ck_assert_double_lt(bench.most_force / bench.least_force, 1.005);
}
END_TEST

START_TEST(a_taper_loses_its_own_volume_and_only_once)
{
    bench.in.sections[0] = (struct plant_section){10, 81, 84, 0};
    bench.in.sections[1] = (struct plant_section){5, 79, 0, 0};
    bench.in.sections[2] = (struct plant_section){5, 82, 0, 0};
    bench.in.x_pos = 40;
    bench.in.z_pos = 8;
    bench_feed(0.2, 30);
    double cone = M_PI * 10 / 3 * (square(40.5) + 40.5 * 42 + square(42));
    double volume = cone + M_PI * 5 * square(41) - M_PI * 15 * square(40);
    ck_assert_double_eq_tol(bench.volume / volume, 1, 0.002);

    bench.in.z_pos = 8;
    bench_feed(0.2, 30);
    ck_assert_double_lt(bench.volume, volume / 1000);

    bench.in.z_pos = 8;
    bench.in.stock_new = true;
    bench_feed(0.2, 30);
    ck_assert_double_eq_tol(bench.volume / volume, 1, 0.002);
}
END_TEST

START_TEST(units_offsets_and_mirror_images_change_nothing)
{
    bench_blank(82, 80);
    bench_feed(0.3, 3);
    double power = bench.out.power;

    bench_start();
    bench.in.mm_per_unit = INCH;
    bench.in.spindle_cmd *= -1;
    bench.in.sections[0] = (struct plant_section){2, 82 / INCH, 0, 0};
    bench.in.x_center = 3;
    bench.in.x_tool_offset = 0.5;
    bench.in.x_pos = 3.5 - 40 / INCH;
    bench.in.stock_face = -7;
    bench.in.z_tool_offset = 4;
    bench.in.z_pos = -3;
    bench_feed(0.3, 3);
    ck_assert_double_eq_tol(bench.out.power / power, 1, 0.002);
    ck_assert_double_lt(bench.out.cutter_revs, -1);
}
END_TEST

START_TEST(hard_stock_and_the_rolling_factor_multiply)
{
    bench_blank(82, 80);
    bench.in.hard_from = -20;
    bench.in.hard_to = -10;
    bench.in.hard_factor = 1.3;
    bench_feed(0.3, 3);
    struct plant_outputs soft = bench.out;
    bench.in.hardness = 1.5;
    bench.in.rolling_factor = 0.9;
    bench_feed(0.3, 9);
    ck_assert_double_eq_tol(bench.out.force / soft.force, 1.3 * 1.5, 0.01);
    ck_assert_double_eq_tol(bench.out.cutter_rpm / soft.cutter_rpm, 0.9, 0.002);
}
END_TEST

START_TEST(another_tool_cuts_nothing)
{
    bench_blank(82, 80);
    bench.in.cup_in_use = false;
    bench_feed(0.3, 3);
    ck_assert_double_eq(bench.out.work, 0);
    bench.in.cup_in_use = true;
    bench.in.z_pos = 0;
    bench_feed(0.3, 2);
    ck_assert(bench.out.engaged);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, bench_start, NULL);
    tcase_add_loop_test(tests, turning_converges_on_the_reference_as_the_feed_gets_fine, 0,
                        TURNING_ROWS);
    tcase_add_loop_test(tests, the_sphere_matches_the_reference, 0, SPHERE_ROWS);
    tcase_add_loop_test(tests, the_force_does_not_ripple_with_the_nodes, 0, 14);
    tcase_add_test(tests, a_taper_loses_its_own_volume_and_only_once);
    tcase_add_test(tests, units_offsets_and_mirror_images_change_nothing);
    tcase_add_test(tests, hard_stock_and_the_rolling_factor_multiply);
    tcase_add_test(tests, another_tool_cuts_nothing);
}
