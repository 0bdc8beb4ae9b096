// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/stall_and_slip.h"

enum { MISSED_COUNTS = 3, START_TURNS = 4, SLIP_TURNS = 2 };
#define START_TIME 0.15 // s that a heavy cup may take to get going, however fast the spindle
#define ROLLING 0.5     // share of the ideal speed that counts as rolling
#define PROGRESS 0.1    // and the share below which it counts as stalled
#define MOST_LEAD \
    0.25 // share by which a cup in the cut may outrun the theory; any faster, it coasts

// The cup's turns per spindle turn if all is well. A driven cup whose command is not wired can only
// be expected not to stand still.
static double expected_rolling(const struct cycle_data *cycle)
{
    bool commanded = cutter_is_driven(cycle->cutter) && cycle->cup_command > 0;
    return commanded ? cycle->cup_command / greater(cycle->spindle->speed, 1e-3) : cycle->cut.ideal;
}

static void mark_progress(struct stall_monitor *watch, const struct cycle_data *cycle)
{
    watch->mark = cycle->cup_encoder->turns;
    watch->owed = watch->still_turns = watch->still_time = 0;
}

// The counts that a cup misses are those of its own speed, which may be above the theory's.
static void note_lead(struct stall_monitor *watch, const struct cycle_data *cycle)
{
    watch->lead = clamp(cycle->cut.rolling / expected_rolling(cycle) - 1, 0, MOST_LEAD);
}

static void watch_slip(struct stall_monitor *watch, const struct cycle_data *cycle, double turned)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    double expected = expected_rolling(cycle);
    double shortfall = expected - cycle->cut.rolling;
    // A motor is at fault only if it is too slow.
    if (cutter_is_driven(cycle->cutter) && (shortfall < 0 || cycle->cup_command == 0))
        shortfall = 0;
    bool slipping = fabs(shortfall) > settings->max_slip * expected;
    watch->slip_turns = slipping == watch->slipping ? 0 : watch->slip_turns + turned;
    // A coarse encoder takes some counts, and any encoder some periods, to show a new speed.
    double wait = greater(cycle->cup_encoder->window, watch->rolled ? 0 : START_TIME);
    double patience =
        SLIP_TURNS + 2 / (expected * settings->cutter_counts + 1e-9) + wait * cycle->spindle->speed;
    if (watch->slip_turns > patience)
        watch->slipping = slipping;
}

// It is judged by the spindle's counted angle, since encoders that report late are silent together.
static enum fault judge_stillness(const struct stall_monitor *watch, const struct cycle_data *cycle)
{
    const struct tool_settings *settings = &cycle->cutter->settings;
    // The spindle's first count since the mark may have been all but due.
    double surely_owed = watch->owed - expected_rolling(cycle) / settings->spindle_counts;
    if (surely_owed * (1 + watch->lead) * settings->cutter_counts < MISSED_COUNTS)
        return FAULT_NONE;
    double late = cycle->spindle->burst;
    if (watch->rolled)
        return watch->still_time > settings->stall_time + late + cycle->period / 2 ? FAULT_STALL
                                                                                   : FAULT_NONE;
    bool waited = watch->still_turns > START_TURNS &&
                  watch->still_time > greater(START_TIME, settings->stall_time);
    return waited ? FAULT_NEVER_ROLLED : FAULT_NONE;
}

static bool should_roll(const struct cycle_data *cycle)
{
    const struct current_cut *cut = &cycle->cut;
    const struct tool_settings *settings = &cycle->cutter->settings;
    bool turned =
        cutter_is_driven(cycle->cutter) || (cut->drives && cut->chip > settings->min_chip);
    return settings->cutter_counts > 0 && cycle->feeding && cut->firm && turned &&
           expected_rolling(cycle) > 0;
}

enum fault stall_monitor_step(struct stall_monitor *watch, const struct cycle_data *cycle,
                              const struct lookahead_summary *ahead)
{
    const struct current_cut *cut = &cycle->cut;
    const struct tool_motion *motion = cycle->motion;
    double turned = cycle->spindle->gained;
    if (!should_roll(cycle)) {
        watch->rolled = watch->slipping = false;
        watch->slip_turns = watch->lead = 0;
        if (cut->sure_load == 0)
            watch->entry = motion->distance;
        mark_progress(watch, cycle);
        return FAULT_NONE;
    }
    double expected = expected_rolling(cycle);
    watch->owed += turned * expected;
    watch->still_turns += turned;
    watch->still_time += cycle->period;
    watch->rolled |= cycle->cup_encoder->gained > 0 && cut->rolling > ROLLING * expected;
    // Within the tolerance of its stated face, the blank may not have begun.
    bool inside = watch->rolled || motion->distance - watch->entry > tolerance_ahead(cycle);
    bool progressed = cycle->cup_encoder->gained > 0 &&
                      cycle->cup_encoder->turns - watch->mark >= PROGRESS * watch->owed;
    if (progressed)
        note_lead(watch, cycle);
    if (progressed || !inside)
        mark_progress(watch, cycle);
    if (inside && ahead->surely_cutting)
        watch_slip(watch, cycle, turned);

    if (watch->slipping && cutter_is_driven(cycle->cutter) && progressed)
        return FAULT_DRIVE_SHORT;

    bool advancing = motion->speed > PROGRESS * cut->feed * cycle->spindle->speed;
    return advancing && ahead->surely_cutting ? judge_stillness(watch, cycle) : FAULT_NONE;
}
