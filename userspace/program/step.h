// SPDX-License-Identifier: GPL-2.0-or-later
// One step of a program, with all that is in force for it. Lengths are in mm and X is a radius.
// Places are those of the joints, so they include the work offsets and the tool offset.
#ifndef CUPCUT_PROGRAM_STEP_H
#define CUPCUT_PROGRAM_STEP_H

#include "watch_block.h"

struct xz {
    double x, z;
};

enum step_kind {
    STEP_RAPID,
    STEP_CHANGE_MOVE, // to where tools are changed
    STEP_FEED,
    STEP_PROBE,
    STEP_THREAD, // G33, G33.1 or a pass of G76
    STEP_DWELL,
    STEP_TOOL,  // another tool is in use, or the row of this one has changed
    STEP_BLANK, // o<cupcut_blank>
};

enum path_control { PATH_BLENDED, PATH_EXACT, PATH_EXACT_STOP }; // G64, G61, G61.1

struct spindle_command {
    double speed;   // turns/s, never negative; in G96 the highest
    double surface; // mm/s in G96, and else 0
    double axis;    // joint X from which G96 measures the radius
};

struct modes {
    int32_t tool;
    int32_t work_system; // 1 for G54
    struct xz tool_offset, g5x, g92;
    struct spindle_command spindle;
    double feed;      // mm/s, or mm a turn
    double tolerance; // of G64 P; 0: none
    uint8_t path_control;
    bool per_turn;                               // G95
    bool adaptive_feed, feed_hold, feed_inhibit; // M52, M53, M51
};

struct step_path {
    struct xz from, to, centre;
    double angle; // radians about the centre, from +Z towards +X; 0: straight
    double pitch; // of a thread
};

// The arguments of the call, in work coordinates and as radii.
struct step_blank {
    double outside, face, length, bore;
};

struct program_step {
    enum step_kind kind;
    int32_t line;     // counted through all files: see program_place()
    bool after_rest;  // LinuxCNC lets the axes come to rest before it
    bool new_spindle; // the spindle has had a command since the step before
    struct modes modes;
    union {
        struct step_path path;
        struct step_blank blank;
        struct watch_tool row; // in mm; its number is -1 if the table has none
        double seconds;
    };
};

static inline bool step_is_move(const struct program_step *step)
{
    return step->kind <= STEP_THREAD;
}

static inline bool step_is_rapid(const struct program_step *step)
{
    return step->kind <= STEP_CHANGE_MOVE;
}

static inline struct xz work_offset(const struct modes *modes)
{
    return (struct xz){modes->g5x.x + modes->g92.x, modes->g5x.z + modes->g92.z};
}

double path_length(const struct step_path *path);
// `share` runs from 0 to 1.
struct xz path_place(const struct step_path *path, double share);
struct xz path_heading(const struct step_path *path, double share);
// 0 if it is straight.
double path_radius(const struct step_path *path);

#endif
