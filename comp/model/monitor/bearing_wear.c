// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bearing_wear.h"

// Shares of a speed.
#define ROLLING 0.5    // of the ideal, above which the cup is rolling
#define STILL_UP 0.95  // of the cut's, within which the cup has not begun to run down
#define TELLING 0.8    // below which it has lost enough to measure
#define NEAR_REST 0.25 // below which an encoder's speed trails too far

#define SHORTEST_CUT 0.2 // s; less, and the cup may not have been up to speed
#define ALIKE 1.6        // factor within which two run-downs of one bearing fall
#define RISEN_DRAG 1.5   // enough to blame the bearing for more slip, and not the cut
#define RISEN_SLIP 0.5   // share of MAX_SLIP

static double middle_of(const double values[BEARING_PASSES])
{
    return clamp(values[0], lesser(values[1], values[2]), greater(values[1], values[2]));
}

static void count_pass(struct bearing_history *history, struct edge_counts *counts, double run_down,
                       double slip)
{
    history->run_downs[history->passes % BEARING_PASSES] = run_down;
    history->slips[history->passes % BEARING_PASSES] = slip;
    if (++history->passes < BEARING_PASSES)
        return;
    counts->run_down = middle_of(history->run_downs);
    counts->slip = middle_of(history->slips);
    if (counts->new_run_down == 0) {
        counts->new_run_down = counts->run_down;
        counts->new_slip = counts->slip;
    }
}

// By the turns that it has made, since an encoder's speed trails a cup that slows.
static double run_down_so_far(const struct bearing_watch *watch, const struct cycle_data *cycle)
{
    const struct encoder *cup = cycle->cup_encoder;
    double count = 1.0 / cycle->cutter->settings.cutter_counts;
    double turns = cup->turns - watch->mark, time = watch->time - cup->idle;
    if (cup->speed == 0)
        return square(watch->speed) / (2 * turns + count);
    if (cup->speed > TELLING * watch->speed || turns < 2 * count || time <= 0)
        return 0;
    return greater(2 * (watch->speed * time - turns) / square(time), 0);
}

static void note_speed(struct bearing_watch *watch, const struct encoder *cup)
{
    watch->speed = cup->speed;
    watch->mark = cup->turns;
    watch->time = cup->idle;
    watch->air_time = watch->run_down = 0;
}

void bearing_watch_step(struct bearing_watch *watch, const struct cycle_data *cycle,
                        struct bearing_history *history, struct edge_counts *counts, double tick)
{
    const struct current_cut *cut = &cycle->cut;
    const struct encoder *cup = cycle->cup_encoder;
    // The graze in which a pass ends does not hold a stiff cup up to speed.
    bool touched = cut->firm && cut->chip > cycle->cutter->settings.min_chip;
    bool driven = touched && cut->drives && cut->rolling > ROLLING * cut->ideal;
    // It has run down, or the next cut has caught it.
    bool over = watch->run_down > 0 && watch->air_time > watch->time / 2 &&
                (cup->speed < NEAR_REST * watch->speed || touched);
    if (over && watch->held > SHORTEST_CUT && usable(watch->run_down + watch->slip))
        count_pass(history, counts, watch->run_down, watch->slip / watch->held);
    if (over || (cup->speed == 0 && watch->run_down > 0 && !touched))
        *watch = (struct bearing_watch){0};

    watch->time += tick;
    watch->air_time += touched ? 0 : tick;
    // In the cut it goes by the spindle, whose speed may fall too.
    double ideal = cut->ideal * cycle->spindle->speed;
    double usual = watch->held > SHORTEST_CUT ? 1 - watch->slip / watch->held : 0;
    if (driven && cup->speed > STILL_UP * usual * ideal) {
        watch->top = cup->speed;
        watch->slip += (1 - cut->rolling / cut->ideal) * tick;
        watch->held += tick;
    }
    // In that graze it may slow down and yet be driven.
    double up = cut->engaged && !touched ? ROLLING : STILL_UP;
    if (watch->top > 0 && cup->speed > up * watch->top)
        note_speed(watch, cup);
    else if (watch->top > 0)
        watch->run_down = run_down_so_far(watch, cycle);
}

bool bearing_coasts_freely(const struct bearing_watch *watch, const struct edge_counts *counts)
{
    return watch->run_down < ALIKE * counts->run_down && counts->run_down < ALIKE * watch->run_down;
}

double bearing_drag_ratio(const struct edge_counts *counts)
{
    return counts->new_run_down > 0 ? counts->run_down / counts->new_run_down : 0;
}

bool bearing_is_worn(const struct edge_counts *counts, const struct tool_settings *settings)
{
    bool slips = counts->slip - counts->new_slip > RISEN_SLIP * settings->max_slip;
    return bearing_drag_ratio(counts) > (slips ? RISEN_DRAG : BEARING_WORN_DRAG);
}
