// SPDX-License-Identifier: GPL-2.0-or-later
#include "steady/edge_table.h"

#include "cli/results.h"
#include "model/cutting/scheme_sphere.h"

enum { STEPS = 10 };
#define INSIDE 1e-9 // of a step, so that a sharp corner counts with the edge that cuts

struct table {
    FILE *out;
    bool csv;
    int rows;
    const struct cutter *cup;
    const struct steady_job *job;
    struct vec2 feed;  // mm a turn
    double rolling;    // the cup's turns per spindle turn
    double per_minute; // m/min for each mm per radian of the spindle
};

static void print_row(struct table *table, const struct result *row, int count)
{
    if (table->rows++ == 0)
        results_header(table->out, row, count, table->csv);
    results_row(table->out, row, count, table->csv);
}

static double degrees_between(struct vec3 a, struct vec3 b)
{
    // Unlike acos, this keeps its digits for the feed's tiny angle.
    struct vec3 stretched = vec3_scale(a, vec3_length(b));
    return 2 *
           atan2(vec3_length(vec3_add(stretched, b, -vec3_length(a))),
                 vec3_length(vec3_add(stretched, b, vec3_length(a)))) /
           DEGREE;
}

static void print_cup_row(struct table *table, double angle)
{
    const struct steady_job *job = table->job;
    struct edge_point point =
        cutter_scheme(table->cup)->point(table->cup, job->diameter / 2, angle * table->cup->radius);
    struct vec3 work = {0, -point.place.tangential, point.place.radial};
    // The material as the holder sees it, which moves with the feed.
    struct vec3 fed = {-table->feed.axial / TURN, work.radial - table->feed.radial / TURN,
                       work.tangential};
    struct vec3 relative = vec3_add(fed, point.along, -table->rolling * table->cup->radius);
    double slip = edge_slip(table->cup, &point, table->rolling);
    const struct result row[] = {
        {"m", angle / DEGREE, "deg"},
        {"D_M", 2 * vec3_length(work), "mm"},
        {"rho", atan2(point.place.tangential, point.place.radial) / DEGREE, "deg"},
        {"eta", degrees_between(work, fed), "deg"},
        {"alpha", degrees_between(fed, point.along), "deg"},
        {"eta'", degrees_between(fed, relative), "deg"},
        {"h", edge_chip(&point, table->feed), "mm"},
        {"cutting-speed", point.across_speed * table->per_minute, "m/min"},
        {"slip-speed", slip * table->per_minute, "m/min"},
        {"chip-flow-angle", atan2(slip, point.across_speed) / DEGREE, "deg"},
    };
    print_row(table, row, sizeof row / sizeof *row);
}

// `along` is in mm, and `length` is how far that is from the start of the cut.
static void print_insert_row(struct table *table, double along, double length)
{
    const struct cutter *insert = table->cup;
    struct edge_point point = cutter_scheme(insert)->point(insert, table->job->diameter / 2, along);
    double chip = edge_chip(&point, table->feed);
    const struct result row[] = {
        {"along", length, "mm"},
        {"z", -point.place.axial, "mm"},
        {"D_M", 2 * point.place.radial, "mm"},
        {"entering-angle", asin(lesser(chip / table->job->feed, 1)) / DEGREE, "deg"},
        {"h", chip / insert->outline.lips, "mm"},
        {"cutting-speed", point.across_speed * table->per_minute, "m/min"},
    };
    print_row(table, row, sizeof row / sizeof *row);
}

static void print_sphere_row(struct table *table, double angle, bool cutting)
{
    struct edge_point point = sphere_point(table->cup, angle_of(angle));
    double across = point.across_speed * table->per_minute;
    double slip = edge_slip(table->cup, &point, table->rolling) * table->per_minute;
    struct vec3 sliding = vec3_add(vec3_scale(point.across, across), point.along, slip);
    const struct result row[] = {
        {"psi", angle / DEGREE, "deg"},
        {"cutting-speed", cutting ? across : -across, "m/min"},
        {"slip-speed", slip, "m/min"},
        {"sliding-speed", vec3_length(sliding), "m/min"},
        {"slip-axial", sliding.axial, "m/min"},
        {"slip-radial", sliding.radial, "m/min"},
        {"slip-tangential", sliding.tangential, "m/min"},
        {"h", cutting ? edge_chip(&point, table->feed) : 0, "mm"},
    };
    print_row(table, row, sizeof row / sizeof *row);
}

void edge_table_print(FILE *out, const struct cutter *cup, const struct steady_job *job,
                      const struct steady_cut *cut, bool csv)
{
    struct table table = {.out = out,
                          .csv = csv,
                          .cup = cup,
                          .job = job,
                          .feed = vec2_scale(steady_heading(cup), job->feed),
                          .rolling = cut->pins.cutter_rpm / job->spindle_rpm,
                          .per_minute = job->spindle_rpm * RPM * TURN / METRE_PER_MINUTE};
    const struct cutting_scheme *scheme = cutter_scheme(cup);
    double first = cut->arc.from, step = (cut->arc.to - first) / STEPS;
    for (int i = STEPS; i >= 0 && !scheme->shape; i--)
        print_sphere_row(&table, -(first + i * step) / cup->radius, false);
    for (int i = 0; i <= STEPS; i++)
        if (!scheme->shape)
            print_sphere_row(&table, (first + i * step) / cup->radius, true);
        else if (scheme->rolls)
            print_cup_row(&table, (first + i * step) / cup->radius);
        else
            print_insert_row(&table, first + clamp(i, INSIDE, STEPS - INSIDE) * step, i * step);
}
