// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/schedule.h"

#include "model/base/blank_profile.h"
#include "model/base/units.h"

struct beat beat_next(int32_t *count, double speed, double period)
{
    double length = speed * ROUND < BLANK_PITCH / 2 ? 2 * ROUND : ROUND;
    int periods = (int)clamp(length / period + 0.5, 1, 1000);
    int beat = *count = *count + 1 < periods ? *count + 1 : 0;
    struct beat tasks = {.contact = beat == 0,
                         .pieces = beat == (periods >= 4),
                         .sums = beat == (periods >= 4 ? 3 : 0),
                         .outlook = beat == periods / 4 || beat == 3 * periods / 4};
    tasks.free = periods < 8 || !(tasks.contact || tasks.pieces || tasks.sums || tasks.outlook);
    return tasks;
}
