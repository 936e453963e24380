/* The PID that oven.st declares. Its memory is the PLC's, so it lasts through a warm restart. */
#include <pl7/pl7.h>

enum { PROPORTIONAL, INTEGRAL, DERIVATIVE };
enum { SUM, LAST_MEASURE, HAS_RUN };

static float percentage(float value) {
    return value > 100.0F ? 100.0F : value > 0.0F ? value : 0.0F;
}

float pl7_user_pid(float setpoint, float measure, float seconds, const pl7_real *gains,
                   int32_t gain_count, pl7_real *memory, int32_t memory_count) {
    (void)gain_count, (void)memory_count; /* pl7c has checked that each is at least 3 */
    const float error = setpoint - measure;
    /* Of the measure, not of the error, so that a new setpoint gives no kick. */
    const float slope = memory[HAS_RUN] != 0.0F ? (measure - memory[LAST_MEASURE]) / seconds : 0.0F;
    memory[SUM] = percentage(memory[SUM] + gains[INTEGRAL] * error * seconds);
    memory[LAST_MEASURE] = measure;
    memory[HAS_RUN] = 1.0F;
    return percentage(gains[PROPORTIONAL] * error + memory[SUM] - gains[DERIVATIVE] * slope);
}
