/* Prints and ends through the debugger or emulator. */
#include "board.h"

enum { SYS_WRITE0 = 0x04, SYS_EXIT_EXTENDED = 0x20, APPLICATION_EXIT = 0x20026 };

static void call_host(uint32_t operation, const void *argument) {
    __asm__ volatile("mov r0, %0; mov r1, %1; bkpt 0xAB"
                     :
                     : "r"(operation), "r"(argument)
                     : "r0", "r1", "memory");
}

void board_print(const char *text) {
    call_host(SYS_WRITE0, text);
}

void board_print_number(uint32_t number) {
    char digits[sizeof "4294967295"] = "", *first = &digits[sizeof digits - 1];
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    board_print(first);
}

void board_exit(int status) {
    const uint32_t reason[] = {APPLICATION_EXIT, (uint32_t)status};
    for (;;)
        call_host(SYS_EXIT_EXTENDED, reason);
}
