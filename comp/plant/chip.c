// SPDX-License-Identifier: GPL-2.0-or-later
// A chip is a polygon, and its area is exact. It flows off square to the chord between the ends of
// the edge in contact (Colwell's rule), so each piece of that edge takes the strip of the chip that
// lies over it in that direction. The pieces are of equal length and move with the ends of the
// contact, so the force does not ripple as corners of the outline come and go.
#include "plant/chip.h"

#include "model/base/units.h"

enum { PIECES_WANTED = 20 };
#define LEAST_CHIP 1e-6 // mm of mean thickness; less is a tool that grazes its own cut
#define HARD_BLEND 0.01 // mm over which a radial edge enters the hard band

struct strip {
    double from;               // mm along the chord; it ends where the next strip starts
    struct plant_point inward; // unit, from the piece into the tool
    double length;             // mm of the piece in the slice's plane
    double area;               // mm2
};

struct chip {
    const struct plant_pass *pass;
    int count;                                   // of pieces
    struct plant_corner ends[PIECES_WANTED + 1]; // of the pieces, in machine Z and radius
    struct strip strips[PIECES_WANTED + 1];
    struct plant_point chord; // unit
    double length;            // mm of edge in the slice's plane

    struct plant_run arc; // the corners of the outline along it
    double thickest;      // mm

    double advance; // mm: the most by which any of that edge has advanced in a turn

    // The walk round the chip's polygon.
    struct plant_point at; // along the chord and square to it
    int strip;
    double area, moment_along, moment_square; // mm2; mm3 about the start of the chord
};

static double distance(struct plant_point a, struct plant_point b)
{
    return sqrt(square(b.z - a.z) + square(b.r - a.r));
}

static struct plant_corner between(struct plant_corner a, struct plant_corner b, double share)
{
    return (struct plant_corner){
        {a.at.z + share * (b.at.z - a.at.z), a.at.r + share * (b.at.r - a.at.r)},
        a.out + share * (b.out - a.out),
        a.along + share * (b.along - a.along),
        a.blunt + share * (b.blunt - a.blunt)};
}

static struct plant_corner corner_of(const struct plant_outline *outline, int number)
{
    return outline->corners[number - (number >= outline->count ? outline->count : 0)];
}

static struct plant_corner corner_at(const struct plant_outline *outline, double place)
{
    int side = (int)place;
    return between(outline->corners[side], outline->corners[side + 1], place - side);
}

// Divides the arc that starts at a crossing into equal lengths.
static void divide_edge(struct chip *chip, int crossing)
{
    const struct plant_outline *outline = chip->pass->outline;
    const struct plant_overlap *overlap = chip->pass->overlap;
    struct plant_run arc = chip->arc = plant_overlap_arc(overlap, outline, crossing);
    struct plant_corner from = corner_at(outline, overlap->crossings.list[crossing].place);
    struct plant_corner last =
        corner_at(outline, overlap->crossings.list[overlap->partner[crossing]].place);

    float lengths[PLANT_MAX_CORNERS + 1];
    struct plant_point before = from.at;
    struct plant_point advance = chip->pass->advance;
    for (int i = 0; i <= arc.count; i++) {
        struct plant_point at = i < arc.count ? corner_of(outline, arc.first + i).at : last.at;
        lengths[i] = (float)distance(before, at);
        chip->length += lengths[i];
        double swept = advance.z * (at.r - before.r) - advance.r * (at.z - before.z);
        if (swept > chip->advance * lengths[i] && lengths[i] > LEAST_CHIP)
            chip->advance = swept / lengths[i];
        before = at;
    }

    int end = 0;
    double step = chip->length / chip->count;
    double passed = 0;
    for (int i = 0; i <= arc.count; i++) {
        struct plant_corner to = i < arc.count ? corner_of(outline, arc.first + i) : last;
        for (; end < chip->count && end * step < passed + lengths[i]; end++)
            chip->ends[end] = between(from, to, (end * step - passed) / lengths[i]);
        passed += lengths[i];
        from = to;
    }
    for (; end <= chip->count; end++)
        chip->ends[end] = last;
    for (int i = 0; i <= chip->count; i++) {
        chip->ends[i].at.z += outline->origin.z;
        chip->ends[i].at.r += outline->origin.r;
        chip->ends[i].out += outline->origin.r;
    }
}

static struct plant_point on_chord(const struct chip *chip, struct plant_point point)
{
    double z = point.z - chip->ends[0].at.z;
    double r = point.r - chip->ends[0].at.r;
    return (struct plant_point){z * chip->chord.z + r * chip->chord.r,
                                r * chip->chord.z - z * chip->chord.r};
}

// A piece that turns back from the chord, as an insert's trailing edge does, has no strip.
static void lay_strips(struct chip *chip)
{
    struct plant_point start = chip->ends[0].at;
    struct plant_point end = chip->ends[chip->count].at;
    double width = greater(distance(start, end), 1e-12);
    chip->chord = (struct plant_point){(end.z - start.z) / width, (end.r - start.r) / width};
    double from = 0;
    for (int i = 0; i < chip->count; i++) {
        struct plant_point a = chip->ends[i].at;
        struct plant_point b = chip->ends[i + 1].at;
        double length = greater(distance(a, b), 1e-12);
        chip->strips[i] = (struct strip){
            .from = from, .inward = {(a.r - b.r) / length, (b.z - a.z) / length}, .length = length};
        from = clamp(on_chord(chip, b).z, from, width);
    }
    chip->strips[chip->count].from = width;
}

// One side of the chip's polygon: by Green's theorem, it adds to each strip that it crosses.
static inline void walk_to(struct chip *chip, struct plant_point point)
{
    struct plant_point from = chip->at;
    struct plant_point to = chip->at = on_chord(chip, point);
    double triangle = (from.z * to.r - from.r * to.z) / 2;
    chip->area += triangle;
    chip->moment_along += triangle * (from.z + to.z);
    chip->moment_square += triangle * (from.r + to.r);

    int way = to.z > from.z ? 1 : -1;
    double slope = to.z != from.z ? (to.r - from.r) / (to.z - from.z) : 0;
    for (;; chip->strip += way) {
        struct strip *strip = &chip->strips[chip->strip];
        double start = clamp(from.z, strip[0].from, strip[1].from);
        double end = clamp(to.z, strip[0].from, strip[1].from);
        strip->area -= (end - start) * (from.r + slope * ((start + end) / 2 - from.z));
        if (way > 0 ? to.z <= end || chip->strip + 1 == chip->count
                    : to.z >= end || chip->strip == 0)
            break;
    }
}

// The thickest part is mostly a corner of the material, such as where the last cut met the surface.
static void gauge_corner(struct chip *chip, struct plant_point corner)
{
    const struct plant_outline *outline = chip->pass->outline;
    double least = INFINITY; // mm2
    int nearest = 0;
    for (int side = chip->arc.first - 1; side < chip->arc.first + chip->arc.count; side++) {
        struct plant_point a = plant_outline_point(outline, side);
        struct plant_point b = plant_outline_point(outline, side + 1);
        double height = square(plant_turn(a, b, corner)) / (square(b.z - a.z) + square(b.r - a.r));
        if (height <= square(chip->thickest))
            return;
        nearest = height < least ? side : nearest;
        least = lesser(height, least);
    }
    if (corner_of(outline, nearest).blunt + corner_of(outline, nearest + 1).blunt == 0)
        chip->thickest = sqrt(least);
}

static void walk_surface(struct chip *chip, int entering)
{
    const struct plant_slice *slice = chip->pass->slice;
    struct plant_run run = plant_overlap_run(chip->pass->overlap, slice, entering);
    struct plant_point before = chip->pass->overlap->crossings.list[entering].at;
    for (int i = 0; i < run.count; i++) {
        struct plant_point point = plant_slice_point(slice, run.first + i);
        walk_to(chip, point);
        if (plant_turn(before, point, plant_slice_point(slice, run.first + i + 1)) > 0)
            gauge_corner(chip, point);
        before = point;
    }
}

static int next_arc(const struct plant_overlap *overlap, int crossing)
{
    return overlap->partner[crossing] + 1;
}

static void walk_round(struct chip *chip, int first)
{
    const struct plant_pass *pass = chip->pass;
    const struct plant_overlap *overlap = pass->overlap;
    int crossing = first;
    do {
        int entering = overlap->partner[crossing];
        struct plant_run arc = plant_overlap_arc(overlap, pass->outline, crossing);
        for (int i = 0; i < arc.count; i++)
            walk_to(chip, plant_outline_point(pass->outline, arc.first + i));
        walk_to(chip, overlap->crossings.list[entering].at);
        walk_surface(chip, entering);
        crossing = next_arc(overlap, crossing);
        walk_to(chip, overlap->crossings.list[crossing].at);
    } while (crossing != first);
}

static struct plant_piece piece_of(const struct chip *chip, int number, double thickness)
{
    struct plant_corner a = chip->ends[number];
    struct plant_corner b = chip->ends[number + 1];
    struct plant_corner middle = between(a, b, 0.5);
    struct plant_point inward = chip->strips[number].inward;
    struct plant_vector edge = {a.at.z - b.at.z, b.out - a.out, b.along - a.along};
    double length = sqrt(square(edge.a) + square(edge.r) + square(edge.t) + 1e-24);
    double unit = chip->pass->outline->rolling / length;
    double outward = inward.r / greater(middle.at.r, 1e-9);
    return (struct plant_piece){
        .place = {0, middle.out, middle.along},
        .tangent = {edge.a * unit, edge.r * unit, edge.t * unit},
        .away = {-inward.z, outward * middle.out, outward * middle.along},
        .length = length * (1 - middle.blunt),
        .chip = thickness,
        .hardness = plant_hardness(chip->pass->in, lesser(a.at.z, b.at.z) - HARD_BLEND / 2,
                                   greater(a.at.z, b.at.z) + HARD_BLEND / 2)};
}

static struct plant_vector half_turned(struct plant_vector x)
{
    return (struct plant_vector){x.a, -x.r, -x.t};
}

static void add_pieces(const struct chip *chip, struct plant_contact *contact)
{
    const struct plant_pass *pass = chip->pass;
    double lips = pass->two_lips ? 2 : 1;
    double thickest = chip->thickest;
    // What overhangs the ends of the chord is shared by all the strips.
    double in_strips = 0;
    for (int i = 0; i < chip->count; i++)
        in_strips += greater(chip->strips[i].area, 0);
    for (int i = 0; i < chip->count && contact->count + lips <= PLANT_MAX_PIECES; i++) {
        const struct strip *strip = &chip->strips[i];
        double share = in_strips > 0 ? greater(strip->area, 0) / in_strips : 1.0 / chip->count;
        double thickness = share * chip->area / strip->length;
        struct plant_piece piece = piece_of(chip, i, thickness / lips);
        if (chip->ends[i].blunt + chip->ends[i + 1].blunt == 0)
            thickest = greater(thickness, thickest);
        contact->pieces[contact->count++] = piece;
        if (pass->two_lips) {
            piece.place = half_turned(piece.place);
            piece.tangent = half_turned(piece.tangent);
            piece.away = half_turned(piece.away);
            contact->pieces[contact->count++] = piece;
        }
    }
    // Where the tool breaks through, a chip can be long in the direction in which it is measured.
    if (pass->second_turn)
        thickest = lesser(thickest, chip->advance);
    contact->thickest = greater(thickest / lips, contact->thickest);
}

// A chip has several arcs where the tool breaks through. The widest is taken as its edge.
static int widest_arc(const struct plant_overlap *overlap, int crossing, bool *seen)
{
    const struct plant_crossing *list = overlap->crossings.list;
    int widest = crossing;
    double most = 0;
    for (; !seen[crossing]; crossing = next_arc(overlap, crossing)) {
        double width = distance(list[crossing].at, list[overlap->partner[crossing]].at);
        widest = width > most ? crossing : widest;
        most = greater(width, most);
        seen[crossing] = true;
    }
    return widest;
}

void plant_chips_measure(const struct plant_pass *pass, struct plant_contact *contact)
{
    int crossings = pass->overlap->crossings.count;
    bool seen[PLANT_MAX_CROSSINGS] = {false};
    for (int crossing = 1; crossing < crossings; crossing += 2) {
        if (seen[crossing])
            continue;
        int edge = widest_arc(pass->overlap, crossing, seen);
        int room = PLANT_MAX_PIECES / (pass->two_lips ? crossings : crossings / 2);
        struct chip chip = {.pass = pass, .count = (int)clamp(room, 1, PIECES_WANTED)};
        divide_edge(&chip, edge);
        lay_strips(&chip);
        walk_round(&chip, edge);
        // Pappus's theorem.
        contact->removal +=
            chip.area * chip.ends[0].at.r +
            (chip.moment_along * chip.chord.r + chip.moment_square * chip.chord.z) / 3;
        if (chip.length > LEAST_CHIP && chip.area > LEAST_CHIP * chip.length)
            add_pieces(&chip, contact);
    }
}
