// SPDX-License-Identifier: GPL-2.0-or-later
// The meter's torque beside the two that make it up: the chip's, which follows the feed, and the
// flank's, which does not. All are summed over blocks of whole turns, so that runout drops out.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_LOAD_H
#define CUPCUT_MODEL_MONITOR_EDGE_LOAD_H

#include "model/control/load_meter.h"
#include "model/measure/current_cut.h"

// N mm at the spindle. The model's are lagged as the meter lags.
struct edge_torques {
    double measured;
    double chip;   // by the stated constants
    double flank;  // for each N/mm of flank load
    double noise;  // standard deviation of the first
    double zero;   // and of the spindle's drag, which has been taken off it
    double unsure; // by which the two sides may differ, since the cut has been changing
};

struct edge_load {
    struct load unit_flank; // of the cut at this moment, for each N/mm
    struct edge_torques now;
    double length;     // mm of edge in the cut, lagged by the way that a bar may be off
    double in_air;     // s of air since the last block
    double unfollowed; // s of cutting since then
    double delay;      // s by which the meter trails the cut
    double ratio;      // the meter's own, which needs no steady cut
    double followed;   // s for which the meter has been saying something of the cut
    double steady;     // and for which that cut has not been changing

    double full_chip;  // N mm at 1 mm a turn
    double drag_share; // of an error in a current's drag, that is in the load

    // What the meter and the cut were like when the last block ended.
    struct edge_before {
        double idle, drag_doubt; // N mm
        double chip;             // N mm at 1 mm a turn
    } before;

    double time, turns; // of the block so far
    struct edge_torques sum;
};

struct edge_block {
    double time;       // s; 0: no block has ended
    double cut_time;   // s of cutting since the block before ended; the edge wears in all of it
    bool after_air;    // in which the meter has found its zero anew
    bool on_trial;     // the feed is not the job's own
    bool sized;        // the model's bar has been given the size that the meter shows
    bool drag_is_new;  // the meter has another idea of the drag in its current
    double drag_doubt; // N mm: the standard deviation of that
    double drag_share; // as in struct edge_load
    double zero_moved; // N mm by which it has raised its zero since the last block, with no air
                       // between
    double reshaped;   // share by which a change in the cut may have moved the model's error
    struct edge_torques mean;
};

// `tick` is the s since the last call.
struct edge_block edge_load_step(struct edge_load *load, const struct cycle_data *cycle,
                                 const struct cut_sums *sums, const struct meter *meter,
                                 double tick);

#endif
