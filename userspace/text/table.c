// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/table.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/decode.h"
#include "text/header.h"
#include "text/number.h"
#include "text/row_shape.h"
#include "text/words.h"

// What the values show of one mark, the point or the comma.
struct mark_use {
    bool decimal;           // some value can only be read with it as the decimal mark
    int doubtful_line;      // the first value such as 1,250, or 0
    struct folded doubtful; // that value, as written
};

struct reading {
    const char *file;
    const struct table_column *columns;
    double mm_per_unit;
    bool comma_groups; // 1,250 is 1250
    struct header header;
    struct mark_use point, comma;
    struct problems problems;
    struct table table;
    size_t room; // rows
};

static void note_mark(struct reading *reading, const struct number *number, const char *cell,
                      int line)
{
    struct mark_use *use = number->mark == ',' ? &reading->comma : &reading->point;
    use->decimal |= number->mark && !number->two_ways;
    if (number->two_ways && !use->doubtful_line) {
        use->doubtful_line = line;
        snprintf(use->doubtful.text, sizeof use->doubtful.text, "%s", cell);
    }
}

static double unit_of(struct reading *reading, size_t index, const char *unit)
{
    enum quantity quantity = reading->columns[index].quantity;
    if (*unit)
        return unit_size(quantity, unit);
    if (reading->header.unit[index])
        return reading->header.unit[index];
    double titled = reading->header.title_unit;
    if (quantity == QUANTITY_LENGTH && titled && titled != reading->mm_per_unit) {
        complain(&reading->problems, (struct place){reading->file, reading->header.line},
                 "the title speaks of another unit than a bare length has here; name the unit in "
                 "the header, as in '%s (%s)'",
                 reading->columns[index].name, titled == 1 ? "mm" : "in");
        reading->header.title_unit = 0;
    }
    return bare_unit_size(quantity, reading->mm_per_unit);
}

static double read_cell(struct reading *reading, const char *cell, size_t index, int line)
{
    const struct table_column *column = &reading->columns[index];
    struct place place = {reading->file, line};
    struct number number;
    if (column->optional && (!*cell || is_one_of(cell, "-|n/a|na|nan")))
        return NAN;
    if (!*cell) {
        complain(&reading->problems, place, "%s is empty; fill it in, or take the row out",
                 column->name);
        return NAN;
    }
    if (!number_parse(cell, &number)) {
        complain(&reading->problems, place,
                 "%s is '%.40s', not a number; write one such as 12.5, or start a remark with #",
                 column->name, cell);
        return NAN;
    }
    note_mark(reading, &number, cell, line);
    double size = unit_of(reading, index, number.unit);
    double value =
        size * (reading->comma_groups && number.mark == ',' ? number.grouped : number.value);
    if (!size)
        complain(&reading->problems, place, "%s is '%.40s', and '%.20s' is no unit for it; %s",
                 column->name, cell, number.unit, unit_advice(column->quantity));
    else if (!isfinite(value))
        complain(&reading->problems, place, "%s is too large; check its exponent", column->name);
    return value;
}

static void add_row(struct reading *reading, const struct csv_row *row)
{
    struct table *table = &reading->table;
    if (table->row_count == reading->room) {
        reading->room = 2 * reading->room + 64;
        table->values = allocated(
            reallocarray(table->values, reading->room, table->column_count * sizeof(double)));
        table->lines = allocated(reallocarray(table->lines, reading->room, sizeof(int)));
    }
    for (size_t i = 0; i < table->column_count; i++)
        table->values[table->row_count * table->column_count + i] =
            read_cell(reading, row_cell(&reading->header, row, i), i, row->line);
    table->lines[table->row_count++] = row->line;
}

static bool take_row(void *user, const struct csv_row *whole)
{
    struct reading *reading = user;
    struct header *header = &reading->header;
    if (whole->line <= header->line)
        return true;
    struct csv_row row = row_without_comment(header, whole);
    if (row_is_out_of_line(header, &row))
        complain(&reading->problems, (struct place){reading->file, row.line},
                 "this row has %zu cells and the header %zu; %s", row.count, header->cell_count,
                 header->separator == ',' ? "with decimal commas, separate the cells by semicolons"
                                          : "give each column one name and one value");
    else if (!row_is_empty(header, &row) &&
             (reading->table.row_count > 0 || !row_take_units(header, &row)))
        add_row(reading, &row);
    return reading->problems.errors < PROBLEMS_MAX_SHOWN;
}

static void read_rows(struct reading *reading, const char *text)
{
    struct place place = {reading->file, 0};
    reading->table.row_count = 0;
    const char *problem = csv_rows(text, reading->header.separator, take_row, reading, &place.line);
    if (problem)
        complain(&reading->problems, place, "%s", problem);
}

static void complain_of_doubt(struct reading *reading, const struct mark_use *use)
{
    complain(&reading->problems, (struct place){reading->file, use->doubtful_line},
             "'%s' is ambiguous: its mark may be decimal or may group thousands; write every "
             "number with a decimal point and no grouping",
             use->doubtful.text);
}

// 1,250 is read as the rest of the table reads. Semicolons are themselves a sign of decimal commas.
static void settle_marks(struct reading *reading, const char *text)
{
    const struct mark_use *point = &reading->point, *comma = &reading->comma;
    bool decimal_comma = !point->decimal && (comma->decimal || reading->header.separator == ';');
    if (comma->doubtful_line && point->decimal && !comma->decimal &&
        reading->header.separator == ',') {
        reading->comma_groups = true;
        read_rows(reading, text);
    } else if (comma->doubtful_line && !decimal_comma) {
        complain_of_doubt(reading, comma);
    } else if (point->doubtful_line && (comma->decimal || comma->doubtful_line)) {
        complain_of_doubt(reading, point);
    }
}

// Takes over `text`; if that is NULL, `why` says why.
static bool read_table(struct reading *reading, char *text, const char *why, struct table *table)
{
    struct problems *problems = &reading->problems;
    size_t column_count = reading->table.column_count;
    assert(column_count > 0 && column_count <= TABLE_MAX_COLUMNS);
    if (!text || !text[strspn(text, BLANKS)])
        complain(problems, (struct place){reading->file, 0}, "cannot read it: %s",
                 text ? "it is empty; save or export it again" : why);
    else if (header_find(text, reading->file, reading->columns, column_count, &reading->header,
                         problems))
        read_rows(reading, text);
    if (!problems->errors)
        settle_marks(reading, text);
    if (!problems->errors && reading->table.row_count == 0)
        complain(problems, (struct place){reading->file, reading->header.line},
                 "no rows follow this header; put the values below it");
    free(text);
    if (problems->errors)
        table_free(&reading->table);
    *table = reading->table;
    return !problems->errors;
}

bool table_read(const char *path, const struct table_column *columns, size_t column_count,
                double mm_per_unit, struct table *table)
{
    struct reading reading = {text_name(path), columns, mm_per_unit, .table = {0, column_count}};
    const char *why;
    char *text = text_load(path, &why);
    return read_table(&reading, text, why, table);
}

bool table_read_bytes(const char *name, const char *bytes, size_t length,
                      const struct table_column *columns, size_t column_count, double mm_per_unit,
                      struct table *table)
{
    struct reading reading = {name, columns, mm_per_unit, .table = {0, column_count}};
    const char *why;
    char *text = text_decode(bytes, length, &why);
    return read_table(&reading, text, why, table);
}

void table_free(struct table *table)
{
    free(table->values);
    free(table->lines);
    *table = (struct table){.column_count = table->column_count};
}
