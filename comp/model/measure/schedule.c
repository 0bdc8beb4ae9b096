// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/schedule.h"

#include "model/base/blank_profile.h"
#include "model/base/units.h"

// Periods in a round. Below the first, tasks share periods; from the second, there are some to
// spare.
enum { SHORT_ROUND = 8, LONG_ROUND = 16 };

struct schedule schedule_next(int32_t *count, double speed, double period, bool metered)
{
    bool slow = speed * ROUND < BLANK_PITCH / 2;
    int periods = (int)clamp((slow ? 2 * ROUND : ROUND) / period + 0.5, 1, 1000);
    int slot = *count = *count + 1 < periods ? *count + 1 : 0;
    bool crowded = periods < SHORT_ROUND, roomy = periods >= LONG_ROUND;
    // Wear is judged by the pieces and their sums, so it must not come between the two.
    struct schedule tasks = {.contact = slot == 0,
                             .pieces = slot == (periods >= 4),
                             .sums = slot == (periods >= 4 ? 3 : 0),
                             .ahead = slot == periods / 4 || slot == 3 * periods / 4,
                             .meter = crowded || slot == (roomy ? 2 : 5),
                             .wear = crowded || slot == (roomy ? periods / 4 : 7)};
    tasks.removal = tasks.sums || slot == 3 * periods / 4;
    tasks.free = crowded || !(tasks.contact || tasks.pieces || tasks.sums || tasks.ahead ||
                              (tasks.meter && metered && roomy));
    return tasks;
}
