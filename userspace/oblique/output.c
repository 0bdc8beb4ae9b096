// SPDX-License-Identifier: GPL-2.0-or-later
#include "oblique/output.h"

#include <string.h>

#include "cli/gnuplot.h"
#include "cli/results.h"
#include "model/base/units.h"

enum { MAX_RESULTS = 32, LEADING = 2, PER_VOLUME = 4 };

// The first LEADING results say which cut it is; the last PER_VOLUME need the chip's section.
static int list_results(const struct oblique_row *row, bool per_volume, struct result *results)
{
    const struct oblique *out = &row->result;
    double volume = row->cut.thickness * row->cut.width * row->cut.speed * METRE_PER_MINUTE;
    const struct result all[] = {
        {"line", row->origin.line, ""},
        {"inclination", row->cut.inclination, "deg"},
        {"edge-normal-force", out->edge_normal, "N"},
        {"normal-force", out->normal, "N"},
        {"friction-normal", out->friction_normal, "N"},
        {"friction-along-edge", out->friction_along, "N"},
        {"friction", out->friction, "N"},
        {"friction-coefficient", out->friction_coefficient, ""},
        {"chip-flow-angle", out->flow_angle, "deg"},
        {"shear-angle", out->shear_angle, "deg"},
        {"shortening", out->shortening, ""},
        {"widening", out->widening, ""},
        {"thickening", out->thickening, ""},
        {"chip-speed", out->chip_speed, "m/min"},
        {"power", out->power, "W"},
        {"power-shear", out->power_shear, "W"},
        {"power-rake", out->power_rake, "W"},
        {"power-flank", out->power_flank, "W"},
        {"share-shear", 100 * out->power_shear / out->power, "%"},
        {"share-rake", 100 * out->power_rake / out->power, "%"},
        {"share-flank", 100 * out->power_flank / out->power, "%"},
        {"peak-edge-normal-force", out->peak_edge_normal, "N"},
        {"peak-inclination", out->peak_inclination, "deg"},
        {"specific-energy", out->power / volume, "J/mm3"},
        {"specific-shear", out->power_shear / volume, "J/mm3"},
        {"specific-rake", out->power_rake / volume, "J/mm3"},
        {"specific-flank", out->power_flank / volume, "J/mm3"},
    };
    _Static_assert(sizeof all <= MAX_RESULTS * sizeof *all, "room for the results");
    memcpy(results, all, sizeof all);
    return (int)(sizeof all / sizeof *all) - (per_volume ? 0 : PER_VOLUME);
}

void oblique_print_one(FILE *out, const struct oblique_row *row, bool csv)
{
    struct result results[MAX_RESULTS];
    int count = list_results(row, !isnan(row->cut.width), results);
    results_print(out, results + LEADING, count - LEADING, csv);
}

void oblique_print_table(FILE *out, const struct oblique_row *rows, size_t count, bool csv)
{
    bool per_volume = false;
    for (size_t i = 0; i < count; i++)
        per_volume |= !isnan(rows[i].cut.width);
    int first = rows[0].origin.path ? 0 : 1;
    for (size_t i = 0; i < count; i++) {
        struct result results[MAX_RESULTS];
        int columns = list_results(&rows[i], per_volume, results) - first;
        if (i == 0)
            results_header(out, results + first, columns, csv);
        results_row(out, results + first, columns, csv);
    }
}

static const struct {
    const char *label;
    const char *curves[5];
} panels[] = {
    {"force, N", {"edge-normal-force", "normal-force", "friction-normal", "friction-along-edge"}},
    {"power, W", {"power", "power-shear", "power-rake", "power-flank"}},
    {"angle, deg", {"chip-flow-angle", "shear-angle"}},
    {"ratio", {"shortening", "widening", "thickening", "friction-coefficient"}},
};

static void write_data(FILE *script, const struct oblique_row *rows, size_t count)
{
    fputs("$cuts << END\n", script);
    for (size_t i = 0; i < count; i++) {
        struct result results[MAX_RESULTS];
        int columns = list_results(&rows[i], false, results);
        for (int j = 0; j < columns && i == 0; j++)
            fprintf(script, "%s%c", results[j].name, j == columns - 1 ? '\n' : ' ');
        for (int j = 0; j < columns; j++)
            fprintf(script, "%.7g%c", results[j].value, j == columns - 1 ? '\n' : ' ');
    }
    fputs("END\n", script);
}

bool oblique_draw(FILE *out, const struct oblique_row *rows, size_t count)
{
    struct gnuplot plot;
    if (!gnuplot_begin(&plot, 1000, 760))
        return false;
    bool from_file = rows[0].origin.path, by_inclination = !from_file;
    for (size_t i = 1; i < count; i++)
        by_inclination |= fabs(rows[i].cut.inclination - rows[0].cut.inclination) > 0;
    write_data(plot.script, rows, count);
    fprintf(plot.script,
            "set multiplot layout 2,2\nset grid\nset key above maxrows 2\n"
            "set offsets 0, 0, graph 0.05, graph 0.05\nset xlabel '%s'\n",
            by_inclination ? "inclination, deg" : "line of the file");
    for (size_t i = 0; i < sizeof panels / sizeof *panels; i++) {
        fprintf(plot.script, "set ylabel '%s'\nplot", panels[i].label);
        for (const char *const *curve = panels[i].curves; *curve; curve++)
            fprintf(plot.script, " $cuts using '%s':'%s' with %s lw 2 title '%s'%c",
                    by_inclination ? "inclination" : "line", *curve,
                    from_file || count == 1 ? "points" : "lines", *curve, curve[1] ? ',' : '\n');
    }
    fputs("unset multiplot\n", plot.script);
    return gnuplot_finish(&plot, out, SVG_FILE);
}
