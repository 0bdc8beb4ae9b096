// SPDX-License-Identifier: GPL-2.0-or-later
#include "slips/watcher.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

// All in periods. The real one sleeps for 10, and task renews the status every 10.
enum { START = 300, POLL = 10, JITTER = 5, LONGEST_ANSWER = 10 };

static long up_to(struct slip_watcher *watcher, long most)
{
    return 1 + nrand48(watcher->dice) % most;
}

void slip_watcher_start(struct slip_watcher *watcher, long now)
{
    watcher->origin = (struct work_origin){0};
    watcher->killed = watcher->tool_replaced = false;
    watcher->saves = 0;
    watcher->answer_due = 0;
    watcher->next_look = now + START;
}

static void look(struct slip_watcher *watcher, const struct linuxcnc_state *linuxcnc)
{
    struct watch_block *block = &watcher->block;
    block->status = linuxcnc->block.status;
    block->table.count = linuxcnc->block.table.count;
    memcpy(block->table.tools, linuxcnc->block.table.tools,
           block->table.count * sizeof *block->table.tools);
    if (watcher->saves != linuxcnc->saves)
        work_origin_take_saved(&watcher->origin, &linuxcnc->saved);
    watcher->saves = linuxcnc->saves;
    work_origin_correct(&watcher->origin, &block->status, linuxcnc->moving_system);
    watcher->tool_replaced |= linuxcnc->tool != 0;
    if (watcher->tool_replaced)
        watcher->stored_tool = linuxcnc->tool;
    block->status.last_tool = watcher->tool_replaced ? 0 : watcher->stored_tool;
}

static void answer(struct slip_watcher *watcher, struct mailbox *mailbox)
{
    const struct watch_block *block = &watcher->block;
    memcpy(&mailbox->watches[handover_back(mailbox->watch_handover.word)], block,
           offsetof(struct watch_block, table.tools) +
               block->table.count * sizeof *block->table.tools);
    handover_offer(&mailbox->watch_handover);
    mailbox->watch_beat = watcher->asked_at;
}

void slip_watcher_step(struct slip_watcher *watcher, struct linuxcnc_state *linuxcnc,
                       struct mailbox *mailbox, long now)
{
    if (now >= watcher->silent_from && now < watcher->silent_until)
        return;
    if (watcher->killed && now >= watcher->silent_until)
        slip_watcher_start(watcher, now);
    if (watcher->answer_due == 0 && now >= watcher->next_look) {
        watcher->aborting = mailbox->wants_abort;
        watcher->asked_at = mailbox->periods;
        look(watcher, linuxcnc);
        watcher->answer_due = now + up_to(watcher, LONGEST_ANSWER);
    } else if (watcher->answer_due != 0 && now >= watcher->answer_due) {
        linuxcnc->aborted |= watcher->aborting;
        answer(watcher, mailbox);
        watcher->answer_due = 0;
        watcher->next_look = now + POLL - LONGEST_ANSWER / 2 + up_to(watcher, JITTER);
    }
}
