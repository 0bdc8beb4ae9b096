// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/feed_limit.h"

struct demand demand_of(const struct edge_loads *loads, double top_chip)
{
    return (struct demand){loads->chip.force, loads->flank.force, loads->chip.torque,
                           loads->flank.torque, top_chip};
}

bool has_limits(const struct tool_settings *settings)
{
    return settings->max_force > 0 || settings->max_power > 0 || settings->max_torque > 0 ||
           settings->max_chip > 0;
}

double factor_for_force(const struct demand *demand, double force)
{
    double a = vec3_dot(demand->chip_force, demand->chip_force);
    double b = vec3_dot(demand->chip_force, demand->flank_force);
    double room = square(force) - vec3_dot(demand->flank_force, demand->flank_force);
    if (room <= 0)
        return 0;
    return a > 0 ? (sqrt(b * b + a * room) - b) / a : INFINITY;
}

static double factor_for_torque(const struct demand *demand, double torque)
{
    double room = torque - demand->flank_torque;
    if (room <= 0)
        return 0;
    return demand->chip_torque > 0 ? room / demand->chip_torque : INFINITY;
}

static void tighten(struct feed_limit *allowed, double feed, enum limit limit)
{
    if (feed < allowed->feed)
        *allowed = (struct feed_limit){feed, limit};
}

struct feed_limit feed_limit_for(const struct cutter *cutter, const struct demand *demand,
                                 double scale, double spindle)
{
    const struct tool_settings *settings = &cutter->settings;
    // The three loads are compared as feed factors, so that only the winner costs a logarithm.
    struct feed_limit least = {INFINITY, LIMIT_NONE};
    if (settings->max_force > 0)
        tighten(&least, factor_for_force(demand, settings->max_force / scale), LIMIT_FORCE);
    if (settings->max_power > 0 && spindle > 0)
        tighten(&least, factor_for_torque(demand, settings->max_power * METRE / (spindle * scale)),
                LIMIT_POWER);
    if (settings->max_torque > 0)
        tighten(&least, factor_for_torque(demand, settings->max_torque * METRE / scale),
                LIMIT_TORQUE);
    if (least.limit != LIMIT_NONE && least.feed > 0)
        least.feed = exponential(logarithm(least.feed) / (1 - settings->mc));
    if (settings->max_chip > 0 && demand->chip > 0)
        tighten(&least, settings->max_chip / demand->chip, LIMIT_CHIP);
    return least;
}
