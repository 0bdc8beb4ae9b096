// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut stock: hands a shaped blank to the module.
#include <stdio.h>
#include <stdlib.h>

#include "blank/file.h"
#include "cli/options.h"
#include "cli/results.h"
#include "link/link.h"
#include "model/base/units.h"
#include "settings/read.h"
#include "verbs.h"

static void print_blank(const struct blank *blank)
{
    double largest = 0, largest_bore = 0, volume = 0;
    for (int i = 0; i < blank->cell_count; i++) {
        double share = i == 0 || i == blank->cell_count - 1 ? 0.5 : 1;
        largest = greater(largest, blank->radius[i]);
        largest_bore = greater(largest_bore, blank->bore[i]);
        volume += share * M_PI * (square(blank->radius[i]) - square(blank->bore[i])) * BLANK_PITCH;
    }
    const struct result results[] = {
        {"stock-face", blank->face, "mm"},
        {"stock-length", (blank->cell_count - 1) * BLANK_PITCH, "mm"},
        {"stock-diameter", 2 * largest, "mm"},
        {"stock-volume", volume / 1000, "cm3"},
    };
    results_print(stdout, results, sizeof results / sizeof *results, false);
    if (largest_bore > 0)
        results_print(stdout, &(struct result){"stock-bore", 2 * largest_bore, "mm"}, 1, false);
}

static bool unit_of_ini(double *mm_per_unit)
{
    *mm_per_unit = 1;
    return !running_ini() || setup_read_unit(running_ini(), mm_per_unit);
}

// The lock is held only for a moment, not while a slow pipe delivers the blank.
static bool unit_of_machine(const char *name, double *mm_per_unit)
{
    struct link link;
    if (!link_open(&link, name))
        return false;
    bool locked = link_lock(&link), known = locked && link_newest_setup(&link)->serial;
    if (known)
        *mm_per_unit = link_newest_setup(&link)->mm_per_unit;
    else if (locked && running_ini())
        known = unit_of_ini(mm_per_unit);
    else if (locked)
        cli_error("'%s' has no setup, so the machine's unit of length is not known; run "
                  "'cupcut load' first",
                  name);
    link_close(&link);
    return known;
}

static bool hand_over(struct link *link, const struct blank *blank)
{
    enum link_answer answer = link_await_blank(link, link_offer_blank(link, blank));
    if (answer == LINK_WAITING)
        fprintf(stderr, "cupcut stock: '%s' is not running yet; the blank waits until it does\n",
                link->name);
    if (answer == LINK_REFUSED)
        cli_error("'%s' refused the blank because the tool is cutting, and keeps the old one; "
                  "state it again between moves",
                  link->name);
    if (answer == LINK_UNLOADED)
        cli_error("'%s' was unloaded before it took the blank", link->name);
    return answer == LINK_TAKEN || answer == LINK_WAITING;
}

static bool state_blank(const char *name, const struct blank *blank)
{
    struct link link;
    if (!link_open(&link, name))
        return false;
    bool good = link_lock(&link) && hand_over(&link, blank);
    link_close(&link);
    return good;
}

int verb_stock(int argc, char **argv)
{
    const char *name = LINK_DEFAULT_NAME, *path;
    bool dry_run = false;
    const struct cli_option options[] = {
        LINK_NAME_OPTION(name),
        {"dry-run", 'n', NULL, "only read the blank, in the units of $INI_FILE_NAME or in mm",
         .flag = &dry_run},
        {0}};
    const struct cli_verb verb = {
        "stock",
        "BLANK.csv",
        "States the blank, from a table with the columns z and diameter: machine Z and outside\n"
        "diameter, in machine units. A column bore may give the inside diameter. Straight lines\n"
        "join the rows, which may run either way along Z; a repeated z is a shoulder. It waits "
        "for\n"
        "the module, which refuses during a cut.",
        options,
        1,
        1};
    cli_parse(&verb, argc, argv, &path);

    static struct blank blank;
    double mm_per_unit;
    if (!(dry_run ? unit_of_ini(&mm_per_unit) : unit_of_machine(name, &mm_per_unit)) ||
        !blank_read(path, mm_per_unit, &blank) || !(dry_run || state_blank(name, &blank)))
        return EXIT_FAILURE;
    print_blank(&blank);
    return EXIT_SUCCESS;
}
