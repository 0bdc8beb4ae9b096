// SPDX-License-Identifier: GPL-2.0-or-later
#include "contour/contour.h"

#include <stdlib.h>

#include "model/base/units.h"

#define LEAST_SCATTER 1e-6 // mm

const struct span *contour_span(const struct contour *contour, double z)
{
    size_t low = 0, high = contour->span_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(contour->spans[middle].start <= z ? &low : &high) = middle;
    }
    return &contour->spans[low];
}

int contour_line(const struct contour *contour, double z)
{
    const struct contour_row *nearest = contour->rows;
    for (size_t i = 1; i < contour->row_count; i++)
        if (fabs(contour->rows[i].z - z) < fabs(nearest->z - z))
            nearest = &contour->rows[i];
    return nearest->line;
}

static double radius_at(const struct contour *contour, double z)
{
    return span_point(contour_span(contour, z), z).radius;
}

static void measure(struct contour *contour)
{
    for (size_t i = 1; i < contour->span_count; i++)
        contour->corner_count += fabs(span_turn(&contour->spans[i])) > SLIGHT_CORNER;
    contour->least_radius = INFINITY;
    for (size_t i = 0; i < contour->row_count; i++) {
        const struct contour_row *row = &contour->rows[i], *before = i ? row - 1 : row;
        double halfway = radius_at(contour, (before->z + row->z) / 2);
        contour->least_radius = lesser(row->radius, contour->least_radius);
        contour->most_radius = greater(row->radius, contour->most_radius);
        contour->departure =
            greater(fabs(radius_at(contour, row->z) - row->radius), contour->departure);
        contour->bulge =
            greater(fabs(halfway - (before->radius + row->radius) / 2), contour->bulge);
    }
}

bool contour_read(const char *path, struct contour_hints hints, struct contour *contour)
{
    *contour = (struct contour){.path = path};
    bool good = contour_read_rows(contour);
    if (good) {
        contour->start = contour->rows[0].z;
        contour->end = contour->rows[contour->row_count - 1].z;
        double scatter = isnan(hints.scatter) ? contour_guess_scatter(contour) : hints.scatter;
        contour->scatter = greater(scatter, LEAST_SCATTER);
        contour_mark_corners(contour, hints.corner_angle);
        good = contour_fit(contour);
    }
    if (good)
        measure(contour);
    else
        contour_free(contour);
    return good;
}

void contour_free(struct contour *contour)
{
    free(contour->rows);
    free(contour->spans);
    *contour = (struct contour){0};
}
