// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/survey.h"

#include <errno.h>

#include "cli/options.h"

#define JOGGED 0.5   // mm from the end of a feed move, which ends its pass
#define RETURNED 1.0 // mm back along Z through air, likewise

static bool is_new_blank(const struct survey *survey)
{
    return survey->pass_count == 0 || survey->generation != survey->last_generation;
}

// The sheet that the pass under way belongs on, or NULL. It counts once it has a pass.
static struct sheet *sheet_in_use(struct survey *survey)
{
    if ((double)survey->pass_count + 1 < survey->first_drawn)
        return NULL;
    struct sheet *last = survey->sheet_count ? &survey->sheets[survey->sheet_count - 1] : NULL;
    if (last && last->blank == survey->blank_count && !is_new_blank(survey))
        return last;
    return survey->sheet_count < MAX_SHEETS ? &survey->sheets[survey->sheet_count] : NULL;
}

static void begin_pass(struct survey *survey, const struct trace *trace)
{
    const struct stock *stock = &survey->player.state.stock;
    survey->in_pass = true;
    survey->generation = stock->generation;
    survey->heading = 0;
    survey->cut_z = NAN;
    pass_begin(&survey->sums, &trace->frame, trace->time);
    survey->sums.pass.figures[PASS_GAP] = trace->just_lost > 0;
    curve_begin(&survey->curve);
    struct sheet *sheet = sheet_in_use(survey);
    if (sheet && sheet->passes == 0) {
        outline_take(&sheet->before, stock, &trace->blank);
        outline_take(&sheet->after, stock, &trace->blank);
    }
}

// At the end of every feed, since a new blank wipes the stock without warning.
static void note_outline(struct survey *survey, const struct trace *trace)
{
    const struct stock *stock = &survey->player.state.stock;
    struct sheet *sheet = sheet_in_use(survey);
    if (sheet && survey->in_pass && stock->generation == survey->generation)
        outline_take(&sheet->after, stock, &trace->blank);
}

static void add_to_totals(struct survey *survey, const double *figures)
{
    survey->time += figures[PASS_TIME];
    survey->saved += figures[PASS_SAVED];
    survey->work += greater(figures[PASS_WORK], 0);
    survey->peak_power = greater(figures[PASS_PEAK_POWER], survey->peak_power);
    survey->peak_use = greater(figures[PASS_PEAK_USE], survey->peak_use);
}

// Feeds that cut nothing are no pass.
static void end_pass(struct survey *survey, const struct trace *trace)
{
    if (survey->was_feeding)
        note_outline(survey, trace);
    bool counts = survey->in_pass && survey->sums.cutting > 0;
    survey->in_pass = false;
    if (!counts)
        return;
    struct sheet *sheet = sheet_in_use(survey);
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
    sheet->cup = survey->cup;
    sheet_add(sheet, &survey->curve);
}

// A program may come back at feed rather than by a rapid.
static bool has_turned_back(struct survey *survey, const struct outputs *out)
{
    if (out->engaged && isnan(survey->cut_z))
        survey->cut_z = out->tip_z;
    if (survey->heading == 0 && out->engaged && fabs(out->tip_z - survey->cut_z) > BLANK_PITCH)
        survey->heading = copysign(1, out->tip_z - survey->cut_z);
    double along = out->tip_z * survey->heading;
    survey->furthest = out->engaged ? along : greater(along, survey->furthest);
    return survey->heading != 0 && along < survey->furthest - RETURNED;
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
        end_pass(survey, trace);
    }
    if (survey->was_feeding && !feeding)
        note_outline(survey, trace);
    if (feeding && (!survey->in_pass || trace->new_setup) && trace_cup(trace))
        survey->cup = *trace_cup(trace);
    if (feeding && !survey->in_pass)
        begin_pass(survey, trace);
    if (feeding)
        add_period(survey, trace);
    if (fault_log_note(&survey->faults, frame, trace->time) && figures[PASS_FAULT] == 0) {
        figures[PASS_FAULT] = survey->curve.fault = frame->out.fault_code;
        survey->curve.fault_z = frame->out.tip_z;
    }
    survey->was_feeding = feeding;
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
        end_pass(survey, trace);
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
