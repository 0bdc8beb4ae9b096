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

static void add_period(struct pace_window *window, const struct pace *pace,
                       const struct scene *scene)
{
    double turns = scene->spindle->speed * scene->period;
    window->time += scene->period;
    window->distance += scene->path->advance;
    window->turns += turns;
    window->asked += turns * pace->shares[(pace->now - USUAL_DELAY) % PACE_DELAYS];
    window->at_most += turns * pace->highest_share;
}

static void note_share(struct pace *pace, const struct scene *scene, double override)
{
    // Under M49 the axes move even with the knob at zero, and that must read as a high F.
    pace->shares[++pace->now % PACE_DELAYS] = override * greater(scene->knob, 0.01);
    double recent = 0;
    for (int i = 0; i < PACE_DELAYS; i++)
        recent = greater(recent, pace->shares[i]);
    double full_speed = pace->feed * scene->spindle->speed + 1e-9;
    pace->highest_share =
        greater(recent, pace->highest_share - braking(scene) * scene->period / full_speed);
}

static void raise_to_bound(struct pace *pace, const struct pace_window *window, double resolution)
{
    if (window->at_most > 0)
        pace->feed = greater(pace->feed, (window->distance - resolution) / window->at_most);
    pace->steady &= pace->feed < (1 + NEW_FEED) * pace->last_steady;
}

// mm that the axes will have gone too far by the time they answer, if they go on as in the last two
// periods. It takes both, since a position that trembles runs ahead in only one of them.
static double overrun(struct pace *pace, const struct scene *scene)
{
    double expected = pace->feed * pace->highest_share * scene->spindle->speed * scene->period;
    double before = pace->last_lead;
    pace->last_lead = scene->path->advance - scene->path->resolution - (1 + NEW_FEED) * expected;
    return ANSWER_PERIODS * lesser(before, pace->last_lead);
}

// What has been measured of the old F must not pass for a steady new one.
static void doubt_feed(struct pace *pace)
{
    if (pace->steady)
        pace->last_sample = 0;
    pace->steady = false;
}

// Catches a higher F within a few periods: sums the travel that the known F does not explain.
static void watch_surplus(struct pace *pace, const struct scene *scene)
{
    struct pace_window *surplus = &pace->surplus;
    double resolution = scene->path->resolution;
    add_period(surplus, pace, scene);
    double unexplained = surplus->distance - (1 + STEADY) * pace->feed * surplus->at_most;
    double tolerated = 2 * resolution + 0.01 * scene->cut.feed;
    bool proven = unexplained > tolerated;
    double coming = overrun(pace, scene);
    if (coming > 0 && unexplained + coming > tolerated)
        doubt_feed(pace);
    if (proven)
        raise_to_bound(pace, surplus, resolution);
    if (proven || unexplained <= 0)
        *surplus = (struct pace_window){0};
}

static void take_sample(struct pace *pace, const struct scene *scene)
{
    const struct pace_window *window = &pace->window;
    double resolution = scene->path->resolution;
    double sample = window->asked > 0 ? window->distance / window->asked : 0;
    // On a slow machine even full braking changes the speed by only a few percent a window.
    double braked = braking(scene) * square(window->time) / (window->distance + 1e-30);
    double noise = 2 * resolution / (window->distance + 1e-30);
    bool steady = fabs(sample - pace->last_sample) < sample * (lesser(STEADY, braked / 2) + noise);
    pace->last_sample = sample;
    if (steady) {
        bool near = fabs(sample - pace->feed) < (STEADY + noise / 2) * sample;
        pace->feed += (sample - pace->feed) * (near ? 0.3 : 1);
        pace->steady = true;
        pace->last_steady = pace->feed;
    }
    raise_to_bound(pace, window, resolution);
}

static void watch_for_answer(struct pace *pace, const struct scene *scene, double override)
{
    double feed = pace->window.distance / pace->window.turns;
    if (override >= pace->anchor_override || !(fabs(feed - pace->anchor_feed) < 0.1 * feed)) {
        pace->anchor_override = override;
        pace->anchor_feed = feed;
        pace->unanswered = 0;
        return;
    }
    // A feed that is capped by the axes' top speed ignores a small fall too.
    double far = clamp(scene->cup->settings.min_override, 0.25 * pace->anchor_override,
                       0.7 * pace->anchor_override);
    pace->unanswered = override <= far ? pace->unanswered + pace->window.time : 0;
    pace->ignored |= pace->unanswered > 3 * SHORTEST_WINDOW + braking_time(scene);
}

static bool is_full(const struct pace_window *window, double resolution)
{
    return (window->distance >= WINDOW_STEPS * resolution && window->time >= SHORTEST_WINDOW) ||
           (window->distance >= FEWEST_STEPS * resolution && window->time >= LONG_WINDOW);
}

static void forget_move(struct pace *pace)
{
    pace->in_move = false;
    pace->feed = pace->last_sample = pace->anchor_override = 0;
    pace->steady = false;
    pace->window = pace->surplus = (struct pace_window){0};
}

void pace_step(struct pace *pace, const struct scene *scene, double override)
{
    note_share(pace, scene, override);
    follow(&pace->spindle, scene->spindle->speed, SPINDLE_LAG, scene->period);
    if (!scene->feeding) {
        forget_move(pace);
        return;
    }
    // The warning outlasts its move, so that it can be read, but not the next M52 P1.
    pace->ignored &= pace->in_move;
    pace->in_move = true;
    if (scene->spindle->speed == 0 || !scene->path->has_heading) {
        pace->window = pace->surplus = (struct pace_window){0};
        return;
    }
    watch_surplus(pace, scene);
    struct pace_window *window = &pace->window;
    add_period(window, pace, scene);
    if (is_full(window, scene->path->resolution)) {
        take_sample(pace, scene);
        watch_for_answer(pace, scene, override);
        *window = (struct pace_window){0};
    }
}

double pace_assumed(const struct pace *pace, const struct scene *scene)
{
    // While the axes gather speed, nothing shows how far they mean to go.
    double unknown = pace->steady ? 1 : 2;
    // A spindle that is running down is already slower than it was measured to be, and will lose
    // as much again before the chip has thinned.
    double lost = pace->spindle / (scene->spindle->speed + 1e-9) - 1.01;
    return pace->feed * unknown * clamp(1 + 2 * lost, 1, 2);
}

double pace_power_growth(const struct pace *pace, const struct scene *scene)
{
    double speed = scene->spindle->speed;
    double acceleration = ((1 - STEADY) * speed - pace->spindle) / SPINDLE_LAG;
    return clamp(1 + 2 * acceleration / (square(speed) + 1e-9), 1, 4);
}
