/* An I/O driver that notes when each cycle of a 1 ms task starts, while a bare clock_nanosleep loop
 * runs beside it, half a period apart. It prints both when the executable ends. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include <pl7/pl7.h>

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <time.h>

enum { CYCLES = 60000, PERIOD = 1000000, SECOND = 1000000000 };

static int64_t ours[CYCLES], bare[CYCLES];
static size_t count;
static pthread_t thread;

/* The runtime's own clock: its origin is needed to know when a cycle was due. */
int64_t pl7_real_time_origin(void);

static int64_t nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * SECOND + now.tv_nsec;
}

/* Like the runtime, it skips the periods that it missed. */
static int64_t next_due(int64_t due, int64_t now) {
    return due + ((now - due) / PERIOD + 1) * PERIOD;
}

static void *sleep_in_a_loop(void *unused) {
    prctl(PR_SET_TIMERSLACK, 50000); /* the default, which this thread did not inherit */
    int64_t due = pl7_real_time_origin() + PERIOD + PERIOD / 2;
    for (size_t cycle = 0; cycle < CYCLES; cycle++) {
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
                        &(struct timespec){due / SECOND, due % SECOND}, NULL);
        bare[cycle] = nanoseconds() - due;
        due = next_due(due, due + bare[cycle]);
    }
    return unused;
}

static void note_cycle(void) {
    static int64_t due;
    const int64_t now = nanoseconds();
    if (!pl7_real_time_origin()) /* the read before the start is no cycle */
        return;
    if (!due && pthread_create(&thread, NULL, sleep_in_a_loop, NULL) != 0)
        abort();
    if (due && count < CYCLES)
        ours[count++] = now - due;
    due = next_due(due ? due : pl7_real_time_origin(), now);
}

static int by_size(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

static double percentile(int64_t *values, size_t length, size_t percent) {
    qsort(values, length, sizeof *values, by_size);
    const size_t rank = (length - 1) * percent / 100;
    return (double)values[rank] / 1000;
}

static void print_row(const char *name, int64_t *values) {
    const double first = percentile(values, 1000, 50),
                 last = percentile(values + CYCLES - 1000, 1000, 50);
    printf("| %s | %.0f µs | %.0f µs | %.0f µs | %.0f µs, %.0f µs |\n", name,
           percentile(values, CYCLES, 50), percentile(values, CYCLES, 99),
           percentile(values, CYCLES, 100), first, last);
}

static void report(void) {
    pthread_join(thread, NULL);
    puts("| Loop | Median | 99th percentile | Worst | Median of the first and of the last 1,000 |\n"
         "| --- | --- | --- | --- | --- |");
    print_row("pl7c", ours);
    print_row("clock_nanosleep", bare);
}

const pl7_driver pl7_io_driver = {.read = note_cycle, .close = report};
