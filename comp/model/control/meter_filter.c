// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/meter_filter.h"

#include "model/base/fast_math.h"

#define WILDEST 16.0 // four standard deviations, squared: no one reading counts for more

static inline void add_row(double *restrict sum, const double *restrict row, double factor)
{
#pragma GCC unroll 6
    for (int i = 0; i < METER_TERMS; i++)
        sum[i] += factor * row[i];
}

struct estimate meter_filter_predict(const struct meter_filter *filter, const double *causes,
                                     int count)
{
    double shared[METER_TERMS] = {0};
    struct estimate reading = {0, 0};
    for (int i = 0; i < count; i++)
        add_row(shared, filter->covariance[i], causes[i]);
    for (int i = 0; i < count; i++) {
        reading.mean += filter->sizes[i] * causes[i];
        reading.variance += shared[i] * causes[i];
    }
    reading.variance = greater(reading.variance, 0);
    return reading;
}

void meter_filter_reset(struct meter_filter *filter, enum meter_term term, struct estimate size)
{
    for (int i = 0; i < METER_TERMS; i++)
        filter->covariance[i][term] = filter->covariance[term][i] = 0;
    filter->sizes[term] = size.mean;
    filter->covariance[term][term] = size.variance;
}

void meter_filter_keep_above(struct meter_filter *filter, enum meter_term term, double least)
{
    double variance = filter->covariance[term][term], short_by = least - filter->sizes[term];
    for (int i = 0; i < METER_TERMS && short_by > 0 && variance > 0; i++)
        filter->sizes[i] += short_by * filter->covariance[i][term] / variance;
}

// The covariance is symmetric, so whole rows serve for both steps. Unrolled, the compiler takes
// them two terms at a time.
double meter_filter_learn(struct meter_filter *filter, const double *causes,
                          struct estimate reading)
{
    double shared[METER_TERMS] = {0}; // each term's covariance with the reading
    double error = reading.mean, variance = reading.variance;
#pragma GCC unroll 6
    for (int i = 0; i < METER_TERMS; i++)
        add_row(shared, filter->covariance[i], causes[i]);
#pragma GCC unroll 6
    for (int i = 0; i < METER_TERMS; i++) {
        error -= filter->sizes[i] * causes[i];
        variance += shared[i] * causes[i];
    }
    double weight = 1 / greater(variance, reading.variance);
    add_row(filter->sizes, shared, weight * error);
#pragma GCC unroll 6
    for (int i = 0; i < METER_TERMS; i++)
        add_row(filter->covariance[i], shared, -weight * shared[i]);
    return lesser(square(error) * weight, WILDEST) - logarithm(weight);
}
