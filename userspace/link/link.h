// SPDX-License-Identifier: GPL-2.0-or-later
// The command's side of an instance's mailbox. It needs no LinuxCNC library and registers
// nothing, so a command that is killed leaves nothing behind.
#ifndef CUPCUT_LINK_LINK_H
#define CUPCUT_LINK_LINK_H

#include <stddef.h>

#include "mailbox.h"

#define LINK_DEFAULT_NAME "cupcut.0"
// The row for a verb's table of options; `name` is a const char *.
#define LINK_NAME_OPTION(name) \
    { \
        "name", 0, "NAME", "the module's instance (default " LINK_DEFAULT_NAME ")", \
            .text = &(name) \
    }

struct link {
    struct mailbox *mailbox; // at the start of the segment
    size_t size;             // of the whole segment
    int segment;
    const char *name;
    bool stopped; // a wait has found the module's function idle, at this count of periods
    uint32_t stopped_at;
};

// Attaches to a loaded instance. On failure it has said why, through cli_error().
bool link_open(struct link *link, const char *name);
void link_close(struct link *link);

// False once the module has been unloaded; the memory stays readable until link_close().
bool link_is_loaded(const struct link *link);

// Waits for the module's function to run `count` times. False if it is not being called, which
// takes seconds to find out the first time, or if the module is unloaded.
bool link_await_periods(struct link *link, uint32_t count);

// Becomes the one command that may fill a slot, until link_close(). It waits for another such
// command, and takes over from one that has died. On failure it has said why.
bool link_lock(struct link *link);

// These need the lock. The newest setup may still be waiting; its serial is 0 if there is none.
const struct setup *link_newest_setup(const struct link *link);
void link_offer_setup(struct link *link, const struct setup *setup);
// Returns the serial that the blank was given.
uint32_t link_offer_blank(struct link *link, const struct blank *blank);

// Becomes the instance's one watcher, until link_close(). It takes over from one that has died, and
// ends one that is stopped. On failure it has said why.
bool link_become_watcher(struct link *link);
// False once the module is unloaded, or loaded anew in the same segment.
bool link_is_watcher(const struct link *link);
// For that watcher. `asked_at` is the mailbox's count of periods before it asked for the status.
void link_offer_watch(struct link *link, const struct watch_block *block);
void link_offer_path(struct link *link, const struct path_window *window);
const struct path_window *link_newest_path(const struct link *link);
void link_beat(struct link *link, uint32_t asked_at);
// For any command: the newest block, to show it.
void link_copy_watch(const struct link *link, struct watch_block *block);

enum link_answer {
    LINK_TAKEN,
    LINK_REFUSED, // the tool is cutting
    LINK_WAITING, // the module's function is not running; it answers when it does
    LINK_UNLOADED,
};
enum link_answer link_await_blank(struct link *link, uint32_t serial);

#endif
