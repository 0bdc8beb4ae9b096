// SPDX-License-Identifier: GPL-2.0-or-later
// The module's side of `cupcut watch`: from the mailbox to the model's CUPCUT_WATCHED inputs.
#ifndef CUPCUT_WATCH_INPUTS_H
#define CUPCUT_WATCH_INPUTS_H

#include "mailbox.h"
#include "model/base/pins.h"

// Starts as all zeros.
struct watch_reader {
    const struct watch_block *block; // the front slot; NULL before the first
    uint32_t beat;                   // the last one seen
    int32_t tool;                    // the one that the inputs describe
};

// Once a period, after the pins are read. `in` must keep its watched inputs from one period to the
// next: they are written only when they change. `period` is in s.
void watch_inputs_update(struct watch_reader *reader, struct mailbox *mailbox, double period,
                         struct inputs *in);

#endif
