/* A hundred PID loops, each with its own first-order plant. */
#include "plain.h"

#include <math.h>

typedef struct Loop {
    float setpoint, measure, kp, ki, kd, lag, error, previous, accrued, drive;
} Loop;

static Loop loops[100];
static uint16_t seed;
static int count;
static float target;

static void control(Loop *loop) {
    loop->error = loop->setpoint - loop->measure;
    loop->accrued += loop->ki * loop->error;
    loop->accrued = loop->accrued > 100.0F    ? 100.0F
                    : loop->accrued < -100.0F ? -100.0F
                                              : loop->accrued;
    loop->drive =
        loop->kp * loop->error + loop->accrued + loop->kd * (loop->error - loop->previous);
    loop->drive = loop->drive > 100.0F ? 100.0F : loop->drive < 0.0F ? 0.0F : loop->drive;
    loop->previous = loop->error;
    loop->measure += loop->lag * (loop->drive - loop->measure);
}

void scan(void) {
    for (int rank = 0; !now && rank < 100; rank++)
        loops[rank] = (Loop){.kp = 1.5F, .ki = 0.05F, .kd = 0.25F, .lag = 0.02F};
    if (count == 0) {
        seed = next_random(seed);
        target = (float)(seed >> 11);
    }
    count = (count + 1) % 200;
    float total = 0.0F;
    for (int rank = 0; rank < 100; rank++) {
        loops[rank].setpoint = target + ((float)rank / 2 + 1.0F);
        control(&loops[rank]);
        total += loops[rank].measure;
    }
    mix((uint32_t)(int32_t)(total * 16.0F));
}
