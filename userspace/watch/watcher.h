// SPDX-License-Identifier: GPL-2.0-or-later
// The loop of `cupcut watch`: asks for LinuxCNC's status, and hands the module what has changed.
#ifndef CUPCUT_WATCH_WATCHER_H
#define CUPCUT_WATCH_WATCHER_H

#include "link/link.h"
#include "settings/read.h"

// Returns when the module is unloaded. It needs link_become_watcher().
void watcher_run(struct link *link, const struct status_source *source, const char *ini_path);

#endif
