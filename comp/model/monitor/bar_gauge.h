// SPDX-License-Identifier: GPL-2.0-or-later
// Gauges the bar with the load meter while the edge enters it.
//
// A meter shows the cut as it was a while ago. Since then the chip can have widened only as fast as
// the edge slopes, and only until the tip is past the farthest place that the face can be. The feed
// is held to what that widest chip allows. Once it can widen no more, its width gives the bar's
// size.
#ifndef CUPCUT_MODEL_MONITOR_BAR_GAUGE_H
#define CUPCUT_MODEL_MONITOR_BAR_GAUGE_H

#include "model/control/load_meter.h"
#include "model/monitor/bar_geometry.h"

// The sizes that the bar can still have.
struct bar_range {
    struct bar_size least, most;
};

struct bar_gauge {
    double since; // s since the last look
    double lead;  // mm ahead of the tip that it looks

    double thinner; // mm by which the touch has shown the bar to be thinner than the largest

    // The cut in the largest bar.
    double width;  // mm; 0: it is not touched
    double slope;  // mm of width that a mm of feed can add
    double torque; // N mm at the present feed
    struct demand demand;

    // Lagged as the meter lags. All but the first are weighted by it, as the reading is.
    double weight; // N mm for each mm of width
    double lagged_width, lagged_distance, lagged_to_come;
    double lagged_model; // N mm by the model; not weighted

    struct load_range shown; // mm of width that the meter shows
    double shown_before;     // its likely value, lagged once more
    double modelled;         // mm that it would show now if the model were right
    double shown_at;         // tool_motion.distance at which that was cut
    double area;             // mm2 of the section that it has shown
    double to_come;          // mm by which it could still widen from there
};

// `meter` is NULL if there is none. `ratio` is true load over modelled load. True if it has looked
// again in this period.
bool bar_gauge_step(struct bar_gauge *gauge, const struct cycle_data *cycle,
                    const struct meter *meter, const struct bar_range *range, double ratio);

// What the widest chip that there can be by now would ask of the machine. The meter shows the mean
// of a turn, which the high spot may pass by `runout` mm.
struct demand bar_gauge_feared(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                               double runout);
// Likewise, the chip that it has shown.
struct demand bar_gauge_shown(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                              double runout);
// And the widest, if the edge had not touched so many turns of the spindle ago.
struct demand bar_gauge_first(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                              double turns);

// The range of tool_motion.distance in which the edge touched, once it has settled.
struct range bar_gauge_touch(const struct bar_gauge *gauge, const struct cycle_data *cycle);

// The end of the entry, and no longer the slope of the edge, bounds what it has not shown.
bool bar_gauge_is_closing(const struct bar_gauge *gauge, const struct cycle_data *cycle);
// The meter has shown the whole width of the cut.
bool bar_gauge_has_settled(const struct bar_gauge *gauge);
// It shows more than the largest bar explains.
bool bar_gauge_is_exceeded(const struct bar_gauge *gauge);
// mm by which a bar that gives the width `shown` is smaller than the largest, square to the feed.
double bar_gauge_shortfall(const struct bar_gauge *gauge, const struct cycle_data *cycle,
                           double model_width, double shown);

#endif
