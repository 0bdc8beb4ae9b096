// SPDX-License-Identifier: GPL-2.0-or-later
// The comments that the copy of a program gets, and that come back among the interpreter's calls.
// It keeps comments in order with the moves, even where cutter compensation holds those back.
#ifndef CUPCUT_PROGRAM_MARKS_H
#define CUPCUT_PROGRAM_MARKS_H

#define MARK "@"
#define MARK_LINE "line"     // and its number
#define MARK_TURN "turn"     // of a loop, and its line; a message, so that nothing holds it back
#define MARK_REST "rest"     // LinuxCNC waits here for the axes
#define MARK_CHANGE "change" // the next line moves to where tools are changed
#define MARK_NUMBER "number" // the next line's M6 stands for an M61
#define MARK_BLANK "blank"   // and the call's arguments, and 1 in G7

#endif
