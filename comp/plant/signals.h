// SPDX-License-Identifier: GPL-2.0-or-later
// The pins of sim_cupcut. Places on the lathe and the blank are in machine units; the cutter and
// everything else are metric. Unwired, it is a 27 mm cup in steel, with no blank.
#ifndef CUPCUT_PLANT_SIGNALS_H
#define CUPCUT_PLANT_SIGNALS_H

#include "model/base/pin_table.h"

enum plant_scheme {
    PLANT_TURNING,
    PLANT_SPHERE,
    PLANT_GENERATING,
    PLANT_FACING,
    PLANT_BORING,
    PLANT_INSERT,
    PLANT_BLADE,
    PLANT_DRILL
};
enum { PLANT_SECTIONS = 12, PLANT_TOOLS = 8 };

// clang-format off
// What a tool is like. These are pins of each row of tools, and of the tool that has no row.
#define PLANT_SHAPE_INPUTS(ROW) \
    ROW(FLOAT, cutter_diameter, "cutter-diameter", "mm", 27, "cup: diameter of the edge") \
    ROW(FLOAT, rake, "rake", "deg", 0, "working normal rake") \
    ROW(FLOAT, inclination, "inclination", "deg", 25, "cup: inclination of the edge") \
    ROW(BIT, driven, "driven", "", 0, "cup: it follows cutter-rpm-cmd") \
    ROW(FLOAT, nose_diameter, "nose-diameter", "mm", 0, "insert or blade: D of the tool table") \
    ROW(FLOAT, front_angle, "front-angle", "deg", 0, "insert: I of the tool table") \
    ROW(FLOAT, back_angle, "back-angle", "deg", 0, "insert: J of the tool table") \
    ROW(S32, orientation, "orientation", "", 0, "insert or blade: Q of the tool table") \
    ROW(FLOAT, width, "width", "mm", 3, "blade: its width") \
    ROW(FLOAT, drill_diameter, "drill-diameter", "mm", 10, "drill: its diameter")

// Each is "tool.N.NAME", N from 0 to PLANT_TOOLS - 1.
#define PLANT_TOOL_INPUTS(ROW) \
    ROW(S32, number, "number", "", -1, "the tool-number that this row describes; -1: unused") \
    ROW(S32, kind, "kind", "", PLANT_TURNING, "as scheme") \
    PLANT_SHAPE_INPUTS(ROW) \
    ROW(BIT, own_offsets, "own-offsets", "", 0, "the next two replace x- and z-tool-offset") \
    ROW(FLOAT, x_offset, "x-offset", "machine units", 0, "the tool's true X offset") \
    ROW(FLOAT, z_offset, "z-offset", "machine units", 0, "the tool's true Z offset")

#define PLANT_INPUTS(ROW) \
    ROW(FLOAT, mm_per_unit, "mm-per-unit", "mm", 1, "the machine unit: 1 or 25.4") \
    ROW(FLOAT, x_pos, "x-pos", "machine units", 0, "X joint position") \
    ROW(FLOAT, z_pos, "z-pos", "machine units", 0, "Z joint position") \
    ROW(FLOAT, x_tool_offset, "x-tool-offset", "machine units", 0, "the tool's true X offset") \
    ROW(FLOAT, z_tool_offset, "z-tool-offset", "machine units", 0, "the tip's true Z offset") \
    ROW(FLOAT, x_center, "x-center", "machine units", 0, "machine X of the spindle axis") \
    ROW(S32, tool_number, "tool-number", "", 0, "the tool that is really in use") \
    ROW(BIT, cup_in_use, "cup-in-use", "", 1, "off: a tool that has no row cuts nothing") \
    \
    ROW(S32, scheme, "scheme", "", PLANT_TURNING, "the kind of a tool that has no row") \
    PLANT_SHAPE_INPUTS(ROW) \
    ROW(FLOAT, sphere_diameter, "sphere-diameter", "mm", 50, "sphere: its diameter") \
    ROW(FLOAT, axis_angle, "axis-angle", "deg", 30, "sphere: cutter axis to spindle axis") \
    ROW(BIT, edge_at_holder, "edge-at-holder", "", 0, "sphere: the edge is offset to the holder") \
    ROW(FLOAT, band_outer_diameter, "band-outer-diameter", "mm", 0, "sphere: the band's outside") \
    ROW(FLOAT, band_inner_diameter, "band-inner-diameter", "mm", 0, "sphere: the band's inside") \
    \
    ROW(FLOAT, kc, "kc", "N/mm2", 1700, "specific cutting force") \
    ROW(FLOAT, mc, "mc", "", 0.25, "its chip thickness exponent") \
    ROW(FLOAT, speed_exponent, "speed-exponent", "", 0, "its cutting speed exponent") \
    ROW(FLOAT, thrust_ratio, "thrust-ratio", "", 0.5, "thrust over cutting force") \
    ROW(FLOAT, flank_load, "flank-load", "N/mm", 0, "load on the flank") \
    ROW(FLOAT, flank_friction, "flank-friction", "", 0.3, "friction on the flank") \
    ROW(FLOAT, wear_rate, "wear-rate", "N/mm a km", 0, "how fast that load grows with wear") \
    ROW(BIT, edge_new, "edge-new", "", 0, "a rising edge takes this tool's wear away") \
    ROW(BIT, edge_broken, "edge-broken", "", 0, "the edge is gone, and touches nothing") \
    ROW(FLOAT, hardness, "hardness", "", 1, "multiplies kc everywhere") \
    ROW(FLOAT, hard_factor, "hard-factor", "", 1, "multiplies it again in the hard band") \
    ROW(FLOAT, hard_from, "hard-from", "machine units", 0, "machine Z of one end of that band") \
    ROW(FLOAT, hard_to, "hard-to", "machine units", 0, "machine Z of its other end") \
    \
    ROW(FLOAT, stock_face, "stock-face", "machine units", 0, "machine Z of the blank's face") \
    ROW(FLOAT, runout, "runout", "mm", 0, "total indicated runout of the blank's outside") \
    ROW(BIT, stock_new, "stock-new", "", 0, "a rising edge, or the first period, mounts a blank") \
    \
    ROW(FLOAT, cup_inertia, "cup-inertia", "kg m2", 2e-5, "inertia of the cup and its shaft") \
    ROW(FLOAT, bearing_drag, "bearing-drag", "N m", 0.002, "dry friction in the cup's bearing") \
    ROW(BIT, seize, "seize", "", 0, "the bearing is seized") \
    ROW(FLOAT, rolling_factor, "rolling-factor", "", 1, "true over theoretical rolling speed") \
    ROW(FLOAT, cutter_revs_cmd, "cutter-revs-cmd", "turns", 0, "generating: the drive's command") \
    ROW(FLOAT, cutter_rpm_cmd, "cutter-rpm-cmd", "rev/min", 0, "driven cup: the drive's command") \
    ROW(FLOAT, drive_share, "drive-share", "", 1, "driven cup: the share of it that is reached") \
    ROW(FLOAT, drive_lag, "drive-lag", "s", 0.001, "the time constant of the cutter's drive") \
    ROW(FLOAT, drive_lost, "drive-lost", "turns", 0, "generating: steps that the drive has lost") \
    \
    ROW(FLOAT, spindle_cmd, "spindle-cmd", "rev/s", 0, "signed speed command") \
    ROW(FLOAT, spindle_accel, "spindle-accel", "rev/s2", 25, "the drive's ramp") \
    ROW(FLOAT, spindle_inertia, "spindle-inertia", "kg m2", 0.05, "inertia that the meter sees") \
    ROW(FLOAT, spindle_drag, "spindle-drag", "N m", 0, "idle drag that the meter sees") \
    ROW(BIT, spindle_trip, "spindle-trip", "", 0, "the drive ramps to rest, whatever its command") \
    \
    ROW(S32, spindle_counts, "spindle-counts", "a turn", 4096, "spindle encoder resolution") \
    ROW(S32, cutter_counts, "cutter-counts", "a turn", 64, "cup encoder resolution; 0: none") \
    ROW(BIT, cutter_reversed, "cutter-reversed", "", 0, "the cup's encoder counts the other way") \
    ROW(BIT, cutter_wire_broken, "cutter-wire-broken", "", 0, "its counts are lost") \
    ROW(FLOAT, encoder_interval, "encoder-interval", "s", 0, "time between encoder reports") \
    \
    ROW(BIT, load_is_torque, "load-is-torque", "", 0, "the meter reads torque, not power") \
    ROW(FLOAT, load_magnetising, "load-magnetising", "W or N m", 0, "current: added at right angles") \
    ROW(FLOAT, load_step, "load-step", "", 0, "load-out comes in whole steps of this size") \
    ROW(FLOAT, load_scale, "load-scale", "W or N m", 1, "what one unit of load-out stands for") \
    ROW(FLOAT, load_lag, "load-lag", "s", 0.05, "the meter's time constant") \
    ROW(FLOAT, load_interval, "load-interval", "s", 0, "time between its readings") \
    ROW(FLOAT, load_noise, "load-noise", "", 0.02, "standard deviation over the reading") \
    ROW(S32, load_seed, "load-seed", "", 1, "picks the sequence of the noise") \
    ROW(BIT, load_dead, "load-dead", "", 0, "the meter reads zero") \
    ROW(BIT, load_frozen, "load-frozen", "", 0, "the meter keeps its last reading")

// Each is "section.N.NAME", N from 0 to PLANT_SECTIONS - 1, from the face towards -Z.
#define PLANT_SECTION_INPUTS(ROW) \
    ROW(FLOAT, length, "length", "machine units", 0, "its length; 0: unused") \
    ROW(FLOAT, diameter, "diameter", "machine units", 0, "its diameter nearest the face") \
    ROW(FLOAT, end_diameter, "end-diameter", "machine units", 0, "at its far end; 0: the same") \
    ROW(FLOAT, bore, "bore", "machine units", 0, "diameter of its bore; 0: solid")

// Read and written, as on an encoder.
#define PLANT_HANDSHAKES(ROW) \
    ROW(BIT, index_enable, "index-enable", "", 0, "the next index clears it and spindle-revs")

#define PLANT_OUTPUTS(ROW) \
    ROW(FLOAT, spindle_revs, "spindle-revs", "turns", 0, "spindle encoder position") \
    ROW(FLOAT, cutter_revs, "cutter-revs", "turns", 0, "cup encoder position") \
    ROW(FLOAT, load_out, "load-out", "", 0, "the load meter") \
    ROW(FLOAT, spindle_rps, "spindle-rps", "rev/s", 0, "signed speed, for spindle.0.speed-in") \
    ROW(BIT, at_speed, "at-speed", "", 0, "the spindle is within 2% of its command") \
    ROW(BIT, engaged, "engaged", "", 0, "the edge is in material") \
    ROW(FLOAT, cutter_rpm, "cutter-rpm", "rev/min", 0, "true speed of the cup") \
    ROW(FLOAT, chip_thickness, "chip-thickness", "mm", 0, "thickest part of the chip") \
    ROW(FLOAT, removal_rate, "removal-rate", "cm3/min", 0, "volume removed") \
    ROW(FLOAT, force, "force", "N", 0, "resultant force on the tool") \
    ROW(FLOAT, force_axial, "force-axial", "N", 0, "its part towards +Z") \
    ROW(FLOAT, force_radial, "force-radial", "N", 0, "its part away from the axis") \
    ROW(FLOAT, force_tangential, "force-tangential", "N", 0, "its part the way the work moves") \
    ROW(FLOAT, torque, "torque", "N m", 0, "spindle torque spent on the cut") \
    ROW(FLOAT, power, "power", "W", 0, "spindle power spent on the cut") \
    ROW(FLOAT, flank_wear, "flank-wear", "N/mm", 0, "what wear has added to flank-load") \
    ROW(FLOAT, peak_power, "peak-power", "W", 0, "highest power on this blank") \
    ROW(FLOAT, work, "work", "J", 0, "work done on this blank") \
    ROW(FLOAT, volume, "volume", "mm3", 0, "volume of the chips from this blank")
// clang-format on

struct plant_section {
    PLANT_SECTION_INPUTS(PIN_FIELD)
};

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order of the manual
struct plant_tool {
    PLANT_TOOL_INPUTS(PIN_FIELD)
};

struct plant_handshakes {
    PLANT_HANDSHAKES(PIN_FIELD)
};

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order of the manual
struct plant_inputs {
    PLANT_INPUTS(PIN_FIELD)
    struct plant_section sections[PLANT_SECTIONS];
    struct plant_tool tools[PLANT_TOOLS];
    struct plant_handshakes handshakes;
};

struct plant_outputs {
    PLANT_OUTPUTS(PIN_FIELD)
    bool index_found; // this period: clear index-enable
};

extern const struct pin_table plant_input_pins;
extern const struct pin_table plant_section_pins;
extern const struct pin_table plant_tool_pins;
extern const struct pin_table plant_handshake_pins;
extern const struct pin_table plant_output_pins;

// As with no pin wired.
void plant_inputs_initialise(struct plant_inputs *in);

#endif
