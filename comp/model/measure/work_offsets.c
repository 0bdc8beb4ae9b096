// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/work_offsets.h"

#include "model/base/units.h"

#define SAME_OFFSET 0.001 // mm

static bool differ(struct work_offset a, struct work_offset b)
{
    return fabs(a.x - b.x) > SAME_OFFSET || fabs(a.z - b.z) > SAME_OFFSET;
}

static struct work_offset sum(const struct offsets_seen *seen)
{
    return (struct work_offset){seen->g5x.x + seen->g92.x, seen->g5x.z + seen->g92.z};
}

static struct work_offset less(struct work_offset a, struct work_offset b)
{
    return (struct work_offset){a.x - b.x, a.z - b.z};
}

void work_offsets_state(struct work_offsets *offsets, double x, double z)
{
    struct work_offset g92 = offsets->frame.g92;
    offsets->axis = x;
    offsets->holds_blank = true;
    offsets->unseen_stop = false;
    offsets->frame = offsets->last = (struct offsets_seen){
        .g5x = less((struct work_offset){x, z}, g92), .g92 = g92, .running = true};
}

// The first look after the blank call shows how its sum divides, unless the offsets may have
// moved on since.
static void divide_sum(struct work_offsets *offsets, const struct offsets_seen *now)
{
    struct work_offset stated = sum(&offsets->frame);
    if (offsets->unseen_stop || fabs(sum(now).x - stated.x) > LARGEST_ALLOWANCE)
        return;
    offsets->frame = offsets->last = (struct offsets_seen){
        .g5x = now->g5x, .g92 = less(stated, now->g5x), .system = now->system, .running = true};
}

// Returns the mm of Z by which the stock moves with the work system's offsets.
static double follow_system(struct work_offsets *offsets, const struct offsets_seen *now,
                            bool by_hand)
{
    struct offsets_seen *frame = &offsets->frame;
    struct work_offset moved = less(now->g5x, frame->g5x);
    bool other_system = now->system != frame->system;
    // A second setup of one tool has the same X0. Another tool of a gang never has.
    if (other_system && frame->system != 0 && fabs(moved.x) <= SAME_OFFSET)
        return 0;
    bool other_tool = other_system && (frame->system != 0 || offsets->holds_blank);
    // A system can be touched off while another is in force.
    bool touched_off = by_hand || now->system != offsets->last.system;
    frame->system = now->system;
    frame->g5x.z = now->g5x.z;
    if (touched_off || other_system || fabs(moved.x) > LARGEST_ALLOWANCE)
        frame->g5x.x = now->g5x.x;
    return other_tool || (touched_off && offsets->holds_blank) ? moved.z : 0;
}

// Likewise for G92 and G52, which a program also uses for allowances.
static struct stock_move follow_g92(struct work_offsets *offsets, const struct offsets_seen *now,
                                    bool by_hand)
{
    struct work_offset *g92 = &offsets->frame.g92, moved = less(now->g92, *g92);
    bool far = fabs(moved.x) > LARGEST_ALLOWANCE;
    bool touched_off = by_hand && differ(now->g92, offsets->last.g92);
    if (far || touched_off || (!now->running && !offsets->holds_blank))
        g92->x = now->g92.x;
    // To clear it is no touch-off, and the end of a program may do that.
    bool cleared = !differ(now->g92, (struct work_offset){0, 0});
    // Cuts move with the axis after a touch-off, but stay where they are after an allowance.
    bool guessed = offsets->holds_blank && touched_off && !far && (offsets->unseen_stop || cleared);
    if (!far && (!touched_off || cleared))
        return (struct stock_move){.guessed = guessed};
    g92->z = now->g92.z;
    return (struct stock_move){offsets->holds_blank ? moved.z : 0, guessed};
}

struct stock_move work_offsets_follow(struct work_offsets *offsets, struct offsets_seen now)
{
    if (offsets->frame.system == 0 && offsets->holds_blank)
        divide_sum(offsets, &now);
    bool by_hand = offsets->unseen_stop || (!offsets->last.running && !now.running);
    struct stock_move move = follow_g92(offsets, &now, by_hand);
    move.z += follow_system(offsets, &now, by_hand);
    offsets->axis = sum(&offsets->frame).x;
    offsets->last = now;
    offsets->unseen_stop = false;
    return move;
}
