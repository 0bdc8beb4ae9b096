// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/base/settings.h"

#include <stddef.h>

const struct tool_settings *setup_find_tool(const struct setup *setup, int32_t number)
{
    for (int i = 0; i < setup->tool_count && i < SETUP_MAX_TOOLS; i++)
        if (setup->tools[i].number == number)
            return &setup->tools[i].settings;
    return setup->all_tools ? &setup->others : NULL;
}
