// SPDX-License-Identifier: GPL-2.0-or-later
// What is simulated: a program, on a machine, with a blank.
#ifndef CUPCUT_SIMULATE_JOB_H
#define CUPCUT_SIMULATE_JOB_H

#include "model/base/blank_profile.h"
#include "model/base/settings.h"
#include "program/pieces.h"
#include "program/program.h"

struct simulated_job {
    struct setup setup; // with no sensor but the spindle's encoder
    struct lathe_files lathe;
    double period; // s
    bool has_x_center;
    double x_center, roll_datum; // machine units
    // The program is loaded on a machine, whose tool may stand anywhere and whose module may have
    // a blank already.
    bool on_machine;
    bool old_blank_call; // the machine's cupcut_blank.ngc does not pass on the offsets

    // For a program that states no blank: one of these, or neither.
    struct blank shaped;     // its serial is 0 if there is none
    struct step_blank plain; // its outside is 0 if there is none

    struct program program;
    struct piece_writer pieces; // its feed moves, as the module takes them
    struct problems problems;
};

// Reads all that comes from the INI. On failure it has printed why.
bool job_read_machine(struct simulated_job *job, const char *ini_path);

// The same for a job that has its setup, and without asking a running LinuxCNC.
bool job_read_lathe(struct simulated_job *job, const char *ini_path);

// Reads the program, and writes its pieces to `file`. False if there is nothing to go by.
bool job_read_program(struct simulated_job *job, const struct program_request *request, FILE *file);

// Warns of what the machine lacks for this program's blank call.
void job_check_blank_call(struct simulated_job *job, const char *ini_path);

#endif
