// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/state.h"

#define NOTICE_TIME 2.0 // s; long enough for a panel to see it

static void tell(struct back_off *back_off, enum notice notice)
{
    if (notice == NOTICE_NONE)
        return;
    back_off->notice = notice;
    back_off->notice_left = NOTICE_TIME;
}

static bool has_place(const struct inputs *in)
{
    return usable(in->x_pos) && usable(in->z_pos);
}

static struct retract_signs read_signs(const struct state *state, const struct inputs *in)
{
    double mm = state->job.mm_per_unit;
    return (struct retract_signs){.axes = has_place(in)
                                              ? (struct vec2){-in->z_pos * mm, in->x_pos * mm}
                                              : state->back_off.retract.anchor,
                                  .side = state->side < 0 ? -1 : 1,
                                  .can_move = in->retract_ready && in->homed && has_place(in),
                                  .arrived = in->retract_arrived,
                                  .faulted = state->latch.fault != FAULT_NONE,
                                  .feed_move = is_feed_move(in->motion_type),
                                  .threading = state->thread.cutting};
}

// These faults come from a sensor, which knows better than the stated blank.
static bool is_in_cut(const struct cycle_data *cycle, enum fault fault)
{
    return way_starts_in_stock(cycle) || fault == FAULT_UNEXPECTED_STOCK ||
           fault == FAULT_OVERLOAD || fault == FAULT_STALL;
}

static void watch_cut(struct state *state, const struct cycle_data *cycle, const struct inputs *in)
{
    struct back_off *back_off = &state->back_off;
    bool can_move = in->retract_ready && in->homed;
    if (!can_move && !back_off->told_unready)
        tell(back_off, NOTICE_CANNOT_RETRACT);
    back_off->told_unready = !can_move;
    enum fault fault = state->latch.fault;
    // A threading pass cannot be stopped, and an offset in it would cut the thread away.
    if (fault == FAULT_NONE || back_off->faulted || !can_move || state->thread.cutting ||
        !is_in_cut(cycle, fault))
        return;
    struct retract_signs signs = read_signs(state, in);
    if (signs.can_move && cycle->place_known && cycle->stock_known)
        retract_begin(&back_off->retract, cycle, &signs);
    else
        tell(back_off, NOTICE_NO_WAY_OUT);
}

static bool differ(struct vec2 a, struct vec2 b)
{
    return a.axial != b.axial || a.radial != b.radial;
}

// A program that sets an offset means the place that it has commanded, which is right.
static void watch_touch_off(struct back_off *back_off, const struct inputs *in)
{
    struct touch_off last = back_off->touch_off;
    struct touch_off now = {in->work_system,
                            in->tool_number,
                            {in->work_z_offset, in->work_x_offset},
                            {in->table_z_offset, in->table_x_offset}};
    if (!in->watch_alive)
        return;
    back_off->touch_off = now;
    bool changed = (now.system == last.system && differ(now.work, last.work)) ||
                   (now.tool == last.tool && differ(now.table, last.table));
    if (changed && !in->program_running && retract_stands(&back_off->retract))
        tell(back_off, NOTICE_TOUCHED_OFF);
}

static void move(struct state *state, const struct cycle_data *cycle, const struct inputs *in,
                 struct outputs *out)
{
    struct back_off *back_off = &state->back_off;
    struct retract *retract = &back_off->retract;
    // Switched on again, LinuxCNC drops the offset without moving. To give it back would then drive
    // the tool into the work.
    if (!in->retract_ready) {
        *retract = (struct retract){0};
        return;
    }
    struct retract_signs signs = read_signs(state, in);
    enum fault fault;
    watch_touch_off(back_off, in);
    tell(back_off, retract_step(retract, cycle, &signs, &fault));
    latch_raise(&state->latch, fault);
    // What it has begun it must see through, even if `enable` is turned off.
    state->latch.in_charge |= retract_stands(retract);
    out->retracted = retract_stands(retract);
    out->retract_x = retract->offset.radial / state->job.mm_per_unit;
    out->retract_z = 0 - retract->offset.axial / state->job.mm_per_unit;
}

void back_off_step(struct state *state, const struct cycle_data *cycle, const struct inputs *in,
                   struct outputs *out)
{
    struct back_off *back_off = &state->back_off;
    if (back_off->retract.stage != RETRACT_NONE)
        move(state, cycle, in, out);
    else if (cycle->cutter->settings.retract > 0 && cycle->feeding && state->job.governed &&
             state->latch.in_charge && cutter_scheme(cycle->cutter)->has_forces)
        watch_cut(state, cycle, in);
    back_off->faulted = state->latch.fault != FAULT_NONE;
    if (back_off->notice_left > 0) {
        back_off->notice_left -= cycle->period;
        out->notice = back_off->notice;
    }
}
