// SPDX-License-Identifier: GPL-2.0-or-later
// What lies ahead of a tool that path_follower.c has found on the path.
#include "model/measure/path_pieces.h"

const struct path_piece *path_piece_now(const struct cycle_data *cycle)
{
    return &cycle->path->pieces[cycle->follower->piece - cycle->path->first];
}

// mm from the piece to the tip. Unless a corner is being rounded, the tool will keep that far off.
static struct vec2 offset_beside(const struct cycle_data *cycle)
{
    const struct path_piece *piece = path_piece_now(cycle);
    double along = cycle->follower->along;
    if (along < piece->start + piece->rounding)
        return (struct vec2){0, 0};
    return vec2_from_to(place_on(piece, along), cycle->follower->sighting.place);
}

struct pose path_ahead(const struct cycle_data *cycle, double distance)
{
    const struct work_frame *frame = &cycle->follower->frame;
    double along = cycle->follower->along + lesser(distance, PATH_GAP / 2);
    const struct path_piece *piece = piece_at(cycle->path, path_piece_now(cycle), along);
    struct vec2 place = place_on(piece, along);
    if (piece == path_piece_now(cycle))
        place = vec2_add(place, offset_beside(cycle), 1);
    return (struct pose){vec2_add(frame->origin, mirrored(place, frame->side), 1),
                         mirrored(piece->heading, frame->side)};
}

double path_corner_within(const struct cycle_data *cycle, struct range ahead)
{
    double along = cycle->follower->along;
    const struct path_piece *piece =
        piece_at(cycle->path, path_piece_now(cycle), along + ahead.from);
    for (int i = 0; i < PIECES_A_PERIOD && (piece = following(cycle->path, piece)); i++) {
        if (piece->start - along > ahead.to)
            break;
        if (piece->flags & PIECE_CORNER)
            return piece->start - along;
    }
    return INFINITY;
}

bool path_is_turning(const struct cycle_data *cycle)
{
    return !heads_along(path_piece_now(cycle), &cycle->follower->sighting);
}

double path_in_sight(const struct cycle_data *cycle)
{
    const struct path_piece *last = &cycle->path->pieces[path_window_count(cycle->path) - 1];
    double sight = last->start + last->length - cycle->follower->along;
    return cycle->path->count < PATH_PIECES || sight > PATH_GAP / 2 ? INFINITY : sight;
}

enum path_junction path_junction_ahead(const struct cycle_data *cycle)
{
    double end = cycle->follower->along + cycle->to_go;
    const struct path_piece *piece = piece_at(cycle->path, path_piece_now(cycle), end);
    const struct path_piece *next = following(cycle->path, piece);
    double play = slack(piece, cycle), past = end - piece->start;
    bool at_start = past < piece->length / 2;
    const struct path_piece *after = at_start ? piece : next;
    if (!after || !(after->flags & PIECE_JOINS) ||
        fabs(end - after->start) > play + after->rounding)
        return JUNCTION_UNFORESEEN;
    return after->flags & PIECE_CORNER ? JUNCTION_CORNER : JUNCTION_SMOOTH;
}
