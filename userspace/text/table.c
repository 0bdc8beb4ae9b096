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

// A spreadsheet's error, such as #DIV/0!, is not a comment: its row must not vanish.
static bool is_spreadsheet_error(const char *cell)
{
    return cell[0] == '#' && !strchr(cell, ' ') &&
           (strchr("!?", cell[strlen(cell) - 1]) || is_one_of(cell, "#N/A|#Н/Д|#NV|#N/D|#N/B"));
}

static bool is_remark(const struct csv_row *row)
{
    const char *first = row->cells[0];
    struct number number;
    if (strncmp(first, "###", 3) == 0 && !first[strspn(first, "#")]) // a column too narrow
        return row->count == 1 || !number_parse(row->cells[1], &number);
    return (first[0] == '#' && !is_spreadsheet_error(first)) || first[0] == ';' ||
           strncmp(first, "//", 2) == 0 || strncmp(first, "```", 3) == 0;
}

// Cuts off a comment that follows a value, and returns the number of cells left.
static size_t cut_comment(const struct reading *reading, const struct csv_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        char *cell = row->cells[i], *mark = strpbrk(cell, "#;");
        mark = mark ? mark : strstr(cell, "//");
        bool last = i + 1 >= reading->header.named_count; // before that, it is some note's text
        if (mark && last && !is_spreadsheet_error(cell) &&
            (*mark != ';' || mark == cell || mark[-1] == ' ')) {
            *mark = '\0';
            return i + (*make_plain(cell) != '\0');
        }
    }
    return row->count;
}

static const char *cell_of(const struct reading *reading, const struct csv_row *row, size_t column)
{
    int cell = reading->header.cell[column];
    return cell != ABSENT && (size_t)cell < row->count ? row->cells[cell] : "";
}

static bool is_empty(const struct reading *reading, const struct csv_row *row)
{
    for (size_t i = 0; i < reading->table.column_count; i++)
        if (*cell_of(reading, row, i))
            return false;
    return true;
}

// A row of units, right below the header.
static bool take_units(struct reading *reading, const struct csv_row *row)
{
    struct header header = reading->header;
    bool found = false;
    for (size_t i = 0; i < reading->table.column_count; i++) {
        const char *cell = cell_of(reading, row, i);
        double size = unit_size(reading->columns[i].quantity, cell);
        if (size ? header.unit[i] && header.unit[i] != size : cell[strspn(cell, "([-])")] != '\0')
            return false;
        header.unit[i] = size ? size : header.unit[i];
        found |= size != 0;
    }
    reading->header = header;
    return found;
}

// Whether the cells may have slid out of their columns, as after an unquoted decimal comma.
static bool is_out_of_line(const struct reading *reading, const struct csv_row *row)
{
    const struct header *header = &reading->header;
    if (header->separator == ' ')
        return row->count != header->cell_count;
    size_t first_spare = 0;
    for (size_t i = 0; i < reading->table.column_count; i++)
        if (header->cell[i] >= (int)first_spare)
            first_spare = (size_t)header->cell[i] + 1;
    bool spills = false, spare_number = false;
    for (size_t i = first_spare; i < row->count; i++) {
        struct number number;
        spills |= i >= header->named_count && *row->cells[i];
        spare_number |= number_parse(row->cells[i], &number);
    }
    return row->count > header->cell_count && spills && spare_number;
}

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

static double unit_of(const struct reading *reading, size_t index, const char *unit)
{
    enum quantity quantity = reading->columns[index].quantity;
    if (*unit)
        return unit_size(quantity, unit);
    double size = reading->header.unit[index];
    return size ? size : bare_unit_size(quantity, reading->mm_per_unit);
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
                 "%s is '%.40s', not a number; write one such as -12.5, or start a remark with #",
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
            read_cell(reading, cell_of(reading, row, i), i, row->line);
    table->lines[table->row_count++] = row->line;
}

static bool take_row(void *user, const struct csv_row *whole)
{
    struct reading *reading = user;
    if (whole->line <= reading->header.line || is_remark(whole))
        return true;
    struct csv_row row = {whole->line, cut_comment(reading, whole), whole->cells};
    bool out_of_line = is_out_of_line(reading, &row);
    if (out_of_line)
        complain(&reading->problems, (struct place){reading->file, row.line},
                 "this row has %zu cells and the header %zu; %s", row.count,
                 reading->header.cell_count,
                 reading->header.separator == ','
                     ? "with decimal commas, separate the cells by semicolons"
                     : "give each column one name and one value");
    else if (!is_empty(reading, &row) && (reading->table.row_count || !take_units(reading, &row)))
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
