// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_touch.h"

// Shares of the ideal speed. A span's speed is only good to a period or a count, hence the gap.
#define SLOW 0.4
#define FAST 0.6
#define SIDEWAYS 0.7        // cosine of the angle within which a cup is fed with its side
#define SPIN_UP 0.035       // s that the first thin chip takes to get a cup going
#define HARDEST_COAST 250.0 // turns/s2 that a small cup in a stiff bearing loses
enum { SPAN_PERIODS = 8, SPAN_BURSTS = 2 };

bool cup_must_roll(const struct cycle_data *cycle)
{
    struct vec2 inwards = {cycle->cutter->setting.inwards.axial,
                           cycle->cutter->setting.inwards.radial};
    return cup_shows_touch(cycle) && fabs(vec2_dot(cycle->motion->heading, inwards)) < SIDEWAYS;
}

// Turns of the spindle from the touch to the first count of the cup.
static double cup_touch_delay(const struct cycle_data *cycle)
{
    double count = 1.0 / cycle->cutter->settings.cutter_counts;
    return count / greater(cycle->cut.ideal, count) +
           cycle->spindle->speed * (SPIN_UP + cycle->cup_encoder->burst);
}

double cup_untouched_until(const struct cup_touch *touch, const struct cycle_data *cycle)
{
    // A cup that gives no count at all is slow for as long as that lasts.
    bool still = touch->pace <= 0 || cycle->cup_encoder->turns == touch->mark;
    return (still ? cycle->motion->distance : touch->slow_at) -
           cycle->cut.feed * cup_touch_delay(cycle);
}

static void end_span(struct cup_touch *touch, const struct cycle_data *cycle)
{
    const struct tool_motion *motion = cycle->motion;
    double turns = cycle->cup_encoder->turns - touch->mark;
    double pace = touch->owed > 0 ? turns / touch->owed : 0;
    if (pace > FAST) {
        touch->started = touch->slow;
        touch->slow = false;
        touch->fast_mark = cycle->cup_encoder->turns;
        touch->fast_span = turns;
    } else if (pace < SLOW) {
        // A graze takes its time to bring a heavy cup up to speed.
        if (!touch->slow || touch->pace == 0 || pace <= touch->pace)
            touch->slow_at = motion->distance;
        touch->slow = true;
    }
    touch->pace = pace;
    if (touch->started) {
        double speed = greater(motion->speed, 0);
        touch->travel =
            (struct range){touch->slow_at - cycle->cut.feed * cup_touch_delay(cycle),
                           greater(motion->distance - speed * touch->time, touch->slow_at)};
    }
    touch->mark = cycle->cup_encoder->turns;
    touch->time = touch->owed = 0;
}

void cup_touch_step(struct cup_touch *touch, const struct cycle_data *cycle)
{
    const struct encoder *cup = cycle->cup_encoder;
    double counts = cycle->cutter->settings.cutter_counts;
    touch->started = false;
    touch->time += cycle->period;
    touch->owed += cycle->spindle->speed * cycle->cut.ideal * cycle->period;
    if (touch->time < greater(SPAN_PERIODS * cycle->period, SPAN_BURSTS * cup->burst))
        return;
    if (cup->gained > 0) {
        end_span(touch, cycle);
    } else if ((cup->turns - touch->mark) * counts + 1 < SLOW * touch->owed * counts) {
        // Even a count in the next period would leave it slow.
        if (!touch->slow)
            touch->slow_at = cycle->motion->distance;
        touch->slow = true;
    }
}

enum cup_stop cup_stop_kind(const struct cup_touch *touch, const struct cycle_data *cycle)
{
    double count = 1.0 / cycle->cutter->settings.cutter_counts;
    double allowed = touch->fast_span + 1.5 * count;
    if (cycle->cup_encoder->turns - touch->fast_mark > allowed)
        return STOP_GRADUAL;
    double coast = square(FAST * cycle->cut.ideal * cycle->spindle->speed) / (2 * HARDEST_COAST);
    return coast > allowed ? STOP_ABRUPT : STOP_UNKNOWN;
}
