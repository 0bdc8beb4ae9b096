// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_hold.h"

// The feed falls at once. It rises only by more than these factors, before the touch and after, and
// with a lag of this many s, half the meter's delay and a turn.
#define UNTOUCHED_BAND 1.3
#define TOUCHED_BAND 1.08
#define RELEASE 0.1
#define HELD_LENGTH 0.3 // mm that it waits first, since the candidates are met one by one

#define KNOWN_AIR 0.1    // share of the limit to which the meter's reading in air must be known
#define LONGEST_WAIT 1.5 // s for that; three lags of the slowest meter

void bar_hold_follow(struct bar_hold *hold, const struct bar_survey *survey,
                     const struct cycle_data *cycle, const struct meter *meter, bool touched)
{
    double feed =
        feed_limit_for(cycle->cutter, &survey->verdict.feared, 1, spindle_rate(cycle)).feed;
    double wanted = 1 / greater(feed, 1e-9);
    double band = touched ? TOUCHED_BAND : UNTOUCHED_BAND;
    double delay = meter ? meter_delay(meter) : 0;
    double lag = RELEASE + delay / 2 + 1 / greater(cycle->spindle->speed, 1);
    if (band * wanted >= hold->turns)
        hold->needed_at = cycle->motion->distance;
    else if (cycle->motion->distance - hold->needed_at > HELD_LENGTH)
        follow(&hold->turns, band * wanted, lag, survey->sweep_time);
    hold->turns = greater(hold->turns, wanted);
}

static bool is_cut_feared(const struct bar_survey *survey, const struct cycle_data *cycle,
                          const struct meter *meter)
{
    double factor = feed_factor(cycle->cutter, cycle->cut.feed);
    return survey->verdict.feared.chip_torque * factor >
           KNOWN_AIR * meter_full_torque(meter, cycle);
}

// A slow meter still shows the spindle's run-up when the first feed begins. A bar that is met early
// would then be learnt as drag, and read light for the rest of the pass.
bool bar_hold_wait(struct bar_hold *hold, const struct bar_survey *survey,
                   const struct cycle_data *cycle, const struct meter *meter)
{
    bool too_soon =
        meter && hold->waited < LONGEST_WAIT && meter_air_doubt(meter, cycle) > KNOWN_AIR;
    hold->waits =
        too_soon && (hold->waits || is_cut_feared(survey, cycle, meter) || meter_shows_cut(meter));
    hold->waited += hold->waits ? survey->sweep_time : 0;
    return too_soon;
}
