// SPDX-License-Identifier: GPL-2.0-or-later
// How a module lists its pins once, for its structs, for HAL, for traces and for the manual.
//
// A list is a macro of rows ROW(type, field, "name", "unit", initial value, "meaning").
#ifndef CUPCUT_MODEL_BASE_PIN_TABLE_H
#define CUPCUT_MODEL_BASE_PIN_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum pin_type { PIN_BIT, PIN_S32, PIN_FLOAT };
typedef bool pin_BIT;
typedef int32_t pin_S32;
typedef double pin_FLOAT;

struct pin_row {
    const char *name;
    enum pin_type type;
    size_t offset; // of the value in the module's inputs or outputs
    const char *unit;
    double initial; // what an unwired input reads, and an output before the first period
    const char *meaning;
};

struct pin_table {
    const struct pin_row *rows;
    int count;
};

#define PIN_FIELD(type, field, name, unit, initial, meaning) pin_##type field;
#define PIN_ROW(record, type, field, name, unit, initial, meaning) \
    {name, PIN_##type, offsetof(struct record, field), unit, initial, meaning},
#define PIN_TABLE(rows) \
    { \
        rows, sizeof(rows) / sizeof((rows)[0]) \
    }

// A pin's value in `record`, whatever its type.
double pin_get(const struct pin_row *row, const void *record);
void pin_set(const struct pin_row *row, void *record, double value);
void pin_table_initialise(const struct pin_table *table, void *record);

#endif
