// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/quantity.h"

#include <string.h>

#include "model/base/units.h"
#include "text/words.h"

#define KILOGRAM_FORCE 9.80665     // N
#define POUND_FORCE 4.448221615261 // N

static const struct {
    const char *unit, *advice;
} quantities[QUANTITY_KINDS] = {
    [QUANTITY_NUMBER] = {"", "give a plain number"},
    [QUANTITY_LENGTH] = {"mm", "use mm, in, um, cm or m"},
    [QUANTITY_ANGLE] = {"deg", "use deg or rad"},
    [QUANTITY_FORCE] = {"N", "use N, kN, daN, kgf or lbf"},
    [QUANTITY_SPEED] = {"m/min", "use m/min, m/s, mm/min, mm/s or ft/min"},
    [QUANTITY_TIME] = {"s", "use s or ms"},
    [QUANTITY_POWER] = {"W", "use W, kW or hp"},
    [QUANTITY_TORQUE] = {"N m", "use N m, kgf m, lbf ft or lbf in"},
    [QUANTITY_STRESS] = {"N/mm2", "use N/mm2, MPa, GPa, kgf/mm2, psi or ksi"},
    [QUANTITY_EDGE_LOAD] = {"N/mm", "use N/mm, kgf/mm or lbf/in"},
    [QUANTITY_ACCELERATION] = {"mm/s2", "use mm/s2, m/s2 or in/s2"},
    [QUANTITY_COUNTS] = {"counts", "give the counts in a turn: four a line in quadrature"},
    [QUANTITY_LIFE] = {"min", "use min, h or s"},
};

// Spelled as tidy() leaves them.
static const struct {
    enum quantity quantity;
    double size;
    const char *names;
} units[] = {
    {QUANTITY_NUMBER, 0.01, "%"},
    {QUANTITY_LENGTH, 1, "mm|мм|millimetre|millimetres|millimeter|millimeters"},
    {QUANTITY_LENGTH, INCH, "in|inch|inches|\"|''|дюйм|дюйма|дюймы|дюйми"},
    {QUANTITY_LENGTH, 0.001, "um|µm|μm|мкм|micron|microns"},
    {QUANTITY_LENGTH, 10, "cm|см"},
    {QUANTITY_LENGTH, METRE, "m|м"},
    {QUANTITY_LENGTH, INCH / 1000, "thou"},
    {QUANTITY_LENGTH, 12 * INCH, "ft"},
    {QUANTITY_ANGLE, 1, "deg|degree|degrees|°|º|град"},
    {QUANTITY_ANGLE, 1 / DEGREE, "rad|рад"},
    {QUANTITY_FORCE, 1, "N|Н|newton|newtons"},
    {QUANTITY_FORCE, 1000, "kN|кН"},
    {QUANTITY_FORCE, 10, "daN|даН"},
    {QUANTITY_FORCE, KILOGRAM_FORCE, "kgf|кгс"},
    {QUANTITY_FORCE, POUND_FORCE, "lbf|lb|lbs"},
    {QUANTITY_SPEED, 1, "m/min|м/мин|м/хв"},
    {QUANTITY_SPEED, 60, "m/s|м/с"},
    {QUANTITY_SPEED, 1 / METRE, "mm/min|мм/мин|мм/хв"},
    {QUANTITY_SPEED, 60 / METRE, "mm/s|мм/с"},
    {QUANTITY_SPEED, 12 * INCH / METRE, "ft/min|sfm|fpm"},
    {QUANTITY_TIME, 1, "s|sec|second|seconds|с|сек"},
    {QUANTITY_TIME, 0.001, "ms|мс"},
    {QUANTITY_LIFE, 1, "min|minute|minutes|мин|хв"},
    {QUANTITY_LIFE, 60, "h|hour|hours|ч|год"},
    {QUANTITY_LIFE, 1 / MINUTE, "s|sec|second|seconds|с|сек"},
    {QUANTITY_POWER, 1, "W|watt|watts|Вт"},
    {QUANTITY_POWER, 1000, "kW|кВт"},
    {QUANTITY_POWER, 745.69987158227, "hp"},
    {QUANTITY_TORQUE, 1, "Nm|Нм"},
    {QUANTITY_TORQUE, KILOGRAM_FORCE, "kgfm|кгсм"},
    {QUANTITY_TORQUE, 12 * INCH / METRE *POUND_FORCE, "lbfft|ftlbf|lbft|ftlb"},
    {QUANTITY_TORQUE, INCH / METRE *POUND_FORCE, "lbfin|inlbf|lbin|inlb"},
    {QUANTITY_STRESS, 1, "N/mm2|MPa|Н/мм2|МПа"},
    {QUANTITY_STRESS, 1000, "GPa|ГПа"},
    {QUANTITY_STRESS, KILOGRAM_FORCE, "kgf/mm2|кгс/мм2"},
    {QUANTITY_STRESS, POUND_FORCE / INCH / INCH, "psi"},
    {QUANTITY_STRESS, 1000 * POUND_FORCE / INCH / INCH, "ksi"},
    {QUANTITY_EDGE_LOAD, 1, "N/mm|Н/мм"},
    {QUANTITY_EDGE_LOAD, KILOGRAM_FORCE, "kgf/mm|кгс/мм"},
    {QUANTITY_EDGE_LOAD, POUND_FORCE / INCH, "lbf/in"},
    {QUANTITY_ACCELERATION, 1, "mm/s2|mm/s/s|мм/с2"},
    {QUANTITY_ACCELERATION, METRE, "m/s2|м/с2"},
    {QUANTITY_ACCELERATION, INCH, "in/s2|in/s/s|inch/s2"},
    {QUANTITY_COUNTS, 1, "counts|count|cpr|counts/rev|counts/turn|имп/об|імп/об"},
};

// Drops brackets and the signs of products and powers: "[N·m]" is Nm, and "mm²" is mm2.
static struct folded tidy(const char *unit)
{
    struct folded folded = fold(unit), result = {""};
    char *out = result.text;
    for (const char *in = folded.text; *in; in++) {
        if (strncmp(in, "²", 2) == 0)
            *out++ = '2';
        if (strncmp(in, "²", 2) == 0 || strncmp(in, "·", 2) == 0)
            in++;
        else if (!strchr("()[]*^", *in))
            *out++ = *in;
    }
    return result;
}

double unit_size(enum quantity quantity, const char *unit)
{
    struct folded name = tidy(unit);
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (units[i].quantity == quantity && is_one_of(name.text, units[i].names))
            return units[i].size;
    return 0;
}

double bare_unit_size(enum quantity quantity, double mm_per_unit)
{
    return quantity == QUANTITY_LENGTH || quantity == QUANTITY_ACCELERATION ? mm_per_unit : 1;
}

const char *quantity_unit(enum quantity quantity)
{
    return quantities[quantity].unit;
}

const char *unit_advice(enum quantity quantity)
{
    return quantities[quantity].advice;
}
