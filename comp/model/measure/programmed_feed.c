// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/programmed_feed.h"

enum { USUAL_DELAY = 2 };     // periods, beyond the one since the override was put out
enum { ANSWER_PERIODS = 8 };  // for the axes to follow a lower override, and to begin to slow
#define SHORTEST_WINDOW 0.016 // s
#define WINDOW_STEPS 50       // of the position's resolution
#define LONG_WINDOW 0.25      // s, after which fewer steps will do
#define FEWEST_STEPS 12
#define STEADY 0.03      // share by which two windows may differ
#define NEW_FEED 0.045   // share by which it must rise to count as a new F, of unknown size
#define SPINDLE_LAG 0.08 // s; about what the measured spindle speed and the windows trail by

static void add_period(struct feed_window *window, const struct programmed_feed *programmed_feed,
                       const struct cycle_data *cycle)
{
    double turns = cycle->spindle->speed * cycle->period;
    window->time += cycle->period;
    window->distance += cycle->motion->advance;
    window->turns += turns;
    window->asked +=
        turns * programmed_feed->shares[(programmed_feed->now - USUAL_DELAY) % OVERRIDE_HISTORY];
    window->at_most += turns * programmed_feed->highest_share;
}

static void note_share(struct programmed_feed *programmed_feed, const struct cycle_data *cycle,
                       double override)
{
    // Under M49 the axes move even with the knob at zero, and that must read as a high F.
    programmed_feed->shares[++programmed_feed->now % OVERRIDE_HISTORY] =
        override * greater(cycle->knob, 0.01);
    double recent = 0;
    for (int i = 0; i < OVERRIDE_HISTORY; i++)
        recent = greater(recent, programmed_feed->shares[i]);
    double full_speed = programmed_feed->feed * cycle->spindle->speed + 1e-9;
    programmed_feed->highest_share = greater(
        recent, programmed_feed->highest_share - braking(cycle) * cycle->period / full_speed);
}

static void raise_to_bound(struct programmed_feed *programmed_feed,
                           const struct feed_window *window, double resolution)
{
    if (window->at_most > 0)
        programmed_feed->feed =
            greater(programmed_feed->feed, (window->distance - resolution) / window->at_most);
    programmed_feed->steady &=
        programmed_feed->feed < (1 + NEW_FEED) * programmed_feed->last_steady;
}

// mm that the axes will have gone too far by the time they answer, if they go on as in the last two
// periods. It takes both, since a position that trembles runs ahead in only one of them.
static double overrun(struct programmed_feed *programmed_feed, const struct cycle_data *cycle)
{
    double expected = programmed_feed->feed * programmed_feed->highest_share *
                      cycle->spindle->speed * cycle->period;
    double before = programmed_feed->last_lead;
    programmed_feed->last_lead =
        cycle->motion->advance - cycle->motion->resolution - (1 + NEW_FEED) * expected;
    return ANSWER_PERIODS * lesser(before, programmed_feed->last_lead);
}

// What has been measured of the old F must not pass for a steady new one.
static void doubt_feed(struct programmed_feed *programmed_feed)
{
    if (programmed_feed->steady)
        programmed_feed->last_sample = 0;
    programmed_feed->steady = false;
}

// Catches a higher F within a few periods: sums the travel that the known F does not explain.
static void watch_surplus(struct programmed_feed *programmed_feed, const struct cycle_data *cycle)
{
    struct feed_window *surplus = &programmed_feed->surplus;
    double resolution = cycle->motion->resolution;
    add_period(surplus, programmed_feed, cycle);
    double unexplained =
        surplus->distance - (1 + STEADY) * programmed_feed->feed * surplus->at_most;
    double tolerated = 2 * resolution + 0.01 * cycle->cut.feed;
    bool proven = unexplained > tolerated;
    double coming = overrun(programmed_feed, cycle);
    if (coming > 0 && unexplained + coming > tolerated)
        doubt_feed(programmed_feed);
    if (proven)
        raise_to_bound(programmed_feed, surplus, resolution);
    if (proven || unexplained <= 0)
        *surplus = (struct feed_window){0};
}

static void take_sample(struct programmed_feed *programmed_feed, const struct cycle_data *cycle)
{
    const struct feed_window *window = &programmed_feed->window;
    double resolution = cycle->motion->resolution;
    double sample = window->asked > 0 ? window->distance / window->asked : 0;
    // On a slow machine even full braking changes the speed by only a few percent a window.
    double braked = braking(cycle) * square(window->time) / (window->distance + 1e-30);
    double noise = 2 * resolution / (window->distance + 1e-30);
    bool steady =
        fabs(sample - programmed_feed->last_sample) < sample * (lesser(STEADY, braked / 2) + noise);
    programmed_feed->last_sample = sample;
    if (steady) {
        bool near = fabs(sample - programmed_feed->feed) < (STEADY + noise / 2) * sample;
        programmed_feed->feed += (sample - programmed_feed->feed) * (near ? 0.3 : 1);
        programmed_feed->steady = true;
        programmed_feed->last_steady = programmed_feed->feed;
    }
    raise_to_bound(programmed_feed, window, resolution);
}

static void watch_for_answer(struct programmed_feed *programmed_feed,
                             const struct cycle_data *cycle, double override)
{
    double feed = programmed_feed->window.distance / programmed_feed->window.turns;
    if (override >= programmed_feed->anchor_override ||
        !(fabs(feed - programmed_feed->anchor_feed) < 0.1 * feed)) {
        programmed_feed->anchor_override = override;
        programmed_feed->anchor_feed = feed;
        programmed_feed->unanswered = 0;
        return;
    }
    // A feed that is capped by the axes' top speed ignores a small fall too.
    double far =
        clamp(cycle->cutter->settings.min_override, 0.25 * programmed_feed->anchor_override,
              0.7 * programmed_feed->anchor_override);
    programmed_feed->unanswered =
        override <= far ? programmed_feed->unanswered + programmed_feed->window.time : 0;
    programmed_feed->ignored |=
        programmed_feed->unanswered > 3 * SHORTEST_WINDOW + braking_time(cycle);
}

static bool is_full(const struct feed_window *window, double resolution)
{
    return (window->distance >= WINDOW_STEPS * resolution && window->time >= SHORTEST_WINDOW) ||
           (window->distance >= FEWEST_STEPS * resolution && window->time >= LONG_WINDOW);
}

static void forget_move(struct programmed_feed *programmed_feed)
{
    programmed_feed->in_move = false;
    programmed_feed->feed = programmed_feed->last_sample = programmed_feed->anchor_override = 0;
    programmed_feed->steady = false;
    programmed_feed->window = programmed_feed->surplus = (struct feed_window){0};
}

void programmed_feed_step(struct programmed_feed *programmed_feed, const struct cycle_data *cycle,
                          double override)
{
    note_share(programmed_feed, cycle, override);
    follow(&programmed_feed->spindle, cycle->spindle->speed, SPINDLE_LAG, cycle->period);
    if (!cycle->feeding) {
        forget_move(programmed_feed);
        return;
    }
    // The warning outlasts its move, so that it can be read, but not the next M52 P1.
    programmed_feed->ignored &= programmed_feed->in_move;
    programmed_feed->in_move = true;
    if (cycle->spindle->speed == 0 || !cycle->motion->has_heading) {
        programmed_feed->window = programmed_feed->surplus = (struct feed_window){0};
        return;
    }
    watch_surplus(programmed_feed, cycle);
    struct feed_window *window = &programmed_feed->window;
    add_period(window, programmed_feed, cycle);
    if (is_full(window, cycle->motion->resolution)) {
        take_sample(programmed_feed, cycle);
        watch_for_answer(programmed_feed, cycle, override);
        *window = (struct feed_window){0};
    }
}

double programmed_feed_assumed(const struct programmed_feed *programmed_feed,
                               const struct cycle_data *cycle)
{
    // While the axes gather speed, nothing shows how far they mean to go.
    double unknown = programmed_feed->steady ? 1 : 2;
    // A spindle that is running down is already slower than it was measured to be, and will lose
    // as much again before the chip has thinned.
    double lost = programmed_feed->spindle / (cycle->spindle->speed + 1e-9) - 1.01;
    return programmed_feed->feed * unknown * clamp(1 + 2 * lost, 1, 2);
}

double programmed_feed_power_growth(const struct programmed_feed *programmed_feed,
                                    const struct cycle_data *cycle)
{
    double speed = cycle->spindle->speed;
    double acceleration = ((1 - STEADY) * speed - programmed_feed->spindle) / SPINDLE_LAG;
    return clamp(1 + 2 * acceleration / (square(speed) + 1e-9), 1, 4);
}
