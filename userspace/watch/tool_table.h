// SPDX-License-Identifier: GPL-2.0-or-later
// From LinuxCNC's tool table to the one that the module searches.
#ifndef CUPCUT_WATCH_TOOL_TABLE_H
#define CUPCUT_WATCH_TOOL_TABLE_H

#include "watch_block.h"

// Sorts the rows of `fetched` into `table`, each tool once and with a possible shape or none. It
// names on stderr each impossible row that is not also in `earlier`, the table fetched before.
void tool_table_build(struct watch_table *table, const struct watch_table *fetched,
                      const struct watch_table *earlier, bool random_changer);

#endif
