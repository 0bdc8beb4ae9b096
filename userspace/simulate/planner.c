// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/planner.h"

#include <string.h>

#include "model/base/units.h"

#define USUAL_SPEED 100.0        // mm/s, for an INI that gives none
#define USUAL_ACCELERATION 500.0 // mm/s2, likewise
#define BEND_SHARE 0.866         // of the acceleration, that LinuxCNC allows a bend
#define TANGENT 1e-3             // radians

static double limit_of(const struct lathe_files *lathe, const char *section, const char *name,
                       double fallback)
{
    double value = lathe_number(lathe, section, name, 0) * lathe->mm_per_unit;
    double left_by_offsets = 1 - clamp(lathe_number(lathe, section, "OFFSET_AV_RATIO", 0), 0, 0.9);
    return value > 0 ? value * left_by_offsets : fallback;
}

struct xz planner_acceleration(const struct lathe_files *lathe)
{
    return (struct xz){limit_of(lathe, "AXIS_X", "MAX_ACCELERATION", USUAL_ACCELERATION),
                       limit_of(lathe, "AXIS_Z", "MAX_ACCELERATION", USUAL_ACCELERATION)};
}

void planner_begin(struct planner *planner, struct program *program,
                   const struct lathe_files *lathe)
{
    memset(planner, 0, sizeof *planner);
    planner->program = program;
    planner->top_speed = (struct xz){limit_of(lathe, "AXIS_X", "MAX_VELOCITY", USUAL_SPEED),
                                     limit_of(lathe, "AXIS_Z", "MAX_VELOCITY", USUAL_SPEED)};
    planner->acceleration = planner_acceleration(lathe);
    planner->path_speed = limit_of(lathe, "TRAJ", "MAX_LINEAR_VELOCITY", INFINITY);
    planner->path_acceleration = limit_of(lathe, "TRAJ", "MAX_LINEAR_ACCELERATION", INFINITY);
}

// What the two axes allow along a path.
static double along(struct xz limits, const struct step_path *path)
{
    if (path->angle != 0)
        return lesser(limits.x, limits.z);
    struct xz heading = path_heading(path, 0);
    return 1 / greater(fabs(heading.x) / limits.x, fabs(heading.z) / limits.z);
}

static bool blends(const struct program_step *before, const struct program_step *step)
{
    bool locks = step->kind == STEP_THREAD && before->kind != STEP_THREAD;
    return step_is_move(before) && !step->after_rest && !locks &&
           step_is_rapid(before) == step_is_rapid(step) &&
           before->modes.path_control != PATH_EXACT_STOP;
}

// G64 rounds a corner with an arc that keeps within its tolerance, and within half of each move.
static double corner_speed(const struct planner *planner, const struct planned_step *before,
                           const struct planned_step *next)
{
    struct xz from = path_heading(&before->step.path, 1), to = path_heading(&next->step.path, 0);
    double turn = fabs(atan2(from.x * to.z - from.z * to.x, from.x * to.x + from.z * to.z));
    if (turn < TANGENT)
        return INFINITY;
    const struct modes *modes = &before->step.modes;
    if (modes->path_control != PATH_BLENDED)
        return 0;
    double radius = lesser(before->length, next->length) / 2 / tan(turn / 2);
    if (modes->tolerance > 0)
        radius = lesser(radius, modes->tolerance * cos(turn / 2) / (1 - cos(turn / 2)));
    return sqrt(BEND_SHARE * lesser(planner->acceleration.x, planner->acceleration.z) * radius);
}

static void plan(const struct planner *planner, struct planned_step *next,
                 const struct planned_step *before)
{
    const struct step_path *path = &next->step.path;
    next->length = path_length(path);
    next->top_speed = lesser(along(planner->top_speed, path), planner->path_speed);
    next->acceleration = lesser(along(planner->acceleration, path), planner->path_acceleration);
    if (path->angle != 0) {
        next->top_speed =
            lesser(next->top_speed, sqrt(BEND_SHARE * next->acceleration * path_radius(path)));
        next->acceleration /= 2;
    }
    if (before && blends(&before->step, &next->step))
        next->entry_speed = lesser(corner_speed(planner, before, next), next->top_speed);
}

const struct planned_step *planner_next(struct planner *planner)
{
    planner->first += planner->first != planner->end;
    while (planner->end - planner->first < PLANNER_DEPTH) {
        struct planned_step *next = &planner->steps[planner->end % PLANNER_DEPTH];
        if (!program_next(planner->program, &next->step))
            break;
        next->entry_speed = 0;
        if (step_is_move(&next->step))
            plan(planner, next,
                 planner->end ? &planner->steps[(planner->end - 1) % PLANNER_DEPTH] : NULL);
        planner->end++;
    }
    return planner->first == planner->end ? NULL : &planner->steps[planner->first % PLANNER_DEPTH];
}

double planner_end_speed(const struct planner *planner, const struct planned_step **following)
{
    double speed = 0;
    for (unsigned i = planner->end - 1; i != planner->first; i--) {
        *following = &planner->steps[i % PLANNER_DEPTH];
        const struct planned_step *step = *following;
        speed = step->entry_speed > 0
                    ? lesser(step->entry_speed,
                             sqrt(square(speed) + 2 * step->acceleration * step->length))
                    : 0;
    }
    return speed;
}
