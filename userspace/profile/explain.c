// SPDX-License-Identifier: GPL-2.0-or-later
// Says why a part cannot be generated, and looks for a pitch line and a pitch radius that can.
#include <stdio.h>
#include <stdlib.h>

#include "cli/options.h"
#include "profile/design.h"
#include "text/problems.h"

enum { EVEN_LINES = 40, CORNER_LINES = 8, LINES = EVEN_LINES + CORNER_LINES + 2, EFFORT = 1500000 };
#define NEAR_MISS 1       // mm: a cutter that is further off is not worth offering
#define LARGEST_GROWTH 10 // of the pitch radius

static const char *const causes[] = {
    [OBSTACLE_UNREACHED] = "the rake face passes clear of the part; lessen --height or --rake",
    [OBSTACLE_FULL_TURN] =
        "the contour needs more than one turn of the cutter: it is too long, or too steep",
    [OBSTACLE_INNER_CORNER] = "an inside corner stays sharp only if the pitch line runs through it",
    [OBSTACLE_DOUBLES_BACK] = "the edge doubles back, and would undercut itself: the contour is "
                              "too hollow or too steep this far from the pitch line",
    [OBSTACLE_CORNER_REVERSE] = "the roll angle runs backwards at a corner",
    [OBSTACLE_REVERSE] = "the roll angle runs backwards: the contour curves too tightly this far "
                         "from the pitch line",
    [OBSTACLE_GOUGE] = "another part of the edge would gouge it in passing",
    [OBSTACLE_LEFTOVER] = "the edge would leave material there",
};

struct search {
    struct job job;
    double lines[LINES]; // to try, the nearest first
    size_t line_count;
    size_t effort;
};

static void name_obstacles(const struct contour *contour, const struct design *design)
{
    struct problems problems = {0};
    for (int i = 0; i < design->obstacle_count; i++) {
        const struct obstacle *obstacle = &design->obstacles[i];
        char until[40] = "";
        if (obstacle->to > obstacle->from)
            snprintf(until, sizeof until, " to %.6g", obstacle->to);
        complain(&problems, (struct place){contour->path, contour_line(contour, obstacle->from)},
                 "cannot be generated at z = %.6g%s: %s", obstacle->from, until,
                 causes[obstacle->kind]);
    }
}

// Rounded first, so that what is printed is exactly what was proved.
static void add_line(struct search *search, double line, double steps_per_mm, double given)
{
    line = round(line * steps_per_mm) / steps_per_mm;
    if (!(line > 0))
        return;
    size_t at = search->line_count++;
    for (; at > 0 && fabs(search->lines[at - 1] - given) > fabs(line - given); at--)
        search->lines[at] = search->lines[at - 1];
    search->lines[at] = line;
}

// A pitch line through a corner or along the bottom is a narrow target, so those are tried too.
static void list_lines(struct search *search)
{
    const struct contour *contour = search->job.contour;
    const struct mounting *mounting = &search->job.mounting;
    double given = mounting->pitch_line,
           rise = greater(contour->most_radius - contour->least_radius, 1);
    double low = contour->least_radius - rise / 2 - fabs(mounting->height);
    double high = contour->most_radius + rise;
    for (int i = 0; i < EVEN_LINES; i++)
        add_line(search, low + (high - low) * i / (EVEN_LINES - 1), rise < 4 ? 100 : 10, given);
    add_line(search, sqrt(square(contour->least_radius) - square(mounting->height)), 1e3, given);
    add_line(search, sqrt(square(contour->most_radius) - square(mounting->height)), 1e3, given);
    for (size_t i = 1; i < contour->span_count && search->line_count < LINES; i++) {
        const struct span *span = &contour->spans[i];
        if (span_turn(span) > SLIGHT_CORNER)
            add_line(search, sqrt(square(span->terms[0]) - square(mounting->height)), 1e3, given);
    }
}

static bool will_do(struct search *search, double radius, double line)
{
    if (search->effort > EFFORT)
        return false;
    struct job job = search->job;
    job.mounting.pitch_radius = radius;
    job.mounting.pitch_line = line;
    struct design design = design_cutter(&job, DESIGN_TRIAL);
    cutter_free(&design.cutter);
    if (design.obstacle_count == 0) {
        design = design_cutter(&job, DESIGN_FULL);
        cutter_free(&design.cutter);
    }
    search->effort += design.effort;
    return design.obstacle_count == 0;
}

// NAN if there is none.
static double find_line(struct search *search, double radius)
{
    for (size_t i = 0; i < search->line_count; i++)
        if (will_do(search, radius, search->lines[i]))
            return search->lines[i];
    return NAN;
}

// The given pitch radius, or the least that can hold the contour's length in one turn.
static double least_radius(const struct search *search)
{
    const struct contour *contour = search->job.contour;
    return greater(search->job.mounting.pitch_radius, (contour->end - contour->start) / TURN);
}

// Grows the pitch radius by `factor` until some line will do: the given one, or else any.
static bool suggest_radius(struct search *search, double factor, bool any_line)
{
    double least = least_radius(search), radius = ceil(least),
           line = search->job.mounting.pitch_line;
    while (radius <= LARGEST_GROWTH * least) {
        if (any_line ? !isnan(line = find_line(search, radius)) : will_do(search, radius, line)) {
            cli_error("--pitch-radius %.9g --pitch-line %.9g would do", radius, line);
            return true;
        }
        radius = ceil(radius * factor);
    }
    return false;
}

static void suggest(const struct job *job)
{
    struct search search = {.job = *job};
    list_lines(&search);
    double line = find_line(&search, job->mounting.pitch_radius);
    if (!isnan(line))
        cli_error("--pitch-radius %.9g --pitch-line %.9g would do", job->mounting.pitch_radius,
                  line);
    search.effort = 0;
    if (suggest_radius(&search, 1.04, false) || !isnan(line) || suggest_radius(&search, 1.3, true))
        return;
    cli_error("no pitch line was found that would do, nor any pitch radius %s; round off the "
              "contour there, or leave that stretch to another tool",
              search.effort > EFFORT ? "that was tried" : "up to ten times this one");
}

void design_explain(const struct job *job, const struct design *design)
{
    name_obstacles(job->contour, design);
    if (design->obstacles[0].kind != OBSTACLE_UNREACHED)
        suggest(job);
    if (job->contour->corner_count > MAX_OBSTACLES)
        cli_error("%zu rows were taken for corners; if they are not, say how rough the rows are "
                  "with --scatter, or give --corner-angle",
                  job->contour->corner_count);
    const struct proof *proof = &design->proof;
    double worst = greater(proof->gouge.size, proof->leftover.size);
    if (design->rolled && worst < NEAR_MISS)
        cli_error("as mounted, the nearest cutter gouges %.4f mm and leaves %.4f mm; "
                  "--tolerance %.3f accepts it",
                  proof->gouge.size, proof->leftover.size, (floor(worst * 1000) + 1) / 1000);
}
