// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/bar_sizing.h"

// Chances that the bar is as stated.
#define OFF_SIZE 0.25  // below this it is sized; till then the entry's hold serves
#define ON_SIZE 0.8    // above this, one that was taken to be off size no longer is
#define THINNER 0.1    // below this the feed may rise above what the stated bar allows
#define ROUND_BAR 0.97 // above this no runout is allowed for,
#define ANY_BAR 0.72   // and below this all, and soon steps that are out of place too

#define SKIN \
    2.0 // depths of cut; if no less oversize would double the load, it says little of the size
#define FEED_MARKS 0.1 // mm of depth
#define LEAST_CUT 0.2  // share of the likely cut that the model's is taken to have

// Standard deviations by which the stock that may be there is larger than the likely bar, with a
// meter to mend the rest and without; and the stock that must be there is smaller.
#define METERED_MARGIN 0.5
#define UNMETERED_MARGIN 1.0
#define SURE_MARGIN 2.5
#define THIN_MARGIN 1.5 // and by which rough stock must be under the stated size to be fed faster

// mm. Each move renews the look-ahead, so the bounds do not follow every flicker of the odds.
#define LEAST_OVERSIZE 0.03
#define LEAST_OVERHANG 0.15
#define LEAST_TRIM 0.02 // share of the depth of cut

static struct bar_size with_margin(const struct bar_verdict *verdict, double margin)
{
    double oversize = verdict->size.oversize + margin * verdict->doubt.oversize;
    double overhang = verdict->size.overhang + margin * verdict->doubt.overhang;
    return (struct bar_size){clamp(oversize, -BAR_OVERSIZE, BAR_OVERSIZE),
                             clamp(overhang, -BAR_OVERHANG, BAR_OVERHANG)};
}

static struct bar_size larger(struct bar_size a, struct bar_size b)
{
    return (struct bar_size){greater(a.oversize, b.oversize), greater(a.overhang, b.overhang)};
}

static struct bar_size largest_stated(const struct cycle_data *cycle)
{
    return (struct bar_size){cycle->stock->tolerance, 0};
}

static void set_runout(const struct cycle_data *cycle, double runout)
{
    cycle->stock->bounds[load_bound(cycle)].runout = runout;
}

static bool move_bound(const struct cycle_data *cycle, enum stock_bound bound, struct bar_size size)
{
    struct bar_size now = bar_size_of(cycle, bound);
    bool moved = fabs(size.oversize - now.oversize) > LEAST_OVERSIZE ||
                 fabs(size.overhang - now.overhang) > LEAST_OVERHANG;
    return moved && bar_resize(cycle, bound, size);
}

// A turned part looks like a thin bar, until the edge comes to the shoulder where the cut ended.
// Even of a part that cupcut has never seen, a pass that is run again grazes the feed marks.
static bool may_be_turned(const struct bar_verdict *verdict, const struct cycle_data *cycle)
{
    return verdict->doubling < FEED_MARKS ||
           stock_may_be_turned(cycle->stock, cycle->blank, BAR_OVERSIZE + BAR_RUNOUT);
}

// A meter that reads low must not release the feed, and neither must a part that was cut before.
static bool may_be_thinner(const struct bar_verdict *verdict, const struct cycle_data *cycle,
                           const struct meter *meter)
{
    bool shown = bar_quality(cycle) == QUALITY_ROUGH
                     ? verdict->size.oversize + THIN_MARGIN * verdict->doubt.oversize < 0
                     : verdict->as_stated < THINNER;
    shown |= cycle->stock->tolerance > 0;
    return meter && meter_is_believed(meter) && meter_shows_cut(meter) && shown &&
           verdict->unexplained < LIKELY_NOT && !may_be_turned(verdict, cycle);
}

// Across a face, only the time of the touch tells of the diameter, and a lag can hide in that.
static void keep_diameter(struct bar_size *may, struct bar_size *must,
                          const struct cycle_data *cycle)
{
    double before = bar_size_of(cycle, load_bound(cycle)).oversize;
    may->oversize = greater(may->oversize, lesser(before, cycle->stock->tolerance));
    must->oversize = bar_size_of(cycle, BOUND_MUST).oversize;
}

static bool put_back(struct bar_sizing *sizing, const struct cycle_data *cycle)
{
    *sizing = (struct bar_sizing){0};
    set_runout(cycle, 0);
    bool changed = bar_resize(cycle, BOUND_MUST, (struct bar_size){-cycle->stock->tolerance, 0});
    return bar_resize(cycle, load_bound(cycle), largest_stated(cycle)) || changed;
}

// The stated bar can become very likely only in an entry that shows both its face and its outside.
// From the far end the face is not seen, and in a bore the outside is not.
static double chance_on_size(const struct bar_verdict *verdict, const struct cycle_data *cycle)
{
    if (verdict->doubling > 2 * bar_stated_radius(cycle, cycle->stock->face))
        return LIKELY_NOT;
    return cycle->motion->heading.axial < 0 ? LIKELY : ON_SIZE;
}

bool bar_take_verdict(struct bar_sizing *sizing, const struct bar_verdict *verdict,
                      const struct cycle_data *cycle, const struct meter *meter)
{
    bool was_off_size = sizing->off_size;
    double on_size = chance_on_size(verdict, cycle);
    // With no meter, the cup's start is all the evidence there will be, and the hold ends with it.
    double off_size = meter ? OFF_SIZE : LIKELY_NOT;
    sizing->off_size = verdict->as_stated < (was_off_size ? on_size : off_size);
    // What no bar explains is left to the load ratio, which then shows a wrong scale for what it
    // is.
    sizing->off_size &= !meter || verdict->unexplained < LIKELY;
    if (!bar_is_sized(sizing, cycle->stock, meter))
        return was_off_size && put_back(sizing, cycle);
    // The cup's start alone cannot tell a thick bar from a long one, so both are allowed for.
    struct bar_size may = meter ? with_margin(verdict, METERED_MARGIN)
                                : larger(with_margin(verdict, UNMETERED_MARGIN), verdict->alone);
    double high_spot = may.oversize + (sizing->off_size ? BAR_RUNOUT : 0);
    bool thinner = may_be_thinner(verdict, cycle, meter);
    if (!thinner)
        may = larger(may, largest_stated(cycle));
    // An edge meets the face at one radius only, and a step there looks like a short bar. The next
    // tool would meet the rest of the face all at once.
    may.overhang = greater(may.overhang, 0);
    struct bar_size must = with_margin(verdict, -SURE_MARGIN);
    bool on_skin =
        verdict->doubling < SKIN * cycle->cut.depth && runs_along_axis(cycle->motion->heading);
    sizing->thinnest = on_skin && meter
                           ? greater(must.oversize, thinner ? -INFINITY : cycle->stock->tolerance)
                           : INFINITY;
    must = (struct bar_size){lesser(must.oversize, -cycle->stock->tolerance),
                             lesser(must.overhang, 0)};
    // One that stands still must go on being checked against the stated cut.
    if (meter && !meter_is_believed(meter))
        must = bar_size_of(cycle, BOUND_MUST);
    if (!runs_along_axis(cycle->motion->heading))
        keep_diameter(&may, &must, cycle);
    sizing->found = meter ? verdict->size : verdict->alone;
    sizing->face_doubt = lesser(verdict->doubt.overhang, BAR_OVERHANG - may.overhang);
    sizing->shift = lesser(fabs(verdict->size.overhang) + verdict->doubt.overhang, BAR_OVERHANG);
    set_runout(cycle, greater(high_spot - may.oversize, 0));
    bool changed = move_bound(cycle, BOUND_MUST, must);
    return move_bound(cycle, load_bound(cycle), may) || changed;
}

bool bar_note_unseen(struct bar_sizing *sizing, const struct cycle_data *cycle, bool unseen)
{
    bool feared = unseen && bar_quality(cycle) == QUALITY_ROUGH && !sizing->off_size;
    if (feared == sizing->feared)
        return false;
    sizing->feared = feared;
    struct bar_size size =
        feared ? (struct bar_size){BAR_OVERSIZE, BAR_OVERHANG} : largest_stated(cycle);
    return bar_resize(cycle, load_bound(cycle), size);
}

// 0 while the bar is as stated with a chance of `sure`, and 1 from `unsure` down.
static double share_of_doubt(const struct bar_verdict *verdict, double sure, double unsure)
{
    return clamp((sure - verdict->as_stated) / (sure - unsure), 0, 1);
}

bool bar_accept_as_stated(struct bar_sizing *sizing, const struct bar_verdict *verdict,
                          const struct cycle_data *cycle, bool metered)
{
    double misplaced = share_of_doubt(verdict, ANY_BAR, LIKELY);
    // A meter will show a thick bar as a ratio. Without one, the feed must allow for it.
    double high_spot = metered ? BAR_RUNOUT * share_of_doubt(verdict, ROUND_BAR, ANY_BAR)
                               : misplaced * greater(verdict->alone.oversize, 0);
    bool changed = cycle->stock->bounds[load_bound(cycle)].runout != high_spot;
    set_runout(cycle, high_spot);
    // From the far end the face is not seen, so that doubt says nothing of the steps.
    sizing->shift = cycle->motion->heading.axial < 0 ? 0 : misplaced * BAR_OVERHANG;
    sizing->face_doubt = sizing->shift / 2;
    return changed;
}

double bar_load_ratio(const struct bar_verdict *verdict, const struct cycle_data *cycle)
{
    double larger_by = bar_size_of(cycle, load_bound(cycle)).oversize - verdict->size.oversize;
    return greater(
        verdict->hardness / greater(1 + larger_by / (verdict->doubling + 1e-9), LEAST_CUT), 1);
}

bool bar_trim(struct bar_sizing *sizing, const struct cycle_data *cycle, const struct meter *meter)
{
    enum stock_bound bound = load_bound(cycle);
    struct bar_size size = bar_size_of(cycle, bound);
    double trimmed =
        greater(size.oversize - meter_shortfall(meter) * cycle->cut.depth, sizing->thinnest);
    if (!sizing->off_size || trimmed > size.oversize - LEAST_TRIM * cycle->cut.depth)
        return false;
    sizing->found.oversize = lesser(sizing->found.oversize, trimmed);
    return bar_resize(cycle, bound, (struct bar_size){trimmed, size.overhang});
}

bool bar_take_air(const struct cycle_data *cycle)
{
    struct bar_size must = bar_size_of(cycle, BOUND_MUST);
    return bar_resize(cycle, BOUND_MUST,
                      (struct bar_size){must.oversize - BAR_OVERSIZE, -BAR_OVERHANG});
}

bool bar_take_back(struct bar_sizing *sizing, const struct cycle_data *cycle)
{
    enum stock_bound bound = load_bound(cycle);
    if (!bar_resize(cycle, bound, larger(bar_size_of(cycle, bound), largest_stated(cycle))))
        return false;
    sizing->thinnest = INFINITY;
    sizing->found.oversize = greater(sizing->found.oversize, 0);
    return true;
}
