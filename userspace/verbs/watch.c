// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut watch: brings the module what LinuxCNC knows and HAL does not.
#include <stdlib.h>

#include "cli/options.h"
#include "text/words.h"
#include "verbs.h"
#include "watch/watcher.h"
#include "wear/keeper.h"

static void print_status(struct watch_status status)
{
    printf("g5x-index %d\ng5x-x %g\ng5x-z %g\ng92-x %g\ng92-z %g\n", status.g5x_index, status.g5x_x,
           status.g5x_z, status.g92_x, status.g92_z);
    printf("adaptive-feed-enabled %d\nfeed-hold-enabled %d\nfeed-override-enabled %d\n",
           status.adaptive_feed_enabled, status.feed_hold_enabled, status.feed_override_enabled);
    printf("axis-acceleration %g\naxis-jerk %g\n", status.acceleration, status.jerk);
    make_printable(status.program);
    printf("program-running %d\nmdi-running %d\nprogram %s\n", status.program_running,
           status.mdi_running, status.program);
}

static void print_stage(enum program_stage stage)
{
    static const char *const words[] = {[PROGRAM_NONE] = "none",
                                        [PROGRAM_READING] = "reading",
                                        [PROGRAM_UNREADABLE] = "unreadable",
                                        [PROGRAM_CHECKING] = "checking",
                                        [PROGRAM_CHECKED] = "checked",
                                        [PROGRAM_PARTLY_CHECKED] = "partly-checked"};
    printf("program-stage %s\n", words[stage % (sizeof words / sizeof *words)]);
}

static int show(const struct link *link)
{
    static struct watch_block block;
    uint32_t beat = link->mailbox->watch_beat, age = link->mailbox->periods - beat;
    if (beat == 0)
        return cli_error("no watcher has reported to '%s' yet; start 'cupcut watch'", link->name);
    link_copy_watch(link, &block);
    printf("process %d\nage %u periods\n", link->mailbox->watcher, age);
    print_status(block.status);
    print_stage(block.report.stage);
    for (int i = 0; i < block.table.count; i++) {
        const struct watch_tool *tool = &block.table.tools[i];
        printf("T%d X%g Z%g D%g I%g J%g Q%d\n", tool->number, tool->x_offset, tool->z_offset,
               tool->diameter, tool->front_angle, tool->back_angle, tool->orientation);
    }
    return EXIT_SUCCESS;
}

static int watch(struct link *link, const char *path)
{
    static struct status_source source;
    if (!setup_read_status_source(path, &source) || !link_become_watcher(link))
        return EXIT_FAILURE;
    keeper_start(link, path ? path : running_ini());
    watcher_run(link, &source, path ? path : running_ini());
    keeper_stop();
    return EXIT_SUCCESS;
}

int verb_watch(int argc, char **argv)
{
    const char *name = LINK_DEFAULT_NAME, *path = NULL;
    bool only_show = false;
    const struct cli_option options[] = {
        LINK_NAME_OPTION(name),
        {"show", 0, NULL, "only print what the watcher last reported, in machine units",
         .flag = &only_show},
        {0}};
    const struct cli_verb verb = {
        "watch",
        "[INI]",
        "Brings the module the tool table, the work offsets and the program's path of the\n"
        "LinuxCNC that runs INI (default $INI_FILE_NAME), until the module is unloaded. The\n"
        "wiring starts it. An instance has one watcher; a new one takes over from one that is\n"
        "dead or stopped.",
        options,
        0,
        1};
    cli_parse(&verb, argc, argv, &path);

    struct link link;
    if (!link_open(&link, name))
        return EXIT_FAILURE;
    int status = only_show ? show(&link) : watch(&link, path);
    link_close(&link);
    return status;
}
