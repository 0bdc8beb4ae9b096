// SPDX-License-Identifier: GPL-2.0-or-later
// A report as one HTML page that needs no other file, and runs no script.
#ifndef CUPCUT_REPORT_PAGE_H
#define CUPCUT_REPORT_PAGE_H

#include "report/survey.h"

// On failure it has said why.
bool page_write(const struct survey *survey, const struct trace *trace, FILE *out);

#endif
