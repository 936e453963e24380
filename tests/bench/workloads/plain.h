/* What the plain C form of a workload defines. */
#ifndef BENCH_PLAIN_H
#define BENCH_PLAIN_H

#include <stdint.h>

extern uint32_t checksum;
extern int64_t now; /* milliseconds */
void scan(void);

static inline void mix(uint32_t value) {
    checksum = (checksum << 1 | checksum >> 31) ^ value;
}

static inline uint16_t next_random(uint16_t seed) {
    return (uint16_t)(seed * 25173U + 13849U);
}

#endif
