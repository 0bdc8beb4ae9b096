// SPDX-License-Identifier: GPL-2.0-or-later
// What the cups for turning, facing and boring share: they are one circle, set three ways.
#ifndef CUPCUT_MODEL_CUTTING_ROUND_EDGE_H
#define CUPCUT_MODEL_CUTTING_ROUND_EDGE_H

#include "model/cutting/contact.h"
#include "model/cutting/removal.h"

struct edge_place round_edge_at(const struct cutter *cutter, double tip_radius, double along);
struct edge_point round_edge_point(const struct cutter *cutter, double tip_radius, double along);
struct range round_edge_leading(const struct cutter *cutter, double tip_radius,
                                struct vec2 heading);
struct edge_bend round_edge_bend(const struct cutter *cutter, double tip_radius, double along);
struct vec2 round_edge_farthest(const struct cutter *cutter, double tip_radius,
                                struct vec2 direction);
void round_edge_measure(const struct cutter *cutter, struct engagement *engagement);
// Rolling with the material at the tip.
double round_edge_rolling(const struct cutter *cutter, double tip_radius);
// For a cup whose centre lies straight out from its tip, or straight in.
struct range round_edge_across(const struct cutter *cutter, double tip_radius, double offset);

// clang-format off
#define ROUND_EDGE_SHAPE(at_, bend_, across_) { \
    .at = (at_), .leading = round_edge_leading, .bend = (bend_), \
    .across = (across_), .farthest = round_edge_farthest, .measure = round_edge_measure}

#define ROUND_EDGE_SCHEME(shape_, prepare_, divide_) { \
    .has_forces = true, .needs_diameter = true, .rolls = true, .usual_feed = 0.3, \
    .shape = (shape_), .prepare = (prepare_), .point = round_edge_point, \
    .nominal_rolling = round_edge_rolling, .first_rolling = round_edge_rolling, \
    .lever = lever_at_tip, .find_contact = contact_find, .overlap = contact_overlap, \
    .divide = (divide_), .remove = removal_sweep}
// clang-format on

#endif
