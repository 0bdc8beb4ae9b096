// SPDX-License-Identifier: GPL-2.0-or-later
#include "oblique/inputs.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/options.h"
#include "model/base/units.h"

enum { MAX_SWEEP = 100000 };

#define AT(field) offsetof(struct oblique_cut, field)
// clang-format off
const struct oblique_input oblique_inputs[OBLIQUE_INPUTS] = {
    {"pz", "N", "force along the cutting velocity",
     AT(pz), QUANTITY_FORCE, POSITIVE, true, NAN},
    {"py", "N", "force sideways, in the cut surface",
     AT(py), QUANTITY_FORCE, ANY_SIGN, true, NAN},
    {"px", "N", "force normal to the cut surface",
     AT(px), QUANTITY_FORCE, ANY_SIGN, true, NAN},
    {"inclination", "DEG", "inclination of the edge; FROM:TO:STEP sweeps it",
     AT(inclination), QUANTITY_ANGLE, ACUTE, true, NAN},
    {"rake", "DEG", "rake, normal to the edge",
     AT(rake), QUANTITY_ANGLE, ACUTE, true, NAN},
    {"compression", "K", "cut over uncut chip thickness",
     AT(compression), QUANTITY_NUMBER, POSITIVE, true, NAN},
    {"speed", "M/MIN", "cutting speed",
     AT(speed), QUANTITY_SPEED, POSITIVE, true, NAN},
    {"flank-friction", "N", "the flank's share of pz; default 0",
     AT(flank_drag), QUANTITY_FORCE, NOT_NEGATIVE, false, 0},
    {"flank-normal", "N", "the flank's share of px; default 0",
     AT(flank_normal), QUANTITY_FORCE, NOT_NEGATIVE, false, 0},
    {"edge-widening", "K", "the chip's spread along the edge; default 1",
     AT(widening), QUANTITY_NUMBER, POSITIVE, false, 1},
    {"chip-thickness", "MM", "uncut chip thickness, for work per volume",
     AT(thickness), QUANTITY_LENGTH, POSITIVE, false, NAN},
    {"width", "MM", "width of cut, square to the velocity",
     AT(width), QUANTITY_LENGTH, POSITIVE, false, NAN},
};
// clang-format on

bool oblique_complain(struct origin origin, const char *format, ...)
{
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (origin.path)
        fprintf(stderr, "%s:%d: %s\n", origin.path, origin.line, message);
    else
        cli_error("%s", message);
    return false;
}

static const char *dashes(struct origin origin)
{
    return origin.path ? "" : "--";
}

// What the value must be, if it is not.
static const char *breach(enum oblique_range range, double value)
{
    if (!usable(value))
        return "below 1e12 in size";
    if (range == POSITIVE && value < 1e-12)
        return "above 0";
    if (range == NOT_NEGATIVE && value < 0)
        return "0 or more";
    return range == ACUTE && fabs(value) >= 90 ? "between -90 and 90 degrees" : NULL;
}

bool oblique_in_range(struct oblique_cut *cut, struct origin origin)
{
    bool good = true;
    for (int i = 0; i < OBLIQUE_INPUTS; i++) {
        double value = *oblique_field(cut, i);
        const char *rule = isnan(value) ? NULL : breach(oblique_inputs[i].range, value);
        if (rule)
            good = oblique_complain(origin, "%s%s must be %s, not %g", dashes(origin),
                                    oblique_inputs[i].name, rule, value);
    }
    return good;
}

bool oblique_complete(struct oblique_cut *cut, struct origin origin)
{
    const char *dash = dashes(origin);
    bool good = true;
    for (int i = 0; i < OBLIQUE_INPUTS; i++) {
        const struct oblique_input *input = &oblique_inputs[i];
        if (input->required && isnan(*oblique_field(cut, i)))
            good = oblique_complain(origin, "missing %s%s: %s", dash, input->name, input->help);
    }
    if (isnan(cut->thickness) != isnan(cut->width))
        good = oblique_complain(origin, "give both %schip-thickness and %swidth, or neither", dash,
                                dash);
    if (cut->pz > 0 && cut->flank_drag >= cut->pz)
        good = oblique_complain(origin, "%sflank-friction is a part of %spz, so must be below it",
                                dash, dash);
    if (cut->compression > 0 && cut->compression <= sin(cut->rake * DEGREE))
        good = oblique_complain(origin,
                                "%scompression %g puts the shear angle past 90 degrees; it is cut "
                                "over uncut thickness, so usually above 1",
                                dash, cut->compression);
    return good;
}

// Reads up to three numbers with colons between, and returns their count; 0 on failure.
static int split_numbers(const char *text, double numbers[3])
{
    for (int count = 0; count < 3;) {
        char *end;
        numbers[count] = strtod(text, &end);
        if (end == text || !isfinite(numbers[count++]))
            return 0;
        if (*end != ':')
            return *end ? 0 : count;
        text = end + 1;
    }
    return 0;
}

bool sweep_parse(const char *text, struct sweep *sweep)
{
    struct origin command = {0};
    double numbers[3] = {0};
    int count = split_numbers(text, numbers);
    *sweep = (struct sweep){numbers[0], 0, 1, count == 3};
    if (count == 1)
        return true;
    if (count != 3)
        return oblique_complain(
            command, "--inclination needs a finite number, or FROM:TO:STEP, not '%s'", text);
    double from = numbers[0], to = numbers[1], step = numbers[2];
    if (fabs(from) > 90 || fabs(to) > 90)
        return oblique_complain(command, "--inclination must stay within -90 and 90 degrees");
    double steps = (to - from) / step;
    if (!(steps >= 0 && steps <= MAX_SWEEP))
        return oblique_complain(command,
                                "--inclination needs a STEP that leads from %g to %g in at most %d "
                                "steps, not %g",
                                from, to, MAX_SWEEP, step);
    sweep->step = step;
    sweep->count = (size_t)(steps + 1e-9) + 1;
    return true;
}
