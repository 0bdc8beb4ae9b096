// SPDX-License-Identifier: GPL-2.0-or-later
// Prints a job's settings, tools, blank and program.
#ifndef CUPCUT_RIG_SHOW_H
#define CUPCUT_RIG_SHOW_H

#include "rig/job.h"

// Returns the exit status.
int show_job(const struct rig_job *job);

#endif
