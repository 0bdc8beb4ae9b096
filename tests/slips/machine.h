// SPDX-License-Identifier: GPL-2.0-or-later
// The rig's motion, the plant, the watcher and the model, all in machine coordinates and mm. It
// makes one move at a time, for a stand-in of LinuxCNC's interpreter.
#ifndef CUPCUT_SLIPS_MACHINE_H
#define CUPCUT_SLIPS_MACHINE_H

#include <stdio.h>

#include "model/cycle/servo_cycle.h"
#include "plant/plant.h"
#include "rig/motion.h"
#include "slips/watcher.h"
#include "watch_inputs.h"

// What LinuxCNC's restart unloads.
struct module {
    struct setup setup;
    struct inputs in;
    struct outputs out;
    struct watch_reader reader;
    struct mailbox mailbox;
    struct state state;
};

struct machine {
    long periods;
    struct rig_job job; // of one block
    struct motion motion;
    bool braking; // for an abort
    struct linuxcnc_state linuxcnc;
    struct slip_watcher watcher;
    struct module *module;
    struct plant_inputs plant_in;
    struct plant_outputs plant_out;
    double peak; // W of true power in this move
    FILE *dump;  // takes a row each period, unless it is NULL
    struct plant plant;
};

enum outcome { MOVE_DONE, MOVE_HELD, MOVE_TOO_LONG, MOVE_ABORTED };

// As when LinuxCNC starts, with the text of an INI. The plant stays as it is.
void machine_start(struct machine *machine, const char *ini, struct place place);
void machine_wait(struct machine *machine, long periods);
// The axes are at rest afterwards: a move that is held, or outlasts `patience` periods, is aborted.
enum outcome machine_move(struct machine *machine, struct block block, long patience);

#endif
