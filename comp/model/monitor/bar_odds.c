// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_odds.h"

#define FACE_STEP (2 * BAR_OVERHANG / (FACE_PLACES - 1)) // mm

// The chance that a bar is as stated, before it is touched. The rest are off in both ways, evenly.
static const double as_stated_at_first[] = {
    [QUALITY_UNKNOWN] = 0.5, [QUALITY_EXACT] = 0.995, [QUALITY_ROUGH] = 0};
#define ONE_ROW_OFF 0.05     // share of those whose face, set by hand, is a row off either way
#define ONLY_FACE_OFF 0.04   // share of the rest
#define BEYOND_ORDINARY 2e-5 // for each thicker one: too little to slow the feed
enum { ORDINARY_SIZES = 2 * STATED_SIZE };
#define FORGOTTEN 1e-4 // share of that belief which no entry takes away

// Standard deviations of the load over the model's: usually, and if a constant is far wrong.
#define HARDNESS_DOUBT 0.11F
#define WILD_DOUBT 1.0F
#define WILD 0.02F           // the chance of that
#define HARDNESS_MARGIN 0.5F // standard deviations that are feared

// How far what a candidate foretells may be off.
#define SHAPE_ERROR 0.05F    // share of the load
#define SIZE_ERROR 0.3F      // share of the rise to the next size
#define GRAZE 0.02           // mm of width that may not turn the cup
#define TOUCH_ERROR 0.12F    // mm
#define MISLEADING_CUP 1e-3F // the chance that its start says nothing, as when it has seized

#define NOT_TOUCHED 1e9F
#define TINY 1e-9F // keeps what fades from going on into slow subnormal numbers

static void place_row(struct row_findings *found, int number, const struct cycle_data *cycle)
{
    double face = (number % FACE_PLACES) * FACE_STEP - BAR_OVERHANG;
    int reach = (int)lesser(cycle->stock->tolerance / SIZE_STEP + 0.5, STATED_SIZE - 1);
    if (fabs(face) > 1.5 * FACE_STEP || bar_quality(cycle) == QUALITY_ROUGH)
        reach = -1;
    found->place = (struct bar_place){face, number < FACE_PLACES ? 0 : face};
    found->stated_from = STATED_SIZE - reach;
    found->stated_to = STATED_SIZE + reach;
}

static double first_belief(const struct row_findings *found, int size, double as_stated)
{
    double belief = (1 - as_stated) * (1 - ONLY_FACE_OFF) / (ORDINARY_SIZES * FACE_PLACES);
    if (size == STATED_SIZE)
        belief += (1 - as_stated) * ONLY_FACE_OFF / FACE_PLACES;
    if (is_stated_size(found, size))
        belief += as_stated * (found->place.face == 0 ? 1 - 2 * ONE_ROW_OFF : ONE_ROW_OFF) /
                  (found->stated_to - found->stated_from + 1);
    return size < ORDINARY_SIZES ? belief : size < CANDIDATES ? BEYOND_ORDINARY : 0;
}

// What earlier entries have shown of this bar is kept.
static void set_out(struct bar_row *row, const struct row_findings *found, bool new_bar,
                    double all_odds, double as_stated)
{
    struct bar_row fresh = {0};
    double shown = row->total > 0 ? 1 / all_odds : 0;
    for (int size = 0; size < BAR_SIZES; size++) {
        double belief = first_belief(found, size, as_stated);
        fresh.prior[size] =
            (float)(new_bar ? belief : shown * row->odds[size] + FORGOTTEN * belief);
        fresh.touch_at[size] = NOT_TOUCHED;
    }
    *row = fresh;
}

static inline float lagged(struct lag_shares shares, const struct bar_row *row, int size,
                           float load)
{
    return shares.shown * row->lagged[size] + shares.load_then * row->load[size] +
           shares.load_now * load;
}

static void foretell(struct bar_row *restrict row, const struct cut_shares *restrict now,
                     const struct bar_evidence *evidence)
{
    struct lag_shares until_read = evidence->until_read, until_now = evidence->until_now;
    float whole = (float)(evidence->now.torque / evidence->full);
    float graze = (float)(GRAZE / greater(evidence->now.width, TINY));
    float touch_at = (float)evidence->touch_at, fresh = evidence->share > 0 ? 1 : 0;
    for (int size = 0; size < BAR_SIZES; size++) {
        float load = whole * now->torque[size] + TINY;
        float read = lagged(until_read, row, size, load);
        row->read[size] += fresh * (read - row->read[size]);
        row->to_go[size] += fresh * (load - read - row->to_go[size]);
        row->lagged[size] = lagged(until_now, row, size, load);
        row->load[size] = load;
        row->touch_at[size] =
            lesser_float(row->touch_at[size], now->torque[size] > graze ? touch_at : NOT_TOUCHED);
    }
}

// The variance of the reading about what each candidate foretells, its hardness apart.
static void find_variances(float *restrict variances, const struct bar_row *row,
                           const struct row_findings *found, const struct meter_shown *shown)
{
    float doubt = (float)shown->doubt, lag_doubt = (float)shown->lag_doubt;
    float drag = (float)shown->drag + TINY, drag_doubt = (float)shown->drag_doubt;
    for (int size = 0; size < BAR_SIZES; size++) {
        float by_lag = lag_doubt * row->to_go[size];
        float by_drag = drag_doubt * row->read[size] / (drag + row->read[size]);
        float by_size = SIZE_ERROR * found->rise[size];
        variances[size] = doubt * doubt + by_lag * by_lag + by_drag * by_drag + by_size * by_size;
    }
}

// Falls as exp(-misfit / 2) at first, but more slowly later: a few wild readings rule out nothing.
static inline float fit_of(float misfit)
{
    float fit = 1 / (1 + lesser_float(greater_float(misfit, 0) / 16, 20));
    fit *= fit;
    fit *= fit;
    return fit * fit;
}

// The course of the readings tells the bars apart whatever their hardness, so each is given the one
// that fits it best.
static void weigh_by_course(struct bar_row *restrict row, const float *restrict variances,
                            const struct bar_evidence *evidence)
{
    float reading = (float)evidence->shown.load, share = (float)evidence->share;
    float expected = (float)evidence->hardness;
    for (int size = 0; size < BAR_SIZES; size++) {
        float load = row->read[size], by_shape = SHAPE_ERROR * load;
        float weight = share / (variances[size] + by_shape * by_shape);
        row->load_squares[size] += weight * load * load;
        row->reading_squares[size] += weight * reading * reading;
        row->products[size] += weight * load * reading;
        // One more reading, of the expected hardness, keeps that finite in air.
        float product = row->products[size] + expected;
        row->odds[size] *= fit_of(row->reading_squares[size] + expected * expected -
                                  product * product / (row->load_squares[size] + 1));
    }
}

static inline float density(float error, float variance)
{
    return fit_of(error * error / variance) / sqrtf(variance);
}

// The level of the reading is taken afresh each time, since the meter may yet change its mind about
// how much of it is the cut.
static void weigh_by_level(struct bar_row *restrict row, struct row_findings *restrict found,
                           const float *restrict variances, const struct bar_evidence *evidence)
{
    float reading = (float)evidence->shown.load, expected = (float)evidence->hardness;
    for (int size = 0; size < BAR_SIZES; size++) {
        float load = row->read[size], error = reading - expected * load;
        float usual_spread = HARDNESS_DOUBT * HARDNESS_DOUBT * load;
        float wild_spread = WILD_DOUBT * WILD_DOUBT * load;
        float usual_variance = variances[size] + usual_spread * load;
        float wild_variance = variances[size] + wild_spread * load;
        float usual = density(error, usual_variance), wild = WILD * density(error, wild_variance);
        float explained = usual / (usual + wild);
        float gain = explained * usual_spread / usual_variance +
                     (1 - explained) * wild_spread / wild_variance;
        row->odds[size] *= usual + wild;
        found->explained[size] = size < ORDINARY_SIZES ? explained : 0;
        found->hardness[size] = expected + gain * error;
        found->feared[size] = found->hardness[size] +
                              HARDNESS_MARGIN * HARDNESS_DOUBT * variances[size] / usual_variance;
    }
}

// A high spot touches first, so a bar that may have runout may touch over a longer stretch, and is
// less likely to do so at any one place in it.
static void weigh_by_cup(struct bar_row *row, struct row_findings *found,
                         const struct bar_evidence *evidence)
{
    float from = (float)(evidence->touch.from - evidence->touch_doubt);
    float to = (float)lesser(evidence->touch.to + evidence->touch_doubt, NOT_TOUCHED);
    for (int size = 0; size < CANDIDATES; size++) {
        bool stated = is_stated_size(found, size);
        float first = row->touch_at[size + (stated ? 1 : RUNOUT_SIZES)], last = row->touch_at[size];
        float stretch = stated ? 0 : lesser_float(last - first, (float)BAR_OVERHANG);
        float missed = greater_float(greater_float(first - to, from - last), 0);
        float near = TOUCH_ERROR * TOUCH_ERROR /
                     (TOUCH_ERROR * TOUCH_ERROR + lesser_float(missed * missed, 100));
        float fit = near * near * (to - from) / (to - from + stretch);
        found->cup_fit[size] = fit;
        row->odds[size] *= fit + MISLEADING_CUP;
        found->explained[size] *= fit / (fit + MISLEADING_CUP);
    }
}

void bar_row_weigh(struct bar_row *row, struct row_findings *found, int number, double all_odds,
                   const struct bar_evidence *evidence, const struct cycle_data *cycle)
{
    place_row(found, number, cycle);
    found->total_before = row->total;
    if (evidence->new_entry)
        set_out(row, found, evidence->new_bar, all_odds, as_stated_at_first[bar_quality(cycle)]);
    struct cut_shares now = bar_cut_shares(&evidence->now, cycle, found->place);
    foretell(row, &now, evidence);
    for (int size = 0; size < BAR_SIZES; size++) {
        row->odds[size] = row->prior[size];
        found->rise[size] = size + 1 < BAR_SIZES ? row->lagged[size + 1] - row->lagged[size] : 0;
        found->hardness[size] = found->feared[size] = (float)evidence->hardness;
        found->explained[size] = found->cup_fit[size] = 1;
    }
    if (evidence->shown.doubt > 0) {
        float variances[BAR_SIZES];
        find_variances(variances, row, found, &evidence->shown);
        weigh_by_course(row, variances, evidence);
        weigh_by_level(row, found, variances, evidence);
    }
    if (evidence->touch.from > -INFINITY)
        weigh_by_cup(row, found, evidence);
    row->total = 0;
    for (int size = 0; size < CANDIDATES; size++)
        row->total += row->odds[size];
}
