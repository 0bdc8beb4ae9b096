// SPDX-License-Identifier: GPL-2.0-or-later
#include "unit/stock_bench.h"

#include <check.h>

#define TOLERANCE 0.05 // mm
// mm between the places that are looked at; no multiple of the stock's pitch
#define RADIAL_STEP 0.0613
#define AXIAL_STEP 0.0587
enum { RADIAL_PLACES = 424, AXIAL_PLACES = 750 };

struct stock_bench lathe;

void take_bar(double diameter, double bore, double length)
{
    ck_assert(stock_take_cylinder(&lathe.stock, (struct cylinder){diameter, 0, length, bore}));
    lathe.step = 0.02;
}

void take_tool(struct tool_description tool)
{
    tool.side = tool.side ? tool.side : 1;
    cutter_prepare(&lathe.cutter, &(struct tool_settings){.scheme = SCHEME_INSERT});
    cutter_take_outline(&lathe.cutter, &tool);
}

void take_cup(enum scheme scheme, double diameter, double inclination)
{
    cutter_prepare(&lathe.cutter, &(struct tool_settings){.scheme = scheme,
                                                          .cutter_diameter = diameter,
                                                          .inclination = inclination});
}

static void remove_stroke(struct stroke *stroke)
{
    stroke->feed = lathe.feed;
    for (enum stock_bound bound = BOUND_MAY; bound <= BOUND_MUST; bound++)
        cutter_scheme(&lathe.cutter)
            ->remove(&(struct stock_view){&lathe.stock, NULL, bound}, &lathe.cutter, stroke);
}

void feed(double from_radius, double from_z, double to_radius, double to_z)
{
    struct vec2 from = {-from_z, from_radius};
    struct vec2 way = vec2_from_to(from, (struct vec2){-to_z, to_radius});
    int steps = (int)ceil(vec2_length(way) / lathe.step);
    struct tool_track track = {0};
    struct stroke stroke;
    for (int step = 0; step <= steps; step++) {
        track_extend(&track, vec2_add(from, way, (double)step / steps), 0);
        if (track_take(&track, true, &stroke) & STROKE_MAY)
            remove_stroke(&stroke);
    }
    while (track_take_rest(&track, &stroke))
        remove_stroke(&stroke);
}

bool has_stock(enum stock_bound bound, double radius, double z)
{
    return stock_depth_at(&lathe.stock, NULL, bound, (struct vec2){-z, radius}) > 0;
}

static bool is_plainly(bool material, drawing *part, double radius, double z)
{
    for (int out = -1; out <= 1; out++)
        for (int along = -1; along <= 1; along++) {
            double reach = out && along ? TOLERANCE * M_SQRT1_2 : TOLERANCE;
            if (part(fabs(radius + out * reach), z + along * reach) != material)
                return false;
        }
    return true;
}

static void assert_agrees_on(bool material, enum stock_bound bound, drawing *part)
{
    for (int row = 0; row < AXIAL_PLACES; row++)
        for (int column = 0; column < RADIAL_PLACES; column++) {
            double radius = (column + 0.5) * RADIAL_STEP, z = 2 - row * AXIAL_STEP;
            if (part(radius, z) == material && has_stock(bound, radius, z) != material &&
                is_plainly(material, part, radius, z))
                ck_abort_msg("what %s be there has %s at radius %.3f, Z%.3f",
                             bound == BOUND_MAY ? "may" : "must", material ? "air" : "material",
                             radius, z);
        }
}

void assert_holds_all_of(enum stock_bound bound, drawing *part)
{
    assert_agrees_on(true, bound, part);
}

void assert_holds_no_more_than(enum stock_bound bound, drawing *part)
{
    assert_agrees_on(false, bound, part);
}

void assert_part_is(drawing *part)
{
    for (enum stock_bound bound = BOUND_MAY; bound <= BOUND_MUST; bound++) {
        assert_holds_all_of(bound, part);
        assert_holds_no_more_than(bound, part);
    }
}
