// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/base/settings.h"

#include <stddef.h>

#include "model/base/units.h"

const struct tool_settings *setup_find_tool(const struct setup *setup, int32_t number)
{
    for (int i = 0; i < setup->tool_count && i < SETUP_MAX_TOOLS; i++)
        if (setup->tools[i].number == number)
            return &setup->tools[i].settings;
    return setup->all_tools ? &setup->others : NULL;
}

struct setup_shape setup_find_shape(const struct setup *setup, int32_t number)
{
    for (int i = 0; i < setup->shape_count && i < SETUP_MAX_TOOLS; i++)
        if (setup->shapes[i].number == number)
            return setup->shapes[i];
    const struct tool_settings *settings = setup_find_tool(setup, number);
    if (!settings)
        return (struct setup_shape){number, 0, 0};
    return (struct setup_shape){number, settings->tool_width, settings->drill_diameter};
}

double setup_widest_tolerance(const struct setup *setup)
{
    double widest = setup && setup->all_tools ? setup->others.diameter_tolerance : 0;
    for (int i = 0; setup && i < setup->tool_count && i < SETUP_MAX_TOOLS; i++)
        widest = greater(setup->tools[i].settings.diameter_tolerance, widest);
    return widest;
}
