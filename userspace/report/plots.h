// SPDX-License-Identifier: GPL-2.0-or-later
// The plots of one blank, one above the other on the same Z axis.
#ifndef CUPCUT_REPORT_PLOTS_H
#define CUPCUT_REPORT_PLOTS_H

#include "report/sheet.h"

// Writes an <svg> element for each. Nothing but numbers goes from a trace into gnuplot.
bool plots_draw(const struct sheet *sheet, FILE *out);

#endif
