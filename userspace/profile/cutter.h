// SPDX-License-Identifier: GPL-2.0-or-later
// The edge of the cup that generates a contour by rolling along it. docs/profile.md has the
// geometry. Lengths are in mm.
#ifndef CUPCUT_PROFILE_CUTTER_H
#define CUPCUT_PROFILE_CUTTER_H

#include "contour/contour.h"

// How the cutter is mounted and ground.
struct mounting {
    double pitch_radius;
    double pitch_line;  // from the part's axis
    double height;      // of a flat rake face, off the part's axis
    double rake_slope;  // of a conical one: the rake's tangent
    double rake_radius; // where that cone is at centre height; NAN: see mounting_on()
};

// Fills in the default rake radius: the one that finishes the part's smallest diameter.
struct mounting mounting_on(const struct contour *contour, struct mounting mounting);

// The rake face's height at a distance from the cutter's axis.
static inline double face_height(const struct mounting *mounting, double radius)
{
    return mounting->height + (mounting->rake_radius - radius) * mounting->rake_slope;
}

struct cutter_point {
    double y2, z2;
    double roll;               // radians: the paper's t, at which this point finishes the part
    struct contour_point part; // where it does
    double heading[2];         // the way that the edge should run here, in y2 and z2
};

struct generating_cutter {
    struct cutter_point *points;
    size_t count, room;
    double unreached; // the first z at which the rake face misses the part, or NAN
};

#define FULL_TURN (TURN + 1e-9) // and a little for rounding

enum cutter_detail {
    CUTTER_LEAN,     // as many points as the shape needs
    CUTTER_EACH_ROW, // one for each row of the contour, and more where the shape needs them
};

// The envelope as the paper gives it, with any loops. It ends early at `unreached`, or with
// the first point that is more than a full turn of roll from another.
struct generating_cutter cutter_trace(const struct contour *contour,
                                      const struct mounting *mounting, enum cutter_detail detail);
void cutter_free(struct generating_cutter *cutter);

// How far the edge runs the right way from one point to the next; negative if it doubles back.
static inline double cutter_advance(const struct cutter_point *from, const struct cutter_point *to)
{
    return (to->y2 - from->y2) * (from->heading[0] + to->heading[0]) / 2 +
           (to->z2 - from->z2) * (from->heading[1] + to->heading[1]) / 2;
}

// Cuts off the loops, which leaves the nearest edge that can be ground.
void cutter_trim(struct generating_cutter *cutter);

struct flat_point {
    double y, z;
};

// The edge with as few points as keep it within `sag`. Returns their count; free `*outline`.
size_t cutter_outline(const struct generating_cutter *cutter, double sag,
                      struct flat_point **outline);

#endif
