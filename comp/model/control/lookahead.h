// SPDX-License-Identifier: GPL-2.0-or-later
// Look-ahead: probes of the stock along the program's path, or else along the tool's heading, each
// with the feed that it allows.
//
// A period adds or renews only one or two probes, and reuses the rest.
#ifndef CUPCUT_MODEL_CONTROL_LOOKAHEAD_H
#define CUPCUT_MODEL_CONTROL_LOOKAHEAD_H

#include "model/control/move_end.h"

enum { LOOKAHEAD_PROBES = 128 };

// A probe is made in three stages, which take a period each unless there is a hurry.
enum stage { STAGE_NONE, STAGE_FOUND, STAGE_DIVIDED };

struct lookahead {
    uint32_t oldest, next;               // the ring, in order of distance
    uint32_t here;                       // the first probe that the tip has not passed
    uint32_t renewing;                   // the next probe to look at again, while that is under way
    bool stale;                          // it is
    uint32_t first_fresh;                // the first probe that it need not reach
    uint32_t solving;                    // the next probe whose allowance is brought up to date
    int32_t unsolved;                    // how many still need that
    double solved_scale, solved_spindle; // for which it was last begun
    int32_t stage;                       // enum stage: how far the probe at `next` has got
    struct engagement found;
    double found_at;           // mm, axial: the tip's place for that
    struct engagement weighed; // the last that was summed in full
    int32_t repeats;           // how many probes since have copied its demand
    struct vec2 heading;       // with which the probes were last begun or renewed
    double spindle;            // radians/s, likewise
    double rolling;            // a driven cup's turns per spindle turn, likewise

    uint32_t finding; // path_follower.findings when they were; 0: they go straight on
    double sight;     // mm, as tool_motion.distance: probes past this had no path to follow

    struct move_end ends[SEQUEL_COUNT];

    // A probe stands for the path from the probe before it. These are read in every period, so
    // they are kept small and apart from the demands.
    struct probe {
        double distance;    // mm, as tool_motion.distance
        float feed;         // mm a turn that the limits allow there
        float tolerance;    // mm along the path by which the stock may be off there
        float sure_load;    // as in struct current_cut
        uint8_t limit;      // enum limit
        bool touches, firm; // stock that may be there
        bool sure;          // it is firm in stock that must be there
    } probes[LOOKAHEAD_PROBES];
    struct demand demands[LOOKAHEAD_PROBES];
    struct chip_section cut; // the pieces of `weighed`
};

// What the probes say of the neighbourhood that STOCK_TOLERANCE leaves in doubt.
struct lookahead_summary {
    struct feed_limit allowed; // for this period, with braking allowed for
    double lasting_feed;       // mm a turn: as much of that as will still be allowed in a while
    double least_feed;         // mm a turn: the lowest that any probe allows, however far off
    bool stock_ahead;          // some probe touches stock
    bool surely_cutting;       // the edge cuts on, even if the blank ends early
    bool surely_air;           // it cuts nothing, even if the blank begins early or ends late
    // N mm at 1 mm a turn by which the true chip torque may lie below or above the model's
    double torque_below, torque_above;
};

// `scale` is true load over modelled load; `programmed` is the feed at full override, mm a turn.
// True if the summary should be read again.
bool lookahead_step(struct lookahead *lookahead, const struct cycle_data *cycle, double scale,
                    double programmed);
// The blank or the setup has changed under the probes.
void lookahead_renew(struct lookahead *lookahead);

struct lookahead_summary lookahead_summarise(const struct lookahead *lookahead,
                                             const struct cycle_data *cycle);

#endif
