/* PID regulators whose settings are all variables, with a dead band and a filtered derivative. */
#include "plain.h"

#include <math.h>

enum { LOOPS = 32 };

typedef struct Regulator {
    float setpoint, measure, drive, gain, ti, td, dt, band, low, high, error, accrued, slope, last;
    uint8_t is_automatic, is_limited;
} Regulator;

static Regulator loops[LOOPS];
static uint16_t seed;
static int count;
static float target;
float levels[LOOPS], drives[LOOPS];
int16_t valves[LOOPS];
uint8_t is_manual;

/* Without further flags, gcc's rintf and lrintf are both slower. */
static int16_t nearest(float value) {
    return (int16_t)(value + 0x1.8p23F - 0x1.8p23F);
}

static void regulate(Regulator *loop) {
    loop->error = loop->setpoint - loop->measure;
    if (fabsf(loop->error) < loop->band)
        loop->error = 0.0F;
    if (loop->is_automatic) {
        loop->accrued += loop->gain * loop->error * loop->dt / loop->ti;
        if (loop->accrued > loop->high)
            loop->accrued = loop->high;
        if (loop->accrued < loop->low)
            loop->accrued = loop->low;
        loop->slope = 0.8F * loop->slope +
                      0.2F * loop->gain * loop->td * (loop->last - loop->measure) / loop->dt;
        loop->drive = loop->gain * loop->error + loop->accrued + loop->slope;
    }
    loop->last = loop->measure;
    loop->is_limited = loop->drive > loop->high || loop->drive < loop->low;
    if (loop->drive > loop->high)
        loop->drive = loop->high;
    else if (loop->drive < loop->low)
        loop->drive = loop->low;
}

void scan(void) {
    for (int rank = 0; !now && rank < LOOPS; rank++)
        loops[rank] = (Regulator){
            .gain = 2.0F, .ti = 8.0F, .td = 0.3F, .dt = 0.1F, .band = 0.05F, .high = 100.0F};
    seed = next_random(seed);
    count = (count + 1) % 300;
    if (count == 1)
        target = (float)(seed >> 10);
    const float noise = (float)(seed >> 12) * 0.01F;
    uint32_t mixed = 0;
    for (int rank = 0; rank < LOOPS; rank++) {
        loops[rank].setpoint = target + ((float)rank + 0.5F);
        loops[rank].measure = levels[rank] + noise;
        loops[rank].is_automatic = !is_manual;
        regulate(&loops[rank]);
        drives[rank] = loops[rank].drive;
        levels[rank] += (drives[rank] - levels[rank]) * 0.03F;
        valves[rank] = nearest(drives[rank] * 100.0F);
        mixed ^= (uint32_t)valves[rank];
    }
    mix(mixed);
}
