// SPDX-License-Identifier: GPL-2.0-or-later
// Abrasion goes with the way that the work slides past the edge, and with its hardness. The curve
// has the usual three stages: a new edge runs in, then wears evenly, and then ever faster as the
// land gets hot.
#include "plant/wear.h"

#include "model/base/units.h"

#define RUN_IN 10.0     // N/mm over which a new edge's doubled rate fades
#define HOT 150.0       // N/mm at which the rate has doubled again
#define WORN_OUT 2000.0 // N/mm; a land bears no more
#define KILOMETRE 1e6   // mm

static unsigned edge_in_use(const struct plant_inputs *in)
{
    return (unsigned)in->tool_number % PLANT_EDGES;
}

double plant_wear_of(const struct plant_wear *wear, const struct plant_inputs *in)
{
    return wear->flanks[edge_in_use(in)];
}

void plant_wear_step(struct plant_wear *wear, const struct plant_inputs *in,
                     const struct plant_contact *contact, double turned)
{
    double *flank = &wear->flanks[edge_in_use(in)];
    if (in->edge_new && !wear->edge_new)
        *flank = 0;
    wear->edge_new = in->edge_new;
    if (in->wear_rate <= 0 || contact->count == 0)
        return;
    double length = 1e-12, abrasion = 0;
    for (const struct plant_piece *piece = contact->pieces;
         piece < contact->pieces + contact->count; piece++) {
        length += piece->length;
        abrasion += piece->length * piece->hardness * hypot(piece->place.r, piece->place.t);
    }
    double stage = 1 + exp(-*flank / RUN_IN) + square(*flank / HOT);
    double worn = in->wear_rate * stage * abrasion / length * turned / KILOMETRE;
    *flank = clamp(*flank + worn, 0, WORN_OUT);
}
