/* The core's storage. */
#include "core/core.h"

pl7_system_objects pl7_system;
pl7_time pl7_now;
pl7_hints pl7_latest_hints;
uint8_t pl7_ignored_float_faults;
pl7_core_state pl7_core = {.calendar_origin = 946684800000 /* 2000-01-01 */};
volatile int pl7_attention;

void pl7_interrupt(void) {
    pl7_attention = 1;
}

void pl7_set_clock(pl7_time (*clock)(void)) {
    pl7_core.platform.clock = clock;
}

pl7_mode pl7_get_mode(void) {
    return pl7_core.mode;
}
