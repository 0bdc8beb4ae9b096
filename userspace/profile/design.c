// SPDX-License-Identifier: GPL-2.0-or-later
#include "profile/design.h"

// Anything less comes of a contour's last digit. The proof still sees what it does to the part.
#define SLIGHT_LOOP 0.002   // mm along the edge
#define SLIGHT_REVERSE 0.02 // mm along the pitch line
enum { PROOF_EFFORT = 20000 };

static void add_obstacle(struct design *design, enum obstacle_kind kind, double from, double to)
{
    if (design->obstacle_count < MAX_OBSTACLES)
        design->obstacles[design->obstacle_count++] = (struct obstacle){kind, from, to};
}

// Both the roll and the edge's own sweep round the cutter must stay within one turn.
static void find_full_turn(struct design *design)
{
    double least[2] = {INFINITY, INFINITY}, most[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < design->cutter.count; i++) {
        const struct cutter_point *point = &design->cutter.points[i];
        double off_pitch_point = remainder(atan2(point->y2, point->z2) - point->roll, TURN);
        double angles[2] = {point->roll, point->roll + off_pitch_point};
        for (int j = 0; j < 2; j++) {
            least[j] = lesser(angles[j], least[j]);
            most[j] = greater(angles[j], most[j]);
        }
        if (greater(most[0] - least[0], most[1] - least[1]) > FULL_TURN) {
            add_obstacle(design, OBSTACLE_FULL_TURN, point->part.z, point->part.z);
            return;
        }
    }
}

// mm that the step to `point` goes backwards, along the edge or along the pitch line.
static double setback(const struct design *design, const struct cutter_point *point, bool on_edge)
{
    return on_edge ? -cutter_advance(point - 1, point)
                   : (point[-1].roll - point->roll) * design->mounting.pitch_radius;
}

static bool is_named(const struct design *design, double from, double to)
{
    for (int i = 0; i < design->obstacle_count; i++)
        if (design->obstacles[i].kind != OBSTACLE_FULL_TURN && design->obstacles[i].from <= to &&
            design->obstacles[i].to >= from)
            return true;
    return false;
}

static void find_setbacks(struct design *design, bool on_edge)
{
    const struct cutter_point *points = design->cutter.points;
    for (size_t first = 0, last = 0; first + 1 < design->cutter.count; first = ++last) {
        double total = 0;
        while (last + 1 < design->cutter.count && setback(design, &points[last + 1], on_edge) > 0)
            total += setback(design, &points[++last], on_edge);
        struct contour_point from = points[first].part, to = points[last].part;
        bool corner = from.z == to.z;
        if (total <= (on_edge ? SLIGHT_LOOP : SLIGHT_REVERSE) || is_named(design, from.z, to.z) ||
            (corner && fabs(atan(from.slope) - atan(to.slope)) < SLIGHT_CORNER))
            continue;
        if (on_edge)
            add_obstacle(design, corner ? OBSTACLE_INNER_CORNER : OBSTACLE_DOUBLES_BACK, from.z,
                         to.z);
        else
            add_obstacle(design, corner ? OBSTACLE_CORNER_REVERSE : OBSTACLE_REVERSE, from.z, to.z);
    }
}

static void prove(struct design *design, const struct job *job)
{
    cutter_trim(&design->cutter);
    struct proof proof = design->proof =
        roll_back(job->contour, &design->mounting, &design->cutter);
    design->rolled = true;
    design->effort += PROOF_EFFORT + 20 * design->cutter.count;
    double tolerance = isnan(job->tolerance) ? DEFAULT_TOLERANCE : job->tolerance;
    if (proof.gouge.size <= tolerance && proof.leftover.size <= tolerance) {
        if (!isnan(job->tolerance))
            design->obstacle_count = 0;
    } else if (design->obstacle_count == 0) {
        if (proof.gouge.size > tolerance)
            add_obstacle(design, OBSTACLE_GOUGE, proof.gouge.z, proof.gouge.z);
        if (proof.leftover.size > tolerance)
            add_obstacle(design, OBSTACLE_LEFTOVER, proof.leftover.z, proof.leftover.z);
    }
}

struct design design_cutter(const struct job *job, enum design_depth depth)
{
    struct design design = {.mounting = mounting_on(job->contour, job->mounting)};
    design.cutter = cutter_trace(job->contour, &design.mounting, CUTTER_LEAN);
    design.effort = design.cutter.count;
    if (isnan(design.cutter.unreached))
        find_full_turn(&design);
    else
        add_obstacle(&design, OBSTACLE_UNREACHED, design.cutter.unreached, design.cutter.unreached);
    bool partial = design.obstacle_count > 0;
    find_setbacks(&design, true);
    find_setbacks(&design, false);
    if (partial || (design.obstacle_count && depth == DESIGN_TRIAL))
        return design;
    if (!design.obstacle_count && depth == DESIGN_FULL) {
        struct generating_cutter fine =
            cutter_trace(job->contour, &design.mounting, CUTTER_EACH_ROW);
        struct generating_cutter lean = design.cutter;
        bool whole = fine.count && fine.points[fine.count - 1].part.z == job->contour->end;
        design.cutter = whole ? fine : lean;
        cutter_free(whole ? &lean : &fine);
    }
    prove(&design, job);
    return design;
}
