/* PWM: a value as the width of a pulse. */
#include "library/control.h"

/* The words of the table. BEGAN_AT takes two. */
enum { T_MOD, IS_RUNNING, DUTY, BEGAN_AT = PL7_PWM_TIME };

/* The input is read once a period, so that a noisy one cannot make a contactor chatter. */
static bool modulate(int16_t input, int16_t *table) {
    const uint32_t period = (uint32_t)milliseconds(table[T_MOD]);
    const bool was_running = table[IS_RUNNING] != 0;
    table[IS_RUNNING] = period != 0;
    if (!period)
        return false;
    if (!was_running)
        write_pair(&table[BEGAN_AT], (uint32_t)pl7_now);
    const uint32_t time = rounded_time_since(&table[BEGAN_AT]), phase = time % period;
    if (!was_running || time >= period) {
        table[DUTY] = input;
        pl7_hint_at_timer(pl7_now);
    }
    write_pair(&table[BEGAN_AT], read_pair(&table[BEGAN_AT]) + (time - phase));
    const uint64_t width = (uint64_t)in_scale(table[DUTY]) * period;
    const bool is_on = (uint64_t)phase * FULL_SCALE < width;
    pl7_hint_at_timer(pl7_now - phase + (is_on ? (pl7_time)(width / FULL_SCALE) : period));
    return is_on;
}

void pl7_pwm(int16_t input, uint8_t *output, int16_t *table, int32_t count) {
    if (!has_words(count, PL7_PWM_WORDS)) {
        *output = 0;
        return;
    }
    forget_at_cold_start(table, IS_RUNNING, PL7_PWM_WORDS);
    *output = modulate(input, table);
}
