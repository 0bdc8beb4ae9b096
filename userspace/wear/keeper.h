// SPDX-License-Identifier: GPL-2.0-or-later
// The part of `cupcut watch` that brings the tools' counts to the module, and keeps them in their
// file. It is a thread of its own, so that a slow disk cannot make the watcher late.
#ifndef CUPCUT_WEAR_KEEPER_H
#define CUPCUT_WEAR_KEEPER_H

#include "link/link.h"

// For the instance's watcher. Whatever fails, it says so, and the watcher goes on without it.
void keeper_start(const struct link *link, const char *ini_path);
// Saves the last counts. Call it before the link is closed.
void keeper_stop(void);

#endif
