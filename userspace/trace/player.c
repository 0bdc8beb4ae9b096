// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/player.h"

#define OTHER_SERIAL 0x80000000U // recorded serials count up from 1

static void adjust_cups(struct player *player)
{
    struct setup *setup = &player->setup;
    player->adjust(&setup->others, player->context);
    for (int i = 0; i < setup->tool_count; i++)
        player->adjust(&setup->tools[i].settings, player->context);
}

static void take_setup(struct player *player, const struct trace *trace)
{
    const struct setup *recorded = &trace->setup;
    struct setup *setup = &player->setup;
    memcpy(setup, player->other ? player->other : recorded, sizeof *setup);
    bool present = setup->serial != 0;
    player->lacked_setup |= !present && trace->setup_refused;
    // The pins are in the recording machine's unit, whatever another INI says.
    if (recorded->serial)
        setup->mm_per_unit = recorded->mm_per_unit;
    if (player->adjust)
        adjust_cups(player);
    setup->serial = recorded->serial;
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): both were read with zero padding
    player->own_setup = memcmp(setup, recorded, sizeof *setup) == 0 && !trace->setup_refused;
    if (!player->own_setup && present)
        setup->serial = recorded->serial | OTHER_SERIAL;
}

// Nobody was there to reset a fault that only the replay raises, and it would hide all later ones.
static void reset_own_fault(struct player *player, const struct frame *recorded, bool was_feeding)
{
    bool own = player->frame.out.fault && player->frame.out.fault_code != recorded->out.fault_code;
    if (own && was_feeding && !is_feed_move(recorded->in.motion_type)) {
        player->state.latch.reset = false;
        player->frame.in.reset = true;
    }
}

void player_step(struct player *player, const struct trace *trace)
{
    const struct frame *recorded = &trace->frame;
    struct frame *frame = &player->frame;
    if (trace->new_setup || trace->restarted)
        take_setup(player, trace);
    if (trace->restarted) {
        start_copy(&player->state, &trace->start);
        player->faithful = trace->start_kind == START_EXACT;
        if (trace->start_kind > player->worst_start)
            player->worst_start = trace->start_kind;
    }
    player->faithful &= player->own_setup;

    bool was_feeding = is_feed_move(frame->in.motion_type);
    frame->in = recorded->in;
    if (!player->faithful)
        reset_own_fault(player, recorded, was_feeding);
    struct config config = {&player->setup, &trace->blank, recorded->period,
                            trace->path.serial ? &trace->path : NULL};
    model_step(&player->state, &config, &frame->in, &frame->out);
    // The axes followed the recorded override. Told otherwise, the model would misjudge the
    // programmed feed, and find its own override ignored.
    if (!player->faithful)
        player->state.latch.override = clamp(recorded->out.feed_override, 0, 1);
}
