/* Reading numbers, durations and dates from strings. */
#include "library/decimal.h"
#include "library/pc3000/support.h"

#include <pl7/calendar.h>

static uint8_t lower_case(uint8_t byte) {
    return byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte - 'A' + 'a') : byte;
}

/* Above every base if the next byte is no digit. */
static uint32_t peek_digit(const Reader *reader) {
    const uint32_t byte = lower_case(peek(reader));
    if (byte >= '0' && byte <= '9')
        return byte - '0';
    return byte >= 'a' ? byte - 'a' + 10 : UINT32_MAX;
}

static bool at_digit(const Reader *reader) {
    return peek_digit(reader) < 10;
}

static uint32_t read_unsigned(Reader *reader, uint32_t base) {
    uint32_t value = 0;
    for (; peek_digit(reader) < base; reader->next++)
        value = clamp_to_udint((uint64_t)value * base + peek_digit(reader));
    return value;
}

/* True for a minus. */
static bool read_sign(Reader *reader) {
    return !take(reader, '+') && take(reader, '-');
}

int32_t pl7_pc3000_string_to_dint(const pl7_text *in) {
    Reader reader = start_reading(in);
    const bool is_negative = read_sign(&reader);
    const uint32_t magnitude = read_unsigned(&reader, 10);
    if (magnitude > INT32_MAX)
        return is_negative ? INT32_MIN : INT32_MAX;
    return is_negative ? -(int32_t)magnitude : (int32_t)magnitude;
}

static uint32_t parse_unsigned(const pl7_text *in, uint32_t base) {
    Reader reader = start_reading(in);
    return read_unsigned(&reader, base);
}

uint32_t pl7_pc3000_hex_string_to_udint(const pl7_text *in) {
    return parse_unsigned(in, 16);
}

uint32_t pl7_pc3000_bin_string_to_udint(const pl7_text *in) {
    return parse_unsigned(in, 2);
}

uint32_t pl7_pc3000_oct_string_to_udint(const pl7_text *in) {
    return parse_unsigned(in, 8);
}

static void read_decimal_digits(Reader *reader, pl7_decimal *decimal, bool after_point) {
    for (; at_digit(reader); reader->next++) {
        const uint8_t digit = (uint8_t)peek_digit(reader);
        if (digit == 0 && decimal->count == 0) {
            decimal->exponent -= after_point;
            continue;
        }
        decimal->exponent += !after_point;
        if (decimal->count < PL7_DECIMAL_DIGITS)
            decimal->digits[decimal->count++] = digit;
        else if (digit != 0) /* this far down, a digit can only break a tie */
            decimal->digits[PL7_DECIMAL_DIGITS - 1] |= 1;
    }
}

double pl7_pc3000_string_to_real(const pl7_text *in) {
    Reader reader = start_reading(in);
    const bool is_negative = read_sign(&reader);
    skip_spaces(&reader);
    pl7_decimal decimal = {.count = 0};
    read_decimal_digits(&reader, &decimal, false);
    if (take(&reader, '.'))
        read_decimal_digits(&reader, &decimal, true);
    if (decimal.count == 0)
        return 0.0;
    const double magnitude = pl7_decimal_to_real(&decimal);
    if (__builtin_isinf(magnitude))
        pl7_pc3000_report(PL7_PC3000_OVERFLOW, PL7_PC3000_OP_TO_SINGLE);
    return is_negative ? -magnitude : magnitude;
}

static bool take_letter(Reader *reader, uint8_t letter) {
    const bool found = lower_case(peek(reader)) == letter;
    reader->next += found;
    return found;
}

/* In milliseconds, or 0 if there is none. */
static uint32_t read_unit(Reader *reader) {
    if (take_letter(reader, 'd'))
        return MS_A_DAY;
    if (take_letter(reader, 'h'))
        return MS_AN_HOUR;
    if (take_letter(reader, 'm'))
        return take_letter(reader, 's') ? 1 : MS_A_MINUTE;
    return take_letter(reader, 's') ? MS_A_SECOND : 0;
}

/* 0.digits x unit, to the nearest. Long multiplication from the last digit is exact at any length.
 */
static uint32_t scale_fraction(Reader digits, uint32_t unit) {
    uint32_t halves = 0;
    while (digits.end > digits.next)
        halves = (halves + (uint32_t)(*--digits.end - '0') * unit * 2) / 10;
    return (halves + 1) / 2;
}

uint32_t pl7_pc3000_string_to_time(const pl7_text *in) {
    Reader reader = start_reading(in);
    uint64_t total = 0;
    uint32_t previous_unit = UINT32_MAX;
    while (at_digit(&reader) || peek(&reader) == '.') {
        const uint64_t whole = read_unsigned(&reader, 10);
        const bool has_fraction = take(&reader, '.');
        Reader fraction = reader;
        while (at_digit(&reader))
            reader.next++;
        fraction.end = reader.next;
        const uint32_t unit = read_unit(&reader);
        if (unit == 0 || unit >= previous_unit)
            break;
        total += whole * unit + scale_fraction(fraction, unit);
        if (has_fraction) /* only the last field may have one */
            break;
        previous_unit = unit;
        take(&reader, '_');
    }
    return clamp_to_udint(total);
}

/* Reads up to `count` numbers with `separator` between them. Those not reached are 0. */
static int32_t parse_fields(const pl7_text *in, uint8_t separator, uint32_t *fields,
                            int32_t count) {
    Reader reader = start_reading(in);
    memset(fields, 0, (size_t)count * sizeof *fields);
    int32_t found = 0;
    while (found < count && (found == 0 || take(&reader, separator)) && at_digit(&reader))
        fields[found++] = read_unsigned(&reader, 10);
    return found;
}

static uint32_t duration(uint64_t days, uint64_t hours, uint64_t minutes, uint64_t seconds) {
    return clamp_to_udint(days * MS_A_DAY + hours * MS_AN_HOUR + minutes * MS_A_MINUTE +
                          seconds * MS_A_SECOND);
}

uint32_t pl7_pc3000_hms_string_to_time(const pl7_text *in) {
    uint32_t fields[3];
    parse_fields(in, ':', fields, 3);
    return duration(0, fields[0], fields[1], fields[2]);
}

uint32_t pl7_pc3000_dhms_string_to_time(const pl7_text *in) {
    uint32_t fields[4];
    parse_fields(in, ':', fields, 4);
    return duration(fields[0], fields[1], fields[2], fields[3]);
}

uint32_t pl7_pc3000_string_to_time_of_day(const pl7_text *in) {
    uint32_t fields[3];
    parse_fields(in, ':', fields, 3);
    if (fields[0] > 23 || fields[1] > 59 || fields[2] > 59)
        return 0;
    return fields[0] * 3600 + fields[1] * 60 + fields[2];
}

/* The ranks say which of the three fields is which. */
static uint32_t parse_date(const pl7_text *in, int year_rank, int month_rank, int day_rank) {
    uint32_t fields[3];
    if (parse_fields(in, '-', fields, 3) < 3)
        return 0;
    uint32_t year = fields[year_rank];
    if (year < 100)
        year += year < 70 ? 2000 : 1900;
    const pl7_date date = {.year = (int32_t)year,
                           .month = (int32_t)fields[month_rank],
                           .day = (int32_t)fields[day_rank]};
    if (!pl7_date_is_valid(&date))
        return 0;
    const int64_t seconds = pl7_date_to_seconds(&date);
    return seconds >= 0 && seconds <= UINT32_MAX ? (uint32_t)seconds : 0;
}

uint32_t pl7_pc3000_string_to_date(const pl7_text *in) {
    return parse_date(in, 0, 1, 2);
}

uint32_t pl7_pc3000_euro_string_to_date(const pl7_text *in) {
    return parse_date(in, 2, 1, 0);
}

uint32_t pl7_pc3000_us_string_to_date(const pl7_text *in) {
    return parse_date(in, 2, 0, 1);
}

int32_t pl7_pc3000_char_to_ascii(const pl7_text *in) {
    return in->length ? in->bytes[0] : 0;
}
