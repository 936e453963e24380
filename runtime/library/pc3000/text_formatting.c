/* Writing numbers, durations and dates as strings. */
#include "library/decimal.h"
#include "library/pc3000/support.h"

#include <pl7/calendar.h>

#include <math.h>

static inline void append_number(pl7_text *text, uint32_t value, uint32_t base,
                                 uint32_t least_digits) {
    char digits[32];
    uint32_t count = 0;
    for (; value != 0 || count < least_digits; value /= base)
        digits[sizeof digits - ++count] = "0123456789ABCDEF"[value % base];
    append_bytes(text, digits + sizeof digits - count, count);
}

void pl7_pc3000_dint_to_string(pl7_text *result, int32_t in) {
    result->length = 0;
    if (in < 0)
        append_byte(result, '-');
    append_number(result, pl7_pc3000_magnitude(in), 10, 1);
}

static void write_unsigned(pl7_text *result, uint32_t value, uint32_t base) {
    result->length = 0;
    append_number(result, value, base, 1);
}

void pl7_pc3000_udint_to_hex_string(pl7_text *result, uint32_t in) {
    write_unsigned(result, in, 16);
}

void pl7_pc3000_udint_to_bin_string(pl7_text *result, uint32_t in) {
    write_unsigned(result, in, 2);
}

void pl7_pc3000_udint_to_oct_string(pl7_text *result, uint32_t in) {
    write_unsigned(result, in, 8);
}

/* The digits from 10^highest down to 10^lowest. */
static void append_digits(pl7_text *text, const pl7_decimal *decimal, int32_t highest,
                          int32_t lowest) {
    for (int32_t power = highest; power >= lowest; power--) {
        const int32_t rank = decimal->exponent - 1 - power;
        const bool is_stored = rank >= 0 && rank < decimal->count;
        append_byte(text, is_stored ? (uint8_t)('0' + decimal->digits[rank]) : '0');
    }
}

void pl7_pc3000_real_to_string(pl7_text *result, double in, int32_t decimals) {
    const float value = pl7_pc3000_to_single(in);
    result->length = 0;
    if (!isfinite(value)) {
        if (value < 0.0F)
            append_byte(result, '-');
        append_bytes(result, isnan(value) ? "NAN" : "INF", 3);
        return;
    }
    const int32_t places = pl7_pc3000_min_dint(pl7_pc3000_max_dint(decimals, 0), TEXT_CAPACITY);
    pl7_decimal decimal;
    pl7_decimal_from_real(&decimal, value);
    pl7_decimal_round(&decimal, decimal.exponent + places);
    const bool is_zero = decimal.count == 0;
    if (value < 0.0F && !is_zero)
        append_byte(result, '-');
    append_digits(result, &decimal, is_zero || decimal.exponent < 1 ? 0 : decimal.exponent - 1, 0);
    if (decimals >= 0)
        append_byte(result, '.');
    append_digits(result, &decimal, -1, -places);
}

/* Writes the whole units in `time`, if there are any, and returns the rest. */
static uint32_t append_units(pl7_text *text, uint32_t time, uint32_t unit, uint8_t letter) {
    if (time >= unit) {
        append_number(text, time / unit, 10, 1);
        append_byte(text, letter);
    }
    return time % unit;
}

void pl7_pc3000_time_to_string(pl7_text *result, uint32_t time) {
    result->length = 0;
    time = append_units(result, time, MS_A_DAY, 'd');
    time = append_units(result, time, MS_AN_HOUR, 'h');
    time = append_units(result, time, MS_A_MINUTE, 'm');
    time = append_units(result, time, MS_A_SECOND, 's');
    if (time != 0 || result->length == 0) {
        append_number(result, time, 10, 1);
        append_bytes(result, "ms", 2);
    }
}

static void append_fields(pl7_text *text, uint8_t separator, uint32_t first, uint32_t second,
                          uint32_t third) {
    append_number(text, first, 10, 2);
    append_byte(text, separator);
    append_number(text, second, 10, 2);
    append_byte(text, separator);
    append_number(text, third, 10, 2);
}

static void append_clock(pl7_text *text, uint32_t seconds) {
    append_fields(text, ':', seconds / 3600, seconds / 60 % 60, seconds % 60);
}

void pl7_pc3000_time_to_hms_string(pl7_text *result, uint32_t time) {
    result->length = 0;
    append_clock(result, time / MS_A_SECOND);
}

void pl7_pc3000_time_to_dhms_string(pl7_text *result, uint32_t time) {
    result->length = 0;
    append_number(result, time / MS_A_DAY, 10, 2);
    append_byte(result, ':');
    append_clock(result, time % MS_A_DAY / MS_A_SECOND);
}

void pl7_pc3000_time_of_day_to_string(pl7_text *result, uint32_t tod) {
    result->length = 0;
    append_clock(result, tod % PL7_SECONDS_A_DAY);
}

static void write_date(pl7_text *result, int32_t first, int32_t second, int32_t third) {
    result->length = 0;
    append_fields(result, '-', (uint32_t)first, (uint32_t)second, (uint32_t)third);
}

void pl7_pc3000_date_to_string(pl7_text *result, uint32_t date) {
    const pl7_date parts = pl7_date_from_seconds(date);
    write_date(result, parts.year, parts.month, parts.day);
}

void pl7_pc3000_date_to_euro_string(pl7_text *result, uint32_t date) {
    const pl7_date parts = pl7_date_from_seconds(date);
    write_date(result, parts.day, parts.month, parts.year % 100);
}

void pl7_pc3000_date_to_us_string(pl7_text *result, uint32_t date) {
    const pl7_date parts = pl7_date_from_seconds(date);
    write_date(result, parts.month, parts.day, parts.year % 100);
}

void pl7_pc3000_ascii_to_char(pl7_text *result, int32_t code) {
    result->length = 1;
    result->bytes[0] = code >= 0 && code <= UINT8_MAX ? (uint8_t)code : 0;
}
