// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cycle/changeover.h"

#include "model/cutting/chip_section.h"

static void take_cup(struct job *job, const struct tool_settings *settings)
{
    cutter_prepare(&job->cutter, settings);
    job->has_counts = true;
    if (settings->scheme == SCHEME_SPHERE)
        job->cutter.band.rolling =
            chip_section_band_balance(&job->cutter, USUAL_SPINDLE, job->cutter.usual_factor);
}

static bool reads_alike(const struct tool_settings *a, const struct tool_settings *b)
{
    return a->kc == b->kc && a->load_scale == b->load_scale && a->load_type == b->load_type;
}

static void select_tool(struct state *state, const struct setup *setup, int32_t tool)
{
    struct job *job = &state->job;
    const struct tool_settings *settings = setup_find_tool(setup, tool);
    // The same setup loaded again in mid-cut must not forget how hard the stock is.
    if (job->setup_serial == 0 || tool != job->tool || !job->governed ||
        (settings && !reads_alike(settings, &job->cutter.settings)))
        meter_forget(&state->meter);
    if (tool != job->tool)
        state->stall_monitor = (struct stall_monitor){.entry = state->motion.distance};
    job->setup_serial = setup->serial;
    job->mm_per_unit = setup->mm_per_unit;
    job->tool = tool;
    job->governed = settings != NULL;
    if (settings)
        take_cup(job, settings);
    else if (!job->has_counts && setup->tool_count > 0)
        take_cup(job, &setup->tools[0].settings);
    state->generating.tracking = false;
    state->point.found = false;
    state->sums.current = false;
    lookahead_renew(&state->lookahead);
}

static void begin_blank(struct state *state)
{
    state->job.cylinder_waits = false;
    state->work = 0;
    state->interlocks.in_rapid = false;
    meter_restart(&state->meter);
    state->sums.current = false;
    lookahead_renew(&state->lookahead);
    if (state->stock.source == STOCK_NONE)
        latch_raise(&state->latch, FAULT_BAD_BLANK);
}

static void watch_stock_pins(struct job *job, const struct inputs *in)
{
    if (in->stock_new && !job->stock_new) {
        job->cylinder_waits = true;
        job->diameter = in->stock_diameter;
        job->face = in->stock_face;
        job->length = in->stock_length;
    }
    job->stock_new = in->stock_new;
}

void changeover_step(struct state *state, const struct config *config, const struct inputs *in)
{
    struct job *job = &state->job;
    const struct setup *setup = config->setup;
    if (setup && setup->serial &&
        (setup->serial != job->setup_serial || in->tool_number != job->tool))
        select_tool(state, setup, in->tool_number);

    watch_stock_pins(job, in);
    const struct blank *blank = config->blank;
    if (blank && blank->serial && blank->serial != job->blank_serial) {
        job->blank_serial = blank->serial;
        stock_take_blank(&state->stock, blank);
        begin_blank(state);
    } else if (job->cylinder_waits && job->setup_serial) {
        double mm = job->mm_per_unit;
        stock_take_cylinder(&state->stock, job->diameter * mm, job->face * mm, job->length * mm);
        begin_blank(state);
    }
}
