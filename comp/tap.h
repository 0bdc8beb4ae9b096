// SPDX-License-Identifier: GPL-2.0-or-later
// The realtime side of `cupcut record`: a ring of messages that the module fills and the recorder
// empties. The module never waits. When the ring is full it drops periods, and once there is room
// it begins again with a new copy of the model's state.
#ifndef CUPCUT_TAP_H
#define CUPCUT_TAP_H

#include <stdatomic.h>
#include <string.h>

#include "model/cycle/servo_cycle.h"

enum { TAP_RING_SIZE = 1 << 21 }; // bytes; about four seconds at 1 kHz

enum tap_kind {
    // Bytes from `offset` on, of the struct of that name.
    TAP_SETUP,
    TAP_BLANK,
    TAP_STATE,
    TAP_PATH,
    TAP_FRAME,
    TAP_START, // no bytes: the pieces so far add up to the state before the next frame
};

struct tap_message {
    uint32_t session;
    uint32_t kind; // enum tap_kind
    uint32_t offset;
    uint32_t size; // of the bytes that follow
};

// One period.
struct frame {
    uint64_t number; // a gap in these is a drop
    double period;   // s
    struct inputs in;
    struct outputs out;
};

struct tap {
    uint64_t model_tag;       // MODEL_TAG of the module's build
    _Atomic uint64_t periods; // the number of the next frame
    _Atomic uint32_t written; // bytes, by the module
    _Atomic uint32_t taken;   // bytes, by the recorder
    uint32_t last_session;    // the recorders number their sessions by this

    // The module's own: what it has sent in this session.
    uint32_t session;
    bool starting, streaming;
    uint32_t setup_serial, blank_serial, path_serial;
    size_t blank_bytes;
    uint32_t page_revisions[BOUND_COUNT][STOCK_PAGES]; // as they were sent; 0: not yet

    unsigned char ring[TAP_RING_SIZE];
};

// For each period in which a recorder's session is open: the first before the period's setup and
// blank are collected, the second after the step.
void tap_before(struct tap *tap, uint32_t session, const struct state *state,
                const struct config *config);
void tap_after(struct tap *tap, const struct config *config, const struct inputs *in,
               const struct outputs *out);

// How many of `size` bytes from `position` lie before the ring's end.
static inline size_t tap_straight(uint32_t position, size_t size)
{
    size_t room = TAP_RING_SIZE - position % TAP_RING_SIZE;
    return size < room ? size : room;
}

#endif
