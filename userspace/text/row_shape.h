// SPDX-License-Identifier: GPL-2.0-or-later
// What a row below the header is: a remark, a blank, units, or values in their columns.
#ifndef CUPCUT_TEXT_ROW_SHAPE_H
#define CUPCUT_TEXT_ROW_SHAPE_H

#include "text/header.h"

// The row up to any comment. Of a remark, no cell is left.
struct csv_row row_without_comment(const struct header *header, const struct csv_row *row);

// The cell of a wanted column; "" if the row has none.
const char *row_cell(const struct header *header, const struct csv_row *row, size_t column);

bool row_is_empty(const struct header *header, const struct csv_row *row);

// Whether the cells may have slid out of their columns, as after an unquoted decimal comma.
bool row_is_out_of_line(const struct header *header, const struct csv_row *row);

// True if the row holds only units and dashes; the header then takes the units.
bool row_take_units(struct header *header, const struct csv_row *row);

#endif
