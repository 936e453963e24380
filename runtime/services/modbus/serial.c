/* Serial ports, and the timing of Modbus RTU on them. */
#include "services/modbus/service.h"

#include <string.h>
#include <sys/stat.h>

/* Above 19200 baud the standard fixes the gap, which is otherwise 3.5 characters. */
enum { SHORTEST_GAP = 1750000, BURST_MILLISECONDS = 50 };

int64_t pl7_modbus_line_time(const pl7_modbus_address *port, int32_t bytes) {
    const int64_t bits = 1 + 8 + (port->parity != 'N') + port->stop_bits;
    return pl7_modbus_nanoseconds(1000) * bits * bytes / port->baud;
}

int64_t pl7_modbus_frame_gap(const pl7_modbus_address *port) {
    const int64_t gap = pl7_modbus_line_time(port, 7) / 2;
    return gap > SHORTEST_GAP ? gap : SHORTEST_GAP;
}

int64_t pl7_modbus_longest_pause(const pl7_modbus_address *port) {
    /* A UART, too, holds characters back until its queue of 16 is nearly full. */
    return pl7_modbus_line_time(port, 16) + pl7_modbus_nanoseconds(BURST_MILLISECONDS);
}

bool pl7_modbus_is_same_port(const pl7_modbus_address *a, const pl7_modbus_address *b) {
    struct stat first, second;
    if (!a->is_serial || !b->is_serial)
        return false;
    return strcmp(a->place, b->place) == 0 ||
           (stat(a->place, &first) == 0 && stat(b->place, &second) == 0 &&
            first.st_dev == second.st_dev && first.st_ino == second.st_ino);
}

modbus_t *pl7_modbus_new_serial(const pl7_modbus_address *port) {
    return modbus_new_rtu(port->place, port->baud, port->parity, 8, port->stop_bits);
}
