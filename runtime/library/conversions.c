/* Conversions between integers, floats, BCD and Gray code. */
#include <pl7/calendar.h>
#include <pl7/library.h>

#include <math.h>

static int32_t overflowed(int32_t result) {
    pl7_raise(PL7_S_OVERFLOW);
    return result;
}

static int32_t saturated(float value, int32_t highest) {
    if (isnan(value))
        return overflowed(0);
    return overflowed(value > 0.0F ? highest : -highest - 1);
}

static bool fits_dword(float value) {
    return value >= -0x1p31F && value < 0x1p31F;
}

int16_t pl7_real_to_int(float value) {
    /* Halves go to the even neighbour: -32768.5 stays inside, and 32767.5 does not. */
    const bool fits = value >= -32768.5F && value < 32767.5F;
    return (int16_t)(fits ? lrintf(pl7_operand(value)) : saturated(value, INT16_MAX));
}

int32_t pl7_real_to_dint(float value) {
    return fits_dword(value) ? (int32_t)lrintf(pl7_operand(value)) : saturated(value, INT32_MAX);
}

int32_t pl7_trunc(float value) {
    return fits_dword(value) ? (int32_t)pl7_operand(value) : saturated(value, INT32_MAX);
}

int32_t pl7_dbcd_to_dint(int32_t bcd) {
    uint32_t digits = (uint32_t)bcd;
    const int32_t value = pl7_from_bcd(digits);
    if (value >= 0)
        return value;
    while (digits >> 28 <= 9)
        digits <<= 4;
    return overflowed((int32_t)(digits >> 28));
}

int16_t pl7_bcd_to_int(int16_t bcd) {
    return (int16_t)pl7_dbcd_to_dint((uint16_t)bcd);
}

int16_t pl7_dbcd_to_int(int32_t bcd) {
    const int32_t value = pl7_dbcd_to_dint(bcd);
    return (int16_t)(value <= INT16_MAX ? value : overflowed(-1));
}

static int32_t encoded(int32_t value, int32_t highest) {
    return value >= 0 && value <= highest ? (int32_t)pl7_to_bcd((uint32_t)value)
                                          : overflowed(value);
}

int16_t pl7_int_to_bcd(int16_t value) {
    return (int16_t)encoded(value, 9999);
}

int32_t pl7_int_to_dbcd(int16_t value) {
    return encoded(value, INT16_MAX);
}

int32_t pl7_dint_to_dbcd(int32_t value) {
    return encoded(value, 99999999);
}

int16_t pl7_gray_to_int(int16_t gray) {
    uint32_t value = (uint16_t)gray;
    for (uint32_t shift = 8; shift; shift /= 2)
        value ^= value >> shift;
    return (int16_t)value;
}
