// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/part_plot.h"

#include "report/axes.h"

enum { SECTION_HEIGHT = 330, MOST_SLICES = 1500, ARC_POINTS = 32 };

static bool has_changed(const struct sheet *sheet, int cell)
{
    struct stock_column before = part_column(&sheet->before, BOUND_MUST, cell);
    struct stock_column after = part_column(&sheet->after, BOUND_MUST, cell);
    return !columns_are_alike(&before, &after);
}

struct range part_plot_changed(const struct sheet *sheet)
{
    struct range z = NO_RANGE;
    int last = sheet->after.stock.source == STOCK_NONE ? -1 : part_last_cell(&sheet->after);
    for (int cell = 0; cell <= last; cell++)
        if (has_changed(sheet, cell))
            range_widen(&z, part_z_at(&sheet->after, cell));
    return z;
}

// The cells that are drawn.
struct slices {
    int first, last, stride;
};

static struct slices slices_within(const struct stock *stock, struct range z)
{
    int first = (int)clamp(floor(stock_cell_at(stock, -z.to)), 0, STOCK_CELLS);
    int last = (int)clamp(ceil(stock_cell_at(stock, -z.from)), -1, STOCK_CELLS);
    return (struct slices){first, last, (last > first ? last - first : 0) / MOST_SLICES + 1};
}

// Only as deep as any tool has been, or a light cut would be too thin to see.
static struct range diameters_to_show(const struct sheet *sheet, struct slices slices)
{
    struct range shown = NO_RANGE;
    for (int cell = slices.first; cell <= slices.last; cell += slices.stride) {
        struct stock_column before = part_column(&sheet->before, BOUND_MAY, cell);
        struct stock_column after = part_column(&sheet->after, BOUND_MUST, cell);
        if (column_ring_count(&before) == 0)
            continue;
        range_widen(&shown, 2 * before.rings[0].outside);
        for (int i = 0; i < column_ring_count(&after); i++)
            range_widen(&shown, 2 * after.rings[i].outside);
        if (column_inside(&after) != column_inside(&before) || column_ring_count(&after) > 1)
            range_widen(&shown, 2 * greater(column_inside(&before), 0));
    }
    return shown;
}

// One ring of every slice, as a band that breaks wherever the ring does.
static void print_band(FILE *script, const struct part *part, enum stock_bound bound,
                       struct slices slices, int number)
{
    struct ring last = {0};
    for (int cell = slices.first; cell <= slices.last; cell += slices.stride) {
        struct ring ring = part_column(part, bound, cell).rings[number];
        if (last.outside > 0 &&
            !(ring.outside > greater(last.inside, 0) && ring.inside < last.outside))
            fputs("\n\n", script);
        for (int side = -1; side <= 1 && ring.outside > 0; side += 2)
            fprintf(script, "%.9g %.6g %.6g\n", part_z_at(part, cell + side * slices.stride / 2.0),
                    2 * greater(ring.inside, 0), 2 * ring.outside);
        last = ring;
    }
    fputs("\n\n", script);
}

static void print_layer(FILE *script, const char *name, const struct part *part,
                        enum stock_bound bound, struct slices slices)
{
    // The row of no height keeps gnuplot content with a part that has all gone.
    fprintf(script, "$%s << END\n%.9g 0 0\n\n\n", name, part_z_at(part, slices.first));
    for (int number = 0; number < COLUMN_RINGS; number++)
        print_band(script, part, bound, slices, number);
    fputs("END\n", script);
}

static bool is_in_doubt(const struct part *part, struct slices slices)
{
    for (int cell = slices.first; cell <= slices.last; cell += slices.stride) {
        struct stock_column may = part_column(part, BOUND_MAY, cell);
        struct stock_column must = part_column(part, BOUND_MUST, cell);
        if (!columns_are_alike(&may, &must))
            return true;
    }
    return false;
}

// A parting cut only moves the stock's front, so the columns before it still hold what came off.
// NULL if nothing did.
static const struct part *with_what_came_off(const struct sheet *sheet, struct slices slices)
{
    static struct part whole;
    part_copy(&whole, &sheet->after.stock, &sheet->after.blank);
    whole.stock.bounds[BOUND_MAY].front = sheet->before.stock.bounds[BOUND_MAY].front;
    for (int cell = slices.first; cell <= slices.last; cell += slices.stride)
        if (part_column(&whole, BOUND_MAY, cell).rings[0].outside >
            part_column(&sheet->after, BOUND_MAY, cell).rings[0].outside)
            return &whole;
    return NULL;
}

bool part_plot_section(const struct sheet *sheet, struct range z, FILE *out)
{
    struct slices slices = slices_within(&sheet->before.stock, z);
    struct range y = diameters_to_show(sheet, slices);
    if (sheet->before.stock.source == STOCK_NONE || y.from > y.to)
        return true;
    y = range_padded(y, 0.12, 0.2);
    y.from = greater(y.from, 0);
    struct gnuplot plot;
    if (!axes_begin(&plot, (struct axes){"The part in section: diameter, mm", ALONG_Z, z, y,
                                         SECTION_HEIGHT}))
        return false;
    print_layer(plot.script, "before", &sheet->before, BOUND_MAY, slices);
    print_layer(plot.script, "may", &sheet->after, BOUND_MAY, slices);
    print_layer(plot.script, "must", &sheet->after, BOUND_MUST, slices);
    const struct part *whole = with_what_came_off(sheet, slices);
    if (whole)
        print_layer(plot.script, "off", whole, BOUND_MAY, slices);
    fputs("plot $before using 1:2:3 with filledcurves fc '#f3cfa0' title 'cut away', ",
          plot.script);
    if (whole)
        fputs("$off using 1:2:3 with filledcurves fc '#c4ccd4' title 'parted off', ", plot.script);
    if (is_in_doubt(&sheet->after, slices))
        fputs("$may using 1:2:3 with filledcurves fc '#c3b1e1' title 'may be left', ", plot.script);
    fputs("$must using 1:2:3 with filledcurves fc '#8796a5' title 'left'\n", plot.script);
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}

static double half_leg(double hypotenuse, double leg)
{
    return sqrt(greater(square(hypotenuse) - square(leg), 0)) / 2;
}

// How far the sphere's band lies behind its outer rim, at a diameter.
static double seat_depth(const struct tool_settings *cup, double diameter)
{
    return half_leg(cup->sphere_diameter, diameter) -
           half_leg(cup->sphere_diameter, cup->band_outer_diameter);
}

static double rim_z(const struct part *part)
{
    return -part->stock.bounds[BOUND_MAY].floor;
}

static void print_seat(FILE *script, const char *name, const struct tool_settings *cup,
                       const struct part *part)
{
    fprintf(script, "$%s << END\n", name);
    for (int i = 0; i <= ARC_POINTS; i++) {
        double diameter = cup->band_inner_diameter +
                          (cup->band_outer_diameter - cup->band_inner_diameter) * i / ARC_POINTS;
        axes_point(script, rim_z(part) - seat_depth(cup, diameter), diameter);
    }
    fputs("END\n", script);
}

bool part_plot_seat(const struct sheet *sheet, FILE *out)
{
    const struct tool_settings *cup = &sheet->sphere;
    if (!sheet->has_seat)
        return true;
    struct range z = NO_RANGE;
    range_widen(&z, rim_z(&sheet->before));
    range_widen(&z, rim_z(&sheet->after) - seat_depth(cup, cup->band_inner_diameter));
    struct range y = {cup->band_inner_diameter, cup->band_outer_diameter};
    struct gnuplot plot;
    if (!axes_begin(&plot, (struct axes){
                               "The seat, with its rim at the Z of the tool: diameter, mm", ALONG_Z,
                               range_padded(z, 0.1, 0.1), range_padded(y, 0.1, 0.1), CHART_HEIGHT}))
        return false;
    print_seat(plot.script, "before", cup, &sheet->before);
    print_seat(plot.script, "after", cup, &sheet->after);
    fputs("plot $before with lines lw 2 lc '#E69F00' title 'before', "
          "$after with lines lw 2 lc '#44515e' title 'after'\n",
          plot.script);
    return gnuplot_finish(&plot, out, SVG_ELEMENT);
}
