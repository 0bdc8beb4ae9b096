// SPDX-License-Identifier: GPL-2.0-or-later
// What a simulated run comes to: in all, for each tool, and for each pass. A pass is the feed moves
// from one rapid or tool change to the next. Times are in s.
#ifndef CUPCUT_SIMULATE_TALLY_H
#define CUPCUT_SIMULATE_TALLY_H

#include "model/cycle/state.h"
#include "report/pass.h"

enum { TALLY_TOOLS = 1002 };

// A pass or a tool.
struct tally_row {
    int32_t tool;
    int32_t line; // where it begins
    bool governed;
    long passes;
    double time;
    double safe_feed;     // mm a turn: the best constant one; infinite if F is safe everywhere
    double constant_time; // at that feed, or at F where that is less
    double peak_use;
    double limit_times[LIMIT_COUNT]; // in the cut
};

struct tally {
    double time, feed_time, constant_time;
    double peak_use, peak_power, peak_force, peak_torque, peak_chip;
    long pass_count;
    int tool_count;
    struct tally_row tools[TALLY_TOOLS];

    bool in_pass;
    struct tallied_pass {
        struct tally_row row;
        struct pass_sums sums;
    } pass;
    FILE *passes; // so that memory does not grow with the program
};

// On failure it has printed why.
bool tally_begin(struct tally *tally);
void tally_step(struct tally *tally, const struct frame *frame, const struct state *state,
                int32_t line);
void tally_end(struct tally *tally);

// After tally_end(), the passes in turn.
void tally_rewind(const struct tally *tally);
bool tally_next_pass(const struct tally *tally, struct tally_row *row);

#endif
