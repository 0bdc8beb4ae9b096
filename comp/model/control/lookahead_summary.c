// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the look-ahead's probes; lookahead.c makes them.
#include "model/control/lookahead.h"
#include "model/measure/path_follower.h"

// mm past STOCK_TOLERANCE that still counts as near the blank.
#define NEAR 0.3
#define WORTH_RISING 0.15 // s that a higher feed must be able to last

// mm before a probe's stretch at which its feed must be reached. The chip is the travel of the
// whole last turn, so a load that comes in one step needs a turn more than the blank's tolerance.
// One that grows along the edge needs none, since the chip builds up over a turn too. But the model
// reads it half a turn early, and must not show an overload in a blank that is as stated.
static double lead(const struct cycle_data *cycle, const struct probe *probe)
{
    bool steps_in = probe->limit == LIMIT_CHIP || cutter_scheme(cycle->cutter)->steps_in;
    return steps_in ? probe->tolerance + probe->feed : greater(probe->tolerance, probe->feed / 2);
}

// The feed now from which the axes can still brake to each probe's feed in time.
static void allow_for_braking(struct lookahead_summary *ahead, const struct lookahead *lookahead,
                              const struct cycle_data *cycle)
{
    double now = cycle->motion->distance;
    double speed = greater(cycle->motion->speed, 0);
    double soon = now + speed * override_delay(cycle);
    // In mm a turn, squared, per mm of braking.
    double brake = 2 * braking(cycle) / square(greater(cycle->spindle->speed, 1e-3));

    struct feed_limit least = {INFINITY, LIMIT_NONE};
    double lasting = INFINITY;
    double start = now;
    ahead->least_feed = INFINITY;
    for (uint32_t i = lookahead->oldest; i != lookahead->next; i++) {
        const struct probe *probe = &lookahead->probes[i % LOOKAHEAD_PROBES];
        if (probe->limit != LIMIT_NONE && probe->distance + probe->tolerance >= now) {
            double room = greater(start - soon - lead(cycle, probe), 0);
            double feed_squared = square(probe->feed) + brake * room;
            if (feed_squared < least.feed)
                least = (struct feed_limit){feed_squared, probe->limit};
            ahead->least_feed = lesser(ahead->least_feed, probe->feed);
            double room_later = greater(room - speed * WORTH_RISING, 0);
            lasting = lesser(lasting, square(probe->feed) + brake * room_later);
        }
        start = probe->distance;
    }
    for (const struct move_end *end = lookahead->ends; end < lookahead->ends + SEQUEL_COUNT;
         end++) {
        if (!end->touches)
            continue;
        struct feed_limit after = feed_limit_for(cycle->cutter, &end->demand,
                                                 lookahead->solved_scale, spindle_rate(cycle));
        double room = end->distance - soon - after.feed;
        double feed_squared = square(after.feed) + brake * greater(room, 0);
        if (feed_squared < least.feed)
            least = (struct feed_limit){feed_squared, after.limit};
    }
    ahead->allowed = (struct feed_limit){sqrt(least.feed), least.limit};
    // The feed does not rise on the strength of a corner that the tool may not take.
    ahead->lasting_feed = cycle->path && path_is_turning(cycle) ? 0 : sqrt(lasting);
}

static double chip_torque(const struct lookahead *lookahead, uint32_t index)
{
    index %= LOOKAHEAD_PROBES;
    return lookahead->probes[index].touches ? lookahead->demands[index].chip_torque : 0;
}

static void survey(struct lookahead_summary *ahead, const struct lookahead *lookahead,
                   const struct cycle_data *cycle)
{
    double tolerance = tolerance_ahead(cycle);
    double now = cycle->motion->distance;
    double here = chip_torque(lookahead, lookahead->here);
    double start = -INFINITY;
    ahead->surely_cutting = ahead->surely_air = true;
    for (uint32_t i = lookahead->oldest; i != lookahead->next; i++) {
        const struct probe *probe = &lookahead->probes[i % LOOKAHEAD_PROBES];
        ahead->stock_ahead |= probe->touches;
        if (start <= now + tolerance + NEAR)
            ahead->surely_air &= !probe->firm;
        if (start <= now + tolerance) {
            double torque = chip_torque(lookahead, i);
            ahead->torque_below = greater(ahead->torque_below, here - torque * probe->sure_load);
            if (probe->distance < now)
                ahead->torque_above = greater(ahead->torque_above, torque - here);
            else
                ahead->surely_cutting &= probe->sure;
        }
        start = probe->distance;
    }
}

struct lookahead_summary lookahead_summarise(const struct lookahead *lookahead,
                                             const struct cycle_data *cycle)
{
    struct lookahead_summary ahead = {0};
    allow_for_braking(&ahead, lookahead, cycle);
    if (lookahead->here != lookahead->next)
        survey(&ahead, lookahead, cycle);
    return ahead;
}
