// SPDX-License-Identifier: GPL-2.0-or-later
#include "trace/faults.h"

bool fault_log_note(struct fault_log *log, const struct frame *frame, double time)
{
    int32_t code = frame->out.fault_code;
    bool begins = code != FAULT_NONE && code != log->latched;
    log->latched = code;
    if (begins && log->count++ < FAULTS_KEPT)
        log->events[log->count - 1] = (struct fault_event){
            code, frame->in.tool_number, time, frame->out.tip_z, frame->out.tip_diameter};
    return begins;
}

void fault_log_print(const struct fault_log *log, const char *label, FILE *out)
{
    for (int i = 0; i < log->count && i < FAULTS_KEPT; i++) {
        const struct fault_event *event = &log->events[i];
        fprintf(out, "%s %d (%s) at %.3f s, Z %.3f mm, diameter %.3f mm, tool %d: %s\n", label,
                event->code, fault_text(event->code)->name, event->time, event->z + 0.0,
                event->diameter, event->tool, fault_text(event->code)->reason);
    }
    if (log->count > FAULTS_KEPT)
        fprintf(out, "... and %ld more\n", log->count - FAULTS_KEPT);
}
