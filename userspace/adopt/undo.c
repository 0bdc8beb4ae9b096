// SPDX-License-Identifier: GPL-2.0-or-later
#include "adopt/undo.h"

#include <stdlib.h>
#include <string.h>

#include "adopt/edit.h"
#include "adopt/machine_lines.h"
#include "adopt/setup_lines.h"

#define LAYOUT " \t\r"

struct span {
    size_t start, end;
};

// The end of `lines` if they stand at `text`, whatever an editor has done to blanks and line ends.
static const char *match(const char *text, const char *lines)
{
    for (char previous = '\n'; *lines; text++, previous = *lines++) {
        size_t blanks = strspn(text, LAYOUT), own_blanks = strspn(lines, LAYOUT);
        text += blanks;
        lines += own_blanks;
        if (!blanks != !own_blanks && !strchr("\n=", previous) && !strchr("\n=", *lines))
            return NULL; // "1 2" is not "12"
        if (!*text && strcmp(lines, "\n") == 0)
            return text;
        if (!*text || *text != *lines)
            return NULL;
    }
    return text;
}

static size_t distance(size_t one, size_t other)
{
    return one > other ? one - other : other - one;
}

// Where the lines of a change are now: of several places, the nearest to where they were put.
static bool find(const struct config_file *file, const char *lines, size_t put, struct span *span)
{
    const char *text = file->text;
    bool found = false;
    for (size_t start = 0; text[start]; start++) {
        if (start > 0 && start != put && text[start - 1] != '\n')
            continue;
        bool whole = start == 0 || text[start - 1] == '\n' || text[start - 1] == '\xBF'; // a BOM
        const char *end = whole ? match(text + start, lines) : NULL;
        if (end && (!found || distance(start, put) < distance(span->start, put))) {
            *span = (struct span){start, (size_t)(end - text)};
            found = true;
        }
    }
    return found;
}

// Whether taking these lines out would take a heading away from a key that stays.
static bool heads_other_keys(const struct config *config, const struct config_file *file,
                             struct span span)
{
    bool heading_goes = false;
    for (int i = 0; i < config->line_count; i++) {
        const struct config_line *line = &config->lines[i];
        bool goes = line->file == file && line->start >= span.start && line->start < span.end;
        if (line->kind == LINE_HEADING)
            heading_goes = goes;
        else if (line->kind == LINE_KEY && heading_goes && !goes)
            return true;
    }
    return false;
}

static const char *reason_to_keep(const struct config *config, const struct hal_files *hal,
                                  const struct change *change, struct span span)
{
    if (heads_other_keys(config, change->file, span))
        return "keys have been added to it";
    if (change->kind == CHANGE_HALUI && hal_files_use(hal, "halui."))
        return "a HAL file now uses its pins";
    if (change->kind == CHANGE_SETUP && setup_has_tool_sections(config))
        return "tools' sections have been added, which build on it";
    return NULL;
}

static const char *first_line(struct config *config, const char *lines)
{
    lines += strspn(lines, LAYOUT "\n");
    return config_own(config, strndup(lines, strcspn(lines, "\r\n")));
}

static void put_back(struct config *config, const struct change *change, struct span span)
{
    struct config_file *file = change->file;
    const char *now = config_own(config, strndup(file->text + span.start, span.end - span.start));
    const char *before = change->before;
    if (strcmp(now, change->after) != 0)
        before = edit_line_ends(config, file, span.end, before);
    // It was the last line, with no line end, and more has come after it.
    if (*before && before[strlen(before) - 1] != '\n' && file->text[span.end])
        before = edit_line_ends(config, file, span.end, config_format(config, "%s\n", before));
    if (strcmp(now, before) != 0)
        config_change(config, (struct change){CHANGE_PLAIN, file, span.start, now, before});
}

static void undo_change(struct config *config, const struct hal_files *hal,
                        const struct change *change)
{
    struct place place = {(change->file ? change->file : config->ini)->path, 0};
    const char *reason = change->file ? NULL : "it went into a file that is no longer included";
    struct span span;
    if (!reason && find(change->file, change->after, change->start, &span))
        reason = reason_to_keep(config, hal, change, span);
    else if (!reason && change_is_only_a_line_end(change))
        return; // only a line end was added, to a line that has been edited since
    else if (!reason)
        reason = "it has been edited or taken out since";
    if (reason)
        caution(&config->problems, place, "'%.60s' is left as it is: %s",
                first_line(config, change->after), reason);
    else
        put_back(config, change, span);
}

// Whether the wiring's line was added, and is now there in another form.
static bool wiring_is_edited(const struct config *config, const struct record *record)
{
    for (int i = record->count - 1; i >= 0; i--) {
        const struct change *change = &record->changes[i];
        struct span span;
        if (change->file && strncmp(change->after, "HALFILE", strlen("HALFILE")) == 0)
            return !find(change->file, change->after, change->start, &span) &&
                   machine_wiring_line(config);
    }
    return false;
}

void undo_changes(struct config *config, const struct record *record, const struct hal_files *hal)
{
    // With that line left in and the rest taken out, the machine would not start.
    if (wiring_is_edited(config, record)) {
        const struct config_line *line = machine_wiring_line(config);
        complain(
            &config->problems, config_place(line->file, line->start),
            "this line has been edited, and still loads cupcut; take it out, and run this again");
        return;
    }
    for (int i = record->count - 1; i >= 0; i--)
        undo_change(config, hal, &record->changes[i]);
}
