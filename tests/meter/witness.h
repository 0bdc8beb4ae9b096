// SPDX-License-Identifier: GPL-2.0-or-later
// Sets what the meter learns and shows beside the plant's truth, as a row of CSV for each job.
#ifndef CUPCUT_METER_WITNESS_H
#define CUPCUT_METER_WITNESS_H

#include "rig/job.h"

void witness_print_header(void);
// `torque` is the N m of the job's heaviest cut.
void witness_job(const struct rig_job *job, double torque);

#endif
