// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/export.h"

#include <inttypes.h>
#include <stdlib.h>

#include "text/problems.h"

// Most values stay as they are from one period to the next, and printing one is slow.
struct cell {
    uint64_t bits;
    char text[32];
};

// A name comes from the file. A spreadsheet would run one that begins like a formula.
static void print_name(FILE *out, const char *name)
{
    bool plain = name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-")] == '\0';
    if (plain && *name != '-') {
        fprintf(out, ",%s", name);
        return;
    }
    fputs(",\"'", out);
    for (; *name; name++) {
        if (*name == '"')
            fputc('"', out);
        fputc((unsigned char)*name < ' ' ? '?' : *name, out);
    }
    fputc('"', out);
}

static void print_cell(FILE *out, struct cell *cell, const struct columns *columns, int index)
{
    if (!*cell->text || cell->bits != columns->bits[index]) {
        double value = column_value(columns, index);
        cell->bits = columns->bits[index];
        snprintf(cell->text, sizeof cell->text, ",%.15g", value);
        if (strtod(cell->text + 1, NULL) != value)
            snprintf(cell->text, sizeof cell->text, ",%.17g", isnan(value) ? NAN : value);
    }
    fputs(cell->text, out);
}

void trace_export(struct trace *trace, struct player *player, FILE *out)
{
    struct cell *cells = allocated(calloc(MAX_COLUMNS, sizeof *cells));
    struct columns *pins = allocated(calloc(1, sizeof *pins));
    columns_of_pins(pins);
    const struct columns *columns = player ? pins : &trace->columns;
    fputs("time,lost", out);
    for (int i = 0; i < columns->count; i++)
        print_name(out, columns->list[i].name);
    fputc('\n', out);
    while (!ferror(out) && trace_next(trace)) {
        if (player) {
            player_step(player, trace);
            columns_from_frame(pins, &player->frame);
        }
        fprintf(out, "%.13g,%" PRIu64, trace->time, trace->just_lost);
        for (int i = 0; i < columns->count; i++)
            print_cell(out, &cells[i], columns, i);
        fputc('\n', out);
    }
    free(pins);
    free(cells);
}
