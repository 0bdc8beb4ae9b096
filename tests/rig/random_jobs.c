// SPDX-License-Identifier: GPL-2.0-or-later
// Seeded jobs that a machinist might run: the limit is met at a sensible feed in the deepest cut,
// the program asks for a few times that, and rapids clear the stock.
#include <stdio.h>
#include <stdlib.h>

#include "model/base/units.h"
#include "rig/draw.h"

#define RUN_DOWN 1.5 // s, at most, for a spindle that trips

// Sets the limits from the deepest cut. Returns its torque.
static double draw_limits(struct plan *plan, struct rig_job *job)
{
    static struct theory_stock stock;
    static struct theory_cut cut;
    struct outline bar = {0};
    outline_add(&bar, 50, 2 * plan->radius, 2 * plan->radius);
    theory_mount(&stock, &job->truth, &bar, NULL);
    double x = plan->radius - plan->depth;
    theory_contact(&stock, &(struct block){.from = {x, 0}, .to = {x, -2}, .length = 2}, 1, &cut);
    struct theory_loads loads = theory_loads(&cut, plan->feed, job_spindle(job, x));

    draw_limits_at(plan, &job->truth, loads);
    return loads.torque;
}

static void draw_shaft(struct plan *plan, struct rig_job *job)
{
    double length = clamp(plan->feed * job->rpm * RPM * plan->seconds / plan->passes, 20, 150);
    double lowest = plan->plain ? 0.5 * plan->depth : plan->passes * plan->depth + 0.3;
    int count = (int)between(plan, 1, lesser(length / 6, 8));
    int tallest = (int)between(plan, 0, count);
    for (int i = 0; i < count; i++) {
        double radius = plan->radius - (i == tallest ? 0 : between(plan, 0, lowest));
        double end = chance(plan, 0.35) ? plan->radius - between(plan, 0, lowest) : radius;
        outline_add(&job->blank, between(plan, 0.5, 1.5) * length / count, 2 * radius, 2 * end);
    }
}

// How far ahead of its tip the edge meets stock that stands `depth` above it.
static double edge_reach(const struct rig_job *job, double depth)
{
    return sqrt(depth * (job->truth.cutter_diameter - depth)) *
           cos(job->truth.inclination * DEGREE);
}

static void draw_passes(struct plan *plan, struct rig_job *job, double feed)
{
    double clear = plan->radius + 2;
    double reach = edge_reach(job, plan->passes * plan->depth);
    double length = outline_length(&job->blank);
    double start = job->blank.face + reach + between(plan, 0.5, 4);
    double rise = !plan->plain && chance(plan, 0.3) ? between(plan, 0, 0.8) * plan->depth : 0;
    // A pass that ends in the stock stops short of the shoulder that the one before it left.
    bool blind = !plan->plain && length > (plan->passes + 2) * reach && chance(plan, 0.35);
    job->start = (struct place){clear, start + 5};
    for (int pass = 1; pass <= plan->passes; pass++) {
        double x = plan->radius - pass * plan->depth;
        double end = job->blank.face - length + (blind ? pass * reach : -1);
        double share = between(plan, 0.3, 0.7);
        job_rapid(job, clear, start);
        job_rapid(job, x, start);
        if (chance(plan, 0.3))
            job_feed(job, x + share * rise, start + share * (end - start),
                     feed * between(plan, 0.6, 1));
        job_feed(job, x + rise, end, feed);
        if (blind && chance(plan, 0.5))
            job_dwell(job, 2 / job_spindle(job, x));
        job_rapid(job, clear, end);
    }
}

static void draw_turning(struct plan *plan, struct rig_job *job)
{
    job->rpm = 100 * pow(30, between(plan, 0, 1));
    job->truth.cutter_diameter = between(plan, 16, 50);
    job->truth.inclination = between(plan, 15, 45) * ONE_OF(plan, 1, 1, -1);
    double surface_speed = between(plan, 80, 350);
    plan->radius = clamp(surface_speed * METRE / (TURN * job->rpm), 12, 150);
    plan->passes = plan->plain ? 1 : (int)ONE_OF(plan, 1, 1, 2, 3);
    plan->depth = between(plan, 0.4, lesser(0.08 * job->truth.cutter_diameter, plan->radius / 10));
    plan->feed = between(plan, 0.12, 0.4);
    if (chance(plan, 0.25))
        job->surface_speed = TURN * (plan->radius - plan->passes * plan->depth) * job->rpm / METRE;
    draw_shaft(plan, job);
    draw_passes(plan, job, lesser(plan->feed * between(plan, 1.5, 4), 1.2));
}

static void draw_sphere(struct plan *plan, struct rig_job *job)
{
    // Cutter, axis angle, outer and inner band diameter, and side, in a sphere of 50 mm.
    static const double shapes[][5] = {{40, 30, 48, 22, EDGE_OFFSET_WORK},
                                       {40, 45, 48, 12, EDGE_OFFSET_WORK},
                                       {48, 20, 49, 42, EDGE_OFFSET_WORK},
                                       {40, 60, 49.9, 46.5, EDGE_OFFSET_HOLDER}};
    const double *shape = shapes[(int)between(plan, 0, 4)];
    double scale = between(plan, 0.6, 1.6);
    job->truth.scheme = SCHEME_SPHERE;
    job->truth.sphere_diameter = 50 * scale;
    job->truth.cutter_diameter = shape[0] * scale;
    job->truth.axis_angle = shape[1];
    job->truth.band_outer_diameter = shape[2] * scale;
    job->truth.band_inner_diameter = shape[3] * scale;
    job->truth.edge_offset = (int)shape[4];
    job->rpm = between(plan, 300, 1500);
    plan->radius = 25 * scale;
    plan->feed = between(plan, 0.015, 0.05);
    outline_add(&job->blank, 50, 2 * plan->radius, 2 * plan->radius);

    double feed = plan->feed * between(plan, 1.5, 4);
    job->start = (struct place){0, job->blank.face + 10};
    job_rapid(job, 0, job->blank.face + between(plan, 0.5, 1));
    job_feed(job, 0, job->blank.face - between(plan, 1, 3), feed);
    job_dwell(job, 0.3);
    job_rapid(job, 0, job->start.z);
}

static void draw_operator(struct plan *plan, struct rig_job *job)
{
    job->event_count = (int)ONE_OF(plan, 0, 0, 1, 2, 4);
    double knob = 1;
    for (int i = 0; i < job->event_count; i++) {
        struct event *event = &job->events[i];
        event->travel = job_feed_travel(job) * (i + between(plan, 0.1, 0.9)) / job->event_count;
        if (chance(plan, 0.4))
            event->pause = between(plan, 0.1, 3);
        else
            knob = ONE_OF(plan, 0.4, 0.7, 0.9, 1, 1.2);
        event->knob = knob;
    }
}

static void draw_job(struct plan *plan, struct rig_job *job, bool metered)
{
    draw_material(plan, &job->truth);
    draw_lathe(plan, job);
    if (!plan->plain && chance(plan, 0.12))
        draw_sphere(plan, job);
    else
        draw_turning(plan, job);
    job->lathe.cup_inertia *= pow(job->truth.cutter_diameter / 27, 3);
    double torque = draw_limits(plan, job);
    if (metered)
        draw_meter(plan, job, torque);
    job_state_truly(job);
    if (metered && chance(plan, 0.5))
        job->stated.kc *= between(plan, 0.8, 1);
}

void random_job(int seed, struct rig_job *job)
{
    struct plan plan = draw_begin(job, "random", seed);
    plan.seconds = between(&plan, 10, 30);
    job->watched = true;
    draw_job(&plan, job, chance(&plan, 0.7));
    draw_operator(&plan, job);
}

void untaught_job(int seed, struct rig_job *job)
{
    random_job(seed, job);
    snprintf(job->name, sizeof job->name, "untaught-%d", seed);
    job->stated.load_idle = 0;
    job->stated.load_lag = 0.05;
}

// The true blank is longer and thicker than stated, and the program begins clear of it.
static void spoil_blank(struct plan *plan, struct rig_job *job)
{
    double longer = between(plan, 8, 20), thicker = between(plan, 0.5, 1) * 2 * plan->depth;
    job->blank.face += longer;
    job->blank.sections[0].length += longer;
    for (int i = 0; i < job->blank.count; i++) {
        job->blank.sections[i].diameter += thicker;
        job->blank.sections[i].end_diameter += thicker;
    }
    struct block last = job->blocks[job->block_count - 2];
    job->start = (struct place){last.to.x, job->blank.face + edge_reach(job, 2 * plan->depth) + 2};
    job->block_count = 0;
    job_feed(job, last.to.x, last.to.z, last.feed);
}

void mishap_job(int seed, struct rig_job *job)
{
    struct plan plan = draw_begin(job, "fault", seed);
    plan.plain = true;
    plan.seconds = 6;
    enum mishap mishap = 1 + seed % (MISHAP_COUNT - 1);
    bool of_cup = mishap <= MISHAP_BROKEN_WIRE;
    bool of_meter = mishap == MISHAP_DEAD_METER || mishap == MISHAP_FROZEN_METER;
    bool metered = of_meter || chance(&plan, 0.6);
    draw_job(&plan, job, metered);
    if (job->truth.cutter_counts == 0 && (of_cup || !metered))
        job->stated.cutter_counts = job->truth.cutter_counts = 2;
    if (mishap == MISHAP_SPINDLE_G94 || mishap == MISHAP_SPINDLE_G95) {
        job->per_minute = mishap == MISHAP_SPINDLE_G94;
        // The spindle must be at rest before the pass ends.
        double brisker = greater(job->rpm * RPM / RUN_DOWN / job->lathe.spindle_accel, 1);
        job->lathe.spindle_accel *= brisker;
        job->lathe.spindle_inertia /= brisker;
    }

    job->mishap = mishap;
    job->mishap_size = between(&plan, 0, 1);
    // With the tip in the first part of the blank, so that there is time to respond.
    job->mishap_travel =
        job_feed_travel(job) - 1 - outline_length(&job->blank) * between(&plan, 0.7, 1);
    if ((of_cup || of_meter) && mishap != MISHAP_DRAG && chance(&plan, 0.2))
        job->mishap_travel = 0;
    if (mishap == MISHAP_WRONG_BLANK) {
        job->mishap_travel = 0;
        spoil_blank(&plan, job);
    }
}

void unmetered_job(int seed, struct rig_job *job)
{
    mishap_job(seed, job);
    snprintf(job->name, sizeof job->name, "unmetered-%d", seed);
    job->stated.load_scale = 0;
}
