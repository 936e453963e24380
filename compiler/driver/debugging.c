/* What compiling and linking for a debugger add. */
#include "driver/driver.h"

#include <string.h>

/* A DFB's own variables are described as macros. */
const char *with_debug_flags(const Toolchain *toolchain, const char *level) {
    return arena_format(toolchain->arena, "%s -g3%s", level,
                        strstr(toolchain->compiler_path, "clang") ? " -fdebug-macro" : "");
}

/* `step` enters whatever has lines, so the runtime keeps only its frames. */
void link_for_debugger(const Toolchain *toolchain, Words *link, size_t first_archive) {
    Arena *arena = toolchain->arena;
    const char *objcopy = binary_tool(toolchain, "objcopy");
    for (size_t rank = first_archive; rank < link->count; rank++) {
        const char *copy = arena_format(arena, "%s/runtime-%zu.a", toolchain->workspace, rank);
        Job job = {0};
        add_word(arena, &job.command, objcopy);
        add_word(arena, &job.command, "--remove-section=.debug_[!f]*");
        add_word(arena, &job.command, link->items[rank]);
        add_word(arena, &job.command, copy);
        if (run_jobs(arena, &job, 1, toolchain->options->is_verbose))
            link->items[rank] = copy;
        else
            fprintf(stderr, "pl7c: warning: %s failed, so gdb may step into the runtime\n",
                    objcopy);
    }
    add_word(arena, link, "-Wl,--wrap=pl7_halt_for"); /* see host/debugger/watchdog.c */
}
