// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/bound.h"

#include <assert.h>

#include "model/base/units.h"

#define CHORD_SAG 0.001 // mm between an arc and the chords that stand for it
// Between steps STRIDE apart whose overrides agree within STEADY, the override is interpolated.
#define STEADY 0.005
enum { STRIDE = 8 };

// A straight part of a feed move.
struct stretch {
    struct bound *bound;
    const struct rig_job *job;
    struct block line;
    double travel; // mm of feed moves before it
};

// What the program and the operator ask for at one step.
struct demand {
    double along, knob;
    double spindle; // turns/s
    double feed;    // mm a turn, before the knob
};

static double knob_at(const struct rig_job *job, double travel)
{
    double knob = 1;
    for (int i = 0; i < job->event_count && job->events[i].travel <= travel; i++)
        knob = job->events[i].knob;
    return knob;
}

static struct demand demand_at(const struct stretch *stretch, int step)
{
    const struct block *line = &stretch->line;
    double travel = (step + 0.5) * BOUND_STEP, along = travel - stretch->travel;
    double spindle = job_block_spindle(stretch->job, line, block_place(line, along).x);
    return (struct demand){along, line->kind == BLOCK_THREAD ? 1 : knob_at(stretch->job, travel),
                           spindle, job_block_speed(stretch->job, line, spindle) / spindle};
}

static void solve_step(const struct stretch *stretch, int step)
{
    static struct theory_cut cut;
    struct demand demand = demand_at(stretch, step);
    // Above 100% the knob raises the programmed feed; below, it takes its share of the result.
    double most = demand.feed * greater(demand.knob, 1);
    theory_contact(&stretch->bound->stock, &stretch->line, demand.along, &cut);
    stretch->bound->override[step] =
        (float)(theory_allowed_feed(&cut, demand.spindle, most) / most);
}

static void solve_steps(const struct stretch *stretch, int first, int end)
{
    float *override = stretch->bound->override;
    solve_step(stretch, first);
    for (int from = first; from < end - 1; from += STRIDE) {
        int to = (int)lesser(from + STRIDE, end - 1);
        solve_step(stretch, to);
        float change = override[to] - override[from];
        for (int step = from + 1; step < to; step++) {
            override[step] = override[from] + change * (float)(step - from) / (float)(to - from);
            if (fabsf(change) > STEADY * override[from])
                solve_step(stretch, step);
        }
    }
}

// Takes the steps whose middles lie in the stretch, which ends after `travel` of feed moves.
static void add_stretch(const struct stretch *stretch, double travel)
{
    struct bound *bound = stretch->bound;
    bool governed = bound->tool.governed && stretch->line.kind == BLOCK_FEED;
    int end = (int)ceil(travel / BOUND_STEP - 0.5);
    assert(end <= BOUND_MAX_STEPS);
    if (governed && end > bound->count)
        solve_steps(stretch, bound->count, end);
    for (; bound->count < end; bound->count++) {
        struct demand demand = demand_at(stretch, bound->count);
        double override = governed ? bound->override[bound->count] : 1;
        double at_full_feed = BOUND_STEP / (demand.feed * demand.knob * demand.spindle);
        bound->override[bound->count] = (float) override;
        bound->at_full_feed[bound->count] = (float)at_full_feed;
        bound->least_override = lesser(override, bound->least_override);
        bound->seconds += at_full_feed / override;
        bound->governed_seconds += governed ? at_full_feed / override : 0;
        bound->full_feed_seconds += at_full_feed;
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

static void catch_up(struct bound *bound)
{
    if (bound->uncut.length > 0)
        theory_remove(&bound->stock, &bound->uncut);
    bound->uncut.length = 0;
}

// Moves in one line are cut from the stock together. Cut one by one, each would begin against the
// steps that the cells make of the last one's edge, and miss the thin end of its chip.
static void line_up(struct bound *bound, const struct block *line)
{
    struct block *uncut = &bound->uncut;
    struct place straight_on = block_place(uncut, uncut->length + line->length);
    if (hypot(line->to.x - straight_on.x, line->to.z - straight_on.z) > CHORD_SAG)
        catch_up(bound);
    if (uncut->length == 0)
        uncut->from = line->from;
    uncut->to = line->to;
    uncut->length = hypot(uncut->to.x - uncut->from.x, uncut->to.z - uncut->from.z);
}

static void add_feed(struct bound *bound, const struct rig_job *job, const struct block *block)
{
    int first = bound->count;
    int chords = 1 + (int)(block->length * sqrt(fabs(block->bend) / (8 * CHORD_SAG)));
    double length = block->length / chords;
    for (int i = 0; i < chords; i++) {
        struct stretch stretch = {bound, job, *block, bound->travel + i * length};
        struct block *line = &stretch.line;
        line->from = block_place(block, i * length);
        line->to = block_place(block, (i + 1) * length);
        line->length = hypot(line->to.x - line->from.x, line->to.z - line->from.z);
        line->bend = 0;
        line_up(bound, line);
        add_stretch(&stretch, stretch.travel + length);
    }
    add_tolerant(bound, first, bound->tool.stated.stock_tolerance);
    bound->travel += block->length;
    bound->constant_seconds = bound->full_feed_seconds / bound->least_override;
}

static void take_tool(struct bound *bound, const struct rig_job *job, int index)
{
    bound->tool = job_tool(job, index);
    theory_take_tool(&bound->stock, &bound->tool);
}

void bound_begin(struct bound *bound, const struct rig_job *job)
{
    theory_mount(&bound->stock, NULL, &job->blank, &job->lathe);
    take_tool(bound, job, 0);
    bound->seconds = bound->governed_seconds = bound->tolerant_seconds = 0;
    bound->constant_seconds = bound->rapid_cut = bound->travel = bound->full_feed_seconds = 0;
    bound->least_override = 1;
    bound->count = 0;
    bound->uncut = (struct block){0};
}

void bound_add(struct bound *bound, const struct rig_job *job, const struct block *block)
{
    if (!block_feeds(block))
        catch_up(bound);
    if (block->kind == BLOCK_CHANGE)
        take_tool(bound, job, block->tool);
    else if (block->kind == BLOCK_RAPID)
        bound->rapid_cut += theory_remove(&bound->stock, block);
    else if (block_feeds(block))
        add_feed(bound, job, block);
}

void bound_reckon(struct bound *bound, const struct rig_job *job)
{
    bound_begin(bound, job);
    for (int i = 0; i < job->block_count; i++)
        bound_add(bound, job, &job->blocks[i]);
    catch_up(bound);
}

double bound_override(const struct bound *bound, double travel)
{
    return bound->override[(int)clamp(travel / BOUND_STEP, 0, bound->count - 1)];
}
