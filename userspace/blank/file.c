// SPDX-License-Identifier: GPL-2.0-or-later
#include "blank/file.h"

#include <math.h>
#include <stdlib.h>

#include "blank/rows.h"
#include "text/decode.h"
#include "text/problems.h"
#include "text/table.h"

enum { Z, DIAMETER, BORE, COLUMNS };
static const struct table_column columns[COLUMNS] = {
    [Z] = {"z", QUANTITY_LENGTH, false},
    [DIAMETER] = {"diameter", QUANTITY_LENGTH, false},
    [BORE] = {"bore", QUANTITY_LENGTH, true},
};

bool blank_read(const char *path, double mm_per_unit, struct blank *blank)
{
    struct table table;
    if (!table_read(path, columns, COLUMNS, mm_per_unit, &table))
        return false;
    size_t count = table.row_count, blamed;
    double *z = allocated(calloc(count, COLUMNS * sizeof *z)), *diameter = z + count;
    double *bore = diameter + count;
    for (size_t row = 0; row < count; row++) {
        z[row] = table_value(&table, row, Z);
        diameter[row] = table_value(&table, row, DIAMETER);
        bore[row] = isnan(table_value(&table, row, BORE)) ? 0 : table_value(&table, row, BORE);
    }
    const char *problem = blank_rows_problem(z, diameter, bore, count, &blamed);
    if (problem)
        complain(&(struct problems){0}, (struct place){text_name(path), table.lines[blamed]}, "%s",
                 problem);
    bool good = blank_from_bored_rows(z, diameter, bore, count, blank);
    free(z);
    table_free(&table);
    return good;
}
