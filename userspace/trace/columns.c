// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/columns.h"

enum { TYPE_COUNT = PIN_FLOAT + 1, MORE = 0x80, LONGEST_NUMBER = 10 };
static const char *const type_names[TYPE_COUNT] = {
    [PIN_BIT] = "bit", [PIN_S32] = "s32", [PIN_FLOAT] = "float"};

static void add_pins(struct columns *columns, const struct pin_table *table)
{
    for (const struct pin_row *pin = table->rows; pin < table->rows + table->count; pin++) {
        struct column *column = &columns->list[columns->count++];
        *column = (struct column){.is_output = table == &output_pins, pin->type, pin};
        snprintf(column->name, sizeof column->name, "%s", pin->name);
    }
}

void columns_of_pins(struct columns *columns)
{
    columns->count = 0;
    add_pins(columns, &input_pins);
    add_pins(columns, &watched_inputs);
    add_pins(columns, &output_pins);
}

void columns_describe(const struct columns *columns, FILE *out)
{
    for (const struct column *column = columns->list; column < columns->list + columns->count;
         column++)
        fprintf(out, "column\t%s\t%s\t%s\t%s\n", column->is_output ? "out" : "in",
                type_names[column->type], column->name, column->pin->unit);
}

static const struct pin_row *find_in(const struct pin_table *table, const struct column *column)
{
    for (const struct pin_row *pin = table->rows; pin < table->rows + table->count; pin++)
        if (pin->type == column->type && strcmp(pin->name, column->name) == 0)
            return pin;
    return NULL;
}

static const struct pin_row *find_pin(const struct column *column)
{
    if (column->is_output)
        return find_in(&output_pins, column);
    const struct pin_row *pin = find_in(&input_pins, column);
    return pin ? pin : find_in(&watched_inputs, column);
}

bool columns_add(struct columns *columns, char *description)
{
    const char *way = strsep(&description, "\t");
    const char *type = strsep(&description, "\t");
    const char *name = strsep(&description, "\t");
    if (!name || strlen(name) >= COLUMN_NAME_SIZE || columns->count == MAX_COLUMNS)
        return false;
    struct column *column = &columns->list[columns->count];
    *column = (struct column){.is_output = strcmp(way, "out") == 0};
    while (strcmp(type, type_names[column->type]) != 0)
        if (column->type++ == PIN_FLOAT)
            return false;
    memcpy(column->name, name, strlen(name) + 1);
    column->pin = find_pin(column);
    columns->count++;
    return true;
}

static size_t offset_in_frame(const struct column *column)
{
    return column->pin->offset +
           (column->is_output ? offsetof(struct frame, out) : offsetof(struct frame, in));
}

// Copied, not converted, so that even a NaN keeps its bits.
static uint64_t bits_in_frame(const struct column *column, const struct frame *frame)
{
    const void *field = (const char *)frame + offset_in_frame(column);
    if (column->type == PIN_BIT)
        return *(const pin_BIT *)field;
    if (column->type == PIN_S32)
        return (uint32_t)(*(const pin_S32 *)field);
    uint64_t bits;
    memcpy(&bits, field, sizeof bits);
    return bits;
}

void columns_from_frame(struct columns *columns, const struct frame *frame)
{
    for (int i = 0; i < columns->count; i++)
        if (columns->list[i].pin)
            columns->bits[i] = bits_in_frame(&columns->list[i], frame);
}

void columns_to_frame(const struct columns *columns, struct frame *frame)
{
    for (int i = 0; i < columns->count; i++) {
        const struct column *column = &columns->list[i];
        if (!column->pin)
            continue;
        void *field = (char *)frame + offset_in_frame(column);
        if (column->type == PIN_BIT)
            *(pin_BIT *)field = columns->bits[i] != 0;
        else if (column->type == PIN_S32)
            *(pin_S32 *)field = (int32_t)columns->bits[i];
        else
            memcpy(field, &columns->bits[i], sizeof(pin_FLOAT));
    }
}

double column_value(const struct columns *columns, int index)
{
    uint64_t bits = columns->bits[index];
    if (columns->list[index].type != PIN_FLOAT)
        return columns->list[index].type == PIN_BIT ? bits != 0 : (int32_t)bits;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

void columns_restart(struct columns *columns)
{
    memset(columns->bits, 0, sizeof columns->bits);
}

static size_t mask_size(const struct columns *columns)
{
    return ((size_t)columns->count + 7) / 8;
}

void columns_encode(struct columns *columns, const struct frame *frame, struct bytes *out)
{
    unsigned char *mask =
        bytes_extend(out, mask_size(columns) + (size_t)columns->count * LONGEST_NUMBER);
    unsigned char *at = mask + mask_size(columns);
    memset(mask, 0, mask_size(columns));
    for (int i = 0; i < columns->count; i++) {
        uint64_t change = columns->bits[i] ^ bits_in_frame(&columns->list[i], frame);
        columns->bits[i] ^= change;
        mask[i / 8] |= (change != 0) << i % 8;
        for (; change; change >>= 7)
            *at++ = (unsigned char)(change >= MORE ? change | MORE : change);
    }
    out->size = at - out->data;
}

static bool take_change(struct cursor *cursor, uint64_t *bits)
{
    uint64_t change = 0;
    for (size_t i = 0; i < LONGEST_NUMBER && i < cursor->left; i++) {
        change |= (uint64_t)(cursor->at[i] & (MORE - 1)) << 7 * i;
        if (cursor->at[i] < MORE) {
            cursor->at += i + 1;
            cursor->left -= i + 1;
            *bits ^= change;
            return true;
        }
    }
    return false;
}

bool columns_decode(struct columns *columns, struct cursor *cursor)
{
    const unsigned char *mask = take_bytes(cursor, mask_size(columns));
    for (int i = 0; mask && i < columns->count; i++)
        if (mask[i / 8] >> i % 8 & 1 && !take_change(cursor, &columns->bits[i]))
            return false;
    return mask != NULL;
}
