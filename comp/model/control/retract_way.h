// SPDX-License-Identifier: GPL-2.0-or-later
// Where a tool can back off to, and whether it can come back, by the stock that may be there.
//
// Each axis plans its external offset alone, so only a move of one axis is sure to be straight. A
// way is therefore two legs: back against the feed, and then aside, off the surface.
#ifndef CUPCUT_MODEL_CONTROL_RETRACT_WAY_H
#define CUPCUT_MODEL_CONTROL_RETRACT_WAY_H

#include "model/measure/cycle_data.h"

struct way_out {
    struct vec2 back, aside; // mm; either may be 0
};

struct way_search {
    struct vec2 start;   // the tip at the fault
    struct way_out full; // both legs at the whole of RETRACT
    double overlap;      // mm by which the tool lay in the stock there; it must get no deeper
    bool stock_seen;     // the remembered stock shows the cut
    bool either_side;    // the tool's shape does not say on which side the surface is
    bool under_lip[2];   // going straight aside would tear it: that way, and the other
    uint32_t tried;      // ways that are done with
    uint32_t steps;      // taken along the present one
    struct way_out best; // so far
};

// Whether the remembered stock has the tool in the cut, or only just touching.
bool way_starts_in_stock(const struct cycle_data *cycle);

// Call in the period of the fault, and then way_search_step in each later one until it returns
// true. `best` is then the way to go, or all 0 if there is none.
void way_search_begin(struct way_search *search, const struct cycle_data *cycle);
bool way_search_step(struct way_search *search, const struct cycle_data *cycle);

// Whether the tool would stay `clearance` mm from the stock while its tip moves by `move`, in
// whatever order the axes do it.
bool way_is_clear(const struct cycle_data *cycle, struct vec2 move, double clearance);

#endif
