// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/csv_rows.h"

#include <csv.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "text/problems.h"
#include "text/words.h"

#define OPEN_QUOTE "a quote opens here and is not closed in its row; close it or take it out"

struct splitter {
    char separator;
    csv_visit *visit;
    void *user;
    struct csv_row row;
    bool in_row, stopped;
    const char *problem;
};

// A quoted cell may span lines, but two stray quotes (ditto marks, say) would hide the rows
// between.
static bool hides_rows(const char *cell, char separator)
{
    for (const char *line = strchr(cell, '\n'); line; line = strchr(line + 1, '\n')) {
        const char *split = memchr(line + 1, separator, strcspn(line + 1, "\n"));
        if (split && isdigit((unsigned char)line[1 + strspn(line + 1, " +-.")]))
            return true;
    }
    return false;
}

static void take_cell(void *bytes, size_t length, void *user)
{
    struct splitter *splitter = user;
    if (length == 0 && splitter->separator == ' ')
        return;
    if (splitter->row.count == CSV_MAX_CELLS) {
        splitter->problem = "this row has more than 16384 cells; give one row a line";
        return;
    }
    char *cell = allocated(strndup(length ? bytes : "", length));
    if (hides_rows(cell, splitter->separator))
        splitter->problem = OPEN_QUOTE;
    const char *plain = make_plain(cell);
    splitter->row.cells[splitter->row.count++] = memmove(cell, plain, strlen(plain) + 1);
}

static void drop_cells(struct csv_row *row)
{
    while (row->count > 0)
        free(row->cells[--row->count]);
}

static void end_row(int terminator, void *user)
{
    (void)terminator;
    struct splitter *splitter = user;
    if (splitter->row.count > 0 && !splitter->problem)
        splitter->stopped = !splitter->visit(splitter->user, &splitter->row);
    drop_cells(&splitter->row);
    splitter->in_row = false;
}

// A line at a time, since libcsv does not count them.
static void feed(struct csv_parser *parser, const char *text, struct splitter *splitter)
{
    for (int line = 1; *text && !splitter->stopped && !splitter->problem; line++) {
        size_t length = strcspn(text, "\n");
        if (!splitter->in_row)
            splitter->row.line = line;
        splitter->in_row = true;
        csv_set_blk_size(parser, csv_get_buffer_size(parser) + length + 1); // else it grows slowly
        if (csv_parse(parser, text, length, take_cell, end_row, splitter) != length ||
            csv_parse(parser, "\n", 1, take_cell, end_row, splitter) != 1)
            splitter->problem = "this row does not fit in memory; is this the right file?";
        text += length + (text[length] == '\n');
    }
    if (splitter->in_row && !splitter->problem)
        splitter->problem = OPEN_QUOTE;
}

const char *csv_rows(const char *text, char separator, csv_visit *visit, void *user, int *line)
{
    struct splitter splitter = {.separator = separator, .visit = visit, .user = user};
    splitter.row.cells = allocated(malloc(CSV_MAX_CELLS * sizeof(char *)));
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, separator);
    feed(&parser, text, &splitter);
    csv_free(&parser);
    drop_cells(&splitter.row);
    free(splitter.row.cells);
    *line = splitter.row.line;
    return splitter.problem;
}
