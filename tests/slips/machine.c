// SPDX-License-Identifier: GPL-2.0-or-later
#include "slips/machine.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "settings/read.h"

enum { HELD_PERIODS = 400 }; // that the operator takes to abort a move that a fault holds

void machine_start(struct machine *machine, const char *ini, struct place place)
{
    free(machine->module);
    struct module *module = machine->module = calloc(1, sizeof *module);
    assert(module);
    if (!setup_read_text("slips.ini", ini, strlen(ini), &module->setup))
        abort();
    module->setup.serial = 1;
    module->mailbox.watch_handover.word = handover_word(0, 1);
    pin_table_initialise(&input_pins, &module->in);
    pin_table_initialise(&output_pins, &module->out);
    module->in.enable = module->in.watch_needed = module->in.stock_by_call = true;
    machine->job.start = place;
    machine->job.block_count = 0;
    motion_start(&machine->motion, &machine->job);
    machine->watcher.silent_until = 0;
    slip_watcher_start(&machine->watcher, machine->periods);
}

static void step_motion(struct machine *machine)
{
    const struct watch_status *modes = &machine->linuxcnc.block.status;
    const struct outputs *out = &machine->module->out;
    bool held = out->hold && (modes->feed_hold_enabled || modes->feed_inhibit_enabled);
    machine->job.no_m52 = !modes->adaptive_feed_enabled;
    motion_step(&machine->motion, &(struct motion_inputs){.adaptive_feed = out->feed_override,
                                                          .hold = held || machine->braking,
                                                          .spindle = machine->plant_out.spindle_rps,
                                                          .at_speed = machine->plant_out.at_speed});
}

static void dump_period(const struct machine *machine)
{
    const struct inputs *in = &machine->module->in;
    const struct outputs *out = &machine->module->out;
    fprintf(
        machine->dump,
        "%ld type %d x %.3f z %.3f speed %.2f true-power %.0f cup %.0f tip %.3f %.3f power %.0f "
        "override %.3f limit %d fault %d unsure %d watch %d age %d\n",
        machine->periods, in->motion_type, in->x_pos, in->z_pos, machine->motion.speed,
        machine->plant_out.power, machine->plant_out.cutter_rpm, out->tip_diameter / 2, out->tip_z,
        out->power, out->feed_override, out->limit, out->fault_code, out->stock_unsure,
        in->watch_alive, in->watch_age);
}

static void step(struct machine *machine)
{
    struct module *module = machine->module;
    struct inputs *in = &module->in;
    const struct motion *motion = &machine->motion;
    step_motion(machine);
    in->x_pos = machine->plant_in.x_pos = motion->place.x;
    in->z_pos = machine->plant_in.z_pos = motion->place.z;
    in->motion_type = motion->type;
    in->distance_to_go = motion_done(motion) ? 0 : machine->job.blocks[0].length - motion->along;
    plant_step(&machine->plant, &machine->plant_in, PERIOD, &machine->plant_out);
    in->spindle_revs = machine->plant_out.spindle_revs;
    in->cutter_revs = machine->plant_out.cutter_revs;
    in->load_in = machine->plant_out.load_out;
    machine->peak = fmax(machine->peak, machine->plant_out.power);

    machine->linuxcnc.tool = in->tool_number;
    machine->linuxcnc.moving_system = motion->type == MOTION_NONE ? 0 : machine->linuxcnc.system;
    slip_watcher_step(&machine->watcher, &machine->linuxcnc, &module->mailbox, machine->periods++);
    watch_inputs_update(&module->reader, &module->mailbox, PERIOD, in);
    model_step(&module->state, &(struct config){.setup = &module->setup, .period = PERIOD}, in,
               &module->out);
    module->mailbox.wants_abort = model_needs_abort(in, &module->out);
    module->mailbox.periods++;
    if (machine->dump)
        dump_period(machine);
}

void machine_wait(struct machine *machine, long periods)
{
    for (long i = 0; i < periods; i++)
        step(machine);
}

static enum outcome run_move(struct machine *machine, long patience)
{
    for (long held = 0; !motion_done(&machine->motion); patience--) {
        held += machine->module->out.hold && machine->motion.speed == 0;
        if (machine->linuxcnc.aborted)
            return MOVE_ABORTED;
        if (held > HELD_PERIODS)
            return MOVE_HELD;
        if (patience == 0)
            return MOVE_TOO_LONG;
        step(machine);
    }
    return MOVE_DONE;
}

enum outcome machine_move(struct machine *machine, struct block block, long patience)
{
    struct motion *motion = &machine->motion;
    block.from = motion->place;
    block.length = hypot(block.to.x - block.from.x, block.to.z - block.from.z);
    machine->peak = 0;
    if (block.length < 1e-9)
        return MOVE_DONE;
    machine->job.blocks[0] = block;
    machine->job.block_count = 1;
    motion->block = 0;
    motion->along = 0;
    machine->linuxcnc.aborted = false;
    enum outcome end = run_move(machine, patience);
    for (machine->braking = true; !motion_done(motion) && motion->speed > 0;)
        step(machine);
    machine->braking = false;
    motion->block = 1;
    return end;
}
