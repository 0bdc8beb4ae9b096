// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/encoder.h"

#include "model/base/units.h"

// Speed is timed from one count to another, so its error is one count or one period, whichever is
// less. The window holds this many of either, which keeps the error under 1%.
// Where counts are reported in bursts, a burst stands for a period, and fewer must do.
enum { WINDOW_UNITS = 128, WINDOW_BURSTS = 48, MARK_PERIODS = 3 };
#define SHORTEST_WINDOW 0.02 // s
#define LONGEST_GAP 2.5      // s between two counts that still make a speed
#define REST 0.5             // s without a change

#define JUMP_TURNS 0.05 // a step this far from the expected one may be a jump
#define TOP_SPEED 1000  // turns/s that no spindle or cup reaches
#define START_SPEED 200 // turns/s at which it may be found turning when first seen

static bool is_near(double step, double rate, double interval, double slack)
{
    return fabs(step - rate * interval) <= slack + fabs(rate) * interval;
}

static bool is_jump(const struct encoder *encoder, double step, double interval, double count)
{
    double slack = JUMP_TURNS + 2.5 * count;
    // Two like steps in a row are real, however sudden: a cup spins up within milliseconds.
    bool repeats = step * encoder->last_rate > 0 && fabs(encoder->last_rate) < TOP_SPEED &&
                   is_near(step, encoder->last_rate, interval, slack);
    if (encoder->speed == 0)
        return fabs(step) > slack + START_SPEED * lesser(interval, ENCODER_SILENCE) &&
               !(repeats && interval < 2 * ENCODER_SILENCE);
    bool backwards = step * encoder->direction < -1.5 * count - 0.002;
    slack += 2 * encoder->speed * encoder->burst;
    bool expected = is_near(step, encoder->direction * encoder->speed, interval, slack);
    return !repeats && (backwards || !expected);
}

static void note_jump(struct encoder *encoder, double period)
{
    int64_t *jumps = encoder->jumps;
    encoder->jumpy = jumps[0] > 0 && (double)(encoder->now - jumps[0]) * period < 1;
    jumps[0] = jumps[1];
    jumps[1] = encoder->now;
}

// Returns the turns gained. An encoder that trembles on the edge of a count gains none.
static double take_up_backlash(struct encoder *encoder, double step, double count)
{
    if (encoder->direction == 0)
        encoder->direction = copysign(1, step);
    encoder->backlash -= step * encoder->direction;
    if (encoder->backlash > 2.5 * count)
        encoder->direction = -encoder->direction;
    else if (encoder->backlash > -0.01 * count)
        return 0;
    double gained = fabs(encoder->backlash);
    encoder->backlash = 0;
    return gained;
}

static struct encoder_mark *mark(struct encoder *encoder, uint32_t index)
{
    return &encoder->marks[index % ENCODER_MARKS];
}

static bool spans_window(struct encoder *encoder, uint32_t index, double count, double period)
{
    const struct encoder_mark *from = mark(encoder, index);
    double periods = (double)(encoder->now - from->when);
    double time = periods * period;
    double counts = (encoder->turns - from->turns) / count;
    return time >= greater(SHORTEST_WINDOW, 4 * encoder->burst) &&
           greater(periods, counts) >= WINDOW_UNITS &&
           (counts >= WINDOW_BURSTS || time >= WINDOW_BURSTS * encoder->burst);
}

static void time_counts(struct encoder *encoder, double count, double period)
{
    while (encoder->next - encoder->oldest >= ENCODER_MARKS ||
           (encoder->next - encoder->oldest > 1 &&
            spans_window(encoder, encoder->oldest + 1, count, period)))
        encoder->oldest++;
    bool first = encoder->next == encoder->oldest;
    if (!first) {
        const struct encoder_mark *from = mark(encoder, encoder->oldest);
        encoder->window = (double)(encoder->now - from->when) * period;
        encoder->mean_speed = (encoder->turns - from->turns) / encoder->window;
    }
    if (first || encoder->now - mark(encoder, encoder->next - 1)->when >= MARK_PERIODS)
        *mark(encoder, encoder->next++) = (struct encoder_mark){encoder->now, encoder->turns};
}

static void note_burst(struct encoder *encoder, double gained, double interval, double count,
                       double period)
{
    // Several counts after a silence were held back. The memory of it fades within a second or so.
    bool held_back = gained > 1.5 * count && interval > 1.5 * period && encoder->speed > 0;
    encoder->burst = greater(encoder->burst - 0.01 * interval, 0);
    if (held_back && interval < 4 * ENCODER_SILENCE)
        encoder->burst = greater(encoder->burst, interval);
}

static void take_step(struct encoder *encoder, double step, double count, double period)
{
    double interval = (double)(encoder->now - encoder->changed) * period;
    bool jump = is_jump(encoder, step, interval, count);
    encoder->changed = encoder->now;
    encoder->last_rate = step / interval;
    if (jump)
        note_jump(encoder, period);
    // From a true rest it may start either way, and a magnet has no counts to spare for backlash.
    if (encoder->speed == 0 && interval > REST)
        encoder->direction = encoder->backlash = 0;
    double gained = jump ? encoder->speed * interval : take_up_backlash(encoder, step, count);
    if (gained <= 0)
        return;
    note_burst(encoder, gained, interval, count, period);
    // After a count that was well overdue, the earlier ones would bring back a speed that has gone.
    if (encoder->speed < 0.8 * encoder->mean_speed)
        encoder->oldest = encoder->next - 1;
    encoder->turns += gained;
    encoder->idle = 0;
    encoder->gained = gained;
    time_counts(encoder, count, period);
}

// While a count is overdue, the speed can be no more than would have brought it by now.
static void allow_for_silence(struct encoder *encoder, double count)
{
    double overdue = encoder->idle - greater(ENCODER_SILENCE, 1.5 * encoder->burst);
    encoder->speed = encoder->mean_speed;
    if (overdue * encoder->mean_speed > count)
        encoder->speed = count / overdue;
    if (encoder->speed < encoder->mean_speed / 4 || encoder->idle > LONGEST_GAP) {
        encoder->speed = encoder->mean_speed = 0;
        encoder->oldest = encoder->next;
    }
}

void encoder_step(struct encoder *encoder, double reading, int counts, double period)
{
    double count = 1.0 / counts;
    encoder->now++;
    encoder->idle += period;
    encoder->gained = 0;
    encoder->jumpy = false;
    if (!encoder->started)
        encoder->changed = encoder->now;
    else if (reading != encoder->reading)
        take_step(encoder, reading - encoder->reading, count, period);
    encoder->started = true;
    encoder->reading = reading;
    allow_for_silence(encoder, count);
}

double encoder_speed_error(const struct encoder *encoder, int counts, double period)
{
    double turns = lesser(1.0 / counts, encoder->speed * greater(period, encoder->burst));
    return lesser(turns / greater(encoder->window, SHORTEST_WINDOW), encoder->speed);
}
