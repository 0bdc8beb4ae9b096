// SPDX-License-Identifier: GPL-2.0-or-later
// What the cupcut module and the `cupcut` command share. It stands at the start of each
// instance's segment (see segment.h). The realtime side never waits for the other.
#ifndef CUPCUT_MAILBOX_H
#define CUPCUT_MAILBOX_H

#include <stdatomic.h>
#include <stdbool.h>

#include "model/base/blank_profile.h"
#include "model/base/edge_counts.h"
#include "model/base/path_window.h"
#include "model/base/settings.h"
#include "watch_block.h"

#define MAILBOX_MAGIC 0x43555043U // "CUPC"
enum { MAILBOX_VERSION = 3, MAILBOX_NAME_SIZE = 64 };

// Three slots pass a block to the module whole or not at all. The module reads the front slot,
// the middle one waits, and the command writes the third. One word says which is which, so a
// command that is killed at any moment leaves nothing half done.
enum { HANDOVER_SLOTS = 3, HANDOVER_FRESH = 16 };
struct handover {
    _Atomic uint32_t word; // front | middle << 2 | HANDOVER_FRESH
};

static inline uint32_t handover_word(uint32_t front, uint32_t middle)
{
    return front | middle << 2;
}

static inline uint32_t handover_front(uint32_t word)
{
    return (word & 3) % HANDOVER_SLOTS;
}

static inline uint32_t handover_middle(uint32_t word)
{
    return (word >> 2 & 3) % HANDOVER_SLOTS;
}

// Command: the slot to fill. The module only swaps the other two, so this one stays free.
static inline uint32_t handover_back(uint32_t word)
{
    return (HANDOVER_SLOTS - handover_front(word) - handover_middle(word)) % HANDOVER_SLOTS;
}

// Command: offers the slot that it has filled, in place of any that is still waiting.
static inline void handover_offer(struct handover *handover)
{
    uint32_t word = atomic_load(&handover->word);
    uint32_t offered;
    do
        offered = handover_word(handover_front(word), handover_back(word)) | HANDOVER_FRESH;
    while (!atomic_compare_exchange_weak(&handover->word, &word, offered));
}

// Module: takes the slot that `word` showed waiting, or turns it down. Both try once and never
// wait: if the command has just offered another, the next period finds that one.
static inline bool handover_take(struct handover *handover, uint32_t word)
{
    uint32_t swapped = handover_word(handover_middle(word), handover_front(word));
    return atomic_compare_exchange_strong(&handover->word, &word, swapped);
}

static inline bool handover_decline(struct handover *handover, uint32_t word)
{
    return atomic_compare_exchange_strong(&handover->word, &word, word & ~HANDOVER_FRESH);
}

enum blank_answer { BLANK_TAKEN, BLANK_REFUSED_CUTTING };

struct mailbox {
    _Atomic uint32_t magic; // written last, when the instance is complete
    uint32_t version;
    uint32_t size; // of this struct
    char name[MAILBOX_NAME_SIZE];

    _Atomic uint32_t periods; // counts up while the module's function runs
    _Atomic int32_t writer;   // process id of the one command that may fill a slot, or 0

    struct handover setup_handover;
    struct handover blank_handover;
    _Atomic uint32_t answered_blank; // serial of the last blank that the module answered
    _Atomic uint32_t blank_answer;   // enum blank_answer; written before answered_blank

    // `cupcut watch` fills its slots without `writer`, so that it and a command never wait for each
    // other.
    struct handover watch_handover, path_handover;
    _Atomic uint32_t watch_beat;  // `periods` when it asked for the status that it last got
    _Atomic uint32_t wants_abort; // the module must stop a move, and G-code has masked its pins
    _Atomic int32_t watcher;      // its process id, or 0
    int32_t host;                 // the process id of the module

    // The watcher fills `counts` only while this is 0, and the module clears it once it has them.
    _Atomic uint32_t counts_offered;
    struct edge_counts counts;

    struct setup setups[HANDOVER_SLOTS]; // a serial of 0: none yet
    struct blank blanks[HANDOVER_SLOTS];
    struct watch_block watches[HANDOVER_SLOTS];
    struct path_window paths[HANDOVER_SLOTS];
};

#endif
