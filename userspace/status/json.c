// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/json.h"

#include <stdio.h>

#include "settings/keys.h"
#include "status/outline.h"
#include "status/program_story.h"

// Prints the comma, unless the member is the first of its object, and then the key.
static void key(char before, const char *name)
{
    printf("%c\"%s\":", before, name);
}

static void number(double value)
{
    if (isfinite(value))
        printf("%.7g", value + 0.0);
    else
        fputs("null", stdout);
}

static void number_member(char before, const char *name, double value)
{
    key(before, name);
    number(value);
}

static void flag_member(const char *name, bool value)
{
    key(',', name);
    fputs(value ? "true" : "false", stdout);
}

static void text_member(char before, const char *name, const char *text)
{
    key(before, name);
    putchar('"');
    for (; *text; text++)
        printf(*text == '"' || *text == '\\' || (unsigned char)*text < ' ' ? "\\u%04x" : "%c",
               *text);
    putchar('"');
}

static void numbers_member(const char *name, const double *values, int count)
{
    key(',', name);
    putchar('[');
    for (int i = 0; i < count; i++) {
        fputs(i ? "," : "", stdout);
        number(values[i]);
    }
    putchar(']');
}

static void print_pins(const struct snapshot *now)
{
    key(',', "pins");
    for (int i = 0; i < input_pins.count; i++)
        number_member(i ? ',' : '{', input_pins.rows[i].name,
                      pin_get(&input_pins.rows[i], &now->in));
    for (int i = 0; i < output_pins.count; i++)
        number_member(',', output_pins.rows[i].name, pin_get(&output_pins.rows[i], &now->out));
    putchar('}');
    key(',', "signals");
    putchar('{');
    for (int i = 0, count = 0; i < input_pins.count; i++) {
        const char *signal = hal_view_pin(&now->hal, now->name, input_pins.rows[i].name)->signal;
        if (signal)
            text_member(count++ ? ',' : ' ', input_pins.rows[i].name, signal);
    }
    putchar('}');
}

static void print_findings(const struct findings *findings)
{
    key(',', "problems");
    putchar('[');
    for (int i = 0; i < findings->count; i++) {
        fputs(i ? "," : "", stdout);
        text_member('{', "kind", findings->list[i].kind);
        text_member(',', "text", findings->list[i].text);
        putchar('}');
    }
    putchar(']');
}

static void print_cup(const struct snapshot *now)
{
    const struct tool_settings *settings = &now->settings;
    key(',', "cup");
    if (!now->out.active) {
        fputs("null", stdout);
        return;
    }
    text_member('{', "scheme", key_word(KEY_SCHEME, settings->scheme).text);
    number_member(',', "diameter", settings->cutter_diameter);
    number_member(',', "max-slip", settings->max_slip);
    flag_member("turns", snapshot_has_cup(now));
    flag_member("driven", snapshot_has_cup(now) && settings->cutter_drive == CUTTER_DRIVE_DRIVEN);
    putchar('}');
}

// For each slice, the inside and outside diameters of each of its rings.
static void rings_member(char before, const char *name, const struct stock_column *columns,
                         int count)
{
    key(before, name);
    for (int slice = 0; slice < count; slice++) {
        const struct ring *rings = columns[slice].rings;
        fputs(slice ? ",[" : "[[", stdout);
        for (int i = 0; i < column_ring_count(&columns[slice]); i++)
            printf("%s[%.7g,%.7g]", i ? "," : "", 2 * greater(rings[i].inside, 0),
                   2 * rings[i].outside);
        putchar(']');
    }
    putchar(']');
}

static void print_blank(const struct snapshot *now)
{
    struct outline outline;
    outline_trace(&outline, snapshot_part(now));
    key(',', "blank");
    if (outline.count == 0 || (now->out.active && !now->out.stock_known)) {
        fputs("null", stdout);
        return;
    }
    number_member('{', "face", outline.face);
    number_member(',', "length", outline.length);
    flag_member("endless", outline.endless);
    number_member(',', "sunk", outline.sunk);
    numbers_member("stated", outline.stated, outline.count);
    numbers_member("present", outline.present, outline.count);
    key(',', "section");
    rings_member('{', "stated", outline.stated_rings, outline.count);
    rings_member(',', "may", outline.may, outline.count);
    rings_member(',', "must", outline.must, outline.count);
    fputs("}}", stdout);
}

void json_print_status(const struct snapshot *now, const struct story *story,
                       const struct findings *findings)
{
    text_member('{', "name", now->name);
    text_member(',', "state", story->state);
    text_member(',', "headline", story->headline);
    text_member(',', "detail", story->detail);
    text_member(',', "load", story->load);
    text_member(',', "path", path_story(now).state);
    text_member(',', "path-detail", path_story(now).text);
    flag_member("may-reset", story->may_reset);
    print_findings(findings);
    print_pins(now);
    print_cup(now);
    print_blank(now);
    puts("}");
}
