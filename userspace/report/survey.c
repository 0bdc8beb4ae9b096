// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/survey.h"

#include <errno.h>

#include "cli/options.h"

#define JOGGED 0.5   // mm from the end of a feed move, which ends its pass
#define RETURNED 1.0 // mm back through air, likewise

static bool is_new_blank(const struct survey *survey)
{
    return survey->pass_count == 0 || survey->generation != survey->last_generation;
}

// The sheet for a generation of the stock, or NULL. It counts once it has a pass.
static struct sheet *sheet_for(struct survey *survey, uint32_t generation)
{
    if ((double)survey->pass_count + 1 < survey->first_drawn)
        return NULL;
    struct sheet *last = survey->sheet_count ? &survey->sheets[survey->sheet_count - 1] : NULL;
    if (last && last->generation == generation && last->blank == survey->blank_count)
        return last;
    return survey->sheet_count < MAX_SHEETS ? &survey->sheets[survey->sheet_count] : NULL;
}

// A new blank wipes the stock without warning, so it is copied whenever any tool has `finished`.
static void follow_stock(struct survey *survey, const struct trace *trace, bool finished)
{
    const struct stock *stock = &survey->player.state.stock;
    struct sheet *sheet = sheet_for(survey, stock->generation);
    if (!sheet)
        return;
    bool fresh = !sheet->begun || sheet->generation != stock->generation;
    if (fresh)
        part_copy(&sheet->before, stock, &trace->blank);
    sheet->begun = true;
    sheet->generation = stock->generation;
    const struct stock *drawn = &sheet->after.stock;
    bool changed = drawn->revision != stock->revision ||
                   drawn->bounds[BOUND_MAY].floor != stock->bounds[BOUND_MAY].floor;
    if (fresh || trace->restarted || (finished && changed))
        part_copy(&sheet->after, stock, &trace->blank);
}

static void begin_pass(struct survey *survey, const struct trace *trace)
{
    survey->in_pass = true;
    survey->generation = survey->player.state.stock.generation;
    survey->has_cut = false;
    pass_begin(&survey->sums, &trace->frame, trace->time);
    survey->sums.pass.figures[PASS_GAP] = trace->just_lost > 0;
    curve_begin(&survey->curve, trace->frame.in.tool_number, &survey->cup);
}

// Of the pass so far, along Z or along X, whichever it has cut more of; nothing until it has cut.
static struct vec2 main_heading(const struct survey *survey)
{
    struct vec2 way = vec2_from_to(survey->cut_from, survey->cut_to);
    if (!survey->has_cut || vec2_length(way) < BLANK_PITCH)
        return (struct vec2){0, 0};
    return fabs(way.axial) >= fabs(way.radial) ? (struct vec2){copysign(1, way.axial), 0}
                                               : (struct vec2){0, copysign(1, way.radial)};
}

static void add_to_totals(struct survey *survey, const double *figures)
{
    survey->time += figures[PASS_TIME];
    survey->worn_passes += figures[PASS_WORN] != 0;
    survey->saved += figures[PASS_SAVED];
    survey->work += greater(figures[PASS_WORK], 0);
    survey->peak_power = greater(figures[PASS_PEAK_POWER], survey->peak_power);
    survey->peak_use = greater(figures[PASS_PEAK_USE], survey->peak_use);
}

// Feeds that cut nothing are no pass.
static void end_pass(struct survey *survey)
{
    bool counts = survey->in_pass && survey->sums.cutting > 0;
    survey->in_pass = false;
    if (!counts)
        return;
    struct sheet *sheet = sheet_for(survey, survey->generation);
    struct pass *pass = &survey->sums.pass;
    survey->blank_count += is_new_blank(survey);
    survey->last_generation = survey->generation;
    survey->curve.pass = ++survey->pass_count;
    pass->figures[PASS_NUMBER] = (double)survey->pass_count;
    pass->figures[PASS_BLANK] = (double)survey->blank_count;
    pass_end(&survey->sums);
    fwrite(pass, sizeof *pass, 1, survey->passes);
    add_to_totals(survey, pass->figures);
    if (!sheet)
        return;
    survey->sheet_count += sheet->passes == 0;
    sheet->blank = survey->blank_count;
    survey->curve.across = main_heading(survey).radial != 0;
    sheet_add(sheet, &survey->curve, &survey->cup);
}

// A program may come back at feed rather than by a rapid.
static bool has_turned_back(struct survey *survey, const struct outputs *out)
{
    struct vec2 tip = survey->player.state.motion.tip; // the pins do not show a tip past the axis
    if (out->engaged) {
        survey->cut_from = survey->has_cut ? survey->cut_from : tip;
        survey->cut_to = tip;
        survey->has_cut = true;
    }
    double along = vec2_dot(vec2_from_to(survey->cut_to, tip), main_heading(survey));
    survey->beyond = out->engaged || !survey->has_cut ? 0 : greater(along, survey->beyond);
    return along < survey->beyond - RETURNED;
}

// A dwell, or a stop between two moves, does not end a pass.
static bool pass_is_over(struct survey *survey, const struct trace *trace, bool feeding)
{
    const struct frame *frame = &trace->frame;
    struct vec2 tip = {frame->out.tip_z, frame->out.tip_diameter / 2};
    if (feeding)
        survey->tip = tip;
    return trace->just_lost > 0 || frame->in.motion_type == MOTION_RAPID ||
           frame->in.tool_number != survey->sums.pass.figures[PASS_TOOL] ||
           survey->player.state.stock.generation != survey->generation ||
           vec2_length(vec2_from_to(survey->tip, tip)) > JOGGED ||
           has_turned_back(survey, &frame->out);
}

static void add_period(struct survey *survey, const struct trace *trace)
{
    const struct frame *frame = &trace->frame;
    double before = survey->sums.pass.figures[PASS_TIME];
    survey->tip = (struct vec2){frame->out.tip_z, frame->out.tip_diameter / 2};
    survey->unguarded |= frame->out.engaged && !frame->in.enable;
    survey->sums.drives = survey->player.state.sums.drives;
    survey->sums.threading = survey->player.state.thread.cutting;
    pass_add(&survey->sums, frame, &survey->cup);
    if (survey->sums.pass.figures[PASS_TIME] > before)
        curve_add(&survey->curve, &frame->out, pass_slip(&survey->sums, frame, &survey->cup));
}

static void take_period(struct survey *survey, const struct trace *trace)
{
    const struct frame *frame = &trace->frame;
    bool feeding = frame->out.active && is_feed_move(frame->in.motion_type);
    double *figures = survey->sums.pass.figures;
    if (survey->in_pass && pass_is_over(survey, trace, feeding)) {
        figures[PASS_GAP] = trace->just_lost > 0 || figures[PASS_GAP] != 0;
        end_pass(survey);
    }
    follow_stock(survey, trace, !is_feed_move(frame->in.motion_type));
    if (feeding && (!survey->in_pass || trace->new_setup) && trace_cup(trace))
        survey->cup = *trace_cup(trace);
    if (feeding && !survey->in_pass)
        begin_pass(survey, trace);
    if (feeding)
        add_period(survey, trace);
    if (fault_log_note(&survey->faults, frame, trace->time) && figures[PASS_FAULT] == 0) {
        figures[PASS_FAULT] = survey->curve.fault = frame->out.fault_code;
        survey->curve.fault_place = (struct place){frame->out.tip_z, frame->out.tip_diameter};
    }
}

bool survey_trace(struct survey *survey, struct trace *trace)
{
    survey->passes = tmpfile();
    while (survey->passes && trace_next(trace)) {
        player_step(&survey->player, trace); // for the stock, which is no pin
        take_period(survey, trace);
    }
    if (survey->passes) {
        if (trace->just_lost > 0 || trace->ending != TRACE_WHOLE)
            survey->sums.pass.figures[PASS_GAP] = 1;
        follow_stock(survey, trace, true);
        end_pass(survey);
    }
    if (survey->passes && fflush(survey->passes) == 0 && !ferror(survey->passes))
        return true;
    cli_error("cannot keep the passes in a temporary file: %s", strerror(errno));
    return false;
}

void survey_rewind(const struct survey *survey)
{
    rewind(survey->passes);
}

bool survey_next_pass(const struct survey *survey, struct pass *pass)
{
    return fread(pass, sizeof *pass, 1, survey->passes) == 1;
}
