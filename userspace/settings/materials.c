// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/materials.h"

#include "text/words.h"

const struct material materials[] = {
    {"mild steel", "low-carbon steel", 1350, 0.21},
    {"medium-carbon steel", "", 1500, 0.22},
    {"low-alloy steel", "", 1775, 0.24},
    {"tool steel", "", 2450, 0.23},
    {"austenitic stainless", "austenitic stainless steel", 2150, 0.20},
    {"grey iron", "gray iron|grey cast iron|gray cast iron", 1150, 0.20},
    {"nodular iron", "nodular cast iron|ductile iron", 1225, 0.25},
    {"wrought aluminium", "wrought aluminum", 700, 0.25},
    {"brass", "", 700, 0.27},
    {"nickel superalloy", "", 3300, 0.24},
    {0},
};

const struct material *material_named(const char *name)
{
    for (const struct material *material = materials; material->name; material++)
        if (is_one_of(name, material->name) || is_one_of(name, material->other_names))
            return material;
    return NULL;
}
