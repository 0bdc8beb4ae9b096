// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/base/fault_codes.h"

static const char *const limits[LIMIT_COUNT] = {
    [LIMIT_NONE] = "programmed feed",
    [LIMIT_FORCE] = "MAX_FORCE",
    [LIMIT_POWER] = "MAX_POWER",
    [LIMIT_TORQUE] = "MAX_TORQUE",
    [LIMIT_CHIP] = "MAX_CHIP",
    [LIMIT_START] = "starting at the stock",
    [LIMIT_DOUBT] = "slowed in doubt",
    [LIMIT_FAULT] = "stopped by a fault",
    [LIMIT_CHIP_BREAK] = "breaking the chip",
    [LIMIT_WEAR_TRIAL] = "testing for wear",
};

static const struct fault_text faults[FAULT_COUNT] = {
    [FAULT_NONE] = {"none", "no fault", ""},
    [FAULT_STALL] = {"stall", "the cup stopped turning in the cut",
                     "check its bearing and its encoder"},
    [FAULT_NEVER_ROLLED] = {"never rolled", "the cup did not start to roll in the stock",
                            "check its bearing, its encoder and the stated blank"},
    [FAULT_NO_SETUP] = {"no setup", "a feed move began with no setup loaded",
                        "run 'cupcut load' and mend what it reports"},
    [FAULT_NO_BLANK] = {"no blank", "a feed move began with no blank stated",
                        "state the blank before the first feed move"},
    [FAULT_SPINDLE_AT_REST] = {"spindle at rest",
                               "the tool fed into stock with the spindle at rest",
                               "start the spindle, or check its encoder"},
    [FAULT_OVERRIDE_IGNORED] = {"override ignored",
                                "the feed is too high for a limit, and ignores the override",
                                "put M52 P1 in the program, and check motion.adaptive-feed"},
    [FAULT_ENCODER_JUMPS] = {"encoder jumps", "an encoder's position keeps jumping",
                             "check its cable, shield and scale"},
    [FAULT_BAD_INPUT] = {"bad input", "a position, offset or override is not a usable number",
                         "find the input that reads nan, inf or a huge value"},
    [FAULT_BAD_BLANK] = {"bad blank", "the blank on the stock pins was refused",
                         "give a diameter, a smaller bore, and a length from 0 to 3000 mm"},
    [FAULT_OVERLOAD] = {"overload", "the load meter read more than LOAD_MAX",
                        "check the edge, the material, the stated blank and LOAD_SCALE"},
    [FAULT_LIMIT_UNMET] = {"limit unmet", "a limit is exceeded even at MIN_OVERRIDE",
                           "program a lower feed, or take a shallower cut"},
    [FAULT_TOO_DEEP] = {"too deep", "the cut is deeper than the edge can take",
                        "take a shallower cut, or stop short of the shoulder"},
    [FAULT_RAPID_INTO_STOCK] = {"rapid into stock", "a rapid move was going into the stated blank",
                                "check the program, the offsets and the blank"},
    [FAULT_UNEXPECTED_STOCK] = {"unexpected stock", "the tool is cutting well clear of the blank",
                                "check the stated blank, G43 and the work offset"},
    [FAULT_ROLL_ERROR] = {"roll error", "the generating cutter is out of step with Z",
                          "check the cutter's drive and encoder, and set its datum again"},
    [FAULT_DRIVE_SHORT] = {"drive short", "the driven cup turns slower than its command",
                           "check its drive, its belt and its encoder, or take a lighter cut"},
    [FAULT_NO_G43] = {"no G43", "the offsets in force are not this tool's",
                      "give G43 after the tool change, or after a change to its row"},
    [FAULT_UNKNOWN_TOOL] = {"unknown tool", "a cut began with no tool loaded",
                            "give M6 or M61, and G43, for the tool that is in the holder"},
    [FAULT_METER_HIGH] = {"meter high",
                          "the load meter puts the cut over its limit even at MIN_OVERRIDE",
                          "check LOAD_SCALE, then the edge and the material"},
    [FAULT_OLD_BLANK_CALL] = {"old blank call",
                              "this cupcut_blank.ngc cannot tell where the work offsets put X0",
                              "use the one that came with this release, or set X_CENTER"},
    [FAULT_EDGE_BROKEN] = {"edge broken", "the cut has vanished where there must be stock",
                           "look for a broken or missing edge, or a part that has slipped"},
    [FAULT_STILL_RETRACTED] = {"still retracted",
                               "a feed move began with the tool still backed off by RETRACT",
                               "abort, take the tool well clear of the stock, and reset"},
};

const char *notice_text(int notice)
{
    static const char *const notices[NOTICE_COUNT] = {
        [NOTICE_NONE] = "",
        [NOTICE_JOG_STOPPED] = "the jog was stopped, since it would pass a limit: jog more slowly",
        [NOTICE_TOOL_ASSUMED] = "no tool is loaded, so the one from the last shutdown is assumed: "
                                "give M6 or M61 for the tool that is in the holder",
        [NOTICE_NO_WATCHER] = "'cupcut watch' is not answering, so the feed is slowed or "
                              "held: run it again, or restart LinuxCNC",
        [NOTICE_EDGE_WORN] = "the edge is worn, by MAX_WEAR or TOOL_LIFE: change it after this "
                             "cut, and press New edge or pulse edge-new",
        [NOTICE_BEARING_WORN] = "the cup's bearing is getting stiff: clean or change it before it "
                                "seizes",
        [NOTICE_RETRACTED] = "the tool has backed off, and will move back by as much once it is "
                             "clear of the stock: take it clear before you touch off",
        [NOTICE_RETRACT_SHORT] = "the tool stopped short of RETRACT, so it may still be in the "
                                 "cut: check the axis's soft limit and OFFSET_AV_RATIO",
        [NOTICE_NO_WAY_OUT] = "the tool was left in the cut, since no way out is known to be "
                              "free: take it clear by hand",
        [NOTICE_CANNOT_RETRACT] = "RETRACT cannot act, since LinuxCNC takes no external offset: "
                                  "home the machine, or restart LinuxCNC if the key is new",
        [NOTICE_TOUCHED_OFF] = "that touch-off is wrong, since the tool is still backed off by "
                               "RETRACT: take it clear of the stock, and touch off again",
        [NOTICE_BLANK_SKIPPED] = "this run has skipped the blank call, so the feed is set for the "
                                 "program's whole blank",
        [NOTICE_TOOL_SKIPPED] = "the program has loaded another tool by this line: unless you "
                                "mean to use this one, abort, and give M6 and G43",
        [NOTICE_M52_SKIPPED] = "this run has skipped M52 P1, so the feed cannot be slowed: abort, "
                               "and give it in MDI",
        [NOTICE_CUP_STILL] = "the cup does not roll, and this pass may be missing a thin bar: if "
                             "it is cutting, abort, and free the cup",
    };
    return notice >= 0 && notice < NOTICE_COUNT ? notices[notice] : "an unknown notice";
}

const char *limit_text(int limit)
{
    return limit >= 0 && limit < LIMIT_COUNT ? limits[limit] : "unknown limit";
}

const struct fault_text *fault_text(int fault)
{
    static const struct fault_text unknown = {"unknown", "a fault that this release does not know",
                                              "see the manual of the release that raised it"};
    return fault >= 0 && fault < FAULT_COUNT ? &faults[fault] : &unknown;
}
