/* A line at the terminal that counts the files of a long build, and is wiped at its end. */
#include "driver/driver.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { QUIET_MILLISECONDS = 1000 };

static int64_t milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* A build in the background leaves the terminal to the command in front. */
static bool has_terminal(void) {
    const char *kind = getenv("TERM");
    const pid_t front = tcgetpgrp(STDERR_FILENO);
    return isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0) &&
           (front < 0 || front == getpgrp());
}

Progress begin_progress(size_t total, bool is_wanted) {
    return (Progress){.total = is_wanted && total > 1 && isatty(STDERR_FILENO) ? total : 0,
                      .due = milliseconds() + QUIET_MILLISECONDS};
}

int show_progress(Progress *progress, size_t done) {
    if (!progress->total)
        return -1;
    const int64_t left = progress->due - milliseconds();
    if (left > 0)
        return (int)left;
    if (has_terminal())
        progress->width =
            fprintf(stderr, "\rpl7c: compiled %zu of %zu files", done, progress->total);
    return -1;
}

void end_progress(const Progress *progress) {
    if (progress->width > 0 && has_terminal())
        fprintf(stderr, "\r%*s\r", progress->width - 1, "");
}
