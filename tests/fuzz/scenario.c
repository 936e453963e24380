/* Fuzzes the scenario reader, through the executable's own main. */
#include "core/core.h"
#include "fuzz.h"
#include "host/commands/command.h"
#include "host/commands/session.h"
#include "host/realtime/settings.h"

#include <assert.h>
#include <setjmp.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_CYCLES_A_LINE = 8 };

int plc_main(int count, char **arguments);
pl7_outcome execute(pl7_session *session, const char *line) __asm__("__real_pl7_execute");
pl7_outcome execute_briefly(pl7_session *session, const char *line) __asm__("__wrap_pl7_execute");

uint64_t run_briefly(const pl7_session *session, pl7_time end) __asm__("__wrap_pl7_run_cycles");
pid_t refuse_to_fork(void) __asm__("__wrap_fork");

static jmp_buf out_of_cycles;
static int cycles;

uint64_t run_briefly(const pl7_session *session, pl7_time end) {
    (void)session;
    for (pl7_time due = pl7_next_due(); cycles++ < MOST_CYCLES_A_LINE; due = pl7_run(due))
        if (due >= end)
            return 0;
    longjmp(out_of_cycles, 1);
}

/* A line may ask for years of scans, so each is cut short. A wrong one does not end the scenario,
 * just as it would not end a console. */
pl7_outcome execute_briefly(pl7_session *session, const char *line) {
    cycles = 0;
    if (setjmp(out_of_cycles)) {
        session->now = pl7_next_due();
        session->waiting = PL7_FOR_TIME;
        return PL7_DONE;
    }
    const pl7_outcome outcome = execute(session, line);
    return outcome == PL7_WRONG ? PL7_FAILED : outcome;
}

/* Named tests run in children, where the fuzzer could not follow. */
pid_t refuse_to_fork(void) {
    return -1;
}

/* Pipes and files are read in different ways. */
static void give_as_input(const uint8_t *bytes, size_t size) {
    int ends[2];
    if (size % 2 || pipe(ends) != 0)
        ends[0] = dup(ends[1] = memfd_create("scenario", 0));
    const ssize_t written = write(ends[1], bytes, size);
    assert(written == (ssize_t)size);
    dup2(ends[0], STDIN_FILENO);
    lseek(STDIN_FILENO, 0, SEEK_SET);
    close(ends[0]);
    close(ends[1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    give_as_input(bytes, size);
    cut_power();
    pl7_host.scenario_count = 0;
    const int status = plc_main(3, (char *[]){"plc", "--scenario", "-", NULL});
    assert(status <= PL7_EXIT_WRONG);
    return 0;
}
