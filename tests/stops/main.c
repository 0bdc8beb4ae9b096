// SPDX-License-Identifier: GPL-2.0-or-later
// Tries CHIP_BREAK and RETRACT on seeded jobs. See docs/chip-break.md and docs/retract.md.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "stops/stops.h"

static const struct {
    const char *name, *heading;
    void (*run)(int seed);
} trials[] = {{"chips", chips_heading, chips_trial},
              {"rough-chips", chips_heading, rough_chips_trial},
              {"faults", faults_heading, faults_trial}};

int main(int argc, char **argv)
{
    for (size_t i = 0; argc == 4 && i < sizeof trials / sizeof *trials; i++) {
        if (strcmp(argv[1], trials[i].name) != 0)
            continue;
        puts(trials[i].heading);
        for (int seed = atoi(argv[2]); seed <= atoi(argv[3]); seed++)
            trials[i].run(seed);
        return EXIT_SUCCESS;
    }
    fputs("Usage: stops_rig chips|rough-chips|faults FIRST LAST\n", stderr);
    return EXIT_FAILURE;
}
