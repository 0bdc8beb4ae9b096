// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/story.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "model/cutting/scheme.h"

#define SAY(field, ...) snprintf(story->field, sizeof story->field, __VA_ARGS__)

static void tell_load(struct story *story, const struct snapshot *now)
{
    const struct outputs *out = &now->out;
    const struct tool_settings *settings = &now->settings;
    const struct {
        const char *name, *unit;
        double value, limit;
        int decimals;
    } loads[] = {{"power", "W", out->power, settings->max_power, 0},
                 {"force", "N", out->force, settings->max_force, 0},
                 {"torque", "N m", out->torque, settings->max_torque, 1},
                 {"chip", "mm", out->chip_thickness, settings->max_chip, 3}};
    double highest = -1;
    for (size_t i = 0; i < sizeof loads / sizeof *loads; i++) {
        if (loads[i].limit <= 0 || loads[i].value / loads[i].limit <= highest)
            continue;
        highest = loads[i].value / loads[i].limit;
        SAY(load, "%s %.*f of %g %s", loads[i].name, loads[i].decimals, loads[i].value,
            loads[i].limit, loads[i].unit);
    }
    // A generating cutter has no force model: its load is the meter's, and is on no pin.
    if (highest >= 0 && !scheme_of(settings)->has_forces)
        SAY(load, "metered load %.0f%% of its limit", 100 * out->limit_use);
}

static void tell_fault(struct story *story, const struct snapshot *now)
{
    const struct fault_text *fault = fault_text(now->out.fault_code);
    story->state = "fault";
    story->may_reset = !now->out.hold && !is_feed_move(now->in.motion_type);
    SAY(headline, "Fault %d, %s: %s", now->out.fault_code, fault->name, fault->reason);
    SAY(detail, "%c%s. %s", toupper((unsigned char)*fault->remedy), fault->remedy + 1,
        story->may_reset ? "Then reset."
        : now->out.hold  ? "The feed is held: abort the program, then reset."
                         : "The feed goes on, since enable is off. Reset once the move has ended.");
}

static bool is_slowed(const struct outputs *out)
{
    return out->limit != LIMIT_NONE && out->feed_override < 1;
}

static void tell_feed(struct story *story, const struct snapshot *now)
{
    const struct outputs *out = &now->out;
    double percent = 100 * out->feed_override;
    bool slowed = is_slowed(out);
    story->state = slowed ? "limited" : out->engaged ? "cutting" : "ready";
    if (slowed && out->limit <= LIMIT_CHIP) {
        SAY(headline, "Feed %.0f%%, set by %s", percent, limit_text(out->limit));
    } else if (slowed) {
        SAY(headline, "Feed %.0f%%, %s", percent, limit_text(out->limit));
    } else if (!now->in.enable) {
        story->state = "watching";
        SAY(headline, "Watching only: enable is off");
    } else if (is_feed_move(now->in.motion_type)) {
        SAY(headline, "Feed %.0f%%, no limit rules", percent);
    } else {
        SAY(headline, "Ready");
    }
}

static void tell_tool(struct story *story, const struct snapshot *now)
{
    const struct tool_settings *settings = &now->settings;
    int tool = now->tool;
    if (snapshot_has_cup(now))
        SAY(detail, "Tool %d, a %g mm %scup, is not cutting.", tool, settings->cutter_diameter,
            settings->cutter_drive == CUTTER_DRIVE_DRIVEN ? "driven " : "");
    else if (settings->drill_diameter > 0)
        SAY(detail, "Tool %d, a %g mm drill, is not cutting.", tool, settings->drill_diameter);
    else if (settings->tool_width > 0)
        SAY(detail, "Tool %d, a %g mm blade, is not cutting.", tool, settings->tool_width);
    else
        SAY(detail, "Tool %d, an insert, is not cutting.", tool);
}

static void tell_cut(struct story *story, const struct snapshot *now)
{
    const struct outputs *out = &now->out;
    int tool = now->tool;
    if (out->stock_unsure && is_slowed(out))
        SAY(detail,
            "The feed is slow because the part may have been changed. To get the speed back, state "
            "the blank, press Same part (the pin stock-same), or set KEEP_STOCK.");
    else if (!scheme_of(&now->settings)->has_forces)
        SAY(detail, "Tool %d rolls with Z, %.3f mm out of step.", tool, fabs(out->roll_error));
    else if (!out->engaged || out->feed_per_rev == 0)
        tell_tool(story, now);
    else if (now->shared->state.thread.cutting)
        SAY(detail, "Threading at a pitch of %.3f mm, which cannot be slowed.", out->feed_per_rev);
    else if (scheme_of(&now->settings)->engages_at_once)
        SAY(detail, "Sinking the seat %.3f mm a turn.", out->feed_per_rev);
    else
        SAY(detail, "Cutting %.2f mm deep, %.3f mm a turn.", out->depth, out->feed_per_rev);
}

void story_tell(struct story *story, const struct snapshot *now)
{
    *story = (struct story){.state = "off"};
    if (now->out.active)
        tell_load(story, now);
    if (!now->running) {
        SAY(headline, "Not running");
        SAY(detail, "Nothing is watched, and the pins keep their last values.");
    } else if (now->out.fault) {
        tell_fault(story, now);
    } else if (!now->out.ready) {
        SAY(headline, "No setup");
        SAY(detail, "%s", now->in.enable ? "A feed move will fault." : "The feed is left alone.");
    } else if (!now->out.active && now->tool == 0) {
        story->state = "other-tool";
        SAY(headline, "No tool is loaded");
        SAY(detail, "Give M6 or M61, and G43, before any cut in a stated blank.");
    } else if (!now->out.active) {
        story->state = "other-tool";
        SAY(headline, "Tool %d is not governed", now->tool);
        SAY(detail, "It is not in TOOLS, so it is not slowed. It still cuts the remembered stock.");
    } else {
        tell_feed(story, now);
        tell_cut(story, now);
        if (now->out.stock_unsure && !is_slowed(&now->out)) {
            size_t used = strlen(story->detail);
            snprintf(story->detail + used, sizeof story->detail - used,
                     " The part may have been changed.");
        }
    }
}
