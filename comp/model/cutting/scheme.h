// SPDX-License-Identifier: GPL-2.0-or-later
// All that differs from one SCHEME to the next. Each has a file, scheme_NAME.c, that fills one of
// these; nothing else in the model asks which scheme is in use.
#ifndef CUPCUT_MODEL_CUTTING_SCHEME_H
#define CUPCUT_MODEL_CUTTING_SCHEME_H

#include "model/cutting/chip_section.h"
#include "model/cutting/stock_pages.h"
#include "model/cutting/tool_track.h"

// A point of the edge, from the spindle's axis at the tip, and its unit tangent.
struct edge_place {
    struct vec3 place, tangent;
};

// The geometry of an edge that meets the stock's section. `along` is in mm along the edge.
// contact.c, removal.c and chip_section.c do the rest with these.
struct edge_shape {
    struct edge_place (*at)(const struct cutter *cutter, double tip_radius, double along);
    // The stretch that faces a unit heading.
    struct range (*leading)(const struct cutter *cutter, double tip_radius, struct vec2 heading);
    // Where the edge next changes between straight and round, and its radius until then; 0 if
    // it is straight.
    struct edge_bend {
        double until, radius;
    } (*bend)(const struct cutter *cutter, double tip_radius, double along);
    // The radii that the tool sweeps as the work turns, at an axial offset from the tip.
    struct range (*across)(const struct cutter *cutter, double tip_radius, double offset);
    // The axial offset and the radius of the tool's farthest point in a unit direction.
    struct vec2 (*farthest)(const struct cutter *cutter, double tip_radius, struct vec2 direction);
    // Sets the depth of a contact, and whether the edge can take it.
    void (*measure)(const struct cutter *cutter, struct engagement *engagement);
};

struct cutting_scheme {
    bool has_forces;      // if not, only the load meter can hold its limits, and it needs no blank
    bool needs_diameter;  // of the blank; if not, its face is enough
    bool rolls;           // the edge is a cup that can turn
    bool engages_at_once; // its whole load comes in one step, or not at all
    bool steps_in;        // its load can come faster than the chip's last turn is cut
    double usual_feed;    // mm a turn
    const struct edge_shape *shape; // NULL if it does not meet the section

    void (*prepare)(struct cutter *cutter);
    // `along` is in mm; a cup's runs from the tip, or from the sphere's axis of symmetry.
    struct edge_point (*point)(const struct cutter *cutter, double tip_radius, double along);
    // Turns of the cup per spindle turn: by the papers, and as it would be if it began to cut.
    double (*nominal_rolling)(const struct cutter *cutter, double tip_radius);
    double (*first_rolling)(const struct cutter *cutter, double tip_radius);

    // mm: the spindle's torque over the resultant force, in a typical cut.
    double (*lever)(const struct cutter *cutter, double tip_radius);

    // Fills the contact of an engagement that has its tip and heading.
    void (*find_contact)(const struct stock_view *view, const struct cutter *cutter,
                         double tip_axial, struct engagement *engagement);
    // mm by which the tool, made larger by `margin` (or smaller, if that is negative), lies in the
    // stock; 0 if it is clear.
    double (*overlap)(const struct stock_view *view, const struct cutter *cutter, struct vec2 tip,
                      struct vec2 margin);
    void (*divide)(struct chip_section *section, const struct cutter *cutter,
                   const struct engagement *engagement, double spindle);
    void (*remove)(const struct stock_view *view, const struct cutter *cutter,
                   const struct stroke *stroke);
};

extern const struct cutting_scheme turning_scheme, sphere_scheme, generating_scheme, facing_scheme,
    boring_scheme, insert_scheme;

// The state holds a scheme's number, never its address, so that a copy of it resumes a run.
static inline const struct cutting_scheme *scheme_of(const struct tool_settings *settings)
{
    static const struct cutting_scheme *const schemes[SCHEME_COUNT] = {
        [SCHEME_TURNING] = &turning_scheme,       [SCHEME_SPHERE] = &sphere_scheme,
        [SCHEME_GENERATING] = &generating_scheme, [SCHEME_FACING] = &facing_scheme,
        [SCHEME_BORING] = &boring_scheme,         [SCHEME_INSERT] = &insert_scheme};
    return schemes[(uint32_t)settings->scheme % SCHEME_COUNT];
}

static inline const struct cutting_scheme *cutter_scheme(const struct cutter *cutter)
{
    return scheme_of(&cutter->settings);
}

static inline double cutter_lever(const struct cutter *cutter, double tip_radius)
{
    return cutter_scheme(cutter)->lever(cutter, tip_radius);
}

#endif
