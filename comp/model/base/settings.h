// SPDX-License-Identifier: GPL-2.0-or-later
// The settings of every cup, as `cupcut load` hands them over: validated, in metric units, and
// free of pointers so that they can cross shared memory. A limit of 0 is no limit.
#ifndef CUPCUT_MODEL_BASE_SETTINGS_H
#define CUPCUT_MODEL_BASE_SETTINGS_H

#include <stdint.h>

enum scheme {
    SCHEME_TURNING,
    SCHEME_SPHERE,
    SCHEME_GENERATING,
    SCHEME_FACING,
    SCHEME_BORING,
    SCHEME_INSERT,
    SCHEME_COUNT
};
enum cutter_drive { CUTTER_DRIVE_FREE, CUTTER_DRIVE_DRIVEN };
enum rolling { ROLLING_BALANCE, ROLLING_NOMINAL };
enum edge_offset { EDGE_OFFSET_WORK, EDGE_OFFSET_HOLDER };
enum stock_quality { QUALITY_UNKNOWN, QUALITY_EXACT, QUALITY_ROUGH };
enum load_type { LOAD_TYPE_POWER, LOAD_TYPE_TORQUE, LOAD_TYPE_CURRENT };

// Each field is the INI key of the same name.
struct tool_settings {
    int32_t scheme;         // enum scheme
    int32_t rolling;        // enum rolling
    double cutter_diameter; // mm
    double rake;            // degrees
    int32_t true_rake;
    double rolling_factor;
    double balance_factor;
    double tip_offset_z; // mm from the touch-off point to the tip

    double inclination;   // degrees
    int32_t cutter_drive; // enum cutter_drive

    double tool_width;     // mm, of a parting or grooving blade; 0: it is none
    double drill_diameter; // mm; 0: it is no drill

    double sphere_diameter;     // mm
    double axis_angle;          // degrees
    double band_outer_diameter; // mm
    double band_inner_diameter; // mm
    int32_t edge_offset;        // enum edge_offset

    double pitch_radius;   // mm
    double max_roll_error; // mm along the pitch line

    double kc; // N/mm2 at a chip of 1 mm, 100 m/min and zero rake
    double mc;
    double speed_exponent;
    double thrust_ratio;
    double chip_compression;
    double flank_load; // N/mm of edge
    double flank_friction;

    int32_t spindle_counts; // a turn
    int32_t cutter_counts;  // a turn; 0: no encoder

    int32_t load_type;    // enum load_type
    double load_scale;    // W or N m per unit of load-in; 0: no meter
    double load_lag;      // s
    double load_interval; // s between readings; 0: every period
    double load_idle;     // N m
    double load_max;      // W or N m, as the meter reads it
    double min_load_ratio;

    double max_force;  // N
    double max_power;  // W
    double max_torque; // N m
    double max_chip;   // mm
    double min_chip;   // mm
    double max_depth;  // mm; 0: as deep as the cup's centre
    double max_slip;
    double max_wear;
    double tool_life; // minutes in the cut
    double min_override;
    double stall_time;         // s
    double stock_tolerance;    // mm along Z
    double diameter_tolerance; // mm
    int32_t stock_quality;     // enum stock_quality
    int32_t keep_stock;
    double acceleration; // mm/s2
    double retract;      // mm
    double chip_break;   // mm of chip, as it lay on the work
};

enum { SETUP_MAX_TOOLS = 64 };

struct setup_tool {
    int32_t number;
    struct tool_settings settings;
};

// A tool outside TOOLS whose section gives only a shape. It cuts the stock, and is never slowed.
struct setup_shape {
    int32_t number;
    double tool_width, drill_diameter; // as in struct tool_settings
};

struct setup {
    uint32_t serial;                       // differs from one load to the next; never 0
    double mm_per_unit;                    // the machine's linear unit
    double x_offset_share, z_offset_share; // OFFSET_AV_RATIO, if any tool has RETRACT
    int32_t all_tools;                     // TOOLS = all: a tool that is not listed takes `others`
    struct tool_settings others;
    int32_t shape_count;
    struct setup_shape shapes[SETUP_MAX_TOOLS];
    int32_t tool_count;
    struct setup_tool tools[SETUP_MAX_TOOLS];
};

// The settings of a tool, or NULL if it is not in TOOLS.
const struct tool_settings *setup_find_tool(const struct setup *setup, int32_t number);

// The shape keys of a tool, whether it is in TOOLS or not; both are 0 if it has none.
struct setup_shape setup_find_shape(const struct setup *setup, int32_t number);

// The widest DIAMETER_TOLERANCE, since the blank is stated once for all tools. `setup` may be NULL.
double setup_widest_tolerance(const struct setup *setup);

#endif
