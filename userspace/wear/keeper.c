// SPDX-License-Identifier: GPL-2.0-or-later
#include "wear/keeper.h"

#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "cli/options.h"
#include "wear/counts_file.h"
#include "wear/live_counts.h"

enum {
    POLL_MICROSECONDS = 100000,
    POLLS_PER_SAVE = 10,   // only while a tool cuts, which spares a memory card
    POLLS_PER_RETRY = 600, // after a write has failed, and has said so
};

static struct keeper {
    pthread_t thread;
    bool started;
    _Atomic bool stopping;
    struct link link; // a copy, since a wait writes to it
    struct counts_file file;
    bool has_read; // until then nothing is written, or counts could be lost
    bool unsaved;
    int polls_to_save;
    struct live_counts live[EDGE_RECORDS];
} keeper;

static bool is_newer(const struct edge_counts *stored, const struct edge_counts *live)
{
    return stored->edge > live->edge || stored->bearing > live->bearing;
}

static const struct live_counts *find_live(int32_t tool)
{
    for (const struct live_counts *live = keeper.live; live < keeper.live + EDGE_RECORDS; live++)
        if (live->state != RECORD_FREE && live->counts.tool == tool)
            return live;
    return NULL;
}

// A tool that is not in the file is given zeros, since the module must know that it has it all.
// Tools that have not been loaded yet go too, so that `worn` is right as soon as they are.
static void restore(void)
{
    const struct tool_list *list = &keeper.file.list;
    int room = 0;
    for (const struct live_counts *live = keeper.live; live < keeper.live + EDGE_RECORDS; live++) {
        const struct tool_counts *stored = tool_list_find(list, live->counts.tool);
        struct edge_counts counts =
            stored ? stored->counts : (struct edge_counts){.tool = live->counts.tool};
        room += live->state == RECORD_FREE;
        if (live->state == RECORD_PARTIAL ||
            (live->state == RECORD_WHOLE && is_newer(&counts, &live->counts)))
            live_counts_offer(&keeper.link, &counts);
    }
    for (int i = 0; i < list->count && room > 0; i++)
        if (!find_live(list->tools[i].counts.tool))
            room -= live_counts_offer(&keeper.link, &list->tools[i].counts);
}

static void collect(void)
{
    for (const struct live_counts *live = keeper.live; live < keeper.live + EDGE_RECORDS; live++) {
        const struct edge_counts *counts = &live->counts;
        if (live->state != RECORD_WHOLE || (counts->minutes == 0 && counts->edge == 0))
            continue;
        struct tool_counts *stored = tool_list_take(&keeper.file.list, counts->tool);
        if (!is_newer(&stored->counts, counts))
            keeper.unsaved |= tool_counts_update(stored, counts);
    }
}

static void keep(bool last)
{
    struct counts_file *file = &keeper.file;
    bool copied = live_counts_copy(&keeper.link, keeper.live);
    if (!counts_file_lock(file))
        return;
    if (!keeper.has_read || counts_file_is_other(file)) {
        keeper.has_read = counts_file_read(file);
        keeper.unsaved = file->known.st_ino == 0 && file->list.count > 0;
    }
    if (keeper.has_read && copied)
        collect();
    keeper.polls_to_save -= keeper.polls_to_save > 0;
    if (keeper.has_read && keeper.unsaved && (keeper.polls_to_save == 0 || last)) {
        keeper.unsaved = !counts_file_write(file);
        keeper.polls_to_save = keeper.unsaved ? POLLS_PER_RETRY : POLLS_PER_SAVE;
    }
    counts_file_unlock(file);
    if (keeper.has_read && copied && !last)
        restore();
}

static void *run(void *unused)
{
    while (!keeper.stopping && link_is_watcher(&keeper.link)) {
        keep(false);
        usleep(POLL_MICROSECONDS);
    }
    // The segment outlives the module, unless another has been loaded into it.
    if (keeper.link.mailbox->watcher == getpid())
        keep(true);
    return unused;
}

void keeper_start(const struct link *link, const char *ini_path)
{
    if (!live_counts_are_readable(link)) {
        cli_error("the module is from another build than this command, so the tools' counts are "
                  "not kept; install both from one");
        return;
    }
    keeper.link = *link;
    counts_file_name(&keeper.file, ini_path, link->name);
    int error = pthread_create(&keeper.thread, NULL, run, NULL);
    keeper.started = error == 0;
    if (error)
        cli_error("the tools' counts are not kept: %s", strerror(error));
}

void keeper_stop(void)
{
    keeper.stopping = true;
    if (keeper.started)
        pthread_join(keeper.thread, NULL);
    tool_list_free(&keeper.file.list);
}
