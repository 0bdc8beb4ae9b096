// SPDX-License-Identifier: GPL-2.0-or-later
// Refuses a geometry that cannot cut or roll.

#include "model/cutting/rolling_speed.h"
#include "model/cutting/scheme_sphere.h"
#include "settings/draft.h"

#define MIN_INCLINATION 0.5 // degrees
#define MIN_ROLLING 1e-3    // cup turns per spindle turn
#define SPAN_SLACK 1e-9     // of a cosine: a band may end just where the edge does

#define REFUSE(draft, id, ...) \
    (complain((draft)->problems, draft_place(draft, id), __VA_ARGS__), (draft)->bad[id] = true)

static bool all_good(const struct draft *draft, enum key_id first, enum key_id last)
{
    for (enum key_id id = first; id <= last; id++)
        if (draft->bad[id])
            return false;
    return true;
}

static bool rolls_freely(const struct draft *draft)
{
    return draft->settings.cutter_drive == CUTTER_DRIVE_FREE && !draft->bad[KEY_CUTTER_DRIVE];
}

static void check_sizes(struct draft *draft)
{
    const struct tool_settings *cup = &draft->settings;
    const bool *bad = draft->bad;
    if (!bad[KEY_SPHERE_DIAMETER] && !bad[KEY_CUTTER_DIAMETER] &&
        cup->cutter_diameter > cup->sphere_diameter)
        REFUSE(draft, KEY_CUTTER_DIAMETER,
               "CUTTER_DIAMETER is %g mm, so the cup does not fit in the sphere; use one no "
               "larger than SPHERE_DIAMETER, %g mm",
               cup->cutter_diameter, cup->sphere_diameter);
    if (!bad[KEY_BAND_OUTER_DIAMETER] && !bad[KEY_BAND_INNER_DIAMETER] &&
        cup->band_inner_diameter > cup->band_outer_diameter * (1 - 1e-6))
        REFUSE(draft, KEY_BAND_INNER_DIAMETER,
               "BAND_INNER_DIAMETER is %g mm, which leaves no band; make it less than "
               "BAND_OUTER_DIAMETER, %g mm",
               cup->band_inner_diameter, cup->band_outer_diameter);
    if (!bad[KEY_SPHERE_DIAMETER] && !bad[KEY_BAND_OUTER_DIAMETER] &&
        cup->band_outer_diameter > cup->sphere_diameter)
        REFUSE(draft, KEY_BAND_OUTER_DIAMETER,
               "BAND_OUTER_DIAMETER is %g mm, outside the sphere; make it no larger than "
               "SPHERE_DIAMETER, %g mm",
               cup->band_outer_diameter, cup->sphere_diameter);
}

// The diameter about the spindle axis that the edge reaches at one end: `side` is 1 or -1.
static double edge_diameter(const struct cutter *cup, double side)
{
    const struct band *band = &cup->band;
    double axial = greater(band->offset * band->axis.cos + side * cup->radius * band->axis.sin, 0);
    return sqrt(greater(square(cup->settings.sphere_diameter) - square(2 * axial), 0));
}

static void check_span(struct draft *draft, const struct cutter *cup, enum key_id id)
{
    double diameter = key_get(&draft->settings, id);
    if (fabs(sphere_band_cosine(cup, diameter)) > 1 + SPAN_SLACK)
        REFUSE(draft, id,
               "%s is %g mm, but the edge spans only the diameters from %.6g to %.6g mm; keep the "
               "band within them, or change AXIS_ANGLE, EDGE_OFFSET or CUTTER_DIAMETER",
               keys[id].name, diameter, edge_diameter(cup, 1), edge_diameter(cup, -1));
}

static void check_rolling(struct draft *draft, const struct cutter *cup)
{
    double balance = cup->band.rolling;
    if (!(balance >= MIN_ROLLING))
        REFUSE(draft, KEY_AXIS_ANGLE,
               "at AXIS_ANGLE %g the cup will not roll: its balance speed is %.3g times the "
               "spindle's; use a smaller angle or a larger cup",
               draft->settings.axis_angle, balance);
    else if (draft->settings.rolling == ROLLING_NOMINAL && rolling_nominal(cup, 0) < MIN_ROLLING)
        REFUSE(draft, KEY_ROLLING,
               "the nominal rolling speed is zero at AXIS_ANGLE %g; write ROLLING = balance",
               draft->settings.axis_angle);
}

static void check_sphere(struct draft *draft)
{
    check_sizes(draft);
    if (draft->bad[KEY_CUTTER_DIAMETER] ||
        !all_good(draft, KEY_SPHERE_DIAMETER, KEY_BAND_INNER_DIAMETER))
        return;
    struct tool_settings settings = draft->settings;
    settings.kc = greater(settings.kc, keys[KEY_KC].low); // judge the geometry even without KC
    struct cutter cup;
    cutter_prepare(&cup, &settings);
    check_span(draft, &cup, KEY_BAND_OUTER_DIAMETER);
    check_span(draft, &cup, KEY_BAND_INNER_DIAMETER);
    if (all_good(draft, KEY_BAND_OUTER_DIAMETER, KEY_BAND_INNER_DIAMETER) && rolls_freely(draft))
        check_rolling(draft, &cup);
}

static void check_rake(struct draft *draft)
{
    double rake = draft->settings.rake, ratio = draft->settings.thrust_ratio;
    if (rake + atan(ratio) / DEGREE >= 90)
        REFUSE(draft, KEY_RAKE,
               "with RAKE %g and THRUST_RATIO %g the chip would not press on the rake face; lower "
               "one of the two",
               rake, ratio);
}

void draft_check_geometry(struct draft *draft)
{
    const struct tool_settings *cup = &draft->settings;
    if (draft->bad[KEY_SCHEME] || cup->scheme == SCHEME_GENERATING)
        return;
    if (!draft->bad[KEY_RAKE] && !draft->bad[KEY_THRUST_RATIO])
        check_rake(draft);
    if (cup->scheme == SCHEME_SPHERE)
        check_sphere(draft);
    else if (cup->scheme != SCHEME_INSERT && rolls_freely(draft) && !draft->bad[KEY_INCLINATION] &&
             fabs(cup->inclination) < MIN_INCLINATION)
        REFUSE(draft, KEY_INCLINATION,
               "INCLINATION is %g, so nothing makes the cup roll; give the edge's tilt, at least "
               "%g deg either way, or CUTTER_DRIVE = driven if it has a motor",
               cup->inclination, MIN_INCLINATION);
}

void draft_check_shape(struct draft *draft, bool governed)
{
    enum key_id shape = section_shape(draft->own);
    if (shape == KEY_COUNT)
        return;
    if (shape == KEY_TOOL_WIDTH && draft->own->entries[KEY_DRILL_DIAMETER].text)
        REFUSE(draft, KEY_DRILL_DIAMETER,
               "a tool with TOOL_WIDTH is a blade, and cannot be a drill too; keep one of "
               "TOOL_WIDTH and DRILL_DIAMETER");
    if (governed && !draft->bad[KEY_SCHEME] && draft->settings.scheme != SCHEME_INSERT)
        REFUSE(draft, shape,
               "%s is no shape for a cup with SCHEME = %s; add SCHEME = insert, or %s",
               keys[shape].name, key_word(KEY_SCHEME, draft->settings.scheme).text,
               draft->own->tool < 0 ? "move it to the [CUPCUT_TOOL_n] of its tool"
                                    : "leave this tool out of TOOLS");
}
