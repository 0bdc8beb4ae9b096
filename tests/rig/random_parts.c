// SPDX-License-Identifier: GPL-2.0-or-later
// Seeded whole parts of two to five tools. Each governed tool meets its limit at a sensible feed in
// its usual cut, and is programmed with a few times that.
#include <stdio.h>

#include "model/base/units.h"
#include "rig/part.h"

#define TOP_RPM 2500.0

static bool uses(const struct part *part, enum role role)
{
    return part->roles[role].used;
}

static bool bores(const struct part *part)
{
    return uses(part, ROLE_BORING_CUP) || uses(part, ROLE_BORING_BAR);
}

// One tool at least is governed: a cup, or the insert if there is none and the watcher runs.
static bool has_cup(const struct part *part)
{
    return uses(part, ROLE_FACING_CUP) || uses(part, ROLE_TURNING_CUP) ||
           uses(part, ROLE_BORING_CUP);
}

static bool draw_roles(struct part *part, bool tube)
{
    static const double shares[ROLE_COUNT] = {0.25, 0.45, 0.75, 0.6, 0.4, 0.2, 0.45, 0.25};
    int count = 0;
    for (int role = 0; role < ROLE_COUNT; role++) {
        part->roles[role].used = chance(&part->plan, shares[role]) && !(tube && role == ROLE_DRILL);
        count += part->roles[role].used;
    }
    return count >= 2 && count <= 5 && (tube || uses(part, ROLE_DRILL) || !bores(part)) &&
           !(uses(part, ROLE_BORING_CUP) && uses(part, ROLE_BORING_BAR)) &&
           (has_cup(part) || (uses(part, ROLE_INSERT) && part->job->watched));
}

static void draw_drawing(struct part *part, bool tube)
{
    struct plan *plan = &part->plan;
    part->radius = between(plan, bores(part) ? 24 : 15, 40);
    part->hole = bores(part) ? between(plan, 8, lesser(part->radius - 15, 15))
                             : between(plan, 3, lesser(part->radius - 11, 10));
    double rise = between(plan, 1, 2.5);
    part->land = part->radius - between(plan, 1.5, 3);
    part->journal = part->land - rise;
    part->fillet = between(plan, 0.8, 1.4);
    part->curved = chance(plan, 0.5);
    // A cup can follow only a gentle rise, whose arcs are larger than any cup.
    part->rise_length = uses(part, ROLE_TURNING_CUP) ? sqrt(4 * rise * between(plan, 35, 60))
                                                     : rise * between(plan, 1.2, 4);
    part->journal_length = between(plan, 13, 22);
    part->land_length = uses(part, ROLE_TURNING_CUP) ? between(plan, 17, 22) : between(plan, 6, 15);
    part->bore_length = between(plan, 12, 22);
    double length = greater(part->journal_length + part->rise_length + part->land_length, 40) + 15;
    outline_add(&part->job->blank, length, 2 * part->radius, 2 * part->radius);
    outline_bore(&part->job->blank, tube ? 2 * part->hole : 0);
    part->face = part->job->blank.face;
}

static void draw_cup(struct part *part, struct cutting_data *data, double largest, double speed)
{
    struct plan *plan = &part->plan;
    struct tool_settings *truth = &data->tool->truth;
    truth->cutter_diameter = between(plan, lesser(16, largest), lesser(largest, 40));
    truth->inclination = between(plan, 15, 40) * ONE_OF(plan, 1, 1, -1);
    if (chance(plan, 0.25)) {
        truth->cutter_drive = CUTTER_DRIVE_DRIVEN;
        truth->inclination *= chance(plan, 0.6);
        data->tool->cutter_rpm =
            between(plan, 0.2, 0.8) * speed * METRE / (M_PI * truth->cutter_diameter);
    }
    data->depth = between(plan, 0.4, lesser(0.07 * truth->cutter_diameter, 1.2));
    data->feed = between(plan, 0.12, 0.4);
    part->job->lathe.cup_inertia = 2e-5 * pow(truth->cutter_diameter / 27, 3);
}

static void draw_insert(struct part *part, struct cutting_data *data, enum role role)
{
    static const double angles[][2] = {{85, 25}, {85, 5}, {87, 32}, {87, 52}};
    struct plan *plan = &part->plan;
    struct rig_tool *tool = data->tool;
    const double *edges = angles[(int)between(plan, 0, 4)];
    tool->shape = (struct table_row){ONE_OF(plan, 0.4, 0.8, 0.8, 1.6), edges[0], edges[1], 2};
    tool->governed = part->job->watched && (chance(plan, 0.5) || !has_cup(part));
    data->depth = between(plan, 0.8, role == ROLE_INSERT ? 2 : 1.2);
    data->feed = between(plan, 0.1, 0.25);
    if (role == ROLE_BORING_BAR)
        tool->shape = table_row_mirrored(tool->shape);
    else if (tool->governed && !uses(part, ROLE_TURNING_CUP) && chance(plan, 0.2))
        tool->shape = (struct table_row){ONE_OF(plan, 4, 6, 8), 0, 0, 2};
}

// Returns the radius at which the tool has its cutting speed.
static double draw_shape(struct part *part, enum role role, double speed)
{
    struct plan *plan = &part->plan;
    struct cutting_data *data = &part->roles[role];
    struct rig_tool *tool = data->tool;
    tool->governed = part->job->watched && chance(plan, 0.25);
    switch (role) {
    case ROLE_DRILL:
        tool->rear = false;
        tool->truth.drill_diameter = 2 * part->hole;
        data->feed = between(plan, 0.1, 0.25);
        return 2 * part->hole;
    case ROLE_BLADE:
        tool->truth.tool_width = ONE_OF(plan, 2, 3, 4);
        tool->shape = (struct table_row){ONE_OF(plan, 0, 0.4), 0, 0, (int)ONE_OF(plan, 2, 2, 1, 6)};
        if (!part->job->watched)
            tool->shape.orientation = 2;
        data->feed = between(plan, 0.06, 0.14);
        return 1.3 * part->radius;
    case ROLE_THREADER:
        tool->shape = (struct table_row){0.2, 60, 120, 6};
        data->depth = 0.2;
        data->feed = 0.1;
        return greater(part->radius, speed * METRE / (TURN * 700));
    case ROLE_INSERT:
    case ROLE_BORING_BAR:
        draw_insert(part, data, role);
        break;
    default:
        tool->governed = true;
        draw_cup(part, data, role == ROLE_BORING_CUP ? 1.6 * part->hole : 2 * part->radius - 12,
                 speed);
    }
    return role == ROLE_BORING_CUP || role == ROLE_BORING_BAR ? part->hole + 2 : part->radius;
}

// The loads of the tool's usual cut, in a bar with its face at Z 0.
static struct theory_loads usual_loads(const struct part *part, enum role role)
{
    static struct theory_stock stock;
    static struct theory_cut cut;
    const struct cutting_data *data = &part->roles[role];
    bool inside = role == ROLE_BORING_CUP || role == ROLE_BORING_BAR;
    struct outline bar = {0};
    outline_add(&bar, 30, 2 * part->radius, 2 * part->radius);
    outline_bore(&bar, inside ? 2 * part->hole : 0);
    theory_mount(&stock, NULL, &bar, NULL);
    theory_take_tool(&stock, data->tool);
    struct place tip = {inside ? part->hole + data->depth : part->radius - data->depth, -12};
    if (role == ROLE_FACING_CUP)
        tip = (struct place){part->radius, -data->depth};
    if (role == ROLE_BLADE || role == ROLE_DRILL)
        tip.x = role == ROLE_BLADE ? part->radius - 1 : 0;
    bool inwards = role == ROLE_FACING_CUP || role == ROLE_BLADE;
    struct block block = {
        .from = tip, .to = {tip.x - inwards, tip.z - !inwards}, .length = 1, .speed = data->speed};
    theory_contact(&stock, &block, 0, &cut);
    return theory_loads(&cut, data->feed, job_block_spindle(part->job, &block, tip.x));
}

// Returns the torque of its usual cut.
static double draw_tool(struct part *part, enum role role)
{
    static const enum scheme schemes[ROLE_COUNT] = {SCHEME_FACING,  SCHEME_INSERT, SCHEME_INSERT,
                                                    SCHEME_TURNING, SCHEME_BORING, SCHEME_INSERT,
                                                    SCHEME_INSERT,  SCHEME_INSERT};
    struct plan *plan = &part->plan;
    struct cutting_data *data = &part->roles[role];
    struct rig_tool *tool = data->tool = job_add_tool(part->job, (int)role + 1, schemes[role]);
    tool->rear = part->job->rear_post != chance(plan, 0.15);
    tool->offset.x = between(plan, -15, 15);
    tool->offset.z = between(plan, -10, 10);
    double speed = between(plan, 120, 300); // m/min
    double radius = draw_shape(part, role, speed);
    data->speed.rpm = lesser(speed * METRE / (TURN * radius), TOP_RPM);
    if (!part->job->per_minute && role != ROLE_DRILL && role != ROLE_THREADER && chance(plan, 0.45))
        data->speed = (struct spindle_speed){lesser(2 * data->speed.rpm, TOP_RPM), speed};
    if (!tool->governed)
        return INFINITY;
    struct theory_loads loads = usual_loads(part, role);
    draw_limits_at(plan, &tool->truth, loads);
    data->feed =
        lesser(data->feed * between(plan, 1.5, 4), schemes[role] == SCHEME_INSERT ? 0.6 : 1.2);
    return role == ROLE_THREADER ? INFINITY : loads.torque;
}

static void share_meter(struct rig_job *job)
{
    for (struct rig_tool *tool = job->tools; tool < job->tools + job->tool_count; tool++) {
        tool->truth.load_type = job->truth.load_type;
        tool->truth.load_scale = job->truth.load_scale;
        tool->truth.load_lag = job->truth.load_lag;
        tool->truth.load_interval = job->truth.load_interval;
        tool->truth.load_idle = job->truth.load_idle;
    }
}

// With a meter KC may be stated too low. Half of the tools outside TOOLS have no angles.
static void state_tools(struct plan *plan, struct rig_job *job, bool metered)
{
    job_state_truly(job);
    double softer = metered && chance(plan, 0.5) ? between(plan, 0.8, 1) : 1;
    job->stated.kc *= softer;
    for (struct rig_tool *tool = job->tools; tool < job->tools + job->tool_count; tool++) {
        tool->stated.kc *= softer;
        if (tool->governed || tool->row.front_angle == 0 || chance(plan, 0.5))
            continue;
        tool->row.front_angle = tool->row.back_angle = 0;
        tool->row.diameter *= chance(plan, 0.3);
        tool->row.orientation *= chance(plan, 0.5);
    }
}

void random_part(int seed, struct rig_job *job)
{
    struct part part = {.plan = draw_begin(job, "part", seed), .job = job};
    struct plan *plan = &part.plan;
    draw_material(plan, &job->truth);
    draw_lathe(plan, job);
    job->watched = chance(plan, 0.9);
    bool tube = chance(plan, 0.25), metered = chance(plan, 0.7);
    while (!draw_roles(&part, tube))
        continue;
    draw_drawing(&part, tube);
    double torque = INFINITY;
    for (int role = 0; role < ROLE_COUNT; role++)
        if (uses(&part, role))
            torque = lesser(draw_tool(&part, role), torque);
    if (metered)
        draw_meter(plan, job, torque);
    share_meter(job);
    state_tools(plan, job, metered);
    program_part(&part);
    job->rpm = job->blocks[0].speed.rpm;
}

void ideal_part(int seed, struct rig_job *job)
{
    random_part(seed, job);
    snprintf(job->name, sizeof job->name, "ideal-%d", seed);
    job->ideal = true;
}
