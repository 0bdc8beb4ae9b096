// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch_inputs.h"

// By halving: ten steps for the largest table.
static const struct watch_tool *find_tool(const struct watch_table *table, int32_t number)
{
    int low = 0, high = table->count < WATCH_MAX_TOOLS ? table->count : WATCH_MAX_TOOLS;
    while (low < high) {
        int middle = (low + high) / 2;
        if (table->tools[middle].number == number)
            return &table->tools[middle];
        if (table->tools[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

#define RESET_ROW(type, field, name, unit, initial, meaning) in->field = (initial);

static void resolve_status(const struct watch_status *status, struct inputs *in)
{
    in->program_running = status->program_running;
    in->program_paused = status->program_paused;
    in->adaptive_feed_on = status->adaptive_feed_enabled;
    in->feed_hold_on = status->feed_hold_enabled;
    in->feed_inhibit_on = status->feed_inhibit_enabled;
    in->work_system = status->g5x_index;
    in->work_x_offset = status->g5x_x + status->g92_x;
    in->work_z_offset = status->g5x_z + status->g92_z;
    in->g92_x_offset = status->g92_x;
    in->g92_z_offset = status->g92_z;
    in->last_tool = status->last_tool;
}

// `block` is NULL before the first. Of one that is stale, only a tool's offsets and the axes'
// limits are still the best that is known.
static void resolve(const struct watch_block *block, bool alive, struct inputs *in)
{
    CUPCUT_WATCHED(RESET_ROW)
    if (!block)
        return;
    in->watch_alive = alive;
    in->axis_acceleration = block->status.acceleration;
    in->axis_jerk = block->status.jerk;
    if (alive)
        resolve_status(&block->status, in);
    const struct watch_tool *tool =
        find_tool(&block->table, in->tool_number ? in->tool_number : block->status.last_tool);
    if (!tool)
        return;
    in->tool_listed = true;
    in->table_x_offset = tool->x_offset;
    in->table_z_offset = tool->z_offset;
    if (!alive)
        return;
    in->tool_diameter = tool->diameter;
    in->tool_front_angle = tool->front_angle;
    in->tool_back_angle = tool->back_angle;
    in->tool_orientation = tool->orientation;
}

void watch_inputs_update(struct watch_reader *reader, struct mailbox *mailbox, double period,
                         struct inputs *in)
{
    // The beat first: the block that it vouches for was offered before it.
    uint32_t beat = atomic_load_explicit(&mailbox->watch_beat, memory_order_acquire);
    uint32_t word = atomic_load(&mailbox->watch_handover.word);
    bool offered = word & HANDOVER_FRESH;
    if (offered && handover_take(&mailbox->watch_handover, word))
        reader->block = &mailbox->watches[handover_middle(word)];
    else if (offered)
        beat = reader->beat; // that block is not here yet

    // Only a new beat revives it, so an old one does not look young when the count wraps.
    uint32_t age = atomic_load_explicit(&mailbox->periods, memory_order_relaxed) - beat;
    bool alive = (in->watch_alive || beat != reader->beat) && age * period < WATCH_LIFETIME;
    reader->beat = beat;
    if (offered || alive != in->watch_alive || in->tool_number != reader->tool)
        resolve(reader->block, alive, in);
    reader->tool = in->tool_number;
    in->watch_age = in->watch_alive ? (int32_t)age : 0;
}
