/* The vector table, and what runs before main. */
#include "board.h"

/* From the linker script. */
extern const uint32_t data_image[];
extern uint32_t data_start[], data_end[], bss_start[], bss_end[], stack_bottom[], stack_top[];

enum { UNUSED_STACK = 0x5A5A5A5A, RESET_FRAME_WORDS = 16 };

int main(void);

void board_reset(void) {
    const uint32_t *image = data_image;
    for (uint32_t *word = data_start; word != data_end; word++)
        *word = *image++;
    for (uint32_t *word = bss_start; word != bss_end; word++)
        *word = 0;
    for (volatile uint32_t *word = stack_bottom; word + RESET_FRAME_WORDS != stack_top; word++)
        *word = UNUSED_STACK;
    board_exit(main());
}

uint32_t board_stack_used(void) {
    const uint32_t *word = stack_bottom;
    while (*word == UNUSED_STACK)
        word++;
    return (uint32_t)((uintptr_t)stack_top - (uintptr_t)word);
}

static void fault(void) {
    board_set_lamps(0);
    board_exit(1);
}

static const struct {
    uint32_t *stack;
    void (*reset)(void), (*nmi)(void), (*hard_fault)(void), (*unused[11])(void), (*tick)(void);
} VECTORS __attribute__((section(".vectors"), used)) = {.stack = stack_top,
                                                        .reset = board_reset,
                                                        .nmi = fault,
                                                        .hard_fault = fault,
                                                        .tick = board_tick};
