// SPDX-License-Identifier: GPL-2.0-or-later
// The verbs of the `cupcut` command. Each lives in verbs/NAME.c, and gets its name as argv[0].
#ifndef CUPCUT_VERBS_H
#define CUPCUT_VERBS_H

// clang-format off
#define CUPCUT_VERBS(VERB) \
    VERB(adopt, "add cupcut to a machine's INI") \
    VERB(check, "check a setup, and show how it was understood") \
    VERB(load, "hand a setup to the running module") \
    VERB(watch, "bring the module the tool table and the work offsets") \
    VERB(calc, "work out one steady cut") \
    VERB(simulate, "run a program through the model, before the machine does") \
    VERB(stock, "state a shaped blank") \
    VERB(status, "say why the feed is what it is, and what is wired wrong") \
    VERB(tools, "list and reset the wear and the life of each edge") \
    VERB(record, "record every period to a trace") \
    VERB(replay, "run a trace through the model again") \
    VERB(report, "sum up a trace, pass by pass") \
    VERB(teach, "find the constants from a trial cut") \
    VERB(fit, "fit the force law to measured cuts") \
    VERB(oblique, "split measured forces into rake face, chip and work") \
    VERB(profile, "find the cutter that generates a contour") \
    VERB(grind, "find the highest work speed in grinding")

// clang-format on

#define DECLARE_VERB(name, summary) int verb_##name(int argc, char **argv);
CUPCUT_VERBS(DECLARE_VERB)

#endif
