// SPDX-License-Identifier: GPL-2.0-or-later
// Runs one job and prints its row.
#ifndef CUPCUT_RIG_RUN_H
#define CUPCUT_RIG_RUN_H

#include <stdio.h>

#include "rig/lathe.h"
#include "rig/result.h"

void print_result_header(void);

// Unless `dump` is NULL, it gets a CSV row for every period.
struct result run_job(struct lathe *lathe, const struct rig_job *job, FILE *dump);

// Ends the program as an operator would: aborts any move and lets the spindle run down.
void stop_lathe(struct lathe *lathe);

#endif
