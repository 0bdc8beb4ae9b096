// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/meter_filter.h"

#include "model/base/fast_math.h"

#define WILDEST 16.0 // four standard deviations, squared: no one reading counts for more

struct estimate meter_filter_predict(const struct meter_filter *filter, const double *causes,
                                     int count)
{
    struct estimate reading = {0, 0};
    for (int i = 0; i < count; i++) {
        reading.mean += filter->sizes[i] * causes[i];
        for (int j = 0; j < count; j++)
            reading.variance += causes[i] * filter->covariance[i][j] * causes[j];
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

double meter_filter_learn(struct meter_filter *filter, const double *causes,
                          struct estimate reading)
{
    double shared[METER_TERMS] = {0}; // each term's covariance with the reading
    double error = reading.mean, variance = reading.variance;
    for (int i = 0; i < METER_TERMS; i++) {
        for (int j = 0; j < METER_TERMS; j++)
            shared[i] += filter->covariance[i][j] * causes[j];
        error -= filter->sizes[i] * causes[i];
        variance += shared[i] * causes[i];
    }
    double weight = 1 / greater(variance, reading.variance);
    for (int i = 0; i < METER_TERMS; i++) {
        filter->sizes[i] += shared[i] * weight * error;
        for (int j = 0; j < METER_TERMS; j++)
            filter->covariance[i][j] -= shared[i] * shared[j] * weight;
    }
    return lesser(square(error) * weight, WILDEST) - logarithm(weight);
}
