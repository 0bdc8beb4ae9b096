// SPDX-License-Identifier: GPL-2.0-or-later
// CHIP_BREAK: stops the feed for just over a spindle turn, so that the chip thins to nothing and
// parts. It comes after the limits, and only ever lowers what they allow.
#ifndef CUPCUT_MODEL_CONTROL_CHIP_BREAK_H
#define CUPCUT_MODEL_CONTROL_CHIP_BREAK_H

#include "model/base/pins.h"
#include "model/measure/cycle_data.h"

enum chip_stage {
    CHIP_GROWING,
    CHIP_PARTING, // the feed is stopped
    CHIP_FORMING, // it has begun again, and the chip is still thin
    CHIP_UNHEEDED // this move does not answer the override
};

struct chip_break {
    int32_t stage; // enum chip_stage
    double length; // mm of chip since it last parted, as it lay on the work
    double turns;  // of the spindle: since then; or while parting, since the tool stopped
    double in_air; // turns for which the edge has been out of the stock
    double anchor; // mm along the move, where it stopped
    double grace;  // s that are left for it to do so
};

// Call after the limits have set the override in `out`. `may_stop`: the feed is being governed, and
// is not needed just now to measure F.
void chip_break_step(struct chip_break *chip, const struct cycle_data *cycle, bool may_stop,
                     struct outputs *out);

// The chip is thin on purpose, so a cup that slows is not at fault.
static inline bool chip_break_thins(const struct chip_break *chip)
{
    return chip->stage == CHIP_PARTING || chip->stage == CHIP_FORMING;
}

#endif
