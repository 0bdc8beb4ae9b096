// SPDX-License-Identifier: GPL-2.0-or-later
#include "plant/signals.h"

#define INPUT_ROW(...) PIN_ROW(plant_inputs, __VA_ARGS__)
#define SECTION_ROW(...) PIN_ROW(plant_section, __VA_ARGS__)
#define TOOL_ROW(...) PIN_ROW(plant_tool, __VA_ARGS__)
#define HANDSHAKE_ROW(...) PIN_ROW(plant_handshakes, __VA_ARGS__)
#define OUTPUT_ROW(...) PIN_ROW(plant_outputs, __VA_ARGS__)

static const struct pin_row input_rows[] = {PLANT_INPUTS(INPUT_ROW)};
static const struct pin_row section_rows[] = {PLANT_SECTION_INPUTS(SECTION_ROW)};
static const struct pin_row tool_rows[] = {PLANT_TOOL_INPUTS(TOOL_ROW)};
static const struct pin_row handshake_rows[] = {PLANT_HANDSHAKES(HANDSHAKE_ROW)};
static const struct pin_row output_rows[] = {PLANT_OUTPUTS(OUTPUT_ROW)};

const struct pin_table plant_input_pins = PIN_TABLE(input_rows);
const struct pin_table plant_section_pins = PIN_TABLE(section_rows);
const struct pin_table plant_tool_pins = PIN_TABLE(tool_rows);
const struct pin_table plant_handshake_pins = PIN_TABLE(handshake_rows);
const struct pin_table plant_output_pins = PIN_TABLE(output_rows);

void plant_inputs_initialise(struct plant_inputs *in)
{
    *in = (struct plant_inputs){0};
    pin_table_initialise(&plant_input_pins, in);
    for (int i = 0; i < PLANT_TOOLS; i++)
        pin_table_initialise(&plant_tool_pins, &in->tools[i]);
}
