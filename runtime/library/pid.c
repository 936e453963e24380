/* PID, in integers, so that every target gives the same output. */
#include "library/control.h"

/* The words of the table. From OUTPUT on, each takes two. */
enum { SP, OUT_MAN, KP, TI, TD, TS, OUT_MAX, OUT_MIN, OPTIONS };
enum { WAS_AUTOMATIC = 18, LAST_ERROR, LAST_PV, LAST_CHANGE };
enum { OUTPUT = 22, REMAINDER = 24, SAMPLED_AT = PL7_PID_TIME };

enum { DERIVES_ERROR = 1 << 0, IS_BUMPLESS = 1 << 4 };

/* The output and the terms count 65536ths. No product below reaches 2^62. */
enum { ONE = 1 << 16 };

typedef struct Tuning {
    int64_t gain;        /* in hundredths of ONE */
    int64_t ti, td;      /* in tenths of a second */
    int32_t sample_time; /* in milliseconds */
} Tuning;

static Tuning tuning_of(const int16_t *table) {
    const int32_t period = pl7_running_period();
    const int32_t cycles = greatest((milliseconds(table[TS]) + period / 2) / period, 1);
    return (Tuning){.gain = (int64_t)within(table[KP], -FULL_SCALE, FULL_SCALE) * ONE,
                    .ti = not_negative(table[TI]),
                    .td = not_negative(table[TD]),
                    .sample_time = cycles * period};
}

/* Successive values are subtracted whole, so their rounding never adds up. */
static int64_t proportional_and_derivative(const Tuning *tuning, int32_t error, int32_t change) {
    return tuning->gain * error / 100 + tuning->gain * tuning->td * change / tuning->sample_time;
}

/* The remainder is carried, so the least error integrates at the right rate. */
static int64_t integral_step(const Tuning *tuning, int32_t error, int16_t *table) {
    const int32_t divisor = (int32_t)tuning->ti * 100 * 100;
    const int64_t sum = tuning->gain * error * tuning->sample_time +
                        (int32_t)read_pair(&table[REMAINDER]) % divisor;
    write_pair(&table[REMAINDER], (uint32_t)(sum % divisor));
    return sum / divisor;
}

static void remember(int16_t *table, int32_t error, int32_t pv, int32_t change) {
    table[LAST_ERROR] = (int16_t)error;
    table[LAST_PV] = (int16_t)pv;
    table[LAST_CHANGE] = (int16_t)change;
}

static int64_t positional_output(const Tuning *tuning, int32_t error, int32_t change) {
    return proportional_and_derivative(tuning, error, change) + (int64_t)FULL_SCALE / 2 * ONE;
}

/* No time has passed in automatic yet, so there is nothing to integrate or derive. */
static int64_t first_sample(const Tuning *tuning, int32_t pv, int16_t *table) {
    const int32_t error = in_scale(table[SP]) - pv;
    const int64_t manual = (int64_t)in_scale(table[OUT_MAN]) * ONE;
    remember(table, error, pv, 0);
    write_pair(&table[REMAINDER], 0);
    write_pair(&table[SAMPLED_AT], (uint32_t)pl7_now);
    pl7_hint_at_timer(pl7_now);
    if (!tuning->ti)
        return positional_output(tuning, error, 0);
    return table[OPTIONS] & IS_BUMPLESS ? manual
                                        : manual + proportional_and_derivative(tuning, error, 0);
}

static int64_t next_sample(const Tuning *tuning, int32_t pv, int16_t *table, int64_t output) {
    const int32_t error = in_scale(table[SP]) - pv;
    const int32_t last_error = within(table[LAST_ERROR], -FULL_SCALE, FULL_SCALE);
    const int32_t last_change = table[LAST_CHANGE];
    const int32_t change =
        table[OPTIONS] & DERIVES_ERROR ? error - last_error : in_scale(table[LAST_PV]) - pv;
    remember(table, error, pv, change);
    if (!tuning->ti)
        return positional_output(tuning, error, change);
    return output + proportional_and_derivative(tuning, error, change) -
           proportional_and_derivative(tuning, last_error, last_change) +
           integral_step(tuning, error, table);
}

/* Samples stay on their grid, but those that were missed are not made up for. */
static bool take_turn(const Tuning *tuning, int16_t *table) {
    const uint32_t waited = rounded_time_since(&table[SAMPLED_AT]);
    const uint32_t sample_time = (uint32_t)tuning->sample_time;
    pl7_hint_at_timer(pl7_now - waited + sample_time);
    if (waited < sample_time)
        return false;
    write_pair(&table[SAMPLED_AT], waited < 2 * sample_time
                                       ? read_pair(&table[SAMPLED_AT]) + sample_time
                                       : (uint32_t)pl7_now);
    return true;
}

static int16_t regulate(int32_t pv, int16_t *table) {
    const Tuning tuning = tuning_of(table);
    int64_t output = (int32_t)read_pair(&table[OUTPUT]);
    if (!table[WAS_AUTOMATIC])
        output = first_sample(&tuning, pv, table);
    else if (take_turn(&tuning, table))
        output = next_sample(&tuning, pv, table, output);
    const int32_t high = in_scale(table[OUT_MAX]), low = least(in_scale(table[OUT_MIN]), high);
    const int32_t limited = within(output, low * ONE, high * ONE);
    write_pair(&table[OUTPUT], (uint32_t)limited);
    return (int16_t)((limited + ONE / 2) / ONE);
}

void pl7_pid(const uint8_t *tag, int32_t tag_count, const uint8_t *unit, int32_t unit_count,
             int16_t pv, int16_t *out, uint8_t is_automatic, int16_t *table, int32_t count) {
    (void)tag, (void)tag_count, (void)unit, (void)unit_count; /* only a panel shows them */
    if (!has_words(count, PL7_PID_WORDS) ||
        forget_at_cold_start(table, WAS_AUTOMATIC, PL7_PID_WORDS)) {
        *out = 0;
        return;
    }
    if (is_automatic)
        table[OUT_MAN] = regulate(in_scale(pv), table);
    table[WAS_AUTOMATIC] = is_automatic;
    *out = (int16_t)in_scale(table[OUT_MAN]);
}
