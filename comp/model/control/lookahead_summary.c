// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the look-ahead's probes; lookahead.c makes them.
#include "model/control/lookahead.h"

// mm past STOCK_TOLERANCE that still counts as near the blank.
#define NEAR 0.3
#define WORTH_RISING 0.15 // s that a higher feed must be able to last

// Turns. The chip is the travel of the whole last turn, so a lower feed must begin that long before
// a load that comes in one step. One that grows along the edge needs only the turn's middle.
static double lead(const struct scene *scene, const struct probe *probe)
{
    return probe->limit == LIMIT_CHIP || scene->cup->settings.scheme == SCHEME_SPHERE ? 1 : 0.5;
}

// The feed now from which the axes can still brake to each probe's feed in time.
static void allow_for_braking(struct outlook *outlook, const struct ahead *ahead,
                              const struct scene *scene)
{
    double tolerance = tolerance_ahead(scene);
    double now = scene->path->distance;
    double speed = greater(scene->path->speed, 0);
    double soon = now + tolerance + speed * OVERRIDE_DELAY;
    // In mm a turn, squared, per mm of braking.
    double brake = 2 * braking(scene) / square(greater(scene->spindle->speed, 1e-3));

    struct allowance least = {INFINITY, LIMIT_NONE};
    double lasting = INFINITY;
    double start = now;
    for (uint32_t i = ahead->oldest; i != ahead->next; i++) {
        const struct probe *probe = &ahead->probes[i % AHEAD_PROBES];
        if (probe->limit != LIMIT_NONE && probe->distance + tolerance >= now) {
            double room = greater(start - soon - lead(scene, probe) * probe->feed, 0);
            double feed_squared = square(probe->feed) + brake * room;
            if (feed_squared < least.feed)
                least = (struct allowance){feed_squared, probe->limit};
            double room_later = greater(room - speed * WORTH_RISING, 0);
            lasting = lesser(lasting, square(probe->feed) + brake * room_later);
        }
        start = probe->distance;
    }
    outlook->allowance = (struct allowance){sqrt(least.feed), least.limit};
    outlook->lasting_feed = sqrt(lasting);
}

static double chip_torque(const struct ahead *ahead, uint32_t index)
{
    index %= AHEAD_PROBES;
    return ahead->probes[index].touches ? ahead->demands[index].chip_torque : 0;
}

static void survey(struct outlook *outlook, const struct ahead *ahead, const struct scene *scene)
{
    double tolerance = tolerance_ahead(scene);
    double now = scene->path->distance;
    double here = chip_torque(ahead, ahead->here);
    double start = -INFINITY;
    outlook->surely_cutting = outlook->surely_air = true;
    for (uint32_t i = ahead->oldest; i != ahead->next; i++) {
        const struct probe *probe = &ahead->probes[i % AHEAD_PROBES];
        outlook->stock_ahead |= probe->touches;
        if (start <= now + tolerance + NEAR)
            outlook->surely_air &= !probe->firm;
        if (start <= now + tolerance) {
            double torque = chip_torque(ahead, i);
            outlook->torque_below = greater(outlook->torque_below, here - torque);
            if (probe->distance < now)
                outlook->torque_above = greater(outlook->torque_above, torque - here);
            else
                outlook->surely_cutting &= probe->firm;
        }
        start = probe->distance;
    }
}

struct outlook ahead_outlook(const struct ahead *ahead, const struct scene *scene)
{
    struct outlook outlook = {0};
    allow_for_braking(&outlook, ahead, scene);
    if (ahead->here != ahead->next)
        survey(&outlook, ahead, scene);
    return outlook;
}
