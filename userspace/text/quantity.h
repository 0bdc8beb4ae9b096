// SPDX-License-Identifier: GPL-2.0-or-later
// What a number measures, and the units that it may be written in.
#ifndef CUPCUT_TEXT_QUANTITY_H
#define CUPCUT_TEXT_QUANTITY_H

enum quantity {
    QUANTITY_NUMBER,
    QUANTITY_LENGTH,
    QUANTITY_ANGLE,
    QUANTITY_FORCE,
    QUANTITY_SPEED,
    QUANTITY_TIME,
    QUANTITY_POWER,
    QUANTITY_TORQUE,
    QUANTITY_STRESS,
    QUANTITY_EDGE_LOAD,
    QUANTITY_ACCELERATION,
    QUANTITY_COUNTS,
    QUANTITY_LIFE, // a time that is counted in minutes
    QUANTITY_KINDS
};

// The unit that values arrive in: "mm", "deg", "N", "m/min" and so on; "" for a pure number.
const char *quantity_unit(enum quantity quantity);

// How many of those one `unit` is, such as 25.4 for "inch" or "(in)"; 0 if it is not a unit of
// this quantity.
double unit_size(enum quantity quantity, const char *unit);

// The size of a value that names no unit.
double bare_unit_size(enum quantity quantity, double mm_per_unit);

// A remedy for messages, such as "use mm, in, um, cm or m".
const char *unit_advice(enum quantity quantity);

#endif
