// SPDX-License-Identifier: GPL-2.0-or-later
// Motion, the plant and the model, wired together and stepped in a servo thread's order.
#ifndef CUPCUT_RIG_LATHE_H
#define CUPCUT_RIG_LATHE_H

#include "mailbox.h"
#include "model/cycle/servo_cycle.h"
#include "plant/plant.h"
#include "rig/motion.h"

struct lathe {
    const struct rig_job *job;
    long periods; // since the job began
    struct motion motion;
    struct rig_tool tool; // in use
    bool spindle_on;

    struct plant plant;
    struct plant_inputs plant_in;
    struct plant_outputs plant_out;

    struct state state;
    struct inputs in;
    struct outputs out;
    struct handover handover;
    struct setup setups[HANDOVER_SLOTS];
    struct blank blank;
    struct path_window path;
    uint32_t serial; // the last one given out

    bool timed;
    long step_ns; // what the model's last step took, if timed
};

// As just after loadrt. Free it with free().
struct lathe *lathe_new(void);
// Loads the job's setup and blank. The plant and the model go on from where they were.
void lathe_begin(struct lathe *lathe, const struct rig_job *job);
void lathe_step(struct lathe *lathe);

// A loader that is killed once it has written `bytes` of the setup, or that runs to its end.
#define WHOLE_LOAD SIZE_MAX
void lathe_load(struct lathe *lathe, const struct tool_settings *settings, size_t bytes);
const struct setup *lathe_setup(const struct lathe *lathe);

#endif
