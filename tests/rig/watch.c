// SPDX-License-Identifier: GPL-2.0-or-later
#include "rig/watch.h"

#include <string.h>

#include "model/base/fault_codes.h"
#include "model/base/units.h"
#include "rig/compare.h"

#define OVERLOAD 1.1
#define SWING 1.05 // a smaller change of the override is not counted

void watch_begin(struct watch *watch, const struct rig_job *job)
{
    memset(&watch->swings, 0, sizeof *watch - offsetof(struct watch, swings));
    bound_reckon(&watch->bound, job);
    watch->result = (struct result){.bound = watch->bound.seconds,
                                    .tolerant = watch->bound.tolerant_seconds,
                                    .constant = watch->bound.constant_seconds,
                                    .least_override = watch->bound.least_override,
                                    .rpm = job->rpm,
                                    .load_lag = job->stated.load_scale ? job->stated.load_lag : 0,
                                    .cutter_counts = job->stated.cutter_counts,
                                    .mishap = job->mishap,
                                    .tools = job->tool_count,
                                    .governed_bound = watch->bound.governed_seconds,
                                    .rapid_cut = watch->bound.rapid_cut,
                                    .described = job_is_fully_described(job),
                                    .delay = -1,
                                    .ratio_kept = 1};
}

static int heading_of(double from, double to)
{
    return (to > from * SWING) - (to < from / SWING);
}

static int count_swings(struct swings *swings, const struct motion *motion, double ideal,
                        double override)
{
    if (heading_of(swings->ideal, ideal) || motion->block != swings->block ||
        motion->event != swings->event)
        *swings = (struct swings){ideal, motion->block, motion->event, override, 0, 0};
    int heading = heading_of(swings->extreme, override);
    if (heading && heading != swings->heading) {
        swings->count += swings->heading != 0;
        swings->heading = heading;
    }
    if ((override - swings->extreme) * swings->heading > 0)
        swings->extreme = override;
    return swings->count;
}

static void watch_load(struct watch *watch, const struct lathe *lathe)
{
    const struct plant_outputs *plant = &lathe->plant_out;
    struct result *result = &watch->result;
    double use =
        limit_use(&lathe->tool.truth, (struct theory_loads){plant->force, plant->torque,
                                                            plant->power, plant->chip_thickness});
    if (use > result->peak) {
        result->peak = use;
        result->blind_before = watch->blind;
        result->peak_tool = lathe->tool.number;
        result->peak_at = (double)lathe->periods * PERIOD;
    }
    double flank = lathe->tool.truth.flank_load + plant->flank_wear;
    result->false_flank = greater(lathe->out.flank_load - flank, result->false_flank);
    watch->overloaded = use > OVERLOAD ? watch->overloaded + PERIOD : 0;
    result->overload = greater(watch->overloaded, result->overload);
}

// Since the period before, the look-ahead has made or renewed a whole probe that is no copy.
static bool has_hurried(struct probe_count *before, const struct lookahead *lookahead)
{
    uint32_t made = lookahead->next - before->next;
    bool hurried = made > 1 ||
                   (made == 1 && before->stage != STAGE_DIVIDED && !lookahead->repeats) ||
                   (lookahead->stale && lookahead->renewing != before->renewing);
    *before = (struct probe_count){lookahead->next, lookahead->renewing, lookahead->stage};
    return hurried;
}

void watch_period(struct watch *watch, const struct lathe *lathe)
{
    const struct motion *motion = &lathe->motion;
    const struct outputs *out = &lathe->out;
    struct result *result = &watch->result;
    bool feeding = motion_feeding(motion), governed = lathe->tool.governed && !motion->threading;
    watch->blind = lathe->state.run.follower.on_path ? 0 : watch->blind + PERIOD;
    if (governed)
        watch_load(watch, lathe);
    if (lathe->tool.governed)
        watch->work += lathe->plant_out.power * PERIOD;
    else
        result->other_slowed |= !out->fault && (out->hold || out->feed_override != 1);
    // What a blade parts off can no longer be compared at the end.
    if (motion->tool != watch->tool && lathe->tool.truth.tool_width > 0)
        compare_parts(lathe, NULL, result);
    watch->tool = motion->tool;
    if (feeding && motion->pause_left == 0 && !motion->index_enable) {
        result->seconds += PERIOD;
        result->hurried += has_hurried(&watch->probes, &lathe->state.lookahead) ? PERIOD : 0;
        result->on_path += lathe->state.run.follower.on_path ? PERIOD : 0;
        result->governed_seconds += governed ? PERIOD : 0;
        // In air nothing answers the feed, so it cannot oscillate: it only slows for stock that may
        // come.
        if (!lathe->plant_out.engaged)
            watch->swings.ideal = 0;
        int swings =
            count_swings(&watch->swings, motion, bound_override(&watch->bound, motion->travel),
                         out->feed_override);
        result->swings = swings > result->swings ? swings : result->swings;
    }
    if (!result->fault)
        result->fault = out->fault_code;
    watch->released |= result->fault && feeding && (!out->hold || out->feed_override != 0);
    result->rapid_slowed |= !feeding && out->feed_override != 1;
    result->slipping |= out->slipping;
    result->meter_suspect |= out->meter_suspect;
    result->doubted |= out->limit == LIMIT_DOUBT;
    result->notice = out->notice ? out->notice : result->notice;
    long bin = lathe->step_ns / COST_BIN_NS;
    if (lathe->timed && lathe->plant_out.engaged)
        watch->costs[bin < COST_BINS ? bin : COST_BINS - 1]++;
}

static int cost_at(const struct watch *watch, double share)
{
    long total = 0, below = 0;
    for (int bin = 0; bin < COST_BINS; bin++)
        total += watch->costs[bin];
    int bin = 0;
    while ((double)(below += watch->costs[bin]) < share * (double)total)
        bin++;
    return bin * COST_BIN_NS;
}

void watch_end(struct watch *watch, const struct lathe *lathe)
{
    struct result *result = &watch->result;
    result->finished = motion_done(&lathe->motion);
    result->stopped =
        !result->finished && motion_feeding(&lathe->motion) && lathe->motion.speed == 0;
    result->held = result->fault && lathe->out.fault && !watch->released;
    result->work_ratio = lathe->out.work / greater(watch->work, 1);
    result->last_tool = lathe->tool.number;
    if (result->finished && result->tools)
        compare_parts(lathe, &watch->bound.stock, result);
    result->lathe_seconds = (double)lathe->periods * PERIOD;
    result->median_ns = cost_at(watch, 0.5);
    result->p99_ns = cost_at(watch, 0.99);
}
