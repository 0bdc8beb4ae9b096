// SPDX-License-Identifier: GPL-2.0-or-later
// The part of the edge that is in the material, as a few pieces to sum over.
#ifndef CUPCUT_MODEL_CUTTING_CHIP_SECTION_H
#define CUPCUT_MODEL_CUTTING_CHIP_SECTION_H

#include "model/cutting/forces.h"

enum { MAX_ARCS = 4 };

struct contact {
    int count;
    bool too_deep;               // more than the edge can take
    struct range arcs[MAX_ARCS]; // mm along the edge, in order
    double depth;                // mm
    double sure_share;           // of their length, which lies in stock that must be there
};

static inline double contact_length(const struct contact *contact)
{
    double length = 0;
    for (int i = 0; i < contact->count; i++)
        length += contact->arcs[i].to - contact->arcs[i].from;
    return length;
}

// The least share of a contact's load that is real. What is in doubt is the outer part of the cut,
// where a round edge's load grows fastest.
static inline double contact_sure_load(const struct contact *contact)
{
    return square(contact->sure_share);
}

// All that the loads per unit of feed depend on, the cup's and the spindle's speeds apart.
struct engagement {
    struct contact contact;
    double tip_radius;   // mm; negative past the axis
    struct vec2 heading; // unit
};

// True if they differ by too little to show in the loads, as all along a plain cylinder.
bool engagement_is_like(const struct engagement *a, const struct engagement *b);

// Each joint of an outline may divide an arc once more, and a drill has each piece twice.
enum { MAX_PIECES = (MAX_ARCS + OUTLINE_SEGMENTS - 1) * ARC_NODES };

struct chip_section {
    int count;
    double length;     // mm of edge that cuts
    double top_chip;   // mm at a feed of 1 mm a turn
    double top_across; // mm per radian of the spindle
    struct edge_piece pieces[MAX_PIECES];
};

// `spindle` is in radians/s.
void chip_section_build(struct chip_section *section, const struct cutter *cutter,
                        const struct engagement *engagement, double spindle);

// False for a graze, such as a spring pass, which may or may not turn a cup.
bool is_firm_length(const struct cutter *cutter, double length);

// For the schemes: the `divide` of any that has an edge_shape, and the step that it repeats.
void chip_section_divide(struct chip_section *section, const struct cutter *cutter,
                         const struct engagement *engagement, double spindle);
void chip_section_add(struct chip_section *section, const struct cutter *cutter,
                      struct edge_point point, double length, struct vec2 feed, double spindle);

#endif
