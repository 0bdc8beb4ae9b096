// SPDX-License-Identifier: GPL-2.0-or-later
// Which tool is in use, where it is, and on which side of the axis it cuts.
#ifndef CUPCUT_PLANT_TURRET_H
#define CUPCUT_PLANT_TURRET_H

#include "plant/workpiece.h"

// The kind of a tool that cuts nothing.
enum { PLANT_NO_TOOL = -1 };

// Returns true if it is not the tool that it was, or has another shape.
bool plant_turret_select(struct work_tool *tool, const struct plant_inputs *in);

struct work_tip plant_turret_tip(const struct work_tool *tool, const struct plant_inputs *in);

// A tool that is fed past the axis stays on its side, until it is `idle` and outside the blank.
double plant_turret_side(const struct work_tool *tool, struct work_tip tip,
                         const struct plant_box *blank, bool idle);

#endif
