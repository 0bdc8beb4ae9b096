// SPDX-License-Identifier: GPL-2.0-or-later
// What the rig reports of a job: one row of a table.
#ifndef CUPCUT_RIG_RESULT_H
#define CUPCUT_RIG_RESULT_H

#include "model/base/pin_table.h"

// clang-format off
#define RESULT_COLUMNS(ROW) \
    ROW(BIT, finished, "finished", "", 0, "the program ran to its end") \
    ROW(S32, fault, "fault", "", 0, "the first fault code") \
    ROW(FLOAT, seconds, "seconds", "s", 0, "in feed moves, less pauses") \
    ROW(FLOAT, bound, "bound", "s", 0, "the least that the limits allow") \
    ROW(FLOAT, tolerant, "tolerant", "s", 0, "the same, allowing for STOCK_TOLERANCE") \
    ROW(FLOAT, constant, "constant", "s", 0, "at the best safe constant override") \
    ROW(FLOAT, peak, "peak", "", 0, "the plant's highest load over a limit that applies") \
    ROW(FLOAT, peak_at, "peak-at", "s", 0, "when that was") \
    ROW(FLOAT, overload, "overload", "s", 0, "the longest stretch above 110%") \
    ROW(FLOAT, false_flank, "false-flank", "N/mm", 0, "most by which flank-load was over the truth") \
    ROW(S32, swings, "swings", "", 0, "most reversals of the override in one steady stretch") \
    ROW(FLOAT, work_ratio, "work-ratio", "", 0, "cupcut's work over the plant's") \
    ROW(BIT, rapid_slowed, "rapid-slowed", "", 0, "the override was under 1 outside a feed move") \
    ROW(BIT, slipping, "slipping", "", 0, "that warning was seen") \
    ROW(BIT, meter_suspect, "meter-suspect", "", 0, "that warning was seen") \
    ROW(BIT, doubted, "doubted", "", 0, "the feed was slowed in doubt") \
    ROW(S32, notice, "notice", "", 0, "the last that was given") \
    ROW(BIT, stopped, "stopped", "", 0, "the run ended with the axes at rest in a feed move") \
    ROW(BIT, held, "held", "", 0, "a fault kept hold on and the override at 0 while feeding") \
    ROW(FLOAT, least_override, "least-override", "", 0, "the lowest that the bound needs") \
    ROW(FLOAT, rpm, "rpm", "rev/min", 0, "of the job") \
    ROW(FLOAT, load_lag, "load-lag", "s", 0, "of its meter; 0: none") \
    ROW(S32, cutter_counts, "cutter-counts", "", 0, "of its cup") \
    ROW(S32, mishap, "mishap", "", 0, "enum mishap") \
    ROW(BIT, from_start, "from-start", "", 0, "it was there before the cut") \
    ROW(FLOAT, delay, "delay", "s", -1, "until the response; -1: none") \
    ROW(FLOAT, deadline, "deadline", "s", 0, "for a stall, as the manual promises") \
    ROW(FLOAT, model_use, "model-use", "", 0, "highest load over limit after it, by the model alone") \
    ROW(FLOAT, turns_over, "turns-over", "turns", 0, "the longest that this stayed above 1.05") \
    ROW(FLOAT, ratio_kept, "ratio-kept", "", 1, "lowest load-ratio after it, over that before") \
    ROW(BIT, setup_torn, "setup-torn", "", 0, "a setup that no loader finished was in force") \
    ROW(FLOAT, lathe_seconds, "lathe-seconds", "s", 0, "from loading the job to its end") \
    ROW(S32, median_ns, "median-ns", "ns", 0, "cost of the model's step while cutting") \
    ROW(S32, p99_ns, "p99-ns", "ns", 0, "its 99th percentile") \
    ROW(FLOAT, on_path, "on-path", "s", 0, "of `seconds`, with the tool found on the program's path") \
    ROW(FLOAT, blind_before, "blind-before", "s", 0, "for how long before the peak it had not been") \
    ROW(FLOAT, hurried, "hurried", "s", 0, "of `seconds`, with more than one stage of a probe a period") \
    ROW(S32, tools, "tools", "", 0, "how many the job changes between") \
    ROW(S32, peak_tool, "peak-tool", "", 0, "the number of the tool in use at the peak") \
    ROW(S32, last_tool, "last-tool", "", 0, "and of that in use at the end") \
    ROW(FLOAT, governed_seconds, "governed-seconds", "s", 0, "seconds, where the limits apply") \
    ROW(FLOAT, governed_bound, "governed-bound", "s", 0, "bound, likewise") \
    ROW(BIT, other_slowed, "other-slowed", "", 0, "a tool outside TOOLS was slowed or held") \
    ROW(FLOAT, rapid_cut, "rapid-cut", "mm2", 0, "section that the program's rapids go through") \
    ROW(BIT, described, "described", "", 0, "cupcut knows every shape, and there is no thread") \
    ROW(FLOAT, part_gap, "part-gap", "mm", 0, "the plant's part from the farther of cupcut's bounds") \
    ROW(FLOAT, part_outside, "part-outside", "mm", 0, "how far it lies outside those bounds") \
    ROW(FLOAT, theory_gap, "theory-gap", "mm", 0, "the plant's finished part from the theory's")
// clang-format on

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order of the table
struct result {
    RESULT_COLUMNS(PIN_FIELD)
};

#endif
