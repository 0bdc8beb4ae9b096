// SPDX-License-Identifier: GPL-2.0-or-later
// Work of any section, cut by any tool but the sphere's.
#include "model/base/units.h"
#include "plant/chip.h"
#include "plant/workpiece.h"

// A tool that retraces its own cut must lie just clear of it, or rounding would decide what it
// touches. So it shrinks with each turn, by too little to measure, and starts afresh at a micron.
#define WEAR_A_TURN 1e-9   // mm
#define MOST_WEAR 1e-3     // mm
#define THINNEST_WALL 1e-3 // mm that is left of a section whose bore is as large as its outside
#define FRESH_CUT 1.5      // mm round the edge in contact, where a slice is never thinned

// One section of the blank, in mm.
struct step {
    double z_high, z_low;
    double radius, end_radius, bore_radius;
};

static int list_steps(const struct plant_inputs *in, struct step *steps)
{
    int count = 0;
    double z = in->stock_face * in->mm_per_unit;
    for (const struct plant_section *s = in->sections; s < in->sections + PLANT_SECTIONS; s++) {
        double length = s->length * in->mm_per_unit;
        double to_radius = in->mm_per_unit / 2;
        if (length <= 0)
            continue;
        double end_diameter = s->end_diameter > 0 ? s->end_diameter : s->diameter;
        steps[count++] =
            (struct step){z, z - length, s->diameter * to_radius, end_diameter * to_radius,
                          greater(s->bore * to_radius, SHAFT_CORE)};
        z -= length;
    }
    return count;
}

static void add_point(struct shaft *shaft, struct plant_slice *slice, double z, double radius)
{
    if (slice->count > 0) {
        struct plant_point last = plant_slice_point(slice, slice->count - 1);
        if (last.z == z && last.r == radius)
            return;
    }
    plant_slice_append(slice, (struct plant_point){z, radius});
    struct plant_box *box = &shaft->blank;
    box->low = (struct plant_point){lesser(z, box->low.z), lesser(radius, box->low.r)};
    box->high = (struct plant_point){greater(z, box->high.z), greater(radius, box->high.r)};
}

void shaft_mount(struct shaft *shaft, const struct plant_inputs *in)
{
    struct step steps[PLANT_SECTIONS];
    int count = list_steps(in, steps);
    shaft->blank = (struct plant_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int number = 0; number < WORK_SLICES; number++) {
        struct plant_slice *slice = &shaft->slices[number];
        double high = in->runout / 2 * cos(TURN * number / WORK_SLICES);
        plant_slice_clear(slice);
        for (const struct step *s = steps; s < steps + count; s++) {
            double least = s->bore_radius + THINNEST_WALL;
            add_point(shaft, slice, s->z_high, greater(s->radius + high, least));
            add_point(shaft, slice, s->z_low, greater(s->end_radius + high, least));
        }
        for (int i = count - 1; i >= 0; i--) {
            add_point(shaft, slice, steps[i].z_low, steps[i].bore_radius);
            add_point(shaft, slice, steps[i].z_high, steps[i].bore_radius);
        }
    }
    shaft_forget_tool(shaft);
}

void shaft_forget_tool(struct shaft *shaft)
{
    shaft->shape.made = false;
    for (int slice = 0; slice < WORK_SLICES; slice++)
        shaft->passed[slice] = false;
}

// How much of a cup, from its tip, can be in the blank. The rest is not worth drawing.
static double cup_depth(const struct plant_box *blank, const struct plant_tool *cup,
                        struct plant_point tip)
{
    if (cup->kind == PLANT_TURNING)
        return blank->high.r - tip.r;
    if (cup->kind == PLANT_FACING)
        return blank->high.z - tip.z;
    double sideways = greater(cup->cutter_diameter, 1) / 2 * sin(cup->inclination * DEGREE);
    return tip.r - sqrt(greater(square(blank->low.r) - square(sideways), 0));
}

static void draw_tool(struct plant_shape *shape, const struct plant_tool *tool)
{
    shape->count = 0;
    if (plant_is_cup(tool))
        plant_shape_cup(shape, tool);
    else if (tool->kind == PLANT_INSERT)
        plant_shape_insert(shape, tool);
    else if (tool->kind == PLANT_BLADE)
        plant_shape_blade(shape, tool);
    else if (tool->kind == PLANT_DRILL)
        plant_shape_drill(shape, tool);
    plant_outline_set(&shape->outline, shape->corners, shape->count);
    shape->made = true;
}

// False if the tool is plainly clear of the blank.
static bool place_tool(struct shaft *shaft, const struct work_tool *tool, struct plant_point tip)
{
    struct plant_shape *shape = &shaft->shape;
    struct plant_stance stance = {.side = tool->side,
                                  .wear = fmod(tool->turns * WEAR_A_TURN, MOST_WEAR)};
    bool cup = plant_is_cup(&tool->pins);
    if (cup) {
        stance.tip = tip.r;
        stance.depth = cup_depth(&shaft->blank, &tool->pins, tip);
        if (stance.depth <= 0 || tip.z - tool->pins.cutter_diameter > shaft->blank.high.z)
            return false;
    }
    if (!shape->made || stance.wear != shape->stance.wear || stance.tip != shape->stance.tip ||
        stance.depth != shape->stance.depth) {
        shape->stance = stance;
        draw_tool(shape, &tool->pins);
    }
    shape->outline.origin = (struct plant_point){tip.z, cup ? 0 : tip.r};
    return true;
}

static void part_off(struct shaft *shaft, double z)
{
    double length = shaft->blank.high.z - z + 1;
    double radius = shaft->blank.high.r + 1;
    struct plant_corner corners[] = {
        {.at = {0, -1}}, {.at = {length, -1}}, {.at = {length, radius}}, {.at = {0, radius}}};
    plant_outline_set(&shaft->parted, corners, 4);
    shaft->parted.origin = (struct plant_point){z + WEAR_A_TURN, 0};
    for (struct plant_slice *slice = shaft->slices; slice < shaft->slices + WORK_SLICES; slice++)
        if (plant_overlap_find(&shaft->overlap, &shaft->parted, slice))
            plant_overlap_remove(&shaft->overlap, &shaft->parted, slice);
}

static struct plant_box fresh_cut(const struct plant_crossings *crossings)
{
    struct plant_point a = crossings->list[0].at;
    struct plant_point b = crossings->list[1].at;
    return (struct plant_box){{lesser(a.z, b.z) - FRESH_CUT, lesser(a.r, b.r) - FRESH_CUT},
                              {greater(a.z, b.z) + FRESH_CUT, greater(a.r, b.r) + FRESH_CUT}};
}

void shaft_cut(struct shaft *shaft, const struct plant_inputs *in, const struct work_tool *tool,
               int slice, struct work_tip tip, struct plant_contact *contact)
{
    struct plant_slice *section = &shaft->slices[slice];
    const struct plant_outline *outline = &shaft->shape.outline;
    struct plant_point at = {tip.z, tool->side * tip.x};
    struct plant_point before = shaft->passed_at[slice];
    struct plant_pass pass = {.in = in,
                              .outline = outline,
                              .slice = section,
                              .overlap = &shaft->overlap,
                              .two_lips = tool->pins.kind == PLANT_DRILL,
                              .second_turn = shaft->passed[slice],
                              .advance = {at.z - before.z, at.r - before.r}};
    shaft->passed[slice] = true;
    shaft->passed_at[slice] = at;
    if (!place_tool(shaft, tool, at) || !plant_overlap_find(&shaft->overlap, outline, section))
        return;

    plant_chips_measure(&pass, contact);
    double parted_at = plant_overlap_remove(&shaft->overlap, outline, section);
    plant_slice_thin(section, fresh_cut(&shaft->overlap.crossings));
    if (parted_at < shaft->blank.high.z)
        part_off(shaft, parted_at);
}
