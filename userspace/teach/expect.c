// SPDX-License-Identifier: GPL-2.0-or-later
#include "teach/expect.h"

#include "model/cutting/rolling_speed.h"
#include "model/cutting/scheme.h"

#define LEAST_SLIP 0.01 // at which the cut's grip on the cup is measured
#define MOST_SLIP 0.9
#define SETTLED 0.001 // share of the slip
enum { MOST_ROUNDS = 50 };

// One sample's cut, ready to be summed at any speed of the cup.
struct weighing {
    const struct cutter *cup;
    struct chip_section cut;
    double factor;  // feed_factor()
    double balance; // the cup's turns per spindle turn
};

static struct edge_loads loads_at(const struct weighing *weighing, double rolling)
{
    return edge_loads(weighing->cup, weighing->cut.pieces, weighing->cut.count, rolling);
}

// The true chip lies between this turn's edge and the last one's, so half a feed behind
// the model's. The cup rolls faster there, and by more at a higher feed, which would pass for drag.
static double true_balance(const struct weighing *weighing, const struct sample *sample)
{
    struct engagement behind = sample->engagement;
    struct chip_section cut;
    struct vec3 tangent = weighing->cup->setting.tangent;
    struct vec2 along = {tangent.axial, tangent.radial};
    double lag = sample->feed / 2 * vec2_dot(behind.heading, along) / (vec2_length(along) + 1e-300);
    for (int i = 0; i < behind.contact.count; i++) {
        behind.contact.arcs[i].from -= lag;
        behind.contact.arcs[i].to -= lag;
    }
    chip_section_build(&cut, weighing->cup, &behind, sample->spindle);
    for (int i = 0; i < cut.count && i < weighing->cut.count; i++)
        cut.pieces[i].load = weighing->cut.pieces[i].load;
    return rolling_balance(weighing->cup, cut.pieces, cut.count, weighing->factor);
}

// The slip for each N m of drag. It is not quite constant, so it is found at this drag's own slip.
static double give_at(const struct weighing *weighing, double drag)
{
    double give = 0, slip = 0, next = LEAST_SLIP;
    for (int round = 0; round < MOST_ROUNDS && fabs(next - slip) > SETTLED * slip; round++) {
        slip = next;
        struct edge_loads loads = loads_at(weighing, weighing->balance * (1 - slip));
        double drive = loads.chip.cutter_torque * weighing->factor + loads.flank.cutter_torque;
        give = drive > 0 ? slip * METRE / drive : 0;
        next = clamp(drag * give, LEAST_SLIP, MOST_SLIP);
    }
    return give;
}

// The load goes as the chip to the power of -MC, so its slope is a mean of the chip's logarithm.
static double slope_by_mc(const struct chip_section *cut, double feed)
{
    double sum = 0, weights = 0;
    for (const struct edge_piece *piece = cut->pieces; piece < cut->pieces + cut->count; piece++) {
        double weight = piece->load * piece->length * piece->point.across_speed;
        sum += weight > 0 ? weight * log(piece->chip * feed) : 0;
        weights += weight;
    }
    return weights > 0 ? -sum / weights : 0;
}

// `rubbing` is the same cup with a FLANK_LOAD of 1.
static struct expectation expect(const struct sample *sample, const struct cutter *cup,
                                 const struct cutter *rubbing, const struct constants *constants)
{
    const struct engagement *engagement = &sample->engagement;
    struct weighing weighing = {.cup = cup, .factor = feed_factor(cup, sample->feed)};
    struct chip_section *cut = &weighing.cut;
    chip_section_build(cut, cup, engagement, sample->spindle);
    weighing.balance = rolling_balance(cup, cut->pieces, cut->count, weighing.factor);
    double ideal = rolling_ideal(cup, engagement->tip_radius, weighing.balance);
    bool rolls_freely = cutter_scheme(cup)->rolls && !cutter_is_driven(cup);
    double give = rolls_freely ? give_at(&weighing, constants->drag) : 0;
    double to_rpm = sample->spindle / TURN / RPM;
    double rolling = weighing.balance * (1 - lesser(constants->drag * give, MOST_SLIP));
    if (rolls_freely && cup->settings.cutter_counts == 0)
        rolling = ideal / constants->pace; // the setup's word for it is all there is
    else if (cutter_is_driven(cup) || constants->erratic)
        rolling = sample->rolled / to_rpm / constants->pace;
    struct edge_loads loads = loads_at(&weighing, rolling);
    double to_load = sample->share * sample->per_torque / METRE;
    return (struct expectation){
        .chip_load = loads.chip.torque * weighing.factor * to_load / constants->kc,
        .slope = slope_by_mc(cut, sample->feed),
        .flank_load = edge_loads(rubbing, cut->pieces, cut->count, rolling).flank.torque * to_load,
        .free = true_balance(&weighing, sample) * to_rpm,
        .balance = weighing.balance * to_rpm,
        .ideal = ideal / cup->settings.rolling_factor * to_rpm,
        .give = give,
    };
}

void trial_expect(struct trial *trial, const struct constants *constants)
{
    struct cutter cup;
    struct tool_settings settings = trial->cup;
    settings.kc = constants->kc;
    settings.mc = constants->mc;
    settings.flank_load = constants->flank;
    settings.balance_factor =
        1; // speeds here are the theory's, and `pace` turns them into true ones
    cutter_prepare(&cup, &settings);
    if (cup.outline.count > 0)
        cutter_take_outline(&cup, &trial->shape);
    struct cutter rubbing = cup;
    rubbing.settings.flank_load = 1;
    for (struct sample *sample = trial->samples; sample < trial->samples + trial->count; sample++)
        if (sample->cutting)
            sample->expected = expect(sample, &cup, &rubbing, constants);
}
