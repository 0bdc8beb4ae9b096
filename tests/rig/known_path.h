// SPDX-License-Identifier: GPL-2.0-or-later
// Stands in for the part of `cupcut watch` that hands over the program's path.
#ifndef CUPCUT_RIG_KNOWN_PATH_H
#define CUPCUT_RIG_KNOWN_PATH_H

#include "program/pieces.h"
#include "rig/job.h"

// Takes the job's program as the watcher would have read it, which job->reading may spoil.
void known_path_begin(struct path_window *window, const struct rig_job *job);
// Call in each period.
void known_path_step(struct path_window *window, const struct path_follower *follower,
                     long periods);

#endif
