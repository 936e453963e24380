/* Exact conversions between floats and decimal digits, without stdio or a locale. */
#ifndef PL7_LIBRARY_DECIMAL_H
#define PL7_LIBRARY_DECIMAL_H

#include <pl7/system.h>

enum { PL7_DECIMAL_DIGITS = 128 };

/* The magnitude 0.d1d2d3... x 10^exponent. Digits are 0 to 9, the first is not 0; zero has none. */
typedef struct pl7_decimal {
    uint8_t digits[PL7_DECIMAL_DIGITS];
    int32_t count, exponent;
} pl7_decimal;

/* Every digit of a finite float's magnitude. */
void pl7_decimal_from_real(pl7_decimal *decimal, float value);
/* Keeps the first `count` digits, half to even. `count` may be 0 or less, or more than there are.
 */
void pl7_decimal_round(pl7_decimal *decimal, int32_t count);
/* The nearest float, half to even: it may be zero, denormal or infinite. */
float pl7_decimal_to_real(const pl7_decimal *decimal);

#endif
