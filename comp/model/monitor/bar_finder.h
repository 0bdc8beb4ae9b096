// SPDX-License-Identifier: GPL-2.0-or-later
// Learns where the bar really is, from where the edge first meets it and from the load that
// follows, and moves the stock's two bounds there. See docs/rough-stock.md.
#ifndef CUPCUT_MODEL_MONITOR_BAR_FINDER_H
#define CUPCUT_MODEL_MONITOR_BAR_FINDER_H

#include "model/monitor/bar_gauge.h"
#include "model/monitor/bar_touch.h"

#define BAR_HARDER 1.35 // a load up to this much over the model's is more likely hardness than size

// Where the edge met the bar, against where the stated blank begins.
enum arrival { ARRIVAL_AWAITED, ARRIVAL_UNSEEN, ARRIVAL_ON_TIME, ARRIVAL_EARLY, ARRIVAL_LATE };

struct bar_finder {
    struct bar_size found;     // for the pins
    struct feed_limit allowed; // by the gauge; its limit is LIMIT_NONE if there is none
    struct cup_touch touch;

    uint32_t generation; // of the bound that the rest was found in
    int32_t bound;       // enum stock_bound
    struct bar_range range;
    bool entered[2]; // across and along the axis; only the first entry is slowed
    bool off_size;   // the bar has shown that it is not as stated
    bool owns_load;  // the gauge has put the load down to its size, and the meter must not
    double ratio;    // true load over modelled load, meanwhile
    double shift;    // mm by which the face may be off
    double handover; // s for which the meter still compares with the size before

    // From one rapid, or sharp corner, to the next.
    struct bar_entry {
        int32_t arrival;    // enum arrival
        bool begun, gauged; // the rest is in use; and the gauge has done what it can
        bool met;           // the model's cut has begun
        bool due;           // and it has become one that must show
        double due_at;      // tool_motion.distance of that
        double met_at;      // and of the beginning
        double past_face; // s for which the tip has been past any face; infinite: it slows no more
        double air_time;  // s for which the sensors have denied it
        struct vec2 heading;     // with which it began
        struct vec2 first, last; // the tip was between these when the edge touched
        struct demand held;      // for which the feed is held back
        struct bar_gauge gauge;
    } entry;
};

// In every period of a governed tool, after the meter's step. `contact` is the model's. True if the
// stock has changed.
bool bar_finder_step(struct bar_finder *bar, const struct cycle_data *cycle, struct meter *meter,
                     const struct engagement *contact);

// What has been found of the blank in force.
struct bar_size bar_finder_found(const struct bar_finder *bar, const struct stock *stock);

// mm along Z by which the steps and the far end of the blank may be off, since they may move with
// its face.
double bar_finder_shift(const struct bar_finder *bar, const struct stock *stock);

#endif
