// SPDX-License-Identifier: GPL-2.0-or-later
// Prints what a running sim_cupcut has left of its blank, as CSV:
//
//     plant_section FROM_Z TO_Z STEP [INSTANCE]
//
// Z is machine Z, and all lengths are mm. Each row is a span of material from one radius to
// another: in `any` slice of the work, which is over the feed marks, or in `every` slice.
#include <stdio.h>
#include <stdlib.h>
#include <sys/shm.h>

#include "plant/plant.h"
#include "segment.h"

static const struct plant *attach(const char *name)
{
    // Asking for the size makes this fail on a segment that is too small to be a plant's.
    int segment = shmget(segment_key(name), sizeof(struct plant), 0);
    void *memory = shmat(segment, NULL, SHM_RDONLY);
    return (intptr_t)memory == -1 ? NULL : memory;
}

static void print_spans(const struct plant *plant, double z, enum plant_slices slices)
{
    struct plant_span spans[PLANT_MAX_SPANS];
    int count = plant_spans(plant, z, slices, spans);
    for (int i = 0; i < count; i++)
        printf("%.4f,%s,%.4f,%.4f\n", z, slices == PLANT_ANY_SLICE ? "any" : "every",
               spans[i].inner, spans[i].outer);
}

int main(int argc, char **argv)
{
    double step = argc == 4 || argc == 5 ? strtod(argv[3], NULL) : 0;
    if (!(step > 0)) {
        fputs("usage: plant_section FROM_Z TO_Z STEP [INSTANCE], with a positive STEP\n", stderr);
        return 2;
    }
    const char *name = argc == 5 ? argv[4] : "sim_cupcut.0";
    const struct plant *plant = attach(name);
    if (!plant) {
        fprintf(stderr, "plant_section: %s is not loaded\n", name);
        return 1;
    }
    double from = strtod(argv[1], NULL);
    double to = strtod(argv[2], NULL);
    double way = to < from ? -1 : 1;
    puts("z,slices,inner,outer");
    for (long row = 0; (double)row <= way * (to - from) / step + 1e-9; row++) {
        print_spans(plant, from + way * step * (double)row, PLANT_ANY_SLICE);
        print_spans(plant, from + way * step * (double)row, PLANT_EVERY_SLICE);
    }
    return 0;
}
