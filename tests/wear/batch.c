// SPDX-License-Identifier: GPL-2.0-or-later
#include "wear/batch.h"

#include "model/base/units.h"

#define WORN_FLANK 150.0 // N/mm
#define RIPPLE 3.0       // mm between the turns of a contour
#define MEAN_STAGE 1.35  // of the plant's wear curve up to there

const char *const family_names[FAMILY_COUNT] = {"force", "chipped", "contour", "sharp", "hard",
                                                "life",  "broken",  "missing", "dead",  "bearing"};

static struct theory_loads loads_of(const struct batch *batch, const struct tool_settings *truth,
                                    double feed)
{
    static struct theory_stock stock;
    static struct theory_cut cut;
    const struct plan *plan = &batch->plan;
    struct outline bar = {0};
    outline_add(&bar, 50, 2 * plan->radius, 2 * plan->radius);
    theory_mount(&stock, truth, &bar, NULL);
    double x = plan->radius - plan->depth;
    theory_contact(&stock, &(struct block){.from = {x, 0}, .to = {x, -2}, .length = 2}, 1, &cut);
    return theory_loads(&cut, feed, job_spindle(&batch->job, x));
}

double batch_true_wear(const struct batch *batch, double feed, double flank)
{
    struct tool_settings truth = batch->job.truth;
    truth.kc *= batch->first_bar;
    double new_torque = loads_of(batch, &truth, feed).torque;
    truth.flank_load += flank;
    return loads_of(batch, &truth, feed).torque / new_torque - 1;
}

static void draw_cut(struct batch *batch)
{
    struct plan *plan = &batch->plan;
    struct rig_job *job = &batch->job;
    draw_material(plan, &job->truth);
    draw_lathe(plan, job);
    // Steel, at feeds for which 150 N/mm on the flank alone are still within MAX_FORCE.
    job->truth.kc = between(plan, 1500, 2400);
    job->truth.speed_exponent = ONE_OF(plan, 0, -0.1);
    plan->feed = between(plan, 0.3, 0.5);
    job->rpm = between(plan, 400, 1200);
    job->truth.cutter_diameter = between(plan, 20, 40);
    job->truth.inclination = between(plan, 18, 35);
    job->lathe.cup_inertia *= pow(job->truth.cutter_diameter / 27, 3);
    plan->radius = between(plan, 100, 200) * METRE / (TURN * job->rpm);
    plan->depth = between(plan, 0.05, 0.08) * job->truth.cutter_diameter;
    plan->seconds = between(plan, 6, 10);
    plan->passes = batch->family == FAMILY_MISSING ? 2 : 1;
    batch->length = plan->feed * job->rpm * RPM * plan->seconds;
    outline_add(&job->blank, batch->length, 2 * plan->radius, 2 * plan->radius);
}

static void draw_program(struct batch *batch, double feed)
{
    struct plan *plan = &batch->plan;
    struct rig_job *job = &batch->job;
    double clear = plan->radius + 3, face = job->blank.face;
    double start = face + 3 + sqrt(plan->passes * plan->depth * job->truth.cutter_diameter);
    job->start = (struct place){clear, start};
    job_dwell(job, 4); // the bar is changed
    for (int pass = 1; pass <= plan->passes; pass++) {
        double x = plan->radius - pass * plan->depth;
        job_rapid(job, x, start);
        for (int i = 0; batch->family == FAMILY_CONTOUR && i * RIPPLE < batch->length; i++)
            job_feed(job, x + i % 2 * plan->depth / 5, face - i * RIPPLE, feed);
        job_feed(job, x, face - batch->length - 1, feed);
        job_rapid(job, clear, face - batch->length - 1);
        job_rapid(job, clear, start);
        job_dwell(job, 0.5);
    }
}

static void draw_limit(struct batch *batch, struct theory_loads loads)
{
    struct plan *plan = &batch->plan;
    struct tool_settings *truth = &batch->job.truth;
    // In one job of three the programmed feed rules, so that nothing changes it by itself.
    bool governed = batch->family <= FAMILY_SHARP || chance(plan, 0.67);
    double room = governed ? 1 : 2.5;
    if (batch->family <= FAMILY_SHARP || (batch->family == FAMILY_HARD && chance(plan, 0.3)))
        truth->max_force = room * loads.force;
    else
        truth->max_power = room * loads.power;
    draw_program(batch, governed ? plan->feed * between(plan, 1.2, 1.6) : plan->feed);
}

static void draw_wear(struct batch *batch)
{
    struct plan *plan = &batch->plan;
    struct rig_job *job = &batch->job;
    double kilometres = TURN * plan->radius * job->rpm * RPM * plan->seconds / 1e6; // a part
    if (batch->family == FAMILY_FORCE)
        job->lathe.wear_rate = WORN_FLANK / MEAN_STAGE / kilometres / between(plan, 6, 20);
    if (batch->family == FAMILY_LIFE) {
        job->lathe.wear_rate = WORN_FLANK / MEAN_STAGE / kilometres / between(plan, 38, 46);
        job->truth.max_wear = batch_true_wear(batch, plan->feed, WORN_FLANK);
    }
    if (batch->family == FAMILY_HARD)
        job->truth.max_wear = 0.15;
}

void batch_draw(struct batch *batch, enum family family, int seed)
{
    static const int parts[FAMILY_COUNT] = {30, 3, 3, 6, 10, 50, 5, 1, 1, 40};
    *batch = (struct batch){.family = family, .parts = parts[family], .first_bar = 1};
    struct plan *plan = &batch->plan;
    struct rig_job *job = &batch->job;
    *plan = draw_begin(job, family_names[family], seed);
    draw_cut(batch);
    struct theory_loads loads = loads_of(batch, &job->truth, plan->feed);
    draw_meter(plan, job, loads.torque);
    draw_limit(batch, loads);
    draw_wear(batch);
    if (family == FAMILY_BEARING)
        job->truth.cutter_counts = (int)ONE_OF(plan, 1, 4, 8, 64, 256, 1024);
    job_state_truly(job);
    job->stated.kc *= lesser(between(plan, 0.8, 1.1), 1);
    job->stated.mc += between(plan, -0.01, 0.01);
    if (family == FAMILY_BEARING ||
        (family == FAMILY_BROKEN && job->truth.cutter_counts > 0 && chance(plan, 0.3)))
        job->stated.load_scale = 0;
    bool varies = family == FAMILY_SHARP || family == FAMILY_HARD;
    batch->scatter = varies ? between(plan, 0.03, 0.1) : between(plan, 0, 0.05);
    batch->hard_from = (int)between(plan, 2, batch->parts);
    batch->hard_by = varies ? between(plan, 1.15, 1.4) : 1;
    batch->first_drag = job->lathe.bearing_drag;
}

void batch_next_bar(struct batch *batch, int part)
{
    struct plan *plan = &batch->plan;
    struct plant_inputs *lathe = &batch->job.lathe;
    lathe->hardness = (part >= batch->hard_from ? batch->hard_by : 1) *
                      (1 + between(plan, -batch->scatter, batch->scatter));
    if (part == 1)
        batch->first_bar = lathe->hardness;
    // A band that is still there at the bar's end looks most like wear.
    double from = batch->job.blank.face - between(plan, 0.2, 0.8) * batch->length;
    lathe->hard_from = from / lathe->mm_per_unit;
    lathe->hard_to = (from - between(plan, 0.1, 0.6) * batch->length) / lathe->mm_per_unit;
    bool banded = batch->family == FAMILY_HARD && chance(plan, 0.3);
    lathe->hard_factor = banded ? between(plan, 1.1, 1.3) : 1;
    if ((batch->family == FAMILY_CHIPPED && part == 2) ||
        (batch->family == FAMILY_CONTOUR && part == 1))
        batch->job.truth.flank_load += WORN_FLANK;
    // Sound for ten parts, within the scatter of its grease, and then ever faster.
    if (batch->family == FAMILY_BEARING)
        lathe->bearing_drag =
            batch->first_drag * between(plan, 0.8, 1.25) * pow(1.5, greater(part - 10, 0));
}
