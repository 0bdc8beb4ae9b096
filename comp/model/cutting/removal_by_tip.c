// SPDX-License-Identifier: GPL-2.0-or-later
// Removes stock for a tool whose shape is not known.
#include "model/cutting/removal.h"

// mm. No ordinary tool cuts deeper than this, or has an edge that reaches farther from its tip.
#define WIDEST_EDGE 6.0
// mm. A radial cut this near to a face takes the face; a deeper one may be a groove.
#define DEEPEST_FACING 2.0
#define LARGEST_NOSE 1.2 // mm of radius, for a row with no D
#define LEAN 0.1         // mm for each mm of depth, by which a usual front edge trails its tip
#define AT_AXIS 0.01     // mm
#define STEEP 20.0       // times as far in X as in Z, that a stroke goes to count as radial
#define PLAINLY 3.0      // times nearer to one surface than to the other

struct pass {
    const struct stock_view *view;
    struct vec2 body; // as in struct tool_outline
    struct vec2 from, to;
    double nose; // mm of radius, at most
};

static enum stock_bound may_bound(const struct stock_view *view)
{
    return view->bound == BOUND_MUST ? BOUND_MAY : view->bound;
}

// 1 if the tool comes from the outside, -1 if from the bore, and 0 if the part here cannot tell.
static int32_t side_shown(const struct stock_view *view, int cell, double radius)
{
    struct stock_column most = stock_column(view->stock, view->blank, may_bound(view), cell);
    struct stock_column least = stock_column(view->stock, view->blank, BOUND_MUST, cell);
    double under_outside = most.rings[0].outside - radius;
    // A bore that may be there counts, since the tool may be in it.
    double over_bore = radius - greater(column_inside(&least), column_inside(&most));
    if (most.rings[0].outside == 0)
        return 0;
    if (under_outside <= 0 ||
        (under_outside < lesser(WIDEST_EDGE, radius) && PLAINLY * under_outside < over_bore))
        return 1;
    return PLAINLY * (radius - column_inside(&most)) < under_outside ? -1 : 0;
}

// Where the part cannot tell, a tool works on the side where it was last seen to.
static double open_side(const struct pass *pass, int cell, double radius)
{
    struct stock *stock = pass->view->stock;
    if (pass->body.axial != 0 || pass->body.radial != 0)
        return pass->body.radial;
    int32_t shown = side_shown(pass->view, cell, radius);
    stock->tool_side = shown != 0 ? shown : stock->tool_side;
    return stock->tool_side;
}

// What the tip has passed under is cut loose, if it is no more than a chip's depth. But a round
// nose passes short of its controlled point, and leaves a fillet behind it.
static struct range surely_passed(const void *context, double axial, int cell)
{
    const struct pass *pass = context;
    const struct stock_view *view = pass->view;
    struct vec2 way = vec2_from_to(pass->from, pass->to);
    double behind = fabs(axial - pass->to.axial);
    double side = open_side(pass, cell, pass->to.radial);
    double fillet = pass->nose - sqrt(square(pass->nose) - square(greater(pass->nose - behind, 0)));
    double track = -side * way.radial * behind / fabs(way.axial);
    double radius = pass->to.radial + side * greater(fillet, track);
    struct stock_column column = stock_column(view->stock, view->blank, view->bound, cell);
    double height = side > 0 ? column.rings[0].outside - radius : radius - column_inside(&column);
    // The next stroke comes back by a nose's length for what is left here.
    if (behind < lesser(LEAN * height, pass->nose))
        return NO_RANGE;
    if (side > 0 && height < lesser(WIDEST_EDGE, pass->to.radial))
        return (struct range){radius, INFINITY};
    if (side < 0 && height < WIDEST_EDGE)
        return (struct range){0, radius};
    return NO_RANGE;
}

static struct range radial_range(const struct pass *pass)
{
    return (struct range){greater(lesser(pass->from.radial, pass->to.radial), 0),
                          greater(pass->from.radial, pass->to.radial)};
}

static struct range possibly_cut(const void *context, double axial, int cell)
{
    (void)axial;
    const struct pass *pass = context;
    const struct stock_view *view = pass->view;
    struct range tip = radial_range(pass);
    double side = open_side(pass, cell, tip.from);
    if (side != 0)
        return side > 0 ? (struct range){tip.from, INFINITY} : (struct range){0, tip.to};
    struct stock_column column = stock_column(view->stock, view->blank, BOUND_MUST, cell);
    return (struct range){column_inside(&column) > 0 ? 0 : tip.from - WIDEST_EDGE, INFINITY};
}

// A radial cut leaves at least a slit, which parts the work if it goes right through.
static void remove_radial(const struct pass *pass)
{
    const struct stock_view *view = pass->view;
    double behind = pass->body.axial > 0 ? 1 : -1;
    struct range radii = radial_range(pass);
    // The flat that the nose leaves ends short of the tip, unless the cut has reached the axis.
    double short_by = pass->body.radial < 0 ? -pass->nose : pass->nose;
    radii = (struct range){radii.from > AT_AXIS ? radii.from + short_by : 0, radii.to + short_by};
    double axial = behind < 0 ? lesser(pass->from.axial, pass->to.axial)
                              : greater(pass->from.axial, pass->to.axial);
    int beyond = whole_below(stock_cell_at(view->stock, axial + behind * DEEPEST_FACING) + 0.5);
    struct stock_column column =
        stock_column(view->stock, view->blank, view->bound, beyond + (int)behind);
    bool faces = column_overlap(&column, radii) < BLANK_PITCH / 10;
    double other = axial + behind * (faces ? DEEPEST_FACING + BLANK_PITCH : BLANK_PITCH);
    removal_of_box(view, (struct stock_box){{lesser(axial, other), greater(axial, other)}, radii});
    if (fabs(pass->to.axial - pass->from.axial) < BLANK_PITCH / 10)
        stock_add_face(view, axial, radii);
}

void removal_by_tip(const struct stock_view *view, const struct tool_outline *outline,
                    const struct stroke *stroke)
{
    struct pass pass = {view, outline->body, stroke->from, stroke->to,
                        outline->nose_radius > 0 ? outline->nose_radius : LARGEST_NOSE};
    struct range axial = stroke_axial_range(stroke);
    struct range any = {0, INFINITY};
    view->stock->in_doubt = true;
    if (view->bound == BOUND_MUST) {
        double reach = greater(WIDEST_EDGE, 2 * outline->nose_radius);
        // With no Q the nose may lie about the controlled point, and so beyond it.
        double beyond = vec2_dot(pass.body, pass.body) > 0 ? 0 : outline->nose_radius;
        pass.from.radial = lesser(stroke->from.radial, stroke->to.radial) - beyond;
        pass.to.radial = greater(stroke->from.radial, stroke->to.radial) + beyond;
        removal_by_column(view, (struct stock_box){{axial.from - reach, axial.to + reach}, any},
                          possibly_cut, &pass);
        return;
    }
    struct vec2 way = vec2_from_to(stroke->from, stroke->to);
    if (fabs(way.radial) > STEEP * fabs(way.axial)) {
        remove_radial(&pass);
    } else if (way.axial != 0) {
        *(way.axial > 0 ? &axial.from : &axial.to) -= copysign(pass.nose, way.axial);
        removal_by_column(view, (struct stock_box){axial, any}, surely_passed, &pass);
    }
}
