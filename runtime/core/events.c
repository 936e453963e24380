/* The queue of events that wait for their task to run. */
#include "core/core.h"

#include <string.h>

static uint8_t queue[PL7_EVENT_QUEUE];

static void enqueue(uint32_t task) {
    if (pl7_core.event_count == PL7_EVENT_QUEUE) {
        pl7_raise(PL7_S_EVENTS_LOST);
        return;
    }
    uint32_t at = pl7_core.event_count++;
    for (; at && pl7_program.tasks[task].is_urgent && queue[at - 1] != task; at--)
        queue[at] = queue[at - 1];
    queue[at] = (uint8_t)task;
    pl7_interrupt();
}

void pl7_input_changed(const uint8_t *wire, uint8_t value) {
    if (pl7_core.mode != PL7_RUN || !pl7_system.S[PL7_S_EVENTS_ENABLED])
        return;
    for (uint32_t task = PL7_FIRST_EVENT; task < pl7_program.task_count; task++)
        if (wire == pl7_program.input_wires + pl7_program.tasks[task].trigger &&
            value == pl7_program.tasks[task].on_rising_edge)
            enqueue(task);
}

uint32_t pl7_take_event(void) {
    if (!pl7_core.event_count || pl7_core.retained.events_masked)
        return 0;
    const uint32_t task = queue[0];
    memmove(queue, queue + 1, --pl7_core.event_count);
    pl7_system.SW[PL7_SW_EVENT_COUNT] = (int16_t)(pl7_system.SW[PL7_SW_EVENT_COUNT] + 1);
    return task;
}

void pl7_mask_events(void) {
    pl7_core.retained.events_masked = 1;
}

void pl7_unmask_events(void) {
    pl7_core.retained.events_masked = 0;
    if (pl7_core.event_count)
        pl7_interrupt();
}
