// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/machine_lines.h"

#include <string.h>
#include <unistd.h>

#include "adopt/edit.h"

#define WIRING "cupcut.tcl"
#define SUBROUTINE "cupcut_blank.ngc"
enum { MOST_FOLDERS = 10 }; // that LinuxCNC takes from SUBROUTINE_PATH

// Whether the first word of a value is a path that ends in this name.
static bool names_file(const char *value, const char *name)
{
    size_t word = strcspn(value, " \t"), length = strlen(name);
    return word >= length && strncmp(value + word - length, name, length) == 0 &&
           (word == length || strchr("/:", value[word - length - 1]));
}

static bool is_wiring(const struct config_line *line)
{
    return line_is_key(line, "HAL", "HALFILE") && names_file(line->value, WIRING);
}

// The last HALFILE line that LinuxCNC runs before `end`, cupcut's own apart. TWOPASS runs those of
// every [HAL]. Without it, LinuxCNC 2.9 stops at the end of the first, or at an empty line.
static const struct config_line *last_own_file(const struct config *config,
                                               const struct config_line *end, bool *reaches_end)
{
    bool two_pass = *config_value(config, "HAL", "TWOPASS");
    const struct config_line *last = NULL;
    *reaches_end = false;
    for (int i = 0; i < config->line_count; i++) {
        const struct config_line *line = &config->lines[i];
        if (!line_is_key(line, "HAL", "HALFILE"))
            continue;
        if (!two_pass && (line->repeated || !*line->value))
            break;
        if ((*reaches_end = line == end))
            break;
        last = is_wiring(line) ? last : line;
    }
    return last;
}

const struct config_line *machine_wiring_line(const struct config *config)
{
    for (int i = 0; i < config->line_count; i++) {
        bool runs;
        const struct config_line *line = &config->lines[i];
        if (is_wiring(line) && last_own_file(config, line, &runs) && runs)
            return line;
    }
    return NULL;
}

void machine_check(struct config *config, const struct hal_files *hal)
{
    bool unused;
    struct place whole = {config->ini->path, 0}, by_hand = hal_files_loading(hal, "cupcut");
    const struct config_line *axes = config_key(config, "TRAJ", "COORDINATES");
    const char *extension = strrchr(whole.file, '.');
    if (extension && strcmp(extension, ".expanded") == 0)
        complain(&config->problems, whole,
                 "LinuxCNC writes this file anew at each start; name the INI that it comes from");
    else if (!last_own_file(config, NULL, &unused))
        complain(&config->problems, whole,
                 "there is no [HAL] section with a HALFILE of the machine's; name the INI that "
                 "LinuxCNC starts the lathe from");
    else if (axes && !(strpbrk(axes->value, "Xx") && strpbrk(axes->value, "Zz")))
        complain(&config->problems, config_place(axes->file, axes->start),
                 "COORDINATES is '%.40s', and a lathe needs X and Z; is this the right INI?",
                 axes->value);
    else if (by_hand.file)
        complain(&config->problems, by_hand,
                 "this loads cupcut already; take your own wiring out first, or go on with it");
}

static void comment_out(struct config *config, const struct config_line *line, const char *reason)
{
    edit_replace(config, line->file, line->start, line->end,
                 config_format(config, "# %s: %s = %s\n", reason, line->name, line->value),
                 CHANGE_PLAIN);
}

void machine_add_wiring(struct config *config)
{
    // Left as they are, lines that were pasted into the wrong place would run on LinuxCNC 2.10.
    const char *wiring = "LIB:" WIRING;
    for (int i = config->line_count - 1; i >= 0 && !config->problems.errors; i--) {
        const struct config_line *line = &config->lines[i];
        if (is_wiring(line) && line != machine_wiring_line(config)) {
            wiring = line->value;
            comment_out(config, line, "Moved below the machine's own");
        }
    }
    bool unused;
    if (!config->problems.errors && !machine_wiring_line(config))
        edit_add_below(config, last_own_file(config, NULL, &unused),
                       config_format(config, "HALFILE = %s\n", wiring), CHANGE_PLAIN);
}

void machine_add_halui(struct config *config, const struct hal_files *hal)
{
    const struct config_line *line = config_key(config, "HAL", "HALUI");
    const struct config_line *heading = config_heading(config, "HAL");
    if (!heading || (line && *line->value) || hal_files_loading(hal, "halui").file)
        return;
    if (line)
        edit_set_value(config, line, "halui");
    else
        edit_add_below(config, heading, "HALUI = halui\n",
                       hal_files_use(hal, "halui.") ? CHANGE_PLAIN : CHANGE_HALUI);
}

// Counts the folders that exist, as LinuxCNC does, up to one with the subroutine.
static bool finds_subroutine(struct config *config, const char *search, const char *own, int *count)
{
    *count = 0;
    for (char *rest = config_format(config, "%s", search); rest && *count < MOST_FOLDERS;) {
        const char *name = strsep(&rest, ":"), *folder = config_path(config, name);
        if (!*name)
            continue;
        if (strcmp(name, own) == 0 ||
            access(config_format(config, "%s/" SUBROUTINE, folder), R_OK) == 0)
            return true;
        *count += access(folder, F_OK) == 0;
    }
    return false;
}

void machine_add_subroutines(struct config *config, const struct folders *folders)
{
    const char *own = folders->subroutines;
    for (int i = config->line_count - 1; i >= 0 && !config->problems.errors; i--) {
        const struct config_line *line = &config->lines[i];
        if (line_is_key(line, "RS274NGC", "SUBROUTINE_PATH") && line->repeated &&
            names_file(line->value, "cupcut_lib") && !strchr(line->value, ':'))
            comment_out(config, line, "Moved to the first section of this name");
    }
    int count;
    const struct config_line *line = config_key(config, "RS274NGC", "SUBROUTINE_PATH");
    if (!line) {
        edit_add_to(config, "RS274NGC", config_format(config, "SUBROUTINE_PATH = %s\n", own));
        return;
    }
    const char *old = line->value;
    if (finds_subroutine(config, old, own, &count))
        return;
    if (count == MOST_FOLDERS)
        complain(&config->problems, config_place(line->file, line->start),
                 "SUBROUTINE_PATH has the %d folders that LinuxCNC takes; drop one, or copy "
                 "%s/" SUBROUTINE " into one",
                 MOST_FOLDERS, own);
    else if (strpbrk(old, "#;")) // LinuxCNC takes a remark for a part of the last folder's name
        edit_set_value(config, line, config_format(config, "%s:%s", own, old));
    else
        edit_set_value(config, line,
                       config_format(config, "%s%s%s", old,
                                     *old && old[strlen(old) - 1] != ':' ? ":" : "", own));
}

// Whether a key of this name, or with NULL any key, has `part` in its value.
static bool mentions(const struct config *config, const char *name, const char *part)
{
    for (int i = 0; i < config->line_count; i++) {
        const struct config_line *line = &config->lines[i];
        if (line->kind == LINE_KEY && !line->repeated && strstr(line->value, part) &&
            (!name || strcmp(line->name, name) == 0))
            return true;
    }
    return false;
}

bool machine_has_panel(const struct config *config)
{
    return mentions(config, NULL, "cupcut-panel") || mentions(config, NULL, "cupcut_panel.py");
}

static void add_tab(struct config *config, const char *location_line)
{
    edit_add_to(config, "DISPLAY",
                config_format(config,
                              "EMBED_TAB_NAME = cupcut\n%sEMBED_TAB_COMMAND = cupcut-panel {XID}\n",
                              location_line));
}

void machine_add_panel(struct config *config, const struct folders *folders)
{
    const char *display = config_value(config, "DISPLAY", "DISPLAY"), *folder = folders->panel;
    bool side_is_free = !config_key(config, "DISPLAY", "GLADEVCP");
    if (machine_has_panel(config))
        return;
    if (names_file(display, "gmoccapy"))
        add_tab(config, mentions(config, "EMBED_TAB_LOCATION", "box_right")
                            ? "EMBED_TAB_LOCATION = ntb_user_tabs\n"
                            : "EMBED_TAB_LOCATION = box_right\n");
    else if (!names_file(display, "axis"))
        edit_add_to(config, "APPLICATIONS", "APP = cupcut-panel\n");
    else if (side_is_free && folder && !strchr(folder, ' ')) // AXIS splits the line at spaces
        edit_add_to(config, "DISPLAY",
                    config_format(config, "GLADEVCP = -u %s/cupcut_panel.py %s/cupcut.ui\n", folder,
                                  folder));
    else
        add_tab(config, "");
}
