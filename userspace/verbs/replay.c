// SPDX-License-Identifier: GPL-2.0-or-later
// cupcut replay: runs a trace through the model again, and compares.
#include <inttypes.h>
#include <stdlib.h>

#include "cli/options.h"
#include "cli/results.h"
#include "settings/read.h"
#include "trace/export.h"
#include "trace/faults.h"
#include "verbs.h"

#define OVER_LIMIT 1.02 // as in the model

enum figure { FORCE, POWER, TORQUE, CHIP, USE, OVERRIDE, WORK, OVER, SLIPPING, FAULTS, FIGURES };

// What the recording, or the replay, came to.
struct tally {
    double figures[FIGURES];
    struct fault_log faults;
};

struct replay {
    struct player player;
    struct tally recorded, replayed;
    struct columns outputs; // the trace's, with the replay's values
    uint64_t differing;     // periods
    uint64_t unfaithful;    // those among them that had to agree
    char first_difference[256];
};

static void tally_period(struct tally *tally, const struct frame *frame, const struct trace *trace)
{
    const struct outputs *out = &frame->out;
    double *figures = tally->figures, period = trace->frame.period;
    figures[FORCE] = greater(out->force, figures[FORCE]);
    figures[POWER] = greater(out->power, figures[POWER]);
    figures[TORQUE] = greater(out->torque, figures[TORQUE]);
    figures[CHIP] = greater(out->chip_thickness, figures[CHIP]);
    figures[USE] = greater(out->limit_use, figures[USE]);
    figures[OVERRIDE] = lesser(out->feed_override, figures[OVERRIDE]);
    figures[WORK] += out->power * period;
    figures[OVER] += out->limit_use > OVER_LIMIT ? period : 0;
    figures[SLIPPING] += out->slipping ? period : 0;
    figures[FAULTS] += fault_log_note(&tally->faults, frame, trace->time);
}

// Only the pins that both the trace and this release have.
static void compare(struct replay *replay, const struct trace *trace)
{
    const struct columns *recorded = &trace->columns;
    struct columns *replayed = &replay->outputs;
    columns_from_frame(replayed, &replay->player.frame);
    for (int i = 0; i < recorded->count; i++) {
        const struct column *column = &recorded->list[i];
        if (recorded->bits[i] == replayed->bits[i] || !column->pin || !column->is_output)
            continue;
        replay->unfaithful += replay->player.faithful;
        if (replay->differing++ == 0)
            snprintf(replay->first_difference, sizeof replay->first_difference,
                     "at %.3f s, where %s was %.17g and is now %.17g", trace->time,
                     column->pin->name, column_value(recorded, i), column_value(replayed, i));
        return;
    }
}

static void play(struct replay *replay, struct trace *trace)
{
    replay->outputs = trace->columns;
    replay->recorded.figures[OVERRIDE] = replay->replayed.figures[OVERRIDE] = 1;
    while (trace_next(trace)) {
        player_step(&replay->player, trace);
        compare(replay, trace);
        tally_period(&replay->recorded, &trace->frame, trace);
        tally_period(&replay->replayed, &replay->player.frame, trace);
    }
}

static void print_figures(const struct replay *replay)
{
    static const struct {
        const char *name, *unit;
    } rows[FIGURES] = {
        [FORCE] = {"peak-force", "N"},
        [POWER] = {"peak-power", "W"},
        [TORQUE] = {"peak-torque", "N m"},
        [CHIP] = {"peak-chip-thickness", "mm"},
        [USE] = {"peak-limit-use", ""},
        [OVERRIDE] = {"least-feed-override", ""},
        [WORK] = {"work", "J"},
        [OVER] = {"time-over-limit", "s"},
        [SLIPPING] = {"time-slipping", "s"},
        [FAULTS] = {"faults", ""},
    };
    printf("\n%-20s %12s %12s\n", "", "replayed", "recorded");
    for (int i = 0; i < FIGURES; i++)
        printf("%-20s %12.6g %12.6g%s%s\n", rows[i].name, replay->replayed.figures[i],
               replay->recorded.figures[i], *rows[i].unit ? " " : "", rows[i].unit);
    fault_log_print(&replay->replayed.faults, "replayed fault", stdout);
    fault_log_print(&replay->recorded.faults, "recorded fault", stdout);
}

static void print_summary(const struct replay *replay, const struct trace *trace)
{
    printf("periods %" PRIu64 "\ndropped %" PRIu64 "\ndiffering %" PRIu64 "\n", trace->periods,
           trace->lost, replay->differing);
    results_print(stdout, &(struct result){"time", trace->seconds, "s"}, 1, false);
    print_figures(replay);
    if (trace->periods == 0)
        puts("\nThe trace holds no period to compare.");
    else if (replay->differing == 0)
        puts("\nEvery output is the recorded one, bit for bit.");
    else
        printf("\nThe outputs first differ %s.\n", replay->first_difference);
}

static void print_caveats(const struct player *player, FILE *out)
{
    if (player->worst_start != START_EXACT)
        fprintf(out,
                "%s, so the replay started cold:\nwith the stock as it was, but with no memory of "
                "speeds, loads or faults.\n",
                player->worst_start == START_UNSOUND
                    ? "The trace's copy of the model's state is damaged"
                    : "Another build of the model recorded this trace");
    if (player->worst_start != START_EXACT || player->other)
        fputs("The recorded motion does not answer to the new override: the loads are those of "
              "the\nrecorded feed, and feed-override is what the model would have asked for.\n",
              out);
}

static bool replay_trace(struct trace *trace, const struct setup *other, bool csv)
{
    static struct replay replay;
    replay.player.other = other;
    if (csv) {
        trace_export(trace, &replay.player, stdout);
    } else {
        play(&replay, trace);
        print_summary(&replay, trace);
    }
    print_caveats(&replay.player, csv ? stderr : stdout);
    fflush(stdout);
    if (replay.player.lacked_setup)
        cli_error("this release refuses the trace's setup; get it with --setup, mend it, and give "
                  "it as INI");
    if (replay.unfaithful)
        cli_error("the same model and setup gave other outputs; unless another compiler or maths "
                  "library is the cause, please report this with the trace");
    return !replay.unfaithful && !replay.player.lacked_setup;
}

static bool print_setup(struct trace *trace)
{
    while (trace_next(trace) && trace->setup_text.size == 0)
        ;
    if (trace->setup_text.size == 0)
        return !cli_error("no setup was loaded while %s was recorded", trace->name);
    return fwrite(trace->setup_text.data, trace->setup_text.size, 1, stdout) == 1;
}

int verb_replay(int argc, char **argv)
{
    const char *paths[2] = {NULL, NULL};
    bool csv = false, setup_only = false;
    const struct cli_option options[] = {
        {"csv", 0, NULL, "print every period's inputs and replayed outputs", .flag = &csv},
        {"setup", 0, NULL, "only print the trace's first setup, as an INI to edit",
         .flag = &setup_only},
        {0}};
    const struct cli_verb verb = {
        "replay",
        "TRACE [INI]",
        "Runs a trace through the model. With its own setup, the outputs are the recorded ones,\n"
        "bit for bit. With another INI, it shows what those limits and constants would have\n"
        "flagged. The recorded motion does not answer to the new override.",
        options,
        1,
        2};
    cli_parse(&verb, argc, argv, paths);
    static struct setup other;
    struct trace *trace = !paths[1] || setup_read(paths[1], &other) ? trace_open(paths[0]) : NULL;
    if (!trace)
        return EXIT_FAILURE;
    bool good =
        setup_only ? print_setup(trace) : replay_trace(trace, paths[1] ? &other : NULL, csv);
    return trace_close(trace) && good ? EXIT_SUCCESS : EXIT_FAILURE;
}
