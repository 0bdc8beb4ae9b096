// SPDX-License-Identifier: GPL-2.0-or-later
// The stock's section in a trace, in a form that every release reads. docs/traces.md describes it.
#ifndef CUPCUT_TRACE_SECTION_H
#define CUPCUT_TRACE_SECTION_H

#include "model/cutting/stock.h"
#include "trace/bytes.h"

void section_encode(const struct stock *stock, struct bytes *out);

// Both need the fields that say which blank it is to be in `stock` already. False if the bytes are
// no section.
bool section_decode(struct stock *stock, const struct blank *blank, struct cursor *cursor);
// Format 1 has only an outside radius for each cell of the blank, and the sphere's floor.
bool section_decode_outside(struct stock *stock, const struct blank *blank, double floor,
                            struct cursor *cursor);

// Copies the pages that have been cut, and no others, which is most of the size.
void section_copy(struct stock *to, const struct stock *from);

// After a snapshot has brought back a bound's own generation, makes the pages that were filled
// under another count as its own.
void section_renumber(struct stock *stock, enum stock_bound bound, uint32_t filled_under);

#endif
