// SPDX-License-Identifier: GPL-2.0-or-later
#include "report/pass.h"

#include "model/cutting/scheme.h"

#define SETTLING_TURNS 3.0 // of the spindle; every cup enters the cut with a slip of 1
#define NEAR_LIMIT 0.7     // limit-use from which the feed that meets the limit can be told

void pass_results(const struct pass *pass, struct result results[PASS_FIGURE_COUNT])
{
#define FIGURE_RESULT(id, name, unit) {name, pass->figures[PASS_##id], unit},
    const struct result all[] = {PASS_FIGURES(FIGURE_RESULT)};
    memcpy(results, all, sizeof all);
}

void pass_begin(struct pass_sums *sums, const struct frame *frame, double time)
{
    *sums = (struct pass_sums){.unsettled = SETTLING_TURNS};
    double *figures = sums->pass.figures;
    figures[PASS_TOOL] = frame->in.tool_number;
    figures[PASS_START] = time;
    figures[PASS_Z_FROM] = figures[PASS_Z_TO] = frame->out.tip_z;
    figures[PASS_DIAMETER_FROM] = figures[PASS_DIAMETER_TO] = frame->out.tip_diameter;
    figures[PASS_SAFE_FEED] = INFINITY;
}

// The feed that would just meet the nearest limit here. It is worked out from the load, because
// the lowest feed that was used includes cupcut's caution, and would flatter the time saved.
static double allowed_feed(const struct outputs *out, const struct tool_settings *cup)
{
    if (!(out->limit_use > NEAR_LIMIT && out->feed_per_rev > 0))
        return INFINITY;
    double by_load = out->feed_per_rev * pow(out->limit_use, -1 / (1 - cup->mc));
    if (cup->max_chip == 0)
        return by_load;
    double chip_use = out->chip_thickness / cup->max_chip;
    double by_chip = out->feed_per_rev / chip_use;
    return chip_use >= 0.999 * out->limit_use ? by_chip : lesser(by_chip, by_load);
}

double pass_slip(const struct pass_sums *sums, const struct frame *frame,
                 const struct tool_settings *cup)
{
    bool turned =
        sums->drives || (scheme_of(cup)->rolls && cup->cutter_drive == CUTTER_DRIVE_DRIVEN &&
                         frame->out.cutter_rpm_ideal > 0);
    bool driven =
        !scheme_of(cup)->has_forces || (turned && frame->out.chip_thickness > cup->min_chip);
    return cup->cutter_counts > 0 && sums->unsettled <= 0 && driven ? frame->out.slip : NAN;
}

static void add_cut(struct pass_sums *sums, const struct frame *frame,
                    const struct tool_settings *cup)
{
    const struct outputs *out = &frame->out;
    double *figures = sums->pass.figures, period = frame->period;
    sums->cutting += period;
    sums->impulse += out->force * period;
    if (out->limit >= 0 && out->limit < LIMIT_COUNT)
        sums->limit_times[out->limit] += period;
    if (!sums->threading)
        figures[PASS_SAFE_FEED] = lesser(allowed_feed(out, cup), figures[PASS_SAFE_FEED]);
    figures[PASS_PEAK_POWER] = greater(out->power, figures[PASS_PEAK_POWER]);
    figures[PASS_PEAK_FORCE] = greater(out->force, figures[PASS_PEAK_FORCE]);
    figures[PASS_PEAK_USE] = greater(out->limit_use, figures[PASS_PEAK_USE]);
    figures[PASS_WORK] += out->power * period;
    figures[PASS_SHEAR] += out->power_shear * period;
    figures[PASS_RAKE] += out->power_rake * period;
    figures[PASS_FLANK] += out->power_flank * period;

    sums->unsettled -= out->spindle_rpm * RPM * period;
    double slip = pass_slip(sums, frame, cup);
    if (isnan(slip))
        return;
    sums->slip_time += period;
    figures[PASS_MEAN_SLIP] += slip * period;
    figures[PASS_PEAK_SLIP] = greater(slip, figures[PASS_PEAK_SLIP]);
}

static void add_wear(double *figures, const struct outputs *out, const struct tool_settings *cup)
{
    figures[PASS_WEAR] = cup->load_scale != 0 && scheme_of(cup)->has_forces ? out->wear : NAN;
    figures[PASS_LIFE_USED] = cup->max_wear > 0 || cup->tool_life > 0 ? out->life_used : NAN;
    figures[PASS_BEARING_DRAG] = out->bearing_drag > 0 ? out->bearing_drag : NAN;
    figures[PASS_WORN] = out->worn;
}

void pass_add(struct pass_sums *sums, const struct frame *frame, const struct tool_settings *cup)
{
    const struct outputs *out = &frame->out;
    double period = frame->period;
    sums->pass.figures[PASS_Z_TO] = out->tip_z;
    sums->pass.figures[PASS_DIAMETER_TO] = out->tip_diameter;
    add_wear(sums->pass.figures, out, cup);
    // The wait after a fault is the operator's time. Braking into it is still part of the cut.
    if (out->hold && !(out->feed_per_rev > 0))
        return;
    sums->pass.figures[PASS_TIME] += period;
    if (out->feed_per_rev > 0) {
        sums->travel += out->feed_per_rev * period;
        sums->full_time += (sums->threading ? 1 : out->feed_override) * period;
    } else {
        sums->paused += period;
    }
    // The generating scheme knows no stock, so there every feed counts as a cut.
    if (out->engaged || !scheme_of(cup)->has_forces)
        add_cut(sums, frame, cup);
    else
        sums->unsettled = SETTLING_TURNS;
}

double pass_time_at(const struct pass_sums *sums, double feed)
{
    return sums->paused + greater(sums->travel / feed, sums->full_time);
}

void pass_end(struct pass_sums *sums)
{
    double *figures = sums->pass.figures;
    figures[PASS_SAVED] = pass_time_at(sums, figures[PASS_SAFE_FEED]) - figures[PASS_TIME];
    if (isinf(figures[PASS_SAFE_FEED]))
        figures[PASS_SAFE_FEED] = NAN;
    figures[PASS_MEAN_POWER] = figures[PASS_WORK] / sums->cutting;
    figures[PASS_MEAN_FORCE] = sums->impulse / sums->cutting;
    figures[PASS_MEAN_SLIP] /= sums->slip_time;
    if (sums->slip_time == 0)
        figures[PASS_PEAK_SLIP] = NAN;
    // The generating scheme models no loads, which is not to say that there were none.
    if (figures[PASS_PEAK_POWER] == 0)
        figures[PASS_PEAK_POWER] = figures[PASS_MEAN_POWER] = figures[PASS_PEAK_FORCE] =
            figures[PASS_MEAN_FORCE] = figures[PASS_WORK] = figures[PASS_SHEAR] =
                figures[PASS_RAKE] = figures[PASS_FLANK] = NAN;
    int ruling = 0;
    for (int limit = 1; limit < LIMIT_COUNT; limit++)
        if (sums->limit_times[limit] > sums->limit_times[ruling])
            ruling = limit;
    figures[PASS_LIMIT] = ruling;
    figures[PASS_LIMIT_SHARE] = sums->limit_times[ruling] / sums->cutting;
}
