// SPDX-License-Identifier: GPL-2.0-or-later
// Everything that the model remembers from one period to the next.
#ifndef CUPCUT_MODEL_CYCLE_STATE_H
#define CUPCUT_MODEL_CYCLE_STATE_H

#include "model/control/chip_break.h"
#include "model/control/generating_sync.h"
#include "model/control/override_response.h"
#include "model/control/watcher_wait.h"
#include "model/cycle/back_off.h"
#include "model/cycle/write_outputs.h"
#include "model/measure/current_cut.h"
#include "model/measure/path_follower.h"
#include "model/measure/thread_pass.h"
#include "model/measure/work_offsets.h"
#include "model/monitor/bar_finder.h"
#include "model/monitor/edge_state.h"
#include "model/monitor/fault_latch.h"
#include "model/monitor/interlocks.h"
#include "model/monitor/part_change.h"
#include "model/monitor/rapid_guard.h"
#include "model/monitor/stall_and_slip.h"
#include "model/monitor/tool_check.h"
#include "model/monitor/unexpected_stock.h"

// The setup, the tool and the blank in force.
struct job {
    uint32_t setup_serial; // 0: no setup
    uint32_t blank_serial; // of the last shaped blank taken
    int32_t tool;
    int32_t assumed_tool; // it, if LinuxCNC says 0; and else 0
    bool governed;        // it is in TOOLS
    bool has_counts;      // `cutter` holds some tool's settings, if only for its encoders
    int32_t cup_counts;   // of the last cup that had an encoder
    double mm_per_unit;
    double stock_tolerance;        // mm, as stated; the cutter's grows if the face is found off
    struct tool_description shape; // of the cutter's outline
    struct cutter cutter;

    // The stock pins at the last rising edge. They wait here until a setup gives their unit.
    bool stock_new, cylinder_waits;
    bool call_has_axis;   // the blank call has just given its offsets
    bool call_lacks_axis; // the blank in force came by a call that did not
    double since_blank;   // s since the call gave them
    struct cylinder cylinder;
};

// The program, as far as `cupcut watch` has read it.
struct program_run {
    int32_t running;    // as the watcher last said
    int32_t has_blank;  // it states one that a run from a later line would skip
    uint32_t old_blank; // the stock's generation when the last program ended
    int32_t notice;     // enum notice: what this run was last found to have skipped
    struct path_follower follower;
};

struct state {
    struct job job;
    struct fault_latch latch;
    struct vec2 offsets;   // mm, as in the period before
    double work;           // J on this blank
    int32_t schedule;      // periods into the round
    bool cutting;          // the edge was feeding through stock in the period before
    bool track_is_certain; // what the tool has swept is gone from both bounds
    bool track_is_thread;
    int32_t side;      // 1 if the tool works at +X of the spindle's axis, -1 at -X
    double since_rest; // s since the axes last rested
    bool watched_move; // the watcher has looked since then
    bool rested;       // and have stood still, with no move since
    double jog_left;   // s for which a jog still counts as under way
    double unwatched;  // s for which a feed has waited for the watcher
    int32_t notice;    // enum notice
    struct thread_pass thread;
    struct work_offsets work_offsets;
    struct tool_check tool_check;
    struct part_change part_change;
    struct rapid_guard rapid_guard;
    struct override_response response;
    struct watcher_wait wait;
    struct back_off back_off;
    struct chip_break chip_break;
    struct program_run run;

    struct watched_point point;
    struct cut_sums sums;
    struct lookahead_summary ahead;
    struct feed_control control;
    struct programmed_feed programmed_feed;
    struct meter meter;
    struct bar_finder bar;
    struct stall_monitor stall_monitor;
    struct unexpected_stock unexpected;
    struct interlocks interlocks;
    struct generating generating;
    struct encoder spindle, cup_encoder;
    struct spindle_trend trend;
    struct speed_trend speed_trend;
    struct tool_motion motion;
    struct tool_track track;
    struct lookahead lookahead;
    struct edge_state edge;
    struct stock stock; // last, and nearly all of the size
};

#endif
