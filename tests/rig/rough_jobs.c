// SPDX-License-Identifier: GPL-2.0-or-later
// Seeded jobs on a bar that is off its stated size as far as is ordinary. The program clears any
// such bar, and the limit is met at a sensible feed in the stated cut.
#include <stdio.h>

#include "model/base/units.h"
#include "rig/draw.h"

#define OVERSIZE 1.0 // mm of radius
#define OVERHANG 2.0 // mm
#define RUNOUT 0.5   // mm, as an indicator reads it

static double edge_reach(const struct rig_job *job, double depth)
{
    return sqrt(depth * (job->truth.cutter_diameter - depth)) *
           cos(job->truth.inclination * DEGREE);
}

// Most are plain bars, and the rest have been stepped before.
static void draw_bar(struct plan *plan, struct rig_job *job)
{
    double length = clamp(plan->feed * job->rpm * RPM * plan->seconds / plan->passes, 30, 150);
    int count = plan->plain ? 1 : (int)ONE_OF(plan, 1, 1, 1, 2, 3);
    int tallest = (int)between(plan, 0, count);
    for (int i = 0; i < count; i++) {
        double radius = plan->radius - (i == tallest ? 0 : between(plan, 0, plan->depth));
        outline_add(&job->blank, length / count, 2 * radius, 2 * radius);
    }
}

static void draw_passes(struct plan *plan, struct rig_job *job, double feed)
{
    double clear = plan->radius + 3;
    double reach = edge_reach(job, plan->passes * plan->depth + OVERSIZE + RUNOUT / 2);
    double length = outline_length(&job->blank);
    double start = job->blank.face + OVERHANG + reach + between(plan, 0.5, 2);
    bool blind = length > (plan->passes + 2) * reach && chance(plan, 0.5);
    job->start = (struct place){clear, start + 5};
    for (int pass = 1; pass <= plan->passes; pass++) {
        double x = plan->radius - pass * plan->depth;
        double end = job->blank.face - length + (blind ? pass * reach : -1 - OVERHANG);
        job_rapid(job, clear, start);
        job_rapid(job, x, start);
        job_feed(job, x, end, feed);
        job_rapid(job, clear, end);
    }
}

// The loads of the stated cut.
static struct theory_loads stated_loads(const struct plan *plan, const struct rig_job *job)
{
    static struct theory_stock stock;
    static struct theory_cut cut;
    struct outline bar = {0};
    outline_add(&bar, 50, 2 * plan->radius, 2 * plan->radius);
    theory_mount(&stock, &job->truth, &bar, NULL);
    double x = plan->radius - plan->depth;
    theory_contact(&stock, &(struct block){.from = {x, 0}, .to = {x, -2}, .length = 2}, 1, &cut);
    return theory_loads(&cut, plan->feed, job_spindle(job, x));
}

// A drive's own load output, of which cupcut is told only the scale and the kind.
static void draw_poor_meter(struct plan *plan, struct rig_job *job, struct theory_loads loads)
{
    draw_meter(plan, job, loads.torque);
    struct tool_settings *truth = &job->truth;
    truth->load_type = (int)ONE_OF(plan, LOAD_TYPE_POWER, LOAD_TYPE_POWER, LOAD_TYPE_TORQUE);
    truth->load_lag = between(plan, 0.02, 0.4);
    truth->load_interval = ONE_OF(plan, 0, 0.02, 0.1, 0.25);
    truth->load_idle = between(plan, 0, 0.5) * loads.torque;
    double full = truth->load_type == LOAD_TYPE_POWER ? loads.power : loads.torque;
    job->lathe.load_step = ONE_OF(plan, 0, 0.01, 0.02, 0.05) * full / truth->load_scale;
    // The plant's current is a torque with a magnetising part.
    if (truth->load_type == LOAD_TYPE_TORQUE)
        job->lathe.load_magnetising = between(plan, 0.3, 0.8) * full;
}

// Its face is off because it was sawn so, or because all of it is chucked further out or in.
static void spoil_bar(struct plan *plan, struct rig_job *job)
{
    double oversize = between(plan, -OVERSIZE, OVERSIZE);
    double overhang = between(plan, -OVERHANG, OVERHANG);
    job->lathe.runout = between(plan, 0, RUNOUT);
    job->blank.face += overhang;
    if (chance(plan, 0.5))
        job->blank.sections[0].length += overhang;
    for (int i = 0; i < job->blank.count; i++)
        job->blank.sections[i].end_diameter = job->blank.sections[i].diameter += 2 * oversize;
}

static void draw_rough(struct plan *plan, struct rig_job *job)
{
    draw_material(plan, &job->truth);
    draw_lathe(plan, job);
    plan->seconds = between(plan, 10, 30);
    job->rpm = 150 * pow(15, between(plan, 0, 1));
    job->truth.cutter_diameter = between(plan, 20, 50);
    job->truth.inclination = between(plan, 15, 45) * ONE_OF(plan, 1, 1, -1);
    job->lathe.cup_inertia *= pow(job->truth.cutter_diameter / 27, 3);
    plan->radius = clamp(between(plan, 80, 350) * METRE / (TURN * job->rpm), 15, 150);
    plan->passes = plan->plain ? 1 : (int)ONE_OF(plan, 1, 1, 2, 3);
    // A light pass may miss a thin bar altogether, and a cup can only seize in a cut.
    double lightest = plan->plain ? OVERSIZE + RUNOUT / 2 + 0.1 : 0.5;
    double deepest = lesser(0.08 * job->truth.cutter_diameter, plan->radius / 10);
    plan->depth = between(plan, lightest, deepest);
    plan->feed = between(plan, 0.12, 0.4);
    draw_bar(plan, job);
    draw_passes(plan, job, lesser(plan->feed * between(plan, 1.5, 4), 1.2));
    struct theory_loads loads = stated_loads(plan, job);
    draw_limits_at(plan, &job->truth, loads);
    draw_poor_meter(plan, job, loads);
    job_state_truly(job);
    job->stated.load_idle = job->stated.load_interval = 0;
    job->stated.load_lag = 0.05;
    if (job->lathe.load_magnetising > 0)
        job->stated.load_type = LOAD_TYPE_CURRENT;
    if (chance(plan, 0.5))
        job->stated.kc *= between(plan, 0.8, 1);
    spoil_bar(plan, job);
}

static void fit_encoder(struct rig_job *job)
{
    if (job->truth.cutter_counts == 0)
        job->stated.cutter_counts = job->truth.cutter_counts = 64;
}

// With no meter, nothing could show that the constants read low.
static void take_meter_away(struct rig_job *job)
{
    job->stated.load_scale = 0;
    job->stated.kc = job->truth.kc;
    fit_encoder(job);
}

void rough_job(int seed, struct rig_job *job)
{
    struct plan plan = draw_begin(job, "rough", seed);
    draw_rough(&plan, job);
}

void rough_encoder_job(int seed, struct rig_job *job)
{
    rough_job(seed, job);
    snprintf(job->name, sizeof job->name, "encoded-%d", seed);
    take_meter_away(job);
}

// The bound knows only round bars. With runout it is the high spot that meets the limit, so this
// job's bound is that of the other two.
void high_spot_job(int seed, struct rig_job *job)
{
    rough_job(seed, job);
    snprintf(job->name, sizeof job->name, "highspot-%d", seed);
    for (int i = 0; i < job->blank.count; i++)
        job->blank.sections[i].end_diameter = job->blank.sections[i].diameter += job->lathe.runout;
    job->lathe.runout = 0;
    job->ideal = true;
}

void rough_seizure_job(int seed, struct rig_job *job)
{
    struct plan plan = draw_begin(job, "seized", seed);
    plan.plain = true;
    draw_rough(&plan, job);
    fit_encoder(job);
    if (seed % 2)
        take_meter_away(job);
    job->mishap = MISHAP_SEIZURE;
    // With the tip in the first part of the true bar.
    double tip = job->blank.face - between(&plan, 0, 0.3) * outline_length(&job->blank);
    job->mishap_travel = chance(&plan, 0.2) ? 0 : job->blocks[job->block_count - 2].from.z - tip;
}
