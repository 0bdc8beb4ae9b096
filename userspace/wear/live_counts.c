// SPDX-License-Identifier: GPL-2.0-or-later
#include "wear/live_counts.h"

#include "shared_instance.h"

static const struct shared_instance *instance_of(const struct link *link)
{
    return (const struct shared_instance *)link->mailbox;
}

bool live_counts_are_readable(const struct link *link)
{
    return link->size >= sizeof(struct shared_instance) &&
           instance_of(link)->size == sizeof(struct shared_instance);
}

bool live_counts_copy(struct link *link, struct live_counts live[EDGE_RECORDS])
{
    const struct edge_record *records = instance_of(link)->state.edge.records.records;
    for (int i = 0; i < EDGE_RECORDS; i++)
        live[i] = (struct live_counts){records[i].state, records[i].counts};
    // Whatever the module was writing then, it has finished once a period has ended.
    link_await_periods(link, 1);
    for (int i = 0; i < EDGE_RECORDS; i++) {
        const struct edge_counts *then = &live[i].counts, *now = &records[i].counts;
        if ((int32_t)live[i].state != records[i].state || then->tool != now->tool ||
            then->edge != now->edge || then->bearing != now->bearing)
            return false;
    }
    return true;
}

bool live_counts_offer(struct link *link, const struct edge_counts *counts)
{
    struct mailbox *mailbox = link->mailbox;
    if (atomic_load(&mailbox->counts_offered))
        return false;
    mailbox->counts = *counts;
    atomic_store(&mailbox->counts_offered, 1);
    return link_await_periods(link, 2);
}
