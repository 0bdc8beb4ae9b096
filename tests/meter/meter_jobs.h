// SPDX-License-Identifier: GPL-2.0-or-later
// The rig's random jobs, with a poor meter of which cupcut is told only LOAD_TYPE and LOAD_SCALE.
#ifndef CUPCUT_METER_METER_JOBS_H
#define CUPCUT_METER_METER_JOBS_H

#include "rig/job.h"

enum bar { BAR_AS_STATED, BAR_SMALL, BAR_LARGE };

// Returns the N m of the job's heaviest cut, by which the drag and the steps are sized.
double poor_meter_job(int seed, enum bar bar, struct rig_job *job);

#endif
