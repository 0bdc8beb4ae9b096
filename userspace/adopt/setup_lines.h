// SPDX-License-Identifier: GPL-2.0-or-later
// Writes the keys that have been gathered into [CUPCUT].
#ifndef CUPCUT_ADOPT_SETUP_LINES_H
#define CUPCUT_ADOPT_SETUP_LINES_H

#include "adopt/setup_keys.h"

// Replaces the lines of keys that the file has. It goes by their line numbers, so it comes first.
void setup_lines_replace(const struct setup_keys *setup);

// Adds the others. A new section goes in the file that has the wiring, so that comes before.
void setup_lines_add(const struct setup_keys *setup);

// Whether any tool has a section of its own.
bool setup_has_tool_sections(const struct config *config);

#endif
