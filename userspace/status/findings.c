// SPDX-License-Identifier: GPL-2.0-or-later
#include "status/findings.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "link/process.h"
#include "model/cutting/scheme.h"

// Wide enough for a belt that slips and a drive that droops. A wrong scale is mostly 2 or 4 times
// off.
#define SPINDLE_MISMATCH 1.2
#define CUTTER_MISMATCH 1.4
#define WATCHER_START 10.0      // s of servo time that it may take over its first status
#define SAME_AXIS 0.05          // mm
#define FASTEST_SPINDLE 30000.0 // rev/min

__attribute__((format(printf, 3, 4))) static void add(struct findings *findings, const char *kind,
                                                      const char *format, ...)
{
    if (findings->count == MAX_FINDINGS)
        return;
    struct finding *finding = &findings->list[findings->count++];
    finding->kind = kind;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->text, sizeof finding->text, format, arguments);
    va_end(arguments);
}

static const struct hal_pin *own_pin(const struct snapshot *now, const char *name)
{
    return hal_view_pin(&now->hal, now->name, name);
}

static bool is_fed(const struct snapshot *now, const char *name)
{
    return hal_view_is_fed(&now->hal, own_pin(now, name));
}

static void check_thread(struct findings *findings, const struct snapshot *now)
{
    const char *thread = hal_view_thread(&now->hal, now->name).name;
    const char *motion = hal_view_thread(&now->hal, "motion-controller").name;
    if (!thread)
        add(findings, "no-thread", "the function %s is not in a thread; add 'addf %s %s'",
            now->name, now->name, motion ? motion : "servo-thread");
    else if (!now->running)
        add(findings, "not-started", "the thread %s is not running; give halcmd 'start'", thread);
    if (thread && motion && strcmp(thread, motion) != 0)
        add(findings, "wrong-thread", "the function %s is in %s; move it to %s, where motion runs",
            now->name, thread, motion);
}

static void check_input(struct findings *findings, const struct snapshot *now, const char *name,
                        const char *source)
{
    const char *signal = own_pin(now, name)->signal;
    if (!signal)
        add(findings, "unwired", "%s.%s is not wired; join it to %s", now->name, name, source);
    else if (!is_fed(now, name))
        add(findings, "unwired", "nothing writes the signal %s on %s.%s; join it to %s", signal,
            now->name, name, source);
}

static void check_sensors(struct findings *findings, const struct snapshot *now)
{
    check_input(findings, now, "spindle-revs", "the spindle encoder's position (SPINDLE_SIGNAL)");
    if (now->settings.cutter_counts > 0 && (snapshot_has_cup(now) || !now->out.active))
        check_input(findings, now, "cutter-revs", "the cup encoder's position (CUTTER_SIGNAL)");
    if (now->settings.load_scale != 0)
        check_input(findings, now, "load-in", "the load meter (LOAD_SIGNAL)");
    // A motor that has only one speed may have it set by hand.
    if (snapshot_has_cup(now) && now->settings.cutter_drive == CUTTER_DRIVE_DRIVEN &&
        !is_fed(now, "cutter-rpm-cmd") && now->in.cutter_rpm_cmd == 0)
        add(findings, "no-cutter-command",
            "%s.cutter-rpm-cmd is not wired, so %s; join it to the command of the cup's motor, in "
            "rev/min",
            now->name,
            now->settings.cutter_counts > 0 ? "a drive that falls short is not noticed"
                                            : "the driven cup is taken to stand still");
}

static void check_output(struct findings *findings, const struct snapshot *now, const char *name,
                         const char *target)
{
    const struct hal_pin *to = hal_view_pin(&now->hal, "motion", target);
    if (to && !hal_view_reaches(&now->hal, own_pin(now, name), to))
        add(findings, "no-effect",
            "%s.%s does not reach motion.%s; join them, and put every component between them in a "
            "thread",
            now->name, name, target);
}

// Without motion this is a test bench, where pins that are set by hand are no mistake.
static void check_motion(struct findings *findings, const struct snapshot *now)
{
    if (!hal_view_pin(&now->hal, "motion", "adaptive-feed"))
        return;
    check_output(findings, now, "feed-override", "adaptive-feed");
    check_output(findings, now, "hold", "feed-hold");
    check_input(findings, now, "x-pos", "the X joint's pos-cmd");
    check_input(findings, now, "z-pos", "the Z joint's pos-cmd");
    check_input(findings, now, "x-tool-offset", "motion.tooloffset.x");
    check_input(findings, now, "z-tool-offset", "motion.tooloffset.z");
    check_input(findings, now, "motion-type", "motion.motion-type");
    if (!now->out.active)
        check_input(findings, now, "tool-number", "iocontrol.0.tool-number");
}

static void check_watcher(struct findings *findings, const struct snapshot *now)
{
    const char *cost = now->in.watch_needed ? "so new moves are held at MIN_OVERRIDE"
                                            : "so no tool's shape is known from the tool table";
    const struct mailbox *mailbox = &now->shared->mailbox;
    if (!now->in.watch_needed && !hal_view_pin(&now->hal, "motion", "adaptive-feed"))
        return;
    uint32_t beat = mailbox->watch_beat;
    double silence = (mailbox->periods - beat) * now->period;
    pid_t watcher = mailbox->watcher;
    if (watcher == 0 || !process_exists(watcher))
        add(findings, "no-watcher",
            "'cupcut watch' is not running, %s; start it with 'cupcut watch --name %s INI'", cost,
            now->name);
    else if (silence > (beat ? WATCH_LIFETIME : WATCHER_START))
        add(findings, "watcher-late",
            "'cupcut watch' has been silent for %.0f s, %s; if that lasts, end process %d and "
            "start it again",
            silence, cost, watcher);
}

// Tool 0 is any tool at all, so no table can tell its shape.
static void check_shape(struct findings *findings, const struct snapshot *now)
{
    bool matters = now->out.active || (now->out.stock_known && now->tool != 0);
    if (matters && now->outline.count > 0 && !now->outline.known)
        add(findings, "unknown-shape",
            "the shape of tool %d is not known, so %sonly what its tip passes over counts as cut, "
            "and later tools are slowed where it may have cut more; give it a D, I, J and Q that "
            "agree in the tool table, or TOOL_WIDTH or DRILL_DIAMETER",
            now->tool, now->out.active ? "it is held below its limits, " : "");
}

static double mismatch(double a, double b)
{
    return a > b ? a / b : b / a;
}

static void check_spindle(struct findings *findings, const struct snapshot *now)
{
    if (!has_settled(&now->spindle) || !has_settled(&now->command))
        return;
    double rpm = now->spindle.speed, commanded = now->command.speed;
    bool should_turn = commanded > 0 || now->out.fault_code == FAULT_SPINDLE_AT_REST;
    if (rpm == 0 && should_turn)
        add(findings, "spindle-not-counting",
            "the spindle encoder is not counting; if the spindle turns, check the encoder and its "
            "cable");
    else if (commanded > 0 && mismatch(rpm, commanded) > SPINDLE_MISMATCH)
        add(findings, "spindle-scale",
            "the spindle encoder shows %.0f rev/min for a command of %.0f; scale its position to 1 "
            "a turn",
            rpm, commanded);
    else if (rpm > FASTEST_SPINDLE)
        add(findings, "spindle-scale",
            "the spindle encoder shows %.0f rev/min; scale its position to 1 a turn", rpm);
}

// In a real cut a cup rolls close to its ideal speed, or turns at its motor's.
static void check_cutter(struct findings *findings, const struct snapshot *now)
{
    const struct outputs *out = &now->out;
    double expected = snapshot_expected_rpm(now);
    bool cutting = has_settled(&now->cutter) && expected > 0;
    if (now->shared->state.cup_encoder.turns == 0 &&
        (cutting || out->fault_code == FAULT_NEVER_ROLLED))
        add(findings, "cutter-not-counting",
            "the cup encoder is not counting; turn the cup by hand and watch %s.cutter-revs",
            now->name);
    else if (!cutting || out->cutter_rpm == 0 ||
             mismatch(out->cutter_rpm, expected) <= CUTTER_MISMATCH)
        return;
    else if (now->settings.cutter_drive == CUTTER_DRIVE_DRIVEN)
        add(findings, "cutter-scale",
            "the cup encoder shows %.0f rev/min for a command of %.0f; scale its position to 1 a "
            "turn, and check the drive",
            out->cutter_rpm, expected);
    else
        add(findings, "cutter-scale",
            "the cup encoder shows %.0f rev/min where free rolling gives %.0f; scale its position "
            "to 1 a turn, and check CUTTER_DIAMETER and the bearing",
            out->cutter_rpm, expected);
}

static void check_axis(struct findings *findings, const struct snapshot *now)
{
    double apart = fabs(now->work_x0 - now->in.x_center) * now->shared->state.job.mm_per_unit;
    if (!finds_center(&now->in) && apart > SAME_AXIS)
        add(findings, "axis-disagrees",
            "X_CENTER puts the spindle's axis at machine X%g, but the work offsets put X0 at %g; "
            "correct X_CENTER, or leave it out to follow the offsets",
            now->in.x_center, now->work_x0);
}

static void check_job(struct findings *findings, const struct snapshot *now)
{
    const struct outputs *out = &now->out;
    if (out->override_ignored || out->fault_code == FAULT_OVERRIDE_IGNORED)
        add(findings, "no-m52", "the feed ignores the override; put M52 P1 in the program");
    if (out->active && !out->stock_known && scheme_of(&now->settings)->has_forces)
        add(findings, "no-blank",
            "no blank is stated; use o<cupcut_blank>, 'cupcut stock' or the stock pins");
    if (out->active && !now->in.homed)
        add(findings, "not-homed",
            "the machine is not homed, and homing it will forget what it has cut; home it first");
    if (now->tool != now->in.tool_number)
        add(findings, "tool-assumed",
            "no tool is loaded, so tool %d of the last shutdown is assumed; give M6 or M61, and "
            "G43",
            now->tool);
    if (out->slipping)
        add(findings, "slipping", "the cup slips more than MAX_SLIP; check its bearing and edge");
    if (out->meter_suspect)
        add(findings, "meter-suspect",
            "the load meter is not believed; check its signal, LOAD_SCALE and LOAD_IDLE");
    if (out->worn)
        add(findings, "worn", "the edge is worn; change it, then press New edge or pulse edge-new");
    if (out->bearing_worn)
        add(findings, "bearing-worn", "the cup's bearing is getting stiff; clean or change it");
    if (out->retracted)
        add(findings, "retracted",
            "the tool is backed off by RETRACT; take it clear of the stock before you touch off");
    if (out->chip_thin)
        add(findings, "chip-thin",
            "a limit holds the chip under MIN_CHIP, so the edge rubs; take a shallower cut");
}

static void check_program(struct findings *findings, const struct snapshot *now)
{
    const struct program_report *report = &now->report;
    for (int i = 0; i < report->problem_count && i < REPORT_PROBLEMS; i++)
        add(findings, "program", "%.*s", REPORT_PROBLEM_SIZE, report->problems[i]);
    if (report->problem_count > REPORT_PROBLEMS)
        add(findings, "program", "the program has %d more problems; 'cupcut simulate' lists them",
            report->problem_count - REPORT_PROBLEMS);
    if (report->problem_count > 0 && report->has_assumed)
        add(findings, "program",
            "that check had to assume something, such as what a probe or an input gives; 'cupcut "
            "simulate' says what");
}

static void check_skipped_lines(struct findings *findings, const struct snapshot *now)
{
    if (now->out.notice == NOTICE_TOOL_SKIPPED || now->out.notice == NOTICE_M52_SKIPPED)
        add(findings, "lines-skipped", "%s", notice_text(now->out.notice));
}

static bool has_setup(const struct snapshot *now)
{
    return now->out.ready ||
           (atomic_load(&now->shared->mailbox.setup_handover.word) & HANDOVER_FRESH);
}

void findings_gather(struct findings *findings, const struct snapshot *now)
{
    findings->count = 0;
    check_thread(findings, now);
    if (!has_setup(now))
        add(findings, "no-setup", "no setup is loaded; run 'cupcut load'");
    check_motion(findings, now);
    check_sensors(findings, now);
    if (!now->running || !now->out.ready)
        return;
    if (is_fed(now, "spindle-revs"))
        check_spindle(findings, now);
    if (snapshot_has_cup(now) && now->settings.cutter_counts > 0 && is_fed(now, "cutter-revs"))
        check_cutter(findings, now);
    check_watcher(findings, now);
    check_axis(findings, now);
    // The panel has room for the first problem only. Before Cycle Start that must be the program's,
    // and not, say, the lack of a blank that the program will state.
    if (!now->in_program && !now->in_mdi)
        check_program(findings, now);
    check_job(findings, now);
    if (now->in_program || now->in_mdi)
        check_program(findings, now);
    check_skipped_lines(findings, now);
    check_shape(findings, now);
}
