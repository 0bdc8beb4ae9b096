// SPDX-License-Identifier: GPL-2.0-or-later
// What each kind of tool leaves of the plant's blank, against shapes and volumes from geometry.
#include <stdlib.h>

#include "model/base/units.h"
#include "unit/plant_bench.h"
#include "unit/suite.h"

#define RAPID 3.0 // mm a turn

static void start(void)
{
    bench_start();
    bench.in.spindle_cmd = 40;
    bench_blank(40, 100);
    bench.in.z_pos = 30;
}

// Puts a tool in the first row, and at a place clear of the work.
static struct plant_tool *take(int kind, double x, double z)
{
    struct plant_tool *tool = &bench.in.tools[0];
    pin_table_initialise(&plant_tool_pins, tool);
    tool->number = ++bench.in.tool_number;
    tool->kind = kind;
    bench.in.x_pos = x;
    bench.in.z_pos = z;
    return tool;
}

static void take_insert(int orientation, double nose, double front, double back, double x, double z)
{
    struct plant_tool *tool = take(PLANT_INSERT, x, z);
    tool->orientation = orientation;
    tool->nose_diameter = nose;
    tool->front_angle = front;
    tool->back_angle = back;
}

// Then waits for the spindle to finish its turn.
static void cut_to(double feed, double x, double z)
{
    bench_move(feed, x, z);
    bench_wait(26);
}

static int spans_at(double z, struct plant_span *spans)
{
    return plant_spans(&bench.plant, z, PLANT_EVERY_SLICE, spans);
}

static void assert_span(double z, double inner, double outer, double tolerance)
{
    struct plant_span spans[PLANT_MAX_SPANS];
    ck_assert_int_eq(spans_at(z, spans), 1);
    ck_assert_double_eq_tol(spans[0].inner, inner, tolerance);
    ck_assert_double_eq_tol(spans[0].outer, outer, tolerance);
}

static void assert_gone(double z)
{
    struct plant_span spans[PLANT_MAX_SPANS];
    ck_assert_int_eq(plant_spans(&bench.plant, z, PLANT_ANY_SLICE, spans), 0);
}

static void assert_volume(double expected, double share)
{
    ck_assert_double_eq_tol(bench.out.volume / expected, 1, share);
}

START_TEST(a_facing_cup_and_an_insert_face_to_the_axis_from_either_side)
{
    double side = _i % 2 ? -1 : 1;
    if (_i / 2)
        take(PLANT_FACING, side * 26, -1);
    else
        take_insert(side > 0 ? 2 : 3, 0.8, side * 85, side * 5, side * 21, -1);
    cut_to(0.1, side * -0.5, -1);
    assert_gone(-0.99);
    assert_span(-1.001, 0, 20, 1e-9);
    assert_volume(M_PI * 400, 0.003);
}
END_TEST

// The side of a tilted cup is off centre height, by more the farther it is from the tip.
START_TEST(a_turning_cup_faces_with_its_side_and_leaves_a_cone)
{
    double reach = 13.5 * cos(25 * DEGREE);
    take(PLANT_TURNING, 20, reach - 1);
    cut_to(0.1, -15, reach - 1);
    double slope = tan(25 * DEGREE);
    assert_span(-0.5, 0, (reach - 0.5) * slope, 0.001);
    assert_volume(M_PI * (400 - square(slope) * (pow(reach, 3) - pow(reach - 1, 3)) / 3), 0.003);
}
END_TEST

START_TEST(a_hole_is_drilled_bored_and_undercut)
{
    take(PLANT_DRILL, 0, 1)->drill_diameter = 20;
    cut_to(0.1, 0, -30);
    double point = 10 / tan(59 * DEGREE);
    double volume = M_PI * 100 * (30 - point * 2 / 3);
    assert_volume(volume, 0.001);
    assert_span(-30 + point / 2, 5, 20, 0.001);

    take_insert(3, 0, -90, -5, 11.5, 1);
    cut_to(0.05, 11.5, -20);
    assert_volume(volume += M_PI * (square(11.5) - 100) * 20, 0.001);
    assert_span(-10, 11.5, 20, 0.001);

    take(PLANT_BLADE, 10, -12)->orientation = 3;
    cut_to(0.05, 14, -12);
    assert_volume(volume + M_PI * (square(14) - square(11.5)) * 3, 0.001);
    assert_span(-11.99, 14, 20, 0.001);
    assert_span(-9.01, 14, 20, 0.001);
    assert_span(-8.99, 11.5, 20, 0.001);
}
END_TEST

START_TEST(a_cup_bores_right_through_a_tube)
{
    bench.in.sections[0] = (struct plant_section){10, 80, 0, 60};
    take(PLANT_BORING, -31, 6);
    bench_move(0.2, -31, -11);
    ck_assert_double_eq_tol(bench.volume / (M_PI * (square(31) - 900) * 10), 1, 0.002);
    assert_span(-9.9, 31, 40, 0.001);
}
END_TEST

START_TEST(a_face_groove_leaves_a_boss_and_a_rim)
{
    take(PLANT_BLADE, 12, 1)->orientation = 7;
    cut_to(0.05, 12, -4);
    struct plant_span spans[PLANT_MAX_SPANS];
    ck_assert_int_eq(spans_at(-3.99, spans), 2);
    ck_assert_double_eq_tol(spans[0].outer, 10.5, 0.002);
    ck_assert_double_eq_tol(spans[1].inner, 13.5, 0.002);
    assert_span(-4.01, 0, 20, 1e-9);
    assert_volume(TURN * 12 * 3 * 4, 0.002);
}
END_TEST

START_TEST(what_is_parted_off_is_gone)
{
    double bore = _i ? 15 : 0;
    bench.in.sections[0].bore = 2 * bore;
    take(PLANT_BLADE, 21, -20)->orientation = 1;
    cut_to(0.1, bore + 0.1, -20);
    assert_span(-10, bore, 20, 1e-9);
    bench_move(0.1, _i ? bore - 0.01 : 0, -20);
    assert_gone(-10);
    assert_gone(-22.99);
    assert_span(-23.01, bore, 20, 1e-9);
    // When the blade first breaks through, the wall is still half a feed thick on average.
    assert_volume(M_PI * (400 - square(bore + 0.05)) * 3, 0.003);
}
END_TEST

// Four passes of a 60 degree point at a pitch of 2 mm. Each takes a whole number of turns.
START_TEST(a_thread_is_a_helix_with_the_tools_profile)
{
    take_insert(6, 0, 60, 120, 25, 4);
    for (int pass = 1; pass <= 4; pass++) {
        bench.in.x_pos = 20 - 0.3 * pass;
        bench_move(2, bench.in.x_pos, -20);
        bench.in.x_pos = 25;
        bench_move(2, 25, 4);
    }
    // The groove is a triangle whose centre lies a third of its depth down.
    double groove = square(1.2) * tan(30 * DEGREE);
    assert_volume(groove * TURN * (20 - 0.4) * 10, 0.005);

    // Each slice has the same profile, a 24th of the pitch farther on.
    for (int number = 0; number < WORK_SLICES; number++) {
        const struct plant_slice *slice = &bench.plant.shaft.slices[number];
        double root = 4 - 2 * (number / 24.0 + 0.02);
        int checked = 0;
        for (int i = 0; i < slice->count; i++) {
            struct plant_point point = plant_slice_point(slice, i);
            if (point.z > -2 || point.z < -18 || point.r < 1)
                continue;
            double flank = 18.8 + fabs(remainder(point.z - root, 2)) / tan(30 * DEGREE);
            ck_assert_double_eq_tol(point.r, flank, 0.003);
            checked++;
        }
        ck_assert_int_ge(checked, 21); // three corners to each of seven grooves
    }
    ck_assert(plant_is_material(&bench.plant, -10, 19.99, PLANT_ANY_SLICE));
    ck_assert(!plant_is_material(&bench.plant, -10, 18.9, PLANT_EVERY_SLICE));
}
END_TEST

START_TEST(a_round_insert_leaves_feed_marks_of_the_textbook_height)
{
    take_insert(6, 12, 0, 0, 19, 5);
    bench_move(1, 19, -10);
    struct plant_span spans[PLANT_MAX_SPANS];
    double highest = 0;
    for (int i = 0; i < 20; i++) {
        ck_assert_int_eq(plant_spans(&bench.plant, -3 - i / 480.0, PLANT_ANY_SLICE, spans), 1);
        highest = greater(spans[0].outer, highest);
    }
    ck_assert_double_eq_tol(highest - 19, 1.0 / (8 * 6), 0.0005);
    assert_span(-3, 0, 19, 0.0005);
}
END_TEST

START_TEST(a_row_gives_its_tool_true_offsets_and_other_tools_have_none)
{
    take_insert(2, 0, 90, 5, 19, 1);
    bench.in.tools[0].own_offsets = true;
    bench.in.tools[0].x_offset = 2;
    bench.in.x_tool_offset = -50;
    bench.in.cup_in_use = false;
    cut_to(0.1, 19, -2);
    assert_span(-1, 0, 17, 0.001);

    double volume = bench.out.volume;
    bench.in.tool_number++;
    bench.in.x_tool_offset = 0;
    cut_to(0.5, 19, -10);
    ck_assert_double_eq(bench.out.volume, volume);
}
END_TEST

// Far more feed marks than a slice has points for.
START_TEST(a_long_bar_is_remembered_to_its_end)
{
    bench.in.sections[0].length = 3000;
    take_insert(2, 0.8, 85, 25, 19, 1);
    bench_move(0.6, 19, -2900);
    ck_assert_double_eq_tol(bench.out.force / bench.most_force, 1, 0.001);
    assert_span(-5, 0, 19, 0.03);
    assert_span(-2901, 0, 20, 1e-9);
}
END_TEST

static double random_between(double low, double high)
{
    return low + (high - low) * drand48();
}

// The worst for clipping: edges that slide along their own cuts, and corners that just touch.
START_TEST(crashes_on_whole_millimetres_leave_nothing_inside_the_tool)
{
    static const int kinds[] = {PLANT_TURNING, PLANT_FACING, PLANT_BORING,
                                PLANT_INSERT,  PLANT_BLADE,  PLANT_DRILL};
    srand48(_i);
    for (int number = 0; number < 6; number++) {
        struct plant_tool *tool = take(kinds[(number + _i) % 6], _i % 2 ? -30 : 30, 20);
        tool->orientation = (int)random_between(0, 10);
        tool->front_angle = 90;
        for (int move = 0; move < 6; move++) {
            double x = round(random_between(10, 22)) * (_i % 2 ? -1 : 1);
            double z = round(random_between(-30, 2));
            cut_to(move % 3 ? RAPID : 0.5, move % 2 ? x : bench.in.x_pos,
                   move % 2 ? bench.in.z_pos : z);
            double volume = bench.out.volume;
            bench_wait(26);
            ck_assert_double_eq_tol(bench.out.volume, volume, 0.01);
            struct shaft *shaft = &bench.plant.shaft;
            for (int slice = 0; slice < WORK_SLICES && tool->kind >= PLANT_INSERT; slice++) {
                struct plant_crossings *crossings = &shaft->overlap.crossings;
                plant_outline_cross(&shaft->shape.outline, &shaft->slices[slice], crossings);
                ck_assert_int_eq(crossings->count, 0);
            }
        }
    }
}
END_TEST

// The sanitizers do most of the checking here.
START_TEST(wild_shapes_stay_inside_the_arrays)
{
    static const double wild[] = {-1e11, -1, 0, 1e-9, 1, 90, 180, 1e11};
    for (int kind = PLANT_TURNING; kind <= PLANT_DRILL; kind++) {
        for (size_t i = 0; i < sizeof wild / sizeof *wild; i++) {
            pin_set(&plant_tool_pins.rows[_i], take(kind, 19, -1), wild[i]);
            bench.in.stock_new = i % 2;
            bench_feed(1, 0.2);
            ck_assert_msg(isfinite(bench.out.volume + bench.out.force), "kind %d: %s = %g", kind,
                          plant_tool_pins.rows[_i].name, wild[i]);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start, NULL);
    tcase_add_loop_test(tests, a_facing_cup_and_an_insert_face_to_the_axis_from_either_side, 0, 4);
    tcase_add_test(tests, a_turning_cup_faces_with_its_side_and_leaves_a_cone);
    tcase_add_test(tests, a_hole_is_drilled_bored_and_undercut);
    tcase_add_test(tests, a_cup_bores_right_through_a_tube);
    tcase_add_test(tests, a_face_groove_leaves_a_boss_and_a_rim);
    tcase_add_loop_test(tests, what_is_parted_off_is_gone, 0, 2);
    tcase_add_test(tests, a_thread_is_a_helix_with_the_tools_profile);
    tcase_add_test(tests, a_round_insert_leaves_feed_marks_of_the_textbook_height);
    tcase_add_test(tests, a_row_gives_its_tool_true_offsets_and_other_tools_have_none);
    tcase_add_test(tests, a_long_bar_is_remembered_to_its_end);
    tcase_add_loop_test(tests, crashes_on_whole_millimetres_leave_nothing_inside_the_tool, 0, 6);
    tcase_add_loop_test(tests, wild_shapes_stay_inside_the_arrays, 0, plant_tool_pins.count);
}
