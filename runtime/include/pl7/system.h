/* The system bits and words, and what else the core shares with generated code and the library. */
#ifndef PL7_SYSTEM_H
#define PL7_SYSTEM_H

#include <pl7/address.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "PL7 memory overlays need a little-endian target"
#endif

#ifndef PL7_INLINE
#define PL7_INLINE static inline __attribute__((always_inline, artificial, unused))
#define PL7_MAY_INLINE static inline __attribute__((unused))
#endif
#define PL7_UNUSED __attribute__((unused))
#define PL7_COLD __attribute__((cold))
#define PL7_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* What only saves time is left out where the C compiler is asked for small code. */
#ifdef __OPTIMIZE_SIZE__
#define PL7_SAVES_SPACE 1
#define PL7_OUT_OF_LINE
#else
#define PL7_SAVES_SPACE 0
#define PL7_OUT_OF_LINE __attribute__((noinline))
#endif

#define PL7_DWORD_AT(word) (*(pl7_dword *)&(word))
#define PL7_REAL_AT(word) (*(pl7_real *)&(word))

enum { PL7_SYSTEM_BITS = 128, PL7_SYSTEM_WORDS = 256 };

typedef struct pl7_system_objects {
    int16_t SW[PL7_SYSTEM_WORDS];
    uint8_t S[PL7_SYSTEM_BITS];
} pl7_system_objects;
extern pl7_system_objects pl7_system;

/* The PLC's own time, latched when the running cycle began. It goes on across restarts. */
extern pl7_time pl7_now;

enum pl7_system_bit {
    PL7_S_COLD_START = 0,
    PL7_S_WARM_RESTART = 1,
    PL7_S_CLOCK_10MS = 4,
    PL7_S_CLOCK_100MS = 5,
    PL7_S_CLOCK_1S = 6,
    PL7_S_CLOCK_1MIN = 7,
    PL7_S_OUTPUTS_OFF = 9,
    PL7_S_IO_HEALTHY = 10,
    PL7_S_WATCHDOG = 11,
    PL7_S_FIRST_CYCLE = 13,
    PL7_S_STRING_FAULT = 15,
    PL7_S_TASK_IO_HEALTHY = 16,
    PL7_S_CARRY = 17,
    PL7_S_OVERFLOW = 18,
    PL7_S_OVERRUN = 19,
    PL7_S_BAD_INDEX = 20,
    PL7_S_CHART_INITIALISE = 21,
    PL7_S_CHART_CLEAR = 22,
    PL7_S_CHART_FREEZE = 23,
    PL7_S_MACROS_CLEAR = 24,
    PL7_S_MAST_ENABLED = 30,
    PL7_S_FAST_ENABLED = 31,
    PL7_S_EVENTS_ENABLED = 38,
    PL7_S_EVENTS_LOST = 39,
    PL7_S_RACKS_HEALTHY = 40, /* one for each rack */
    PL7_S_CALENDAR_WRITE = 50,
    PL7_S_CALENDAR_LOST = 51,
    PL7_S_CALENDAR_ADJUST = 59,
    PL7_S_BUS_REFRESHED = 70,
    PL7_S_CLEAR_MESSAGE_COUNTS = 80,
    PL7_S_COMMON_WORDS_REFRESHED = 90,
    PL7_S_SAVE_SETTINGS = 94,
    PL7_S_RESTORE_SETTINGS = 95,
    PL7_S_PROGRAM_BACKED_UP = 96,
    PL7_S_WORDS_BACKED_UP = 97,
    PL7_S_FIPIO_HEALTHY = 118,
    PL7_S_ALL_RACKS_HEALTHY = 119
};

enum pl7_system_word {
    PL7_SW_MAST_PERIOD = 0,
    PL7_SW_FAST_PERIOD = 1,
    PL7_SW_INPUTS_INHIBITED = 8,
    PL7_SW_OUTPUTS_INHIBITED = 9,
    PL7_SW_CYCLED = 10,
    PL7_SW_WATCHDOG = 11,
    PL7_SW_FLOAT_FAULTS = 17,
    PL7_SW_TENTHS = 18,
    PL7_SW_ACTIVE_STEPS = 20,
    PL7_SW_ENABLED_TRANSITIONS = 21,
    PL7_SW_MACROS_KEPT = 22,
    PL7_SW_CYCLE_TIMES = 30, /* last, longest, shortest: for MAST, then for FAST */
    PL7_SW_EVENT_COUNT = 48,
    PL7_SW_WEEKDAY = 49,
    PL7_SW_CALENDAR = 50,  /* SS00, HHMM, MMDD, YYYY */
    PL7_SW_LAST_STOP = 54, /* 00SS, HHMM, MMDD, YYYY, then weekday and cause */
    PL7_SW_CALENDAR_ADJUST = 59,
    PL7_SW_MESSAGE_COUNTS = 80,
    PL7_SW_BACKUP = 96,
    PL7_SW_BACKUP_COUNT = 97,
    PL7_SW_FORCED_BITS = 108,
    PL7_SW_BLOCKING_FAULT = 125,
    PL7_SW_FIPIO_POINTS = 128, /* a bit for each point, 1 while it is healthy */
    PL7_SW_FIPIO_SETTINGS = 145
};

/* What tells of the hardware: a program only reads it, and a scenario or a driver can set it. */
bool pl7_system_bit_is_hardware(const pl7_system_map *map, int32_t number);
bool pl7_system_word_is_hardware(const pl7_system_map *map, int32_t number);
/* Gives those objects, which pl7_system_defaults leaves alone, the values of a healthy PLC. */
void pl7_hardware_defaults(const pl7_system_map *map, uint8_t *bits, int16_t *words);

/* The weekday as the real-time clock has it: a program can set it apart from the date. */
int32_t pl7_rtc_weekday(int64_t seconds);

PL7_INLINE void pl7_raise(enum pl7_system_bit flag) {
    pl7_system.S[flag] = 1;
}

/* Writing a bit moves its value to its history; `history` is null where no edge is tested. */
PL7_INLINE void pl7_write_bit(uint8_t *bits, uint8_t *history, int32_t rank, uint8_t value) {
    if (history)
        history[rank] = bits[rank];
    bits[rank] = value;
}

PL7_INLINE void pl7_write_referenced_bit(uint8_t *bit, uint8_t *history, uint8_t value) {
    pl7_write_bit(bit, history, 0, value);
}

#endif
