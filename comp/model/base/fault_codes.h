// SPDX-License-Identifier: GPL-2.0-or-later
// The values of the `limit`, `fault-code` and `notice` pins. Users' HAL files hold these numbers:
// append only.
#ifndef CUPCUT_MODEL_BASE_FAULT_CODES_H
#define CUPCUT_MODEL_BASE_FAULT_CODES_H

enum limit {
    LIMIT_NONE = 0,
    LIMIT_FORCE = 1,
    LIMIT_POWER = 2,
    LIMIT_TORQUE = 3,
    LIMIT_CHIP = 4,
    LIMIT_START = 5,
    LIMIT_DOUBT = 6,
    LIMIT_FAULT = 7,
    LIMIT_CHIP_BREAK = 8,
    LIMIT_WEAR_TRIAL = 12,
    LIMIT_COUNT
};

enum fault {
    FAULT_NONE = 0,
    FAULT_STALL = 1,
    FAULT_NEVER_ROLLED = 2,
    FAULT_NO_SETUP = 3,
    FAULT_NO_BLANK = 4,
    FAULT_SPINDLE_AT_REST = 5,
    FAULT_OVERRIDE_IGNORED = 6,
    FAULT_ENCODER_JUMPS = 7,
    FAULT_BAD_INPUT = 8,
    FAULT_BAD_BLANK = 9,
    FAULT_OVERLOAD = 10,
    FAULT_LIMIT_UNMET = 11,
    FAULT_TOO_DEEP = 12,
    FAULT_RAPID_INTO_STOCK = 13,
    FAULT_UNEXPECTED_STOCK = 14,
    FAULT_ROLL_ERROR = 15,
    FAULT_DRIVE_SHORT = 16,
    FAULT_NO_G43 = 17,
    FAULT_UNKNOWN_TOOL = 18,
    FAULT_METER_HIGH = 19,
    FAULT_OLD_BLANK_CALL = 20,
    FAULT_EDGE_BROKEN = 21,
    FAULT_STILL_RETRACTED = 22,
    FAULT_COUNT
};

enum notice {
    NOTICE_NONE = 0,
    NOTICE_JOG_STOPPED = 1,
    NOTICE_TOOL_ASSUMED = 2,
    NOTICE_NO_WATCHER = 3,
    NOTICE_EDGE_WORN = 4,
    NOTICE_BEARING_WORN = 5,
    NOTICE_RETRACTED = 6,
    NOTICE_RETRACT_SHORT = 7,
    NOTICE_NO_WAY_OUT = 8,
    NOTICE_CANNOT_RETRACT = 9,
    NOTICE_TOUCHED_OFF = 10,
    NOTICE_BLANK_SKIPPED = 11,
    NOTICE_TOOL_SKIPPED = 12,
    NOTICE_M52_SKIPPED = 13,
    NOTICE_CUP_STILL = 14,
    NOTICE_COUNT
};

struct fault_text {
    const char *name;
    const char *reason;
    const char *remedy;
};

// These take any number, so that a trace from a later release still prints.
const char *limit_text(int limit);
const struct fault_text *fault_text(int fault);
const char *notice_text(int notice);

#endif
