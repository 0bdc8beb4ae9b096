// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut load: hands a setup to the module.
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "link/link.h"
#include "settings/read.h"
#include "text/problems.h"
#include "verbs.h"

// The module reads its pins in the setup's unit, so a file of its own must agree with the machine.
static bool suits_machine(const char *path, const struct setup *setup)
{
    const char *machine = running_ini();
    double mm_per_unit;
    if (!path || !machine || strcmp(path, machine) == 0)
        return true;
    if (!setup_read_unit(machine, &mm_per_unit))
        return false;
    if (mm_per_unit != setup->mm_per_unit)
        complain(&(struct problems){0}, (struct place){path, 1},
                 "its unit of length is %g mm, but that of the machine in %s is %g mm; copy "
                 "[TRAJ]LINEAR_UNITS from there, and write mm or in after lengths that differ",
                 setup->mm_per_unit, machine, mm_per_unit);
    return mm_per_unit == setup->mm_per_unit;
}

int verb_load(int argc, char **argv)
{
    const char *name = LINK_DEFAULT_NAME, *path = NULL;
    const struct cli_option options[] = {LINK_NAME_OPTION(name), {0}};
    const struct cli_verb verb = {
        "load",
        "[INI]",
        "Checks the setup in INI (default $INI_FILE_NAME) and hands all its tools to the module "
        "at\n"
        "once, before the threads start or while they run. If the setup is refused or the command\n"
        "is interrupted, the old setup stays in force.",
        options,
        0,
        1};
    cli_parse(&verb, argc, argv, &path);

    static struct setup setup;
    struct link link;
    if (!setup_read(path, &setup) || !suits_machine(path, &setup) || !link_open(&link, name))
        return EXIT_FAILURE;
    bool locked = link_lock(&link);
    if (locked)
        link_offer_setup(&link, &setup);
    link_close(&link);
    return locked ? EXIT_SUCCESS : EXIT_FAILURE;
}
