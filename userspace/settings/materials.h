// SPDX-License-Identifier: GPL-2.0-or-later
// Kienzle constants at zero rake, from ISCAR's 2022 catalogue.
#ifndef CUPCUT_SETTINGS_MATERIALS_H
#define CUPCUT_SETTINGS_MATERIALS_H

struct material {
    const char *name;
    const char *other_names; // as "a|b"
    double kc;               // N/mm2
    double mc;
};

// Ends with a row of zeros.
extern const struct material materials[];

// Letter case, blanks, hyphens and underscores do not count. NULL if there is none.
const struct material *material_named(const char *name);

#endif
