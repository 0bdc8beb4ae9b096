// SPDX-License-Identifier: GPL-2.0-or-later
// Goes through a trace once, and splits it into blanks and passes.
#ifndef CUPCUT_REPORT_SURVEY_H
#define CUPCUT_REPORT_SURVEY_H

#include "report/pass.h"
#include "report/sheet.h"
#include "trace/faults.h"
#include "trace/player.h"

enum { MAX_SHEETS = 4 };

// Starts as all zeros but for the first field.
struct survey {
    double first_drawn; // the number of the first pass to draw; INFINITY: none

    long pass_count, blank_count;
    double time, saved, work; // sums over the passes
    double peak_power, peak_use;
    bool unguarded;   // some pass was cut with `enable` off
    long worn_passes; // that ended with a worn edge
    struct fault_log faults;
    int sheet_count;
    struct sheet sheets[MAX_SHEETS];

    FILE *passes; // on disk, since there is no end to them
    struct player player;
    bool in_pass;
    struct pass_sums sums;
    struct curve curve;
    struct tool_settings cup;
    uint32_t generation, last_generation; // of the stock in this pass, and in the last one kept
    bool has_cut;                         // in this pass
    struct vec2 cut_from, cut_to;         // mm, the tip's first and last places in the material
    double beyond;                        // mm that it has gone on from there through air
    struct vec2 tip;                      // mm, where the last feed move left it
};

// On failure it has said why.
bool survey_trace(struct survey *survey, struct trace *trace);

// Reads the passes back, from the first.
void survey_rewind(const struct survey *survey);
bool survey_next_pass(const struct survey *survey, struct pass *pass);

#endif
