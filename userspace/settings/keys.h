// SPDX-License-Identifier: GPL-2.0-or-later
// The one table of settings. It drives reading, writing, messages and the check of the manual.
#ifndef CUPCUT_SETTINGS_KEYS_H
#define CUPCUT_SETTINGS_KEYS_H

#include <stdbool.h>
#include <stddef.h>

#include "model/base/settings.h"
#include "text/quantity.h"

// Sets of schemes.
enum {
    NO_SCHEME = 0,
    TURNING = 1 << SCHEME_TURNING,
    SPHERE = 1 << SCHEME_SPHERE,
    GENERATING = 1 << SCHEME_GENERATING,
    INSERT = 1 << SCHEME_INSERT,
    TILTED_CUP = TURNING | 1 << SCHEME_FACING | 1 << SCHEME_BORING,
    ROLLING_CUP = TILTED_CUP | SPHERE,
    ANY_CUP = ROLLING_CUP | GENERATING,
    MODELLED = ROLLING_CUP | INSERT, // its forces are worked out, and not only measured
    ANY_SCHEME = ANY_CUP | INSERT,
};

enum key_type {
    TYPE_REAL,     // a double of struct tool_settings
    TYPE_SHAPE,    // the same, but a tool has one such key at most, and a cup none
    TYPE_WHOLE,    // an int32_t
    TYPE_CHOICE,   // an int32_t that counts along `words`
    TYPE_MATERIAL, // a name that stands for KC and MC
    TYPE_MACHINE,  // holds for the whole machine, so it stands in [CUPCUT] only
};

struct key {
    const char *name;
    size_t offset;
    enum key_type type;
    enum quantity quantity;
    double low, high; // in the quantity's unit
    double fallback;
    const char *words;       // as "turning|sphere"
    unsigned used, required; // in these schemes
    const char *meaning;
};

#define MAX_TOOL_NUMBER 99999999
#define GENERATING_MC 0.25 // there MC only says how the measured load answers to the feed

// clang-format off
#define FIELD(type_, field) .type = (type_), .offset = offsetof(struct tool_settings, field)
#define REAL(field, unit, low_, high_) \
    FIELD(TYPE_REAL, field), .quantity = QUANTITY_##unit, .low = (low_), .high = (high_)
#define SHAPE(field, high_) \
    FIELD(TYPE_SHAPE, field), .quantity = QUANTITY_LENGTH, .low = 0.1, .high = (high_)
#define COUNTS(field, low_) \
    FIELD(TYPE_WHOLE, field), .quantity = QUANTITY_COUNTS, .low = (low_), .high = 1 << 30
#define CHOICE(field, words_) FIELD(TYPE_CHOICE, field), .words = (words_)
#define MACHINE .type = TYPE_MACHINE
#define MACHINE_FLAG MACHINE, .words = "yes|no|true|false|on|off|1|0"
#define MACHINE_LENGTH MACHINE, .quantity = QUANTITY_LENGTH, .low = -1e6, .high = 1e6
#define NEEDED(schemes) .used = (schemes), .required = (schemes)
#define DEFAULT(value, schemes) .fallback = (value), .used = (schemes)
#define OPTIONAL(schemes) .used = (schemes) // 0 when absent

// Later keys may depend on earlier ones: KC on MATERIAL, and LOAD_MAX on LOAD_TYPE.
#define CUPCUT_KEYS(KEY) \
    KEY(TOOLS, "the numbers of the tools whose feed is governed, or all", MACHINE) \
    KEY(SCHEME, "how the tool cuts", \
        CHOICE(scheme, "turning|sphere|generating|facing|boring|insert"), \
        DEFAULT(SCHEME_TURNING, ANY_SCHEME)) \
    KEY(CUTTER_DIAMETER, "the diameter of the cup's edge", \
        REAL(cutter_diameter, LENGTH, 2, 500), NEEDED(ROLLING_CUP)) \
    KEY(CUTTER_DRIVE, "whether the cut turns the cup, or a motor", \
        CHOICE(cutter_drive, "free|driven"), DEFAULT(CUTTER_DRIVE_FREE, ROLLING_CUP)) \
    KEY(RAKE, "the working normal rake", REAL(rake, ANGLE, -60, 60), DEFAULT(0, MODELLED)) \
    KEY(TRUE_RAKE, "whether RAKE is the tip's, and the rest of the arc has its own", \
        CHOICE(true_rake, "no|yes"), DEFAULT(0, TILTED_CUP)) \
    KEY(ROLLING, "how the cup's ideal speed is found", \
        CHOICE(rolling, "balance|nominal"), DEFAULT(ROLLING_BALANCE, ROLLING_CUP)) \
    KEY(ROLLING_FACTOR, "measured over modelled rolling speed", \
        REAL(rolling_factor, NUMBER, 0.1, 10), DEFAULT(1, ROLLING_CUP)) \
    KEY(BALANCE_FACTOR, "the speed at which the cut puts no torque on the cup, over the model's", \
        REAL(balance_factor, NUMBER, 0.1, 10), DEFAULT(1, ROLLING_CUP)) \
    KEY(TIP_OFFSET_Z, "Z from the touch-off point to the tip", \
        REAL(tip_offset_z, LENGTH, -500, 500), DEFAULT(0, ANY_CUP)) \
    KEY(INCLINATION, "the tilt of the edge against the spindle axis", \
        REAL(inclination, ANGLE, -85, 85), NEEDED(TILTED_CUP)) \
    KEY(TOOL_WIDTH, "the width of a parting or grooving blade", \
        SHAPE(tool_width, 100), OPTIONAL(INSERT)) \
    KEY(DRILL_DIAMETER, "the diameter of a drill", \
        SHAPE(drill_diameter, 250), OPTIONAL(INSERT)) \
    KEY(SPHERE_DIAMETER, "the diameter of the internal sphere", \
        REAL(sphere_diameter, LENGTH, 2, 5000), NEEDED(SPHERE)) \
    KEY(AXIS_ANGLE, "the angle between the cup's axis and the spindle's", \
        REAL(axis_angle, ANGLE, 1, 90), NEEDED(SPHERE)) \
    KEY(EDGE_OFFSET, "the side of the sphere's centre that the edge lies on", \
        CHOICE(edge_offset, "work|holder"), DEFAULT(EDGE_OFFSET_WORK, SPHERE)) \
    KEY(BAND_OUTER_DIAMETER, "the larger diameter of the band that is cut", \
        REAL(band_outer_diameter, LENGTH, 0.1, 5000), NEEDED(SPHERE)) \
    KEY(BAND_INNER_DIAMETER, "the smaller diameter of the band that is cut", \
        REAL(band_inner_diameter, LENGTH, 0, 5000), NEEDED(SPHERE)) \
    KEY(PITCH_RADIUS, "the radius of the cutter's pitch circle", \
        REAL(pitch_radius, LENGTH, 1, 1000), NEEDED(GENERATING)) \
    KEY(MAX_ROLL_ERROR, "the roll error, along the pitch line, that is a fault", \
        REAL(max_roll_error, LENGTH, 0.0001, 100), DEFAULT(0.05, GENERATING)) \
    KEY(MATERIAL, "a name from the catalogue, in place of KC and MC", \
        .type = TYPE_MATERIAL, OPTIONAL(ANY_SCHEME)) \
    KEY(KC, "the specific cutting force at a chip of 1 mm", \
        REAL(kc, STRESS, 10, 20000), NEEDED(MODELLED)) \
    KEY(MC, "how fast that force rises as the chip thins", \
        REAL(mc, NUMBER, 0, 0.9), .used = ANY_SCHEME, .required = MODELLED) \
    KEY(SPEED_EXPONENT, "how that force changes with cutting speed", \
        REAL(speed_exponent, NUMBER, -0.9, 0.9), DEFAULT(0, MODELLED)) \
    KEY(THRUST_RATIO, "thrust over cutting force", \
        REAL(thrust_ratio, NUMBER, 0, 5), DEFAULT(0.5, MODELLED)) \
    KEY(CHIP_COMPRESSION, "the chip's thickness after the cut over that before it", \
        REAL(chip_compression, NUMBER, 1, 20), DEFAULT(2.5, MODELLED)) \
    KEY(FLANK_LOAD, "the load on the flank, for each mm of edge", \
        REAL(flank_load, EDGE_LOAD, 0, 2000), DEFAULT(0, MODELLED)) \
    KEY(FLANK_FRICTION, "the coefficient of friction on the flank", \
        REAL(flank_friction, NUMBER, 0, 2), DEFAULT(0.3, MODELLED)) \
    KEY(SPINDLE_COUNTS, "the spindle encoder's counts in a turn", \
        COUNTS(spindle_counts, 1), NEEDED(ANY_SCHEME)) \
    KEY(CUTTER_COUNTS, "the cup encoder's counts in a turn, or 0 if it has none", \
        COUNTS(cutter_counts, 0), NEEDED(ANY_CUP)) \
    KEY(LOAD_TYPE, "what the load meter measures", \
        CHOICE(load_type, "power|torque|current"), DEFAULT(LOAD_TYPE_POWER, ANY_SCHEME)) \
    KEY(LOAD_SCALE, "W or N m for each unit of load-in", \
        REAL(load_scale, POWER, -1e7, 1e7), OPTIONAL(ANY_SCHEME)) \
    KEY(LOAD_LAG, "the meter's time constant", \
        REAL(load_lag, TIME, 0, 5), DEFAULT(0.05, ANY_SCHEME)) \
    KEY(LOAD_INTERVAL, "the time between the meter's readings", \
        REAL(load_interval, TIME, 0, 5), DEFAULT(0, ANY_SCHEME)) \
    KEY(LOAD_IDLE, "the spindle's drag with no cut", \
        REAL(load_idle, TORQUE, 0, 1e5), DEFAULT(0, ANY_SCHEME)) \
    KEY(LOAD_MAX, "the meter reading that is a fault", \
        REAL(load_max, POWER, 0.001, 1e9), OPTIONAL(ANY_SCHEME)) \
    KEY(MIN_LOAD_RATIO, "how far the meter may scale the model down", \
        REAL(min_load_ratio, NUMBER, 0.05, 5), DEFAULT(1, ANY_SCHEME)) \
    KEY(MAX_FORCE, "the limit of the resultant force on the tool", \
        REAL(max_force, FORCE, 0.001, 1e9), OPTIONAL(MODELLED)) \
    KEY(MAX_POWER, "the limit of cutting power", \
        REAL(max_power, POWER, 0.001, 1e9), OPTIONAL(ANY_SCHEME)) \
    KEY(MAX_TORQUE, "the limit of cutting torque at the spindle", \
        REAL(max_torque, TORQUE, 0.001, 1e9), OPTIONAL(ANY_SCHEME)) \
    KEY(MAX_CHIP, "the limit of chip thickness", \
        REAL(max_chip, LENGTH, 0.0001, 100), OPTIONAL(MODELLED)) \
    KEY(MIN_CHIP, "the thinnest chip that still drives the cup", \
        REAL(min_chip, LENGTH, 0, 10), DEFAULT(0.002, ROLLING_CUP)) \
    KEY(MAX_DEPTH, "the depth of cut that is a fault", \
        REAL(max_depth, LENGTH, 0.001, 250), OPTIONAL(TILTED_CUP | INSERT)) \
    KEY(MAX_SLIP, "the slip that raises the warning", \
        REAL(max_slip, NUMBER, 0.001, 1), DEFAULT(0.2, ROLLING_CUP)) \
    KEY(MAX_WEAR, "the load's rise, as a share, at which the edge is worn", \
        REAL(max_wear, NUMBER, 0.02, 5), OPTIONAL(MODELLED)) \
    KEY(TOOL_LIFE, "the time in the cut after which the edge is worn", \
        REAL(tool_life, LIFE, 0.001, 1e6), OPTIONAL(ANY_SCHEME)) \
    KEY(MIN_OVERRIDE, "the lowest override that a limit may ask for", \
        REAL(min_override, NUMBER, 0, 1), DEFAULT(0.05, ANY_SCHEME)) \
    KEY(STALL_TIME, "how long a stalled cup may cut", \
        REAL(stall_time, TIME, 0.001, 10), DEFAULT(0.02, ROLLING_CUP)) \
    KEY(STOCK_TOLERANCE, "how far along Z the blank may be from where it is stated", \
        REAL(stock_tolerance, LENGTH, 0, 50), DEFAULT(0.2, MODELLED)) \
    KEY(DIAMETER_TOLERANCE, "how far the blank's diameter may be from what is stated", \
        REAL(diameter_tolerance, LENGTH, 0, 5), DEFAULT(0, MODELLED)) \
    KEY(STOCK_QUALITY, "whether the blanks are as stated, or are bar that may be off size", \
        CHOICE(stock_quality, "unknown|exact|rough"), DEFAULT(QUALITY_UNKNOWN, MODELLED)) \
    KEY(KEEP_STOCK, "whether the part is never changed without a new blank being stated", \
        CHOICE(keep_stock, "no|yes"), DEFAULT(0, MODELLED)) \
    KEY(ACCELERATION, "how fast the axes can brake", \
        REAL(acceleration, ACCELERATION, 0.1, 1e7), DEFAULT(100, ANY_SCHEME)) \
    KEY(RETRACT, "how far the tool backs off after a fault in the cut", \
        REAL(retract, LENGTH, 0, 10), DEFAULT(0, MODELLED)) \
    KEY(CHIP_BREAK, "the length of chip after which the feed stops, so that it parts", \
        REAL(chip_break, LENGTH, 0, 1e6), DEFAULT(0, MODELLED)) \
    KEY(ENABLE, "whether cupcut starts in control of the feed", MACHINE_FLAG) \
    KEY(SPINDLE, "the number of the spindle", MACHINE) \
    KEY(SPINDLE_SIGNAL, "the signal or pin with the spindle's turns", MACHINE) \
    KEY(CUTTER_SIGNAL, "the signal or pin with the cup's turns", MACHINE) \
    KEY(LOAD_SIGNAL, "the signal or pin of the load meter", MACHINE) \
    KEY(CUTTER_COMMAND_SIGNAL, "the signal or pin that takes the commanded cup angle", MACHINE) \
    KEY(CUTTER_RPM_SIGNAL, "the signal or pin with a driven cup's commanded speed", MACHINE) \
    KEY(X_CENTER, "machine X of the spindle axis", MACHINE_LENGTH) \
    KEY(ROLL_DATUM, "machine Z of the tip at a cutter angle of zero", MACHINE_LENGTH) \
    KEY(STOP_SPINDLE, "whether a fault stops the spindle", MACHINE_FLAG) \
    KEY(ANALOG_OUT, "the first of the analog outputs that carry the blank", MACHINE) \
    KEY(DIGITAL_OUT, "the digital output that states the blank", MACHINE)
// clang-format on

#define KEY_ID(name, ...) KEY_##name,
enum key_id { CUPCUT_KEYS(KEY_ID) KEY_COUNT };
extern const struct key keys[KEY_COUNT];

// KEY_COUNT if there is none of that name, or none spelled nearly like it.
enum key_id key_named(const char *name);
enum key_id key_like(const char *name);

// A key with no field is read by the wiring, or stands for others; key_set() passes over it.
bool key_has_field(enum key_id id);
double key_get(const struct tool_settings *settings, enum key_id id);
void key_set(struct tool_settings *settings, enum key_id id, double value);

// Whether its field is a double.
bool key_is_real(enum key_id id);
bool key_is_shape(enum key_id id);

// Neither a choice nor a quantity: whoever uses it judges it.
bool key_is_free_text(enum key_id id);

// As in the table, except that the meter's keys follow LOAD_TYPE.
enum quantity key_quantity(const struct tool_settings *settings, enum key_id id);
bool key_in_range(enum key_id id, double value);

// The word of a TYPE_CHOICE key for a value; empty past the last.
struct key_word {
    char text[16];
};
struct key_word key_word(enum key_id id, int value);

#endif
