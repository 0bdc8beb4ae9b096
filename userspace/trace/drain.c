// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/drain.h"

static void copy_out(const struct tap *tap, uint32_t position, void *bytes, size_t size)
{
    size_t straight = tap_straight(position, size);
    memcpy(bytes, &tap->ring[position % TAP_RING_SIZE], straight);
    memcpy((char *)bytes + straight, tap->ring, size - straight);
}

bool drain_is_done(const struct drain *drain)
{
    return drain->garbled || drain->writer->error ||
           drain->seconds + drain->frame.period / 2 >= drain->most_seconds;
}

// Marks the periods before `number` that never came.
static void note_loss(struct drain *drain, uint64_t number)
{
    if (drain->periods == 0 || number <= drain->next_number || drain_is_done(drain))
        return;
    double period = drain->frame.period;
    uint64_t lost = (uint64_t)lesser((double)(number - drain->next_number),
                                     round((drain->most_seconds - drain->seconds) / period));
    writer_lost(drain->writer, lost);
    drain->lost += lost;
    drain->seconds += (double)lost * period;
}

static void take_frame(struct drain *drain)
{
    note_loss(drain, drain->frame.number);
    if (drain_is_done(drain))
        return;
    writer_config(drain->writer, &drain->setup, &drain->blank);
    writer_path(drain->writer, &drain->path);
    writer_period(drain->writer, &drain->frame);
    drain->next_number = drain->frame.number + 1;
    drain->periods++;
    drain->seconds += drain->frame.period;
}

static void take_message(struct drain *drain, struct tap_message message, uint32_t position)
{
    const struct {
        void *whole;
        size_t size;
    } copies[] = {
        [TAP_SETUP] = {&drain->setup, sizeof drain->setup},
        [TAP_BLANK] = {&drain->blank, sizeof drain->blank},
        [TAP_STATE] = {&drain->state, sizeof drain->state},
        [TAP_PATH] = {&drain->path, sizeof drain->path},
        [TAP_FRAME] = {&drain->frame, sizeof drain->frame},
    };
    if (message.kind == TAP_START) {
        writer_config(drain->writer, &drain->setup, &drain->blank);
        writer_start(drain->writer, &drain->state);
        return;
    }
    drain->garbled = message.kind > TAP_FRAME ||
                     (uint64_t)message.offset + message.size > copies[message.kind].size;
    if (drain->garbled)
        return;
    copy_out(drain->tap, position, (char *)copies[message.kind].whole + message.offset,
             message.size);
    if (message.kind == TAP_FRAME)
        take_frame(drain);
}

bool drain_take(struct drain *drain)
{
    struct tap *tap = drain->tap;
    uint32_t first = atomic_load(&tap->taken), position = first;
    uint32_t end = atomic_load(&tap->written);
    while (position != end && !drain_is_done(drain)) {
        struct tap_message message;
        copy_out(tap, position, &message, sizeof message);
        drain->garbled = end - position > TAP_RING_SIZE ||
                         (uint64_t)message.size + sizeof message > end - position;
        // What a killed recorder left behind belongs to another session.
        if (!drain->garbled && message.session == drain->session)
            take_message(drain, message, position + sizeof message);
        // This fails only if LinuxCNC has restarted meanwhile, and cleared the ring.
        uint32_t next = position + sizeof message + message.size;
        drain->garbled =
            drain->garbled || !atomic_compare_exchange_strong(&tap->taken, &position, next);
        position = next;
    }
    return position != first;
}

void drain_finish(struct drain *drain)
{
    uint64_t periods = atomic_load(&drain->tap->periods);
    drain_take(drain);
    note_loss(drain, periods);
}
