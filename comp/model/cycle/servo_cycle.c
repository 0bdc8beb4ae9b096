// SPDX-License-Identifier: GPL-2.0-or-later
// One period: pins -> speeds -> contact -> forces -> limits -> pins.
#include "model/cycle/servo_cycle.h"

#include "model/cycle/changeover.h"
#include "model/cycle/edge_care.h"
#include "model/cycle/preconditions.h"
#include "model/cycle/program_run.h"
#include "model/cycle/read_inputs.h"
#include "model/cycle/stock_update.h"
#include "model/cycle/write_outputs.h"
#include "model/measure/current_cut.h"

// An edge with a lead angle of 45 degrees takes this much more force than the square corner that
// stands in for one of unknown shape.
#define UNKNOWN_EDGE 1.1
#define LATE_WATCHER 3.0 // s; a busy computer holds it up for less

static void govern(struct state *state, const struct cycle_data *cycle,
                   struct feed_request *request, struct outputs *out)
{
    request->in_charge = state->latch.in_charge;
    request->doubt |= !cycle->place_known;
    feed_control_step(&state->control, cycle, &state->programmed_feed, request);
    enum fault fault = override_response_step(&state->response, &state->control, cycle,
                                              &state->programmed_feed, request);
    if (fault == FAULT_LIMIT_UNMET && !spindle_slows_down(cycle->trend) &&
        bar_finder_meter_rules(&state->bar, &state->meter, request->limit_use))
        fault = FAULT_METER_HIGH;
    latch_raise(&state->latch, fault);
    latch_raise_if(&state->latch, interlocks_overload(cycle, &state->meter), FAULT_OVERLOAD);
    out->feed_override = state->control.override;
    out->limit = state->control.limit;
    out->chip_thin = state->control.chip_thin;
    out->override_ignored = state->response.ignored;
    out->meter_suspect = meter_is_suspect(&state->meter) && cycle->cutter->settings.load_scale != 0;
}

static void protect(struct state *state, const struct cycle_data *cycle, const struct inputs *in,
                    const struct lookahead_summary *ahead)
{
    bool enabled = state->latch.in_charge;
    interlocks_track_spindle(&state->interlocks, cycle);
    latch_raise_if(&state->latch, enabled && cycle->feeding && !cycle->stock_known, FAULT_NO_BLANK);
    latch_raise_if(&state->latch, enabled && interlocks_cutting_at_rest(&state->interlocks, cycle),
                   FAULT_SPINDLE_AT_REST);
    preconditions_guard_rapid(state, cycle, in);
    latch_raise_if(&state->latch, interlocks_too_deep(cycle), FAULT_TOO_DEEP);
    struct stall_evidence evidence = {ahead, &state->sums.summed,
                                      cycle->cutter->settings.load_scale ? &state->meter : NULL,
                                      &state->bar.touch};
    enum fault stall = stall_monitor_step(&state->stall_monitor, cycle, &evidence);
    latch_raise(&state->latch, edge_care_explain(state, stall));
    latch_raise(&state->latch,
                unexpected_stock_step(&state->unexpected, cycle, &state->meter, ahead));
}

// True load over modelled load, as far as it is known or must be feared.
static double planning_scale(const struct state *state, const struct cycle_data *cycle)
{
    const struct cutter *cutter = cycle->cutter;
    // Without M52, caution could not slow the feed, but only stop it.
    if (cycle->override_off && !cycle->jogging)
        return cutter->settings.load_scale != 0 ? meter_ratio(&state->meter) : 1;
    double measured = greater(edge_care_scale(&state->edge), meter_scale(&state->meter, cutter));
    return greater(measured, cutter_shape_is_guessed(cutter) ? UNKNOWN_EDGE : 0);
}

static void find_bar(struct state *state, const struct cycle_data *cycle)
{
    if (bar_finder_step(&state->bar, cycle, &state->meter))
        changeover_forget_cut(state);
    state->job.cutter.settings.stock_tolerance =
        greater(state->job.stock_tolerance, bar_finder_tolerance(&state->bar, cycle));
}

static void step_edge(struct state *state, struct cycle_data *cycle, const struct inputs *in,
                      struct outputs *out)
{
    struct meter *meter = &state->meter;
    bool metered = cycle->cutter->settings.load_scale != 0;
    const struct lookahead_summary *ahead = &state->ahead;
    cycle->chip_parts = chip_break_thins(&state->chip_break);
    current_cut_step(cycle, &state->sums);
    programmed_feed_step(&state->programmed_feed, cycle, state->latch.override);
    if (lookahead_step(&state->lookahead, cycle, planning_scale(state, cycle),
                       cycle->jogging ? INFINITY : state->programmed_feed.feed))
        state->ahead = lookahead_summarise(&state->lookahead, cycle);
    if (metered)
        meter_step(meter, cycle, ahead, in->load_in);
    find_bar(state, cycle);
    protect(state, cycle, in, ahead);

    write_cut(out, cycle->cutter, &cycle->cut, state->spindle.speed,
              metered ? meter_ratio(meter) : 1);
    if (cycle->cutter->settings.cutter_counts > 0)
        out->cutter_rpm = state->cup_encoder.speed / RPM;
    write_point(out, &state->point, cycle, in->point_angle);
    out->slipping = state->stall_monitor.slipping;
    state->work += out->power * cycle->period;

    if (metered && part_change_ask_meter(&state->part_change, cycle, meter, out->limit_use))
        changeover_forget_cut(state);
    out->jog_stop = state->latch.in_charge && jog_is_too_fast(cycle, ahead);

    bool at_rest = ahead->stock_ahead && interlocks_feeding_at_rest(&state->interlocks, cycle);
    struct feed_request request = {.allowed = ahead->allowed,
                                   .lasting_feed = ahead->lasting_feed,
                                   .limit_use = out->limit_use * cycle->cut.sure_load,
                                   .doubt = state->unexpected.doubt || at_rest,
                                   .stock_ahead = ahead->stock_ahead};
    bar_hold_limit_feed(&state->bar.entry.hold, &request.allowed);
    edge_care_limit(&state->edge, &request.allowed);
    if (metered && has_limits(&cycle->cutter->settings))
        meter_limit_feed(meter, &request.allowed);
    govern(state, cycle, &request, out);
    chip_break_step(&state->chip_break, cycle, state->latch.in_charge && !state->control.starting,
                    out);
}

static void step_generating(struct state *state, struct cycle_data *cycle, const struct inputs *in,
                            struct outputs *out)
{
    struct generating *generating = &state->generating;
    if (state->spindle.speed > 0)
        cycle->cut.feed = vec2_length(state->motion.feed);
    if (usable(in->roll_datum))
        latch_raise(&state->latch,
                    generating_roll(generating, cycle, in->roll_datum * state->job.mm_per_unit,
                                    state->cup_encoder.reading));
    latch_raise_if(&state->latch, !usable(in->roll_datum), FAULT_BAD_INPUT);
    programmed_feed_step(&state->programmed_feed, cycle, state->latch.override);
    struct feed_request request = {
        .allowed = generating_feed_limit(generating, cycle, &state->meter, in->load_in),
        .lasting_feed = INFINITY};
    // Here the stock is not known, so any feed may be a cut, and only the meter can judge it.
    bool limited = has_limits(&cycle->cutter->settings) && cycle->cutter->settings.load_scale != 0;
    request.doubt = limited && meter_is_suspect(&state->meter) && generating->resistance == 0;
    interlocks_track_spindle(&state->interlocks, cycle);
    latch_raise_if(&state->latch,
                   limited && state->latch.in_charge &&
                       interlocks_feeding_at_rest(&state->interlocks, cycle),
                   FAULT_SPINDLE_AT_REST);
    write_generating(out, cycle, generating, &state->meter);
    request.limit_use = out->limit_use;
    govern(state, cycle, &request, out);
}

// Another tool is left alone. But a move that began under one of TOOLS keeps the override that it
// had.
static void step_other_tool(struct state *state, const struct cycle_data *cycle,
                            struct outputs *out)
{
    if (!cycle->feeding)
        state->control = (struct feed_control){.override = 1};
    // Until the watcher has said what the last tool was, tool 0 may be one of them.
    if (cycle->feeding && state->job.tool == 0 && !cycle->watcher_heard && !cycle->spindle_stuck) {
        out->feed_override = cycle->cutter->settings.min_override;
        out->limit = LIMIT_DOUBT;
    }
    if (state->control.in_move) {
        out->feed_override = state->control.override;
        out->limit = state->control.limit;
    }
    programmed_feed_step(&state->programmed_feed, cycle, state->latch.override);
}

// What the operator should hear of, though it is no fault.
static enum notice notice_for(struct state *state, const struct cycle_data *cycle,
                              const struct outputs *out)
{
    bool waits = out->limit == LIMIT_DOUBT && !cycle->watcher_heard;
    state->unwatched = waits ? state->unwatched + cycle->period : 0;
    if (out->jog_stop)
        return NOTICE_JOG_STOPPED;
    if (state->unwatched > LATE_WATCHER)
        return NOTICE_NO_WATCHER;
    if (cycle->feeding && state->job.assumed_tool != 0)
        return NOTICE_TOOL_ASSUMED;
    if (state->run.notice != NOTICE_NONE && state->job.assumed_tool == 0)
        return (enum notice)state->run.notice;
    if (state->job.governed && state->stall_monitor.doubted)
        return NOTICE_CUP_STILL;
    // It stands for as long as its cause may come back, so that it is not told again and again.
    bool stands = state->notice == NOTICE_JOG_STOPPED  ? cycle->jogging
                  : state->notice == NOTICE_NO_WATCHER ? !cycle->feeding || !cycle->watcher_heard
                                                       : state->job.assumed_tool != 0;
    return stands ? (enum notice)state->notice : NOTICE_NONE;
}

static void step_tool(struct state *state, const struct config *config, const struct inputs *in,
                      struct outputs *out)
{
    struct cycle_data cycle = read_inputs(state, config, in);
    enum fault before = state->latch.fault;
    program_run_step(state, &cycle, config, in);
    stock_update_step(state, &cycle);
    if (!state->job.governed)
        step_other_tool(state, &cycle, out);
    else if (!cutter_scheme(cycle.cutter)->has_forces)
        step_generating(state, &cycle, in, out);
    else
        step_edge(state, &cycle, in, out);
    preconditions_defer_fault(state, &cycle, before);
    watcher_wait_step(&state->wait, &cycle, state->latch.in_charge, out);
    state->cutting = cycle.cut.engaged && cycle.cut.feed > 0 && cycle.feeding;
    out->spindle_rpm = state->spindle.speed / RPM;
    out->tip_z = -state->motion.tip.axial;
    out->tip_diameter = 2 * fabs(state->motion.tip.radial);
    out->stock_known = cycle.stock_known;
    struct bar_size found = bar_finder_found(&state->bar, &state->stock);
    out->stock_oversize = 2 * found.oversize;
    out->stock_overhang = found.overhang;
    out->stock_unsure = state->stock.unsure;
    out->notice = state->notice = notice_for(state, &cycle, out);
    if (state->job.governed)
        edge_care_step(state, &cycle, out);
    back_off_step(state, &cycle, in, out);
}

// The operator has dealt with the cause, so what led to the fault must not count again.
static void start_afresh(struct state *state, enum fault cleared)
{
    // The edge may have been in air or missing, and so have removed stock only in memory.
    if (cleared == FAULT_NEVER_ROLLED || cleared == FAULT_EDGE_BROKEN)
        stock_doubt_cuts(&state->stock);
    state->response.ignored = false;
    state->unexpected = (struct unexpected_stock){0};
    state->generating.resistance = 0;
    meter_restart(&state->meter);
    back_off_reset(&state->back_off);
}

void model_step(struct state *state, const struct config *config, const struct inputs *in,
                struct outputs *out)
{
    *out = (struct outputs){.feed_override = 1, .load_ratio = 1};
    enum fault fault = state->latch.fault;
    if (latch_begin(&state->latch, in))
        start_afresh(state, fault);
    changeover_step(state, config, in);
    edge_care_begin(state, in);
    out->ready = state->job.setup_serial != 0;
    out->active = state->job.governed;
    if (state->job.has_counts)
        step_tool(state, config, in, out);
    latch_raise_if(&state->latch,
                   !out->ready && state->latch.in_charge && is_feed_move(in->motion_type) &&
                       in->motion_type != MOTION_PROBE,
                   FAULT_NO_SETUP);
    out->work = state->work;
    // Held when the tool is put away, or its drive would spin back to zero.
    out->cutter_revs_cmd = state->generating.command;
    latch_finish(&state->latch, in, out);
    out->hold |=
        state->wait.stage == WAIT_HELD || back_off_holds(&state->back_off, in->motion_type);
    // G-code can mask the hold, and then the override must stop even a rapid. What a late watcher
    // has said of that may be from before the mask.
    bool hold_works = state->watched_move && (in->feed_hold_on || in->feed_inhibit_on);
    if (out->hold && in->watch_needed && !hold_works)
        out->feed_override = state->latch.override = 0;
}

bool model_is_cutting(const struct state *state)
{
    return state->cutting;
}

bool model_needs_abort(const struct inputs *in, const struct outputs *out)
{
    bool overridden = in->adaptive_feed_on && out->feed_override == 0;
    return out->hold && out->fault && in->watch_alive && !in->feed_hold_on &&
           !in->feed_inhibit_on && !overridden;
}
