// SPDX-License-Identifier: GPL-2.0-or-later
// What RETRACT needs of the machine: external offsets on X and Z.
#ifndef CUPCUT_SETTINGS_EXTERNAL_OFFSETS_H
#define CUPCUT_SETTINGS_EXTERNAL_OFFSETS_H

#include <stdio.h>

#include "settings/sections.h"

// If a tool has RETRACT, puts each axis's OFFSET_AV_RATIO in the setup, or complains that it has
// none. Without it LinuxCNC moves nothing and says nothing.
void external_offsets_require(struct sections *sections, struct setup *setup);

// Prints `RETRACT 1 file:line` if a tool has RETRACT, as wiring_write() does its keys.
void external_offsets_write_wiring(FILE *out, const struct sections *sections);

#endif
