/* pl7c, an ahead-of-time compiler from PL7 to C. */
#include "driver/driver.h"

int main(int count, char **arguments) {
    static Arena arena; /* kept to the end: freeing it would only take time */
    Options options;
    Status status;
    if (!read_command_line(&arena, count, arguments, &options, &status))
        return (int)status;
    if (options.goal == GOAL_LSP)
        return run_language_server(&options);
    return options.goal == GOAL_RUN ? run_and_watch(&arena, &options)
                                    : (int)compile(&arena, &options);
}
