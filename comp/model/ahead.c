// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/ahead.h"

#include "model/contact.h"
#include "model/rolling.h"

enum { PROBES_IN_SIGHT = 32, LOOKS_A_PERIOD = 2, SOLVES_A_BEAT = 4 };
#define TURNED 0.01        // radians of heading that make the probes stale
#define SPEED_CHANGED 0.05 // and the share of spindle speed, where the force law depends on it

static uint32_t slot(uint32_t index)
{
    return index % AHEAD_PROBES;
}

static double free_rolling(const struct scene *scene, const struct cut *cut, double tip_radius)
{
    const struct cup *cup = scene->cup;
    double factor = scene->cut.factor > 0 ? scene->cut.factor : cup->usual_factor;
    return rolling_for_limits(cup, tip_radius,
                              rolling_balance(cup, cut->pieces, cut->count, factor));
}

static void solve(struct ahead *ahead, uint32_t index, const struct scene *scene, double scale)
{
    struct probe *probe = &ahead->probes[slot(index)];
    struct allowance allowance = {INFINITY, LIMIT_NONE};
    if (probe->touches)
        allowance =
            allowance_for(scene->cup, &ahead->demands[slot(index)], scale, spindle_rate(scene));
    probe->feed = (float)lesser(allowance.feed, 1e9);
    probe->limit = allowance.limit;
}

static void look(struct ahead *ahead, uint32_t index, const struct scene *scene, double scale)
{
    const struct path *path = scene->path;
    struct probe *probe = &ahead->probes[slot(index)];
    struct vec2 tip = vec2_add(path->tip, path->heading, probe->distance - path->distance);
    tip.radial = greater(tip.radial, 0);

    struct contact contact;
    struct cut cut;
    contact_find(&contact, scene->stock, scene->blank, scene->cup, tip, path->heading);
    cut_build(&cut, scene->cup, &contact, tip.radial, path->heading, spindle_rate(scene));
    probe->touches = cut.count > 0;
    probe->firm = cut_is_firm(&cut, scene->cup);
    if (probe->touches) {
        struct edge_loads loads =
            edge_loads(scene->cup, cut.pieces, cut.count, free_rolling(scene, &cut, tip.radial));
        ahead->demands[slot(index)] = demand_of(&loads, cut.top_chip);
    }
    solve(ahead, index, scene, scale);
}

// mm ahead that must be known to brake in time.
static double horizon(const struct scene *scene, double programmed)
{
    double speed = greater(scene->path->speed, 0);
    double per_turn = speed / greater(scene->spindle->speed, 0.1);
    double soon = lesser(programmed * greater(scene->knob, 1), 1.5 * per_turn + 0.1);
    return tolerance_ahead(scene) + soon + speed * OVERRIDE_DELAY +
           square(speed) / (2 * braking(scene));
}

// mm behind that the blank's tolerance and the chip's last turn still reach.
static double hindsight(const struct scene *scene)
{
    return tolerance_ahead(scene) + scene->cut.feed / 2;
}

static void drop_passed(struct ahead *ahead, const struct scene *scene)
{
    double now = scene->path->distance;
    double forgotten = now - hindsight(scene);
    while (ahead->here != ahead->next && ahead->probes[slot(ahead->here)].distance < now)
        ahead->here++;
    // One probe more is kept, to mark where the next one's stretch begins.
    while (ahead->here - ahead->oldest > 1 &&
           (ahead->probes[slot(ahead->oldest + 1)].distance < forgotten ||
            ahead->next - ahead->oldest == AHEAD_PROBES))
        ahead->oldest++;
}

// Adds a probe if one is due.
static bool extend(struct ahead *ahead, const struct scene *scene, double scale, double reach)
{
    double now = scene->path->distance;
    double spacing = greater((reach + hindsight(scene)) / PROBES_IN_SIGHT,
                             greater(BLANK_PITCH, 2 * scene->path->advance));
    double frontier = now - spacing;
    if (ahead->here != ahead->next)
        frontier = ahead->probes[slot(ahead->next - 1)].distance;
    if (frontier >= now + reach + spacing || ahead->next - ahead->oldest == AHEAD_PROBES)
        return false;
    ahead->probes[slot(ahead->next)].distance = frontier + spacing;
    look(ahead, ahead->next++, scene, scale);
    return true;
}

// The old probes stay in force until renewed, nearest first, so a bend releases nothing.
static void note_staleness(struct ahead *ahead, const struct scene *scene)
{
    double turned = 1 - vec2_dot(ahead->heading, scene->path->heading);
    bool sped = scene->cup->settings.speed_exponent != 0 &&
                fabs(spindle_rate(scene) - ahead->spindle) > SPEED_CHANGED * ahead->spindle;
    bool cornered = turned > square(20 * TURNED) / 2;
    if (cornered || (!ahead->stale && (turned > square(TURNED) / 2 || sped))) {
        ahead_renew(ahead);
        ahead->heading = scene->path->heading;
        ahead->spindle = spindle_rate(scene);
    }
}

static bool renew_one(struct ahead *ahead, const struct scene *scene, double scale)
{
    if (ahead->renewing - ahead->here > ahead->next - ahead->here)
        ahead->renewing = ahead->here; // the tip has overtaken it
    if (ahead->renewing == ahead->next)
        ahead->stale = false;
    if (ahead->stale)
        look(ahead, ahead->renewing++, scene, scale);
    return ahead->stale;
}

void ahead_renew(struct ahead *ahead)
{
    ahead->stale = true;
    ahead->renewing = ahead->here;
}

// The load ratio and the spindle's speed drift, and the probes' allowances follow in turn.
static void solve_some(struct ahead *ahead, const struct scene *scene, double scale)
{
    for (int i = 0; i < SOLVES_A_BEAT && ahead->oldest != ahead->next; i++) {
        if (++ahead->solving - ahead->oldest >= ahead->next - ahead->oldest)
            ahead->solving = ahead->oldest;
        solve(ahead, ahead->solving, scene, scale);
    }
}

bool ahead_step(struct ahead *ahead, const struct scene *scene, double scale, double programmed)
{
    if (!scene->path->has_heading || !scene->stock_known) {
        ahead->oldest = ahead->here = ahead->next;
        return true;
    }
    drop_passed(ahead, scene);
    // The beat has the cut's own section to work out, so looking is left to the other periods.
    if (scene->beat && scene->period < BEAT / 2) {
        solve_some(ahead, scene, scale);
        return true;
    }
    note_staleness(ahead, scene);
    double reach = horizon(scene, programmed);
    int looks = renew_one(ahead, scene, scale);
    while (looks < LOOKS_A_PERIOD && extend(ahead, scene, scale, reach))
        looks++;
    if (scene->beat)
        solve_some(ahead, scene, scale);
    return scene->beat || looks > 1;
}
