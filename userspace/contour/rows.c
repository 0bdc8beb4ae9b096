// SPDX-License-Identifier: GPL-2.0-or-later
// Reads a contour's rows, and puts them in order of rising z with no z twice.
#include <stdlib.h>

#include "contour/contour.h"
#include "model/base/units.h"
#include "text/problems.h"
#include "text/table.h"

#define LARGEST 1e5      // mm
#define SAME_Z 1e-9      // mm
#define SAME_RADIUS 3e-3 // mm: at one z, a smaller step comes of rounding and is no shoulder
#define APART 0.02       // mm: rows nearer than this may repeat by rounding alone

struct reader {
    struct contour *contour;
    struct problems problems;
};

static struct place place_of(const struct reader *reader, const struct contour_row *row)
{
    return (struct place){reader->contour->path, row->line};
}

static bool load(struct contour *contour)
{
    static const struct table_column columns[] = {
        {.name = "z", .quantity = QUANTITY_LENGTH},
        {.name = "diameter", .quantity = QUANTITY_LENGTH}};
    struct table table;
    if (!table_read(contour->path, columns, 2, 1, &table))
        return false;
    size_t count = contour->row_count = table.row_count;
    contour->rows = allocated(calloc(count, sizeof *contour->rows));
    bool falling = table_value(&table, count - 1, 0) < table_value(&table, 0, 0);
    for (size_t i = 0; i < count; i++)
        contour->rows[falling ? count - 1 - i : i] = (struct contour_row){
            table_value(&table, i, 0), table_value(&table, i, 1) / 2, table.lines[i], false};
    table_free(&table);
    return true;
}

static bool is_end_face(const struct contour_row *outer, const struct contour_row *inner)
{
    return fabs(inner->z - outer->z) <= SAME_Z && outer->radius >= 0 &&
           outer->radius < inner->radius - SAME_RADIUS;
}

// A drawing's outline often starts and ends on the axis. The cutter does not make those faces.
static void drop_end_faces(struct reader *reader)
{
    struct contour *contour = reader->contour;
    struct contour_row *first = contour->rows, *last = first + contour->row_count - 1;
    for (; first < last && is_end_face(first, first + 1); first++)
        caution(&reader->problems, place_of(reader, first), "the end face at z = %g is left out",
                first->z);
    for (; first < last && is_end_face(last, last - 1); last--)
        caution(&reader->problems, place_of(reader, last), "the end face at z = %g is left out",
                last->z);
    contour->row_count = (size_t)(last - first) + 1;
    for (size_t i = 0; i < contour->row_count; i++)
        contour->rows[i] = first[i];
}

static void check_row(struct reader *reader, const struct contour_row *row,
                      const struct contour_row *before)
{
    struct place place = place_of(reader, row);
    if (fabs(row->z) > LARGEST || row->radius > LARGEST)
        complain(&reader->problems, place, "z or diameter is beyond any lathe; lengths are in mm");
    else if (row->radius <= 0)
        complain(&reader->problems, place,
                 "the diameter at z = %g is %g, and must be above 0; leave out what the cup does "
                 "not cut",
                 row->z, 2 * row->radius);
    else if (row->z < before->z - SAME_Z)
        complain(&reader->problems, place,
                 "an undercut at z = %g: z turns back from %g. No pitch radius or pitch line can "
                 "generate that; if the rows are only out of order, sort them by z",
                 row->z, before->z);
    else if (row->z <= before->z + SAME_Z && fabs(row->radius - before->radius) > SAME_RADIUS)
        complain(&reader->problems, place,
                 "a square shoulder at z = %g: no pitch radius or pitch line can generate its "
                 "corner and face. Give it a taper, or leave it to another tool",
                 row->z);
}

// A row that is given twice marks a corner.
static void merge_repeats(struct contour *contour)
{
    struct contour_row *rows = contour->rows;
    size_t kept = 0;
    for (size_t i = 0, next; i < contour->row_count; i = next) {
        double sum = 0;
        for (next = i; next < contour->row_count && rows[next].z <= rows[i].z + SAME_Z; next++)
            sum += rows[next].radius;
        bool apart = kept > 0 && next < contour->row_count &&
                     lesser(rows[i].z - rows[kept - 1].z, rows[next].z - rows[i].z) > APART;
        rows[kept++] = (struct contour_row){rows[i].z, sum / (double)(next - i), rows[i].line,
                                            apart && next - i > 1};
    }
    contour->row_count = kept;
}

bool contour_read_rows(struct contour *contour)
{
    enum { ENOUGH_ERRORS = 10 };
    if (!load(contour))
        return false;
    struct reader reader = {.contour = contour};
    drop_end_faces(&reader);
    for (size_t i = 0; i < contour->row_count && reader.problems.errors < ENOUGH_ERRORS; i++)
        check_row(&reader, &contour->rows[i], &contour->rows[i ? i - 1 : 0]);
    if (reader.problems.errors)
        return false;
    merge_repeats(contour);
    if (contour->row_count < 2 || contour->rows[contour->row_count - 1].z < contour->rows->z + 1e-3)
        complain(&reader.problems, place_of(&reader, contour->rows),
                 "a contour needs at least two rows with different z");
    return reader.problems.errors == 0;
}
