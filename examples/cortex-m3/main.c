/* Scans the crossing on the board's clock, and joins it to the board's pins. */
#include "board.h"

#include <pl7/pl7.h>

enum { LAMPS = 4, PRESSED_AT = 1000, RELEASED_AT = 1200, END_AT = 16000 };

static void show(pl7_time now, uint32_t lamps) {
    static const char *const NAMES[LAMPS] = {" green", " amber", " red", " walk"};
    board_print_number((uint32_t)now);
    board_print(" ms:");
    for (int lamp = 0; lamp < LAMPS; lamp++)
        if (lamps >> lamp & 1U)
            board_print(NAMES[lamp]);
    board_print("\n");
}

int main(void) {
    pl7_object button, outputs;
    if (!pl7_find("Button", &button) || !pl7_find("%Q2.0:4", &outputs))
        return 1;
    pl7_set_clock(board_milliseconds);
    board_start_clock(pl7_interrupt);
    pl7_start(0);
    uint32_t shown = 0;
    for (pl7_time now = 0; now < END_AT; now = board_milliseconds()) {
        /* An emulator has nobody to press its button. */
        pl7_set(&button, 0, board_button() || (now >= PRESSED_AT && now < RELEASED_AT));
        const pl7_time next = pl7_run(now);
        uint32_t lamps = 0;
        for (int lamp = 0; lamp < LAMPS; lamp++)
            lamps |= (uint32_t)pl7_get(&outputs, lamp) << lamp;
        board_set_lamps(lamps);
        if (lamps != shown)
            show(now, shown = lamps);
        while (board_milliseconds() < next)
            board_wait_for_tick();
    }
    board_set_lamps(0);
    board_print("stack used: ");
    board_print_number(board_stack_used());
    board_print(" bytes\n");
    return pl7_get_mode() != PL7_RUN;
}
