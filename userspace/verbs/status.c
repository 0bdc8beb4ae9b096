// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut status: the cut in plain words, and what is wired wrong.
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "cli/options.h"
#include "cli/results.h"
#include "status/json.h"
#include "status/program_story.h"
#include "verbs.h"

// A speed takes two looks, and then some time to show that it has settled.
#define FIRST_LOOKS 3
#define FIRST_INTERVAL (0.51 * SETTLING_TIME) // of servo time
#define SHORTEST_INTERVAL 0.05
#define LONGEST_INTERVAL 3600.0

struct request {
    bool watch, json, csv, section;
    double interval; // s
};

static const char *const shown_pins[] = {
    "spindle-rpm", "cutter-rpm", "slip",          "cutting-speed", "feed-per-rev",
    "depth",       "force",      "torque",        "power",         "work",
    "load-ratio",  "limit-use",  "feed-override", "limit",         "fault-code"};
enum { SHOWN_COUNT = sizeof shown_pins / sizeof *shown_pins };

static void gather_results(struct result *results, const struct snapshot *now)
{
    for (int i = 0; i < SHOWN_COUNT; i++)
        for (const struct pin_row *row = output_pins.rows;
             row < output_pins.rows + output_pins.count; row++)
            if (strcmp(row->name, shown_pins[i]) == 0)
                results[i] = (struct result){row->name, pin_get(row, &now->out), row->unit};
}

static void print_words(const struct snapshot *now, const struct story *story,
                        const struct findings *findings)
{
    printf("%s: %s.\n%s\n", now->name, story->headline, story->detail);
    if (*story->load)
        printf("Nearest limit: %s.\n", story->load);
    printf("%s\n\n", path_story(now).text);
    for (int i = 0; i < findings->count; i++)
        printf("Problem: %s.\n", findings->list[i].text);
    puts(findings->count ? "" : "No problem found with the wiring.\n");
}

static void print_status(const struct request *request, const struct snapshot *now, bool first)
{
    static struct findings findings;
    struct story story;
    struct result results[SHOWN_COUNT] = {0};
    findings_gather(&findings, now);
    story_tell(&story, now);
    gather_results(results, now);
    if (request->json) {
        json_print_status(now, &story, &findings);
    } else if (request->csv) {
        if (first)
            results_header(stdout, results, SHOWN_COUNT, true);
        results_row(stdout, results, SHOWN_COUNT, true);
    } else {
        if (request->watch)
            fputs(isatty(STDOUT_FILENO) ? "\033[H\033[J" : first ? "" : "\n", stdout);
        print_words(now, &story, &findings);
        results_print(stdout, results, SHOWN_COUNT, false);
    }
}

static void wait_while_loaded(const struct link *link, double seconds)
{
    int naps = (int)ceil(seconds / SHORTEST_INTERVAL);
    struct timespec nap = {.tv_nsec = (long)(seconds / naps * 1e9)};
    for (int i = 0; i < naps && link_is_loaded(link); i++)
        nanosleep(&nap, NULL);
}

// Once the module has gone, its memory is let go of at once, and halcmd must not run again: it
// would make a new HAL, and leave it behind.
static bool is_still_loaded(const struct link *link)
{
    if (link_is_loaded(link))
        return true;
    cli_error("'%s' has been unloaded", link->name);
    return false;
}

static bool take_first_looks(struct link *link, struct snapshot *now)
{
    if (!snapshot_take(now, link))
        return false;
    for (int look = 0; look < FIRST_LOOKS && now->running; look++) {
        link_await_periods(link, (uint32_t)ceil(FIRST_INTERVAL / now->period));
        if (!is_still_loaded(link) || !snapshot_take(now, link))
            return false;
    }
    return is_still_loaded(link);
}

static int report(const struct request *request, struct link *link, struct snapshot *now)
{
    if (!take_first_looks(link, now))
        return EXIT_FAILURE;
    for (bool first = true;; first = false) {
        print_status(request, now, first);
        if (!request->watch || fflush(stdout) != 0)
            return EXIT_SUCCESS; // main() reports a failed write
        wait_while_loaded(link, request->interval);
        if (!is_still_loaded(link))
            return EXIT_SUCCESS;
        if (!snapshot_take(now, link))
            return EXIT_FAILURE;
    }
}

static int print_section(struct link *link, struct snapshot *now)
{
    if (!snapshot_take(now, link))
        return EXIT_FAILURE;
    const struct part *part = snapshot_part(now);
    if (part->stock.source == STOCK_NONE)
        return cli_error("no blank is stated, so there is no section; use o<cupcut_blank>, 'cupcut "
                         "stock' or the stock pins");
    part_print_section(part, stdout);
    return EXIT_SUCCESS;
}

static bool makes_sense(const struct request *request)
{
    if (request->json && request->csv)
        return !cli_error("give --json or --csv, not both");
    if (request->section && (request->json || request->watch))
        return !cli_error("--section prints CSV once; leave out --json and --watch");
    if (request->interval < SHORTEST_INTERVAL || request->interval > LONGEST_INTERVAL)
        return !cli_error("--interval must be from %g to %g s", SHORTEST_INTERVAL,
                          LONGEST_INTERVAL);
    return true;
}

int verb_status(int argc, char **argv)
{
    const char *name = LINK_DEFAULT_NAME;
    struct request request = {.interval = 0.5};
    const struct cli_option options[] = {
        LINK_NAME_OPTION(name),
        {"watch", 'w', NULL, "go on until interrupted, or the module is unloaded",
         .flag = &request.watch},
        {"interval", 0, "S", "seconds between reports (default 0.5)", .number = &request.interval},
        {"json", 0, NULL, "a line of JSON for each report, for programs", .flag = &request.json},
        {"csv", 0, NULL, "only the figures, as a table", .flag = &request.csv},
        {"section", 0, NULL, "only the remembered part, as CSV in mm", .flag = &request.section},
        {0}};
    const struct cli_verb verb = {
        .name = "status",
        .operands = "",
        .about =
            "Says what the cut is doing, which limit sets the feed, any fault and its remedy,\n"
            "and what is wired wrong. It changes nothing.",
        .options = options};
    cli_parse(&verb, argc, argv, NULL);
    if (!makes_sense(&request))
        return EXIT_USAGE;

    struct link link;
    if (!link_open(&link, name))
        return EXIT_FAILURE;
    struct snapshot now = {0};
    int status = request.section ? print_section(&link, &now) : report(&request, &link, &now);
    snapshot_free(&now);
    link_close(&link);
    return status;
}
