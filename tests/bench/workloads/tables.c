/* Table and string work, with the C library where a C programmer would use it. */
#include "plain.h"

#include <string.h>

enum { SAMPLES = 256, SORTED = 32 };

static uint16_t seed;
int16_t samples[SAMPLES], scaled[SAMPLES], sorted[SORTED];
char number[8], line[32], piece[8];

static int32_t search_tables(void) {
    int16_t sum = 0, largest = INT16_MIN, sevens = 0, rank = 0;
    for (int i = 0; i < SAMPLES; i++)
        sum = (int16_t)(sum + scaled[i]);
    for (int i = 0; i < SAMPLES; i++)
        largest = scaled[i] > largest ? scaled[i] : largest;
    for (int i = 0; i < SAMPLES; i++)
        sevens += samples[i] == 7;
    while (rank < SAMPLES && samples[rank] != 31)
        rank++;
    return sum + largest + sevens + (rank < SAMPLES ? rank : -1) + sorted[16];
}

static int32_t edit_strings(int32_t value) {
    static const char PREFIX[] = "Last sample: ";
    number[0] = value < 0 ? '-' : '+';
    for (int32_t rest = value < 0 ? -value : value, at = 5; at; at--, rest /= 10)
        number[at] = (char)('0' + rest % 10);
    memcpy(line, PREFIX, sizeof PREFIX);
    strncat(line, number, sizeof line - sizeof PREFIX);
    memcpy(piece, line + 13, 6);
    int32_t read = 0;
    for (int at = 1; at <= 5; at++)
        read = read * 10 + piece[at] - '0';
    const char *match = strstr(line, ": -1");
    return (*piece == '-' ? -read : read) + (int32_t)strlen(line) +
           (match ? (int32_t)(match - line) + 1 : -1);
}

void scan(void) {
    seed = next_random(seed);
    memmove(samples + 1, samples, sizeof samples - sizeof *samples);
    samples[0] = (int16_t)(seed >> 11);
    for (int i = 0; i < SAMPLES; i++)
        scaled[i] = (int16_t)(samples[i] * 3);
    for (int i = 0; i < SAMPLES; i++)
        scaled[i] = (int16_t)(scaled[i] + samples[i]);
    for (int i = 0; i < SORTED; i++) {
        int j = i;
        for (; j > 0 && sorted[j - 1] > scaled[i]; j--)
            sorted[j] = sorted[j - 1];
        sorted[j] = scaled[i];
    }
    mix((uint32_t)(search_tables() + edit_strings((int16_t)seed)));
}
