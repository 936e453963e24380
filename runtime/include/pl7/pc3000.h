/* The operators, functions and error log of the PC3000 dialect.
 * TIME counts milliseconds, TIME_OF_DAY seconds since midnight, DATE and DATE_AND_TIME seconds
 * since 1970. Every argument is safe, and a string result may be one of the arguments. */
#ifndef PL7_PC3000_H
#define PL7_PC3000_H

#include <pl7/system.h>

/* The error log */

enum pl7_pc3000_code {
    PL7_PC3000_INFINITE = 500,
    PL7_PC3000_INVALID = 501,
    PL7_PC3000_OVERFLOW = 502,
    PL7_PC3000_ZERO_DIVISOR = 550
};

enum pl7_pc3000_operation {
    PL7_PC3000_OP_NONE = 0,
    PL7_PC3000_OP_TO_INTEGER = 1,
    PL7_PC3000_OP_TO_SINGLE = 2,
    PL7_PC3000_OP_ADD = 21,
    PL7_PC3000_OP_SUBTRACT = 22,
    PL7_PC3000_OP_MULTIPLY = 23,
    PL7_PC3000_OP_DIVIDE = 24,
    PL7_PC3000_OP_SQRT = 25,
    PL7_PC3000_OP_LN = 26,
    PL7_PC3000_OP_LOG = 27,
    PL7_PC3000_OP_EXP = 28,
    PL7_PC3000_OP_SIN = 29,
    PL7_PC3000_OP_COS = 30,
    PL7_PC3000_OP_TAN = 31,
    PL7_PC3000_OP_ASIN = 32,
    PL7_PC3000_OP_ACOS = 33,
    PL7_PC3000_OP_ATAN = 34,
    PL7_PC3000_OP_MODULUS = 35,
    PL7_PC3000_OP_POWER = 36
};

/* "file:line" of the running statement. Generated code sets it. */
extern const char *pl7_pc3000_place;
PL7_INLINE void pl7_pc3000_at(const char *place) {
    pl7_pc3000_place = place;
}

typedef struct pl7_pc3000_error {
    const char *place;
    pl7_time time; /* of the first occurrence */
    uint32_t count;
    int16_t code, operation;
} pl7_pc3000_error;

enum { PL7_PC3000_LOG_SIZE = 64 };

/* One entry for each place, code and operation. `dropped` counts the errors that found no room. */
typedef struct pl7_pc3000_error_log {
    pl7_pc3000_error entries[PL7_PC3000_LOG_SIZE];
    uint32_t count, dropped;
} pl7_pc3000_error_log;
extern pl7_pc3000_error_log pl7_pc3000_log;

PL7_COLD void pl7_pc3000_report(enum pl7_pc3000_code code, enum pl7_pc3000_operation operation);

/* Operators */

/* Logs a result that is not finite and returns it, as the same NaN on every processor. `a` and `b`
 * are the operands. */
PL7_COLD double pl7_pc3000_abnormal(double result, double a, double b,
                                    enum pl7_pc3000_operation operation);
/* Logs a value that `lowest` to `highest` cannot hold, and returns the nearer limit, or 0 for NaN.
 */
PL7_COLD int64_t pl7_pc3000_saturate(double value, int64_t lowest, int64_t highest);

PL7_INLINE double pl7_pc3000_checked(double result, double a, double b,
                                     enum pl7_pc3000_operation operation) {
    if (PL7_UNLIKELY(!__builtin_isfinite(result)))
        return pl7_pc3000_abnormal(result, a, b, operation);
    return result;
}

PL7_INLINE double pl7_pc3000_add(double a, double b) {
    return pl7_pc3000_checked(a + b, a, b, PL7_PC3000_OP_ADD);
}

PL7_INLINE double pl7_pc3000_subtract(double a, double b) {
    return pl7_pc3000_checked(a - b, a, b, PL7_PC3000_OP_SUBTRACT);
}

PL7_INLINE double pl7_pc3000_multiply(double a, double b) {
    return pl7_pc3000_checked(a * b, a, b, PL7_PC3000_OP_MULTIPLY);
}

PL7_INLINE double pl7_pc3000_divide(double a, double b) {
    return pl7_pc3000_checked(a / b, a, b, PL7_PC3000_OP_DIVIDE);
}

double pl7_pc3000_power(double base, double exponent);

/* The operands are widened DINTs or UDINTs. Dividing magnitudes in 32 bits cannot overflow, and
 * spares small processors a 64-bit division. */
PL7_INLINE uint32_t pl7_pc3000_magnitude(int64_t value) {
    return value < 0 ? 0U - (uint32_t)value : (uint32_t)value;
}

PL7_INLINE int32_t pl7_pc3000_divide_integer(int64_t a, int64_t b) {
    if (PL7_UNLIKELY(pl7_pc3000_magnitude(b) == 0)) {
        pl7_pc3000_report(PL7_PC3000_ZERO_DIVISOR, PL7_PC3000_OP_NONE);
        return 0;
    }
    const uint32_t quotient = pl7_pc3000_magnitude(a) / pl7_pc3000_magnitude(b);
    return (int32_t)((a < 0) != (b < 0) ? 0U - quotient : quotient);
}

PL7_INLINE int32_t pl7_pc3000_modulo_integer(int64_t a, int64_t b) {
    if (PL7_UNLIKELY(pl7_pc3000_magnitude(b) == 0)) {
        pl7_pc3000_report(PL7_PC3000_ZERO_DIVISOR, PL7_PC3000_OP_NONE);
        return 0;
    }
    const uint32_t rest = pl7_pc3000_magnitude(a) % pl7_pc3000_magnitude(b);
    return (int32_t)(a < 0 ? 0U - rest : rest);
}

PL7_COLD float pl7_pc3000_abnormal_single(double value);

PL7_INLINE float pl7_pc3000_to_single(double value) {
    const float single = (float)value;
    return PL7_UNLIKELY(!__builtin_isfinite(single)) ? pl7_pc3000_abnormal_single(value) : single;
}

PL7_INLINE int32_t pl7_pc3000_to_dint(double value) {
    if (PL7_UNLIKELY(!(value > -2147483649.0 && value < 2147483648.0)))
        return (int32_t)pl7_pc3000_saturate(value, INT32_MIN, INT32_MAX);
    return (int32_t)value;
}

PL7_INLINE uint32_t pl7_pc3000_to_udint(double value) {
    if (PL7_UNLIKELY(!(value > -1.0 && value < 4294967296.0)))
        return (uint32_t)pl7_pc3000_saturate(value, 0, UINT32_MAX);
    return (uint32_t)value;
}

/* Strings. Only the two stores define the bytes beyond `length`. */

typedef struct pl7_text {
    uint8_t length;
    uint8_t bytes[255];
} pl7_text;

/* Keeps the first `capacity` bytes, and zeroes the unused ones. */
void pl7_pc3000_store_text(pl7_text *variable, const pl7_text *value, int32_t capacity);
/* The same, but a value that is too long is stored as ''. */
void pl7_pc3000_store_whole_text(pl7_text *variable, const pl7_text *value, int32_t capacity);
/* -1, 0 or 1, by unsigned bytes and then by length. */
int32_t pl7_pc3000_compare_text(const pl7_text *a, const pl7_text *b);

/* Numeric functions. EXPT is pl7_pc3000_power. */

PL7_INLINE double pl7_pc3000_abs_real(double in) {
    return __builtin_fabs(in);
}
PL7_INLINE int32_t pl7_pc3000_abs_dint(int32_t in) {
    return (int32_t)pl7_pc3000_magnitude(in);
}
double pl7_pc3000_sqrt(double in);
double pl7_pc3000_ln(double in);
double pl7_pc3000_log10(double in);
double pl7_pc3000_exp(double in);
double pl7_pc3000_modulus(double dividend, double divisor);
double pl7_pc3000_sin(double in);
double pl7_pc3000_cos(double in);
double pl7_pc3000_tan(double in);
double pl7_pc3000_asin(double in);
double pl7_pc3000_acos(double in);
double pl7_pc3000_atan(double in);

/* Selection. One function serves the four kinds of time. */

PL7_INLINE uint8_t pl7_pc3000_sel_bool(uint8_t g, uint8_t in0, uint8_t in1) {
    return g ? in1 : in0;
}
PL7_INLINE int32_t pl7_pc3000_sel_dint(uint8_t g, int32_t in0, int32_t in1) {
    return g ? in1 : in0;
}
PL7_INLINE double pl7_pc3000_sel_real(uint8_t g, double in0, double in1) {
    return g ? in1 : in0;
}
PL7_INLINE uint32_t pl7_pc3000_sel_time(uint8_t g, uint32_t in0, uint32_t in1) {
    return g ? in1 : in0;
}
void pl7_pc3000_sel_string(pl7_text *result, uint8_t g, const pl7_text *in0, const pl7_text *in1);
PL7_INLINE int32_t pl7_pc3000_max_dint(int32_t a, int32_t b) {
    return a > b ? a : b;
}
PL7_INLINE int32_t pl7_pc3000_min_dint(int32_t a, int32_t b) {
    return a < b ? a : b;
}
PL7_INLINE double pl7_pc3000_max_real(double a, double b) {
    return a > b ? a : b;
}
PL7_INLINE double pl7_pc3000_min_real(double a, double b) {
    return a < b ? a : b;
}

/* String functions. Positions start at 1, and a span outside the string gives ''. */

uint8_t pl7_pc3000_equal(const pl7_text *a, const pl7_text *b);
PL7_INLINE int32_t pl7_pc3000_len(const pl7_text *in) {
    return in->length;
}
void pl7_pc3000_left(pl7_text *result, const pl7_text *in, int32_t length);
void pl7_pc3000_right(pl7_text *result, const pl7_text *in, int32_t length);
void pl7_pc3000_mid(pl7_text *result, const pl7_text *in, int32_t length, int32_t position);
void pl7_pc3000_concat(pl7_text *result, const pl7_text *head, const pl7_text *tail);
void pl7_pc3000_insert(pl7_text *result, const pl7_text *in, const pl7_text *part,
                       int32_t position);
void pl7_pc3000_delete(pl7_text *result, const pl7_text *in, int32_t length, int32_t position);
void pl7_pc3000_replace(pl7_text *result, const pl7_text *in, const pl7_text *part, int32_t length,
                        int32_t position);
int32_t pl7_pc3000_find(const pl7_text *in, const pl7_text *part);
void pl7_pc3000_justify_left(pl7_text *result, const pl7_text *in, int32_t width);
void pl7_pc3000_justify_right(pl7_text *result, const pl7_text *in, int32_t width);
void pl7_pc3000_justify_centre(pl7_text *result, const pl7_text *in, int32_t width);

/* Type conversion. TRUNC is pl7_pc3000_to_dint. */

PL7_INLINE double pl7_pc3000_dint_to_real(int32_t in) {
    return in;
}
int32_t pl7_pc3000_real_to_dint(double in);
PL7_INLINE double pl7_pc3000_time_to_real(uint32_t time) {
    return time / 1000.0;
}
uint32_t pl7_pc3000_real_to_time(double seconds);
/* Between UDINT and the times, which are stored as their counts. */
PL7_INLINE uint32_t pl7_pc3000_retype(uint32_t in) {
    return in;
}
uint32_t pl7_pc3000_time_of_day(uint32_t moment);
uint32_t pl7_pc3000_date(uint32_t moment);
uint32_t pl7_pc3000_concat_date_tod(uint32_t date, uint32_t tod);

/* String conversion. Reading skips leading spaces and stops at the first byte out of place. */

int32_t pl7_pc3000_string_to_dint(const pl7_text *in);
uint32_t pl7_pc3000_hex_string_to_udint(const pl7_text *in);
uint32_t pl7_pc3000_bin_string_to_udint(const pl7_text *in);
uint32_t pl7_pc3000_oct_string_to_udint(const pl7_text *in);
double pl7_pc3000_string_to_real(const pl7_text *in);
uint32_t pl7_pc3000_string_to_time(const pl7_text *in);
uint32_t pl7_pc3000_hms_string_to_time(const pl7_text *in);
uint32_t pl7_pc3000_dhms_string_to_time(const pl7_text *in);
uint32_t pl7_pc3000_string_to_date(const pl7_text *in);
uint32_t pl7_pc3000_euro_string_to_date(const pl7_text *in);
uint32_t pl7_pc3000_us_string_to_date(const pl7_text *in);
uint32_t pl7_pc3000_string_to_time_of_day(const pl7_text *in);
int32_t pl7_pc3000_char_to_ascii(const pl7_text *in);

void pl7_pc3000_dint_to_string(pl7_text *result, int32_t in);
void pl7_pc3000_udint_to_hex_string(pl7_text *result, uint32_t in);
void pl7_pc3000_udint_to_bin_string(pl7_text *result, uint32_t in);
void pl7_pc3000_udint_to_oct_string(pl7_text *result, uint32_t in);
void pl7_pc3000_real_to_string(pl7_text *result, double in, int32_t decimals);
void pl7_pc3000_time_to_string(pl7_text *result, uint32_t time);
void pl7_pc3000_time_to_hms_string(pl7_text *result, uint32_t time);
void pl7_pc3000_time_to_dhms_string(pl7_text *result, uint32_t time);
void pl7_pc3000_date_to_string(pl7_text *result, uint32_t date);
void pl7_pc3000_date_to_euro_string(pl7_text *result, uint32_t date);
void pl7_pc3000_date_to_us_string(pl7_text *result, uint32_t date);
void pl7_pc3000_time_of_day_to_string(pl7_text *result, uint32_t tod);
void pl7_pc3000_ascii_to_char(pl7_text *result, int32_t code);

/* Time arithmetic. A time of day wraps at midnight; the others stop at the ends of their range. */

uint32_t pl7_pc3000_add_date_and_time_t(uint32_t moment, uint32_t time);
uint32_t pl7_pc3000_sub_date_and_time_t(uint32_t moment, uint32_t time);
/* The TIME between two dates and times, or between two times of day. */
uint32_t pl7_pc3000_time_between(uint32_t later, uint32_t earlier);
uint32_t pl7_pc3000_add_tod_time(uint32_t tod, uint32_t time);
uint32_t pl7_pc3000_sub_tod_time(uint32_t tod, uint32_t time);
uint32_t pl7_pc3000_add_time_to_time(uint32_t a, uint32_t b);
uint32_t pl7_pc3000_sub_time_from_time(uint32_t a, uint32_t b);
uint32_t pl7_pc3000_mul_time_by_real(uint32_t time, double factor);

/* Packing: big-endian, or little-endian with _x. TIME and DATE_AND_TIME are packed as UDINTs, and
 * replacing a USINT or a UINT is the same as replacing a SINT or an INT. */

uint8_t pl7_pc3000_ext_bool(const pl7_text *in, int32_t index);
int32_t pl7_pc3000_ext_sint(const pl7_text *in, int32_t index);
int32_t pl7_pc3000_ext_usint(const pl7_text *in, int32_t index);
int32_t pl7_pc3000_ext_int(const pl7_text *in, int32_t index);
int32_t pl7_pc3000_ext_int_x(const pl7_text *in, int32_t index);
int32_t pl7_pc3000_ext_uint(const pl7_text *in, int32_t index);
int32_t pl7_pc3000_ext_uint_x(const pl7_text *in, int32_t index);
int32_t pl7_pc3000_ext_dint(const pl7_text *in, int32_t index);
int32_t pl7_pc3000_ext_dint_x(const pl7_text *in, int32_t index);
uint32_t pl7_pc3000_ext_udint(const pl7_text *in, int32_t index);
uint32_t pl7_pc3000_ext_udint_x(const pl7_text *in, int32_t index);
double pl7_pc3000_ext_real(const pl7_text *in, int32_t index);

void pl7_pc3000_rep_bool(pl7_text *result, const pl7_text *in, int32_t index, uint8_t value);
void pl7_pc3000_rep_sint(pl7_text *result, const pl7_text *in, int32_t index, int32_t value);
void pl7_pc3000_rep_int(pl7_text *result, const pl7_text *in, int32_t index, int32_t value);
void pl7_pc3000_rep_int_x(pl7_text *result, const pl7_text *in, int32_t index, int32_t value);
void pl7_pc3000_rep_dint(pl7_text *result, const pl7_text *in, int32_t index, int32_t value);
void pl7_pc3000_rep_dint_x(pl7_text *result, const pl7_text *in, int32_t index, int32_t value);
void pl7_pc3000_rep_udint(pl7_text *result, const pl7_text *in, int32_t index, uint32_t value);
void pl7_pc3000_rep_udint_x(pl7_text *result, const pl7_text *in, int32_t index, uint32_t value);
void pl7_pc3000_rep_real(pl7_text *result, const pl7_text *in, int32_t index, double value);

/* EI Bisync */

double pl7_pc3000_ieee_string_to_real(const pl7_text *in);
void pl7_pc3000_real_to_ieee_string(pl7_text *result, double in);

/* Bit manipulation. A bit outside 0 to 31 reads as 0 and cannot be written. */

PL7_INLINE uint32_t pl7_pc3000_bit_mask(int32_t number) {
    return (uint32_t)number < 32 ? (uint32_t)1 << number : 0;
}

PL7_INLINE int32_t pl7_pc3000_set_bit_in_dint(int32_t value, int32_t number, uint8_t bit) {
    const uint32_t mask = pl7_pc3000_bit_mask(number);
    return (int32_t)(bit ? (uint32_t)value | mask : (uint32_t)value & ~mask);
}

PL7_INLINE uint8_t pl7_pc3000_get_bit_from_dint(int32_t value, int32_t number) {
    return ((uint32_t)value & pl7_pc3000_bit_mask(number)) != 0;
}

PL7_INLINE int32_t pl7_pc3000_and_dint(int32_t a, int32_t b) {
    return a & b;
}
PL7_INLINE int32_t pl7_pc3000_or_dint(int32_t a, int32_t b) {
    return a | b;
}
PL7_INLINE int32_t pl7_pc3000_xor_dint(int32_t a, int32_t b) {
    return a ^ b;
}
PL7_INLINE int32_t pl7_pc3000_not_dint(int32_t in) {
    return ~in;
}

#endif
