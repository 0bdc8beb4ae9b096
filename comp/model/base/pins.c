// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/base/pins.h"

#define INPUT_ROW(...) PIN_ROW(inputs, __VA_ARGS__)
#define OUTPUT_ROW(...) PIN_ROW(outputs, __VA_ARGS__)

static const struct pin_row input_rows[] = {CUPCUT_INPUTS(INPUT_ROW)};
static const struct pin_row watched_rows[] = {CUPCUT_WATCHED(INPUT_ROW)};
static const struct pin_row output_rows[] = {CUPCUT_OUTPUTS(OUTPUT_ROW)};

const struct pin_table input_pins = PIN_TABLE(input_rows);
const struct pin_table watched_inputs = PIN_TABLE(watched_rows);
const struct pin_table output_pins = PIN_TABLE(output_rows);
