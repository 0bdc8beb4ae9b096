// SPDX-License-Identifier: GPL-2.0-or-later
// The picture of a blank before its first pass and after its last.
#ifndef CUPCUT_REPORT_PART_PLOT_H
#define CUPCUT_REPORT_PART_PLOT_H

#include "report/sheet.h"

// The machine Z over which any tool has changed the part; empty if none has.
struct range part_plot_changed(const struct sheet *sheet);

// Each writes an SVG element, or nothing if there is nothing to show. On failure it has said why.
bool part_plot_section(const struct sheet *sheet, struct range z, FILE *out);
bool part_plot_seat(const struct sheet *sheet, FILE *out);

#endif
