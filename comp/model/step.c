// SPDX-License-Identifier: GPL-2.0-or-later
// One period: pins -> speeds -> contact -> forces -> limits -> pins.
#include "model/step.h"

#include "model/estimate.h"
#include "model/job.h"
#include "model/readout.h"

#define SLOWEST_SPINDLE 0.5 // turns/s; one that counts less often than this is at rest
#define OFFSET_DRIFT 0.001  // mm a period, as from thermal compensation; more is a new offset
#define HIGHEST_KNOB 100.0

static void raise_if(struct state *state, bool condition, enum fault fault)
{
    if (condition)
        latch_raise(&state->latch, fault);
}

// A reading that is not usable counts as no change, and as a fault if this tool depends on it.
static void read_encoder(struct state *state, struct encoder *encoder, double reading, int counts,
                         double period)
{
    if (usable(reading) || encoder->started)
        encoder_step(encoder, usable(reading) ? reading : encoder->reading, counts, period);
    raise_if(state, state->job.is_cup && !usable(reading), FAULT_BAD_INPUT);
}

static void read_encoders(struct state *state, const struct inputs *in, double period)
{
    const struct cup_settings *settings = &state->job.cup.settings;
    read_encoder(state, &state->spindle, in->spindle_revs, settings->spindle_counts, period);
    bool jumpy = state->spindle.jumpy;
    if (settings->cutter_counts > 0) {
        read_encoder(state, &state->cutter, in->cutter_revs, settings->cutter_counts, period);
        // A driven cutter reverses at will, and its roll error shows any jump that matters.
        jumpy |= state->cutter.jumpy && settings->scheme != SCHEME_GENERATING;
    }
    raise_if(state, state->job.is_cup && jumpy, FAULT_ENCODER_JUMPS);
}

static void read_position(struct state *state, const struct inputs *in, const struct scene *scene)
{
    const struct job *job = &state->job;
    double mm = job->mm_per_unit;
    struct vec2 tip = state->path.tip;
    bool shifted = false;
    if (usable(in->x_pos) && usable(in->z_pos) && usable(in->x_tool_offset) &&
        usable(in->z_tool_offset) && usable(in->x_center)) {
        double to_tip = job->is_cup ? job->cup.settings.tip_offset_z : 0;
        struct vec2 offsets = {in->z_tool_offset * mm - to_tip,
                               (in->x_tool_offset + in->x_center) * mm};
        tip = (struct vec2){offsets.axial - in->z_pos * mm, fabs(in->x_pos * mm - offsets.radial)};
        struct vec2 shift = vec2_from_to(state->offsets, offsets);
        shifted = vec2_dot(shift, shift) > square(OFFSET_DRIFT);
        state->offsets = offsets;
    } else {
        raise_if(state, job->is_cup, FAULT_BAD_INPUT);
    }
    path_step(&state->path, tip, shifted, scene->feeding, scene->period);
    path_track_feed(&state->path, &state->spindle);
}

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
    latch_raise(&state->latch, guards_overload(scene, &state->meter) ? FAULT_OVERLOAD : FAULT_NONE);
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
    raise_if(state, enabled && scene->feeding && !scene->stock_known, FAULT_NO_BLANK);
    raise_if(state, enabled && guards_cutting_at_rest(&state->guards, scene),
             FAULT_SPINDLE_AT_REST);
    raise_if(state, in->homed && guards_rapid_into_stock(&state->guards, scene),
             FAULT_RAPID_INTO_STOCK);
    raise_if(state, guards_too_deep(scene), FAULT_TOO_DEEP);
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
    readout_point(out, scene, in->point_angle);
    out->slipping = state->cup_watch.slipping;
    state->work += out->power * scene->period;

    bool at_rest = outlook->stock_ahead && guards_feeding_at_rest(&state->guards, scene);
    struct governor_request request = {.allowance = outlook->allowance,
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
    raise_if(state, !usable(in->roll_datum), FAULT_BAD_INPUT);
    pace_step(&state->pace, scene, state->latch.override);
    bool meter_usable = meter_read(&state->meter, scene, in->load_in);
    struct governor_request request = {
        .allowance = generating_allowance(generating, scene, &state->meter, meter_usable)};
    // Here the stock is not known, so any feed may be a cut, and only the meter can judge it.
    bool limited = has_limits(&scene->cup->settings) && scene->cup->settings.load_scale != 0;
    request.doubt = limited && state->meter.suspect && generating->resistance == 0;
    guards_track_spindle(&state->guards, scene);
    raise_if(state,
             limited && state->latch.in_charge && guards_feeding_at_rest(&state->guards, scene),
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

static struct beat next_beat(struct state *state, double period)
{
    double length = state->path.speed * ROUND < BLANK_PITCH / 2 ? 2 * ROUND : ROUND;
    int periods = (int)clamp(length / period + 0.5, 1, 1000);
    int beat = state->beat = state->beat + 1 < periods ? state->beat + 1 : 0;
    struct beat tasks = {.contact = beat == 0,
                         .pieces = beat == (periods >= 4),
                         .sums = beat == (periods >= 4 ? 3 : 0),
                         .outlook = beat == periods / 4 || beat == 3 * periods / 4};
    tasks.free = periods < 8 || !(tasks.contact || tasks.pieces || tasks.sums || tasks.outlook);
    return tasks;
}

static struct scene set_scene(struct state *state, const struct config *config,
                              const struct inputs *in)
{
    const struct job *job = &state->job;
    raise_if(state, job->is_cup && !usable(in->operator_override), FAULT_BAD_INPUT);
    double longest_gap = ENCODER_SILENCE + 1.5 * state->spindle.burst +
                         1 / (SLOWEST_SPINDLE * job->cup.settings.spindle_counts);
    return (struct scene){
        .period = config->period,
        .beat = next_beat(state, config->period),
        .cup = &job->cup,
        .stock = &state->stock,
        .blank = config->blank,
        .spindle = &state->spindle,
        .cutter = &state->cutter,
        .path = &state->path,
        .feeding = is_feed_move(in->motion_type),
        .rapid = in->motion_type == MOTION_RAPID,
        .stock_known = job->is_cup && job->cup.settings.scheme != SCHEME_GENERATING &&
                       stock_is_known(&state->stock, &job->cup),
        .spindle_stuck = state->spindle.idle > longest_gap && state->spindle.speed == 0,
        .knob = clamp(in->operator_override, 0, HIGHEST_KNOB),
    };
}

static void step_tool(struct state *state, const struct config *config, const struct inputs *in,
                      struct outputs *out)
{
    struct vec2 tip_before = state->path.tip;
    read_encoders(state, in, config->period);
    struct scene scene = set_scene(state, config, in);
    read_position(state, in, &scene);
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
    raise_if(state, !out->ready && state->latch.in_charge && is_feed_move(in->motion_type),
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
