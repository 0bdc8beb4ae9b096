// SPDX-License-Identifier: GPL-2.0-or-later
#include "link/link.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/shm.h>
#include <unistd.h>

#include "cli/options.h"
#include "link/process.h"
#include "segment.h"

// Waits count naps, not the clock, so that they stretch with the load on the computer.
#define NAP 0.001      // s
#define LOCK_WAIT 10.0 // s
// s without a period, after which the threads count as stopped. Once they have run, that is rare,
// and it is likelier that a busy computer with no realtime kernel is holding them up.
#define START_WAIT 0.5
#define HOLD_UP_WAIT 5.0
enum { ANSWER_PERIODS = 5000 };

static void nap(void)
{
    usleep((useconds_t)(NAP * 1e6));
}

// A LinuxCNC that crashes leaves its segment to the commands that are attached to it.
bool link_is_loaded(const struct link *link)
{
    struct shmid_ds status;
    return shmctl(link->segment, IPC_STAT, &status) == 0 && status.shm_nattch > 1 &&
           !(status.shm_perm.mode & SHM_DEST) && link->mailbox->magic == MAILBOX_MAGIC &&
           (link->mailbox->version != MAILBOX_VERSION || process_exists(link->mailbox->host));
}

static bool refuse_absent(const char *name)
{
    cli_error("no instance '%s' is loaded; start LinuxCNC or 'loadrt cupcut' first, or give --name",
              name);
    return false;
}

static bool verify(const struct link *link)
{
    const struct mailbox *mailbox = link->mailbox;
    if (link->size < offsetof(struct mailbox, periods) || !link_is_loaded(link))
        return refuse_absent(link->name);
    if (mailbox->version != MAILBOX_VERSION || mailbox->size != sizeof *mailbox ||
        link->size < sizeof *mailbox) {
        cli_error("the module '%s' is from another release than this command; install both from "
                  "one, and restart LinuxCNC",
                  link->name);
        return false;
    }
    return strncmp(mailbox->name, link->name, MAILBOX_NAME_SIZE) == 0 || refuse_absent(link->name);
}

bool link_open(struct link *link, const char *name)
{
    *link = (struct link){.segment = shmget(segment_key(name), 0, 0), .name = name};
    if (link->segment < 0 && errno == ENOENT)
        return refuse_absent(name);
    struct shmid_ds status;
    void *memory = NULL;
    if (link->segment < 0 || shmctl(link->segment, IPC_STAT, &status) != 0 ||
        (intptr_t)(memory = shmat(link->segment, NULL, 0)) == -1) {
        cli_error("cannot reach '%s': %s; run this as the user who runs LinuxCNC", name,
                  strerror(errno));
        return false;
    }
    link->mailbox = memory;
    link->size = status.shm_segsz;
    if (verify(link))
        return true;
    shmdt(memory);
    link->mailbox = NULL;
    return false;
}

void link_close(struct link *link)
{
    int32_t self = getpid();
    atomic_compare_exchange_strong(&link->mailbox->writer, &self, 0);
    self = getpid();
    atomic_compare_exchange_strong(&link->mailbox->watcher, &self, 0);
    shmdt(link->mailbox);
    link->mailbox = NULL;
}

static bool await_next_period(struct link *link)
{
    uint32_t periods = link->mailbox->periods;
    if (link->stopped && periods == link->stopped_at)
        return false;
    double patience = periods == 0 ? START_WAIT : HOLD_UP_WAIT;
    for (int naps = 0;
         naps < patience / NAP && link->mailbox->periods == periods && link_is_loaded(link); naps++)
        nap();
    link->stopped = link->mailbox->periods == periods;
    link->stopped_at = periods;
    return !link->stopped;
}

bool link_await_periods(struct link *link, uint32_t count)
{
    uint32_t first = link->mailbox->periods;
    while (link->mailbox->periods - first < count)
        if (!await_next_period(link))
            return false;
    return true;
}

static bool may_be_writing(const struct link *link, int32_t process)
{
    return process != getpid() && process_attachment(process, segment_key(link->name)) != DETACHED;
}

bool link_lock(struct link *link)
{
    int32_t writer = 0;
    for (int naps = 0; naps < LOCK_WAIT / NAP; naps++) {
        writer = link->mailbox->writer;
        if (!may_be_writing(link, writer) &&
            atomic_compare_exchange_strong(&link->mailbox->writer, &writer, getpid()))
            return true;
        nap();
    }
    cli_error("another cupcut command (process %d) is writing to '%s'; let it finish, or end it",
              writer, link->name);
    return false;
}

// The module only swaps front and middle, so whichever slot this is stays as it is under the lock.
static uint32_t newest_slot(const struct handover *handover)
{
    uint32_t word = atomic_load(&handover->word);
    return word & HANDOVER_FRESH ? handover_middle(word) : handover_front(word);
}

static uint32_t next_serial(uint32_t serial)
{
    return serial == UINT32_MAX ? 1 : serial + 1;
}

const struct setup *link_newest_setup(const struct link *link)
{
    return &link->mailbox->setups[newest_slot(&link->mailbox->setup_handover)];
}

void link_offer_setup(struct link *link, const struct setup *setup)
{
    struct mailbox *mailbox = link->mailbox;
    struct setup *slot = &mailbox->setups[handover_back(mailbox->setup_handover.word)];
    uint32_t serial = next_serial(link_newest_setup(link)->serial);
    memcpy(slot, setup, sizeof *slot);
    slot->serial = serial;
    handover_offer(&mailbox->setup_handover);
}

uint32_t link_offer_blank(struct link *link, const struct blank *blank)
{
    struct mailbox *mailbox = link->mailbox;
    struct blank *slot = &mailbox->blanks[handover_back(mailbox->blank_handover.word)];
    // A refused blank is in no slot that counts, but its serial still stands as answered.
    uint32_t serial = next_serial(mailbox->answered_blank);
    for (int i = 0; i < HANDOVER_SLOTS; i++)
        if ((int32_t)(mailbox->blanks[i].serial - serial) >= 0)
            serial = next_serial(mailbox->blanks[i].serial);
    memcpy(slot, blank, sizeof *slot);
    slot->serial = serial;
    handover_offer(&mailbox->blank_handover);
    return serial;
}

enum link_answer link_await_blank(struct link *link, uint32_t serial)
{
    const struct mailbox *mailbox = link->mailbox;
    for (int rounds = 0; rounds < ANSWER_PERIODS && mailbox->answered_blank != serial; rounds++)
        if (!link_await_periods(link, 1))
            break;
    if (mailbox->answered_blank == serial)
        return mailbox->blank_answer == BLANK_TAKEN ? LINK_TAKEN : LINK_REFUSED;
    return link_is_loaded(link) ? LINK_WAITING : LINK_UNLOADED;
}

// A stopped watcher may be halfway through a slot, so it must never run again. The number of
// another user's process is only left over: that user could not attach.
static bool retire_watcher(const struct link *link, int32_t process)
{
    int key = segment_key(link->name);
    if (process == getpid() || process_attachment(process, key) != ATTACHED)
        return true;
    if (!process_is_stopped(process) || kill(process, SIGKILL) != 0)
        return false;
    for (int naps = 0; naps < LOCK_WAIT / NAP && process_attachment(process, key) == ATTACHED;
         naps++)
        nap();
    return true;
}

bool link_become_watcher(struct link *link)
{
    int32_t watcher = link->mailbox->watcher;
    if (retire_watcher(link, watcher) &&
        atomic_compare_exchange_strong(&link->mailbox->watcher, &watcher, getpid()))
        return true;
    cli_error("'%s' has a watcher already (process %d); end that one first, or give --show",
              link->name, watcher);
    return false;
}

bool link_is_watcher(const struct link *link)
{
    return link_is_loaded(link) && link->mailbox->watcher == getpid();
}

void link_offer_watch(struct link *link, const struct watch_block *block)
{
    struct mailbox *mailbox = link->mailbox;
    mailbox->watches[handover_back(mailbox->watch_handover.word)] = *block;
    handover_offer(&mailbox->watch_handover);
}

void link_offer_path(struct link *link, const struct path_window *window)
{
    struct mailbox *mailbox = link->mailbox;
    memcpy(&mailbox->paths[handover_back(mailbox->path_handover.word)], window,
           path_window_size(window));
    handover_offer(&mailbox->path_handover);
}

const struct path_window *link_newest_path(const struct link *link)
{
    return &link->mailbox->paths[newest_slot(&link->mailbox->path_handover)];
}

void link_beat(struct link *link, uint32_t asked_at)
{
    atomic_store(&link->mailbox->watch_beat, asked_at);
}

// A slot is filled again only after another has become the newest.
void link_copy_watch(const struct link *link, struct watch_block *block)
{
    uint32_t slot;
    do {
        slot = newest_slot(&link->mailbox->watch_handover);
        *block = link->mailbox->watches[slot];
    } while (slot != newest_slot(&link->mailbox->watch_handover));
}
