// SPDX-License-Identifier: GPL-2.0-or-later
// Learns where the bar really is each time that the edge enters it, and holds the feed back until
// then. See docs/rough-stock.md.
//
//   bar_survey: sensors -> bar_cut -> bar_odds -> bar_verdict -> bar_sizing: the stock's bounds
//                                                              -> bar_hold: the feed
#ifndef CUPCUT_MODEL_MONITOR_BAR_FINDER_H
#define CUPCUT_MODEL_MONITOR_BAR_FINDER_H

#include "model/monitor/bar_hold.h"
#include "model/monitor/bar_sizing.h"

enum entry_state {
    ENTRY_NONE,      // no feed move is under way
    ENTRY_SURVEYING, // the sensors may yet show the bar to be other than it is taken for
    ENTRY_OVER,      // they have shown all that they can
};

struct bar_finder {
    struct bar_sizing sizing;
    struct cup_touch touch;
    uint32_t generation;   // of the bound that the rest was found in
    int32_t bound;         // enum stock_bound
    bool as_stated;        // an entry has shown that, so no more are surveyed
    double usual_hardness; // of the bars that this tool has cut, for the caller to set
    double unadvised;      // s since the meter was last told how far to trust the model

    // From one rapid, or sharp corner, to the next.
    struct bar_entry {
        int32_t state;          // enum entry_state
        bool touched;           // a sensor has shown a cut
        bool leaving;           // the edge is coming out of the bar again
        struct vec2 heading;    // with which it began
        struct bar_size size;   // the likely one, smoothed
        double ratio;           // to which the load ratio is held; 0: it is free
        double deep_ratio;      // the load ratio when the cut last was more than a skim
        double air_time;        // s for which the sensors have denied the model's cut
        double unexplained;     // s for which no ordinary bar has accounted for them
        double widest;          // mm: the cut in the largest bar
        double cut_time;        // s since a sensor first showed a cut
        double width, oversize; // mm: the likely cut and bar, when that last grew or this changed
        double steady_time, steady_from; // s since then, and tool_motion.distance then
        struct bar_hold hold;
    } entry;

    struct bar_survey survey;
};

// In every period of a governed tool, after the meter's step. True if the stock has changed.
bool bar_finder_step(struct bar_finder *bar, const struct cycle_data *cycle, struct meter *meter);

// The meter is what holds the feed down, by its ratio or by the size that it gives the bar.
static inline bool bar_finder_meter_rules(const struct bar_finder *bar, const struct meter *meter,
                                          double limit_use)
{
    // While it sizes the bar, a wrong scale is not yet told from a thick bar.
    return (bar->entry.ratio > 0 && bar->sizing.found.oversize > 0) ||
           meter_ratio_rules(meter, limit_use);
}

// What has been found of the blank in force.
struct bar_size bar_finder_found(const struct bar_finder *bar, const struct stock *stock);

// mm along Z by which the part of the blank that the tool is coming to may be off.
double bar_finder_tolerance(const struct bar_finder *bar, const struct cycle_data *cycle);

#endif
