// SPDX-License-Identifier: GPL-2.0-or-later
#include "simulate/job.h"

#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "model/base/units.h"
#include "program/live.h"
#include "settings/read.h"
#include "simulate/meter.h"
#include "simulate/planner.h"

#define USUAL_PERIOD 1e6 // ns
#define SHORTEST_PERIOD 1e4
#define LONGEST_PERIOD 1e8
#define OFFSETS_TEXT "-1000000000" // STATES_OFFSETS, as cupcut_blank.ngc has it

// From the lines that the wiring gets. NAN if the key is not given.
static double wiring_number(const char *lines, const char *start)
{
    const char *line = strstr(lines, start);
    return line ? strtod(line + strlen(start), NULL) : NAN;
}

static bool read_wiring(struct simulated_job *job, const char *ini_path)
{
    char *lines = NULL;
    size_t size = 0;
    FILE *out = allocated(open_memstream(&lines, &size));
    bool good = setup_print_wiring(ini_path, out);
    fclose(out);
    double x_center = wiring_number(lines, "\nX_CENTER ");
    double roll_datum = wiring_number(lines, "\nROLL_DATUM ");
    job->has_x_center = !isnan(x_center);
    job->x_center = job->has_x_center ? x_center : 0;
    job->roll_datum = isnan(roll_datum) ? 0 : roll_datum;
    if (good && !job->on_machine && wiring_number(lines, "\nENABLE ") != 1)
        caution(&job->problems, (struct place){ini_path, 0},
                "assumed ENABLE = yes; until [CUPCUT] says so, the machine keeps to F");
    free(lines);
    return good;
}

bool job_read_lathe(struct simulated_job *job, const char *ini_path)
{
    if (!read_wiring(job, ini_path) ||
        !lathe_files_read(&job->lathe, ini_path, job->setup.mm_per_unit))
        return false;
    simulated_meter_fit(&job->setup);
    double period = lathe_number(&job->lathe, "EMCMOT", "SERVO_PERIOD", USUAL_PERIOD);
    job->period = clamp(period, SHORTEST_PERIOD, LONGEST_PERIOD) / 1e9;
    return true;
}

bool job_read_machine(struct simulated_job *job, const char *ini_path)
{
    if (!setup_read(ini_path, &job->setup) || !job_read_lathe(job, ini_path))
        return false;
    lathe_take_live(&job->lathe, ini_path, &job->problems);
    return true;
}

bool job_read_program(struct simulated_job *job, const struct program_request *request, FILE *file)
{
    if (!program_read(&job->program, request, &job->problems))
        return false;
    struct xz acceleration = planner_acceleration(&job->lathe);
    job->pieces =
        (struct piece_writer){.file = file, .acceleration = lesser(acceleration.x, acceleration.z)};
    for (struct program_step step; program_next(&job->program, &step);)
        pieces_add(&job->pieces, &step);
    rewind(job->program.steps);
    if (fflush(file) != 0 || ferror(file))
        return !cli_error("no room for the program's moves; set TMPDIR to a folder with room");
    return true;
}

void job_check_blank_call(struct simulated_job *job, const char *ini_path)
{
    char *path = program_find_subroutine(&job->lathe, "cupcut_blank"), *text = NULL;
    FILE *file = path ? fopen(path, "re") : NULL;
    size_t size = 0;
    if (file && getdelim(&text, &size, '\0', file) > 0)
        job->old_blank_call = !strstr(text, OFFSETS_TEXT);
    else if (job->on_machine)
        complain(&job->problems, (struct place){ini_path, 0},
                 "LinuxCNC does not find cupcut_blank.ngc; add its folder to "
                 "[RS274NGC]SUBROUTINE_PATH");
    else
        caution(&job->problems, (struct place){ini_path, 0},
                "assumed that LinuxCNC finds cupcut_blank.ngc; add its folder to "
                "[RS274NGC]SUBROUTINE_PATH");
    if (file)
        fclose(file);
    free(text);
    free(path);
}
