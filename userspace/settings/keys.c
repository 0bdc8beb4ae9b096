// SPDX-License-Identifier: GPL-2.0-or-later
#include "settings/keys.h"

#include <stdio.h>
#include <string.h>

#include "settings/read.h"
#include "text/words.h"

#define KEY_ROW(name_, meaning_, ...) {.name = #name_, .meaning = (meaning_), __VA_ARGS__},
const struct key keys[KEY_COUNT] = {CUPCUT_KEYS(KEY_ROW)};

enum key_id key_named(const char *name)
{
    enum key_id id = 0;
    while (id < KEY_COUNT && strcasecmp(name, keys[id].name) != 0)
        id++;
    return id;
}

enum key_id key_like(const char *name)
{
    enum key_id best = KEY_COUNT;
    size_t length = strlen(name);
    int nearest = 2 + (int)length / 5; // one slip, and one more for each five letters
    for (enum key_id id = 0; id < KEY_COUNT && length < 40; id++) {
        int distance = spelling_distance(name, keys[id].name);
        if (distance < nearest) {
            nearest = distance;
            best = id;
        }
    }
    for (enum key_id id = 0; id < KEY_COUNT && best == KEY_COUNT && length >= 5; id++)
        if (strcasestr(keys[id].name, name)) // cut short, as in DIAMETER
            best = id;
    return best;
}

bool key_has_field(enum key_id id)
{
    return keys[id].type != TYPE_MATERIAL && keys[id].type != TYPE_MACHINE;
}

bool key_is_shape(enum key_id id)
{
    return keys[id].type == TYPE_SHAPE;
}

bool key_is_real(enum key_id id)
{
    return keys[id].type == TYPE_REAL || key_is_shape(id);
}

bool key_is_free_text(enum key_id id)
{
    return keys[id].type == TYPE_MACHINE && !keys[id].words && !keys[id].quantity;
}

double key_get(const struct tool_settings *settings, enum key_id id)
{
    const void *field = (const char *)settings + keys[id].offset;
    return key_is_real(id) ? *(const double *)field : *(const int32_t *)field;
}

void key_set(struct tool_settings *settings, enum key_id id, double value)
{
    void *field = (char *)settings + keys[id].offset;
    if (key_is_real(id))
        *(double *)field = value;
    else if (key_has_field(id))
        *(int32_t *)field = (int32_t)value;
}

enum quantity key_quantity(const struct tool_settings *settings, enum key_id id)
{
    bool of_meter = id == KEY_LOAD_SCALE || id == KEY_LOAD_MAX;
    return of_meter && settings->load_type != LOAD_TYPE_POWER ? QUANTITY_TORQUE : keys[id].quantity;
}

bool key_in_range(enum key_id id, double value)
{
    return value >= keys[id].low && value <= keys[id].high && (id != KEY_LOAD_SCALE || value != 0);
}

struct key_word key_word(enum key_id id, int value)
{
    const char *rest = keys[id].words;
    for (; value > 0 && *rest; rest++)
        value -= *rest == '|';
    struct key_word word;
    snprintf(word.text, sizeof word.text, "%.*s", (int)strcspn(rest, "|"), rest);
    return word;
}

void tool_settings_defaults(struct tool_settings *settings)
{
    memset(settings, 0, sizeof *settings);
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        key_set(settings, id, keys[id].fallback);
}
