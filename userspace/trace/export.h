// SPDX-License-Identifier: GPL-2.0-or-later
// A trace as CSV, a row for each period, with numbers that read back to the same bits.
#ifndef CUPCUT_TRACE_EXPORT_H
#define CUPCUT_TRACE_EXPORT_H

#include "trace/player.h"

// With `player` NULL it writes what was recorded, and otherwise what the player makes of it.
void trace_export(struct trace *trace, struct player *player, FILE *out);

#endif
