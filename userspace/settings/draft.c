// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/draft.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "model/measure/bar_geometry.h"
#include "settings/materials.h"
#include "settings/read.h"
#include "text/number.h"
#include "text/words.h"

// Decimals such as 0.1 in do not convert exactly, and must not fall out of a range that way.
#define ROUNDING 1e-12

struct place draft_place(const struct draft *draft, enum key_id id)
{
    return draft->from[id] ? draft->from[id]->place : draft->own->place;
}

static void add_to_list(char *list, size_t size, const char *word, bool last)
{
    size_t used = strlen(list);
    snprintf(list + used, size - used, "%s%s", !used ? "" : last ? " or " : ", ", word);
}

static bool read_choice(struct draft *draft, enum key_id id)
{
    const struct entry *entry = draft->from[id];
    char list[80] = "";
    // A choice of no or yes takes the other spellings of a flag too.
    const char *word = is_one_of(entry->text, "true|on|1")     ? "yes"
                       : is_one_of(entry->text, "false|off|0") ? "no"
                                                               : entry->text;
    for (int i = 0; *key_word(id, i).text; i++) {
        if (is_one_of(word, key_word(id, i).text)) {
            key_set(&draft->settings, id, i);
            return true;
        }
        add_to_list(list, sizeof list, key_word(id, i).text, !*key_word(id, i + 1).text);
    }
    complain(draft->problems, entry->place, "%s is '%.40s'; write %s", keys[id].name, entry->text,
             list);
    return false;
}

static bool read_material(struct draft *draft)
{
    const struct entry *entry = draft->from[KEY_MATERIAL];
    const struct material *material = material_named(entry->text);
    if (material) {
        draft->settings.kc = material->kc;
        draft->settings.mc = material->mc;
        return true;
    }
    char list[300] = "";
    for (material = materials; material->name; material++)
        add_to_list(list, sizeof list, material->name, !material[1].name);
    complain(draft->problems, entry->place,
             "MATERIAL '%.60s' is not in the catalogue; give KC and MC instead, or write %s",
             entry->text, list);
    return false;
}

static double snap_to_range(enum key_id id, double value)
{
    if (fabs(value - keys[id].low) <= ROUNDING * fabs(keys[id].low))
        return keys[id].low;
    return fabs(value - keys[id].high) <= ROUNDING * keys[id].high ? keys[id].high : value;
}

static bool fits(enum key_id id, double value)
{
    return key_in_range(id, value) && (keys[id].type != TYPE_WHOLE || value == floor(value));
}

static void complain_of_range(const struct draft *draft, enum key_id id, double value, double size)
{
    const struct key *key = &keys[id];
    const char *unit = quantity_unit(key_quantity(&draft->settings, id)), *gap = *unit ? " " : "";
    char converted[60] = "";
    if (size != 1)
        snprintf(converted, sizeof converted, ", which is %g%s%s", value, gap, unit);
    complain(draft->problems, draft->from[id]->place,
             "%s is %.40s%s, out of range; give %s from %.10g to %.10g%s%s%s%s", key->name,
             draft->from[id]->text, converted,
             key->type == TYPE_WHOLE ? "a whole number" : "a value", key->low, key->high, gap, unit,
             id == KEY_LOAD_SCALE ? " other than 0" : "",
             !key->required && !key_in_range(id, key->fallback) ? ", or leave the key out" : "");
}

// 1,700 may be 1.7 or 1700. It is read if the other values settle it, or if only one is in range.
static bool take_number(struct draft *draft, enum key_id id, struct number number, double size)
{
    const struct entry *entry = draft->from[id];
    double value = snap_to_range(id, number.value * size);
    bool may_group = number.two_ways && (keys[id].type == TYPE_WHOLE ||
                                         (number.mark == ',' && !draft->decimal_commas));
    bool grouped_fits = may_group && fits(id, number.grouped * size);
    if (grouped_fits && (fits(id, value) || number.mark == '.')) {
        complain(draft->problems, entry->place, "%s = %.40s is ambiguous; write %.15g or %.15g",
                 keys[id].name, entry->text, number.value, number.grouped);
        return false;
    }
    value = grouped_fits ? number.grouped * size : value;
    draft->numbers[id] = value;
    if (fits(id, value))
        key_set(&draft->settings, id, value);
    else
        complain_of_range(draft, id, value, size);
    return fits(id, value);
}

static bool read_number(struct draft *draft, enum key_id id, double mm_per_unit)
{
    const struct entry *entry = draft->from[id];
    enum quantity quantity = key_quantity(&draft->settings, id);
    struct number number;
    if (!number_parse(entry->text, &number)) {
        complain(draft->problems, entry->place, "%s is '%.40s', not a number; give %s",
                 keys[id].name, entry->text, keys[id].meaning);
        return false;
    }
    double size =
        *number.unit ? unit_size(quantity, number.unit) : bare_unit_size(quantity, mm_per_unit);
    if (!size)
        complain(draft->problems, entry->place,
                 "'%.40s' is not a unit of %s; %s, and start a remark with #", number.unit,
                 keys[id].name, unit_advice(quantity));
    return size && take_number(draft, id, number, size);
}

static bool read_value(struct draft *draft, enum key_id id, double mm_per_unit)
{
    if (!*draft->from[id]->text) {
        complain(draft->problems, draft->from[id]->place, "%s has no value; give %s", keys[id].name,
                 keys[id].meaning);
        return false;
    }
    if (keys[id].words)
        return read_choice(draft, id);
    return keys[id].type == TYPE_MATERIAL ? read_material(draft)
                                          : read_number(draft, id, mm_per_unit);
}

static const struct entry *entry_in_force(const struct section *common, const struct section *own,
                                          enum key_id id)
{
    if (own->entries[id].text)
        return &own->entries[id];
    bool by_material = (id == KEY_KC || id == KEY_MC) && own->entries[KEY_MATERIAL].text;
    bool by_shape = key_is_shape(id) && section_shape(own) != KEY_COUNT;
    return common->entries[id].text && !by_material && !by_shape ? &common->entries[id] : NULL;
}

// With no sensor to find a rough bar, the feed must suit the largest.
static void allow_for_rough_stock(struct draft *draft)
{
    struct tool_settings *settings = &draft->settings;
    const struct cutting_scheme *scheme = scheme_of(settings);
    bool shows_touch =
        settings->cutter_counts > 0 && scheme->rolls && settings->cutter_drive == CUTTER_DRIVE_FREE;
    bool is_found = scheme->shape && (shows_touch || settings->load_scale != 0);
    if (settings->stock_quality != QUALITY_ROUGH || is_found)
        return;
    if (!draft->from[KEY_DIAMETER_TOLERANCE])
        settings->diameter_tolerance = 2 * BAR_OVERSIZE;
    if (!draft->from[KEY_STOCK_TOLERANCE])
        settings->stock_tolerance = BAR_OVERHANG;
}

void draft_read(struct draft *draft, struct sections *sections, const struct section *own,
                struct machine machine)
{
    *draft = (struct draft){.own = own, .problems = &sections->problems};
    draft->decimal_commas = sections->has_decimal_comma && !sections->has_decimal_point;
    tool_settings_defaults(&draft->settings);
    draft->settings.acceleration = machine.acceleration;
    for (enum key_id id = 0; id < KEY_COUNT; id++) {
        draft->from[id] = entry_in_force(&sections->common, own, id);
        if (draft->from[id] && !key_is_free_text(id))
            draft->bad[id] = !read_value(draft, id, machine.mm_per_unit);
    }
    if (draft->settings.scheme == SCHEME_GENERATING && !draft->from[KEY_MC] &&
        !draft->from[KEY_MATERIAL])
        draft->settings.mc = GENERATING_MC;
    allow_for_rough_stock(draft);
}

// Without SCHEME, the keys of another scheme suggest that it was forgotten.
static const char *other_remedy(const struct draft *draft, enum key_id id)
{
    if (id == KEY_KC || id == KEY_MC)
        return ", or a MATERIAL";
    if (id != KEY_INCLINATION || draft->from[KEY_SCHEME])
        return "";
    if (draft->from[KEY_SPHERE_DIAMETER])
        return ", or SCHEME = sphere";
    if (draft->from[KEY_PITCH_RADIUS])
        return ", or SCHEME = generating";
    return draft->from[KEY_CUTTER_DIAMETER] ? "" : ", or SCHEME = insert for a tool that is no cup";
}

void draft_require(struct draft *draft)
{
    unsigned schemes = draft->bad[KEY_SCHEME] ? ANY_SCHEME : 1U << draft->settings.scheme;
    for (enum key_id id = 0; id < KEY_COUNT; id++) {
        bool by_material = (id == KEY_KC || id == KEY_MC) && draft->from[KEY_MATERIAL];
        if (draft->from[id] || by_material || (keys[id].required & schemes) != schemes)
            continue;
        draft->bad[id] = true;
        complain(draft->problems, draft->own->place, "%s is missing; add it to this section (%s)%s",
                 keys[id].name, keys[id].meaning, other_remedy(draft, id));
    }
}

void draft_drop_foreign_keys(struct draft *draft)
{
    unsigned scheme = 1U << draft->settings.scheme;
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        if (!(keys[id].used & scheme) &&
            (scheme == INSERT || key_is_shape(id) || id == KEY_CUTTER_DRIVE))
            key_set(&draft->settings, id, keys[id].fallback);
}
