// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/rolling_speed.h"

#include "model/cutting/scheme.h"

enum { MAX_ROUNDS = 16 };
// Newton's last step is about the square root of the error that it leaves.
#define LAST_STEP 1e-3
// Share of the speed at which the material would roll the cup if it ran past the tip.
#define BRISK 0.4

double rolling_nominal(const struct cutter *cutter, double tip_radius)
{
    return cutter_scheme(cutter)->nominal_rolling(cutter, tip_radius);
}

// N: the friction with which a piece can drive or brake the cup. A cup with no friction at all
// has no speed of its own; the least grip gives it the limit of one that has very little.
static double grip(const struct cutter *cutter, const struct edge_piece *piece, double factor)
{
    double rake = factor * piece->load * friction_share_at(cutter, &piece->point);
    double flank = cutter->settings.flank_friction * cutter->settings.flank_load;
    return piece->length * greater(rake + flank, 1e-9 * piece->load + 1e-30);
}

// The search is for the rim's speed, which lies between the slowest and the fastest material.
struct search {
    double rim, low, high;
};

static struct search first_guess(const struct cutter *cutter, const struct edge_piece *pieces,
                                 int count, double factor)
{
    struct search search = {0, INFINITY, -INFINITY};
    double weights = 0;
    for (int i = 0; i < count; i++) {
        const struct edge_point *point = &pieces[i].point;
        double weight = grip(cutter, &pieces[i], factor) / (point->across_speed + 1e-9);
        weights += weight;
        search.rim += weight * point->along_speed;
        search.low = lesser(search.low, point->along_speed);
        search.high = greater(search.high, point->along_speed);
    }
    search.rim = clamp(search.rim / weights, search.low, search.high);
    return search;
}

static double newton_step(const struct cutter *cutter, const struct edge_piece *pieces, int count,
                          double factor, double rim)
{
    double drive = 0;
    double slope = 1e-300;
    for (int i = 0; i < count; i++) {
        const struct edge_point *point = &pieces[i].point;
        double slip = point->along_speed - rim;
        double inverse = 1 / (square(slip) + square(point->across_speed) + 1e-24);
        double pull = grip(cutter, &pieces[i], factor) * sqrt(inverse);
        drive += pull * slip;
        slope += pull * square(point->across_speed) * inverse;
    }
    return drive / slope;
}

double rolling_balance(const struct cutter *cutter, const struct edge_piece *pieces, int count,
                       double factor)
{
    if (!cutter_scheme(cutter)->rolls)
        return 0;
    struct search search = first_guess(cutter, pieces, count, factor);
    double close_enough = LAST_STEP * (search.high - search.low);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        double step = newton_step(cutter, pieces, count, factor, search.rim);
        *(step > 0 ? &search.low : &search.high) = search.rim;
        search.rim += step;
        if (fabs(step) <= close_enough)
            break;
        if (!(search.rim > search.low && search.rim < search.high))
            search.rim = (search.low + search.high) / 2;
    }
    return search.rim / cutter->radius;
}

bool rolling_is_brisk(const struct cutter *cutter, double tip_radius,
                      const struct edge_piece *pieces, int count, double balance)
{
    if (!cutter_scheme(cutter)->shape)
        return balance > 0;
    double fastest = 0, length = 0;
    for (int i = 0; i < count; i++) {
        fastest = greater(fastest, pieces[i].point.across_speed);
        length += pieces[i].length;
    }
    return tip_radius > length / 2 &&
           balance * cutter->radius > BRISK * fastest * fabs(cutter->inclination.sin);
}

double rolling_ideal(const struct cutter *cutter, double tip_radius, double balance)
{
    bool nominal = cutter->settings.rolling == ROLLING_NOMINAL;
    return cutter->settings.rolling_factor *
           (nominal ? rolling_nominal(cutter, tip_radius) : balance);
}

double rolling_for_limits(const struct cutter *cutter, double tip_radius, double balance)
{
    // A real cup finds its balance, whatever figure its measured speed is compared with.
    if (cutter->settings.rolling == ROLLING_NOMINAL && cutter->settings.cutter_counts > 0)
        return cutter->settings.balance_factor * balance;
    return rolling_ideal(cutter, tip_radius, balance);
}
