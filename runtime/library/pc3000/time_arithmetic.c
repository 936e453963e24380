/* Sums and differences of durations, times of day and dates. */
#include "library/pc3000/support.h"

#include <pl7/calendar.h>

#include <math.h>

uint32_t pl7_pc3000_add_time_to_time(uint32_t a, uint32_t b) {
    return clamp_to_udint((uint64_t)a + b);
}

uint32_t pl7_pc3000_sub_time_from_time(uint32_t a, uint32_t b) {
    return a > b ? a - b : 0;
}

uint32_t pl7_pc3000_mul_time_by_real(uint32_t time, double factor) {
    return pl7_pc3000_to_udint(round(time * factor));
}

uint32_t pl7_pc3000_add_date_and_time_t(uint32_t moment, uint32_t time) {
    return pl7_pc3000_add_time_to_time(moment, time / MS_A_SECOND);
}

uint32_t pl7_pc3000_sub_date_and_time_t(uint32_t moment, uint32_t time) {
    return pl7_pc3000_sub_time_from_time(moment, time / MS_A_SECOND);
}

uint32_t pl7_pc3000_time_between(uint32_t later, uint32_t earlier) {
    return clamp_to_udint((uint64_t)pl7_pc3000_sub_time_from_time(later, earlier) * MS_A_SECOND);
}

uint32_t pl7_pc3000_add_tod_time(uint32_t tod, uint32_t time) {
    return (tod % PL7_SECONDS_A_DAY + time / MS_A_SECOND) % PL7_SECONDS_A_DAY;
}

uint32_t pl7_pc3000_sub_tod_time(uint32_t tod, uint32_t time) {
    const uint32_t back = time / MS_A_SECOND % PL7_SECONDS_A_DAY;
    return (tod % PL7_SECONDS_A_DAY + PL7_SECONDS_A_DAY - back) % PL7_SECONDS_A_DAY;
}
