// SPDX-License-Identifier: GPL-2.0-or-later
// The bound of a run that was made elsewhere, such as in LinuxCNC: `rig bound INI PATH.txt`.
//
// The INI is the machine's. It gives the material, the limits, the cups, TOOLS, TOOL_WIDTH and
// DRILL_DIAMETER, and is taken to be true. The text file has these lines, in this order, with
// lengths in mm and # for comments:
//
//     face Z                             where the blank begins
//     section LENGTH DIAMETER BORE       the blank, towards -Z: one or more, to 1000 mm in all
//     tool NUMBER SIDE D I J Q [RPM]     a tool's true shape, in the tool table's terms. SIDE is 1
//                                        at +X of the axis and -1 at -X. A cup or a drill at +X
//                                        needs no line, unless it is a driven cup: RPM is its
//                                        speed.
//     at TOOL X Z FEED RPM               a sample of the path
//     thread TOOL X Z FEED RPM           a sample in a threading pass, which no limit applies to
//
// X is the signed distance of the controlled point from the axis. FEED is the programmed feed in
// mm a turn, and 0 outside feed moves. FEED and RPM are those of the straight move from the sample
// before, so the ends of a program's lines will do, and so will a sample every period. The tool
// jumps to the first sample that has its number.
//
// It prints `name value unit` lines: bound, governed-bound, least-override and rapid-cut, as in
// result.h.
#ifndef CUPCUT_RIG_PATH_H
#define CUPCUT_RIG_PATH_H

// Returns the exit status.
int print_path_bound(const char *ini_name, const char *path_name);

#endif
