/* The conversions among reals, integers and times that round or split a value. */
#include "library/pc3000/support.h"

#include <pl7/calendar.h>

#include <math.h>

int32_t pl7_pc3000_real_to_dint(double in) {
    return pl7_pc3000_to_dint(round(in));
}

/* Rounded, or the REAL nearest to 0.7 would give 699 ms. */
uint32_t pl7_pc3000_real_to_time(double seconds) {
    return pl7_pc3000_to_udint(round(seconds * MS_A_SECOND));
}

uint32_t pl7_pc3000_time_of_day(uint32_t moment) {
    return moment % PL7_SECONDS_A_DAY;
}

uint32_t pl7_pc3000_date(uint32_t moment) {
    return moment - pl7_pc3000_time_of_day(moment);
}

uint32_t pl7_pc3000_concat_date_tod(uint32_t date, uint32_t tod) {
    return clamp_to_udint((uint64_t)pl7_pc3000_date(date) + pl7_pc3000_time_of_day(tod));
}
