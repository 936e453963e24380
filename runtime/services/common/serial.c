/* Serial ports. */
#include "services/common/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum { BURST_MILLISECONDS = 50 };

typedef enum Traffic { FRAMES, TEXT } Traffic;

int64_t pl7_line_time(const pl7_modbus_address *port, int32_t bytes) {
    const int64_t bits = 1 + 8 + (port->parity != 'N') + port->stop_bits;
    return pl7_nanoseconds(1000) * bits * bytes / port->baud;
}

int64_t pl7_longest_pause(const pl7_modbus_address *port) {
    /* A UART, too, holds characters back until its queue of 16 is nearly full. */
    return pl7_line_time(port, 16) + pl7_nanoseconds(BURST_MILLISECONDS);
}

bool pl7_is_same_port(const pl7_modbus_address *a, const pl7_modbus_address *b) {
    struct stat first, second;
    if (!a->is_serial || !b->is_serial)
        return false;
    return strcmp(a->place, b->place) == 0 ||
           (stat(a->place, &first) == 0 && stat(b->place, &second) == 0 &&
            first.st_dev == second.st_dev && first.st_ino == second.st_ino);
}

static speed_t speed_of(int32_t baud) {
    static const struct {
        int32_t baud;
        speed_t speed;
    } SPEEDS[] = {{300, B300},       {600, B600},       {1200, B1200},     {2400, B2400},
                  {4800, B4800},     {19200, B19200},   {38400, B38400},   {57600, B57600},
                  {115200, B115200}, {230400, B230400}, {460800, B460800}, {921600, B921600}};
    for (size_t rank = 0; rank < sizeof SPEEDS / sizeof *SPEEDS; rank++)
        if (SPEEDS[rank].baud == baud)
            return SPEEDS[rank].speed;
    return B9600;
}

static bool is_pseudo_terminal(int descriptor) {
    struct stat status;
    return fstat(descriptor, &status) == 0 && major(status.st_rdev) == UNIX98_PTY_SLAVE_MAJOR;
}

/* Raw, and without flow control. */
static bool set_format(int descriptor, const pl7_modbus_address *port, Traffic traffic) {
    /* A pseudo-terminal has only one format, which then serves for any text. */
    const bool is_plain = traffic == TEXT && is_pseudo_terminal(descriptor);
    struct termios settings = {.c_cflag = CREAD | CLOCAL};
    settings.c_cflag |= port->has_seven_bits && !is_plain ? CS7 : CS8;
    if (port->parity != 'N' && !is_plain) {
        settings.c_cflag |= port->parity == 'O' ? PARENB | PARODD : PARENB;
        settings.c_iflag = INPCK; /* a damaged character reads as 0 */
    }
    if (port->stop_bits == 2)
        settings.c_cflag |= CSTOPB;
    if (traffic == TEXT) {
        settings.c_iflag |= IGNBRK;
        settings.c_cc[VMIN] = 1; /* so that only a hang-up reads as no bytes */
    }
    cfsetispeed(&settings, speed_of(port->baud));
    cfsetospeed(&settings, speed_of(port->baud));
    return tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

/* The delays, and the polarity if one is set, stay as the board's description gave them. */
static bool control_direction(int descriptor) {
    struct serial_rs485 settings = {0};
    if (ioctl(descriptor, TIOCGRS485, &settings) != 0)
        return false;
    if (!(settings.flags & (SER_RS485_RTS_ON_SEND | SER_RS485_RTS_AFTER_SEND)))
        settings.flags |= SER_RS485_RTS_ON_SEND;
    settings.flags |= SER_RS485_ENABLED;
    return ioctl(descriptor, TIOCSRS485, &settings) == 0;
}

/* Keeps out programs that ignore locks too. A pseudo-terminal would stay shut after a kill. */
static void shut_others_out(int descriptor) {
    if (!is_pseudo_terminal(descriptor))
        ioctl(descriptor, TIOCEXCL);
}

static int set_up(const pl7_modbus_address *port, int descriptor, Traffic traffic) {
    if (port->is_rs485 && !control_direction(descriptor))
        return EOPNOTSUPP;
    return set_format(descriptor, port, traffic) ? 0 : errno;
}

/* The lock comes first, or another program's speed would be changed under it. */
static int take_port(const pl7_modbus_address *port, int descriptor, Traffic traffic) {
    const int error =
        flock(descriptor, LOCK_EX | LOCK_NB) != 0 ? errno : set_up(port, descriptor, traffic);
    if (error)
        return error;
    shut_others_out(descriptor);
    tcflush(descriptor, traffic == TEXT ? TCIFLUSH : TCIOFLUSH);
    return 0;
}

static int keep_or_close(int *descriptor, int opened, int error) {
    if (error)
        close(opened);
    else
        *descriptor = opened;
    return error;
}

static int open_port(int *descriptor, const pl7_modbus_address *port, Traffic traffic,
                     struct termios *found) {
    const int opened = open(port->place, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (opened < 0)
        return errno;
    if (found)
        tcgetattr(opened, found);
    return keep_or_close(descriptor, opened, take_port(port, opened, traffic));
}

int pl7_open_text_port(int *descriptor, const pl7_modbus_address *port) {
    return open_port(descriptor, port, TEXT, NULL);
}

int pl7_set_up_text_port(int descriptor, const pl7_modbus_address *port) {
    return set_up(port, descriptor, TEXT);
}

pl7_legacy_name pl7_name_port_legacy(const pl7_modbus_address *address, const char *role) {
    struct stat status;
    if (!address->is_serial)
        return pl7_name_legacy("%s %s %d", role, address->place, (int)address->port);
    if (stat(address->place, &status) != 0)
        return pl7_name_legacy("%s %s", role, address->place);
    return pl7_name_legacy("%s %u:%u", role, major(status.st_rdev), minor(status.st_rdev));
}

typedef struct Format {
    int32_t baud, parity, stop_bits, is_rs485;
} Format;

typedef struct PortLegacy {
    Format format;
    struct termios found, used;
} PortLegacy;

static Format format_of(const pl7_modbus_address *port) {
    return (Format){port->baud, port->parity, port->stop_bits, port->is_rs485};
}

void pl7_hand_over_serial(int descriptor, const pl7_modbus_address *port,
                          const struct termios *found) {
    PortLegacy left = {.format = format_of(port), .found = *found};
    tcgetattr(descriptor, &left.used);
    pl7_hand_over(pl7_name_port_legacy(port, "port").text, descriptor, &left, sizeof left);
}

static int take_over(const pl7_modbus_address *port, int descriptor, const PortLegacy *left) {
    const Format format = format_of(port);
    struct termios now = {0};
    if (memcmp(&format, &left->format, sizeof format) != 0) {
        ioctl(descriptor, TIOCNXCL);
        return take_port(port, descriptor, FRAMES);
    }
    /* An executable that then failed to start may have set another format. */
    if (tcgetattr(descriptor, &now) == 0 &&
        (now.c_cflag != left->used.c_cflag || now.c_iflag != left->used.c_iflag))
        tcsetattr(descriptor, TCSANOW, &left->used);
    shut_others_out(descriptor);
    return 0;
}

int pl7_open_serial(int *descriptor, const pl7_modbus_address *port, struct termios *found) {
    PortLegacy left = {0};
    const int inherited =
        pl7_inherit(pl7_name_port_legacy(port, "port").text, &left, sizeof left).descriptor;
    if (inherited < 0)
        return open_port(descriptor, port, FRAMES, found);
    *found = left.found;
    return keep_or_close(descriptor, inherited, take_over(port, inherited, &left));
}

void pl7_close_serial(int descriptor, const struct termios *found) {
    ioctl(descriptor, TIOCNXCL);
    if (found)
        tcsetattr(descriptor, TCSANOW, found);
    close(descriptor);
}

bool pl7_may_come_later(int error) {
    return error != EWOULDBLOCK && error != EOPNOTSUPP && error != ENOTTY && error != EISDIR &&
           error != EINVAL;
}

const char *pl7_port_error(int error) {
    switch (error) {
    case EBUSY:
    case EWOULDBLOCK: return "another program has locked the port";
    case EOPNOTSUPP: return "its driver has no RS-485 direction control";
    case ENOTTY: return "it is not a serial port";
    default: return strerror(error);
    }
}
