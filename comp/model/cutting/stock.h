// SPDX-License-Identifier: GPL-2.0-or-later
// What is left of the blank, as its section through the spindle's axis.
//
// There are two bounds. What may be there sets the feed. What must be there raises the faults that
// blame the cup or the program. Whatever is in doubt only parts the two.
#ifndef CUPCUT_MODEL_CUTTING_STOCK_H
#define CUPCUT_MODEL_CUTTING_STOCK_H

#include <stddef.h>

#include "model/base/blank_profile.h"
#include "model/cutting/column.h"

// While the part may have been changed, the third stands in for the first: it is the blank again,
// less what has been cut since. The first is kept, in case the part proves to be the same.
enum stock_bound { BOUND_MAY, BOUND_MUST, BOUND_NEW_PART, BOUND_COUNT };
enum stock_source { STOCK_NONE, STOCK_CYLINDER, STOCK_SHAPED };

// The section is a column at every BLANK_PITCH along Z. The columns begin before the blank's face
// and stand higher than its outside, so that they also hold a bar that proves larger than stated.
// They are filled a page at a time, when a tool first cuts there; so taking a new blank is no more
// work than any other period, however long it is.
enum {
    STOCK_CELLS = BLANK_MAX_CELLS,
    STOCK_FACE_CELL = 64,
    PAGE_CELLS = 32,
    STOCK_PAGES = STOCK_CELLS / PAGE_CELLS,
    PAGE_FACES = 4,
};
#define MOST_OVERSIZE 3.0 // mm of radius

// A flat face lies between two columns, where they alone would place it only to half a pitch.
struct flat_face {
    float place; // cells from the page's first
    float inside, outside;
};

struct stock_page {
    int32_t face_count;
    struct flat_face faces[PAGE_FACES]; // the newest first
    struct stock_column columns[PAGE_CELLS];
};

// All in mm of radius. It lets a search pass over a page without reading its columns.
struct page_summary {
    uint32_t generation;         // all of it is stale unless this is its bound's
    uint32_t revision;           // the stock's when the page was last cut; 0: it has not been
    float bottom, top;           // no column has material beyond these
    float solid_from, solid_to;  // and every one has it between these
    float blank_low, blank_high; // the stated outside lies between these
};

struct bound_state {
    uint32_t generation;
    int32_t first_cut, end_cut; // no page outside these has been cut
    uint32_t unseen_cuts;       // 1 if it may hold material that has in truth been cut away
    double front;               // mm, axial: nothing lies before it
    double oversize;            // mm of radius by which the uncut outside exceeds the stated one
    double runout;              // mm of radius by which its high spot may stand above that
    double floor;               // mm, axial: how far a sphere has been sunk
};

struct stock {
    int32_t source;       // enum stock_source
    int32_t cell_count;   // of the blank as it was stated
    uint32_t generation;  // counts blanks
    uint32_t revision;    // counts cuts
    int32_t tool_side;    // of a tool whose row has no Q: 1 outside, -1 in the bore, 0 not yet seen
    bool endless;         // the last cell stands for all beyond it
    bool in_doubt;        // the two bounds may differ
    bool unsure;          // the part may have been changed
    bool former_unseen;   // the part before had cuts that were not followed
    double tolerance;     // mm of radius by which the blank may be off
    double face;          // mm, axial (that is, -Z) place of the stated face
    double former_radius; // mm: to which the part before was turned at its face; 0: it was not
    double cylinder, bore; // mm, radii of a plain blank
    struct bound_state bounds[BOUND_COUNT];

    // These are nearly all of the size. A summary follows from its page, or from the blank.
    struct page_summary summaries[BOUND_COUNT][STOCK_PAGES];
    struct stock_page pages[BOUND_COUNT][STOCK_PAGES];
};

// All in mm, with `face_z` in machine Z; a length of 0 has no end.
struct cylinder {
    double diameter, face_z, length, bore;
};

// A blank that is refused leaves none in force: the one before it is not what is in the chuck.
bool stock_take_cylinder(struct stock *stock, struct cylinder cylinder);
// `blank` must stay as it is, and be passed to each later call, for as long as it is in force.
void stock_take_blank(struct stock *stock, const struct blank *blank);

static inline enum stock_bound stock_may_bound(const struct stock *stock)
{
    return stock->unsure ? BOUND_NEW_PART : BOUND_MAY;
}

// Whether a bound is less than the blank.
static inline bool stock_is_cut(const struct stock *stock, enum stock_bound bound)
{
    return stock->bounds[bound].end_cut > 0 || stock->bounds[bound].floor > stock->face;
}

// A tool has cut more than is known.
static inline void stock_note_unseen_cut(struct stock *stock)
{
    stock->bounds[BOUND_MAY].unseen_cuts = stock->bounds[BOUND_NEW_PART].unseen_cuts = 1;
}

// The outside of a blank that has just been taken may be off by this many mm of diameter.
void stock_allow_for(struct stock *stock, double diameter_tolerance);
// Moves all of it, by mm towards the headstock.
void stock_shift(struct stock *stock, double axial);
// For when it is no longer known where the cuts were: all the blank may be there, and none must.
void stock_forget_cuts(struct stock *stock);

// What may be there is the blank again, since its cuts may have been made only in memory.
void stock_doubt_cuts(struct stock *stock);

// Whether air in the first `depth` mm under the stated outside, at the face, may be an earlier cut
// and not a thin bar. The blank may also have been stated again on the part before.
bool stock_may_be_turned(const struct stock *stock, const struct blank *blank, double depth);

// Puts one bound back to the blank as it was stated.
void stock_restore(struct stock *stock, enum stock_bound bound);

// The row of a shaped blank that stands for a cell.
static inline int stock_row_of(const struct stock *stock, int cell)
{
    int row = cell > STOCK_FACE_CELL ? cell - STOCK_FACE_CELL : 0;
    return row < stock->cell_count ? row : stock->cell_count - 1;
}

static inline bool stock_is_shaped(const struct stock *stock, const struct blank *blank)
{
    return stock->source == STOCK_SHAPED && blank && stock->cell_count > 0;
}

// What the blank was stated to have at a cell, or at its nearest end.
static inline struct ring stock_stated_ring(const struct stock *stock, const struct blank *blank,
                                            int cell)
{
    if (!stock_is_shaped(stock, blank))
        return ring_of(stock->bore, stock->cylinder);
    int row = stock_row_of(stock, cell);
    return ring_of(clamp(blank->bore[row], 0, BLANK_MAX_RADIUS),
                   clamp(blank->radius[row], 0, BLANK_MAX_RADIUS));
}

static inline struct stock_column stock_stated_column(const struct stock *stock,
                                                      const struct blank *blank, int cell)
{
    return (struct stock_column){{stock_stated_ring(stock, blank, cell)}};
}

#define FAR_CELL 1e9 // keeps a cell's number within an int

// In cells, with the fraction.
static inline double stock_cell_at(const struct stock *stock, double axial)
{
    return clamp((axial - stock->face) * (1 / BLANK_PITCH) + STOCK_FACE_CELL, -FAR_CELL, FAR_CELL);
}

static inline double stock_axial_at(const struct stock *stock, double cell)
{
    return stock->face + (cell - STOCK_FACE_CELL) * BLANK_PITCH;
}

// The cell at the blank's far end.
static inline double stock_last_cell(const struct stock *stock)
{
    return stock->endless ? FAR_CELL : STOCK_FACE_CELL + stock->cell_count - 1;
}

// In cells: a bound has nothing beyond these.
static inline struct range stock_ends(const struct stock *stock, enum stock_bound bound)
{
    // An endless bar's cuts beyond the last page are not remembered, so nothing there is certain.
    double remembered = bound == BOUND_MUST ? STOCK_CELLS - 1 : FAR_CELL;
    return (struct range){stock_cell_at(stock, stock->bounds[bound].front),
                          lesser(stock_last_cell(stock), remembered)};
}

// NULL unless a tool has cut that page of this blank.
static inline const struct stock_page *stock_cut_page(const struct stock *stock,
                                                      enum stock_bound bound, int number)
{
    if (number < 0 || number >= STOCK_PAGES)
        return NULL;
    const struct page_summary *summary = &stock->summaries[bound][number];
    bool cut = summary->generation == stock->bounds[bound].generation && summary->revision != 0;
    return cut ? &stock->pages[bound][number] : NULL;
}

// Likewise for the page that holds a cell.
static inline const struct stock_page *stock_page_of(const struct stock *stock,
                                                     enum stock_bound bound, int cell)
{
    return stock_cut_page(stock, bound, (int)((unsigned)cell / PAGE_CELLS));
}

// ---- stock_reading.c. These change nothing, so they also serve outside the servo thread.

// The material that is at a cell now.
struct stock_column stock_column(const struct stock *stock, const struct blank *blank,
                                 enum stock_bound bound, int cell);

// A place, and the material or the gap that it lies in.
struct stock_layer {
    // Positive in the material and negative in air. Near a cylinder or a gentle taper it is the
    // distance to the surface in mm; elsewhere only its sign and its zero are exact.
    double depth;
    // No surface lies between these. Empty next to a face or a shoulder.
    struct range radii;
};

// In the column of one cell, whatever the stock's ends.
struct stock_layer stock_layer_in_cell(const struct stock *stock, const struct blank *blank,
                                       enum stock_bound bound, int cell, double radius);
// The last cell from `cell` to `last`, either way within one page, up to which all are the same.
int stock_alike_until(const struct stock *stock, const struct blank *blank, enum stock_bound bound,
                      int cell, int last);
struct stock_layer stock_layer_at(const struct stock *stock, const struct blank *blank,
                                  enum stock_bound bound, struct vec2 place);

static inline double stock_depth_at(const struct stock *stock, const struct blank *blank,
                                    enum stock_bound bound, struct vec2 place)
{
    return stock_layer_at(stock, blank, bound, place).depth;
}

#endif
