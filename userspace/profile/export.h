// SPDX-License-Identifier: GPL-2.0-or-later
// A proved cutter as a table, as a drawing for the tool grinder, and as a picture.
#ifndef CUPCUT_PROFILE_EXPORT_H
#define CUPCUT_PROFILE_EXPORT_H

#include <stdio.h>

#include "profile/design.h"

void export_csv(FILE *out, const struct design *design);
void export_dxf(FILE *out, const struct design *design);
bool export_svg(FILE *out, const struct contour *contour, const struct design *design);

#endif
