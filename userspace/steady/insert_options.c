// SPDX-License-Identifier: GPL-2.0-or-later
#include "steady/insert_options.h"

#include "cli/options.h"
#include "model/cutting/scheme.h"

// An ordinary right-hand turning tool.
#define USUAL_NOSE 0.8 // mm
#define USUAL_FRONT 85.0
#define USUAL_BACK 25.0
#define LARGEST_NOSE 500.0 // mm, as CUTTER_DIAMETER
#define ROUNDING 1e-9
enum { ROUND_ORIENTATION = 6 };

// The Q that puts the controlled point on the finished diameter.
static int orientation_of(const struct tool_description *tool)
{
    double front = tool->front_angle * DEGREE, back = tool->back_angle * DEGREE;
    bool outside = sin(front) + sin(back) > 0, right_hand = cos(front) + cos(back) > -ROUNDING;
    return outside ? (right_hand ? 2 : 1) : (right_hand ? 3 : 4);
}

static bool take_angles(struct tool_description *tool, const struct insert_options *options)
{
    if (isnan(options->front_angle) || isnan(options->back_angle))
        return !cli_error("give both --front-angle and --back-angle, as I and J of the tool table");
    tool->front_angle = options->front_angle;
    tool->back_angle = options->back_angle;
    tool->orientation = orientation_of(tool);
    if (!tool_angles_are_usable(tool))
        return !cli_error("--front-angle and --back-angle must differ by 1 to 179 degrees");
    if (sin(tool->front_angle * DEGREE) * sin(tool->back_angle * DEGREE) < -ROUNDING)
        return !cli_error("with these angles an edge digs into the finished diameter; keep "
                          "--front-angle and --back-angle from 0 to 180 for an outside, or from "
                          "180 to 360 for a bore");
    return true;
}

static bool describe_insert(struct tool_description *tool, struct insert_options *options)
{
    struct tool_outline round;
    if (isnan(options->nose_diameter))
        tool->nose_diameter = options->nose_diameter = USUAL_NOSE;
    if (isnan(options->front_angle) && isnan(options->back_angle)) {
        tool->orientation = ROUND_ORIENTATION;
        tool_outline_build(&round, tool);
        if (round.known)
            return true;
        options->front_angle = USUAL_FRONT;
        options->back_angle = USUAL_BACK;
    }
    return take_angles(tool, options);
}

bool insert_options_apply(struct insert_options *options, struct cutter *cutter, double mm_per_unit)
{
    const struct tool_settings *settings = &cutter->settings;
    bool has_nose = !isnan(options->nose_diameter);
    bool has_angles = !isnan(options->front_angle) || !isnan(options->back_angle);
    if (cutter->outline.count == 0 || settings->drill_diameter > 0)
        return !(has_nose || has_angles) ||
               !cli_error("--nose-diameter, --front-angle and --back-angle shape an insert, and "
                          "this tool is none; leave them out, or choose another with --tool");
    options->nose_diameter *= mm_per_unit;
    if (options->nose_diameter < 0 || options->nose_diameter > LARGEST_NOSE)
        return !cli_error("--nose-diameter must be from 0 to %g", LARGEST_NOSE / mm_per_unit);
    struct tool_description tool = {.nose_diameter = has_nose ? options->nose_diameter : 0,
                                    .width = settings->tool_width,
                                    .side = 1};
    if (tool.width > 0 && has_angles)
        return !cli_error("a blade's sides are parallel; leave out --front-angle and --back-angle");
    if (tool.width == 0 && !describe_insert(&tool, options))
        return false;
    cutter_take_outline(cutter, &tool);
    return true;
}
