/* The mean and the deviation of the last sixteen samples, for eight channels. */
#include "plain.h"

#include <math.h>

typedef struct Window {
    float mean, sigma, past[16];
    int oldest;
} Window;

Window windows[8];
static uint16_t seed;

static void take(Window *window, float sample) {
    window->past[window->oldest] = sample;
    window->oldest = (window->oldest + 1) % 16;
    float total = 0.0F;
    for (int rank = 0; rank < 16; rank++)
        total += window->past[rank];
    window->mean = total / 16.0F;
    total = 0.0F;
    for (int rank = 0; rank < 16; rank++) {
        const float gap = window->past[rank] - window->mean;
        total += gap * gap;
    }
    window->sigma = sqrtf(total / 15.0F);
}

void scan(void) {
    for (Window *window = windows; window < windows + 8; window++) {
        seed = next_random(seed);
        take(window, (float)(int16_t)seed / 327.68F);
        mix((uint32_t)(int32_t)((window->mean + window->sigma) * 64.0F));
    }
}
