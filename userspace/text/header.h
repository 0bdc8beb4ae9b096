// SPDX-License-Identifier: GPL-2.0-or-later
// Finds a table's header: its separator, its line, and each wanted column's place and unit.
#ifndef CUPCUT_TEXT_HEADER_H
#define CUPCUT_TEXT_HEADER_H

#include "text/csv_rows.h"
#include "text/problems.h"
#include "text/table.h"

enum { HEADER_MAX_LINE = 1000, ABSENT = -1 };

struct header {
    const struct table_column *columns; // those that are wanted
    size_t column_count;
    char separator;
    int line;
    size_t cell_count, named_count; // with and without the empty cells at its end
    int cell[TABLE_MAX_COLUMNS];    // or ABSENT
    double unit[TABLE_MAX_COLUMNS]; // its size, or 0 if the header names none
    double title_unit;              // mm: a unit of length that the lines above speak of, or 0
};

// False, after complaining, if no line names the columns beyond doubt.
bool header_find(const char *text, const char *file, const struct table_column *columns,
                 size_t column_count, struct header *header, struct problems *problems);

#endif
