/* Reading and writing DATE, TOD and DT operands. A reader that fails has set %S17. */
#ifndef PL7_LIBRARY_MOMENTS_H
#define PL7_LIBRARY_MOMENTS_H

#include "library/operands.h"

#include <pl7/calendar.h>

enum { DT_WORDS = 4 };

/* Unsigned arithmetic on dates reports in the carry bit. */
PL7_INLINE bool date_check(bool is_valid) {
    if (!is_valid)
        pl7_raise(PL7_S_CARRY);
    return is_valid;
}

PL7_INLINE bool read_dt(const int16_t *words, int32_t count, int64_t *seconds) {
    return date_check(count >= DT_WORDS && pl7_dt_read(words, seconds));
}

/* DATE is the upper half of a DT, and TOD the lower. */
PL7_INLINE bool read_date(int32_t date, int64_t *seconds) {
    return read_dt((const int16_t[]){0, 0, pl7_lw(date), pl7_hw(date)}, DT_WORDS, seconds);
}

PL7_INLINE bool read_tod(int32_t tod, int32_t *seconds) {
    const int32_t hhmmss = pl7_from_bcd((uint32_t)tod >> 8);
    const int32_t hour = hhmmss / 10000;
    const int32_t minute = hhmmss / 100 % 100;
    const int32_t second = hhmmss % 100;
    *seconds = hour * 3600 + minute * 60 + second;
    return date_check(hhmmss >= 0 && hour < 24 && minute < 60 && second < 60);
}

/* Only a DFB's table parameter can be too short: it gets the words that fit. */
PL7_INLINE void store_words(int16_t *dest, int32_t count, const int16_t *words, int32_t size) {
    date_check(count >= size);
    for (int32_t rank = 0; rank < least(count, size); rank++)
        dest[rank] = words[rank];
}

PL7_INLINE void store_dt(int16_t *dest, int32_t count, int64_t seconds) {
    int16_t words[DT_WORDS];
    pl7_dt_write(words, seconds);
    store_words(dest, count, words, DT_WORDS);
}

#endif
