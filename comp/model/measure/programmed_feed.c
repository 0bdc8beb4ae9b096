// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/programmed_feed.h"

#include "model/measure/path_follower.h"

enum { USUAL_DELAY = 2 }; // periods, beyond the one since the override was put out
enum {
    ANSWER_PERIODS = MOTION_DELAY + 3
};                            // for the axes to follow a lower override, and to begin to slow
#define SHORTEST_WINDOW 0.016 // s
#define WINDOW_STEPS 50       // of the position's resolution
#define LONG_WINDOW 0.25      // s, after which fewer steps will do
#define FEWEST_STEPS 12
#define STEADY 0.03       // share by which two windows may differ
#define LIKE_PROGRAM 0.01 // and by which the measured F may lie below the program's
#define LEAST_KNOB 0.01
#define HARMLESS 0.01  // share of a turn's travel that may go unexplained
#define BLEND 0.3      // of a new sample, into an F that it agrees with
#define UNSEEN 2       // times its lower bound that F may be, while the axes gather speed
#define NEW_FEED 0.045 // share by which it must rise to count as a new F, of unknown size

static void add_period(struct feed_window *window, const struct programmed_feed *programmed,
                       const struct cycle_data *cycle)
{
    double turns = cycle->spindle->speed * cycle->period;
    window->time += cycle->period;
    window->distance += cycle->motion->advance;
    window->turns += turns;
    window->asked += turns * programmed->shares[(programmed->now - USUAL_DELAY) % OVERRIDE_HISTORY];
    window->at_most += turns * programmed->highest_share;
}

static void note_share(struct programmed_feed *programmed, const struct cycle_data *cycle,
                       double override)
{
    // Under M49 the axes move even with the knob at zero, and that must read as a high F.
    programmed->shares[++programmed->now % OVERRIDE_HISTORY] =
        override * greater(cycle->knob, LEAST_KNOB);
    double recent = 0;
    for (int i = 0; i < OVERRIDE_HISTORY; i++)
        recent = greater(recent, programmed->shares[i]);
    double full_speed = programmed->feed * cycle->spindle->speed + 1e-9;
    if (settling_follows_fall(&programmed->settling, recent < programmed->highest_share,
                              cycle->period, cycle->brakes.onset))
        programmed->highest_share -= braking(cycle) * cycle->period / full_speed;
    programmed->highest_share = greater(recent, programmed->highest_share);
}

static void raise_to_bound(struct programmed_feed *programmed, const struct feed_window *window,
                           double resolution)
{
    if (window->at_most > 0)
        programmed->feed =
            greater(programmed->feed, (window->distance - resolution) / window->at_most);
    programmed->steady &= programmed->feed < (1 + NEW_FEED) * programmed->last_steady;
}

// mm that the axes will have gone too far by the time they answer, if they go on as in the last two
// periods. It takes both, since a position that trembles runs ahead in only one of them.
static double overrun(struct programmed_feed *programmed, const struct cycle_data *cycle)
{
    double expected =
        programmed->feed * programmed->highest_share * cycle->spindle->speed * cycle->period;
    double before = programmed->last_lead;
    programmed->last_lead =
        cycle->motion->advance - cycle->motion->resolution - (1 + NEW_FEED) * expected;
    return ANSWER_PERIODS * lesser(before, programmed->last_lead);
}

// What has been measured of the old F must not pass for a steady new one.
static void doubt_feed(struct programmed_feed *programmed)
{
    if (programmed->steady)
        programmed->last_sample = 0;
    programmed->steady = false;
}

// Catches a higher F within a few periods: sums the travel that the known F does not explain.
static void watch_surplus(struct programmed_feed *programmed, const struct cycle_data *cycle)
{
    struct feed_window *surplus = &programmed->surplus;
    double resolution = cycle->motion->resolution;
    add_period(surplus, programmed, cycle);
    double unexplained = surplus->distance - (1 + STEADY) * programmed->feed * surplus->at_most;
    double tolerated = 2 * resolution + HARMLESS * cycle->cut.feed;
    bool proven = unexplained > tolerated;
    double coming = overrun(programmed, cycle);
    if (coming > 0 && unexplained + coming > tolerated)
        doubt_feed(programmed);
    if (proven)
        raise_to_bound(programmed, surplus, resolution);
    if (proven || unexplained <= 0)
        *surplus = (struct feed_window){0};
}

static void take_sample(struct programmed_feed *programmed, const struct cycle_data *cycle)
{
    const struct feed_window *window = &programmed->window;
    double resolution = cycle->motion->resolution;
    double sample = window->asked > 0 ? window->distance / window->asked : 0;
    // On a slow machine even full braking changes the speed by only a few percent a window.
    double braked = braking(cycle) * square(window->time) / (window->distance + 1e-30);
    double noise = 2 * resolution / (window->distance + 1e-30);
    bool steady =
        fabs(sample - programmed->last_sample) < sample * (lesser(STEADY, braked / 2) + noise);
    steady &=
        settling_is_over(&programmed->settling, window->distance / window->time,
                         window->asked / window->turns, noise, window->time, cycle->brakes.onset);
    programmed->last_sample = sample;
    if (steady) {
        bool near = fabs(sample - programmed->feed) < (STEADY + noise / 2) * sample;
        programmed->feed += (sample - programmed->feed) * (near ? BLEND : 1);
        programmed->steady = true;
        programmed->last_steady = programmed->feed;
    }
    raise_to_bound(programmed, window, resolution);
}

static bool is_full(const struct feed_window *window, double resolution)
{
    return (window->distance >= WINDOW_STEPS * resolution && window->time >= SHORTEST_WINDOW) ||
           (window->distance >= FEWEST_STEPS * resolution && window->time >= LONG_WINDOW);
}

static void forget_move(struct programmed_feed *programmed)
{
    programmed->feed = programmed->last_sample = 0;
    programmed->steady = false;
    programmed->window = programmed->surplus = (struct feed_window){0};
}

// The program's F only ever raises the figure, so a wrong one releases nothing. It comes before the
// axes show it, and holds where LinuxCNC slows them for a bend.
static void heed_program(struct programmed_feed *programmed, const struct cycle_data *cycle)
{
    if (!cycle->path || cycle->follower->feed <= (1 + LIKE_PROGRAM) * programmed->feed)
        return;
    programmed->feed = cycle->follower->feed;
    programmed->last_steady = greater(programmed->last_steady, programmed->feed);
}

void programmed_feed_step(struct programmed_feed *programmed, const struct cycle_data *cycle,
                          double override)
{
    note_share(programmed, cycle, cycle->override_off || cycle->threading ? 1 : override);
    programmed->sampled_time = 0;
    if (!cycle->feeding) {
        forget_move(programmed);
        return;
    }
    if (cycle->spindle->speed == 0 || !cycle->motion->has_heading) {
        programmed->window = programmed->surplus = (struct feed_window){0};
        return;
    }
    watch_surplus(programmed, cycle);
    struct feed_window *window = &programmed->window;
    add_period(window, programmed, cycle);
    if (is_full(window, cycle->motion->resolution)) {
        take_sample(programmed, cycle);
        programmed->sampled_feed = window->distance / window->turns;
        programmed->sampled_time = window->time;
        *window = (struct feed_window){0};
    }
    heed_program(programmed, cycle);
}

double programmed_feed_assumed(const struct programmed_feed *programmed,
                               const struct cycle_data *cycle)
{
    // While the axes gather speed, nothing shows how far they mean to go.
    double unknown = programmed->steady ? 1 : cycle->brakes.onset > 0 ? UNSEEN_IN_S_CURVE : UNSEEN;
    // A spindle that is running down is already slower than it was measured to be, and will lose
    // as much again before the chip has thinned.
    double lost = cycle->trend->lagged / (cycle->spindle->speed + 1e-9) - 1.01;
    return programmed->feed * unknown * clamp(1 + 2 * lost, 1, 2);
}
