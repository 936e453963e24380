/* PL7's function library. A table is a pointer and a count, and a table result comes first. */
#ifndef PL7_LIBRARY_H
#define PL7_LIBRARY_H

#include <pl7/integer.h>
#include <pl7/real.h>

/* Floats */
PL7_INLINE float pl7_sqrt_real(float value) {
    return pl7_sum_result(__builtin_sqrtf(pl7_operand(value)));
}
float pl7_log(float value), pl7_ln(float value), pl7_exp(float value);
float pl7_expt(float base, float exponent);
float pl7_sin(float angle), pl7_cos(float angle), pl7_tan(float angle);
float pl7_asin(float value), pl7_acos(float value), pl7_atan(float value);
float pl7_deg_to_rad(float degrees), pl7_rad_to_deg(float radians);

/* Conversions */
PL7_INLINE int16_t pl7_lw(int32_t value) {
    return (int16_t)value;
}
PL7_INLINE int16_t pl7_hw(int32_t value) {
    return (int16_t)((uint32_t)value >> 16);
}
PL7_INLINE int32_t pl7_concatw(int16_t low, int16_t high) {
    return (int32_t)((uint32_t)(uint16_t)high << 16 | (uint16_t)low);
}
PL7_INLINE float pl7_int_to_real(int16_t value) {
    return (float)value;
}
PL7_INLINE float pl7_dint_to_real(int32_t value) {
    return (float)value;
}
int16_t pl7_real_to_int(float value);
int32_t pl7_real_to_dint(float value), pl7_trunc(float value);
/* The same three, for a value that is no denormal. Adding 1.5 * 2^23 rounds it to a whole number,
 * which the lowest bits of the sum then hold. */
PL7_INLINE int32_t pl7_nearest_whole(float value) {
    return (int32_t)pl7_real_bits(value + 0x1.8p23F) - 0x4B400000;
}
PL7_INLINE bool pl7_converts_in_line(float value, float limit) {
    return pl7_guards_floats() && !PL7_UNLIKELY(!(__builtin_fabsf(value) < limit));
}
PL7_INLINE int16_t pl7_real_to_int_in_line(float value) {
    return (int16_t)(pl7_converts_in_line(value, INT16_MAX) ? pl7_nearest_whole(value)
                                                            : pl7_real_to_int(value));
}
PL7_INLINE int32_t pl7_real_to_dint_in_line(float value) {
    return pl7_converts_in_line(value, 0x1p22F) ? pl7_nearest_whole(value)
                                                : pl7_real_to_dint(value);
}
PL7_INLINE int32_t pl7_trunc_in_line(float value) {
    return pl7_converts_in_line(value, 0x1p31F) ? (int32_t)value : pl7_trunc(value);
}
int16_t pl7_bcd_to_int(int16_t bcd), pl7_dbcd_to_int(int32_t bcd), pl7_int_to_bcd(int16_t value);
int32_t pl7_dbcd_to_dint(int32_t bcd), pl7_int_to_dbcd(int16_t value);
int32_t pl7_dint_to_dbcd(int32_t value);
int16_t pl7_gray_to_int(int16_t gray);

/* Tables of words (w), double words (d) and floats (r). In an operator's name, t is a table operand
 * and s a scalar one. */
PL7_INLINE int16_t pl7_count_as_word(int32_t count) {
    return pl7_narrow_word(count, &pl7_system.S[PL7_S_OVERFLOW]);
}
PL7_INLINE int16_t pl7_table_length(const void *table, int32_t count) {
    (void)table;
    return pl7_count_as_word(count);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types */
#define PL7_TABLE_OPERATOR(name, T, Scalar)                                                        \
    void pl7_table_##name##_tt(T *dest, int32_t count, const T *a, int32_t a_count, const T *b,    \
                               int32_t b_count);                                                   \
    void pl7_table_##name##_ts(T *dest, int32_t count, const T *a, int32_t a_count, Scalar b);     \
    void pl7_table_##name##_st(T *dest, int32_t count, Scalar a, const T *b, int32_t b_count);

#define PL7_TABLE_FUNCTIONS(K, T, Scalar)                                                          \
    PL7_TABLE_OPERATOR(add_##K, T, Scalar)                                                         \
    PL7_TABLE_OPERATOR(subtract_##K, T, Scalar)                                                    \
    PL7_TABLE_OPERATOR(multiply_##K, T, Scalar)                                                    \
    PL7_TABLE_OPERATOR(divide_##K, T, Scalar)                                                      \
    void pl7_table_fill_##K(T *dest, int32_t count, Scalar value);                                 \
    void pl7_table_copy_##K(T *dest, int32_t count, const T *source, int32_t source_count);        \
    Scalar pl7_sum_ar##K(const T *table, int32_t count);                                           \
    Scalar pl7_max_ar##K(const T *table, int32_t count);                                           \
    Scalar pl7_min_ar##K(const T *table, int32_t count);                                           \
    int16_t pl7_occur_ar##K(const T *table, int32_t count, Scalar value);                          \
    int16_t pl7_find_eq##K(const T *table, int32_t count, Scalar value);                           \
    int16_t pl7_find_gt##K(const T *table, int32_t count, Scalar value);                           \
    int16_t pl7_find_lt##K(const T *table, int32_t count, Scalar value);                           \
    void pl7_rol_ar##K(int16_t places, T *table, int32_t count);                                   \
    void pl7_ror_ar##K(int16_t places, T *table, int32_t count);                                   \
    void pl7_sort_ar##K(int16_t direction, T *table, int32_t count);

#define PL7_INTEGER_TABLE_FUNCTIONS(K, T, Scalar)                                                  \
    PL7_TABLE_FUNCTIONS(K, T, Scalar)                                                              \
    PL7_TABLE_OPERATOR(remainder_##K, T, Scalar)                                                   \
    PL7_TABLE_OPERATOR(and_##K, T, Scalar)                                                         \
    PL7_TABLE_OPERATOR(or_##K, T, Scalar)                                                          \
    PL7_TABLE_OPERATOR(xor_##K, T, Scalar)                                                         \
    void pl7_table_not_##K(T *dest, int32_t count, const T *source, int32_t source_count);         \
    int16_t pl7_find_eq##K##p(const T *table, int32_t count, Scalar value, int16_t first);         \
    Scalar pl7_equal_ar##K(const T *a, int32_t a_count, const T *b, int32_t b_count, Scalar first);
/* NOLINTEND(bugprone-macro-parentheses) */

PL7_INTEGER_TABLE_FUNCTIONS(w, int16_t, int16_t)
PL7_INTEGER_TABLE_FUNCTIONS(d, pl7_dword, int32_t)
PL7_TABLE_FUNCTIONS(r, pl7_real, float)
int16_t pl7_equal_arr(const pl7_real *a, int32_t a_count, const pl7_real *b, int32_t b_count);

/* Tables of bits: a byte each, 0 or 1. `history` may be null. */
void pl7_copy_bit(uint8_t *bits, uint8_t *history, int32_t count, const uint8_t *a,
                  int32_t a_count);
void pl7_not_arx(uint8_t *bits, uint8_t *history, int32_t count, const uint8_t *a, int32_t a_count);
typedef void pl7_bit_operator(uint8_t *bits, uint8_t *history, int32_t count, const uint8_t *a,
                              int32_t a_count, const uint8_t *b, int32_t b_count);
pl7_bit_operator pl7_and_arx, pl7_or_arx, pl7_xor_arx;
void pl7_bit_w(int16_t *words, int32_t count, const uint8_t *bits, int32_t bit_count,
               int16_t first_bit, int16_t wanted, int16_t first_word);
void pl7_bit_d(pl7_dword *words, int32_t count, const uint8_t *bits, int32_t bit_count,
               int16_t first_bit, int16_t wanted, int16_t first_word);
void pl7_w_bit(uint8_t *bits, uint8_t *history, int32_t count, const int16_t *words,
               int32_t word_count, int16_t first_word, int16_t wanted, int16_t first_bit);
void pl7_d_bit(uint8_t *bits, uint8_t *history, int32_t count, const pl7_dword *words,
               int32_t word_count, int16_t first_word, int16_t wanted, int16_t first_bit);

/* Strings: the bytes of a table up to its first 0. */
void pl7_string_assign(uint8_t *dest, int32_t count, const uint8_t *a, int32_t a_count);
int32_t pl7_string_compare(const uint8_t *a, int32_t a_count, const uint8_t *b, int32_t b_count);
int16_t pl7_string_equal(const uint8_t *a, int32_t a_count, const uint8_t *b, int32_t b_count);
int16_t pl7_string_find(const uint8_t *a, int32_t a_count, const uint8_t *b, int32_t b_count);
int16_t pl7_string_len(const uint8_t *a, int32_t a_count);
void pl7_string_concat(uint8_t *dest, int32_t count, const uint8_t *a, int32_t a_count,
                       const uint8_t *b, int32_t b_count);
void pl7_string_delete(uint8_t *dest, int32_t count, const uint8_t *a, int32_t a_count,
                       int16_t length, int16_t position);
void pl7_string_insert(uint8_t *dest, int32_t count, const uint8_t *a, int32_t a_count,
                       const uint8_t *b, int32_t b_count, int16_t position);
void pl7_string_replace(uint8_t *dest, int32_t count, const uint8_t *a, int32_t a_count,
                        const uint8_t *b, int32_t b_count, int16_t length, int16_t position);
void pl7_string_mid(uint8_t *dest, int32_t count, const uint8_t *a, int32_t a_count, int16_t length,
                    int16_t position);
void pl7_string_left(uint8_t *dest, int32_t count, const uint8_t *a, int32_t a_count,
                     int16_t length);
void pl7_string_right(uint8_t *dest, int32_t count, const uint8_t *a, int32_t a_count,
                      int16_t length);

/* Numbers as strings */
void pl7_int_to_string(uint8_t *dest, int32_t count, int16_t value);
void pl7_dint_to_string(uint8_t *dest, int32_t count, int32_t value);
void pl7_real_to_string(uint8_t *dest, int32_t count, float value);
int16_t pl7_string_to_int(const uint8_t *text, int32_t count);
int32_t pl7_string_to_dint(const uint8_t *text, int32_t count);
float pl7_string_to_real(const uint8_t *text, int32_t count);
void pl7_string_round(const uint8_t *text, int32_t text_count, int16_t digits, uint8_t *dest,
                      int32_t count);

/* The real-time clock */
void pl7_rrtc(int16_t *dt, int32_t count), pl7_wrtc(const int16_t *dt, int32_t count);
void pl7_ptc(int16_t *stop, int32_t count);
int16_t pl7_day_of_week(void);
void pl7_in_schedule(int16_t first_day, int16_t last_day, int16_t week, int32_t first_time,
                     int32_t last_time, uint8_t *is_inside);
void pl7_r_ntpc(int16_t *dt, int32_t count, pl7_dword *seconds, int16_t *milliseconds,
                int16_t *status);

/* Dates and durations. A duration is an unsigned count of tenths of a second. */
void pl7_add_dt(int16_t *dest, int32_t count, const int16_t *dt, int32_t dt_count, int32_t tenths);
void pl7_sub_dt(int16_t *dest, int32_t count, const int16_t *dt, int32_t dt_count, int32_t tenths);
int32_t pl7_add_tod(int32_t tod, int32_t tenths), pl7_sub_tod(int32_t tod, int32_t tenths);
int32_t pl7_delta_d(int32_t a, int32_t b), pl7_delta_tod(int32_t a, int32_t b);
int32_t pl7_delta_dt(const int16_t *a, int32_t a_count, const int16_t *b, int32_t b_count);
int32_t pl7_trans_time(int32_t tenths);
void pl7_date_to_string(uint8_t *dest, int32_t count, int32_t date);
void pl7_dt_to_string(uint8_t *dest, int32_t count, const int16_t *dt, int32_t dt_count);
void pl7_time_to_string(uint8_t *dest, int32_t count, int32_t tenths);
void pl7_tod_to_string(uint8_t *dest, int32_t count, int32_t tod);

/* The Orphee functions */
typedef void pl7_word_shift(int16_t value, int16_t places, int16_t *result, int16_t *rest);
typedef void pl7_dword_shift(int32_t value, int16_t places, pl7_dword *result, pl7_dword *rest);
pl7_word_shift pl7_wshl_rbit, pl7_wshrz_c, pl7_wshr_rbit;
pl7_dword_shift pl7_dshl_rbit, pl7_dshrz_c, pl7_dshr_rbit;
int16_t pl7_rolw(int16_t value, int16_t places), pl7_rorw(int16_t value, int16_t places);
int32_t pl7_rold(int32_t value, int16_t places), pl7_rord(int32_t value, int16_t places);
void pl7_scount(uint8_t enable, int16_t preset, uint8_t up, uint8_t down, int16_t min, int16_t max,
                uint8_t *at_min, uint8_t *at_max, int16_t *value, int16_t *memory);

/* Timing, in hundredths of a second */
typedef void pl7_delay_function(uint8_t enable, int16_t preset, uint8_t *output, int16_t *elapsed,
                                pl7_dword *state);
pl7_delay_function pl7_fton, pl7_ftof, pl7_ftp;
void pl7_fpulsor(uint8_t enable, int16_t on_time, int16_t off_time, uint8_t *output,
                 int16_t *elapsed, pl7_dword *state);

/* Process control, on values from 0 to 10000 */
enum { PL7_PID_WORDS = 43, PL7_PWM_WORDS = 5, PL7_SERVO_WORDS = 10 };
/* The first of the two words in which each keeps a time. */
enum { PL7_PID_TIME = 26, PL7_PWM_TIME = 3 };
void pl7_pid(const uint8_t *tag, int32_t tag_count, const uint8_t *unit, int32_t unit_count,
             int16_t pv, int16_t *out, uint8_t is_automatic, int16_t *table, int32_t count);
void pl7_pwm(int16_t input, uint8_t *output, int16_t *table, int32_t count);
void pl7_servo(int16_t input, int16_t position, uint8_t *up, uint8_t *down, const int16_t *pid,
               int32_t pid_count, int16_t *table, int32_t count);

/* The archive cards. `word` is the number of a %MW. */
void pl7_set_pcm_ext(int16_t slot, int32_t address, int16_t count, int16_t value, int16_t *report);
void pl7_write_pcm_ext(int16_t slot, int32_t address, int16_t count, int16_t word, int16_t *report);
void pl7_read_pcm_ext(int16_t slot, int32_t address, int16_t count, int16_t word, int16_t *report);
void pl7_set_pcmcia(int32_t address, int16_t count, int16_t value, int16_t *report);
void pl7_write_pcmcia(int32_t address, int16_t count, int16_t word, int16_t *report);
void pl7_read_pcmcia(int32_t address, int16_t count, int16_t word, int16_t *report);

#endif
