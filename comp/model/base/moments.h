// SPDX-License-Identifier: GPL-2.0-or-later
// The weighted mean and variance of values that come one at a time.
#ifndef CUPCUT_MODEL_BASE_MOMENTS_H
#define CUPCUT_MODEL_BASE_MOMENTS_H

#include "model/base/units.h"

struct moments {
    double weight, sum, squares;
};

static inline void moments_join(struct moments *moments, struct moments more)
{
    moments->weight += more.weight;
    moments->sum += more.sum;
    moments->squares += more.squares;
}

static inline void moments_add(struct moments *moments, double weight, double value)
{
    moments_join(moments, (struct moments){weight, weight * value, weight * square(value)});
}

// Both are 0 if nothing has been added.
static inline double moments_mean(struct moments moments)
{
    return moments.sum / (moments.weight + 1e-300);
}

static inline double moments_variance(struct moments moments)
{
    return greater(moments.squares / (moments.weight + 1e-300) - square(moments_mean(moments)), 0);
}

#endif
