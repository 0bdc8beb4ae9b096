// SPDX-License-Identifier: GPL-2.0-or-later
// Numbers, a setup's round trip through text, and the sampling of a blank.
#include <gsl/gsl_rng.h>
#include <stdlib.h>
#include <string.h>

#include "blank/rows.h"
#include "settings/keys.h"
#include "settings/read.h"
#include "steady/steady.h"
#include "text/number.h"
#include "unit/suite.h"

static const struct {
    const char *text;
    double value, grouped; // a value of NAN: not a number
    const char *unit;
} numbers[] = {
    {"12.", 12, 12, ""},
    {"-,5mm", -0.5, -0.5, "mm"},
    {"+ 1,5E-3 in", 0.0015, 0.0015, "in"},
    {"1,250", 1.25, 1250, ""},
    {"-12.500", -12.5, -12500, ""},
    {"0,250", 0.25, 0.25, ""},
    {"1234,500", 1234.5, 1234.5, ""},
    {"1,234.5", 1234.5, 1234.5, ""},
    {"1.234.567,5", 1234567.5, 1234567.5, ""},
    {"1 234,567", 1234.567, 1234.567, ""},
    {"1'234", 1234, 1234, ""},
    {"5e", 5, 5, "e"},
    {"12 34", NAN, 0, ""},
    {"1,23.4", NAN, 0, ""},
    {"1.2.3", NAN, 0, ""},
    {"1.5 234", NAN, 0, ""},
    {"1/2", NAN, 0, ""},
    {"3-4", NAN, 0, ""},
    {"1, 5", NAN, 0, ""},
    {"1e400", NAN, 0, ""},
    {"-", NAN, 0, ""},
    {".", NAN, 0, ""},
};

START_TEST(a_number_reads_as_it_was_meant)
{
    struct number number;
    ck_assert_msg(number_parse(numbers[_i].text, &number) == !isnan(numbers[_i].value), "%s",
                  numbers[_i].text);
    if (isnan(numbers[_i].value))
        return;
    ck_assert_double_eq(number.value, numbers[_i].value);
    ck_assert_double_eq(number.grouped, numbers[_i].grouped);
    ck_assert_str_eq(number.unit, numbers[_i].unit);
}
END_TEST

// Every key at a random value, on an inch machine so that no length is a short decimal.
static void write_random_cup(FILE *out, gsl_rng *random)
{
    for (enum key_id id = 0; id < KEY_COUNT; id++) {
        double value = keys[id].low + gsl_rng_uniform_pos(random) * (keys[id].high - keys[id].low);
        value = id == KEY_RAKE ? -fabs(value) : id == KEY_INCLINATION ? value / 3 + 40 : value;
        if (keys[id].type == TYPE_REAL && (keys[id].required || gsl_rng_uniform(random) < 0.7))
            fprintf(out, "%s = %.17g\n", keys[id].name,
                    value / bare_unit_size(keys[id].quantity, INCH));
        if (keys[id].type == TYPE_WHOLE)
            fprintf(out, "%s = %.0f\n", keys[id].name, value);
    }
}

START_TEST(a_setup_reads_back_bit_for_bit)
{
    static struct setup first, second;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int round = 0; round < 40; round++) {
        char *text;
        size_t length;
        FILE *out = open_memstream(&text, &length);
        fputs("[AXIS_X]\nOFFSET_AV_RATIO=0.2\n[AXIS_Z]\nOFFSET_AV_RATIO=0.1\n", out);
        fprintf(out, "[TRAJ]\nLINEAR_UNITS=inch\n[CUPCUT]\nTOOLS=%s\n", round % 2 ? "all" : "9 4");
        write_random_cup(out, random);
        fputs("[CUPCUT_TOOL_4]\nSCHEME=generating\nLOAD_TYPE=torque\n", out);
        write_random_cup(out, random);
        fflush(out);
        memset(&first, round, sizeof first); // the padding must not show through
        ck_assert(setup_read_text("random", text, length, &first));
        rewind(out);
        setup_write(out, &first);
        fclose(out);
        ck_assert(setup_read_text("written", text, length, &second));
        ck_assert_mem_eq(&first, &second, sizeof first);
        free(text);
    }
    gsl_rng_free(random);
}
END_TEST

START_TEST(text_from_memory_opens_no_file)
{
    static struct setup setup;
    const char *text = "#INCLUDE tests/fuzz/seeds/ini/sphere.ini\n";
    ck_assert(setup_read(strtok(strdupa(text + strlen("#INCLUDE ")), "\n"), &setup));
    ck_assert(!setup_read_text("trace", text, strlen(text), &setup));
    ck_assert_int_eq(setup.others.scheme, SCHEME_SPHERE);
}
END_TEST

// A taper, a collar thinner than a cell, and a groove down to nothing.
enum { ROWS = 10 };
static const double row_z[ROWS] = {2.013, 0, -1.01, -1.01, -1.02, -1.02, -2, -2, -2.52, -3.3};
static const double row_diameter[ROWS] = {20, 30, 30, 90, 90, 30, 24, 0, 0, 50};

static double outline_radius(double z)
{
    for (int i = 1; i < ROWS; i++)
        if (z <= row_z[i - 1] && z > row_z[i])
            return (row_diameter[i] + (row_diameter[i - 1] - row_diameter[i]) * (z - row_z[i]) /
                                          (row_z[i - 1] - row_z[i])) /
                   2;
    return 0;
}

START_TEST(a_cell_holds_the_largest_radius_near_it)
{
    static struct blank blank, reversed;
    double z[ROWS], diameter[ROWS];
    for (int i = 0; i < ROWS; i++) {
        z[i] = row_z[ROWS - 1 - i];
        diameter[i] = row_diameter[ROWS - 1 - i];
    }
    ck_assert(blank_from_rows(row_z, row_diameter, ROWS, &blank));
    ck_assert(blank_from_rows(z, diameter, ROWS, &reversed));
    ck_assert_mem_eq(&blank, &reversed, sizeof blank);
    ck_assert_double_eq(blank.face, 2.013);
    ck_assert_int_eq(blank.cell_count, 107); // 5.313 mm is 106.26 pitches
    for (int cell = 0; cell < blank.cell_count; cell++) {
        double largest = 0;
        for (int step = -500; step <= 500; step++)
            largest = fmax(largest, outline_radius(2.013 - (cell + step / 1000.0) * BLANK_PITCH));
        ck_assert_double_eq_tol(blank.radius[cell], largest, 0.002);
    }
}
END_TEST

START_TEST(the_longest_blank_fits_and_a_longer_one_is_refused)
{
    static struct blank blank;
    const double diameter[] = {50, 50};
    ck_assert(blank_from_rows((double[]){0.1, 0.1 - BLANK_MAX_LENGTH}, diameter, 2, &blank));
    ck_assert(!blank_from_rows((double[]){0, -BLANK_MAX_LENGTH - 0.01}, diameter, 2, &blank));
    ck_assert(!blank_from_rows((double[]){0, NAN}, diameter, 2, &blank));
    ck_assert_int_eq(blank.cell_count, 60001);
    ck_assert_float_eq(blank.radius[60000], 25);
}
END_TEST

// On a flat workpiece the motion is the same all along the edge, and tan g = -sin m tan L.
START_TEST(the_rake_drifts_as_on_a_flat_workpiece)
{
    struct cutter cup;
    cutter_prepare(&cup, &(struct tool_settings){.cutter_diameter = 20, .inclination = 30});
    double depth = 10 * (1 - cos(40 * DEGREE));
    double expected = -atan(sin(40 * DEGREE) * tan(30 * DEGREE)) / DEGREE;
    ck_assert_double_eq_tol(steady_rake_drift(&cup, 1e7, depth), expected, 1e-3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_number_reads_as_it_was_meant, 0, sizeof numbers / sizeof *numbers);
    tcase_add_test(tests, a_setup_reads_back_bit_for_bit);
    tcase_add_test(tests, text_from_memory_opens_no_file);
    tcase_add_test(tests, a_cell_holds_the_largest_radius_near_it);
    tcase_add_test(tests, the_longest_blank_fits_and_a_longer_one_is_refused);
    tcase_add_test(tests, the_rake_drifts_as_on_a_flat_workpiece);
}
