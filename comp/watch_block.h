// SPDX-License-Identifier: GPL-2.0-or-later
// What LinuxCNC knows and HAL does not, as `cupcut watch` hands it over: validated, and free of
// pointers so that it can cross shared memory. Lengths are in machine units, and X is a radius.
#ifndef CUPCUT_WATCH_BLOCK_H
#define CUPCUT_WATCH_BLOCK_H

#include <stdbool.h>
#include <stdint.h>

// s of servo time for which a status is believed. A busy computer holds the watcher up for less.
#define WATCH_LIFETIME 2.0

enum {
    WATCH_MAX_TOOLS = 1001, // as in LinuxCNC
    WATCH_PATH_SIZE = 1024, // four times what LinuxCNC keeps
};

// A row of the tool table. One whose shape is impossible has D, I, J and Q of 0.
struct watch_tool {
    int32_t number;
    int32_t orientation;            // Q, from 0 to 9
    double diameter;                // D, at least 0
    double front_angle, back_angle; // I and J, degrees: both 0, or under 180 apart and not equal
    double x_offset, z_offset;
};

struct watch_status {
    double g5x_x, g5x_z, g92_x, g92_z;
    double acceleration, jerk;  // the least that a move may have been planned with; 0: none
    int32_t g5x_index;          // 1 for G54, up to 9 for G59.3
    int32_t last_tool;          // at the last shutdown, until a tool is loaded; 0: none
    bool adaptive_feed_enabled; // M52
    bool feed_hold_enabled;     // M53
    bool feed_override_enabled; // M48, M50
    bool feed_inhibit_enabled;  // M48, M51: motion masks its pin with the spindle's override
    bool program_running;       // also while it is paused
    bool program_paused;
    bool mdi_running;
    char program[WATCH_PATH_SIZE]; // the path of the open program, or empty
};

struct watch_table {
    int32_t count;
    struct watch_tool tools[WATCH_MAX_TOOLS]; // by rising number, each number once
};

enum program_stage {
    PROGRAM_NONE,
    PROGRAM_READING,
    PROGRAM_UNREADABLE,
    PROGRAM_CHECKING, // from here on its path is known
    PROGRAM_CHECKED,
    PROGRAM_PARTLY_CHECKED, // it is too long
};

enum { REPORT_PROBLEMS = 4, REPORT_PROBLEM_SIZE = 400 };

// What the watcher has found in the open program. It is for `cupcut status`, not for the module.
struct program_report {
    int32_t stage;         // enum program_stage
    int32_t problem_count; // there is room only for the first few
    bool has_assumed;      // what a probe, an input or HAL would say
    char problems[REPORT_PROBLEMS][REPORT_PROBLEM_SIZE];
};

struct watch_block {
    struct watch_status status;
    struct watch_table table;
    struct program_report report;
};

#endif
