// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/cutting/tool_track.h"

#include "model/base/blank_profile.h"

#define STRAIGHT 0.001          // mm by which a stroke may miss the true path
#define LONGEST_STROKE 0.4      // mm; bounds the work of one, and how stale the stock can be
#define LAG (2.2 * BLANK_PITCH) // so that both columns about any point of the edge are uncut

static void aim(struct tool_track *track, struct vec2 tip, double tolerance)
{
    struct vec2 way = vec2_from_to(track->corners[track->count - 1], tip);
    double length = vec2_length(way);
    track->reach = length > 2 * tolerance ? length : 0;
    if (track->reach > 0) {
        track->direction = vec2_scale(way, 1 / length);
        track->slopes = (struct range){-tolerance / length, tolerance / length};
    }
}

static bool goes_straight_on(struct tool_track *track, struct vec2 tip, double tolerance)
{
    struct vec2 way = vec2_from_to(track->corners[track->count - 1], tip);
    double along = vec2_dot(way, track->direction);
    double aside = vec2_cross(track->direction, way);
    if (along < track->reach - tolerance || along > LONGEST_STROKE ||
        aside < track->slopes.from * along || aside > track->slopes.to * along)
        return false;
    double per_mm = 1 / along;
    track->reach = greater(track->reach, along);
    track->slopes.from = greater(track->slopes.from, (aside - tolerance) * per_mm);
    track->slopes.to = lesser(track->slopes.to, (aside + tolerance) * per_mm);
    return true;
}

void track_extend(struct tool_track *track, struct vec2 tip, double resolution)
{
    double tolerance = STRAIGHT + resolution;
    if (track->count == 0) {
        *track = (struct tool_track){.count = 1, .corners = {tip}};
    } else if (track->reach == 0) {
        aim(track, tip, tolerance);
    } else if (!goes_straight_on(track, tip, tolerance) && track->count < TRACK_CORNERS) {
        track->corners[track->count++] = track->tip;
        aim(track, tip, tolerance);
    }
    track->tip = tip;
}

static struct stroke take_oldest(struct tool_track *track)
{
    struct stroke stroke = {track->corners[0], track->corners[1], .last = false};
    track->count--;
    track->half_taken = 0;
    for (int i = 0; i < track->count; i++)
        track->corners[i] = track->corners[i + 1];
    return stroke;
}

static bool has_left_oldest(const struct tool_track *track)
{
    double beyond = track->reach;
    for (int i = 2; i < track->count; i++)
        beyond += vec2_length(vec2_from_to(track->corners[i - 1], track->corners[i]));
    return beyond >= LAG;
}

enum stroke_part track_take(struct tool_track *track, bool convenient, struct stroke *stroke)
{
    bool full = track->count == TRACK_CORNERS;
    if (!full && !(convenient && track->count > 1 && (track->half_taken || has_left_oldest(track))))
        return STROKE_NONE;
    if (full || track->half_taken) {
        enum stroke_part rest = track->half_taken ? STROKE_MAY : STROKE_WHOLE;
        *stroke = take_oldest(track);
        return rest;
    }
    *stroke = (struct stroke){track->corners[0], track->corners[1], .last = false};
    track->half_taken = 1;
    return STROKE_MUST;
}

bool track_take_rest(struct tool_track *track, struct stroke *stroke)
{
    if (track->count > 1) {
        *stroke = take_oldest(track);
        track->reach = LAG; // so that the end is not taken for a tool that never moved
        return true;
    }
    bool moved = track->count == 1 && track->reach > 0;
    *stroke = (struct stroke){track->corners[0], track->tip, .last = true};
    track->count = 0;
    return moved;
}
