/* The clock and pins of an MPS2 board with the AN385 image. */
#include "board.h"

enum { CYCLES_A_MILLISECOND = 25000, TICK_FROM_PROCESSOR_CLOCK = 7 };

/* The linker script gives these their addresses. */
extern volatile struct { uint32_t control, reload, value; } systick;
extern volatile uint32_t lamp_pins, button_pins;

static volatile int64_t milliseconds;
static void (*volatile tick_handler)(void);

void board_start_clock(void (*on_tick)(void)) {
    tick_handler = on_tick;
    systick.reload = CYCLES_A_MILLISECOND - 1;
    systick.value = 0;
    systick.control = TICK_FROM_PROCESSOR_CLOCK;
}

void board_tick(void) {
    milliseconds++;
    tick_handler();
}

/* A tick may come between the reads of the two halves. */
int64_t board_milliseconds(void) {
    int64_t now;
    do
        now = milliseconds;
    while (now != milliseconds);
    return now;
}

void board_wait_for_tick(void) {
    __asm__ volatile("wfi");
}

bool board_button(void) {
    return button_pins & 1U;
}

void board_set_lamps(uint32_t lamps) {
    lamp_pins = lamps;
}
