// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/csv_rows.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "text/number.h"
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

// Cells, of which one is a bare number or two have units. A note may well say "rough, 2 passes".
static bool looks_like_row(char *line, char separator)
{
    if (!strchr(line, separator))
        return false;
    int likeness = 0;
    for (char *piece; likeness < 2 && (piece = strsep(&line, (char[]){separator, 0}));) {
        struct number number;
        if (number_parse(unquote(make_plain(piece)), &number))
            likeness += *number.unit ? 1 : 2;
    }
    return likeness >= 2;
}

// A quoted cell may span lines, but two stray quotes (ditto marks, say) would hide the rows
// between.
static bool hides_rows(const char *cell, char separator)
{
    if (!strchr(cell, '\n'))
        return false;
    char *copy = allocated(strdup(cell)), *rest = copy;
    bool hides = false;
    while (rest && !hides)
        hides = looks_like_row(strsep(&rest, "\n"), separator);
    free(copy);
    return hides;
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

static void feed_line(struct csv_parser *parser, const char *text, size_t length,
                      struct splitter *splitter)
{
    splitter->in_row = true;
    csv_set_blk_size(parser, csv_get_buffer_size(parser) + length + 1); // else it grows slowly
    if (csv_parse(parser, text, length, take_cell, end_row, splitter) != length ||
        csv_parse(parser, "\n", 1, take_cell, end_row, splitter) != 1)
        splitter->problem = "this row does not fit in memory; is this the right file?";
}

static bool quotes_pair_up(const char *text, size_t length)
{
    bool paired = true;
    for (size_t i = 0; i < length; i++)
        paired ^= text[i] == '"';
    return paired;
}

// libcsv takes `"big" collar` for the start of a cell that goes on in the next line.
static void feed_again_unquoted(struct csv_parser *parser, const char *text, size_t length,
                                struct splitter *splitter)
{
    csv_fini(parser, NULL, NULL, NULL);
    drop_cells(&splitter->row);
    csv_set_quote(parser, '\0');
    feed_line(parser, text, length, splitter);
    csv_set_quote(parser, CSV_QUOTE);
}

// A line at a time, since libcsv does not count them.
static void feed(struct csv_parser *parser, const char *text, struct splitter *splitter)
{
    for (int line = 1; *text && !splitter->stopped && !splitter->problem; line++) {
        size_t length = strcspn(text, "\n");
        if (!splitter->in_row)
            splitter->row.line = line;
        feed_line(parser, text, length, splitter);
        if (splitter->in_row && splitter->row.line == line && quotes_pair_up(text, length))
            feed_again_unquoted(parser, text, length, splitter);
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
