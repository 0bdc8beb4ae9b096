// SPDX-License-Identifier: GPL-2.0-or-later
// The geometry of a window's pieces, for path_follower.c and path_ahead.c.
#ifndef CUPCUT_MODEL_MEASURE_PATH_PIECES_H
#define CUPCUT_MODEL_MEASURE_PATH_PIECES_H

#include "model/measure/path_follower.h"

// mm. The interpreter gives four decimals of an inch, and a chord lies a little inside its arc.
#define EXACT 0.008
#define MOST_ASKEW 0.3 // radians between the tool's heading and a piece that it is on
enum {
    PIECES_A_PERIOD = 16, // that any walk along the path may pass
    POSITION_LAG = 5,     // periods by which the joints follow distance-to-go
};

static inline struct vec2 mirrored(struct vec2 way, double side)
{
    return (struct vec2){way.axial, way.radial * side};
}

// NULL if the feed stops after `piece`, or the window ends.
static inline const struct path_piece *following(const struct path_window *window,
                                                 const struct path_piece *piece)
{
    bool joins =
        piece + 1 < window->pieces + path_window_count(window) && (piece[1].flags & PIECE_JOINS);
    return joins ? piece + 1 : NULL;
}

// The last piece, from `from` on, that starts by `along`.
static inline const struct path_piece *piece_at(const struct path_window *window,
                                                const struct path_piece *from, double along)
{
    const struct path_piece *end = window->pieces + path_window_count(window);
    if (along < from->start + from->length)
        return from;
    while (end - from > 1) {
        const struct path_piece *middle = from + (end - from) / 2;
        if (middle->start <= along)
            from = middle;
        else
            end = middle;
    }
    return from;
}

static inline struct vec2 place_on(const struct path_piece *piece, double along)
{
    return vec2_add(piece->from, piece->heading, along - piece->start);
}

// mm beside a piece that still count as on it, away from its corners.
static inline double corridor(const struct path_piece *piece, const struct cycle_data *cycle)
{
    return EXACT + piece->stray + 2 * cycle->motion->resolution;
}

// mm along the path by which the tip's place and distance-to-go may disagree.
static inline double slack(const struct path_piece *piece, const struct cycle_data *cycle)
{
    return corridor(piece, cycle) + POSITION_LAG * fabs(cycle->motion->advance);
}

// A short piece may lie askew in a move that G64 has merged.
static inline bool heads_along(const struct path_piece *piece, const struct tool_sighting *sighting)
{
    double askew = lesser(sighting->heading_error + 2 * piece->stray / piece->length, MOST_ASKEW);
    return vec2_dot(sighting->heading, piece->heading) > 1 - square(askew) / 2;
}

#endif
