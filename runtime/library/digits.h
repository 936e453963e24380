/* Fixed-width decimal fields in text. */
#ifndef PL7_LIBRARY_DIGITS_H
#define PL7_LIBRARY_DIGITS_H

#include <pl7/system.h>

PL7_INLINE void write_digits(uint8_t *text, int32_t width, uint32_t value) {
    for (; width > 0; value /= 10)
        text[--width] = (uint8_t)('0' + value % 10);
}

PL7_INLINE bool is_digit(uint8_t character) {
    return character >= '0' && character <= '9';
}

/* -1 unless all are digits. */
PL7_INLINE int64_t read_digits(const uint8_t *text, int32_t width) {
    int64_t value = 0;
    for (int32_t rank = 0; rank < width; rank++) {
        if (!is_digit(text[rank]))
            return -1;
        value = value * 10 + (text[rank] - '0');
    }
    return value;
}

#endif
