// SPDX-License-Identifier: GPL-2.0-or-later
// Moves the stock's two bounds to where the bar has been found. Those that return a bool say
// whether the stock has changed.
#ifndef CUPCUT_MODEL_MONITOR_BAR_SIZING_H
#define CUPCUT_MODEL_MONITOR_BAR_SIZING_H

#include "model/monitor/bar_verdict.h"

#define LIKELY_NOT 0.4 // a chance under this counts as no,
#define LIKELY 0.6     // and one over this as yes

struct bar_sizing {
    struct bar_size found; // for the pins
    bool off_size;         // the bar has shown that it is not as stated
    bool feared;       // it is rough stock that no sensor can see, and is taken to be the largest
    double thinnest;   // mm: the least oversize to which the present pass may trim it
    double face_doubt; // mm by which its face may be off from where the stock has it
    double shift;      // and its steps and far end
};

// The bounds rest on the verdict, and no longer on what was stated. `meter` is NULL, here and
// below, if there is none that can be read.
static inline bool bar_is_sized(const struct bar_sizing *sizing, const struct stock *stock,
                                const struct meter *meter)
{
    return sizing->off_size || (stock->tolerance > 0 && meter);
}

// Once a sensor has shown a cut.
bool bar_take_verdict(struct bar_sizing *sizing, const struct bar_verdict *verdict,
                      const struct cycle_data *cycle, const struct meter *meter);

// As the tool comes to the bar: whether it does so with no sensor that can show it.
bool bar_note_unseen(struct bar_sizing *sizing, const struct cycle_data *cycle, bool unseen);

// The bar is left as stated, though that is not quite sure: allows for some runout, and for steps
// and ends that are out of place.
bool bar_accept_as_stated(struct bar_sizing *sizing, const struct bar_verdict *verdict,
                          const struct cycle_data *cycle, bool metered);

// The load that the meter shows, over that of the stock as it now is.
double bar_load_ratio(const struct bar_verdict *verdict, const struct cycle_data *cycle);

// After the entry: takes the margin off a bar for which the meter shows less than the model.
bool bar_trim(struct bar_sizing *sizing, const struct cycle_data *cycle, const struct meter *meter);

// The sensors deny a cut in the stock that must be there.
bool bar_take_air(const struct cycle_data *cycle);
// What may be there is at least the stated blank again.
bool bar_take_back(struct bar_sizing *sizing, const struct cycle_data *cycle);

#endif
