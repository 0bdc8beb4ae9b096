// SPDX-License-Identifier: GPL-2.0-or-later
// `calc --edge`: the papers' own quantities along the edge. docs/model.md defines them.
#ifndef CUPCUT_STEADY_EDGE_TABLE_H
#define CUPCUT_STEADY_EDGE_TABLE_H

#include <stdio.h>

#include "steady/steady.h"

void edge_table_print(FILE *out, const struct cutter *cup, const struct steady_job *job,
                      const struct steady_cut *cut, bool csv);

#endif
