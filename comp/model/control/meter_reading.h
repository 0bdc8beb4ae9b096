// SPDX-License-Identifier: GPL-2.0-or-later
// Turns the meter's reading into the load of cutting, for load_meter.c.
#ifndef CUPCUT_MODEL_CONTROL_METER_READING_H
#define CUPCUT_MODEL_CONTROL_METER_READING_H

#include "model/control/load_meter.h"

// For each sample, after the forecast.
void meter_take_reading(struct meter *meter, const struct tool_settings *settings,
                        const struct meter_causes *causes, const struct meter_sample *sample);
// In every tick. `full` is the load at the nearest limit.
void meter_find_overload(struct meter *meter, const struct cycle_data *cycle,
                         const struct meter_sample *sample, double full);

#endif
