/* Serial ports: locking them, setting them up, and leaving them to the next executable. */
#ifndef PL7_SERVICES_COMMON_SERIAL_H
#define PL7_SERVICES_COMMON_SERIAL_H

#include "host/storage/handover.h"
#include "services/common/times.h"

#include <pl7/modbus_address.h>

#include <termios.h>

int64_t pl7_line_time(const pl7_modbus_address *port, int32_t bytes);
/* The longest pause inside a frame: USB adapters deliver one in bursts. */
int64_t pl7_longest_pause(const pl7_modbus_address *port);
bool pl7_is_same_port(const pl7_modbus_address *a, const pl7_modbus_address *b);

/* Locks the port, sets it up, and drops what it had received. The descriptor never blocks, and is
 * set only on success. A port that was handed over is taken as it is. `found` keeps the settings
 * that closing puts back. Returns 0 or an errno. */
int pl7_open_serial(int *descriptor, const pl7_modbus_address *port, struct termios *found);
/* The same for text, whose last characters may still be leaving when the port is closed: so it has
 * no `found`, and is closed with a null one. Its service hands it over, and sets it up again. */
int pl7_open_text_port(int *descriptor, const pl7_modbus_address *port);
int pl7_set_up_text_port(int descriptor, const pl7_modbus_address *port);
void pl7_close_serial(int descriptor, const struct termios *found);
void pl7_hand_over_serial(int descriptor, const pl7_modbus_address *port,
                          const struct termios *found);
/* The same for all the paths to a port, and for all the spellings of a host's name. */
pl7_legacy_name pl7_name_port_legacy(const pl7_modbus_address *address, const char *role);
/* Whether a port that failed to open is worth waiting for, or is a reason not to start. */
bool pl7_may_come_later(int error);
const char *pl7_port_error(int error);

#endif
