// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/external_offsets.h"

#include <math.h>
#include <stdlib.h>

#include "text/number.h"

static bool retracts(const struct section *section)
{
    const char *text = section->entries[KEY_RETRACT].text;
    struct number number;
    return text && number_parse(text, &number) && number.value > 0;
}

// NULL if no section asks for it.
static const struct entry *first_retract(const struct sections *sections)
{
    if (retracts(&sections->common))
        return &sections->common.entries[KEY_RETRACT];
    for (int i = 0; i < sections->tool_count; i++)
        if (retracts(&sections->tools[i]))
            return &sections->tools[i].entries[KEY_RETRACT];
    return NULL;
}

// Read as LinuxCNC reads it, which takes 0,2 for 0.
static double required_share(struct sections *sections, enum fact fact, char axis)
{
    const struct entry *entry = &sections->facts[fact];
    double share = entry->text ? strtod(entry->text, NULL) : 0;
    if (isfinite(share) && share != 0)
        return share;
    if (entry->text)
        complain(&sections->problems, entry->place,
                 "LinuxCNC takes OFFSET_AV_RATIO = %.40s for none, so RETRACT could not move %c; "
                 "write a share with a decimal point, such as 0.2",
                 entry->text, axis);
    else
        complain(&sections->problems, first_retract(sections)->place,
                 "RETRACT moves %c by an external offset, which has no speed; add OFFSET_AV_RATIO "
                 "= 0.2 to [AXIS_%c], which takes that share of its speed and acceleration from "
                 "the program's moves",
                 axis, axis);
    return 0;
}

void external_offsets_require(struct sections *sections, struct setup *setup)
{
    bool used = setup->others.retract > 0;
    for (int i = 0; i < setup->tool_count; i++)
        used |= setup->tools[i].settings.retract > 0;
    if (!used || !first_retract(sections))
        return;
    setup->x_offset_share = required_share(sections, FACT_X_OFFSET_SHARE, 'X');
    setup->z_offset_share = required_share(sections, FACT_Z_OFFSET_SHARE, 'Z');
}

void external_offsets_write_wiring(FILE *out, const struct sections *sections)
{
    const struct entry *entry = first_retract(sections);
    if (entry)
        fprintf(out, "%s 1 %s:%d\n", keys[KEY_RETRACT].name, entry->place.file, entry->place.line);
}
