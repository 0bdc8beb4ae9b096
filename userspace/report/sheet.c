// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/sheet.h"

#include "model/cutting/scheme.h"

static bool is_peak(enum channel channel)
{
    return channel == CHANNEL_POWER || channel == CHANNEL_USE;
}

static void merge(struct point *sum, const struct point *point)
{
    sum->place.z += point->place.z;
    sum->place.diameter += point->place.diameter;
    sum->periods += point->periods;
    sum->slip_periods += point->slip_periods;
    for (enum channel i = 0; i < CHANNELS; i++)
        sum->values[i] = is_peak(i) ? greater(point->values[i], sum->values[i])
                                    : sum->values[i] + point->values[i];
}

void curve_begin(struct curve *curve, int32_t tool, const struct tool_settings *settings)
{
    curve->tool = tool;
    curve->limits[CHANNEL_POWER] = settings->max_power;
    curve->limits[CHANNEL_USE] = 100;
    curve->limits[CHANNEL_SLIP] = 100 * settings->max_slip;
    curve->count = curve->fault = 0;
    curve->stride = 1;
}

static void halve(struct curve *curve)
{
    for (size_t i = 0; i < CURVE_POINTS; i += 2) {
        merge(&curve->points[i], &curve->points[i + 1]);
        curve->points[i / 2] = curve->points[i];
    }
    curve->count = CURVE_POINTS / 2;
    curve->stride *= 2;
}

void curve_add(struct curve *curve, const struct outputs *out, double slip)
{
    struct point point = {{out->tip_z, out->tip_diameter},
                          {[CHANNEL_FEED] = out->feed_per_rev,
                           [CHANNEL_POWER] = out->power,
                           [CHANNEL_USE] = 100 * out->limit_use,
                           [CHANNEL_SLIP] = isnan(slip) ? 0 : 100 * slip},
                          1,
                          !isnan(slip)};
    if (curve->count > 0 && curve->points[curve->count - 1].periods < (double)curve->stride) {
        merge(&curve->points[curve->count - 1], &point);
        return;
    }
    if (curve->count == CURVE_POINTS)
        halve(curve);
    curve->points[curve->count++] = point;
}

double point_value(const struct point *point, enum channel channel)
{
    if (is_peak(channel))
        return point->values[channel];
    return point->values[channel] /
           (channel == CHANNEL_SLIP ? point->slip_periods : point->periods);
}

struct place point_place(const struct point *point)
{
    return (struct place){point->place.z / point->periods, point->place.diameter / point->periods};
}

int sheet_curve_count(const struct sheet *sheet)
{
    return sheet->passes < SHEET_CURVES ? (int)sheet->passes : SHEET_CURVES;
}

void sheet_add(struct sheet *sheet, const struct curve *curve, const struct tool_settings *settings)
{
    const struct cutting_scheme *scheme = scheme_of(settings);
    sheet->has_section |= scheme->shape != NULL;
    if (scheme->engages_at_once) {
        sheet->has_seat = true;
        sheet->sphere = *settings;
    }
    sheet->passes++;
    sheet->curves[sheet_curve_count(sheet) - 1] = *curve;
}
