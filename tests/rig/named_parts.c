// SPDX-License-Identifier: GPL-2.0-or-later
// Short jobs on a bar of 56 mm: a cup after another tool, and a steady cut by each kind of tool.
#include "rig/job.h"

static const struct table_row right_hand = {0.8, 85, 25, 2};

static void bar(struct rig_job *job)
{
    job->truth.kc = 1700;
    job->truth.mc = 0.25;
    job->truth.max_power = 2000;
    job->truth.spindle_counts = 4096;
    job->truth.acceleration = 400;
    outline_add(&job->blank, 50, 56, 56);
    job->rpm = 700;
    job->blended = job->watched = true;
    job->start = (struct place){45, 30};
}

static struct rig_tool *add_cup(struct rig_job *job, enum scheme scheme)
{
    struct rig_tool *cup = job_add_tool(job, 3, scheme);
    cup->truth.cutter_diameter = 27;
    cup->truth.inclination = 25;
    return cup;
}

static struct rig_tool *add_insert(struct rig_job *job, int number, struct table_row shape)
{
    struct rig_tool *insert = job_add_tool(job, number, SCHEME_INSERT);
    insert->shape = shape;
    return insert;
}

static void turn(struct rig_job *job, double x, double z, double feed)
{
    job_rapid(job, x, 10);
    job_feed(job, x, z, feed);
    job_rapid(job, 32, z + 32 - x);
    job_rapid(job, 32, 30);
}

static void after_insert(struct rig_job *job)
{
    add_insert(job, 5, right_hand)->governed = false;
    turn(job, 26.5, -25, 0.2);
    job_change_tool(job, add_cup(job, SCHEME_TURNING));
    turn(job, 25.5, -8, 0.6);
}

static void after_insert_encoder(struct rig_job *job)
{
    job->truth.cutter_counts = 64;
    after_insert(job);
}

static void cup_faces(struct rig_job *job)
{
    add_cup(job, SCHEME_TURNING);
    job_rapid(job, 45, 11.5);
    job_feed(job, -0.5, 11.5, 0.3);
    job_rapid(job, -0.5, 30);
}

static void steady_facing(struct rig_job *job)
{
    add_cup(job, SCHEME_FACING)->truth.max_power = 1200;
    job_rapid(job, 35, -1);
    job_feed(job, -0.5, -1, 0.6);
    job_rapid(job, -0.5, 30);
}

static void steady_boring(struct rig_job *job)
{
    add_cup(job, SCHEME_BORING);
    outline_bore(&job->blank, 40);
    job_rapid(job, 21.5, 8);
    job_feed(job, 21.5, -40, 0.6);
    job_rapid(job, 19, -40);
    job_rapid(job, 19, 30);
}

static void steady_driven(struct rig_job *job)
{
    struct rig_tool *cup = add_cup(job, SCHEME_TURNING);
    cup->truth.inclination = 0;
    cup->truth.cutter_drive = CUTTER_DRIVE_DRIVEN;
    cup->cutter_rpm = 900;
    turn(job, 26.5, -40, 0.6);
}

static void steady_insert(struct rig_job *job)
{
    add_insert(job, 5, right_hand);
    turn(job, 26, -40, 0.6);
}

static void steady_round(struct rig_job *job)
{
    add_insert(job, 5, (struct table_row){10, 0, 0, 6});
    turn(job, 26, -40, 0.6);
}

static void steady_blade(struct rig_job *job)
{
    struct rig_tool *blade = add_insert(job, 7, (struct table_row){0.4, 0, 0, 2});
    blade->truth.tool_width = 3;
    blade->truth.max_force = 1200;
    job_rapid(job, 45, -20);
    job_rapid(job, 29, -20);
    job_feed(job, -0.3, -20, 0.3);
    job_rapid(job, 45, -20);
}

static void steady_drill(struct rig_job *job)
{
    struct rig_tool *drill = add_insert(job, 2, (struct table_row){0});
    drill->truth.drill_diameter = 16;
    drill->truth.max_torque = 18;
    job_rapid(job, 0, 2);
    job_feed(job, 0, -30, 0.4);
    job_rapid(job, 0, 30);
}

// Each pass is over the limit, and must not be faulted for it.
static void governed_thread(struct rig_job *job)
{
    add_insert(job, 6, (struct table_row){0.2, 60, 120, 6})->truth.max_power = 200;
    for (int pass = 1; pass <= 4; pass++) {
        job_rapid(job, 28 - 0.22 * pass, 5);
        job_thread(job, 28 - 0.22 * pass, -20, 1.5);
        job_rapid(job, 30, -20);
        job_rapid(job, 30, 5);
    }
    job_change_tool(job, add_cup(job, SCHEME_TURNING));
    job_rapid(job, 45, 5);
    job_rapid(job, 45, -40);
    job_feed(job, 27, -40, 0.3);
    job_rapid(job, 45, -40);
}

static void no_angles(struct rig_job *job)
{
    job->tools[0].row = (struct table_row){0};
}

static void no_watcher(struct rig_job *job)
{
    job->watched = false;
}

static const struct {
    const char *name;
    void (*program)(struct rig_job *job);
    void (*untold)(struct rig_job *job);
} parts[] = {
    {"after-insert", after_insert, NULL},
    {"after-insert-encoder", after_insert_encoder, NULL},
    {"after-insert-no-angles", after_insert_encoder, no_angles},
    {"after-insert-no-watcher", after_insert_encoder, no_watcher},
    {"cup-faces", cup_faces, NULL},
    {"steady-facing", steady_facing, NULL},
    {"steady-boring", steady_boring, NULL},
    {"steady-driven", steady_driven, NULL},
    {"steady-insert", steady_insert, NULL},
    {"steady-round", steady_round, NULL},
    {"steady-blade", steady_blade, NULL},
    {"steady-drill", steady_drill, NULL},
    {"governed-thread", governed_thread, NULL},
};

bool named_part_at(int index, struct rig_job *job)
{
    if (index >= (int)(sizeof parts / sizeof *parts))
        return false;
    job_begin(job, parts[index].name);
    bar(job);
    parts[index].program(job);
    job_state_truly(job);
    if (parts[index].untold)
        parts[index].untold(job);
    return true;
}
