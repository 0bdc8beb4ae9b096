// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/lookahead.h"

#include "model/measure/bar_geometry.h"
#include "model/measure/path_follower.h"

enum { PROBES_IN_SIGHT = 32, LOOKS_A_PERIOD = 2, SOLVES_AT_ONCE = 4, MOST_REPEATS = 7 };
#define TURNED 0.01         // radians of heading that make the probes stale
#define CORNER 0.2          // and that make them so wrong that a renewal under way starts again
#define BESIDE_CORNER 0.005 // mm
#define DRIFTED 0.002       // share of load ratio or spindle speed that calls for solving again
// Share of a speed that makes the probes stale: the spindle's, where the force law depends on it,
// or a driven cup's.
#define SPEED_CHANGED 0.05
#define SLOWEST_SPINDLE 0.1 // turns/s; it only keeps the feed per turn finite
// The feed cannot rise by more than this share, and this many mm a turn, before more probes are
// made.
#define FEED_GROWTH 1.5
#define FEED_STEP 0.1
enum { PERIODS_A_PROBE = 9 }; // one takes three that have room, and a round of eight has three

static uint32_t slot(uint32_t index)
{
    return index % LOOKAHEAD_PROBES;
}

static void solve(struct lookahead *lookahead, uint32_t index, const struct cycle_data *cycle,
                  double scale)
{
    struct probe *probe = &lookahead->probes[slot(index)];
    struct feed_limit allowed = {INFINITY, LIMIT_NONE};
    if (probe->touches)
        allowed = feed_limit_for(cycle->cutter, &lookahead->demands[slot(index)], scale,
                                 spindle_rate(cycle));
    probe->feed = (float)lesser(allowed.feed, 1e9);
    probe->limit = allowed.limit;
}

static void find_contact(struct lookahead *lookahead, uint32_t index,
                         const struct cycle_data *cycle)
{
    const struct tool_motion *motion = cycle->motion;
    struct probe *probe = &lookahead->probes[slot(index)];
    double ahead = probe->distance - motion->distance;
    struct pose pose = {vec2_add(motion->tip, motion->heading, ahead), motion->heading};
    if (cycle->path) {
        pose = path_ahead(cycle, ahead);
        if (ahead > path_in_sight(cycle))
            lookahead->sight = motion->distance + path_in_sight(cycle);
    }
    probe->tolerance = (float)tolerance_along(cycle, pose.heading);
    lookahead->found_at = pose.tip.axial;
    lookahead->found = stock_engagement(cycle, load_bound(cycle), pose.tip, pose.heading);
}

static void divide_contact(struct lookahead *lookahead, const struct cycle_data *cycle)
{
    chip_section_build(&lookahead->cut, cycle->cutter, &lookahead->found, spindle_rate(cycle));
    lookahead->weighed = lookahead->found;
    lookahead->repeats = 0;
}

static void weigh_cut(struct lookahead *lookahead, uint32_t index, const struct cycle_data *cycle,
                      double scale)
{
    const struct chip_section *cut = &lookahead->cut;
    struct probe *probe = &lookahead->probes[slot(index)];
    probe->touches = cut->count > 0;
    probe->firm = is_firm_length(cycle->cutter, cut->length);
    probe->sure = stock_is_surely_cut(cycle, &lookahead->weighed);
    probe->sure_load = cycle->threading ? 0 : (float)contact_sure_load(&lookahead->weighed.contact);
    if (probe->touches) {
        lookahead->demands[slot(index)] = planned_demand(cycle, cut, lookahead->weighed.tip_radius);
        bar_allow_for_runout(&lookahead->demands[slot(index)], cycle, &lookahead->weighed,
                             lookahead->found_at);
    }
    solve(lookahead, index, cycle, scale);
}

// Where the cut goes on unchanged, a new probe is a copy of the one before it.
static bool repeat_probe(struct lookahead *lookahead)
{
    if (lookahead->stale || lookahead->next == lookahead->oldest ||
        lookahead->repeats >= MOST_REPEATS ||
        !engagement_is_like(&lookahead->found, &lookahead->weighed))
        return false;
    uint32_t from = slot(lookahead->next - 1);
    uint32_t to = slot(lookahead->next);
    double distance = lookahead->probes[to].distance;
    lookahead->probes[to] = lookahead->probes[from];
    lookahead->probes[to].distance = distance;
    lookahead->demands[to] = lookahead->demands[from];
    lookahead->repeats++;
    return true;
}

// mm ahead that must be known to brake in time.
static double horizon(const struct cycle_data *cycle, double programmed)
{
    double speed = greater(cycle->motion->speed, 0);
    double per_turn = speed / greater(cycle->spindle->speed, SLOWEST_SPINDLE);
    double soon = lesser(programmed * greater(cycle->knob, 1), FEED_GROWTH * per_turn + FEED_STEP);
    double tolerance =
        cycle->path ? cycle->cutter->settings.stock_tolerance : tolerance_ahead(cycle);
    return tolerance + soon + stopping_distance(cycle, speed);
}

// mm behind that the blank's tolerance and the chip's last turn still reach.
static double hindsight(const struct cycle_data *cycle)
{
    return tolerance_ahead(cycle) + cycle->cut.feed / 2;
}

static void drop_passed(struct lookahead *lookahead, const struct cycle_data *cycle)
{
    double now = cycle->motion->distance;
    double forgotten = now - hindsight(cycle);
    while (lookahead->here != lookahead->next &&
           lookahead->probes[slot(lookahead->here)].distance < now)
        lookahead->here++;
    // One probe more is kept, to mark where the next one's stretch begins.
    while (lookahead->here - lookahead->oldest > 1 &&
           (lookahead->probes[slot(lookahead->oldest + 1)].distance < forgotten ||
            lookahead->next - lookahead->oldest == LOOKAHEAD_PROBES))
        lookahead->oldest++;
}

static void work_on_next(struct lookahead *lookahead, const struct cycle_data *cycle, double scale)
{
    if (lookahead->stage == STAGE_NONE) {
        find_contact(lookahead, lookahead->next, cycle);
        if (repeat_probe(lookahead))
            solve(lookahead, lookahead->next++, cycle, scale);
        else
            lookahead->stage = STAGE_FOUND;
    } else if (lookahead->stage == STAGE_FOUND) {
        divide_contact(lookahead, cycle);
        lookahead->stage = STAGE_DIVIDED;
    } else {
        weigh_cut(lookahead, lookahead->next++, cycle, scale);
        lookahead->stage = STAGE_NONE;
    }
}

// The load is often highest on one side of a corner, so each side gets a probe, if there is room.
static double next_distance(const struct lookahead *lookahead, const struct cycle_data *cycle,
                            double frontier, double spacing)
{
    if (!cycle->path || lookahead->here == lookahead->next ||
        lookahead->next - lookahead->oldest > LOOKAHEAD_PROBES - PROBES_IN_SIGHT)
        return frontier + spacing;
    double now = cycle->motion->distance;
    double corner =
        now + path_corner_within(cycle, (struct range){frontier - now, frontier + spacing - now});
    if (isinf(corner))
        return frontier + spacing;
    return frontier < corner - 2 * BESIDE_CORNER ? corner - BESIDE_CORNER : corner + BESIDE_CORNER;
}

// Works on the next probe if one is due. True if more are wanted at once.
static bool extend(struct lookahead *lookahead, const struct cycle_data *cycle, double scale,
                   double reach)
{
    double now = cycle->motion->distance;
    double spacing = greater((reach + hindsight(cycle)) / PROBES_IN_SIGHT,
                             greater(BLANK_PITCH, PERIODS_A_PROBE * cycle->motion->advance));
    double frontier = now - spacing;
    if (lookahead->here != lookahead->next)
        frontier = lookahead->probes[slot(lookahead->next - 1)].distance;
    if (frontier >= now + reach + spacing ||
        lookahead->next - lookahead->oldest == LOOKAHEAD_PROBES)
        return false;
    bool hurry = frontier < now + reach;
    if (lookahead->stage == STAGE_NONE)
        lookahead->probes[slot(lookahead->next)].distance =
            next_distance(lookahead, cycle, frontier, spacing);
    do
        work_on_next(lookahead, cycle, scale);
    while (hurry && lookahead->stage != STAGE_NONE); // three times at most
    return hurry;
}

// The tool has been found on it, or has left it, or more of it has come in sight.
static bool path_has_changed(const struct lookahead *lookahead, const struct cycle_data *cycle)
{
    if (!cycle->path)
        return lookahead->finding != 0;
    return lookahead->finding != cycle->follower->findings ||
           (!isinf(lookahead->sight) &&
            cycle->motion->distance + path_in_sight(cycle) > lookahead->sight + BLANK_PITCH);
}

// The old probes stay in force until renewed, nearest first, so a bend releases nothing.
static void note_staleness(struct lookahead *lookahead, const struct cycle_data *cycle)
{
    double turned = cycle->path ? 0 : 1 - vec2_dot(lookahead->heading, cycle->motion->heading);
    bool sped = cycle->cutter->settings.speed_exponent != 0 &&
                fabs(spindle_rate(cycle) - lookahead->spindle) > SPEED_CHANGED * lookahead->spindle;
    sped |= cutter_is_driven(cycle->cutter) &&
            fabs(cycle->cut.rolling - lookahead->rolling) > SPEED_CHANGED * lookahead->rolling;
    bool cornered = turned > square(CORNER) / 2 || path_has_changed(lookahead, cycle);
    if (cornered || (!lookahead->stale && (turned > square(TURNED) / 2 || sped))) {
        lookahead_renew(lookahead);
        lookahead->heading = cycle->motion->heading;
        lookahead->finding = cycle->path ? cycle->follower->findings : 0;
        lookahead->sight = INFINITY;
        lookahead->spindle = spindle_rate(cycle);
        lookahead->rolling = cycle->cut.rolling;
    }
}

static bool spans_corner(const struct lookahead *lookahead, uint32_t index,
                         const struct cycle_data *cycle)
{
    double now = cycle->motion->distance;
    double from = index == lookahead->here ? now : lookahead->probes[slot(index - 1)].distance;
    struct range stretch = {from - now, lookahead->probes[slot(index)].distance - now};
    return cycle->path && !isinf(path_corner_within(cycle, stretch));
}

static bool renew_one(struct lookahead *lookahead, const struct cycle_data *cycle, double scale)
{
    if (lookahead->renewing - lookahead->here > lookahead->next - lookahead->here)
        lookahead->renewing = lookahead->here; // the tip has overtaken it
    // Probes that were made since it began are fresh; chasing them would put off the next renewal.
    if (lookahead->renewing == lookahead->next ||
        (int32_t)(lookahead->renewing - lookahead->first_fresh) >= 0)
        lookahead->stale = false;
    if (!lookahead->stale)
        return false;
    lookahead->stage = STAGE_NONE;
    // They were not placed for this corner, so from here on they are made anew.
    if (spans_corner(lookahead, lookahead->renewing, cycle)) {
        lookahead->next = lookahead->renewing;
        lookahead->unsolved = (int)lesser(lookahead->unsolved, lookahead->next - lookahead->oldest);
        lookahead->stale = false;
        lookahead->repeats = MOST_REPEATS;
        return false;
    }
    find_contact(lookahead, lookahead->renewing, cycle);
    divide_contact(lookahead, cycle);
    weigh_cut(lookahead, lookahead->renewing++, cycle, scale);
    return true;
}

void lookahead_renew(struct lookahead *lookahead)
{
    lookahead->stale = true;
    lookahead->renewing = lookahead->here;
    lookahead->first_fresh = lookahead->next + 1; // one may be half made
}

// The load ratio and the spindle's speed drift, and the probes' allowances follow in turn.
static void solve_some(struct lookahead *lookahead, const struct cycle_data *cycle, double scale)
{
    double spindle = spindle_rate(cycle);
    if (fabs(scale - lookahead->solved_scale) > DRIFTED * scale ||
        fabs(spindle - lookahead->solved_spindle) > DRIFTED * spindle) {
        lookahead->solved_scale = scale;
        lookahead->solved_spindle = spindle;
        lookahead->unsolved = (int)(lookahead->next - lookahead->oldest);
    }
    for (int i = 0; i < SOLVES_AT_ONCE && lookahead->unsolved > 0; i++, lookahead->unsolved--) {
        if (++lookahead->solving - lookahead->oldest >= lookahead->next - lookahead->oldest)
            lookahead->solving = lookahead->oldest;
        solve(lookahead, lookahead->solving, cycle, scale);
    }
}

static void look_further(struct lookahead *lookahead, const struct cycle_data *cycle, double scale,
                         double programmed)
{
    note_staleness(lookahead, cycle);
    double reach = horizon(cycle, programmed);
    int looks = move_end_look(lookahead->ends, cycle, reach);
    looks += renew_one(lookahead, cycle, scale);
    while (looks < LOOKS_A_PERIOD && extend(lookahead, cycle, scale, reach))
        looks++;
}

bool lookahead_step(struct lookahead *lookahead, const struct cycle_data *cycle, double scale,
                    double programmed)
{
    if (!cycle->motion->has_heading || !cycle->stock_known) {
        lookahead->oldest = lookahead->here = lookahead->next;
        lookahead->unsolved = 0;
        lookahead->ends[SEQUEL_ALONG_AXIS] = lookahead->ends[SEQUEL_STRAIGHT_ON] =
            (struct move_end){0};
        lookahead->stage = STAGE_NONE;
        return true;
    }
    drop_passed(lookahead, cycle);
    if (cycle->schedule.free)
        look_further(lookahead, cycle, scale, programmed);
    if (cycle->schedule.ahead)
        solve_some(lookahead, cycle, scale);
    return cycle->schedule.ahead;
}
