// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/row_shape.h"

#include <string.h>

#include "text/number.h"
#include "text/words.h"

static bool is_number(const char *cell)
{
    struct number number;
    return number_parse(cell, &number);
}

// What a spreadsheet shows in a column that is too narrow.
static bool is_hashes(const char *cell)
{
    return strncmp(cell, "###", 3) == 0 && !cell[strspn(cell, "#")];
}

// A spreadsheet's error, such as #DIV/0!, is not a comment: its row must not vanish.
static bool is_spreadsheet_error(const char *cell)
{
    return cell[0] == '#' && !strchr(cell, ' ') &&
           (is_hashes(cell) || strchr("!?", cell[strlen(cell) - 1]) ||
            is_one_of(cell, "#N/A|#Н/Д|#NV|#N/D|#N/B"));
}

static bool is_remark(const struct csv_row *row)
{
    const char *first = row->cells[0];
    if (is_hashes(first)) // alone, it is a ruled line
        return row->count == 1 || !*row->cells[1];
    return (first[0] == '#' && !is_spreadsheet_error(first)) || first[0] == ';' ||
           strncmp(first, "//", 2) == 0 || strncmp(first, "```", 3) == 0;
}

static char *find_comment(char *cell)
{
    if (is_spreadsheet_error(cell))
        return NULL;
    for (char *at = cell; *at; at++)
        if (*at == '#' || strncmp(at, "//", 2) == 0 ||
            (*at == ';' && (at == cell || at[-1] == ' ')))
            return at;
    return NULL;
}

// In a column that is not wanted, a # is part of some note, such as "cut #3".
static bool may_hold_comment(const struct header *header, size_t cell)
{
    for (size_t i = 0; i < header->column_count; i++)
        if (header->cell[i] == (int)cell)
            return true;
    return cell + 1 >= header->named_count;
}

struct csv_row row_without_comment(const struct header *header, const struct csv_row *row)
{
    struct csv_row rest = {row->line, is_remark(row) ? 0 : row->count, row->cells};
    for (size_t i = 0; i < rest.count; i++) {
        char *comment = may_hold_comment(header, i) ? find_comment(rest.cells[i]) : NULL;
        if (comment) {
            *comment = '\0';
            rest.count = i + (*make_plain(rest.cells[i]) != '\0');
        }
    }
    return rest;
}

const char *row_cell(const struct header *header, const struct csv_row *row, size_t column)
{
    int cell = header->cell[column];
    return cell != ABSENT && (size_t)cell < row->count ? row->cells[cell] : "";
}

bool row_is_empty(const struct header *header, const struct csv_row *row)
{
    for (size_t i = 0; i < header->column_count; i++)
        if (*row_cell(header, row, i))
            return false;
    return true;
}

bool row_is_out_of_line(const struct header *header, const struct csv_row *row)
{
    if (header->separator == ' ')
        return row->count > 0 && row->count != header->cell_count;
    size_t first_spare = 0;
    for (size_t i = 0; i < header->column_count; i++)
        if (header->cell[i] >= (int)first_spare)
            first_spare = (size_t)header->cell[i] + 1;
    bool spills = false, spare_number = false;
    for (size_t i = first_spare; i < row->count; i++) {
        spills |= i >= header->named_count && *row->cells[i];
        spare_number |= is_number(row->cells[i]);
    }
    return row->count > header->cell_count && spills && spare_number;
}

bool row_take_units(struct header *header, const struct csv_row *row)
{
    struct header with_units = *header;
    for (size_t i = 0; i < header->column_count; i++) {
        const char *cell = row_cell(header, row, i);
        double size = unit_size(header->columns[i].quantity, cell);
        bool clashes = size && header->unit[i] && header->unit[i] != size;
        if (clashes || (!size && cell[strspn(cell, "([-=:])")]))
            return false;
        with_units.unit[i] = size ? size : header->unit[i];
    }
    *header = with_units;
    return true;
}
