// SPDX-License-Identifier: GPL-2.0-or-later
// Compares the part that a running cupcut remembers with the one that sim_cupcut has cut:
//
//     part_gap FROM_Z TO_Z DIAMETER
//
// It looks from 1 mm before machine Z FROM_Z down to TO_Z, within DIAMETER, and prints part-gap and
// part-outside as tests/rig/result.h has them. All lengths are mm, and the lathe must be at rest.
#include <stdio.h>
#include <stdlib.h>
#include <sys/shm.h>

#include "rig/compare.h"
#include "segment.h"
#include "shared_instance.h"

static const void *attach(const char *name, size_t size)
{
    void *memory = shmat(shmget(segment_key(name), size, 0), NULL, SHM_RDONLY);
    return (intptr_t)memory == -1 ? NULL : memory;
}

int main(int argc, char **argv)
{
    const struct plant *plant = attach("sim_cupcut.0", sizeof *plant);
    const struct shared_instance *cupcut = attach("cupcut.0", sizeof *cupcut);
    if (argc != 4 || !plant || !cupcut) {
        fputs("usage: part_gap FROM_Z TO_Z DIAMETER, beside cupcut.0 and sim_cupcut.0\n", stderr);
        return 2;
    }
    static struct rig_job job;
    double diameter = strtod(argv[3], NULL);
    job.blank.face = strtod(argv[1], NULL);
    outline_add(&job.blank, job.blank.face - strtod(argv[2], NULL), diameter, diameter);

    struct lathe *lathe = lathe_new();
    lathe->job = &job;
    lathe->plant = *plant;
    lathe->state = cupcut->state;
    lathe->blank = cupcut->mailbox.blanks[handover_front(cupcut->mailbox.blank_handover.word)];
    struct result result = {0};
    compare_parts(lathe, NULL, &result);
    printf("part-gap %.4f mm\npart-outside %.4f mm\n", result.part_gap, result.part_outside);
    free(lathe);
    return 0;
}
