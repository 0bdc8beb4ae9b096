// SPDX-License-Identifier: GPL-2.0-or-later
// Gathers what the sensors show as the tool comes to the bar, and weighs every ordinary bar by it.
// One such sweep takes some tens of periods, a step in each, and ends in a verdict.
#ifndef CUPCUT_MODEL_MONITOR_BAR_SURVEY_H
#define CUPCUT_MODEL_MONITOR_BAR_SURVEY_H

#include "model/monitor/bar_touch.h"
#include "model/monitor/bar_verdict.h"

struct bar_survey {
    uint32_t step;      // of the sweep
    uint32_t readings;  // that the meter had given by the last sweep
    double start;       // tool_motion.distance at which the tool set out
    double since;       // s since the last sweep took its readings
    double sweep_time;  // s between the last two
    double unheard;     // s since a sweep last had a new reading
    double leftover;    // what the meter still shows of the cut before, as a share of the limit
    struct range touch; // as in struct bar_evidence, but by tool_motion.distance

    struct bar_verdict verdict;
    struct bar_tally tally;
    struct bar_evidence evidence;
    struct bar_row rows[BAR_ROWS];
};

// What the survey goes by.
struct bar_sensors {
    const struct meter *meter; // NULL if there is none that can be read
    const struct cup_touch *cup;
    double usual_hardness; // of the bars before this one
};

// Nothing that has been shown so far is of the bar that is now in the chuck.
static inline void bar_survey_forget(struct bar_survey *survey)
{
    survey->evidence.new_bar = true;
}

// The tool sets out.
void bar_survey_begin(struct bar_survey *survey, const struct cycle_data *cycle,
                      struct bar_sensors sensors);

// Whether a sensor may yet show anything. A cup that coasts, or is fed with its side, does not.
bool bar_survey_is_sensed(const struct bar_survey *survey, const struct cycle_data *cycle,
                          struct bar_sensors sensors);

// In every period. `off_size` says that the bar is taken not to be as stated. True if there is a
// new verdict.
bool bar_survey_step(struct bar_survey *survey, const struct cycle_data *cycle,
                     struct bar_sensors sensors, bool off_size);

// The cup's start is in the verdict.
static inline bool bar_survey_has_touch(const struct bar_survey *survey)
{
    return isfinite(survey->evidence.touch.to);
}

#endif
