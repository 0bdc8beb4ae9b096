// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/path_chunk.h"

#include <string.h>

#define FARTHEST 1e15 // mm; beyond the gaps of any program, yet safe to square
#define UNIT_SLACK 1e-6
enum { PATH_VERSION = 1 };

#define OF_PIECE(field) offsetof(struct path_piece, field)
static const size_t piece_reals[] = {
    OF_PIECE(start),         OF_PIECE(move_end),       OF_PIECE(from.axial), OF_PIECE(from.radial),
    OF_PIECE(heading.axial), OF_PIECE(heading.radial), OF_PIECE(length),     OF_PIECE(feed),
    OF_PIECE(stray),         OF_PIECE(rounding)};
enum { PIECE_REALS = sizeof piece_reals / sizeof *piece_reals };

static void put_piece(const struct path_piece *piece, struct bytes *out)
{
    for (int i = 0; i < PIECE_REALS; i++) {
        double value;
        memcpy(&value, (const char *)piece + piece_reals[i], sizeof value);
        put_double(out, value);
    }
    put_whole(out, (uint32_t)piece->tool, 4);
    put_whole(out, piece->flags, 4);
}

void path_encode(const struct path_window *window, struct bytes *out)
{
    put_whole(out, PATH_VERSION, 1);
    put_whole(out, window->serial, 4);
    put_whole(out, window->reading, 4);
    put_whole(out, window->first, 4);
    put_double(out, window->blank.diameter);
    put_double(out, window->blank.face);
    put_double(out, window->blank.length);
    put_double(out, window->blank.bore);
    put_whole(out, (uint32_t)window->blank.work_system, 4);
    put_whole(out, path_window_count(window), 4);
    for (int i = 0; i < path_window_count(window); i++)
        put_piece(&window->pieces[i], out);
}

static bool take_piece(struct path_piece *piece, struct cursor *cursor)
{
    bool sound = true;
    for (int i = 0; i < PIECE_REALS; i++) {
        double value = take_double(cursor);
        memcpy((char *)piece + piece_reals[i], &value, sizeof value);
        sound &= fabs(value) < FARTHEST;
    }
    piece->tool = (int32_t)take_whole(cursor, 4);
    piece->flags = (uint32_t)take_whole(cursor, 4);
    return sound && fabs(vec2_length(piece->heading) - 1) < UNIT_SLACK;
}

bool path_decode(struct path_window *window, struct cursor *cursor)
{
    memset(window, 0, offsetof(struct path_window, pieces));
    if (take_whole(cursor, 1) != PATH_VERSION)
        return !cursor->overrun;
    window->serial = (uint32_t)take_whole(cursor, 4);
    window->reading = (uint32_t)take_whole(cursor, 4);
    window->first = (uint32_t)take_whole(cursor, 4);
    window->blank.diameter = take_double(cursor);
    window->blank.face = take_double(cursor);
    window->blank.length = take_double(cursor);
    window->blank.bore = take_double(cursor);
    window->blank.work_system = (int32_t)take_whole(cursor, 4);
    uint64_t count = take_whole(cursor, 4);
    bool sound = count <= PATH_PIECES;
    for (uint64_t i = 0; i < count && sound; i++)
        sound = take_piece(&window->pieces[i], cursor);
    window->count = sound ? (int32_t)count : 0;
    return sound && !cursor->overrun;
}
