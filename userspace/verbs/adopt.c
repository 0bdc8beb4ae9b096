// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut adopt: adds cupcut to a machine's INI, or takes it out again.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "adopt/machine_lines.h"
#include "adopt/save.h"
#include "adopt/setup_lines.h"
#include "adopt/terminal.h"
#include "adopt/undo.h"
#include "cli/options.h"
#include "settings/machine_ini.h"
#include "verbs.h"

enum { MOST_OPERANDS = 1 + 2 * KEY_COUNT }; // so that a key that is given twice can be named

struct request {
    const char *operands[MOST_OPERANDS]; // the INI, then KEY=VALUE
    int count;
    bool undo, dry_run, panel, no_panel;
};

// What is known of the machine before anything is changed.
struct lathe {
    struct config config;
    struct record record;
    struct folders folders;
    struct hal_files hal;
};

static bool gather_keys(const struct request *request, struct lathe *lathe,
                        struct setup_keys *setup)
{
    if (!setup_keys_open(setup, &lathe->config))
        return false;
    bool good = true;
    for (int i = 1; i < request->count; i++)
        good &= setup_keys_give(setup, request->operands[i]);
    return good && setup_keys_complete(setup, &lathe->hal, terminal_is_there());
}

// The panel is offered once, when cupcut is first added.
static bool offers_panel(const struct request *request, const struct config *config)
{
    return !request->panel && !request->no_panel && !machine_wiring_line(config) &&
           !machine_has_panel(config);
}

static void add_machine_lines(struct lathe *lathe, bool panel)
{
    machine_add_halui(&lathe->config, &lathe->hal);
    machine_add_wiring(&lathe->config);
    machine_add_subroutines(&lathe->config, &lathe->folders);
    if (panel)
        machine_add_panel(&lathe->config, &lathe->folders);
}

static bool make_changes(struct lathe *lathe, const struct setup_keys *setup, bool panel)
{
    struct config *config = &lathe->config;
    setup_lines_replace(setup);
    add_machine_lines(lathe, panel);
    setup_lines_add(setup);
    // Read back, the result must lack nothing. A stray backslash above a new line would hide it.
    int count = config->change_count;
    if (!config->problems.errors)
        add_machine_lines(lathe, panel);
    if (config->change_count > count)
        complain(&config->problems,
                 config_place(config->changes[count].file, config->changes[count].start),
                 "LinuxCNC would not see a line added here; does a backslash end the one above?");
    return !config->problems.errors;
}

static void warn_if_not_installed(struct lathe *lathe)
{
    struct config *config = &lathe->config;
    const char *path = config_format(config, "%s/cupcut.tcl", lathe->folders.library);
    const struct config_line *wiring = machine_wiring_line(config);
    if (wiring && strncmp(wiring->value, "LIB:", strlen("LIB:")) == 0 && access(path, R_OK) != 0)
        caution(&config->problems, (struct place){path, 0},
                "it is not there, and LinuxCNC will not start without it; install cupcut");
}

static bool adopt(const struct request *request, struct lathe *lathe)
{
    struct config *config = &lathe->config;
    machine_check(config, &lathe->hal);
    if (config->problems.errors)
        return false;
    struct setup_keys setup;
    bool good = gather_keys(request, lathe, &setup), panel = request->panel;
    bool offer = good && offers_panel(request, config);
    if (offer && terminal_is_there())
        panel = terminal_agrees(config, "Add cupcut's panel to the screen?");
    good = good && make_changes(lathe, &setup, panel);
    setup_keys_close(&setup);
    if (!good)
        return false;
    save_show(config);
    fflush(stdout);
    warn_if_not_installed(lathe);
    if (config->change_count == 0)
        printf("%s has cupcut already, and nothing was changed.\n", config->ini->path);
    if (config->change_count == 0 || request->dry_run)
        return true;
    if (!save_adopted(config, &lathe->record))
        return false;
    puts(offer && !terminal_is_there()
             ? "Restart LinuxCNC. --panel adds cupcut's panel, and --undo takes it all back."
             : "Restart LinuxCNC. --undo takes it all back.");
    fflush(stdout);
    machine_ini_check(config->ini->path); // what else LinuxCNC will misread in it
    return true;
}

static bool undo(const struct request *request, struct lathe *lathe)
{
    struct config *config = &lathe->config;
    if (!lathe->record.text) {
        complain(&config->problems, (struct place){config->ini->path, 0},
                 "there is no %s, so nothing is known to take back; %s", lathe->record.path,
                 machine_wiring_line(config) ? "take out the HALFILE line with cupcut.tcl by hand"
                                             : "cupcut is not wired into this machine");
        return false;
    }
    undo_changes(config, &lathe->record, &lathe->hal);
    if (config->problems.errors)
        return false;
    save_show(config);
    return request->dry_run || save_undone(config, &lathe->record);
}

static int run(const struct request *request)
{
    struct lathe lathe;
    struct config *config = &lathe.config;
    bool good = config_open(config, request->operands[0]) && record_read(&lathe.record, config);
    if (good) {
        lathe.folders = folders_find(config);
        lathe.hal = hal_files_read(config, lathe.folders.library);
        good = request->undo ? undo(request, &lathe) : adopt(request, &lathe);
    }
    if (good && request->dry_run && config->change_count > 0)
        puts("This was a dry run, and nothing was changed.");
    config_close(config);
    return good ? EXIT_SUCCESS : cli_error("nothing was changed");
}

int verb_adopt(int argc, char **argv)
{
    struct request request = {0};
    const struct cli_option options[] = {
        {"dry-run", 'n', NULL, "only show what would change", .flag = &request.dry_run},
        {"panel", 0, NULL, "add cupcut's panel to the screen", .flag = &request.panel},
        {"no-panel", 0, NULL, "do not offer the panel", .flag = &request.no_panel},
        {"undo", 0, NULL, "take back what adopt has changed, and keep later edits",
         .flag = &request.undo},
        {0}};
    const struct cli_verb verb = {
        "adopt",
        "INI [KEY=VALUE]...",
        "Adds cupcut to a machine's INI, with these keys in [CUPCUT]. On a terminal it asks for\n"
        "the keys that are missing. It keeps every other line, saves a backup, and shows what it\n"
        "has changed. 'cupcut check --keys' lists the keys.",
        options,
        1,
        MOST_OPERANDS};
    request.count = cli_parse(&verb, argc, argv, request.operands);
    if (request.panel && request.no_panel)
        cli_error("give only one of --panel and --no-panel");
    else if (request.undo && (request.count > 1 || request.panel))
        cli_error("--undo takes only the INI");
    else
        return run(&request);
    return EXIT_USAGE;
}
