// SPDX-License-Identifier: GPL-2.0-or-later
// Splits decoded text into rows of cells, with libcsv.
#ifndef CUPCUT_TEXT_CSV_ROWS_H
#define CUPCUT_TEXT_CSV_ROWS_H

#include <stdbool.h>
#include <stddef.h>

enum { CSV_MAX_CELLS = 16384 }; // as many columns as a spreadsheet has

struct csv_row {
    int line;     // where it starts
    size_t count; // at least 1
    char **cells; // plain and trimmed; the visitor may change them
};

// Returns false to stop.
typedef bool csv_visit(void *user, const struct csv_row *row);

// A separator of ' ' stands for any run of blanks. Returns NULL, or what is wrong at `*line`.
const char *csv_rows(const char *text, char separator, csv_visit *visit, void *user, int *line);

#endif
