// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut oblique: what three measured forces say about the rake face, the chip and the work.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "cli/whole_file.h"
#include "oblique/output.h"
#include "text/problems.h"
#include "verbs.h"

struct request {
    struct oblique_cut cut; // the options, which also fill in what a file leaves out
    struct sweep sweep;
    const char *path, *output, *columns;
    bool csv;
};

struct cuts {
    struct oblique_row *rows;
    size_t count;
};

static bool parse(int argc, char **argv, struct request *request)
{
    const char *inclination = NULL;
    struct cli_option options[OBLIQUE_INPUTS + 4] = {
        [OBLIQUE_INPUTS] = {"columns", 0, "Z,Y,X", "what the file calls pz, py and px",
                            .text = &request->columns},
        {"output", 'o', "FILE", "write curves to a .svg, or CSV to any other name",
         .text = &request->output},
        {"csv", 0, NULL, "print a CSV table", .flag = &request->csv},
    };
    for (int i = 0; i < OBLIQUE_INPUTS; i++) {
        const struct oblique_input *input = &oblique_inputs[i];
        options[i] = (struct cli_option){input->name, 0, input->value, input->help,
                                         .number = oblique_field(&request->cut, i)};
        *options[i].number = input->fallback;
    }
    options[OBLIQUE_INCLINATION].number = NULL;
    options[OBLIQUE_INCLINATION].text = &inclination;
    const struct cli_verb verb = {
        "oblique",
        "[CUTS.csv]",
        "Turns three measured forces into the forces on the rake face, the chip's flow and\n"
        "deformation, and the split of work. CUTS.csv has a cut a row, in columns named like\n"
        "the options; an option stands in for a missing column or cell.",
        options,
        0,
        1};
    cli_parse(&verb, argc, argv, &request->path);

    request->sweep = (struct sweep){.from = NAN, .count = 1};
    if (inclination && !sweep_parse(inclination, &request->sweep))
        return false;
    // A sweep has had its own check, and may start at 90 degrees.
    request->cut.inclination = request->sweep.is_range ? 0 : request->sweep.from;
    return true;
}

static bool check_request(struct request *request)
{
    struct origin command = {0};
    bool good = oblique_in_range(&request->cut, command);
    if (!request->path)
        good &= oblique_complete(&request->cut, command);
    if (request->path && request->sweep.is_range)
        good = oblique_complain(command, "--inclination can sweep one cut, but not a file of them");
    if (request->columns && !request->path)
        good = oblique_complain(command, "--columns needs a file of cuts");
    if (same_file(request->path, request->output))
        good = oblique_complain(command, "-o would replace the file of cuts; use another name");
    return good;
}

static struct cuts sweep_cuts(const struct request *request)
{
    const struct sweep *sweep = &request->sweep;
    struct cuts cuts = {allocated(calloc(sweep->count, sizeof *cuts.rows)), sweep->count};
    for (size_t i = 0; i < cuts.count; i++) {
        cuts.rows[i].cut = request->cut;
        double inclination = sweep->from + (double)i * sweep->step;
        // Steps that should add up to zero leave a trace of rounding.
        cuts.rows[i].cut.inclination = fabs(inclination) < 1e-12 ? 0 : inclination;
    }
    return cuts;
}

static bool read_table(struct request *request, struct table *table)
{
    struct table_column columns[OBLIQUE_INPUTS];
    for (int i = 0; i < OBLIQUE_INPUTS; i++) {
        const struct oblique_input *input = &oblique_inputs[i];
        bool optional = !input->required || !isnan(*oblique_field(&request->cut, i));
        columns[i] = (struct table_column){
            .name = input->name, .quantity = input->quantity, .optional = optional};
    }
    char names[OBLIQUE_FORCES][64], extra;
    if (request->columns && sscanf(request->columns, " %63[^,], %63[^,], %63[^,]%c", names[0],
                                   names[1], names[2], &extra) != OBLIQUE_FORCES)
        return oblique_complain((struct origin){0}, "--columns needs three names, as in Fz,Fy,Fx");
    for (int i = 0; i < OBLIQUE_FORCES && request->columns; i++)
        columns[i].name = names[i];
    return table_read(request->path, columns, OBLIQUE_INPUTS, 1, table);
}

// No cuts on failure.
static struct cuts read_cuts(struct request *request)
{
    struct table table;
    if (!read_table(request, &table))
        return (struct cuts){0};
    struct cuts cuts = {allocated(calloc(table.row_count, sizeof *cuts.rows)), table.row_count};
    bool good = true;
    for (size_t i = 0; i < cuts.count; i++) {
        struct oblique_row *row = &cuts.rows[i];
        *row = (struct oblique_row){.origin = {request->path, table.lines[i]}, .cut = request->cut};
        for (int input = 0; input < OBLIQUE_INPUTS; input++)
            if (!isnan(table_value(&table, i, input)))
                *oblique_field(&row->cut, input) = table_value(&table, i, input);
        good &=
            oblique_in_range(&row->cut, row->origin) && oblique_complete(&row->cut, row->origin);
    }
    table_free(&table);
    cuts.count = good ? cuts.count : 0;
    return cuts;
}

// Returns how many cuts are possible. A sweep names each run of impossible ones once.
static size_t solve(struct cuts *cuts, bool sweep)
{
    size_t possible = 0;
    for (size_t i = 0; i < cuts->count; i++)
        cuts->rows[i].result = oblique_solve(&cuts->rows[i].cut);
    for (size_t i = 0, start = 0; i < cuts->count; i++) {
        const struct oblique_row *row = &cuts->rows[i];
        const char *cause = row->result.impossible;
        possible += !cause;
        if (sweep && i + 1 < cuts->count && row[1].result.impossible == cause)
            continue;
        if (cause && sweep && start == i)
            cli_error("no real cut at %g degrees: %s", row->cut.inclination, cause);
        else if (cause && sweep)
            cli_error("no real cut from %g to %g degrees: %s", cuts->rows[start].cut.inclination,
                      row->cut.inclination, cause);
        else if (cause)
            oblique_complain(row->origin, "no real cut gives these forces: %s", cause);
        start = i + 1;
    }
    return possible;
}

static bool write_results(const struct request *request, const struct cuts *cuts)
{
    struct whole_file file;
    if (!whole_file_open(&file, request->output))
        return false;
    bool csv = request->csv || request->output, good = true;
    if (has_extension(request->output, ".svg"))
        good = oblique_draw(file.stream, cuts->rows, cuts->count);
    else if (request->path || request->sweep.is_range)
        oblique_print_table(file.stream, cuts->rows, cuts->count, csv);
    else
        oblique_print_one(file.stream, cuts->rows, csv);
    return whole_file_close(&file, good);
}

int verb_oblique(int argc, char **argv)
{
    struct request request = {0};
    if (!parse(argc, argv, &request) || !check_request(&request))
        return EXIT_USAGE;
    struct cuts cuts = request.path ? read_cuts(&request) : sweep_cuts(&request);
    size_t possible = solve(&cuts, request.sweep.is_range);
    // A sweep is meant to run past what is possible. In a file, one bad cut is an error, but the
    // others are still worth having.
    bool good = possible > 0 && write_results(&request, &cuts) &&
                (possible == cuts.count || request.sweep.is_range);
    free(cuts.rows);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
