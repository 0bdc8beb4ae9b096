// SPDX-License-Identifier: GPL-2.0-or-later
// The pins of cupcut. Their names and units are a promise to users: add, but never change.
#ifndef CUPCUT_MODEL_BASE_PINS_H
#define CUPCUT_MODEL_BASE_PINS_H

#include "model/base/edge_counts.h"
#include "model/base/pin_table.h"

// The values of motion.motion-type that matter here.
enum {
    MOTION_NONE = 0, // or a jog
    MOTION_RAPID = 1,
    MOTION_FEED = 2,
    MOTION_ARC = 3,
    MOTION_TOOL_CHANGE = 4,
    MOTION_PROBE = 5,
};

// The blank call first puts this on stock-length, with the machine X of its X0 on stock-diameter
// and the machine Z of its Z0 on stock-face. Most machines have no analog output to spare for them.
#define STATES_OFFSETS (-1e9)

// clang-format off
#define CUPCUT_INPUTS(ROW) \
    ROW(BIT, enable, "enable", "", 0, "off: estimate and flag only") \
    ROW(FLOAT, spindle_revs, "spindle-revs", "turns", 0, "spindle encoder position") \
    ROW(FLOAT, cutter_revs, "cutter-revs", "turns", 0, "cutter encoder position") \
    ROW(FLOAT, cutter_rpm_cmd, "cutter-rpm-cmd", "rev/min", 0, "a driven cup's commanded speed") \
    ROW(BIT, index_enable, "index-enable", "", 0, "motion waits for the index: a thread begins") \
    ROW(FLOAT, x_pos, "x-pos", "machine units", 0, "X joint position") \
    ROW(FLOAT, z_pos, "z-pos", "machine units", 0, "Z joint position") \
    ROW(FLOAT, x_tool_offset, "x-tool-offset", "machine units", 0, "X tool offset") \
    ROW(FLOAT, z_tool_offset, "z-tool-offset", "machine units", 0, "Z tool offset") \
    ROW(FLOAT, x_center, "x-center", "machine units", 0, "machine X of the spindle axis") \
    ROW(BIT, find_center, "find-center", "", 0, "take that axis from the work offsets instead") \
    ROW(BIT, watch_needed, "watch-needed", "", 0, "the wiring runs cupcut watch") \
    ROW(S32, motion_type, "motion-type", "", MOTION_FEED, "the kind of move under way") \
    ROW(FLOAT, distance_to_go, "distance-to-go", "machine units", 0, "what is left of this move") \
    ROW(S32, tool_number, "tool-number", "", 0, "the tool in use") \
    ROW(BIT, homed, "homed", "", 1, "the machine is homed") \
    ROW(FLOAT, operator_override, "operator-override", "", 1, "the operator's feed override") \
    ROW(FLOAT, stock_diameter, "stock-diameter", "machine units", 0, "diameter of a plain blank") \
    ROW(FLOAT, stock_face, "stock-face", "machine units", 0, "machine Z of its face") \
    ROW(FLOAT, stock_length, "stock-length", "machine units", 0, "its length; 0: no end") \
    ROW(FLOAT, stock_bore, "stock-bore", "machine units", 0, "diameter of its bore; 0: solid") \
    ROW(BIT, stock_new, "stock-new", "", 0, "a rising edge takes the blank") \
    ROW(BIT, stock_by_call, "stock-by-call", "", 0, "o<cupcut_blank> writes the stock pins") \
    ROW(BIT, stock_same, "stock-same", "", 0, "a rising edge: it is still the same part") \
    ROW(FLOAT, load_in, "load-in", "", 0, "the spindle load meter") \
    ROW(FLOAT, point_angle, "point-angle", "deg", 0, "a point on the edge to watch") \
    ROW(FLOAT, roll_datum, "roll-datum", "machine units", 0, "tip Z at a cutter angle of zero") \
    ROW(BIT, edge_new, "edge-new", "", 0, "a rising edge: this tool's edge is fresh") \
    ROW(BIT, retract_ready, "retract-ready", "", 0, "motion is on, and takes cupcut's offsets") \
    ROW(BIT, retract_arrived, "retract-arrived", "", 0, "and the axes have followed them") \
    ROW(BIT, reset, "reset", "", 0, "a rising edge clears a fault")

// What `cupcut watch` says, and of the tool in use. These are inputs of the model and columns of a
// trace, but no pins: they cross the mailbox, so that they change all together.
#define CUPCUT_WATCHED(ROW) \
    ROW(BIT, watch_alive, "watch-alive", "", 0, "its heartbeat is fresh; if not, most are 0") \
    ROW(S32, watch_age, "watch-age", "periods", 0, "since it began its last look") \
    ROW(BIT, program_running, "program-running", "", 0, "a program has begun and not ended") \
    ROW(BIT, program_paused, "program-paused", "", 0, "and it is paused") \
    ROW(BIT, adaptive_feed_on, "adaptive-feed-on", "", 0, "M52 is on") \
    ROW(BIT, feed_hold_on, "feed-hold-on", "", 0, "M53 is on") \
    ROW(BIT, feed_inhibit_on, "feed-inhibit-on", "", 0, "M48 or M51 is on") \
    ROW(S32, work_system, "work-system", "", 0, "1 for G54, and so on") \
    ROW(FLOAT, work_x_offset, "work-x-offset", "machine units", 0, "its X, with G52 or G92") \
    ROW(FLOAT, work_z_offset, "work-z-offset", "machine units", 0, "its Z, likewise") \
    ROW(FLOAT, g92_x_offset, "g92-x-offset", "machine units", 0, "the part of that X that is theirs") \
    ROW(FLOAT, g92_z_offset, "g92-z-offset", "machine units", 0, "and of that Z") \
    ROW(FLOAT, axis_acceleration, "axis-acceleration", "machine units/s2", 0, "of the slower axis") \
    ROW(FLOAT, axis_jerk, "axis-jerk", "machine units/s3", 0, "likewise; 0: no limit") \
    ROW(S32, last_tool, "last-tool", "", 0, "the tool at the last shutdown, until one is loaded") \
    ROW(BIT, tool_listed, "tool-listed", "", 0, "the tool table has a row for the tool in use") \
    ROW(FLOAT, tool_diameter, "tool-diameter", "machine units", 0, "that row's D") \
    ROW(FLOAT, tool_front_angle, "tool-front-angle", "deg", 0, "its I") \
    ROW(FLOAT, tool_back_angle, "tool-back-angle", "deg", 0, "its J") \
    ROW(S32, tool_orientation, "tool-orientation", "", 0, "its Q") \
    ROW(FLOAT, table_x_offset, "table-x-offset", "machine units", 0, "its X") \
    ROW(FLOAT, table_z_offset, "table-z-offset", "machine units", 0, "its Z") \
    ROW(BIT, counts_stored, "counts-stored", "", 0, "the rest are one tool's, from the file") \
    EDGE_COUNTS(ROW, stored_, "stored-")

#define CUPCUT_OUTPUTS(ROW) \
    ROW(BIT, ready, "ready", "", 0, "a setup is loaded") \
    ROW(BIT, active, "active", "", 0, "this tool is a cup") \
    ROW(BIT, engaged, "engaged", "", 0, "its edge is in material") \
    ROW(BIT, stock_known, "stock-known", "", 0, "a blank has been stated") \
    ROW(BIT, stock_unsure, "stock-unsure", "", 0, "the part may have been changed") \
    ROW(FLOAT, stock_oversize, "stock-oversize", "mm", 0, "by which the bar was found thicker") \
    ROW(FLOAT, stock_overhang, "stock-overhang", "mm", 0, "and its face nearer the tool") \
    ROW(FLOAT, tip_z, "tip-z", "mm", 0, "machine Z of the tip") \
    ROW(FLOAT, tip_diameter, "tip-diameter", "mm", 0, "the diameter that the tip is on") \
    ROW(FLOAT, spindle_rpm, "spindle-rpm", "rev/min", 0, "spindle speed") \
    ROW(FLOAT, cutter_rpm, "cutter-rpm", "rev/min", 0, "cutter speed") \
    ROW(FLOAT, cutter_rpm_ideal, "cutter-rpm-ideal", "rev/min", 0, "its speed if rolling freely") \
    ROW(FLOAT, slip, "slip", "", 0, "0: rolling freely; 1: standing still") \
    ROW(FLOAT, slip_speed, "slip-speed", "m/min", 0, "the edge's lag behind free rolling") \
    ROW(FLOAT, cutting_speed, "cutting-speed", "m/min", 0, "highest speed across the edge") \
    ROW(FLOAT, point_cutting_speed, "point-cutting-speed", "m/min", 0, "speed across the edge") \
    ROW(FLOAT, point_slip_speed, "point-slip-speed", "m/min", 0, "speed along the edge") \
    ROW(FLOAT, point_sliding_speed, "point-sliding-speed", "m/min", 0, "both together") \
    ROW(FLOAT, feed_per_rev, "feed-per-rev", "mm", 0, "travel over the last spindle turn") \
    ROW(FLOAT, depth, "depth", "mm", 0, "depth of cut") \
    ROW(FLOAT, chip_thickness, "chip-thickness", "mm", 0, "thickest part of the chip") \
    ROW(FLOAT, removal_rate, "removal-rate", "cm3/min", 0, "volume removed") \
    ROW(FLOAT, force, "force", "N", 0, "resultant force on the tool") \
    ROW(FLOAT, force_axial, "force-axial", "N", 0, "its part along +Z") \
    ROW(FLOAT, force_radial, "force-radial", "N", 0, "its part away from the spindle axis") \
    ROW(FLOAT, force_tangential, "force-tangential", "N", 0, "its part along the work's motion") \
    ROW(FLOAT, torque, "torque", "N m", 0, "spindle torque spent on the cut") \
    ROW(FLOAT, cutter_torque, "cutter-torque", "N m", 0, "torque spent on turning the cup") \
    ROW(FLOAT, power, "power", "W", 0, "spindle power spent on the cut") \
    ROW(FLOAT, power_shear, "power-shear", "W", 0, "its part that shears the chip") \
    ROW(FLOAT, power_rake, "power-rake", "W", 0, "its part that rubs the rake face") \
    ROW(FLOAT, power_flank, "power-flank", "W", 0, "its part that rubs the flank") \
    ROW(FLOAT, work, "work", "J", 0, "work done on this blank") \
    ROW(FLOAT, specific_energy, "specific-energy", "J/mm3", 0, "work per volume removed") \
    ROW(FLOAT, cutter_revs_cmd, "cutter-revs-cmd", "turns", 0, "generating cutter's command") \
    ROW(FLOAT, roll_error, "roll-error", "mm", 0, "its error along the pitch line") \
    ROW(FLOAT, feed_override, "feed-override", "", 1, "for motion.adaptive-feed") \
    ROW(S32, limit, "limit", "", 0, "which limit sets the feed") \
    ROW(FLOAT, limit_use, "limit-use", "", 0, "load over limit, for the nearest limit") \
    ROW(FLOAT, load_ratio, "load-ratio", "", 1, "measured over modelled load") \
    ROW(FLOAT, flank_load, "flank-load", "N/mm", 0, "FLANK_LOAD, and what the meter shows more") \
    ROW(FLOAT, wear, "wear", "", 0, "the load's rise since edge-new, for the same cut") \
    ROW(FLOAT, life_used, "life-used", "", 0, "share of TOOL_LIFE or MAX_WEAR that is used up") \
    ROW(FLOAT, bearing_drag, "bearing-drag", "", 0, "of the cup's bearing, over that when new") \
    ROW(BIT, worn, "worn", "", 0, "warning: the edge is past MAX_WEAR or TOOL_LIFE") \
    ROW(BIT, bearing_worn, "bearing-worn", "", 0, "warning: the cup's bearing is getting stiff") \
    ROW(BIT, slipping, "slipping", "", 0, "warning: slip is above MAX_SLIP") \
    ROW(BIT, override_ignored, "override-ignored", "", 0, "warning: the feed does not answer") \
    ROW(BIT, chip_thin, "chip-thin", "", 0, "warning: a limit holds the chip under MIN_CHIP") \
    ROW(BIT, meter_suspect, "meter-suspect", "", 0, "warning: the load meter is not believed") \
    ROW(BIT, fault, "fault", "", 0, "a fault is latched") \
    ROW(S32, fault_code, "fault-code", "", 0, "which fault") \
    ROW(S32, notice, "notice", "", 0, "what the operator was last told, short of a fault") \
    ROW(BIT, retracted, "retracted", "", 0, "the tool stands off by RETRACT") \
    ROW(FLOAT, retract_x, "retract-x", "machine units", 0, "the external offset for that in X") \
    ROW(FLOAT, retract_z, "retract-z", "machine units", 0, "and in Z") \
    ROW(BIT, jog_stop, "jog-stop", "", 0, "for motion.jog-stop") \
    ROW(BIT, hold, "hold", "", 0, "for motion.feed-hold")
// clang-format on

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order of the manual
struct inputs {
    CUPCUT_INPUTS(PIN_FIELD)
    CUPCUT_WATCHED(PIN_FIELD)
};

struct outputs {
    CUPCUT_OUTPUTS(PIN_FIELD)
};

// A value on x-center rules, however it came there.
static inline bool finds_center(const struct inputs *in)
{
    return in->find_center && in->x_center == 0;
}

extern const struct pin_table input_pins;
extern const struct pin_table watched_inputs;
extern const struct pin_table output_pins;

#endif
