/* The serial service: a thread for each port, which does all the waiting. */
#include "host/service.h"
#include "host/realtime/mailbox.h"
#include "host/realtime/threads.h"
#include "host/storage/handover.h"
#include "services/common/serial.h"
#include "services/serial/serial.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { RETRY_MILLISECONDS = 500 };

typedef struct Port {
    const pl7_serial_port *declared;
    pl7_serial_line *line;
    pl7_modbus_address address;
    int descriptor, bell;
    uint32_t written; /* of the text that is posted */
    pthread_t thread;
    bool has_thread;
    atomic_bool must_rest;
} Port;

static Port ports[PL7_MAX_SERIAL_PORTS];
static int32_t port_count;

static void ring(pl7_serial_line *line) {
    eventfd_write(ports[line - pl7_serial_lines].bell, 1);
}

static void complain(const Port *port, int error, const char *outlook) {
    pl7_say("%s: %s: %s%s", port->declared->name, port->address.place, pl7_port_error(error),
            outlook);
}

static void end_post(Port *port, pl7_post outcome) {
    port->written = 0;
    port->line->post = outcome;
}

/* These two return 0, or why the port is lost. */
static int read_some(Port *port) {
    uint8_t bytes[256];
    const ssize_t count = read(port->descriptor, bytes, sizeof bytes);
    if (count < 0)
        return errno == EAGAIN || errno == EINTR ? 0 : errno;
    pl7_queue_put(&port->line->received, bytes, (size_t)count);
    return count ? 0 : EIO;
}

static int write_some(Port *port) {
    const pl7_serial_line *line = port->line;
    if (line->post != PL7_POST_WAITING)
        return 0;
    const ssize_t count =
        write(port->descriptor, line->text + port->written, line->length - port->written);
    if (count < 0)
        return errno == EAGAIN || errno == EINTR ? 0 : errno;
    port->written += (uint32_t)count;
    if (port->written == line->length)
        end_post(port, PL7_POST_SENT);
    return 0;
}

static void transfer(Port *port) {
    int error = write_some(port);
    error = error ? error : read_some(port);
    if (!error)
        return;
    port->line->is_open = false;
    pl7_close_serial(port->descriptor, NULL);
    port->descriptor = -1;
    complain(port, error, "; waiting for it");
}

static void reopen(Port *port) {
    /* It would be stale by the time the port is back. */
    if (port->line->post == PL7_POST_WAITING)
        end_post(port, PL7_POST_LOST);
    if (pl7_open_text_port(&port->descriptor, &port->address) != 0)
        return;
    port->line->is_open = true;
    pl7_say("%s: %s is open", port->declared->name, port->address.place);
}

static void *run(void *argument) {
    Port *port = argument;
    while (!port->must_rest) {
        const bool has_post = port->line->post == PL7_POST_WAITING;
        struct pollfd waits[] = {
            {.fd = port->bell, .events = POLLIN},
            {.fd = port->descriptor, .events = has_post ? POLLIN | POLLOUT : POLLIN}};
        eventfd_t rings;
        poll(waits, 2, port->descriptor < 0 ? RETRY_MILLISECONDS : -1);
        if (waits[0].revents)
            eventfd_read(port->bell, &rings);
        if (port->descriptor < 0)
            reopen(port);
        else
            transfer(port);
    }
    /* The last scan may have posted a text. */
    if (port->descriptor >= 0)
        write_some(port);
    return NULL;
}

static void bring_to_rest(Port *port) {
    if (!port->has_thread)
        return;
    port->must_rest = true;
    ring(port->line);
    pthread_join(port->thread, NULL);
    port->has_thread = false;
}

enum { LEGACY_NAME_SIZE = sizeof "serial " + PL7_MODBUS_PLACE_SIZE };

static const char *legacy_name(const Port *port, char *name) {
    snprintf(name, LEGACY_NAME_SIZE, "serial %s", port->address.place);
    return name;
}

static int take_port(Port *port) {
    char name[LEGACY_NAME_SIZE];
    uint8_t unread[PL7_SERIAL_QUEUE];
    const pl7_legacy legacy = pl7_inherit(legacy_name(port, name), unread, sizeof unread);
    pl7_queue_put(&port->line->received, unread, legacy.size);
    port->descriptor = legacy.descriptor;
    return legacy.descriptor < 0 ? pl7_open_text_port(&port->descriptor, &port->address)
                                 : pl7_set_up_text_port(port->descriptor, &port->address);
}

static bool prepare(Port *port) {
    pl7_read_port_address(port->declared->address, &port->address);
    const int error = take_port(port);
    const bool is_refused = error && (error == EBUSY || !pl7_may_come_later(error));
    if (error)
        complain(port, error, is_refused ? "" : "; waiting for it");
    if (is_refused)
        return false;
    port->bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (port->bell < 0) {
        complain(port, errno, "");
        return false;
    }
    port->line->is_open = port->descriptor >= 0;
    port->line->announce = ring;
    return true;
}

static void stop(void) {
    for (Port *port = ports; port < ports + port_count; port++) {
        bring_to_rest(port);
        if (port->descriptor >= 0)
            pl7_close_serial(port->descriptor, NULL);
    }
}

static bool start(void) {
    for (; pl7_program_ports[port_count].name; port_count++) {
        Port *port = &ports[port_count];
        port->declared = &pl7_program_ports[port_count];
        port->line = &pl7_serial_lines[port_count];
        port->has_thread = prepare(port) && pl7_start_thread(&port->thread, run, port);
        if (!port->has_thread) {
            stop();
            return false;
        }
    }
    return true;
}

static bool freeze(void *line) {
    ((pl7_serial_line *)line)->is_handed_over = true;
    return true;
}

static void hand_over(void) {
    for (Port *port = ports; port < ports + port_count; port++) {
        char name[LEGACY_NAME_SIZE];
        uint8_t unread[PL7_SERIAL_QUEUE];
        pl7_call(freeze, port->line);
        bring_to_rest(port);
        const uint32_t count = pl7_queue_length(&port->line->received);
        for (uint32_t rank = 0; rank < count; rank++)
            unread[rank] = pl7_queue_at(&port->line->received, rank);
        pl7_hand_over(legacy_name(port, name), port->descriptor, unread, count);
    }
}

const pl7_service pl7_serial_service = {
    .start = start, .stop = stop, .hand_over = hand_over, .commands = pl7_serial_commands};
