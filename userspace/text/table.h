// SPDX-License-Identifier: GPL-2.0-or-later
// The one way in for tables of numbers: blanks, contours, measured cuts.
#ifndef CUPCUT_TEXT_TABLE_H
#define CUPCUT_TEXT_TABLE_H

#include <stdbool.h>
#include <stddef.h>

#include "text/quantity.h"

enum { TABLE_MAX_COLUMNS = 32 }; // that can be asked for; the file may have more

// Values arrive in mm, degrees, N and m/min.
struct table_column {
    const char *name;
    enum quantity quantity;
    bool optional; // the column, or a cell of it, may be missing: it then reads NAN
};

struct table {
    size_t row_count;
    size_t column_count;
    double *values; // row by row, in the order that the columns were asked for
    int *lines;     // each row's line in the file, for messages
};

// Reads `path` ("-": standard input). A length that names no unit is `mm_per_unit` mm. On failure
// it has printed each problem on stderr as `file:line: what, and how to mend it`. On success
// there is at least one row.
bool table_read(const char *path, const struct table_column *columns, size_t column_count,
                double mm_per_unit, struct table *table);
// The same from memory; `name` stands for the file in messages.
bool table_read_bytes(const char *name, const char *bytes, size_t length,
                      const struct table_column *columns, size_t column_count, double mm_per_unit,
                      struct table *table);
void table_free(struct table *table);

static inline double table_value(const struct table *table, size_t row, size_t column)
{
    return table->values[row * table->column_count + column];
}

#endif
