// SPDX-License-Identifier: GPL-2.0-or-later
// Any bytes as a table. What is accepted must be finite and in the file's order, and goes on to be
// sampled as a blank.
#include <assert.h>
#include <math.h>

#include "blank/rows.h"
#include "text/table.h"

enum { Z, DIAMETER, FORCE, COLUMNS, SAMPLED_ROWS = 64 };
static const struct table_column columns[COLUMNS] = {
    [Z] = {"z", QUANTITY_LENGTH, false},
    [DIAMETER] = {"diameter", QUANTITY_LENGTH, false},
    [FORCE] = {"force", QUANTITY_FORCE, true},
};

static void check_blank(const struct table *table)
{
    static struct blank blank;
    double z[SAMPLED_ROWS], diameter[SAMPLED_ROWS];
    size_t count = 0;
    for (; count < table->row_count && count < SAMPLED_ROWS; count++) {
        z[count] = table_value(table, count, Z);
        diameter[count] = table_value(table, count, DIAMETER);
    }
    if (!blank_from_rows(z, diameter, count, &blank))
        return;
    assert(blank.cell_count > 0 && blank.cell_count <= BLANK_MAX_CELLS);
    for (size_t i = 0; i < count; i++)
        assert(blank.radius[lround((blank.face - z[i]) / BLANK_PITCH)] >= diameter[i] / 2 - 1e-3);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct table table;
    if (!table_read_bytes("fuzz", (const char *)data, size, columns, COLUMNS, 1, &table))
        return 0;
    assert(table.row_count > 0);
    for (size_t row = 0; row < table.row_count; row++) {
        assert(isfinite(table_value(&table, row, Z)));
        assert(isfinite(table_value(&table, row, DIAMETER)));
        assert(!isinf(table_value(&table, row, FORCE)));
        assert(table.lines[row] > (row ? table.lines[row - 1] : 1));
    }
    check_blank(&table);
    table_free(&table);
    return 0;
}
