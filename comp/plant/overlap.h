// SPDX-License-Identifier: GPL-2.0-or-later
// What a tool's outline and a slice have in common, and what is left of the slice without it.
//
// The crossings part the slice's surface into runs, inside the tool and outside it by turns. They
// part the outline too; an arc is a stretch of it that lies in the material. Arcs and the runs
// inside bound the chips. Arcs and the runs outside bound what is left.
#ifndef CUPCUT_PLANT_OVERLAP_H
#define CUPCUT_PLANT_OVERLAP_H

#include "plant/outline.h"

struct plant_overlap {
    struct plant_crossings crossings;
    // The crossing at the other end of each one's arc. An arc runs anticlockwise from where the
    // surface leaves the tool to where it enters.
    int partner[PLANT_MAX_CROSSINGS];
    struct plant_point rewritten[PLANT_SLICE_POINTS]; // too large for a realtime stack
};

// The points of a slice, or corners of an outline, that lie between two crossings.
struct plant_run {
    int first, count;
};

// False if they do not overlap.
bool plant_overlap_find(struct plant_overlap *overlap, const struct plant_outline *outline,
                        struct plant_slice *slice);

// From a crossing to the next one round the slice.
struct plant_run plant_overlap_run(const struct plant_overlap *overlap,
                                   const struct plant_slice *slice, int crossing);
// From a crossing with an odd number to its partner.
struct plant_run plant_overlap_arc(const struct plant_overlap *overlap,
                                   const struct plant_outline *outline, int crossing);

// Takes the overlap from the slice, and with it whatever the chuck no longer holds. Returns the Z
// at which the slice now ends if its end has been parted off, and otherwise INFINITY.
double plant_overlap_remove(struct plant_overlap *overlap, const struct plant_outline *outline,
                            struct plant_slice *slice);

#endif
