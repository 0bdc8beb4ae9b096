// SPDX-License-Identifier: GPL-2.0-or-later
// The plant's spindle, cup, encoders and meter, against the laws that they are meant to follow.
#include "model/base/units.h"
#include "unit/plant_bench.h"
#include "unit/suite.h"

START_TEST(the_meter_sees_the_spindle_run_up)
{
    bench.in.spindle_accel = 20;
    bench.in.spindle_inertia = 0.1;
    bench.in.spindle_drag = 2;
    bench.in.load_lag = 0;
    bench_wait(250);
    ck_assert(!bench.out.at_speed);
    ck_assert_double_eq_tol(bench.out.spindle_rps, 5, 1e-9);
    ck_assert_double_eq_tol(bench.out.load_out, (2 + 0.1 * 20 * TURN) * 5 * TURN, 1e-6);
    bench.in.load_is_torque = true;
    bench.in.load_scale = 4;
    bench_wait(750);
    ck_assert(bench.out.at_speed);
    ck_assert_double_eq_tol(bench.out.spindle_revs, 7.5, 1.0 / 4000);
    ck_assert_double_eq_tol(bench.out.load_out, 0.5, 1e-9);
    bench.in.spindle_trip = true;
    bench_wait(501);
    ck_assert(bench.out.spindle_rps == 0 && !bench.out.at_speed);
}
END_TEST

START_TEST(the_meter_lags_scatters_freezes_and_dies)
{
    bench.in.load_is_torque = true;
    bench.in.spindle_drag = 1;
    bench_wait(50);
    ck_assert_double_eq_tol(bench.out.load_out, 1 - exp(-1), 0.005);
    bench_wait(950);

    bench.in.load_noise = 0.02;
    bench.in.load_interval = 0.01;
    double squares = 0;
    int changes = 0;
    for (int i = 0; i < 50000; i++) {
        double before = bench.out.load_out;
        bench_wait(1);
        changes += bench.out.load_out != before;
        squares += square(bench.out.load_out - 1);
    }
    ck_assert_int_eq(changes, 5000);
    ck_assert_double_eq_tol(sqrt(squares / 50000), 0.02, 0.001);

    double last = bench.out.load_out;
    bench.in.load_frozen = true;
    bench_wait(100);
    ck_assert_double_eq(bench.out.load_out, last);
    bench.in.load_dead = true;
    bench_wait(1);
    ck_assert_double_eq(bench.out.load_out, 0);
}
END_TEST

START_TEST(the_cup_coasts_down_against_its_bearing)
{
    bench_blank(82, 80);
    bench_feed(0.3, 2);
    bench.in.x_pos = 50;
    bench_wait(10);
    double speed = bench.out.cutter_rpm * RPM * TURN;
    bench_wait(200);
    double lost = 0.2 * bench.in.bearing_drag / bench.in.cup_inertia;
    ck_assert_double_eq_tol(bench.out.cutter_rpm * RPM * TURN, speed - lost, 1e-6);
    bench_wait(1000);
    ck_assert_double_eq(bench.out.cutter_rpm, 0);
}
END_TEST

START_TEST(a_broken_wire_hides_a_rolling_cup)
{
    bench_blank(82, 80);
    bench.in.cutter_counts = 1;
    bench.in.cutter_reversed = true;
    bench_feed(0.3, 3);
    double revs = bench.out.cutter_revs;
    ck_assert(revs < -5 && revs == floor(revs));
    bench.in.cutter_wire_broken = true;
    bench_feed(0.3, 3);
    ck_assert(bench.out.cutter_revs == revs && bench.out.cutter_rpm > 500);
}
END_TEST

START_TEST(encoders_report_in_bursts)
{
    bench.in.encoder_interval = 0.02;
    bench_wait(39);
    ck_assert_double_eq_tol(bench.out.spindle_revs, 0.195, 1.0 / 4000);
    bench_wait(1);
    ck_assert_double_eq_tol(bench.out.spindle_revs, 0.395, 1.0 / 4000);
}
END_TEST

START_TEST(the_index_zeroes_the_position_at_a_whole_turn)
{
    bench.in.spindle_cmd = _i ? -10 : 10;
    bench_wait(250);
    bench.in.handshakes.index_enable = true;
    bench_wait(50);
    ck_assert(!bench.out.index_found);
    bench_wait(1);
    ck_assert(bench.out.index_found);
    ck_assert_double_eq_tol(bench.out.spindle_revs, _i ? -0.005 : 0.005, 1.0 / 4000);
}
END_TEST

START_TEST(a_driven_cutter_lags_and_loses_steps)
{
    bench.in.scheme = PLANT_GENERATING;
    bench.in.cutter_counts = 4096;
    bench.in.drive_lag = 0.005;
    for (int i = 1; i <= 1000; i++) {
        bench.in.cutter_revs_cmd = 2 * i * BENCH_PERIOD;
        bench_wait(1);
    }
    ck_assert_double_eq_tol(bench.out.cutter_revs, 2 - 2 * 0.005, 1.0 / 4000);
    bench.in.drive_lost = 0.25;
    bench_wait(200);
    ck_assert_double_eq_tol(bench.out.cutter_revs, 1.75, 1.0 / 4000);
}
END_TEST

// The sanitizers do most of the checking here.
START_TEST(wild_inputs_stay_inside_the_arrays)
{
    static const double wild[] = {-1e11, -1, 0, 1e-9, 1, 90, 1e11};
    const struct pin_row *row = &plant_input_pins.rows[_i];
    bench_blank(82, 80);
    bench_feed(0.3, 0.6);
    for (size_t i = 0; i < sizeof wild / sizeof *wild; i++) {
        pin_set(row, &bench.in, wild[i]);
        bench_wait(10);
        ck_assert_msg(isfinite(bench.out.spindle_revs), "%s = %g", row->name, wild[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, bench_start, NULL);
    tcase_add_test(tests, the_meter_sees_the_spindle_run_up);
    tcase_add_test(tests, the_meter_lags_scatters_freezes_and_dies);
    tcase_add_test(tests, the_cup_coasts_down_against_its_bearing);
    tcase_add_test(tests, a_broken_wire_hides_a_rolling_cup);
    tcase_add_test(tests, encoders_report_in_bursts);
    tcase_add_loop_test(tests, the_index_zeroes_the_position_at_a_whole_turn, 0, 2);
    tcase_add_test(tests, a_driven_cutter_lags_and_loses_steps);
    tcase_add_loop_test(tests, wild_inputs_stay_inside_the_arrays, 0, plant_input_pins.count);
}
