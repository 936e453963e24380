/* Runs the lines of a trial, and judges it. */
#include "host/testing/scenario.h"
#include "core/core.h"
#include "host/commands/command.h"
#include "host/commands/rules.h"
#include "host/commands/trace.h"
#include "host/realtime/interrupts.h"
#include "host/realtime/settings.h"
#include "host/storage/persistence.h"
#include "host/storage/starting.h"

#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

typedef struct Run {
    pl7_session session;
    unsigned long failures;
    bool is_over, is_wrong;
    uint32_t halts;        /* that have been noted */
    pl7_line halting_line; /* during which it last halted */
    pl7_time halted_at;
    char reason[512];
} Run;

static Run run;

static pl7_time processor_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (pl7_time)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void note_halt(void) {
    run.halts = pl7_core.halt_count;
    run.halting_line = (pl7_line){.file = run.session.file, .number = run.session.line};
    run.halted_at = pl7_now - pl7_core.epoch;
    pl7_describe_halt(run.reason, sizeof run.reason);
}

static void after_cycle(uint32_t task) {
    (void)task;
    if (run.halts != pl7_core.halt_count)
        note_halt();
    if (pl7_host.trace)
        pl7_sample_trace();
    if (run.session.rules || run.session.waiting == PL7_HOLDING)
        pl7_check_rules(&run.session);
}

static void go_to(const pl7_line *line) {
    run.session.file = line->file;
    run.session.line = line->number;
}

static void run_line(const pl7_line *line) {
    go_to(line);
    pl7_span name = {0};
    const pl7_outcome outcome = line->fault && pl7_line_is(line, "include", &name)
                                    ? pl7_refuse(&run.session, "%.*s cannot be included: %s",
                                                 (int)name.length, name.text, line->fault)
                                    : pl7_execute(&run.session, line->text);
    run.failures += outcome == PL7_FAILED;
    run.is_wrong = outcome == PL7_WRONG;
    run.is_over = outcome == PL7_WRONG || outcome == PL7_QUIT;
    pl7_report_news();
}

static void give_up(const pl7_script *script, const char *reason) {
    fflush(stdout);
    fprintf(run.session.err, "%s: %s: %s\n", pl7_host.name, script->name, reason);
    run.is_over = run.is_wrong = true;
}

/* Only its own checks count for a test, and it need not try the rules that all share. */
static void begin_test(void) {
    run.session.checks = 0;
    for (pl7_rule *rule = run.session.rules; rule; rule = rule->next)
        rule->is_tested = true;
}

static void run_lines(const pl7_trial *trial) {
    pl7_script *script = trial->script;
    const bool had_tests = script->first_test != SIZE_MAX;
    for (size_t rank = 0; !run.is_over;) {
        const pl7_line *line = pl7_line_of(trial, rank);
        if (rank == script->first_test)
            begin_test();
        if (line) {
            run_line(line);
            rank++;
        } else if (script->fault) {
            give_up(script, script->fault);
        } else if (!had_tests && script->first_test != SIZE_MAX) {
            give_up(script, "has a named test that came too late down the pipe: give it as a file");
        } else {
            fflush(stdout);
            run.is_over = script->is_whole;
            pl7_read_script(script);
        }
    }
}

static void fail(const pl7_line *line) {
    go_to(line);
    pl7_begin_message(&run.session);
    run.failures++;
}

static void warn_of_untested_rules(void) {
    for (const pl7_rule *rule = run.session.rules; rule; rule = rule->next) {
        if (rule->kind > PL7_NEVER_SO || rule->is_tested)
            continue;
        go_to(&(pl7_line){.file = rule->file, .number = rule->line});
        pl7_begin_message(&run.session);
        fputs("warning: this rule was never tested: let a cycle run after it, or give --explore\n",
              run.session.err);
    }
}

static void judge(const pl7_trial *trial) {
    run.failures += run.session.broken_rules;
    if (!run.is_wrong && run.halts > run.session.halts_seen) {
        fail(&run.halting_line);
        fprintf(run.session.err,
                "failed at %" PRId64 ".%03d s: %s; if that is meant, say `expect state = HALT`\n",
                run.halted_at / 1000, (int)(run.halted_at % 1000), run.reason);
    }
    if (trial->end && !run.failures && !run.is_wrong && !run.session.checks &&
        !(pl7_host.explore && pl7_has_rules(&run.session))) {
        fail(&trial->script->lines[trial->first]);
        fputs("failed: this test checks nothing\n", run.session.err);
    }
    if (!run.is_wrong && !pl7_host.explore)
        warn_of_untested_rules();
    if (!trial->script->count && !run.is_wrong && !pl7_host.explore)
        pl7_say("%s: is empty, so nothing was tested", trial->script->name);
    if (run.failures && !trial->end)
        pl7_say("%lu expectation%s failed", run.failures, run.failures == 1 ? "" : "s");
}

static int finish(const pl7_trial *trial) {
    /* The time since the last cycle has passed for the timers too. */
    const pl7_time last_cycle = pl7_now;
    pl7_now = run.session.now + pl7_core.epoch;
    const bool is_traced = pl7_close_trace(run.session.now), is_saved = pl7_finish_saving();
    pl7_now = last_cycle;
    /* One file marks a whole class, and a pupil's missing symbol is no fault of the file. */
    const bool is_only_a_name = trial->end && run.session.lacks_object;
    if ((run.is_wrong && !is_only_a_name) || !is_traced || !is_saved)
        return PL7_EXIT_WRONG;
    return run.failures || run.is_wrong ? PL7_EXIT_FAILED : EXIT_SUCCESS;
}

int pl7_run_trial(const pl7_trial *trial, FILE *errors, pl7_sequel sequel) {
    FILE *quiet = trial->is_rerun ? fopen("/dev/null", "we") : NULL; /* its process then ends */
    run = (Run){.session = {.out = quiet ? quiet : stdout,
                            .err = errors,
                            .file = trial->script->name,
                            .is_virtual = true}};
    if (trial->script->fault && !trial->script->count)
        give_up(trial->script, trial->script->fault);
    if (run.is_wrong || !pl7_start_plc() || !pl7_open_trace(true))
        return PL7_EXIT_WRONG;
    run.halts = run.session.halts_seen = pl7_core.halt_count;
    pl7_core.never_waits = false;
    pl7_core.platform =
        (pl7_platform){.processor_clock = processor_clock, .after_cycle = after_cycle};
    if (pl7_get_mode() == PL7_HALT) { /* from the state, and as little to be overlooked */
        pl7_core.halt_count++;
        pl7_skip_news();
        note_halt();
    }
    pl7_start_ticking();
    run_lines(trial);
    judge(trial);
    int status = finish(trial);
    if (sequel && status == EXIT_SUCCESS)
        status = sequel(&run.session, trial);
    pl7_drop_rules(&run.session);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    give_up(trial->script, "its output could not be written");
    return PL7_EXIT_WRONG;
}
