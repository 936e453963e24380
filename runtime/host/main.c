/* The entry point of the ordinary executable. */
#include "host/host.h"

#include <signal.h>

/* A block that the program never names still exists, as its defaults. */
static void *spare_block(const pl7_address *address) {
    typedef union Block {
        pl7_timer timer;
        pl7_timer7 timer7;
        pl7_monostable monostable;
        pl7_counter counter;
        pl7_register stack;
        pl7_drum drum;
    } Block;
    static Block blocks[PL7_AREA_DRUM - PL7_AREA_TIMER + 1][PL7_LAST_BLOCK + 1];
    static bool exists[PL7_AREA_DRUM - PL7_AREA_TIMER + 1][PL7_LAST_BLOCK + 1];
    Block *block = &blocks[address->area - PL7_AREA_TIMER][address->number];
    bool *is_made = &exists[address->area - PL7_AREA_TIMER][address->number];
    if (*is_made)
        return block;
    *is_made = true;
    switch (address->area) {
    case PL7_AREA_TIMER:
        block->timer = (pl7_timer)PL7_TIMER(PL7_TON, PL7_DEFAULT_BASE, PL7_MAX_PRESET);
        break;
    case PL7_AREA_TIMER7:
        block->timer7 = (pl7_timer7)PL7_TIMER7(PL7_DEFAULT_BASE, PL7_MAX_PRESET);
        break;
    case PL7_AREA_MONOSTABLE:
        block->monostable = (pl7_monostable)PL7_MONOSTABLE(PL7_DEFAULT_BASE, PL7_MAX_PRESET);
        break;
    case PL7_AREA_COUNTER: block->counter.preset = PL7_MAX_PRESET; break;
    case PL7_AREA_REGISTER: block->stack.length = PL7_DEFAULT_REGISTER_LENGTH; break;
    default: block->drum = (pl7_drum)PL7_DRUM(PL7_DEFAULT_BASE, PL7_DRUM_STEPS, 0);
    }
    return block;
}

int main(int count, char **arguments) {
    pl7_read_options(count, arguments);
    pl7_spare_block = spare_block;
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
    return pl7_host.scenario ? pl7_run_scenario() : pl7_run_in_real_time();
}
