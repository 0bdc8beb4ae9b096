// SPDX-License-Identifier: GPL-2.0-or-later
// The module's side of the stored counts: from the mailbox to the model's inputs, one tool a
// period.
#ifndef CUPCUT_COUNTS_INPUTS_H
#define CUPCUT_COUNTS_INPUTS_H

#include "mailbox.h"
#include "model/base/pins.h"

#define TAKE_STORED(type, field, ...) in->stored_##field = mailbox->counts.field;

// Once a period, after watch_inputs_update().
static inline void counts_inputs_update(struct mailbox *mailbox, struct inputs *in)
{
    in->counts_stored = atomic_load_explicit(&mailbox->counts_offered, memory_order_acquire);
    if (!in->counts_stored)
        return;
    EDGE_COUNTS(TAKE_STORED, , )
    atomic_store(&mailbox->counts_offered, 0);
}

#endif
