/* What a board supplies: a clock, pins, and for this demonstration a way to print and to end. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

/* board.c. `on_tick` is called from an interrupt, every millisecond. */
void board_start_clock(void (*on_tick)(void));
void board_tick(void);
int64_t board_milliseconds(void);
void board_wait_for_tick(void);
bool board_button(void);
void board_set_lamps(uint32_t lamps);

/* semihosting.c */
void board_print(const char *text);
void board_print_number(uint32_t number);
_Noreturn void board_exit(int status);

/* startup.c */
_Noreturn void board_reset(void);
/* In bytes, the deepest that the stack has been. */
uint32_t board_stack_used(void);

#endif
