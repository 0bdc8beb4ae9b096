// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/story.h"

#include <ctype.h>
#include <stdio.h>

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
    if (highest >= 0 && settings->scheme == SCHEME_GENERATING)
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

static void tell_feed(struct story *story, const struct snapshot *now)
{
    const struct outputs *out = &now->out;
    double percent = 100 * out->feed_override;
    bool slowed = out->limit != LIMIT_NONE && out->feed_override < 1;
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

static void tell_cut(struct story *story, const struct snapshot *now)
{
    const struct outputs *out = &now->out;
    int tool = now->in.tool_number;
    if (now->settings.scheme == SCHEME_GENERATING)
        SAY(detail, "Tool %d rolls with Z, %.3f mm out of step.", tool, fabs(out->roll_error));
    else if (!out->engaged)
        SAY(detail, "Tool %d, a %g mm cup, is not cutting.", tool, now->settings.cutter_diameter);
    else if (now->settings.scheme == SCHEME_SPHERE)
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
    } else if (!now->out.active) {
        story->state = "other-tool";
        SAY(headline, "Tool %d is not a cup", now->in.tool_number);
        SAY(detail, "It is not in TOOLS, so its feed is left alone.");
    } else {
        tell_feed(story, now);
        tell_cut(story, now);
    }
}
