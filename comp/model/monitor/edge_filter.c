// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/edge_filter.h"

#include "model/base/units.h"

void wear_filter_restart(struct wear_filter *filter, enum wear_term term, double size, double doubt)
{
    for (int i = 0; i < WEAR_TERMS; i++)
        filter->covariance[term][i] = filter->covariance[i][term] = 0;
    filter->covariance[term][term] = square(doubt);
    filter->sizes[term] = size;
}

void wear_filter_widen(struct wear_filter *filter, enum wear_term term, double variance)
{
    filter->covariance[term][term] += variance;
}

struct wear_forecast wear_filter_forecast(const struct wear_filter *filter,
                                          const double weights[WEAR_TERMS])
{
    struct wear_forecast sum = {0};
    for (int i = 0; i < WEAR_TERMS; i++) {
        for (int k = 0; k < WEAR_TERMS; k++)
            sum.covariances[i] += filter->covariance[i][k] * weights[k];
        sum.value += weights[i] * filter->sizes[i];
        sum.variance += weights[i] * sum.covariances[i];
    }
    sum.variance = greater(sum.variance, 0);
    return sum;
}

void wear_filter_observe(struct wear_filter *filter, const double weights[WEAR_TERMS], double value,
                         double variance)
{
    struct wear_forecast expected = wear_filter_forecast(filter, weights);
    double total = expected.variance + variance;
    for (int i = 0; i < WEAR_TERMS; i++) {
        filter->sizes[i] += expected.covariances[i] / total * (value - expected.value);
        for (int k = 0; k < WEAR_TERMS; k++)
            filter->covariance[i][k] -= expected.covariances[i] * expected.covariances[k] / total;
    }
}

void wear_filter_keep_positive(struct wear_filter *filter, enum wear_term term)
{
    double size = filter->sizes[term], variance = filter->covariance[term][term];
    for (int i = 0; size < 0 && variance > 0 && i < WEAR_TERMS; i++)
        filter->sizes[i] -= size * filter->covariance[i][term] / variance;
}
