// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/machine.h"

#include <string.h>

#include "model/base/units.h"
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

static double number_or(const struct entry *entry, double fallback)
{
    struct number number;
    return entry->text && number_parse(entry->text, &number) ? number.value : fallback;
}

static double acceleration_of(const struct entry *entry)
{
    double acceleration = number_or(entry, 0);
    return acceleration > 0 ? acceleration : INFINITY;
}

// What external offsets leave to the program's moves. LinuxCNC takes 0.1 for a share out of range.
static double left_by_offsets(const struct entry *entry)
{
    double share = number_or(entry, 0);
    return 1 - (share >= 0 && share <= 0.9 ? share : 0.1);
}

struct machine machine_facts(struct sections *sections)
{
    const struct key *key = &keys[KEY_ACCELERATION];
    const struct entry *facts = sections->facts;
    double mm_per_unit = linear_unit(&facts[FACT_UNITS], &sections->problems);
    double x =
        acceleration_of(&facts[FACT_X_ACCELERATION]) * left_by_offsets(&facts[FACT_X_OFFSET_SHARE]);
    double z =
        acceleration_of(&facts[FACT_Z_ACCELERATION]) * left_by_offsets(&facts[FACT_Z_OFFSET_SHARE]);
    double slowest = lesser(acceleration_of(&facts[FACT_TRAJ_ACCELERATION]), lesser(x, z));
    if (isinf(slowest))
        return (struct machine){mm_per_unit, key->fallback};
    return (struct machine){mm_per_unit, clamp(slowest * mm_per_unit, key->low, key->high)};
}

void machine_status_source(const struct sections *sections, const char *path,
                           struct status_source *source)
{
    const struct entry *facts = sections->facts, *random = &facts[FACT_RANDOM_CHANGER];
    source->random_changer =
        random->text && (number_or(random, 0) != 0 || is_one_of(random->text, "yes|true|on"));
    source->x_program_share = left_by_offsets(&facts[FACT_X_OFFSET_SHARE]);
    source->z_program_share = left_by_offsets(&facts[FACT_Z_OFFSET_SHARE]);
    const char *file = facts[facts[FACT_NML_FILE].text ? FACT_NML_FILE : FACT_EMC_NML_FILE].text;
    const char *slash = strrchr(path, '/'); // LinuxCNC runs in the INI's folder
    int folder = file && *file && *file != '/' && slash ? (int)(slash + 1 - path) : 0;
    snprintf(source->nml_file, sizeof source->nml_file, "%.*s%s", folder, path, file ? file : "");
}
