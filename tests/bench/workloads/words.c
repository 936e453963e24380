/* Fills, insertion-sorts, sums and CRCs 256 words. */
#include "plain.h"

static uint16_t seed;
static int16_t table[256];

void scan(void) {
    for (int i = 0; i < 256; i++)
        table[i] = (int16_t)(seed = next_random(seed));
    for (int i = 1; i < 256; i++) {
        const int16_t key = table[i];
        int j = i;
        for (; j > 0 && table[j - 1] > key; j--)
            table[j] = table[j - 1];
        table[j] = key;
    }
    int32_t total = 0;
    for (int i = 0; i < 256; i++)
        total += table[i];
    uint16_t crc = 0xFFFF;
    for (int i = 0; i < 256; i++) {
        crc ^= (uint16_t)table[i];
        for (int j = 0; j < 16; j++)
            crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
    }
    mix((uint32_t)(total + (int16_t)crc));
}
