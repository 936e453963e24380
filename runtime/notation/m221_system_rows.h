/* The M221's system objects. A row without a meaning is for what pl7c does not provide, which the
 * dialect explains. The core steers by the reserved ones as a TSX does, so nothing may change them.
 */
#ifndef PL7_NOTATION_M221_SYSTEM_ROWS_H
#define PL7_NOTATION_M221_SYSTEM_ROWS_H

#include "notation/system_map.h"

/* clang-format off */
static const Range M221_BITS[] = {
    PLAIN(0, 0, "Cold start: 1 in the first scan after one. Setting it causes one")
    PLAIN(1, 1, "Warm restart: 1 in the first scan after one. Setting it causes one")
    ROW(4, 7, COMPUTED, 0,
        "A clock: a square wave with a period of 10 ms",
        "A clock: a square wave with a period of 100 ms",
        "A clock: a square wave with a period of 1 s",
        "A clock: a square wave with a period of 1 min")
    PLAIN(9, 9, "Holds every output in its fallback while the program runs on")
    ROW(10, 10, HARDWARE, 1, "1 while all I/O is healthy")
    ROW(11, 16, COMPUTED, 0,
        "The watchdog halted the PLC",
        "1 in RUN",
        "1 in the first scan after entering RUN",
        "Some I/O is forced",
        "An input is forced",
        "An output is forced")
    PLAIN(17, 17, "The last bit out of a shift or a rotation")
    PLAIN(18, 18, "Arithmetic overflow, or an invalid operand. The program clears it")
    PLAIN(19, 19, "A periodic task overran its period")
    PLAIN(20, 20, "An index was out of range. The program clears it")
    PLAIN(21, 21, "Returns the Grafcet to its initial steps")
    PLAIN(22, 22, "Deactivates every step of the Grafcet")
    PLAIN(23, 23, "Freezes the Grafcet: no transition fires while it is 1")
    ROW(24, 24, COMPUTED, 0, NULL)
    ROW(30, 31, COMPUTED, 1, NULL)
    ROW(38, 38, WRITABLE, 1, "Events are accepted")
    PLAIN(39, 39, "An event was lost because the queue was full")
    PLAIN(50, 50, "When it falls, the clock takes %SW49 to %SW53")
    ROW(52, 52, COMPUTED, 0, "The clock was not set, since those words were no date")
    PLAIN(59, 59, "Enables the adjustment of the clock by %SW59")
    ROW(75, 75, HARDWARE, 0, "The battery is low")
    ROW(92, 92, HARDWARE, 0, NULL)
    ROW(94, 95, COMPUTED, 0, NULL)
    ROW(96, 96, HARDWARE, 1, "The program's backup is valid")
    ROW(119, 119, HARDWARE, 1, "1 while the local I/O is healthy")
};

static const Range M221_WORDS[] = {
    PLAIN(0, 1, "The period of MAST in ms, or 0 if it is cyclic", "The period of FAST in ms")
    ROW(6, 6, COMPUTED, 0, "The state: 2 stopped, 3 running, 4 halted")
    ROW(7, 7, HARDWARE, 0, NULL)
    ROW(8, 10, COMPUTED, 0, NULL)
    PLAIN(11, 11, "MAST's watchdog, in ms")
    ROW(13, 16, HARDWARE, 0, NULL)
    PLAIN(17, 17, "Why a float set %S18: X0 invalid, X2 division by zero, X3 overflow")
    PLAIN(18, 19, "Counts tenths of a second. %SW18 carries into %SW19 after 32767")
    ROW(20, 25, COMPUTED, 0, NULL)
    ROW(30, 32, COMPUTED, 0,
        "MAST's last cycle, in ms",
        "MAST's longest cycle, in ms",
        "MAST's shortest cycle, in ms")
    ROW(39, 47, HARDWARE, 0, NULL)
    ROW(48, 48, COMPUTED, 0, "Counts the events that have run")
    PLAIN(49, 49, "The weekday: 1 for Monday to 7 for Sunday")
    PLAIN(50, 53,
        "The clock: seconds, in BCD in the low byte",
        "The clock: hours and minutes, in BCD",
        "The clock: month and day, in BCD",
        "The clock: the year, in BCD")
    ROW(54, 58, LASTING, 0,
        "The last stop: its seconds, in BCD",
        "The last stop: its hours and minutes, in BCD",
        "The last stop: its month and day, in BCD",
        "The last stop: its year, in BCD",
        "The cause of the last stop: 2 a halt, 3 a command, 4 a power cut")
    PLAIN(59, 59,
        "Under %S59, a rising edge of X0 to X7 adds 1 to a field of the clock, and one of X8 to "
        "X15 takes 1 away")
    ROW(61, 62, HARDWARE, 0, NULL)
    ROW(63, 65, COMPUTED, 0,
        "How the last EXCH1 ended",
        "How the last EXCH2 ended",
        "How the last EXCH3 ended")
    ROW(67, 75, HARDWARE, 0, "The controller's model and load (no such hardware here)")
    PLAIN(76, 79, "Counts milliseconds down to 0")
    ROW(80, 80, WRITABLE, -193, "The state of the analog inputs")
    ROW(94, 100, HARDWARE, 0, "The application's signature and backup (no such hardware here)")
    PLAIN(103, 106, "A serial line's settings")
    ROW(107, 109, HARDWARE, 0, NULL)
    ROW(114, 114, WRITABLE, -1, NULL)
    ROW(118, 118, HARDWARE, -1, NULL)
    ROW(115, 120, HARDWARE, 0, NULL)
    PLAIN(121, 122, "The length that ends a reception on a serial line")
    ROW(128, 147, HARDWARE, 0, "Diagnosis (no such hardware here)")
    ROW(149, 183, HARDWARE, 0, NULL)
    ROW(185, 205, HARDWARE, 0, "Diagnosis (no such hardware here)")
    ROW(207, 212, HARDWARE, 0, "Diagnosis (no such hardware here)")
};
/* clang-format on */

#endif
