// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/chip_break.h"

#include "model/base/fault_codes.h"

#define STOP_TURNS 1.05   // the extra covers a spindle that is slower than it was measured to be
#define FORMING_TURNS 0.5 // after which a chip that drives a cup at all does so as it should
#define LEAST_TURNS 2.0   // of feed between stops, so that there is a whole chip to judge a cup by
#define SLOW_ANSWER 0.1   // s that the axes may take to stop, beyond twice their braking time

// mm of the work that pass the edge in a radian. A drill's tip is on the axis, and a sphere's cup
// has none.
static double sweep(const struct cycle_data *cycle)
{
    bool has_tip = cutter_scheme(cycle->cutter)->shape != NULL;
    return greater(has_tip ? fabs(cycle->motion->tip.radial) : 0, cycle->cut.across);
}

// The chip goes on while the axes brake, and for one turn after that.
static bool is_due(const struct chip_break *chip, const struct cycle_data *cycle)
{
    double stopping = MOTION_DELAY * cycle->period + fabs(cycle->motion->speed) / braking(cycle);
    double to_come = TURN * sweep(cycle) * (STOP_TURNS + cycle->spindle->speed * stopping);
    return chip->turns >= LEAST_TURNS &&
           chip->length + to_come >= cycle->cutter->settings.chip_break;
}

static void grow(struct chip_break *chip, const struct cycle_data *cycle, bool may_stop)
{
    double turned = cycle->spindle->speed * cycle->period;
    chip->length += TURN * sweep(cycle) * turned;
    chip->turns += turned;
    chip->in_air = cycle->cut.engaged ? 0 : chip->in_air + turned;
    bool drives = cycle->cut.drives && cycle->cut.chip > cycle->cutter->settings.min_chip;
    if (chip->turns > (drives ? FORMING_TURNS : STOP_TURNS))
        chip->stage = CHIP_GROWING;
    // In air, or after a stop for any other reason, it has parted by itself.
    if (chip->in_air > 1 || (cycle->cut.feed == 0 && chip->stage == CHIP_GROWING))
        chip->length = chip->turns = 0;
    // A round edge may graze the stock for a turn before the model finds the contact.
    if (chip->in_air > 1)
        chip->length = TURN * sweep(cycle);
    if (may_stop && cycle->cut.engaged && is_due(chip, cycle))
        *chip = (struct chip_break){.stage = CHIP_PARTING,
                                    .anchor = cycle->motion->distance,
                                    .grace = 2 * braking_time(cycle) + SLOW_ANSWER};
}

static void part(struct chip_break *chip, const struct cycle_data *cycle)
{
    const struct tool_motion *motion = cycle->motion;
    chip->turns += cycle->spindle->speed * cycle->period;
    chip->grace -= cycle->period;
    if (fabs(motion->distance - chip->anchor) > motion->resolution) {
        chip->anchor = motion->distance;
        chip->turns = 0;
        if (chip->grace < 0)
            chip->stage = CHIP_UNHEEDED;
    }
    if (chip->turns >= STOP_TURNS || cycle->spindle->speed == 0)
        *chip = (struct chip_break){.stage = CHIP_FORMING};
}

void chip_break_step(struct chip_break *chip, const struct cycle_data *cycle, bool may_stop,
                     struct outputs *out)
{
    if (cycle->cutter->settings.chip_break == 0 || !cycle->feeding || cycle->threading ||
        cycle->override_off) {
        *chip = (struct chip_break){0};
        return;
    }
    if (chip->stage == CHIP_PARTING)
        part(chip, cycle);
    else if (chip->stage != CHIP_UNHEEDED)
        grow(chip, cycle, may_stop);
    if (chip->stage == CHIP_PARTING) {
        out->feed_override = 0;
        out->limit = LIMIT_CHIP_BREAK;
    }
}
