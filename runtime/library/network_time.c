/* R_NTPC, apart from the other clock functions because it alone needs the host's clock. */
#include "library/moments.h"

static const int64_t START_OF_1980 = 315532800;

void pl7_r_ntpc(int16_t *dt, int32_t count, pl7_dword *seconds, int16_t *milliseconds,
                int16_t *status) {
    int64_t now = 0;
    bool is_valid = pl7_host_time(&now);
    if (now < START_OF_1980 * 1000) { /* a host that has never been told the time */
        now = START_OF_1980 * 1000;
        is_valid = false;
    }
    store_dt(dt, count, now / 1000);
    *seconds = (int32_t)(uint32_t)(now / 1000 - START_OF_1980);
    *milliseconds = (int16_t)(now % 1000);
    *status = is_valid;
}
