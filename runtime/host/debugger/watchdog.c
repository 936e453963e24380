/* Holds the watchdog off while a debugger is attached. With -g, the linker sends the scheduler's
 * calls of pl7_halt_for here. */
#include "core/core.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void pl7_halt_unless_debugged(pl7_stop_cause cause,
                              const char *place) __asm__("__wrap_pl7_halt_for");
void pl7_halt_anyway(pl7_stop_cause cause, const char *place) __asm__("__real_pl7_halt_for");

static bool is_debugged(void) {
    static const char FIELD[] = "\nTracerPid:";
    char status[1024];
    const int descriptor = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const ssize_t length = read(descriptor, status, sizeof status - 1);
    close(descriptor);
    status[length > 0 ? length : 0] = '\0';
    const char *field = strstr(status, FIELD);
    return field && strtol(field + strlen(FIELD), NULL, 10) != 0;
}

void pl7_halt_unless_debugged(pl7_stop_cause cause, const char *place) {
    if (cause != PL7_STOPPED_BY_WATCHDOG || !is_debugged())
        pl7_halt_anyway(cause, place);
}
