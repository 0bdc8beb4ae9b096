// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/lookahead.h"

#include "model/cutting/contact.h"
#include "model/cutting/rolling_speed.h"

enum { PROBES_IN_SIGHT = 32, LOOKS_A_PERIOD = 2, SOLVES_A_BEAT = 4, MOST_REPEATS = 7 };
#define TURNED 0.01        // radians of heading that make the probes stale
#define DRIFTED 0.002      // share of load ratio or spindle speed that calls for solving again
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

static struct vec2 tip_at(const struct path *path, double distance)
{
    struct vec2 tip = vec2_add(path->tip, path->heading, distance - path->distance);
    return (struct vec2){tip.axial, greater(tip.radial, 0)};
}

static void find_contact(struct ahead *ahead, const struct scene *scene, double distance)
{
    struct vec2 tip = tip_at(scene->path, distance);
    ahead->found.tip_radius = tip.radial;
    ahead->found.heading = scene->path->heading;
    contact_find(&ahead->found.contact, scene->stock, scene->blank, scene->cup, tip,
                 scene->path->heading);
}

static void divide_contact(struct ahead *ahead, const struct scene *scene)
{
    cut_build(&ahead->cut, scene->cup, &ahead->found, spindle_rate(scene));
    ahead->weighed = ahead->found;
    ahead->repeats = 0;
}

static void weigh_cut(struct ahead *ahead, uint32_t index, const struct scene *scene, double scale)
{
    const struct cut *cut = &ahead->cut;
    struct probe *probe = &ahead->probes[slot(index)];
    probe->touches = cut->count > 0;
    probe->firm = cut_is_firm(cut, scene->cup);
    if (probe->touches) {
        double rolling = free_rolling(scene, cut, ahead->weighed.tip_radius);
        struct edge_loads loads = edge_loads(scene->cup, cut->pieces, cut->count, rolling);
        ahead->demands[slot(index)] = demand_of(&loads, cut->top_chip);
    }
    solve(ahead, index, scene, scale);
}

// Where the cut goes on unchanged, a new probe is a copy of the one before it.
static bool repeat_probe(struct ahead *ahead)
{
    if (ahead->stale || ahead->next == ahead->oldest || ahead->repeats >= MOST_REPEATS ||
        !engagement_is_like(&ahead->found, &ahead->weighed))
        return false;
    uint32_t from = slot(ahead->next - 1);
    uint32_t to = slot(ahead->next);
    double distance = ahead->probes[to].distance;
    ahead->probes[to] = ahead->probes[from];
    ahead->probes[to].distance = distance;
    ahead->demands[to] = ahead->demands[from];
    ahead->repeats++;
    return true;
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

static void work_on_next(struct ahead *ahead, const struct scene *scene, double scale)
{
    if (ahead->stage == STAGE_NONE) {
        find_contact(ahead, scene, ahead->probes[slot(ahead->next)].distance);
        if (repeat_probe(ahead))
            solve(ahead, ahead->next++, scene, scale);
        else
            ahead->stage = STAGE_FOUND;
    } else if (ahead->stage == STAGE_FOUND) {
        divide_contact(ahead, scene);
        ahead->stage = STAGE_DIVIDED;
    } else {
        weigh_cut(ahead, ahead->next++, scene, scale);
        ahead->stage = STAGE_NONE;
    }
}

// Works on the next probe if one is due. True if more are wanted at once.
static bool extend(struct ahead *ahead, const struct scene *scene, double scale, double reach)
{
    double now = scene->path->distance;
    double spacing = greater((reach + hindsight(scene)) / PROBES_IN_SIGHT,
                             greater(BLANK_PITCH, 4 * scene->path->advance));
    double frontier = now - spacing;
    if (ahead->here != ahead->next)
        frontier = ahead->probes[slot(ahead->next - 1)].distance;
    if (frontier >= now + reach + spacing || ahead->next - ahead->oldest == AHEAD_PROBES)
        return false;
    bool hurry = frontier < now + reach;
    if (ahead->stage == STAGE_NONE)
        ahead->probes[slot(ahead->next)].distance = frontier + spacing;
    do
        work_on_next(ahead, scene, scale);
    while (hurry && ahead->stage != STAGE_NONE); // three times at most
    return hurry;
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
    if (!ahead->stale)
        return false;
    ahead->stage = STAGE_NONE;
    find_contact(ahead, scene, ahead->probes[slot(ahead->renewing)].distance);
    divide_contact(ahead, scene);
    weigh_cut(ahead, ahead->renewing++, scene, scale);
    return true;
}

void ahead_renew(struct ahead *ahead)
{
    ahead->stale = true;
    ahead->renewing = ahead->here;
}

// The load ratio and the spindle's speed drift, and the probes' allowances follow in turn.
static void solve_some(struct ahead *ahead, const struct scene *scene, double scale)
{
    double spindle = spindle_rate(scene);
    if (fabs(scale - ahead->solved_scale) > DRIFTED * scale ||
        fabs(spindle - ahead->solved_spindle) > DRIFTED * spindle) {
        ahead->solved_scale = scale;
        ahead->solved_spindle = spindle;
        ahead->unsolved = (int)(ahead->next - ahead->oldest);
    }
    for (int i = 0; i < SOLVES_A_BEAT && ahead->unsolved > 0; i++, ahead->unsolved--) {
        if (++ahead->solving - ahead->oldest >= ahead->next - ahead->oldest)
            ahead->solving = ahead->oldest;
        solve(ahead, ahead->solving, scene, scale);
    }
}

static void look_further(struct ahead *ahead, const struct scene *scene, double scale,
                         double programmed)
{
    note_staleness(ahead, scene);
    double reach = horizon(scene, programmed);
    int looks = renew_one(ahead, scene, scale);
    while (looks < LOOKS_A_PERIOD && extend(ahead, scene, scale, reach))
        looks++;
}

bool ahead_step(struct ahead *ahead, const struct scene *scene, double scale, double programmed)
{
    if (!scene->path->has_heading || !scene->stock_known) {
        ahead->oldest = ahead->here = ahead->next;
        ahead->unsolved = 0;
        ahead->stage = STAGE_NONE;
        return true;
    }
    drop_passed(ahead, scene);
    if (scene->beat.free)
        look_further(ahead, scene, scale, programmed);
    if (scene->beat.outlook)
        solve_some(ahead, scene, scale);
    return scene->beat.outlook;
}
