// SPDX-License-Identifier: GPL-2.0-or-later
// Tells a G33 or G76 pass from a plain feed. LinuxCNC reports both alike, but only before the first
// does motion ask the spindle's encoder for its index.
#ifndef CUPCUT_MODEL_MEASURE_THREAD_PASS_H
#define CUPCUT_MODEL_MEASURE_THREAD_PASS_H

#include <stdbool.h>

struct thread_pass {
    bool indexed; // motion has asked for the index, and the moves that follow have not ended
    bool cutting;
};

static inline void thread_pass_step(struct thread_pass *pass, bool index_enable, bool feeding,
                                    bool rapid)
{
    bool ended = rapid || (pass->cutting && !feeding);
    pass->indexed = index_enable || (pass->indexed && !ended);
    pass->cutting = pass->indexed && feeding;
}

#endif
