// SPDX-License-Identifier: GPL-2.0-or-later
// Files written whole or not at all, and text that stays text on its way through gnuplot.
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/gnuplot.h"
#include "cli/whole_file.h"
#include "unit/suite.h"

static char folder[] = "/tmp/cupcut-test-XXXXXX";

static bool write_file(const char *path, const char *text, bool keep)
{
    struct whole_file file;
    if (!whole_file_open(&file, path))
        return false;
    fputs(text, file.stream);
    return whole_file_close(&file, keep);
}

static const char *read_file(const char *path)
{
    static char text[64];
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static void enter_folder(void)
{
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    ck_assert(write_file("part", "old", true));
}

static void leave_no_draft(void)
{
    unlink("part");
    unlink("link");
    ck_assert_int_eq(rmdir(folder), 0);
}

START_TEST(a_file_is_replaced_through_its_link_and_keeps_its_mode)
{
    struct stat status;
    ck_assert(chmod("part", 0640) == 0 && symlink("part", "link") == 0);
    ck_assert(write_file("link", "new", true));
    ck_assert_str_eq(read_file("part"), "new");
    ck_assert(stat("part", &status) == 0 && (status.st_mode & 0777) == 0640);
    ck_assert(same_file("part", "link") && !same_file("part", "/dev/null"));
}

START_TEST(an_abandoned_or_failed_write_leaves_the_old_file)
{
    ck_assert(!write_file("part", "new", false));
    ck_assert(!write_file("no-folder/part", "new", true));
    ck_assert(!write_file(".", "new", true));
    ck_assert(!write_file("/dev/full", "new", true));
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){2, before.rlim_max});
    bool written = write_file("part", "too long", true);
    setrlimit(RLIMIT_FSIZE, &before);
    ck_assert(!written);
    ck_assert_str_eq(read_file("part"), "old");
}

START_TEST(an_interrupted_write_leaves_the_old_file)
{
    if (fork() == 0) {
        struct whole_file file;
        signal(SIGTERM, SIG_DFL);
        whole_file_open(&file, "part");
        raise(SIGTERM);
        _exit(0);
    }
    int status;
    ck_assert(wait(&status) > 0 && WIFSIGNALED(status));
    ck_assert_str_eq(read_file("part"), "old");
}

START_TEST(redirected_standard_output_is_added_to)
{
    ck_assert_ptr_nonnull(freopen("part", "a", stdout));
    ck_assert(write_file("/dev/stdout", "1", true) && write_file("-", "2", true));
    ck_assert_str_eq(read_file("part"), "old12");
}

// The SVG of a plot with this title; "" on failure.
static const char *draw(const char *title, const char *command)
{
    static char svg[1 << 16];
    FILE *out = fmemopen(svg, sizeof svg, "w");
    struct gnuplot plot;
    ck_assert(gnuplot_begin(&plot, 300, 200));
    fputs("macro = 'expanded'\nset title ", plot.script);
    gnuplot_quote(plot.script, title);
    fprintf(plot.script, "\n%s\n", command);
    bool drawn = gnuplot_finish(&plot, out, SVG_ELEMENT);
    ck_assert_int_eq(drawn, ftell(out) > 0);
    fclose(out);
    return drawn ? svg : "";
}

static const char *const titles[][2] = {
    {"`echo ran`", ">`echo ran`<"},
    {"''`echo ran`'", ">\u2019\u2019`echo ran`\u2019<"},
    {"\"`echo ran`\" @macro # ;", ">\"`echo ran`\" @macro # ;<"},
    {"a_b^c {/Bold d} \\n \\", ">a_b^c {/Bold d} \\n \\<"},
    {"one\nplot x\r", ">one?plot x?<"},
    {"<b> & &#x0;", ">&lt;b> &amp; &amp;\u200b#x0;<"},
    {"\u00d8 40 \xff\xc3", ">\u00d8 40 ?"},
};

START_TEST(text_stays_text)
{
    const char *svg = draw(titles[_i][0], "plot x");
    ck_assert_ptr_eq(strstr(svg, "<svg"), svg);
    ck_assert_msg(strstr(svg, titles[_i][1]), "no %s", titles[_i][1]);
}

START_TEST(a_failed_or_missing_gnuplot_draws_nothing)
{
    ck_assert_str_eq(draw("", "plot x\nnonsense"), "");
    ck_assert_str_eq(draw("", ""), "");
    setenv("PATH", folder, 1);
    ck_assert_str_eq(draw("", "plot x"), "");
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_folder, leave_no_draft);
    tcase_add_test(tests, a_file_is_replaced_through_its_link_and_keeps_its_mode);
    tcase_add_test(tests, an_abandoned_or_failed_write_leaves_the_old_file);
    tcase_add_test(tests, an_interrupted_write_leaves_the_old_file);
    tcase_add_test(tests, redirected_standard_output_is_added_to);
    tcase_add_loop_test(tests, text_stays_text, 0, sizeof titles / sizeof *titles);
    tcase_add_test(tests, a_failed_or_missing_gnuplot_draws_nothing);
}
