/* A TSX's system objects. */
#ifndef PL7_NOTATION_SYSTEM_ROWS_H
#define PL7_NOTATION_SYSTEM_ROWS_H

#include "notation/system_map.h"

/* clang-format off */
static const Range TSX_BITS[] = {
    PLAIN(0, 0, "Cold start: 1 in the first scan after one. Setting it causes one")
    PLAIN(1, 1, "Warm restart: 1 in the first scan after one. Setting it causes one")
    ROW(4, 7, COMPUTED, 0,
        "A clock: a square wave with a period of 10 ms",
        "A clock: a square wave with a period of 100 ms",
        "A clock: a square wave with a period of 1 s",
        "A clock: a square wave with a period of 1 min")
    ROW(8, 8, WRITABLE, 1, "The wiring test (no such hardware here)")
    PLAIN(9, 9, "Holds every output in its fallback while the program runs on")
    ROW(10, 10, HARDWARE, 1, "1 while all I/O is healthy")
    ROW(11, 11, COMPUTED, 0, "The watchdog halted the PLC")
    ROW(13, 13, COMPUTED, 0, "1 in the first scan after entering RUN")
    PLAIN(15, 15, "A fault in a string. The program clears it")
    ROW(16, 16, WRITABLE, 1, "1 until the task's I/O has a fault. The program sets it again")
    PLAIN(17, 17, "The last bit out of a shift, or a fault in a date or time")
    PLAIN(18, 18, "Arithmetic overflow, or an invalid operand. The program clears it")
    PLAIN(19, 19, "A periodic task overran its period")
    PLAIN(20, 20, "An index was out of range. The program clears it")
    PLAIN(21, 21, "Returns the Grafcet to its initial steps")
    PLAIN(22, 22, "Deactivates every step of the Grafcet")
    PLAIN(23, 23, "Freezes the Grafcet: no transition fires while it is 1")
    PLAIN(24, 24, "Clears the macro-steps whose bit in %SW22 to %SW25 is 0")
    ROW(26, 26, COMPUTED, 0, "The Grafcet's tables overflowed, which they never do here")
    ROW(30, 31, WRITABLE, 1, "MAST runs its code", "FAST runs its code")
    ROW(38, 38, WRITABLE, 1, "Events are accepted")
    PLAIN(39, 39, "An event was lost because the queue was full")
    ROW(40, 47, HARDWARE, 1, "1 while the I/O of a rack is healthy, from rack 0 in %S40")
    PLAIN(49, 49, "Rearms tripped outputs (no such hardware here)")
    PLAIN(50, 50, "While it is 1, writing %SW49 to %SW53 sets the clock")
    ROW(51, 51, HARDWARE, 0, "The clock has lost the time")
    PLAIN(59, 59, "Enables the adjustment of the clock by %SW59")
    PLAIN(60, 60, "Warm standby (no such hardware here)")
    PLAIN(66, 66, "The battery's lamp (no such hardware here)")
    ROW(67, 68, HARDWARE, 0, "A battery is flat")
    PLAIN(69, 69, "The front panel's display (no such hardware here)")
    PLAIN(70, 70, "The AS-i bus has been refreshed")
    PLAIN(73, 74, "AS-i's wiring test (no such hardware here)")
    ROW(75, 75, HARDWARE, 1, "1 while the archive card's battery is healthy")
    PLAIN(80, 80, "Clears the message counters, %SW80 to %SW86")
    PLAIN(90, 90, "The common words have been refreshed")
    PLAIN(92, 92, "Measures exchanges (no such hardware here)")
    PLAIN(94, 95,
        "Saves the settings of the DFB instances",
        "Restores the settings of the DFB instances")
    ROW(96, 97, HARDWARE, 0, "The backup holds the program", "The backup holds some %MW")
    PLAIN(98, 99, "The front panel's button (no such hardware here)")
    ROW(100, 102, HARDWARE, 0,
        "The terminal port's protocol (no such hardware here)",
        "The diagnostic buffer (no such hardware here)")
    ROW(118, 119, HARDWARE, 1,
        "1 while all FIPIO points are healthy",
        "1 while the I/O of all racks is healthy")
};

static const Range TSX_WORDS[] = {
    PLAIN(0, 1, "The period of MAST in ms, or 0 if it is cyclic", "The period of FAST in ms")
    PLAIN(8, 8, "Stops a task reading its inputs: X0 for MAST, X1 for FAST")
    PLAIN(9, 9, "Sends a task's outputs to their fallback: X0 for MAST, X1 for FAST")
    ROW(10, 11, COMPUTED, 0,
        "A task has completed a cycle since the cold start: X0 for MAST, X1 for FAST",
        "MAST's watchdog, in ms")
    ROW(12, 12, HARDWARE, 0, "The terminal port's Uni-Telway address")
    ROW(13, 13, HARDWARE, 254, "The station's X-Way address")
    PLAIN(17, 17,
        "Why a float set %S18: X0 invalid, X1 denormal, X2 division by zero, X3 overflow, X4 "
        "underflow, X5 imprecise")
    PLAIN(18, 19, "%SD18 counts tenths of a second, in STOP too")
    ROW(20, 21, COMPUTED, 0, "The number of active steps", "The number of enabled transitions")
    PLAIN(22, 25, "A bit for each macro-step, from M0 in %SW22:X0: 1 spares it from %S24")
    ROW(30, 35, COMPUTED, 0,
        "MAST's last cycle, in ms",
        "MAST's longest cycle, in ms",
        "MAST's shortest cycle, in ms",
        "FAST's last cycle, in ms",
        "FAST's longest cycle, in ms",
        "FAST's shortest cycle, in ms")
    PLAIN(48, 48, "Counts the events that have run")
    PLAIN(49, 49, "The weekday: 1 for Monday to 7 for Sunday")
    PLAIN(50, 53,
        "The clock: seconds, in BCD in the high byte",
        "The clock: hours and minutes, in BCD",
        "The clock: month and day, in BCD",
        "The clock: the year, in BCD")
    ROW(54, 58, LASTING, 0,
        "The last stop: its seconds, in BCD",
        "The last stop: its hours and minutes, in BCD",
        "The last stop: its month and day, in BCD",
        "The last stop: its year, in BCD",
        "The last stop: its weekday in the high byte, and its cause in the low")
    PLAIN(59, 59,
        "Under %S59, a rising edge of X0 to X7 adds 1 to a field of the clock, and one of X8 to "
        "X15 takes 1 away")
    ROW(60, 69, HARDWARE, 0, "Warm standby (no such hardware here)")
    PLAIN(80, 86, "A counter of messages (no such hardware here)")
    ROW(87, 89, HARDWARE, 0, "A counter of requests served (no such hardware here)")
    PLAIN(96, 96, "The command and the report of the backup of %MW")
    ROW(97, 97, WRITABLE, -1, "The number of %MW in the backup, or -1 without one")
    PLAIN(98, 99, "The front panel's button (no such hardware here)")
    ROW(108, 108, COMPUTED, 0, "The number of forced bits")
    ROW(109, 109, HARDWARE, 0, "The number of forced analog channels (no such hardware here)")
    PLAIN(116, 116, "Faults of FIPIO (no such hardware here)")
    ROW(125, 125, COMPUTED, 0, "Why the PLC halted: 16#DEB0 the watchdog, 16#2258 HALT")
    ROW(124, 127, HARDWARE, 0, "A fault of the processor, or its address (no such hardware here)")
    ROW(128, 143, HARDWARE, -1, "A bit for each FIPIO point: 1 while it is healthy")
    ROW(144, 144, WRITABLE, 8, "The mode of the FIPIO bus (no such hardware here)")
    PLAIN(145, 145, "A request to the FIPIO bus, which is acknowledged at once")
    ROW(146, 152, HARDWARE, 0, "The state of the FIPIO bus (no such hardware here)")
    PLAIN(153, 154, "Faults of FIPIO (no such hardware here)")
    ROW(155, 155, HARDWARE, 0, "The number of explicit exchanges (no such hardware here)")
    ROW(160, 162, HARDWARE, 0, "The diagnostic buffer (no such hardware here)")
};
/* clang-format on */

#endif
