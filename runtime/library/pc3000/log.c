/* The bounded log of arithmetic errors. */
#include <pl7/pc3000.h>

const char *pl7_pc3000_place;
pl7_pc3000_error_log pl7_pc3000_log;

/* A C compiler need not merge equal literals, so their addresses do not settle it. */
static bool same_place(const char *a, const char *b) {
    if (a == b || !a || !b)
        return a == b;
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return *a == *b;
}

static void count_one(uint32_t *counter) {
    *counter += *counter < UINT32_MAX;
}

void pl7_pc3000_report(enum pl7_pc3000_code code, enum pl7_pc3000_operation operation) {
    const pl7_pc3000_error error = {.place = pl7_pc3000_place,
                                    .time = pl7_now,
                                    .count = 1,
                                    .code = (int16_t)code,
                                    .operation = (int16_t)operation};
    for (uint32_t i = 0; i < pl7_pc3000_log.count; i++) {
        pl7_pc3000_error *entry = &pl7_pc3000_log.entries[i];
        if (entry->code == error.code && entry->operation == error.operation &&
            same_place(entry->place, error.place)) {
            count_one(&entry->count);
            return;
        }
    }
    if (pl7_pc3000_log.count < PL7_PC3000_LOG_SIZE)
        pl7_pc3000_log.entries[pl7_pc3000_log.count++] = error;
    else
        count_one(&pl7_pc3000_log.dropped);
}
