// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/path_follower.h"

#include "model/measure/path_pieces.h"

#define SAME_WAY 0.03   // radians between a true heading and a chord, which is half of its turn off
#define ROUGH_WAY 100.0 // and so many more for each mm of the position's resolution
#define FOUND_END 0.5   // mm by which a move's end may be off, for a piece to be worth trying
enum { TRIES_A_PERIOD = 8 };

// A place in the terms of a piece.
struct bearing {
    double along, aside; // mm
};

static struct tool_sighting sight_tool(struct work_frame frame, const struct cycle_data *cycle)
{
    return (struct tool_sighting){
        mirrored(vec2_from_to(frame.origin, cycle->motion->tip), frame.side),
        mirrored(cycle->motion->heading, frame.side),
        SAME_WAY + ROUGH_WAY * cycle->motion->resolution, cycle->to_go};
}

static struct bearing bearing_from(const struct path_piece *piece, struct vec2 place)
{
    struct vec2 way = vec2_from_to(piece->from, place);
    return (struct bearing){vec2_dot(way, piece->heading), fabs(vec2_cross(piece->heading, way))};
}

// NULL if the window does not have it.
static const struct path_piece *numbered(const struct path_window *window, uint32_t number)
{
    uint32_t index = number - window->first;
    return index < (uint32_t)path_window_count(window) ? &window->pieces[index] : NULL;
}

static double rounding_after(const struct path_window *window, const struct path_piece *piece)
{
    const struct path_piece *next = following(window, piece);
    return next ? next->rounding : 0;
}

static bool is_on(const struct path_window *window, const struct path_piece *piece,
                  struct bearing bearing, const struct cycle_data *cycle)
{
    double width = corridor(piece, cycle), left = piece->length - bearing.along;
    if (bearing.aside <= width && bearing.along >= 0 && left >= 0)
        return true;
    double after = rounding_after(window, piece);
    double rounding = greater(bearing.along <= piece->rounding + width ? piece->rounding : 0,
                              left <= after + width ? after : 0);
    double inside = piece->stray > 0 ? lesser(rounding / 2, piece->stray) : rounding / 2;
    return greater(bearing.aside, -lesser(bearing.along, left)) <= width + inside;
}

static bool heads_between(const struct path_piece *before, const struct path_piece *after,
                          const struct tool_sighting *sighting)
{
    struct vec2 middle = vec2_add(before->heading, after->heading, 1);
    return heads_along(before, sighting) || heads_along(after, sighting) ||
           vec2_dot(sighting->heading, middle) >= vec2_dot(before->heading, middle);
}

// A turn that the path does not make shows here before it shows in the tip's place. The measured
// heading lags a corner, and leads one that is rounded.
static bool heads_as_programmed(const struct path_window *window, const struct path_piece *piece,
                                struct bearing bearing, const struct path_follower *follower,
                                const struct cycle_data *cycle)
{
    const struct tool_sighting *sighting = &follower->sighting;
    if (heads_along(piece, sighting))
        return true;
    const struct path_piece *next = following(window, piece);
    if (next && piece->length - bearing.along <= next->rounding + slack(piece, cycle) &&
        heads_between(piece, next, sighting))
        return true;
    return piece > window->pieces && (piece->flags & PIECE_JOINS) &&
           heads_between(piece - 1, piece, sighting);
}

// Motion's move may be shorter than the program's, where a corner is rounded. It may be longer only
// where G64 has merged moves that lie in one line.
static bool ends_as_programmed(const struct path_window *window, const struct path_piece *piece,
                               double along, const struct cycle_data *cycle)
{
    double end = along + cycle->to_go, play = slack(piece, cycle);
    if (end <= piece->move_end + play + 2 * rounding_after(window, piece))
        return true;
    const struct path_piece *last = piece_at(window, piece, end);
    bool cut_short = last == &window->pieces[PATH_PIECES - 1];
    if (end > last->start + last->length + play && !cut_short)
        return false;
    end = lesser(end, last->start + last->length);
    struct vec2 from = place_on(piece, along), chord = vec2_from_to(from, place_on(last, end));
    double middle = (along + end) / 2, width = corridor(piece, cycle) + piece->stray;
    struct vec2 halfway = vec2_from_to(from, place_on(piece_at(window, piece, middle), middle));
    return vec2_length(chord) >= end - along - width &&
           fabs(vec2_cross(chord, halfway)) <= width * vec2_length(chord);
}

// Round a corner, the tool is on whichever piece it moves more nearly along.
static bool has_left(const struct path_piece *piece, const struct path_piece *next,
                     struct bearing bearing, const struct path_follower *follower,
                     const struct cycle_data *cycle)
{
    double left = piece->length - bearing.along;
    struct vec2 step = mirrored(cycle->motion->step, follower->frame.side);
    return left <= 0 ||
           (left <= next->rounding + slack(piece, cycle) && (next->flags & PIECE_CORNER) &&
            vec2_dot(step, next->heading) > vec2_dot(step, piece->heading));
}

static bool keep_up(struct path_follower *follower, const struct path_window *window,
                    const struct cycle_data *cycle)
{
    const struct path_piece *piece = numbered(window, follower->piece);
    if (!piece)
        return false;
    struct vec2 place = follower->sighting.place;
    struct bearing bearing = bearing_from(piece, place);
    for (int i = 0; i < PIECES_A_PERIOD; i++) {
        const struct path_piece *next = following(window, piece);
        if (!next || !has_left(piece, next, bearing, follower, cycle))
            break;
        struct bearing on_next = bearing_from(next, place);
        // A position that trembles may seem to turn before the corner is reached.
        if (bearing.along < piece->length && !is_on(window, next, on_next, cycle))
            break;
        piece = next;
        bearing = on_next;
        follower->piece++;
    }
    follower->along = piece->start + bearing.along;
    if (!is_on(window, piece, bearing, cycle) ||
        !heads_as_programmed(window, piece, bearing, follower, cycle))
        return false;
    double end = follower->along + cycle->to_go;
    if (fabs(end - follower->checked_end) <= corridor(piece, cycle))
        return true;
    if (!ends_as_programmed(window, piece, follower->along, cycle))
        return ++follower->disagreed <= POSITION_LAG; // it may be the next move's already
    follower->checked_end = end;
    follower->disagreed = 0;
    return true;
}

static bool try_piece(struct path_follower *follower, const struct path_window *window,
                      const struct path_piece *piece, const struct cycle_data *cycle)
{
    struct bearing bearing = bearing_from(piece, follower->sighting.place);
    if (!heads_along(piece, &follower->sighting) || !is_on(window, piece, bearing, cycle) ||
        !ends_as_programmed(window, piece, piece->start + bearing.along, cycle))
        return false;
    follower->piece = window->first + (uint32_t)(piece - window->pieces);
    follower->announced = follower->piece + 1;
    follower->along = piece->start + bearing.along;
    follower->checked_end = follower->along + cycle->to_go;
    follower->disagreed = 0;
    follower->findings++;
    return true;
}

// It goes round the window from where the tool was last, so that of two passes that look alike it
// takes the next.
static bool search(struct path_follower *follower, const struct path_window *window,
                   const struct cycle_data *cycle)
{
    uint32_t count = (uint32_t)path_window_count(window);
    uint32_t last = numbered(window, follower->piece) ? follower->piece - window->first : 0;
    if (!cycle->motion->has_heading)
        return false;
    for (uint32_t i = 0; i < TRIES_A_PERIOD && count > 0; i++, follower->searched++)
        if (try_piece(follower, window, &window->pieces[(last + follower->searched) % count],
                      cycle))
            return true;
    return false;
}

static double feed_a_turn(const struct path_piece *piece, const struct cycle_data *cycle)
{
    if (piece->flags & PIECE_PER_TURN)
        return piece->feed;
    return cycle->spindle->speed > 0 ? piece->feed / cycle->spindle->speed : 0;
}

// A piece's F counts from when a lower override could still be in force at its start. Slowing for
// it does not make it count any less.
static void announce_feeds(struct path_follower *follower, const struct cycle_data *cycle)
{
    const struct path_window *window = cycle->path;
    double soon = follower->along + greater(cycle->motion->speed, 0) * override_delay(cycle) +
                  cycle->motion->resolution;
    const struct path_piece *piece = path_piece_now(cycle);
    follower->feed = feed_a_turn(piece, cycle);
    for (uint32_t i = 1; i <= PIECES_A_PERIOD && (piece = following(window, piece)); i++) {
        bool counted = (int32_t)(follower->announced - follower->piece - i) > 0;
        if (!counted && piece->start - piece->rounding > soon)
            break;
        if (!counted)
            follower->announced = follower->piece + i + 1;
        follower->feed = greater(feed_a_turn(piece, cycle), follower->feed);
    }
}

void path_follower_step(struct path_follower *follower, struct cycle_data *cycle,
                        const struct path_window *window, struct work_frame frame)
{
    if (window && window->reading != follower->reading)
        *follower = (struct path_follower){
            .reading = window->reading, .piece = window->first, .findings = follower->findings};
    if (!window || !cycle->feeding) {
        follower->on_path = follower->searched = 0;
        return;
    }
    follower->frame = frame;
    follower->sighting = sight_tool(frame, cycle);
    follower->on_path =
        follower->on_path ? keep_up(follower, window, cycle) : search(follower, window, cycle);
    if (!follower->on_path)
        return;
    follower->searched = 0;
    cycle->path = window;
    cycle->follower = follower;
    announce_feeds(follower, cycle);
}

bool path_piece_may_hold(const struct path_piece *piece, const struct tool_sighting *sighting)
{
    struct bearing bearing = bearing_from(piece, sighting->place);
    double width = 2 * EXACT + piece->stray, left = piece->move_end - piece->start - bearing.along;
    return bearing.aside <= width && bearing.along >= -width &&
           bearing.along <= piece->length + width && heads_along(piece, sighting) &&
           (piece->stray > 0 || sighting->to_go <= left + FOUND_END);
}
