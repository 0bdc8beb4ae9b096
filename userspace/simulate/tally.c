// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/tally.h"

#include <errno.h>

#include "cli/options.h"

bool tally_begin(struct tally *tally)
{
    tally->passes = tmpfile();
    if (!tally->passes)
        cli_error("no room for the passes: %s", strerror(errno));
    return tally->passes != NULL;
}

static struct tally_row *row_of_tool(struct tally *tally, const struct tally_row *pass)
{
    for (int i = 0; i < tally->tool_count; i++)
        if (tally->tools[i].tool == pass->tool)
            return &tally->tools[i];
    tally->tool_count += tally->tool_count < TALLY_TOOLS;
    struct tally_row *row = &tally->tools[tally->tool_count - 1];
    *row = (struct tally_row){pass->tool, pass->line, pass->governed, .safe_feed = INFINITY};
    return row;
}

static void end_pass(struct tally *tally)
{
    struct tally_row *pass = &tally->pass.row, *tool = row_of_tool(tally, pass);
    const struct pass_sums *sums = &tally->pass.sums;
    pass->time = sums->pass.figures[PASS_TIME];
    pass->peak_use = sums->pass.figures[PASS_PEAK_USE];
    pass->safe_feed = sums->pass.figures[PASS_SAFE_FEED];
    pass->constant_time = pass_time_at(sums, pass->safe_feed);
    tool->passes++;
    tool->time += pass->time;
    tool->peak_use = greater(tool->peak_use, pass->peak_use);
    tool->safe_feed = lesser(tool->safe_feed, pass->safe_feed);
    for (int i = 0; i < LIMIT_COUNT; i++) {
        pass->limit_times[i] = sums->limit_times[i];
        tool->limit_times[i] += sums->limit_times[i];
    }
    fwrite(&tally->pass, sizeof tally->pass, 1, tally->passes);
    tally->pass_count++;
    tally->in_pass = false;
}

void tally_step(struct tally *tally, const struct frame *frame, const struct state *state,
                int32_t line)
{
    const struct outputs *out = &frame->out;
    struct tallied_pass *pass = &tally->pass;
    tally->time += frame->period;
    if (tally->in_pass &&
        (is_rapid_move(frame->in.motion_type) || frame->in.tool_number != pass->row.tool))
        end_pass(tally);
    if (!is_feed_move(frame->in.motion_type))
        return;
    if (!tally->in_pass) {
        pass->row = (struct tally_row){frame->in.tool_number, line, out->active, .passes = 1};
        pass_begin(&pass->sums, frame, tally->time);
        tally->in_pass = true;
    }
    pass->sums.threading = state->thread.cutting;
    pass_add(&pass->sums, frame, &state->job.cutter.settings);
    tally->feed_time += frame->period;
    tally->peak_use = greater(out->limit_use, tally->peak_use);
    tally->peak_power = greater(out->power, tally->peak_power);
    tally->peak_force = greater(out->force, tally->peak_force);
    tally->peak_torque = greater(out->torque, tally->peak_torque);
    tally->peak_chip = greater(out->chip_thickness, tally->peak_chip);
}

// A tool's best constant feed is known only now that all its passes are.
void tally_end(struct tally *tally)
{
    if (tally->in_pass)
        end_pass(tally);
    struct tallied_pass pass;
    for (tally_rewind(tally); fread(&pass, sizeof pass, 1, tally->passes) == 1;) {
        struct tally_row *tool = row_of_tool(tally, &pass.row);
        double time = pass_time_at(&pass.sums, tool->safe_feed);
        tool->constant_time += time;
        tally->constant_time += time;
    }
}

void tally_rewind(const struct tally *tally)
{
    rewind(tally->passes);
}

bool tally_next_pass(const struct tally *tally, struct tally_row *row)
{
    struct tallied_pass pass;
    if (fread(&pass, sizeof pass, 1, tally->passes) != 1)
        return false;
    *row = pass.row;
    return true;
}
