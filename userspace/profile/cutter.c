// SPDX-License-Identifier: GPL-2.0-or-later
#include "profile/cutter.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <stdlib.h>

#include "model/base/units.h"
#include "text/problems.h"

#define SAG 0.0007     // mm that a straight line between two points may stray from the edge
#define SHORT 0.002    // mm: a step this short cannot stray so far
#define NO_CORNER 1e-7 // radians
enum { LEAN_STEPS = 400, MOST_HALVINGS = 12, MOST_ITERATIONS = 100, MOST_POINTS = 1 << 22 };
enum { HEIGHT_STEPS = 64 };

struct tracer {
    const struct mounting *mounting;
    gsl_root_fsolver *solver;
    struct contour_point part; // the point being solved for
    struct generating_cutter cutter;
    double least_roll, most_roll;
    bool ended;
};

struct mounting mounting_on(const struct contour *contour, struct mounting mounting)
{
    if (isnan(mounting.rake_radius))
        mounting.rake_radius = mounting.pitch_radius + mounting.pitch_line - contour->least_radius;
    return mounting;
}

// A point of the part is cut when its normal passes through the pitch point. `gap` is the paper's
// Z, from the pitch line to that point in the rake plane, and `lean` is tan(psi).
static struct cutter_point conjugate(const struct mounting *mounting, struct contour_point part,
                                     double height)
{
    double reach = sqrt(square(part.radius) - square(height));
    double gap = mounting->pitch_line - reach;
    double lean = -part.slope * part.radius / reach;
    double roll = (part.z + gap * lean) / mounting->pitch_radius;
    double ahead = -gap * lean, out = gap + mounting->pitch_radius;
    double sine = sin(roll), cosine = cos(roll), length = sqrt(1 + square(lean));
    return (struct cutter_point){
        .y2 = ahead * cosine + out * sine,
        .z2 = out * cosine - ahead * sine,
        .roll = roll,
        .part = part,
        .heading = {(cosine + lean * sine) / length, (lean * cosine - sine) / length},
    };
}

// Zero at the height where the point lies on the cone. Above or below centre makes no difference.
static double off_cone(double height, void *context)
{
    const struct tracer *tracer = context;
    struct cutter_point point = conjugate(tracer->mounting, tracer->part, height);
    return height - fabs(face_height(tracer->mounting, hypot(point.y2, point.z2)));
}

// The root is nearly always close to the first guess, `*high`. But on a steep cone that guess may
// be beyond the part, with a root well inside.
static bool bracket_height(struct tracer *tracer, double *low, double *high)
{
    double radius = tracer->part.radius;
    for (int i = 0; *high < radius && off_cone(*high, tracer) < 0; i++)
        *high = (*low = *high) * (i ? 1.1 : 1.02);
    if (*high < radius)
        return true;
    for (int i = 1; i < HEIGHT_STEPS; i++) {
        *low = radius * (i - 1) / HEIGHT_STEPS;
        *high = radius * i / HEIGHT_STEPS;
        if (off_cone(*high, tracer) >= 0)
            return true;
    }
    return false;
}

// NAN if the cone never meets the part.
static double cone_height(struct tracer *tracer)
{
    double low = 0, high = -off_cone(0, tracer);
    if (high < 1e-12)
        return 0;
    gsl_function function = {off_cone, tracer};
    if (!bracket_height(tracer, &low, &high) ||
        gsl_root_fsolver_set(tracer->solver, &function, low, high) != GSL_SUCCESS)
        return NAN;
    for (int i = 0; i < MOST_ITERATIONS && high - low > 1e-11; i++) {
        if (gsl_root_fsolver_iterate(tracer->solver) != GSL_SUCCESS)
            return NAN;
        low = gsl_root_fsolver_x_lower(tracer->solver);
        high = gsl_root_fsolver_x_upper(tracer->solver);
    }
    return gsl_root_fsolver_root(tracer->solver);
}

static void end_unreached(struct tracer *tracer, double z)
{
    if (!tracer->ended)
        tracer->cutter.unreached = z;
    tracer->ended = true;
}

static struct cutter_point solve(struct tracer *tracer, struct contour_point part)
{
    tracer->part = part;
    double height = tracer->mounting->rake_slope ? cone_height(tracer) : tracer->mounting->height;
    if (!(fabs(height) < part.radius))
        end_unreached(tracer, part.z);
    return conjugate(tracer->mounting, part, height);
}

static void append(struct tracer *tracer, struct cutter_point point)
{
    struct generating_cutter *cutter = &tracer->cutter;
    if (tracer->ended)
        return;
    tracer->least_roll = lesser(point.roll, tracer->least_roll);
    tracer->most_roll = greater(point.roll, tracer->most_roll);
    tracer->ended = tracer->most_roll - tracer->least_roll > FULL_TURN;
    if (!cutter->points || cutter->count == cutter->room) {
        cutter->room = 2 * cutter->room + 1024;
        cutter->points = allocated(reallocarray(cutter->points, cutter->room, sizeof point));
    }
    cutter->points[cutter->count++] = point;
}

// With no span it is the same corner all the way, and only the slope changes.
static struct cutter_point between(struct tracer *tracer, const struct span *span,
                                   struct contour_point from, struct contour_point to, double share)
{
    if (span)
        return solve(tracer, span_point(span, from.z + share * (to.z - from.z)));
    from.slope = tan(atan(from.slope) + share * (atan(to.slope) - atan(from.slope)));
    return solve(tracer, from);
}

// Two places are tried, since an S crosses its chord in the middle.
static bool strays(struct tracer *tracer, const struct span *span, const struct cutter_point *from,
                   const struct cutter_point *to)
{
    double across = to->y2 - from->y2, up = to->z2 - from->z2, length = hypot(across, up);
    double rolled = fabs(to->roll - from->roll);
    if (rolled > 0.2)
        return true;
    for (int third = 1; third <= 2 && length + rolled > SHORT; third++) {
        struct cutter_point point = between(tracer, span, from->part, to->part, third / 3.0);
        if (fabs((point.y2 - from->y2) * up - (point.z2 - from->z2) * across) > SAG * length)
            return true;
    }
    return false;
}

// Adds the point for `part`, after any that the edge needs on the way there.
static void extend(struct tracer *tracer, const struct span *span, struct contour_point part)
{
    struct generating_cutter *cutter = &tracer->cutter;
    struct cutter_point goals[MOST_HALVINGS + 1];
    int halvings[MOST_HALVINGS + 1] = {0};
    if (!tracer->ended)
        goals[0] = solve(tracer, part);
    for (int top = 0; top >= 0 && !tracer->ended;) {
        const struct cutter_point *from = cutter->count ? &cutter->points[cutter->count - 1] : NULL;
        if (from && halvings[top] < MOST_HALVINGS && cutter->count < MOST_POINTS &&
            strays(tracer, span, from, &goals[top])) {
            goals[top + 1] = between(tracer, span, from->part, goals[top].part, 0.5);
            halvings[top + 1] = ++halvings[top];
            top++;
        } else {
            append(tracer, goals[top--]);
        }
    }
}

// A corner has a fan of normals, and each of them gives a point of the edge.
static void turn_corner(struct tracer *tracer, const struct span *span)
{
    if (fabs(span_turn(span)) > NO_CORNER)
        extend(tracer, NULL, span_point(span, span->start));
}

static void trace_each_row(struct tracer *tracer, const struct contour *contour)
{
    const struct span *span = contour->spans, *last = span + contour->span_count - 1;
    for (size_t i = 0; i < contour->row_count; i++) {
        extend(tracer, span, span_point(span, contour->rows[i].z));
        if (span < last && contour->rows[i].z >= span[1].start && (++span)->corner)
            turn_corner(tracer, span);
    }
}

static void trace_lean(struct tracer *tracer, const struct contour *contour)
{
    extend(tracer, contour->spans, span_point(contour->spans, contour->start));
    for (size_t i = 0; i < contour->span_count; i++) {
        const struct span *span = &contour->spans[i];
        double end = i + 1 < contour->span_count ? span[1].start : contour->end;
        double run = end - span->start;
        int steps = 2 + (int)(LEAN_STEPS * run / (contour->end - contour->start));
        if (span->corner)
            turn_corner(tracer, span);
        for (int left = steps - 1; left >= 0; left--)
            extend(tracer, span, span_point(span, end - run * left / steps));
    }
}

// Asked before tracing, since the roll grows without limit on the way to such a place.
static void check_height(struct tracer *tracer, const struct contour *contour)
{
    double height = fabs(tracer->mounting->height);
    for (size_t i = 0; i < contour->row_count && height >= contour->least_radius; i++)
        if (contour->rows[i].radius <= height)
            end_unreached(tracer, contour->rows[i].z);
}

struct generating_cutter cutter_trace(const struct contour *contour,
                                      const struct mounting *mounting, enum cutter_detail detail)
{
    struct tracer tracer = {.mounting = mounting,
                            .solver = allocated(gsl_root_fsolver_alloc(gsl_root_fsolver_brent)),
                            .cutter.unreached = NAN,
                            .least_roll = INFINITY,
                            .most_roll = -INFINITY};
    check_height(&tracer, contour);
    if (detail == CUTTER_EACH_ROW)
        trace_each_row(&tracer, contour);
    else
        trace_lean(&tracer, contour);
    gsl_root_fsolver_free(tracer.solver);
    return tracer.cutter;
}

void cutter_free(struct generating_cutter *cutter)
{
    free(cutter->points);
    *cutter = (struct generating_cutter){0};
}
