// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/schedule.h"

#include "model/base/blank_profile.h"
#include "model/base/units.h"

struct schedule schedule_next(int32_t *count, double speed, double period)
{
    bool slow = speed * ROUND < BLANK_PITCH / 2;
    int periods = (int)clamp((slow ? 2 * ROUND : ROUND) / period + 0.5, 1, 1000);
    int slot = *count = *count + 1 < periods ? *count + 1 : 0;
    if (periods >= 8 && slot > 3 && slot != periods / 4 && slot != 3 * periods / 4)
        return (struct schedule){.free = true};
    struct schedule tasks = {.contact = slot == 0,
                             .pieces = slot == (periods >= 4),
                             .sums = slot == (periods >= 4 ? 3 : 0),
                             .ahead = slot == periods / 4 || slot == 3 * periods / 4};
    tasks.removal = tasks.sums || slot == 3 * periods / 4;
    tasks.free = periods < 8 || !(tasks.contact || tasks.pieces || tasks.sums || tasks.ahead);
    return tasks;
}
