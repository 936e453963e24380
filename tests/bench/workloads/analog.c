/* Analog processing: scaling, filters and statistics, then flow control for each line. */
#include "plain.h"

#include <math.h>
#include <stddef.h>

enum { CHANNELS = 32, LINES = 16 };

static uint16_t seed;
int16_t raw[CHANNELS], alarms;
float low, high, alpha, limit, sum, squares, mean, spread, peak, gap;
float scaled[CHANNELS], filtered[CHANNELS];

typedef struct Line {
    float pressure, kelvin, density, flow, volume, wanted, ramp, error, accrued, drive;
    float x1, x2, y1, y2, smooth;
    int16_t valve;
} Line;
Line lines[LINES];

static void acquire(void) {
    low = -20.0F, high = 180.0F, alpha = 0.125F, limit = 110.0F;
    for (int rank = 0; rank < CHANNELS; rank++) {
        seed = next_random(seed);
        raw[rank] = (int16_t)(seed >> 3);
    }
    for (int rank = 0; rank < CHANNELS; rank++) {
        scaled[rank] = low + (float)raw[rank] * (high - low) / 8191.0F;
        filtered[rank] += alpha * (scaled[rank] - filtered[rank]);
    }
}

static void watch(void) {
    sum = squares = peak = 0.0F;
    alarms = 0;
    for (int rank = 0; rank < CHANNELS; rank++)
        sum += filtered[rank];
    mean = sum / 32.0F;
    for (int rank = 0; rank < CHANNELS; rank++) {
        gap = fabsf(filtered[rank] - mean);
        squares += gap * gap;
        if (gap > peak)
            peak = gap;
        if (filtered[rank] > limit * 1.05F)
            alarms++;
    }
    spread = sqrtf(squares / 31.0F);
    mix((uint32_t)((int32_t)(peak * 16.0F) + alarms));
}

static float clamped(float value, float lowest, float highest) {
    return value > highest ? highest : value < lowest ? lowest : value;
}

static void regulate(Line *line, float inlet, float outlet) {
    line->pressure = mean * 0.05F + 1.013F;
    line->kelvin = inlet + 273.15F;
    line->density = line->pressure * 348.4F / line->kelvin;
    line->flow = 12.5F * sqrtf(fabsf(outlet - inlet) / line->density);
    line->smooth = 0.0675F * line->flow + 0.135F * line->x1 + 0.0675F * line->x2 +
                   1.143F * line->y1 - 0.413F * line->y2;
    line->x2 = line->x1, line->x1 = line->flow;
    line->y2 = line->y1, line->y1 = line->smooth;
    line->volume += line->smooth / 3600.0F;
    if (line->volume >= 1000.0F)
        line->volume -= 1000.0F;
    line->wanted = spread * 1.5F;
    line->ramp = clamped(line->wanted, line->ramp - 0.25F, line->ramp + 0.25F);
    line->error = line->ramp - line->smooth;
    line->accrued = clamped(line->accrued + 0.01F * line->error, -50.0F, 50.0F);
    line->drive = clamped(50.0F + 0.8F * line->error + line->accrued, 0.0F, 100.0F);
    line->valve = (int16_t)lrintf(line->drive * 100.0F);
    checksum ^= (uint32_t)((int32_t)(line->volume * 16.0F) + line->valve);
}

void scan(void) {
    acquire();
    watch();
    for (size_t rank = 0; rank < LINES; rank++)
        regulate(&lines[rank], filtered[2 * rank], filtered[2 * rank + 1]);
}
