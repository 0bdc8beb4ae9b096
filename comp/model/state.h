// SPDX-License-Identifier: GPL-2.0-or-later
// Everything that the model remembers from one period to the next.
#ifndef CUPCUT_MODEL_STATE_H
#define CUPCUT_MODEL_STATE_H

struct state;

#endif
