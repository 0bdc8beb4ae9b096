// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/base/pin_table.h"

double pin_get(const struct pin_row *row, const void *record)
{
    const void *field = (const char *)record + row->offset;
    if (row->type == PIN_BIT)
        return *(const pin_BIT *)field;
    if (row->type == PIN_S32)
        return *(const pin_S32 *)field;
    return *(const pin_FLOAT *)field;
}

void pin_set(const struct pin_row *row, void *record, double value)
{
    void *field = (char *)record + row->offset;
    if (row->type == PIN_BIT)
        *(pin_BIT *)field = value != 0;
    else if (row->type == PIN_S32)
        *(pin_S32 *)field = value >= INT32_MIN && value <= INT32_MAX ? (int32_t)value : 0;
    else
        *(pin_FLOAT *)field = value;
}

void pin_table_initialise(const struct pin_table *table, void *record)
{
    for (int i = 0; i < table->count; i++)
        pin_set(&table->rows[i], record, table->rows[i].initial);
}
