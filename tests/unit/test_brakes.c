// SPDX-License-Identifier: GPL-2.0-or-later
// The stopping distance under a jerk limit, against a carriage that is stepped through the stop.
#include "model/measure/cycle_data.h"
#include "unit/suite.h"

#define PERIOD 0.001
#define FINE 1e-5    // s
#define TRIFLE 0.002 // mm; at the very start, the model sees next to no speed
#define STATED 500.0 // mm/s2

struct carriage {
    double speed, gain; // mm/s, mm/s2
};

// Moves towards `goal` as fast as it can without passing it. Returns the mm gone.
static double approach(struct carriage *carriage, double goal, double most, double jerk,
                       double time)
{
    double gone = 0;
    for (long i = lround(time / FINE); i > 0; i--) {
        double lacking = goal - carriage->speed;
        double wanted = copysign(fmin(sqrt(2 * jerk * fabs(lacking)), most), lacking);
        carriage->gain += clamp(wanted - carriage->gain, -jerk * FINE, jerk * FINE);
        carriage->speed += carriage->gain * FINE;
        gone += carriage->speed * FINE;
    }
    return gone;
}

// The model's stopping distance over the true one, `periods` after a start towards `top` mm/s.
static double margin(double top, double acceleration, double jerk, int periods)
{
    static struct cutter cutter = {.settings.acceleration = STATED};
    struct cycle_data cycle = {.period = PERIOD, .cutter = &cutter};
    struct speed_trend trend = {0};
    struct carriage carriage = {0};
    for (int i = 0; i < periods; i++) {
        struct vec2 step = {approach(&carriage, top, acceleration / 2, jerk, PERIOD), 0};
        cycle.brakes =
            brakes_step(&trend, (struct axis_limits){STATED, acceleration, jerk}, step, PERIOD);
    }
    double allowed = stopping_distance(&cycle, carriage.speed);
    double needed = approach(&carriage, top, acceleration / 2, jerk, MOTION_DELAY * PERIOD);
    while (carriage.speed > 1e-3)
        needed += approach(&carriage, 0, acceleration / 2, jerk, PERIOD);
    return (allowed + TRIFLE) / needed;
}

static const double jerks[] = {100, 1000, 30000};

START_TEST(it_is_enough_at_any_moment_of_a_start)
{
    for (int top = 2; top < 100; top *= 7)
        for (int periods = 10; periods < 2000; periods += periods / 2)
            for (int acceleration = 50; acceleration <= STATED; acceleration *= 10)
                ck_assert_double_ge(margin(top, acceleration, jerks[_i], periods), 1);
}
END_TEST

START_TEST(it_stays_near_the_need_at_a_steady_speed)
{
    ck_assert_double_le(margin(14, STATED, jerks[_i], 2000), 2.5);
}
END_TEST

START_TEST(only_a_lower_acceleration_counts_and_nonsense_does_not)
{
    static const double unheeded[] = {0, -1, NAN, INFINITY, 2 * STATED};
    struct speed_trend trend = {0};
    struct vec2 step = {0.01, 0};
    struct brakes brakes = brakes_step(&trend, (struct axis_limits){STATED, 125, 0}, step, PERIOD);
    ck_assert(brakes.loss == 0.75 && brakes.onset == 0);
    for (size_t i = 0; i < sizeof unheeded / sizeof *unheeded; i++) {
        brakes = brakes_step(&trend, (struct axis_limits){STATED, unheeded[i], NAN}, step, PERIOD);
        ck_assert(brakes.loss == 0 && brakes.onset == 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_is_enough_at_any_moment_of_a_start, 0, 3);
    tcase_add_loop_test(tests, it_stays_near_the_need_at_a_steady_speed, 0, 3);
    tcase_add_test(tests, only_a_lower_acceleration_counts_and_nonsense_does_not);
}
