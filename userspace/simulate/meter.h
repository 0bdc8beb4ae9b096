// SPDX-License-Identifier: GPL-2.0-or-later
// A load meter that bears the model out. With a meter each blank is entered cautiously, and this
// lets that last as long as it would on the machine.
#ifndef CUPCUT_SIMULATE_METER_H
#define CUPCUT_SIMULATE_METER_H

#include "model/base/pins.h"
#include "model/base/settings.h"

struct simulated_meter {
    double lagged, reading; // N m
    double unread;          // s since the last reading
    unsigned short dice[3];
};

// Gives each tool that has a meter this one instead, and takes every other sensor away.
void simulated_meter_fit(struct setup *setup);

// After each period. Takes the load ratio out of the loads in `out` that are reported, since it is
// only this meter's noise, and returns the next `load-in`.
double simulated_meter_step(struct simulated_meter *meter, const struct tool_settings *settings,
                            struct outputs *out, double period);

#endif
