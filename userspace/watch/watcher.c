// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/watcher.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cli/options.h"
#include "watch/answer.h"
#include "watch/last_tool.h"
#include "watch/loaded_program.h"
#include "watch/tool_table.h"
#include "watch/work_origin.h"

enum {
    POLL_MICROSECONDS = 10000,
    // The table costs more than the status, and seldom changes. A tool change does not wait for it.
    POLLS_PER_TABLE = 5,
    // The pause before a new fetcher grows with each failure in a row: LinuxCNC that is starting
    // is found soon, and one that is absent costs little.
    PAUSE_POLLS_PER_FAILURE = 10,
    MOST_PAUSE_POLLS = 300,
    // About five seconds, more than a start takes. It is odd, so as to quote the system's Python.
    FAILURES_TO_REPORT = 9,
};

struct watcher {
    struct link *link;
    const struct status_source *source;
    const char *ini_path;
    struct answer answer;
    struct watch_table accepted; // as it was fetched
    struct watch_block block;
    struct last_tool last_tool;
    struct work_origin origin;
    struct loaded_program program;
    bool run_is_named;
    // LinuxCNC empties its table to load it again, so a new one counts once it is read twice alike.
    bool table_settled;
    bool has_table; // from this fetcher; until then there is no beat
};

static void take_table(struct watcher *watcher)
{
    tool_table_build(&watcher->block.table, &watcher->answer.table, &watcher->accepted,
                     watcher->source->random_changer);
    watcher->accepted = watcher->answer.table;
    watcher->table_settled = watcher->has_table = true;
}

// At rest LinuxCNC gives the open program, and in a run whichever file it is in. A program may have
// been opened and started between two polls, so a run's first file that is no subroutine counts.
static bool names_the_program(struct watcher *watcher)
{
    const struct watch_status *fetched = &watcher->answer.status;
    if (!fetched->program_running) {
        watcher->run_is_named = false;
        return !fetched->mdi_running;
    }
    if (watcher->run_is_named || watcher->answer.gives_other_file ||
        loaded_program_may_call(&watcher->program, &watcher->block.report, fetched->program))
        return false;
    watcher->run_is_named = true;
    return true;
}

// Whether it differs from the one before.
static bool take_status(struct watcher *watcher)
{
    struct watch_status *status = &watcher->block.status, *fetched = &watcher->answer.status;
    fetched->last_tool = last_tool_follow(&watcher->last_tool, watcher->answer.loaded_tool);
    work_origin_read_file(&watcher->origin);
    work_origin_correct(&watcher->origin, fetched, watcher->answer.moving_system);
    axis_limits_follow(fetched, status, &watcher->answer.limits, watcher->source);
    if (!names_the_program(watcher))
        memcpy(fetched->program, status->program, sizeof status->program);
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): its padding is zeroed
    bool changed = memcmp(status, fetched, sizeof *status) != 0;
    memcpy(status, fetched, sizeof *status);
    return changed;
}

static enum answer_kind poll_once(struct watcher *watcher, struct fetcher *fetcher, unsigned polls)
{
    if (watcher->link->mailbox->wants_abort)
        fetcher_abort_program(fetcher);
    uint32_t asked_at = watcher->link->mailbox->periods;
    fetcher_ask(fetcher, !watcher->table_settled || polls % POLLS_PER_TABLE == 0);
    enum answer_kind kind = answer_read(&watcher->answer, fetcher);
    if (kind != ANSWER_STATUS)
        return kind;
    bool changed = take_status(watcher);
    if (watcher->answer.table_changed) {
        watcher->table_settled = false;
    } else if (!watcher->table_settled) {
        take_table(watcher);
        changed = true;
    }
    struct reader_request now = {watcher->link, watcher->ini_path, &watcher->block,
                                 watcher->answer.loaded_tool};
    if (watcher->has_table)
        changed |= loaded_program_poll(&watcher->program, &now, &watcher->block.report);
    if (watcher->has_table && changed)
        link_offer_watch(watcher->link, &watcher->block);
    if (watcher->has_table)
        link_beat(watcher->link, asked_at);
    return kind;
}

// Runs one fetcher until it or the module ends. False if it never fetched anything.
static bool run_fetcher(struct watcher *watcher, unsigned attempt)
{
    struct fetcher fetcher;
    char *remark = watcher->answer.remark;
    bool started = fetcher_start(&fetcher, attempt, watcher->source->nml_file);
    snprintf(remark, sizeof watcher->answer.remark, "%s",
             started ? "Python gives no answer" : strerror(errno));
    if (!started)
        return false;
    watcher->table_settled = watcher->has_table = false;
    for (unsigned polls = 0;
         link_is_watcher(watcher->link) && poll_once(watcher, &fetcher, polls) != ANSWER_NONE;
         polls++)
        usleep(POLL_MICROSECONDS);
    fetcher_stop(&fetcher);
    return watcher->has_table;
}

static void pause_after(const struct link *link, unsigned failures)
{
    for (unsigned polls = 0; polls < MOST_PAUSE_POLLS &&
                             polls / PAUSE_POLLS_PER_FAILURE <= failures && link_is_watcher(link);
         polls++)
        usleep(POLL_MICROSECONDS);
}

void watcher_run(struct link *link, const struct status_source *source, const char *ini_path)
{
    static struct watcher watcher;
    watcher.link = link;
    watcher.source = source;
    watcher.ini_path = ini_path;
    last_tool_read(&watcher.last_tool, ini_path);
    work_origin_find_file(&watcher.origin, ini_path);
    // LinuxCNC starts task after the HAL files, and the threads after task.
    while (link_is_watcher(link) && link->mailbox->periods == 0)
        usleep(POLL_MICROSECONDS);
    for (unsigned failures = 0; link_is_watcher(link); pause_after(link, failures)) {
        failures = run_fetcher(&watcher, failures) ? 0 : failures + 1;
        if (failures == FAILURES_TO_REPORT)
            cli_error("cannot read LinuxCNC's status (%s), so the feed is held back; it "
                      "needs a running LinuxCNC and Python's linuxcnc module, and goes on trying",
                      watcher.answer.remark);
    }
    loaded_program_end(&watcher.program);
}
