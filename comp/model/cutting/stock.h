// SPDX-License-Identifier: GPL-2.0-or-later
// What is left of the blank: its radius along Z, less all that the edge has swept.
#ifndef CUPCUT_MODEL_CUTTING_STOCK_H
#define CUPCUT_MODEL_CUTTING_STOCK_H

#include "model/base/blank_profile.h"
#include "model/base/vector.h"
#include "model/cutting/cutter.h"

// Cells are filled a page at a time, when the edge first comes near. Taking a new blank is then
// no more work than any other period, however long the blank is.
enum { STOCK_PAGE_CELLS = 64, STOCK_PAGES = BLANK_MAX_CELLS / STOCK_PAGE_CELLS, STOCK_CRUMBS = 3 };

enum stock_source { STOCK_NONE, STOCK_CYLINDER, STOCK_SHAPED };

struct stock {
    int32_t source; // enum stock_source
    int32_t cell_count;
    uint32_t generation; // counts blanks
    double face;         // mm, axial (that is, -Z) place of cell 0
    double cylinder;     // mm, radius of a plain blank
    double beyond;       // mm, radius past the last cell: 0 unless the blank has no end
    double floor;        // mm, axial: how far the sphere has been cut

    // The tip's last few places, newest first. Stock is removed at the oldest; see stock_sweep.
    int32_t crumb_count;
    struct vec2 crumbs[STOCK_CRUMBS];

    struct stock_page {
        uint32_t generation; // its cells are filled if this is the stock's
        float top;           // mm, the largest radius that it began with
    } pages[STOCK_PAGES];
    float cells[BLANK_MAX_CELLS]; // mm of radius
};

// All in mm, with `face_z` in machine Z; a length of 0 has no end. A blank that is refused leaves
// none in force: the one before it is not what the user has put in the chuck.
bool stock_take_cylinder(struct stock *stock, double diameter, double face_z, double length);
// `blank` must stay as it is, and be passed to each later call, for as long as it is in force.
void stock_take_blank(struct stock *stock, const struct blank *blank);

// Back to the blank as it was stated.
void stock_restore(struct stock *stock);

// Whether the blank says enough for this cup: turning needs a diameter, the sphere only a face.
bool stock_is_known(const struct stock *stock, const struct cutter *cutter);

// For readers outside the servo thread: a cell's radius as it was stated, and as it is now.
double stock_stated_radius(const struct stock *stock, const struct blank *blank, int cell);
double stock_present_radius(const struct stock *stock, const struct blank *blank, int cell);

// The cells that an edge may touch. Cell i lies (i - tip) * BLANK_PITCH from the tip.
struct stock_span {
    int first, last; // empty if first > last
    double tip;
};

// `margin` makes the edge larger: wider each way along Z, and lower.
struct stock_span stock_under_edge(struct stock *stock, const struct blank *blank,
                                   const struct cutter *cutter, struct vec2 tip,
                                   struct vec2 margin);

// For the cells of a span.
static inline double stock_radius(const struct stock *stock, int cell)
{
    if (cell < 0)
        return 0;
    return cell < stock->cell_count ? stock->cells[cell] : stock->beyond;
}

// Call each period in which the edge removes stock. Removal trails the tip by a cell or two, so
// that the chip now being cut is still there to be found. Unless the period is `convenient`, it
// waits for as long as it can without leaving ridges.
void stock_sweep(struct stock *stock, const struct blank *blank, const struct cutter *cutter,
                 struct vec2 tip, bool convenient);
// Call when it stops doing so, with the last place that it cut.
void stock_end_sweep(struct stock *stock, const struct blank *blank, const struct cutter *cutter,
                     struct vec2 tip);

#endif
