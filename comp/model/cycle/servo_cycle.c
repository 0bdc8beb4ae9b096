// SPDX-License-Identifier: GPL-2.0-or-later
// One period: pins -> speeds -> contact -> forces -> limits -> pins.
#include "model/cycle/servo_cycle.h"

#include "model/cycle/changeover.h"
#include "model/cycle/read_inputs.h"
#include "model/cycle/write_outputs.h"
#include "model/measure/current_cut.h"

static void remove_stock(struct state *state, const struct scene *scene, bool homed,
                         struct vec2 tip_before)
{
    bool stopped = state->latch.in_charge && state->latch.fault != FAULT_NONE;
    if (!scene->stock_known || !homed || scene->spindle_stuck || stopped)
        state->stock.crumb_count = 0;
    else if (scene->feeding && !state->path.jumped)
        stock_sweep(&state->stock, scene->blank, scene->cup, state->path.tip, scene->beat.outlook);
    else
        stock_end_sweep(&state->stock, scene->blank, scene->cup, tip_before);
}

static void govern(struct state *state, const struct scene *scene, struct governor_request *request,
                   struct outputs *out)
{
    request->in_charge = state->latch.in_charge;
    request->limit_use = out->limit_use;
    enum fault fault = governor_step(&state->governor, scene, &state->pace, request);
    latch_raise(&state->latch, fault);
    latch_raise_if(&state->latch, guards_overload(scene, &state->meter), FAULT_OVERLOAD);
    state->pace.ignored |= fault == FAULT_OVERRIDE_IGNORED;
    out->feed_override = state->governor.override;
    out->limit = state->governor.limit;
    out->chip_thin = state->governor.chip_thin;
    out->override_ignored = state->pace.ignored;
    out->meter_suspect = state->meter.suspect && scene->cup->settings.load_scale != 0;
}

static void protect(struct state *state, const struct scene *scene, const struct inputs *in,
                    const struct outlook *outlook)
{
    bool enabled = state->latch.in_charge;
    guards_track_spindle(&state->guards, scene);
    latch_raise_if(&state->latch, enabled && scene->feeding && !scene->stock_known, FAULT_NO_BLANK);
    latch_raise_if(&state->latch, enabled && guards_cutting_at_rest(&state->guards, scene),
                   FAULT_SPINDLE_AT_REST);
    latch_raise_if(&state->latch, in->homed && guards_rapid_into_stock(&state->guards, scene),
                   FAULT_RAPID_INTO_STOCK);
    latch_raise_if(&state->latch, guards_too_deep(scene), FAULT_TOO_DEEP);
    latch_raise(&state->latch, cup_watch_step(&state->cup_watch, scene, outlook));
    latch_raise(&state->latch, stray_step(&state->stray, scene, &state->meter, outlook));
}

static void step_free_cup(struct state *state, struct scene *scene, const struct inputs *in,
                          struct outputs *out)
{
    struct meter *meter = &state->meter;
    bool metered = scene->cup->settings.load_scale != 0;
    const struct outlook *outlook = &state->outlook;
    estimate_cut(scene, &state->section);
    pace_step(&state->pace, scene, state->latch.override);
    if (ahead_step(&state->ahead, scene, meter_scale(meter, scene->cup), state->pace.feed))
        state->outlook = ahead_outlook(&state->ahead, scene);
    if (metered) {
        meter->suspect |= !meter_read(meter, scene, in->load_in);
        meter_compare(meter, scene, outlook);
    }
    protect(state, scene, in, outlook);

    readout_cut(out, scene->cup, &scene->cut, state->spindle.speed, metered ? meter->ratio : 1);
    if (scene->cup->settings.cutter_counts > 0)
        out->cutter_rpm = state->cutter.speed / RPM;
    readout_point(out, &state->point, scene, in->point_angle);
    out->slipping = state->cup_watch.slipping;
    state->work += out->power * scene->period;

    bool at_rest = outlook->stock_ahead && guards_feeding_at_rest(&state->guards, scene);
    struct governor_request request = {.allowance = outlook->allowance,
                                       .lasting_feed = outlook->lasting_feed,
                                       .doubt = state->stray.doubt || at_rest,
                                       .stock_ahead = outlook->stock_ahead};
    govern(state, scene, &request, out);
}

static void step_generating(struct state *state, struct scene *scene, const struct inputs *in,
                            struct outputs *out)
{
    struct generating *generating = &state->generating;
    if (state->spindle.speed > 0)
        scene->cut.feed = vec2_length(state->path.feed);
    if (usable(in->roll_datum))
        latch_raise(&state->latch,
                    generating_roll(generating, scene, in->roll_datum * state->job.mm_per_unit,
                                    state->cutter.reading));
    latch_raise_if(&state->latch, !usable(in->roll_datum), FAULT_BAD_INPUT);
    pace_step(&state->pace, scene, state->latch.override);
    bool meter_usable = meter_read(&state->meter, scene, in->load_in);
    struct governor_request request = {
        .allowance = generating_allowance(generating, scene, &state->meter, meter_usable),
        .lasting_feed = INFINITY};
    // Here the stock is not known, so any feed may be a cut, and only the meter can judge it.
    bool limited = has_limits(&scene->cup->settings) && scene->cup->settings.load_scale != 0;
    request.doubt = limited && state->meter.suspect && generating->resistance == 0;
    guards_track_spindle(&state->guards, scene);
    latch_raise_if(&state->latch,
                   limited && state->latch.in_charge &&
                       guards_feeding_at_rest(&state->guards, scene),
                   FAULT_SPINDLE_AT_REST);
    readout_generating(out, scene, generating, &state->meter);
    govern(state, scene, &request, out);
}

// Another tool is left alone. But a move that began under a cup keeps the override that it had.
static void step_other_tool(struct state *state, const struct scene *scene, struct outputs *out)
{
    if (!scene->feeding)
        state->governor = (struct governor){.override = 1};
    if (state->governor.in_move) {
        out->feed_override = state->governor.override;
        out->limit = state->governor.limit;
    }
    pace_step(&state->pace, scene, state->latch.override);
}

static void step_tool(struct state *state, const struct config *config, const struct inputs *in,
                      struct outputs *out)
{
    struct vec2 tip_before = state->path.tip;
    struct scene scene = senses_read(state, config, in);
    remove_stock(state, &scene, in->homed, tip_before);
    if (!state->job.is_cup)
        step_other_tool(state, &scene, out);
    else if (scene.cup->settings.scheme == SCHEME_GENERATING)
        step_generating(state, &scene, in, out);
    else
        step_free_cup(state, &scene, in, out);
    state->cutting = scene.cut.engaged && scene.cut.feed > 0 && scene.feeding;
    out->spindle_rpm = state->spindle.speed / RPM;
    out->tip_z = -state->path.tip.axial;
    out->tip_diameter = 2 * state->path.tip.radial;
}

// The operator has dealt with the cause, so what led to the fault must not count again.
static void start_afresh(struct state *state, enum fault cleared)
{
    // The edge may have been in air under a wrong offset, and so have removed stock only in memory.
    if (cleared == FAULT_NEVER_ROLLED)
        stock_restore(&state->stock);
    state->pace.ignored = false;
    state->stray = (struct stray){0};
    state->generating.resistance = 0;
    meter_restart(&state->meter);
}

void model_step(struct state *state, const struct config *config, const struct inputs *in,
                struct outputs *out)
{
    *out = (struct outputs){.feed_override = 1, .load_ratio = 1};
    enum fault fault = state->latch.fault;
    if (latch_begin(&state->latch, in))
        start_afresh(state, fault);
    job_update(state, config, in);
    out->ready = state->job.setup_serial != 0;
    out->active = state->job.is_cup;
    if (state->job.has_counts)
        step_tool(state, config, in, out);
    latch_raise_if(&state->latch,
                   !out->ready && state->latch.in_charge && is_feed_move(in->motion_type),
                   FAULT_NO_SETUP);
    out->stock_known = stock_is_known(&state->stock, &state->job.cup);
    out->work = state->work;
    // Held when the tool is put away, or its drive would spin back to zero.
    out->cutter_revs_cmd = state->generating.command;
    latch_finish(&state->latch, in, out);
}

bool model_is_cutting(const struct state *state)
{
    return state->cutting;
}
