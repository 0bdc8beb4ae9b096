// SPDX-License-Identifier: GPL-2.0-or-later
// Usage: slip_rig SEED [DUMP]. It obeys tests/support/slips/on_rig.py, a line at a time:
//
//     start X Z INI           LinuxCNC starts there; the INI has ; between its lines
//     set PIN VALUE           of cupcut.0 or sim_cupcut.0, by its whole name
//     status SYSTEM G5X_X G5X_Z G92_X G92_Z M52 M53 M50 M51 RUNNING INTERPRETER_SYSTEM
//     save SYSTEM G92_ON G92_X G92_Z X Z...      the parameter file, from G54 on
//     table NUMBER X Z D I J Q...
//     silence AFTER PERIODS KILLED               of the watcher
//     place X Z               homing renumbers the axes
//     wait PERIODS
//     move FEED PER_MINUTE RPM X Z PATIENCE      FEED is in mm a turn, and 0 for a rapid
//
// Only a move is answered: with its enum outcome, X, Z, the peak of true power and the fault.
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "slips/machine.h"

static struct machine machine;
static char *rest; // of the line

static double real(void)
{
    return strtod(rest, &rest);
}

static int whole(void)
{
    return (int)real();
}

static struct place place(void)
{
    double x = real();
    return (struct place){x, real()};
}

static bool set_in(const struct pin_table *table, void *record, const char *prefix,
                   const char *name)
{
    for (int i = 0; i < table->count && strncmp(name, prefix, strlen(prefix)) == 0; i++) {
        if (strcmp(name + strlen(prefix), table->rows[i].name) == 0) {
            pin_set(&table->rows[i], record, real());
            return true;
        }
    }
    return false;
}

static void set(void)
{
    const char *name = strsep(&rest, " ");
    struct plant_inputs *plant = &machine.plant_in;
    if (!set_in(&input_pins, &machine.module->in, "cupcut.0.", name) &&
        !set_in(&plant_input_pins, plant, "sim_cupcut.0.", name) &&
        !set_in(&plant_section_pins, &plant->sections[0], "sim_cupcut.0.section.0.", name) &&
        !set_in(&plant_tool_pins, &plant->tools[0], "sim_cupcut.0.tool.0.", name) &&
        !set_in(&plant_tool_pins, &plant->tools[1], "sim_cupcut.0.tool.1.", name) &&
        !set_in(&plant_tool_pins, &plant->tools[2], "sim_cupcut.0.tool.2.", name))
        abort();
}

static void start(void)
{
    struct place at = place();
    for (char *end; (end = strchr(rest, ';'));)
        *end = '\n';
    machine_start(&machine, rest, at);
}

static void status(void)
{
    struct watch_status *to = &machine.linuxcnc.block.status;
    to->g5x_index = whole();
    to->g5x_x = real();
    to->g5x_z = real();
    to->g92_x = real();
    to->g92_z = real();
    to->adaptive_feed_enabled = whole();
    to->feed_hold_enabled = whole();
    to->feed_override_enabled = whole();
    to->feed_inhibit_enabled = whole();
    to->program_running = whole();
    machine.linuxcnc.system = whole();
}

static void save(void)
{
    struct saved_offsets *saved = &machine.linuxcnc.saved;
    saved->system = whole();
    saved->g92_on = whole();
    for (int i = -1; i < WORK_SYSTEMS; i++) {
        struct place offset = place();
        *(i < 0 ? &saved->g92 : &saved->systems[i]) = (struct offset){offset.x, offset.z};
    }
    machine.linuxcnc.saves++;
}

static void table(void)
{
    struct watch_table *to = &machine.linuxcnc.block.table;
    to->count = 0;
    for (int number; (number = whole());) {
        struct watch_tool *tool = &to->tools[to->count++];
        tool->number = number;
        tool->x_offset = real();
        tool->z_offset = real();
        tool->diameter = real();
        tool->front_angle = real();
        tool->back_angle = real();
        tool->orientation = whole();
    }
}

static void silence(void)
{
    machine.watcher.silent_from = machine.periods + whole();
    machine.watcher.silent_until = machine.watcher.silent_from + whole();
    machine.watcher.killed |= whole();
}

static void renumber(void)
{
    machine.motion.place = place();
}

static void wait_periods(void)
{
    machine_wait(&machine, whole());
}

static void move(void)
{
    struct block block = {.feed = real()};
    block.kind = block.feed > 0 ? BLOCK_FEED : BLOCK_RAPID;
    machine.job.per_minute = whole();
    machine.job.rpm = real();
    block.to = place();
    enum outcome end = machine_move(&machine, block, whole());
    printf("%d %.9g %.9g %.6g %d\n", end, machine.motion.place.x, machine.motion.place.z,
           machine.peak, machine.module->out.fault_code);
    fflush(stdout);
}

static void obey(const char *word)
{
    static const struct {
        const char *word;
        void (*obey)(void);
    } commands[] = {{"start", start},       {"set", set},     {"status", status},
                    {"save", save},         {"table", table}, {"silence", silence},
                    {"wait", wait_periods}, {"move", move},   {"place", renumber}};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (strcmp(word, commands[i].word) == 0) {
            commands[i].obey();
            return;
        }
    }
    abort();
}

int main(int argc, char **argv)
{
    assert(argc >= 2);
    job_begin(&machine.job, "slips");
    machine.job.blended = true;
    plant_inputs_initialise(&machine.plant_in);
    machine.watcher.dice[1] = (unsigned short)strtol(argv[1], NULL, 10);
    machine.dump = argc > 2 ? fopen(argv[2], "we") : NULL;
    static char line[4096];
    while (fgets(line, sizeof line, stdin)) {
        if (machine.dump)
            fputs(line, machine.dump);
        rest = line;
        obey(strsep(&rest, " "));
    }
    return EXIT_SUCCESS;
}
