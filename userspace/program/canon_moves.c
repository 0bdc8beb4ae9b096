// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/canon_moves.h"

#include "model/base/units.h"

#define NO_MOVE 1e-6  // mm
#define ROUNDING 3e-4 // of the program's unit, in a sum of numbers that have four decimals

// What comes before the first line of the program only sets the scene.
void canon_emit(struct canon *canon, enum step_kind kind)
{
    struct program *program = canon->program;
    struct program_step *step = &canon->next;
    step->kind = kind;
    if (step->line == 0 && kind != STEP_TOOL)
        return;
    fwrite(step, sizeof *step, 1, program->steps);
    program->step_count++;
    canon->lines_at_step = canon->lines_run;
    if (!program->has_feed)
        program->first_feed_offset = work_offset(&step->modes);
    program->has_feed |= step_is_move(step) && !step_is_rapid(step);
    step->after_rest = !step_is_move(step);
    step->new_spindle = false;
}

struct xz canon_joints(const struct canon *canon, double x, double z)
{
    struct xz work = work_offset(&canon->next.modes), tool = canon->next.modes.tool_offset;
    return (struct xz){x * canon->unit + work.x + tool.x, z * canon->unit + work.z + tool.z};
}

static void move(struct canon *canon, enum step_kind kind, struct step_path path)
{
    path.from = canon->place;
    path.pitch = canon->pitch;
    canon->next.path = path;
    // The interpreter prints four decimals, so an offset and a place may not add up exactly.
    double rounding = canon->next.after_rest && kind < STEP_FEED ? ROUNDING * canon->unit : 0;
    if (path_length(&path) < NO_MOVE + rounding)
        return;
    canon->place = path.to;
    canon_emit(canon, kind == STEP_FEED && canon->pitch > 0 ? STEP_THREAD : kind);
}

static void straight(struct canon *canon, enum step_kind kind, const struct call *call)
{
    move(canon, kind,
         (struct step_path){.to = canon_joints(canon, call->numbers[0], call->numbers[2])});
}

static void assume(struct canon *canon, const char *what)
{
    caution(canon->problems, program_place(canon->program, canon->next.line), "assumed that %s",
            what);
}

void canon_traverse(struct canon *canon, const struct call *call)
{
    straight(canon, canon->to_change_place ? STEP_CHANGE_MOVE : STEP_RAPID, call);
}

void canon_feed(struct canon *canon, const struct call *call)
{
    straight(canon, STEP_FEED, call);
}

void canon_probe(struct canon *canon, const struct call *call)
{
    assume(canon, "the probe goes all the way to its target");
    canon->next.after_rest = true;
    straight(canon, STEP_PROBE, call);
    canon->next.after_rest = true;
}

void canon_tap(struct canon *canon, const struct call *call)
{
    struct xz start = canon->place;
    straight(canon, STEP_THREAD, call);
    move(canon, STEP_THREAD, (struct step_path){.to = start});
}

// In G18 its numbers are Z and X of the end, Z and X of the centre, and the signed count of turns.
void canon_arc(struct canon *canon, const struct call *call)
{
    const double *numbers = call->numbers;
    if (canon->plane != PLANE_XZ) {
        assume(canon, "this arc is straight, since it is not in the plane of X and Z (G18)");
        struct xz end = canon->plane == PLANE_YZ ? canon_joints(canon, numbers[5], numbers[1])
                                                 : canon_joints(canon, numbers[0], numbers[5]);
        move(canon, STEP_FEED, (struct step_path){.to = end});
        return;
    }
    struct xz from = canon->place, to = canon_joints(canon, numbers[1], numbers[0]);
    struct xz centre = canon_joints(canon, numbers[3], numbers[2]);
    double way = copysign(1, numbers[4]);
    double angle = way * (atan2(to.x - centre.x, to.z - centre.z) -
                          atan2(from.x - centre.x, from.z - centre.z));
    angle -= TURN * floor(angle / TURN);
    // Cutter compensation makes arcs so short that their ends print alike. No lathe cuts a circle.
    bool closed = hypot(to.x - from.x, to.z - from.z) < ROUNDING * canon->unit;
    move(canon, STEP_FEED,
         (struct step_path){.to = to, .centre = centre, .angle = closed ? 0 : way * angle});
}
