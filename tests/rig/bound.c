// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/bound.h"

#include <assert.h>

#include "model/base/units.h"
#include "rig/theory.h"

static double knob_at(const struct rig_job *job, double travel)
{
    double knob = 1;
    for (int i = 0; i < job->event_count && job->events[i].travel <= travel; i++)
        knob = job->events[i].knob;
    return knob;
}

// Takes the steps whose middles lie in a block that begins after `travel` of feed moves.
static void add_block(struct bound *bound, const struct rig_job *job,
                      const struct theory_stock *stock, const struct block *block, double travel)
{
    static struct theory_cut cut;
    for (; (bound->count + 0.5) * BOUND_STEP < travel + block->length; bound->count++) {
        assert(bound->count < BOUND_MAX_STEPS);
        double along = (bound->count + 0.5) * BOUND_STEP - travel;
        double knob = knob_at(job, travel + along);
        double spindle = job_spindle(job, block_place(block, along).x);
        double programmed = job_block_speed(job, block, spindle) / spindle;
        // Above 100% the knob raises the programmed feed; below, it takes its share of the result.
        double most = programmed * greater(knob, 1);
        theory_contact(stock, block, along, &cut);
        double override = theory_allowed_feed(&cut, spindle, most) / most;
        double at_full_feed = BOUND_STEP / (programmed * knob * spindle);
        bound->override[bound->count] = (float) override;
        bound->at_full_feed[bound->count] = (float)at_full_feed;
        bound->least_override = lesser(override, bound->least_override);
        bound->seconds += at_full_feed / override;
        bound->constant_seconds += at_full_feed;
    }
}

// Each step from `first` on, at the lowest override of those within the tolerance of it.
static void add_tolerant(struct bound *bound, int first, double tolerance)
{
    int reach = (int)lround(tolerance / BOUND_STEP);
    for (int step = first; step < bound->count; step++) {
        double override = 1;
        for (int near = step - reach; near <= step + reach; near++)
            override = lesser(override, bound->override[(int)clamp(near, first, bound->count - 1)]);
        bound->tolerant_seconds += bound->at_full_feed[step] / override;
    }
}

void bound_reckon(struct bound *bound, const struct rig_job *job)
{
    static struct theory_stock stock;
    theory_mount(&stock, &job->truth, &job->blank, &job->lathe);
    bound->seconds = bound->tolerant_seconds = bound->constant_seconds = 0;
    bound->least_override = 1;
    bound->count = 0;
    double travel = 0;
    for (const struct block *block = job->blocks; block < job->blocks + job->block_count; block++) {
        if (block->kind != BLOCK_FEED)
            continue;
        int first = bound->count;
        add_block(bound, job, &stock, block, travel);
        add_tolerant(bound, first, job->stated.stock_tolerance);
        theory_remove(&stock, block);
        travel += block->length;
    }
    bound->constant_seconds /= bound->least_override;
}

double bound_override(const struct bound *bound, double travel)
{
    return bound->override[(int)clamp(travel / BOUND_STEP, 0, bound->count - 1)];
}
