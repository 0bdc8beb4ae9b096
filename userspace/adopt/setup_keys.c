// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/setup_keys.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "adopt/terminal.h"
#include "settings/materials.h"
#include "settings/read.h"
#include "settings/wiring.h"
#include "text/words.h"

#define NONE "none"

static const struct place COMMAND_LINE = {"cupcut adopt", 0};

bool setup_keys_open(struct setup_keys *setup, struct config *config)
{
    struct sections *sections = sections_new();
    *setup = (struct setup_keys){.config = config, .sections = sections};
    if (!ini_read(&sections->reader, config->ini->path))
        return false;
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        setup->places[id] = sections->common.entries[id].place;
    if (!sections->common.place.file)
        sections->common.place = (struct place){config->ini->path, 0};
    return !sections->problems.errors;
}

void setup_keys_close(struct setup_keys *setup)
{
    sections_free(setup->sections);
}

static const char *text_of(const struct setup_keys *setup, enum key_id id)
{
    return setup->sections->common.entries[id].text;
}

static void forget(struct setup_keys *setup, enum key_id id)
{
    free(setup->sections->common.entries[id].text);
    setup->sections->common.entries[id] = (struct entry){0};
    setup->values[id] = NULL;
}

static void keep_value(void *user, const struct ini_line *line)
{
    if (line->kind == INI_KEY)
        *(char **)user = allocated(strdup(line->value));
}

// The value as it will be read back from its line, for the caller to free. NULL if it is not one
// line, or would swallow the next.
static char *read_back(struct setup_keys *setup, const char *value)
{
    for (const char *at = value; *at; at++)
        if (iscntrl((unsigned char)*at) || *at == '\\')
            return NULL;
    char *text = NULL;
    const char *line = config_format(setup->config, "KEY = %s", value);
    struct ini_reader reader = {keep_value, &text, .problems = &setup->sections->problems};
    ini_read_bytes(&reader, COMMAND_LINE.file, line, strlen(line));
    return text;
}

static bool set_value(struct setup_keys *setup, enum key_id id, const char *value,
                      struct place place)
{
    char *text = read_back(setup, value);
    if (!text) {
        complain(&setup->sections->problems, place,
                 "%s has a line break or a backslash in it; take that out", keys[id].name);
        return false;
    }
    if (text_of(setup, id) && strcmp(text_of(setup, id), text) == 0) {
        free(text);
        return true;
    }
    forget(setup, id);
    setup->sections->common.entries[id] = (struct entry){text, place};
    setup->values[id] = value;
    return true;
}

bool setup_keys_give(struct setup_keys *setup, const char *argument)
{
    struct problems *problems = &setup->sections->problems;
    char *value = config_format(setup->config, "%s", argument);
    const char *name = make_plain(strsep(&value, "="));
    enum key_id id = key_named(name), meant = key_like(name);
    if (!value)
        complain(problems, COMMAND_LINE,
                 "'%.60s' is not KEY=VALUE; put quotes around a value that has a space", argument);
    else if (id == KEY_COUNT && meant != KEY_COUNT)
        complain(problems, COMMAND_LINE, "unknown key '%.60s'; did you mean %s?", name,
                 keys[meant].name);
    else if (id == KEY_COUNT)
        complain(problems, COMMAND_LINE, "unknown key '%.60s'; see 'cupcut check --keys'", name);
    else if (setup->values[id])
        complain(problems, COMMAND_LINE, "%s is given twice; keep one of the two", keys[id].name);
    else
        return set_value(setup, id, make_plain(value), COMMAND_LINE);
    return false;
}

// Reads the values so far, and complains of bad ones.
static bool judge(struct setup_keys *setup, struct draft *draft)
{
    struct sections *sections = setup->sections;
    draft_read(draft, sections, &sections->common, machine_facts(sections));
    wiring_check(draft);
    return !sections->problems.errors;
}

// MATERIAL stands for KC and MC, unless one of them is there.
static bool is_missing(const struct draft *draft, enum key_id id)
{
    unsigned scheme = 1U << draft->settings.scheme;
    bool by_number = draft->from[KEY_KC] || draft->from[KEY_MC];
    if (draft->from[id])
        return false;
    if (id == KEY_MATERIAL)
        return (keys[KEY_KC].required & scheme) && !by_number;
    if (id == KEY_KC || id == KEY_MC)
        return (keys[id].required & scheme) && by_number && !draft->from[KEY_MATERIAL];
    return id == KEY_TOOLS || (keys[id].required & scheme);
}

static bool lacks_a_key(const struct draft *draft)
{
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        if (is_missing(draft, id))
            return true;
    return false;
}

static void name_missing_keys(struct setup_keys *setup, const struct draft *draft)
{
    for (enum key_id id = 0; id < KEY_COUNT; id++)
        if (is_missing(draft, id))
            complain(draft->problems, (struct place){setup->config->ini->path, 0},
                     "%s is missing; add %s=VALUE to the command (%s)%s", keys[id].name,
                     keys[id].name, keys[id].meaning,
                     id == KEY_INCLINATION && !draft->from[KEY_SCHEME] ? ", or another SCHEME"
                                                                       : "");
}

// What an empty answer stands for, if a key that is not required is worth asking for; or NULL.
static const char *usual_answer(const struct draft *draft, enum key_id id)
{
    const struct entry *const *from = draft->from;
    bool limited = from[KEY_MAX_FORCE] || from[KEY_MAX_TORQUE] || from[KEY_MAX_CHIP];
    if (from[id])
        return NULL;
    if (id == KEY_SCHEME)
        return "turning";
    return id == KEY_MAX_POWER && !limited ? NONE : NULL;
}

static const char *question_for(struct config *config, enum key_id id)
{
    const struct key *key = &keys[id];
    const char *text = config_format(config, "%s, %s", key->name, key->meaning);
    const char *unit = quantity_unit(key->quantity);
    if (id == KEY_MATERIAL) {
        for (const struct material *each = materials; each->name; each++)
            text = config_format(config, "%s\n    %s", text, each->name);
        return config_format(config, "%s\n%s", text, key->name);
    }
    if (key->quantity == QUANTITY_LENGTH)
        unit = "machine units, or write mm or in after it";
    if (key->words)
        return config_format(config, "%s (%s)", text, key->words);
    return key_is_real(id) && *unit ? config_format(config, "%s (%s)", text, unit) : text;
}

// Asks until the answer is good. False if the input has ended.
static bool ask_for(struct setup_keys *setup, struct draft *draft, enum key_id id)
{
    const char *usual = usual_answer(draft, id), *question = question_for(setup->config, id);
    for (;;) {
        const char *answer = terminal_ask(setup->config, question, usual);
        if (!answer || (usual && strcmp(answer, NONE) == 0 && strcmp(usual, NONE) == 0))
            return answer;
        if (*answer && set_value(setup, id, answer, COMMAND_LINE) && judge(setup, draft) &&
            (id != KEY_TOOLS || setup_check_tools(setup->sections)))
            return true;
        forget(setup, id);
        setup->sections->problems = (struct problems){0};
    }
}

static bool ask_for_missing_keys(struct setup_keys *setup, struct draft *draft)
{
    for (enum key_id id = 0; id < KEY_COUNT; id++) {
        bool has_encoder = id == KEY_CUTTER_SIGNAL && draft->settings.cutter_counts > 0;
        bool wanted =
            is_missing(draft, id) || usual_answer(draft, id) || (has_encoder && !draft->from[id]);
        if (wanted && !ask_for(setup, draft, id))
            return false;
    }
    return true;
}

// The pin or signal with the spindle's turns.
static const char *spindle_turns(struct setup_keys *setup)
{
    const char *signal = text_of(setup, KEY_SPINDLE_SIGNAL), *number = text_of(setup, KEY_SPINDLE);
    if (signal && *signal)
        return signal;
    return config_format(setup->config, "spindle.%d.revs",
                         number && *number ? tool_number(number) : 0);
}

static void find_counts(struct setup_keys *setup, const struct hal_files *hal, enum key_id id,
                        const char *source)
{
    struct place place;
    long counts = source && !text_of(setup, id) ? hal_files_encoder_counts(hal, source, &place) : 0;
    if (counts && set_value(setup, id, config_format(setup->config, "%ld", counts), place))
        printf("%s is %ld, by %s:%d.\n", keys[id].name, counts, place.file, place.line);
}

static void warn_of_sensors(struct setup_keys *setup, const struct hal_files *hal,
                            const struct draft *draft)
{
    struct place ini = {setup->config->ini->path, 0};
    if (!hal->incomplete && !draft->from[KEY_SPINDLE_SIGNAL] &&
        !hal_files_use(hal, spindle_turns(setup)))
        caution(draft->problems, ini,
                "no HAL file feeds %s, and LinuxCNC will not start until cupcut has a spindle "
                "encoder; wire one, or give SPINDLE_SIGNAL",
                spindle_turns(setup));
    if (draft->settings.cutter_counts > 0 && !draft->from[KEY_CUTTER_SIGNAL] &&
        !hal_files_use(hal, "cupcut.0.cutter-revs"))
        caution(draft->problems, draft_place(draft, KEY_CUTTER_COUNTS),
                "the cup has an encoder that is not wired, so it will seem to have seized; give "
                "CUTTER_SIGNAL, or CUTTER_COUNTS=0");
}

bool setup_keys_complete(struct setup_keys *setup, const struct hal_files *hal, bool ask)
{
    struct draft draft;
    if (!judge(setup, &draft))
        return false;
    // Tools with sections of their own may have in them what [CUPCUT] lacks.
    if (setup->sections->tool_count == 0) {
        find_counts(setup, hal, KEY_SPINDLE_COUNTS, spindle_turns(setup));
        find_counts(setup, hal, KEY_CUTTER_COUNTS, text_of(setup, KEY_CUTTER_SIGNAL));
        if (!judge(setup, &draft))
            return false;
        if (ask && lacks_a_key(&draft) && !ask_for_missing_keys(setup, &draft))
            return false;
        name_missing_keys(setup, &draft);
    }
    if (draft.problems->errors || !setup_check_sections(setup->sections))
        return false;
    warn_of_sensors(setup, hal, &draft);
    return true;
}
