// SPDX-License-Identifier: GPL-2.0-or-later
// How likely each ordinary bar is, by what the cup and the load meter have shown.
//
// The candidates form a table: a row for each place of the face, and in it each oversize. Every one
// foretells when the cup starts and what the meter reads, and Bayes' rule weighs it by how well it
// did. A row is single precision, so that the compiler can weigh four candidates at once.
#ifndef CUPCUT_MODEL_MONITOR_BAR_ODDS_H
#define CUPCUT_MODEL_MONITOR_BAR_ODDS_H

#include "model/control/load_meter.h"
#include "model/monitor/bar_cut.h"

// A blank with steps has each row twice: see struct bar_place.
enum { FACE_PLACES = 17, BAR_ROWS = 2 * FACE_PLACES, CANDIDATES = BAR_SIZES - RUNOUT_SIZES };

// What a sweep over all rows weighs them against. Loads are shares of the meter's full torque.
struct bar_evidence {
    struct bar_cut now, ahead;
    double hardness; // the load over the model's that is expected
    bool new_bar;    // nothing has been weighed yet
    bool new_entry;  // or nothing since the tool last set out for the bar

    struct meter_shown shown; // its doubt is 0 if there is no meter
    double full;              // N mm
    double share;             // of an independent reading, that it counts for; 0: it is not new
    // What the meter shows now, and showed when it was read, by what it showed at the last sweep
    // and by the loads then and now.
    struct lag_shares {
        float shown, load_then, load_now;
    } until_now, until_read;

    // mm of feed since the tool set out.
    struct range
        touch;       // in which the cup shows the touch; infinite at an end that it has not shown
    double touch_at; // for a candidate that this sweep is the first to find cut
    double touch_doubt; // of that
};

struct bar_row {
    double total;            // of its odds
    float prior[BAR_SIZES];  // the odds when the tool set out
    float odds[BAR_SIZES];   // and now, but for a common factor
    float load[BAR_SIZES];   // at the last sweep
    float lagged[BAR_SIZES]; // as the meter would have shown it then
    float read[BAR_SIZES];   // and at its last reading
    float to_go[BAR_SIZES];  // by which that was behind
    float touch_at[BAR_SIZES];
    // Weighted sums over the readings: of `read` squared, of the reading squared, and of both.
    float load_squares[BAR_SIZES], reading_squares[BAR_SIZES], products[BAR_SIZES];
};

// What else the weighing of a row has found.
struct row_findings {
    struct bar_place place;
    double total_before; // of the row's odds, in the last sweep
    int stated_from,
        stated_to;         // the sizes that count as the stated bar; none if the wrong way round
    float rise[BAR_SIZES]; // of the lagged load, to the next size
    float hardness[BAR_SIZES];  // load over the model's, as the meter shows it
    float feared[BAR_SIZES];    // and with its doubt
    float cup_fit[BAR_SIZES];   // 1 if it foretells the cup's start
    float explained[BAR_SIZES]; // the share of the odds that needs no sensor to be far wrong
};

static inline int bar_row_count(const struct stock *stock)
{
    return stock->source == STOCK_SHAPED ? BAR_ROWS : FACE_PLACES;
}

static inline bool is_stated_size(const struct row_findings *found, int size)
{
    return size >= found->stated_from && size <= found->stated_to;
}

// `all_odds` is the sum over all rows in the sweep before.
void bar_row_weigh(struct bar_row *row, struct row_findings *found, int number, double all_odds,
                   const struct bar_evidence *evidence, const struct cycle_data *cycle);

#endif
