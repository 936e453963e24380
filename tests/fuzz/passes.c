/* The compiler's passes, on a file in memory. */
#include "driver/driver.h"
#include "fuzz.h"

#include <assert.h>

void run_passes(const uint8_t *bytes, size_t size, bool is_pc3000, const char *excluded) {
    Arena arena = {0};
    Sources sources = {0};
    /* The size picks the options, so that an input stays a plain file that pl7c can be given. */
    Options options = {.goal = size % 5 ? GOAL_C : GOAL_CHECK,
                       .dialect = is_pc3000 ? DIALECT_PC3000 : DIALECT_PL7,
                       .debugs = size % 4 == 0,
                       .with[SERVICE_MODBUS] = true,
                       .with[SERVICE_MONITOR] = size % 2,
                       .warnings.all = true};
    if (excluded)
        add_word(&arena, &options.excluded, excluded);
    if (!add_source(&arena, &sources, "input.st", bytes, size)) {
        Diagnostics diagnostics = {
            .arena = &arena, .sources = &sources, .options = options.warnings};
        bool is_command_wrong = false;
        Program *program = read_program(&arena, &diagnostics, &options, &is_command_wrong);
        assert((program || diagnostics.error_count) && "a refusal must give its reason");
        if (program && !diagnostics.error_count && options.goal != GOAL_CHECK)
            translate(program, &options, (int)(size % 3));
        print_diagnostics(&diagnostics, stderr, size % 2);
    }
    arena_free(&arena);
}
