// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut tools: the wear and the life of each edge.
#include <stdlib.h>
#include <string.h>
#include <sys/shm.h>

#include "cli/options.h"
#include "cli/results.h"
#include "segment.h"
#include "settings/keys.h"
#include "settings/read.h"
#include "verbs.h"
#include "wear/counts_file.h"
#include "wear/live_counts.h"

enum { TAKE_PERIODS = 3000 }; // many times what the watcher needs to pass a reset on

struct request {
    const char *name, *edges, *bearings, *trend; // the last three are tools, as they were given
    bool csv;
};

static struct setup setup;

// A tool that has left TOOLS has no limits.
static const struct tool_settings *settings_of(int32_t tool)
{
    static const struct tool_settings none = {.max_slip = 1};
    const struct tool_settings *settings = setup_find_tool(&setup, tool);
    return settings ? settings : &none;
}

static double life_used(const struct edge_counts *counts)
{
    const struct tool_settings *settings = settings_of(counts->tool);
    return settings->tool_life > 0 || settings->max_wear > 0 ? edge_life_used(counts, settings)
                                                             : NAN;
}

static double if_known(bool known, double value)
{
    return known ? value : NAN;
}

static void print_tool(const struct edge_counts *counts, bool header, bool csv)
{
    const struct tool_settings *settings = settings_of(counts->tool);
    const struct result row[] = {
        {"tool", counts->tool, ""},
        {"minutes", counts->minutes, "min"},
        {"volume", counts->volume, "cm3"},
        {"work", counts->work, "J"},
        {"turns", counts->turns, ""},
        {"wear", if_known(counts->new_load > 0, edge_counts_wear(counts)), ""},
        {"life-used", life_used(counts), ""},
        {"worn", edge_is_worn(counts, settings), ""},
        {"bearing-drag", if_known(counts->new_run_down > 0, bearing_drag_ratio(counts)), ""},
        {"slip", if_known(counts->new_run_down > 0, counts->slip), ""},
        {"bearing-worn", bearing_is_worn(counts, settings), ""},
    };
    (header ? results_header : results_row)(stdout, row, sizeof row / sizeof *row, csv);
}

static void print_point(struct edge_counts counts, struct trend_point point, bool header, bool csv)
{
    counts.minutes = point.minutes;
    counts.flank_wear = point.wear * counts.new_load;
    const struct result row[] = {
        {"minutes", point.minutes, "min"},
        {"wear", if_known(counts.new_load > 0, point.wear), ""},
        {"life-used", life_used(&counts), ""},
        {"bearing-drag", if_known(point.bearing_drag > 0, point.bearing_drag), ""},
    };
    (header ? results_header : results_row)(stdout, row, sizeof row / sizeof *row, csv);
}

static void print_trend(const struct tool_counts *tool, bool csv)
{
    struct trend_point now = trend_point_of(&tool->counts);
    print_point(tool->counts, now, true, csv);
    for (int i = 0; i < tool->point_count; i++)
        if (tool->points[i].minutes < (1 - 1e-5) * now.minutes)
            print_point(tool->counts, tool->points[i], false, csv);
    print_point(tool->counts, now, false, csv);
}

// NULL if that is no tool of this machine, and then it has said so.
static struct tool_counts *named_tool(struct tool_list *list, const char *text)
{
    const char *digits = text + (*text == 'T' || *text == 't');
    char *end;
    long number = strtol(digits, &end, 10);
    if (end == digits || *end || number < 0 || number > MAX_TOOL_NUMBER)
        cli_error("'%s' is not a tool's number; give one such as 3", text);
    else if (!tool_list_find(list, (int32_t)number) && !setup_find_tool(&setup, (int32_t)number))
        cli_error("tool %ld is not in TOOLS, and has no counts; check its number", number);
    else
        return tool_list_take(list, (int32_t)number);
    return NULL;
}

static void renew_edge(struct tool_counts *tool)
{
    edge_counts_renew_edge(&tool->counts);
    tool->point_count = 0;
}

static void renew_bearing(struct tool_counts *tool)
{
    edge_counts_renew_bearing(&tool->counts);
}

static bool renew(struct tool_list *list, const char *which, void (*part)(struct tool_counts *))
{
    if (!which)
        return true;
    if (strcasecmp(which, "all") == 0) {
        for (int i = 0; i < list->count; i++)
            part(&list->tools[i]);
        return true;
    }
    struct tool_counts *tool = named_tool(list, which);
    if (tool)
        part(tool);
    return tool != NULL;
}

static bool module_has_all(struct link *link, const struct tool_list *list)
{
    struct live_counts live[EDGE_RECORDS];
    bool has_all = live_counts_copy(link, live);
    for (int i = 0; i < EDGE_RECORDS; i++) {
        const struct edge_counts *counts = &live[i].counts;
        const struct tool_counts *stored = tool_list_find(list, counts->tool);
        if (stored && live[i].state != RECORD_FREE)
            has_all &=
                stored->counts.edge <= counts->edge && stored->counts.bearing <= counts->bearing;
    }
    return has_all;
}

// The watcher passes the file on. Waiting for that lets a script read the pins next.
static void await_module(const char *name, const struct tool_list *list)
{
    struct link link;
    if (shmget(segment_key(name), 0, 0) < 0 || !link_open(&link, name))
        return;
    uint32_t first = link.mailbox->periods;
    while (link.mailbox->watcher && live_counts_are_readable(&link) &&
           !module_has_all(&link, list) && !link.stopped &&
           link.mailbox->periods - first < TAKE_PERIODS)
        ;
    link_close(&link);
}

static bool update(struct counts_file *file, const struct request *request)
{
    if (!counts_file_lock(file))
        return false;
    bool renews = request->edges || request->bearings;
    bool good = counts_file_read(file) && renew(&file->list, request->edges, renew_edge) &&
                renew(&file->list, request->bearings, renew_bearing) &&
                (!renews || counts_file_write(file));
    counts_file_unlock(file);
    if (good && renews)
        await_module(request->name, &file->list);
    return good;
}

static bool print(struct tool_list *list, const struct request *request)
{
    if (request->trend) {
        const struct tool_counts *tool = named_tool(list, request->trend);
        if (tool)
            print_trend(tool, request->csv);
        return tool != NULL;
    }
    for (int i = 0; i < setup.tool_count; i++)
        tool_list_take(list, setup.tools[i].number);
    print_tool(&(struct edge_counts){0}, true, request->csv);
    for (int i = 0; i < list->count; i++)
        print_tool(&list->tools[i].counts, false, request->csv);
    return true;
}

int verb_tools(int argc, char **argv)
{
    struct request request = {.name = LINK_DEFAULT_NAME};
    const char *path = NULL;
    const struct cli_option options[] = {
        {"reset", 0, "TOOL", "this tool, or all, has a fresh edge", .text = &request.edges},
        {"new-bearing", 0, "TOOL", "this cup, or all, has a fresh bearing",
         .text = &request.bearings},
        {"trend", 0, "TOOL", "print how this tool's edge has worn", .text = &request.trend},
        {"csv", 0, NULL, "print CSV", .flag = &request.csv},
        LINK_NAME_OPTION(request.name),
        {0}};
    const struct cli_verb verb = {
        "tools",
        "[INI]",
        "Lists the wear and the life of each edge of the machine that INI describes (default\n"
        "$INI_FILE_NAME), and resets them. LinuxCNC may be running or not.",
        options,
        0,
        1};
    cli_parse(&verb, argc, argv, &path);
    if (!setup_read(path, &setup))
        return EXIT_FAILURE;
    static struct counts_file file;
    counts_file_name(&file, path ? path : running_ini(), request.name);
    bool good = update(&file, &request) && print(&file.list, &request);
    tool_list_free(&file.list);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
