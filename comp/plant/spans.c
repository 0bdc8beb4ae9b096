// SPDX-License-Identifier: GPL-2.0-or-later
// Reading the part back.
#include "model/base/units.h"
#include "plant/plant.h"

enum { MAX_SURFACES = 2 * PLANT_MAX_SPANS * WORK_SLICES };

// Where a line out from the axis enters or leaves a slice.
struct surface {
    double radius;
    int entering; // 1 or -1
};

// Keeps them in order of radius.
static int add_surfaces(const struct plant_slice *slice, double z, struct surface *surfaces,
                        int count)
{
    for (int i = 0; i < slice->count && count < MAX_SURFACES; i++) {
        struct plant_point a = plant_slice_point(slice, i);
        struct plant_point b = plant_slice_point(slice, i + 1);
        if ((a.z < z) == (b.z < z))
            continue;
        double radius = a.r + (b.r - a.r) * (z - a.z) / (b.z - a.z);
        int place = count++;
        for (; place > 0 && surfaces[place - 1].radius > radius; place--)
            surfaces[place] = surfaces[place - 1];
        surfaces[place] = (struct surface){radius, b.z > a.z ? 1 : -1};
    }
    return count;
}

int plant_spans(const struct plant *plant, double z, enum plant_slices slices,
                struct plant_span spans[PLANT_MAX_SPANS])
{
    struct surface surfaces[MAX_SURFACES];
    int surface_count = 0;
    for (int slice = 0; slice < WORK_SLICES; slice++)
        surface_count = add_surfaces(&plant->shaft.slices[slice], z, surfaces, surface_count);

    int needed = slices == PLANT_EVERY_SLICE ? WORK_SLICES : 1;
    int count = 0;
    int inside = 0;
    double inner = 0;
    for (int i = 0; i < surface_count && count < PLANT_MAX_SPANS; i++) {
        double radius = surfaces[i].radius;
        inside += surfaces[i].entering;
        if (surfaces[i].entering > 0 && inside == needed)
            inner = radius <= SHAFT_CORE ? 0 : radius;
        else if (surfaces[i].entering < 0 && inside == needed - 1)
            spans[count++] = (struct plant_span){inner, radius};
    }
    return count;
}

bool plant_is_material(const struct plant *plant, double z, double radius, enum plant_slices slices)
{
    struct plant_span spans[PLANT_MAX_SPANS];
    int count = plant_spans(plant, z, slices, spans);
    for (int i = 0; i < count; i++)
        if (radius >= spans[i].inner && radius <= spans[i].outer)
            return true;
    return false;
}
