// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/machine.h"

#include "model/units.h"
#include "text/number.h"
#include "text/words.h"

// LinuxCNC also takes a number: machine units in a mm.
static double linear_unit(const struct entry *entry, struct problems *problems)
{
    if (!entry->text || is_one_of(entry->text, "mm|metric"))
        return 1;
    if (is_one_of(entry->text, "in|inch|imperial"))
        return INCH;
    struct number number;
    if (number_parse(entry->text, &number) && !*number.unit && number.value >= 1 / METRE &&
        number.value <= METRE)
        return fabs(number.value * INCH - 1) < 1e-3 ? INCH : 1 / number.value;
    complain(problems, entry->place, "LINEAR_UNITS is '%.40s'; write mm or inch", entry->text);
    return 1;
}

struct machine machine_facts(struct sections *sections)
{
    const struct key *key = &keys[KEY_ACCELERATION];
    double mm_per_unit = linear_unit(&sections->facts[FACT_UNITS], &sections->problems);
    double slowest = INFINITY;
    for (enum fact fact = FACT_TRAJ_ACCELERATION; fact <= FACT_Z_ACCELERATION; fact++) {
        const char *text = sections->facts[fact].text;
        struct number number;
        if (text && number_parse(text, &number) && number.value > 0)
            slowest = lesser(slowest, clamp(number.value * mm_per_unit, key->low, key->high));
    }
    return (struct machine){mm_per_unit, isinf(slowest) ? key->fallback : slowest};
}
