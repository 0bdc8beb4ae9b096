// SPDX-License-Identifier: GPL-2.0-or-later
// The trend of each tool's wear, life and bearing over the passes of a trace.
#ifndef CUPCUT_REPORT_WEAR_PLOT_H
#define CUPCUT_REPORT_WEAR_PLOT_H

#include "report/survey.h"

// It draws nothing of what was not measured. False if gnuplot has failed, and then it has said why.
bool wear_plots_draw(const struct survey *survey, FILE *out);

#endif
