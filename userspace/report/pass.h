// SPDX-License-Identifier: GPL-2.0-or-later
// One pass: the feed moves from one rapid to the next, and what they came to.
#ifndef CUPCUT_REPORT_PASS_H
#define CUPCUT_REPORT_PASS_H

#include "cli/results.h"
#include "tap.h"

// clang-format off
#define PASS_FIGURES(ROW) \
    ROW(NUMBER, "pass", "") \
    ROW(BLANK, "blank", "") \
    ROW(TOOL, "tool", "") \
    ROW(START, "start", "s") \
    ROW(Z_FROM, "z-from", "mm") \
    ROW(Z_TO, "z-to", "mm") \
    ROW(TIME, "time", "s") \
    ROW(SAFE_FEED, "safe-feed", "mm") \
    ROW(SAVED, "time-saved", "s") \
    ROW(PEAK_POWER, "peak-power", "W") \
    ROW(MEAN_POWER, "mean-power", "W") \
    ROW(PEAK_FORCE, "peak-force", "N") \
    ROW(MEAN_FORCE, "mean-force", "N") \
    ROW(PEAK_USE, "peak-limit-use", "") \
    ROW(WORK, "work", "J") \
    ROW(SHEAR, "work-shear", "J") \
    ROW(RAKE, "work-rake", "J") \
    ROW(FLANK, "work-flank", "J") \
    ROW(PEAK_SLIP, "peak-slip", "") \
    ROW(MEAN_SLIP, "mean-slip", "") \
    ROW(LIMIT, "limit", "") \
    ROW(LIMIT_SHARE, "limit-share", "") \
    ROW(FAULT, "fault-code", "") \
    ROW(GAP, "gap", "") \
    ROW(DIAMETER_FROM, "diameter-from", "mm") \
    ROW(DIAMETER_TO, "diameter-to", "mm") \
    ROW(WEAR, "wear", "") \
    ROW(LIFE_USED, "life-used", "") \
    ROW(BEARING_DRAG, "bearing-drag", "") \
    ROW(WORN, "worn", "")
// clang-format on

#define FIGURE_ID(id, name, unit) PASS_##id,
enum pass_figure { PASS_FIGURES(FIGURE_ID) PASS_FIGURE_COUNT };

// NAN: not known.
struct pass {
    double figures[PASS_FIGURE_COUNT];
};

void pass_results(const struct pass *pass, struct result results[PASS_FIGURE_COUNT]);

// A pass under way. Times are in s.
struct pass_sums {
    struct pass pass;
    // The caller sets these two for each period, since no pin shows them.
    bool drives;      // the cut turns a free cup briskly
    bool threading;   // the feed is a thread's pitch, so no other would have done
    double cutting;   // in material
    double unsettled; // spindle turns until the cup is up to speed
    double slip_time; // for which slip counted
    double impulse;   // N s
    double paused;    // with no feed
    double travel;    // mm a turn, times time
    double full_time; // that the same moves would take at full override
    double limit_times[LIMIT_COUNT];
};

void pass_begin(struct pass_sums *sums, const struct frame *frame, double time);
// For each period of its feed moves.
void pass_add(struct pass_sums *sums, const struct frame *frame, const struct tool_settings *cup);
// Completes `sums->pass`.
void pass_end(struct pass_sums *sums);

// The slip of this period, or NAN while it means nothing. Call it after pass_add.
double pass_slip(const struct pass_sums *sums, const struct frame *frame,
                 const struct tool_settings *cup);

// How long the pass would take if it kept to `feed`, or to the programmed feed where that is less.
double pass_time_at(const struct pass_sums *sums, double feed);

#endif
