// SPDX-License-Identifier: GPL-2.0-or-later
#include "profile/export.h"

// More digits than other results have: on a large cutter, six would lose a micrometre.
void export_csv(FILE *out, const struct design *design)
{
    fputs("y2,z2,t\n", out);
    for (size_t i = 0; i < design->cutter.count; i++) {
        const struct cutter_point *point = &design->cutter.points[i];
        fprintf(out, "%.7f,%.7f,%.9f\n", point->y2 + 0.0, point->z2 + 0.0, point->roll + 0.0);
    }
}

// DXF is a list of pairs, each a group code and its value on two lines.
static void pair(FILE *out, int code, const char *value)
{
    fprintf(out, "%3d\n%s\n", code, value);
}

static void open_section(FILE *out, const char *name)
{
    pair(out, 0, "SECTION");
    pair(out, 2, name);
}

static void entity(FILE *out, const char *type, const char *layer, double x, double y)
{
    pair(out, 0, type);
    pair(out, 8, layer);
    fprintf(out, " 10\n%.7f\n 20\n%.7f\n 30\n0.0\n", x, y);
}

static void write_header(FILE *out, const struct mounting *mounting)
{
    fprintf(out, "999\ncupcut profile, in mm: pitch radius %.9g, pitch line %.9g, ",
            mounting->pitch_radius, mounting->pitch_line);
    if (mounting->rake_slope)
        fprintf(out, "conical rake %.9g deg, at centre height on radius %.9g\n",
                atan(mounting->rake_slope) / DEGREE, mounting->rake_radius);
    else
        fprintf(out, "flat rake face at height %.9g\n", mounting->height);
    open_section(out, "HEADER");
    pair(out, 9, "$ACADVER");
    pair(out, 1, "AC1009"); // release 12, which the oldest grinder's software reads
    pair(out, 9, "$INSUNITS");
    pair(out, 70, "4"); // mm
    pair(out, 9, "$MEASUREMENT");
    pair(out, 70, "1"); // metric
    pair(out, 0, "ENDSEC");
}

void export_dxf(FILE *out, const struct design *design)
{
    write_header(out, &design->mounting);
    open_section(out, "ENTITIES");
    entity(out, "POLYLINE", "EDGE", 0, 0);
    pair(out, 66, "1"); // vertices follow
    pair(out, 70, "0"); // not closed
    for (size_t i = 0; i < design->cutter.count; i++)
        entity(out, "VERTEX", "EDGE", design->cutter.points[i].y2, design->cutter.points[i].z2);
    pair(out, 0, "SEQEND");
    pair(out, 8, "EDGE");
    entity(out, "CIRCLE", "PITCH", 0, 0);
    fprintf(out, " 40\n%.7f\n", design->mounting.pitch_radius);
    pair(out, 0, "ENDSEC");
    pair(out, 0, "EOF");
}
