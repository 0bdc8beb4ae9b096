// SPDX-License-Identifier: GPL-2.0-or-later
// The part is watched at stations along z. A coarse roll finds when the edge comes nearest the axis
// at each, and that moment is then narrowed down, so that the steps leave no scallops.
#include "profile/roll.h"

#include <stdlib.h>

#include "text/problems.h"

#define OUTLINE_SAG 2e-5 // mm
enum { EVEN_STATIONS = 1500, ROLL_STEPS = 1000, HALVINGS = 16 };

struct station {
    double z;
    double radius; // the least that the edge has reached here
    double roll;   // when it did
    size_t step;   // and which step of the outline
};

struct roller {
    const struct mounting *mounting;
    struct flat_point *outline;
    size_t outline_count;
    struct station *stations;
    size_t station_count;
};

// Even stations, and one on each knot, so that small features and corners have their own.
static void place_stations(struct roller *roller, const struct contour *contour)
{
    roller->stations =
        allocated(calloc(EVEN_STATIONS + 2 * contour->span_count + 1, sizeof *roller->stations));
    for (size_t i = 0; i < contour->span_count; i++) {
        double start = contour->spans[i].start;
        double run =
            (i + 1 < contour->span_count ? contour->spans[i + 1].start : contour->end) - start;
        int steps = 2 + (int)(EVEN_STATIONS * run / (contour->end - contour->start));
        for (int step = 0; step < steps; step++)
            roller->stations[roller->station_count++] =
                (struct station){.z = start + run * step / steps, .radius = INFINITY};
    }
    roller->stations[roller->station_count++] =
        (struct station){.z = contour->end, .radius = INFINITY};
}

// Lets one step of the edge, which lies across the station, cut it.
static void cut(const struct roller *roller, struct station *station, double roll, size_t step,
                struct flat_point from, struct flat_point to)
{
    const struct mounting *mounting = roller->mounting;
    double share = clamp((station->z - from.y) / (to.y - from.y), 0, 1);
    double reach = greater(from.z + share * (to.z - from.z), 0);
    if (reach >= station->radius)
        return;
    double from_centre = sqrt(square(station->z - mounting->pitch_radius * roll) +
                              square(mounting->pitch_line + mounting->pitch_radius - reach));
    double radius = sqrt(square(reach) + square(face_height(mounting, from_centre)));
    if (radius < station->radius)
        *station = (struct station){station->z, radius, roll, step};
}

// Neighbouring steps lie across neighbouring stations, so one mark follows them all.
static void cut_all(const struct roller *roller, double roll, double clear)
{
    struct station *stations = roller->stations;
    struct angle turned = roll_angle(roll);
    struct flat_point to = rolled_to(roller->mounting, roller->outline[0], roll, turned);
    size_t mark = 0;
    for (size_t step = 0; step + 1 < roller->outline_count; step++) {
        struct flat_point from = to;
        to = rolled_to(roller->mounting, roller->outline[step + 1], roll, turned);
        if (lesser(from.z, to.z) > clear)
            continue;
        double low = lesser(from.y, to.y), high = greater(from.y, to.y);
        while (mark > 0 && stations[mark - 1].z >= low)
            mark--;
        while (mark < roller->station_count && stations[mark].z < low)
            mark++;
        for (; mark < roller->station_count && stations[mark].z <= high; mark++)
            cut(roller, &stations[mark], roll, step, from, to);
    }
}

// Walks along the edge from the station's best step so far, to the one that now lies across it.
static void cut_one(const struct roller *roller, struct station *station, double roll)
{
    struct angle turned = roll_angle(roll);
    int way = 0;
    for (size_t step = station->step; step < roller->outline_count - 1; step += way) {
        struct flat_point from = rolled_to(roller->mounting, roller->outline[step], roll, turned);
        struct flat_point to = rolled_to(roller->mounting, roller->outline[step + 1], roll, turned);
        if ((from.y - station->z) * (to.y - station->z) <= 0) {
            cut(roller, station, roll, step, from, to);
            return;
        }
        if (!way)
            way = station->z > to.y ? 1 : -1;
    }
}

static void narrow_down(const struct roller *roller, struct station *station, double stride)
{
    for (int i = 0; i < HALVINGS && isfinite(station->radius); i++) {
        double roll = station->roll;
        cut_one(roller, station, roll - ldexp(stride, -i));
        cut_one(roller, station, roll + ldexp(stride, -i));
    }
}

static struct proof compare(const struct roller *roller, const struct contour *contour)
{
    struct proof proof = {{0, contour->start}, {0, contour->start}};
    for (size_t i = 0; i < roller->station_count; i++) {
        const struct station *station = &roller->stations[i];
        struct contour_point part = span_point(contour_span(contour, station->z), station->z);
        double excess = (station->radius - part.radius) / hypot(1, part.slope);
        struct deviation *worst = excess < 0 ? &proof.gouge : &proof.leftover;
        if (fabs(excess) > worst->size)
            *worst = (struct deviation){fabs(excess), station->z};
    }
    return proof;
}

// How far along the part, from the cutter's centre, any of the edge can be inside `clear`.
static double reach_along(const struct roller *roller, double clear)
{
    double longest = 0;
    for (size_t i = 0; i < roller->outline_count; i++)
        longest = greater(hypot(roller->outline[i].y, roller->outline[i].z), longest);
    double centre = roller->mounting->pitch_line + roller->mounting->pitch_radius;
    return sqrt(greater(square(longest) - square(greater(centre - clear, 0)), 0));
}

struct proof roll_back(const struct contour *contour, const struct mounting *mounting,
                       const struct generating_cutter *cutter)
{
    struct roller roller = {.mounting = mounting};
    roller.outline_count = cutter_outline(cutter, OUTLINE_SAG, &roller.outline);
    place_stations(&roller, contour);

    // From well before the part to well after it, since the edge may also cut on its way in or out.
    double clear = contour->most_radius + contour->bulge + 1;
    double reach = reach_along(&roller, clear);
    double first = (contour->start - reach) / mounting->pitch_radius;
    double stride = ((contour->end + reach) / mounting->pitch_radius - first) / ROLL_STEPS;
    for (int i = 0; i <= ROLL_STEPS; i++)
        cut_all(&roller, first + i * stride, clear);
    for (size_t i = 0; i < roller.station_count; i++)
        narrow_down(&roller, &roller.stations[i], stride);

    struct proof proof = compare(&roller, contour);
    free(roller.outline);
    free(roller.stations);
    return proof;
}
