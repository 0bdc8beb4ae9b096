// SPDX-License-Identifier: GPL-2.0-or-later
#include "program/marked_copy.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "program/marks.h"
#include "program/stand_ins.h"
#include "text/words.h"

#define BLANK_CALL "o<cupcut_blank>call"
#define OWN_BLANK "cupcut_blank_read"
enum { MOST_LINES = 1000000000 };

// cupcut_blank.ngc needs HAL. This only says what it was given.
static const char own_blank[] = "o<" OWN_BLANK "> sub\n"
                                "(debug," MARK MARK_BLANK " #1 #2 #3 #4 #<_lathe_diameter_mode>)\n"
                                "o<" OWN_BLANK "> endsub\nM2\n";

static char *file_in(const struct lathe_files *lathe, const char *folder, const char *name)
{
    char relative[PATH_MAX];
    snprintf(relative, sizeof relative, "%s%s%s.ngc", folder, *folder ? "/" : "", name);
    char *path = lathe_path(lathe, relative);
    if (access(path, R_OK) == 0)
        return path;
    free(path);
    return NULL;
}

char *program_find_subroutine(const struct lathe_files *lathe, const char *name)
{
    const char *prefix = lathe_text(lathe, "DISPLAY", "PROGRAM_PREFIX");
    const char *list = lathe_text(lathe, "RS274NGC", "SUBROUTINE_PATH");
    char *path = file_in(lathe, "", name);
    if (!path && prefix)
        path = file_in(lathe, prefix, name);
    char *folders = allocated(strdup(list ? list : ""));
    for (char *rest, *folder = strtok_r(folders, ":", &rest); folder && !path;
         folder = strtok_r(NULL, ":", &rest))
        path = file_in(lathe, folder, name);
    free(folders);
    return path;
}

// A name with no file may be that of a subroutine in the program itself.
static void add_subroutine(struct copier *copier, const char *text, size_t length)
{
    struct program *program = copier->program;
    char *name = allocated(strndup(text, length));
    char *path = strchr(name, '/') ? NULL : program_find_subroutine(copier->request->lathe, name);
    free(name);
    bool wanted = path && program->file_count < PROGRAM_MAX_FILES;
    for (int i = 1; wanted && i < program->file_count; i++)
        wanted = strcmp(program->files[i].path, path) != 0;
    if (wanted)
        program->files[program->file_count++] = (struct source_file){path, INT32_MAX};
    else
        free(path);
}

static void add_numbered_subroutine(struct copier *copier, const char *digits)
{
    digits += strspn(digits, "0");
    add_subroutine(copier, digits, strspn(digits, DIGITS));
}

static void follow_call(struct copier *copier, char *code)
{
    if (strncmp(code, BLANK_CALL, strlen(BLANK_CALL)) == 0) {
        text_replace(code, code, strlen(BLANK_CALL), "o<" OWN_BLANK ">call");
    } else if (*code == 'o') {
        int length = word_length(code);
        if (strncmp(code + length, "call", 4) == 0 && code[1] == '<')
            add_subroutine(copier, code + 2, length - 3);
        else if (strncmp(code + length, "call", 4) == 0)
            add_numbered_subroutine(copier, code + 1);
    } else if (word_with_number(code, 'm', 98) && word_with_letter(code, 'p')) {
        add_numbered_subroutine(copier, word_with_letter(code, 'p') + 1);
    }
}

static void add_remaps(struct copier *copier)
{
    const struct lathe_files *lathe = copier->request->lathe;
    for (size_t i = 0; i < lathe->key_count; i++) {
        const char *name = strcasestr(lathe->keys[i].value, "ngc=");
        if (name && strcmp(lathe->keys[i].name, "REMAP") == 0)
            add_subroutine(copier, name + 4, strcspn(name + 4, BLANKS));
    }
}

static bool repeats(const char *code)
{
    const char *keyword = *code == 'o' ? code + word_length(code) : "";
    return strncmp(keyword, "while", 5) == 0 || strcmp(keyword, "endwhile") == 0 ||
           strcmp(keyword, "endrepeat") == 0 || strcmp(keyword, "continue") == 0;
}

static void copy_code(struct copier *copier, const char *text)
{
    struct line_text line;
    bool plain = line_text_take(&line, text);
    if (plain && !*line.code && !*line.comment)
        return;
    fprintf(copier->out, "(" MARK MARK_LINE " %d)\n", copier->line);
    if (!plain) {
        fprintf(copier->out, "%s\n", text);
        return;
    }
    if (repeats(line.code))
        fprintf(copier->out, "(debug," MARK MARK_TURN " %d)\n", copier->line);
    follow_call(copier, line.code);
    stand_ins_write(copier, &line);
}

// In G21 and G8. G52 sets the same offset as G92.
static void write_live_offsets(FILE *out, const struct lathe_files *lathe)
{
    fprintf(out, "G10 L2 P%d X%.6f Z%.6f\nG92.1\n", lathe->live_system, lathe->live_g5x.x,
            lathe->live_g5x.z);
    if (lathe->live_g92.x != 0 || lathe->live_g92.z != 0)
        fprintf(out, "G52 X%.6f Z%.6f\n", lathe->live_g92.x, lathe->live_g92.z);
}

// What LinuxCNC has done by the time that a program starts.
static void write_start(struct copier *copier)
{
    const struct lathe_files *lathe = copier->request->lathe;
    const char *startup = lathe_text(lathe, "RS274NGC", "RS274NGC_STARTUP_CODE");
    startup = startup ? startup : lathe_text(lathe, "EMC", "RS274NGC_STARTUP_CODE");
    fputs("G21\n", copier->out);
    if (lathe->live_system > 0)
        write_live_offsets(copier->out, lathe);
    fputs(lathe->mm_per_unit == 1 ? "G21\n" : "G20\n", copier->out);
    if (copier->request->tool) {
        fprintf(copier->out, "T%d M6\n", copier->request->tool);
        stand_ins_take_row(copier);
        fputs("G43\n", copier->out);
    }
    if (copier->request->m52_on)
        fputs("M52 P1\n", copier->out);
    stand_ins_go_to(copier->out, lathe->home);
    fprintf(copier->out, "%s\n", startup ? startup : "");
    static const char *const systems[] = {"",    "G54", "G55",   "G56",   "G57",
                                          "G58", "G59", "G59.1", "G59.2", "G59.3"};
    fprintf(copier->out, "%s\n", systems[lathe->live_system]);
}

// Lines that begin with a slash are left out, as with LinuxCNC's block delete on.
static void copy_lines(struct copier *copier, FILE *in, bool is_program)
{
    char *text = NULL;
    size_t size = 0;
    for (bool begun = !is_program; getline(&text, &size, in) > 0 && copier->line < MOST_LINES;) {
        copier->line++;
        text[strcspn(text, "\r\n")] = '\0';
        const char *start = text + strspn(text, BLANKS);
        bool is_percent = *start == '%' && !start[1 + strspn(start + 1, BLANKS)];
        if (is_percent)
            fputs("%\n", copier->out);
        if (*start && !begun)
            write_start(copier);
        begun |= *start != '\0';
        if (!is_percent && *start != '/')
            copy_code(copier, text);
    }
    free(text);
}

static bool copy_file(struct copier *copier, int index)
{
    struct source_file *file = &copier->program->files[index];
    file->lines_before = copier->line;
    FILE *in = fopen(file->path, "re");
    struct stat status;
    if (!in || fstat(fileno(in), &status) != 0 || !S_ISREG(status.st_mode)) {
        complain(copier->problems, (struct place){file->path, 0},
                 "cannot be read (%s); name a file of G-code",
                 in ? "it is no plain file" : strerror(errno));
        if (in)
            fclose(in);
        return false;
    }
    copier->out = workspace_create(copier->workspace,
                                   index ? strrchr(file->path, '/') + 1 : WORKSPACE_PROGRAM);
    if (copier->out) {
        copy_lines(copier, in, index == 0);
        workspace_close(copier->workspace, copier->out);
    }
    fclose(in);
    return !copier->workspace->failed;
}

bool marked_copy_write(struct copier *copier)
{
    struct program *program = copier->program;
    program->files[program->file_count++].path = allocated(strdup(copier->request->path));
    FILE *blank = workspace_create(copier->workspace, OWN_BLANK ".ngc");
    if (!blank)
        return false;
    fputs(own_blank, blank);
    workspace_close(copier->workspace, blank);
    add_remaps(copier);
    for (int i = 0; i < program->file_count; i++)
        if (!copy_file(copier, i))
            return false;
    return true;
}
