// SPDX-License-Identifier: GPL-2.0-or-later
// A stretch of the program's feed moves, as `cupcut watch` hands it over. Arcs come as chords, so
// the module needs no trigonometry. Lengths are in mm, and places in work coordinates, so that a
// touch-off does not spoil them: axial is -Z, and radial is X as a radius.
#ifndef CUPCUT_MODEL_BASE_PATH_WINDOW_H
#define CUPCUT_MODEL_BASE_PATH_WINDOW_H

#include <stddef.h>
#include <stdint.h>

#include "model/base/vector.h"

enum { PATH_PIECES = 256 };

// mm that `start` leaps wherever the feed stops: further than anything looks ahead.
#define PATH_GAP 1e4

enum piece_flag {
    PIECE_JOINS = 1,    // the feed goes on into it from the piece before
    PIECE_CORNER = 2,   // and turns sharply there
    PIECE_PER_TURN = 4, // G95
    PIECE_M52 = 8,      // the program has turned adaptive feed on
};

struct path_piece {
    double start;    // along the whole path
    double move_end; // likewise: where the programmed move that it is part of ends
    struct vec2 from;
    struct vec2 heading; // unit
    double length;
    double feed;     // mm a turn, or mm/s
    double stray;    // how far beside it G64 P lets the axes go
    double rounding; // how far before and after its start G64 may round the corner
    int32_t tool;    // that the program has loaded; 0: it has loaded none
    uint32_t flags;  // enum piece_flag
};

// The blank of a program that states just one, before it feeds and under the same offsets.
struct program_blank {
    double diameter, face, length, bore; // a diameter of 0: there is none
    int32_t work_system;                 // 1 for G54
};

struct path_window {
    uint32_t serial;  // differs from one window to the next; 0: none
    uint32_t reading; // differs from one reading of a program to the next
    uint32_t first;   // the number, in the whole path, of the first piece
    int32_t count;
    struct program_blank blank;
    struct path_piece pieces[PATH_PIECES];
};

static inline int path_window_count(const struct path_window *window)
{
    return window->count < 0 ? 0 : window->count > PATH_PIECES ? PATH_PIECES : window->count;
}

// Bytes that are in use.
static inline size_t path_window_size(const struct path_window *window)
{
    return offsetof(struct path_window, pieces) +
           (size_t)path_window_count(window) * sizeof *window->pieces;
}

#endif
