// SPDX-License-Identifier: GPL-2.0-or-later
// Brings a machine's files up to date from a LinuxCNC that is running on them. Its parameter file
// lags behind a touch-off, and DB_PROGRAM replaces the tool table's file.
#ifndef CUPCUT_PROGRAM_LIVE_H
#define CUPCUT_PROGRAM_LIVE_H

#include "program/machine.h"
#include "text/problems.h"

// From a status and a tool table that have been fetched already.
void lathe_take_status(struct lathe_files *lathe, const struct watch_status *status,
                       const struct watch_table *table);

// It only reads LinuxCNC's status, and does nothing unless LinuxCNC runs on this very INI.
void lathe_take_live(struct lathe_files *lathe, const char *ini_path, struct problems *problems);

#endif
