// SPDX-License-Identifier: GPL-2.0-or-later
// One instance of the cupcut module, as it lies in its shared memory segment.
#ifndef CUPCUT_SHARED_INSTANCE_H
#define CUPCUT_SHARED_INSTANCE_H

#include "mailbox.h"
#include "model/cycle/servo_cycle.h"
#include "tap.h"

// Userspace may read `state` to show it, knowing that it changes meanwhile. The module keeps its
// pointers after this, where no other program has any business.
struct shared_instance {
    struct mailbox mailbox;
    uint32_t size; // of this struct
    // The recorder's, or 0. It lies here so that checking it costs no cache line of its own.
    _Atomic uint32_t tap_session;
    struct state state;
    struct tap tap;
};

#endif
