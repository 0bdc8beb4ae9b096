// SPDX-License-Identifier: GPL-2.0-or-later
// The program of a seeded part, as a machinist would write it: rapids clear the stock, and a cup
// stops short of every shoulder. Nothing allows for a nose's radius.
#include "model/base/units.h"
#include "rig/part.h"

#define HOME 55.0     // mm from the face: clear of it for any tool and offset
#define CLEAR 1.0     // mm by which a rapid clears the stock
#define ALLOWANCE 0.3 // mm that roughing leaves

static void rapid_x(struct part *part, double x)
{
    job_rapid(part->job, x, job_last_place(part->job).z);
}

static void rapid_z(struct part *part, double z)
{
    job_rapid(part->job, job_last_place(part->job).x, z);
}

static void go_home(struct part *part)
{
    rapid_z(part, part->job->blank.face + HOME);
}

// NULL if the part has no such tool.
static const struct cutting_data *take(struct part *part, enum role role)
{
    struct rig_job *job = part->job;
    const struct cutting_data *data = &part->roles[role];
    if (!data->used)
        return NULL;
    int in_use = job->block_count ? job->blocks[job->block_count - 1].tool : 0;
    if (data->tool != &job->tools[in_use] && job->block_count)
        go_home(part);
    job->speed = data->speed;
    if (data->tool != &job->tools[in_use])
        job_change_tool(job, data->tool);
    return data;
}

// How far ahead of its tip a cup meets stock that stands `depth` above it.
static double reach(const struct cutting_data *cup, double depth)
{
    const struct tool_settings *truth = &cup->tool->truth;
    if (truth->scheme == SCHEME_INSERT)
        return 0;
    // In a bore the work's curve brings the wall nearer, so the inclination is not allowed for.
    return sqrt(depth * (truth->cutter_diameter - depth)) *
           (truth->scheme == SCHEME_BORING ? 1.2 : 1);
}

static void face(struct part *part, const struct cutting_data *data)
{
    double depth = lesser(data->depth, 1.2), bore = part->job->blank.sections[0].bore / 2;
    part->face -= depth;
    rapid_x(part, part->radius + reach(data, depth) + CLEAR);
    rapid_z(part, part->face);
    job_feed(part->job, bore - data->tool->shape.diameter / 2 - 0.3, part->face, data->feed);
    rapid_z(part, part->face + 2 * CLEAR);
    rapid_x(part, part->radius + CLEAR);
}

// The cup's side cannot reach the axis, so the middle of a solid face stays where it was.
static void face_with_side(struct part *part, const struct cutting_data *cup)
{
    const struct tool_settings *truth = &cup->tool->truth;
    double radius = truth->cutter_diameter / 2, side = radius * cos(truth->inclination * DEGREE);
    double z = part->face + side - 0.7 * cup->depth;
    rapid_x(part, part->radius);
    rapid_z(part, z);
    job_feed(part->job, -radius * between(&part->plan, 0, 0.4), z, cup->feed);
    rapid_z(part, part->face + side + CLEAR);
}

static void drill(struct part *part, const struct cutting_data *data)
{
    const struct cutting_data *cup = &part->roles[ROLE_BORING_CUP];
    double depth = part->bore_length + 0.6 * part->hole + CLEAR +
                   (cup->used ? cup->tool->truth.cutter_diameter / 2 : 0);
    int pecks = (int)ONE_OF(&part->plan, 1, 1, 2, 3);
    rapid_x(part, 0);
    for (int peck = 0; peck < pecks; peck++) {
        rapid_z(part, part->face - depth * peck / pecks + CLEAR);
        job_feed(part->job, 0, part->face - depth * (peck + 1) / pecks, data->feed);
        rapid_z(part, part->face + 2 * CLEAR);
    }
}

// A pass along Z that lifts off at 45 degrees. `lift` is 1 outside and -1 in a bore.
static void pass(struct part *part, const struct cutting_data *data, double x, double start,
                 double end, int lift)
{
    rapid_z(part, start);
    rapid_x(part, x);
    job_feed(part->job, x, end, data->feed);
    job_rapid(part->job, x + lift * CLEAR, end + CLEAR);
    rapid_z(part, start);
}

// Along the journal and up to the land, `below` mm under the drawing.
static void follow_rise(struct part *part, double below, double feed)
{
    double rise = part->land - part->journal, z = part->face - part->journal_length;
    double radius = (square(part->rise_length) + square(rise)) / (4 * rise);
    job_feed(part->job, part->journal - below, z, feed);
    if (part->curved) {
        job_arc(part->job, part->journal + rise / 2 - below, z - part->rise_length / 2, -radius,
                feed);
        job_arc(part->job, part->land - below, z - part->rise_length, radius, feed);
    } else {
        job_feed(part->job, part->land - below, z - part->rise_length, feed);
    }
}

static double shoulder_z(const struct part *part)
{
    return part->face - part->journal_length - part->rise_length - part->land_length;
}

static void rough(struct part *part, const struct cutting_data *data)
{
    double start = part->face + 2 * CLEAR, rise = part->land - part->journal;
    double over = part->radius - part->land - ALLOWANCE;
    rapid_x(part, part->radius + CLEAR);
    int count = (int)ceil(over / data->depth);
    for (int i = 1; i <= count; i++) {
        double x = part->radius - over * i / count;
        pass(part, data, x, start,
             shoulder_z(part) + (x < part->land + part->fillet ? part->fillet : ALLOWANCE), 1);
    }
    count = (int)ceil(rise / data->depth);
    for (int i = 1; i <= count; i++) {
        double left = 1 - (double)i / count;
        pass(part, data, part->journal + ALLOWANCE + rise * left, start,
             part->face - part->journal_length - left * part->rise_length / 2, 1);
    }
}

// The front corner is rounded or chamfered. The feed leaves marks of a fourteenth of the nose's
// radius at most, as a finishing pass does.
static void contour(struct part *part, const struct cutting_data *data)
{
    struct rig_job *job = part->job;
    double feed = lesser(data->feed, 0.75 * data->tool->shape.diameter / 2);
    double corner = between(&part->plan, 0.5, 2), shoulder = shoulder_z(part);
    rapid_x(part, part->journal - corner);
    job_feed(job, part->journal - corner, part->face, feed);
    if (chance(&part->plan, 0.5))
        job_arc(job, part->journal, part->face - corner, corner, feed);
    else
        job_feed(job, part->journal, part->face - corner, feed);
    follow_rise(part, 0, feed);
    job_feed(job, part->land, shoulder + part->fillet, feed);
    job_arc(job, part->land + part->fillet, shoulder, -part->fillet, feed);
    job_feed(job, part->radius + CLEAR, shoulder, feed);
}

static void turn_with_cup(struct part *part, const struct cutting_data *cup)
{
    bool roughed = part->roles[ROLE_INSERT].used;
    double step = reach(cup, cup->depth), start = part->face + reach(cup, 2 * cup->depth) + CLEAR;
    rapid_x(part, part->radius + CLEAR);
    if (!roughed) {
        int count = (int)ONE_OF(&part->plan, 1, 2);
        for (int i = 1; i <= count; i++)
            pass(part, cup, part->radius - i * cup->depth, start, shoulder_z(part) + i * step, 1);
        part->journal = part->radius - count * cup->depth;
        rapid_x(part, part->radius + CLEAR);
        return;
    }
    rapid_z(part, start);
    rapid_x(part, part->journal - cup->depth);
    follow_rise(part, cup->depth, cup->feed);
    double shoulder = reach(cup, part->radius - part->land + cup->depth) + part->fillet;
    job_feed(part->job, part->land - cup->depth, shoulder_z(part) + shoulder, cup->feed);
    rapid_x(part, part->radius + CLEAR);
    part->journal -= cup->depth;
}

static void bore(struct part *part, const struct cutting_data *data)
{
    int count = (int)ONE_OF(&part->plan, 1, 2);
    double step = reach(data, data->depth) + 0.2;
    double start = part->face + reach(data, 2 * data->depth) + 2 * CLEAR;
    rapid_x(part, part->hole - CLEAR);
    for (int i = 0; i < count; i++)
        pass(part, data, part->hole + (i + 1) * data->depth, start,
             part->face - part->bore_length + i * step, -1);
}

// `z` is that of the blade's -Z side.
static void plunge(struct part *part, const struct cutting_data *blade, double z, double from,
                   double to)
{
    int orientation = blade->tool->shape.orientation;
    z += blade->tool->truth.tool_width * (orientation == 1) +
         blade->tool->truth.tool_width / 2 * (orientation == 6);
    rapid_x(part, part->radius + CLEAR);
    rapid_z(part, z);
    rapid_x(part, from + CLEAR);
    job_feed(part->job, to, z, blade->feed);
    job_dwell(part->job, 0.2);
    rapid_x(part, part->radius + CLEAR);
}

static void groove(struct part *part, const struct cutting_data *blade)
{
    double z = part->face - part->journal_length + 1,
           floor = part->journal - between(&part->plan, 1.5, 3);
    // An unroughed bar may still have a cup's runout there.
    double top = part->roles[ROLE_INSERT].used ? part->journal + CLEAR : part->radius;
    plunge(part, blade, z, top, floor);
    if (chance(&part->plan, 0.4))
        plunge(part, blade, z + 0.7 * blade->tool->truth.tool_width, top, floor);
}

static void thread(struct part *part)
{
    enum { PASSES = 4 };
    double pitch = ONE_OF(&part->plan, 1, 1.5, 2), end = part->face - part->journal_length + 3;
    rapid_x(part, part->radius + CLEAR);
    for (int i = 1; i <= PASSES; i++) {
        double x = part->journal - 0.6 * pitch * sqrt((double)i / PASSES);
        rapid_z(part, part->face + 5);
        rapid_x(part, x);
        job_thread(part->job, x, end, pitch);
        rapid_x(part, part->radius + CLEAR);
    }
}

void program_part(struct part *part)
{
    struct plan *plan = &part->plan;
    const struct cutting_data *roles = part->roles;
    bool parted = chance(plan, 0.6), grooved = !parted || chance(plan, 0.6);
    bool groove_first = roles[ROLE_INSERT].used && chance(plan, 0.25);
    part->job->start = (struct place){part->radius + 20, part->face + HOME};
    if (!roles[ROLE_INSERT].used)
        part->journal = part->radius;
    if (take(part, ROLE_FACING_CUP))
        face(part, &roles[ROLE_FACING_CUP]);
    else if (chance(plan, 0.25) && take(part, ROLE_TURNING_CUP))
        face_with_side(part, &roles[ROLE_TURNING_CUP]);
    else if (chance(plan, 0.8) && take(part, ROLE_INSERT))
        face(part, &roles[ROLE_INSERT]);
    if (take(part, ROLE_DRILL))
        drill(part, &roles[ROLE_DRILL]);
    if (take(part, ROLE_INSERT)) {
        rough(part, &roles[ROLE_INSERT]);
        contour(part, &roles[ROLE_INSERT]);
    }
    if (grooved && groove_first && take(part, ROLE_BLADE))
        groove(part, &roles[ROLE_BLADE]);
    if (take(part, ROLE_TURNING_CUP))
        turn_with_cup(part, &roles[ROLE_TURNING_CUP]);
    for (int role = ROLE_BORING_CUP; role <= ROLE_BORING_BAR; role++)
        if (take(part, role))
            bore(part, &roles[role]);
    if (grooved && !groove_first && take(part, ROLE_BLADE))
        groove(part, &roles[ROLE_BLADE]);
    if (take(part, ROLE_THREADER))
        thread(part);
    if (parted && take(part, ROLE_BLADE))
        plunge(part, &roles[ROLE_BLADE], shoulder_z(part) - 7, part->radius,
               part->job->blank.sections[0].bore / 2 - 0.3);
    go_home(part);
}
