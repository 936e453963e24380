/* The commands that let time pass: at once in a scenario, and across cycles in real time. */
#include "host/commands/waiting.h"
#include "core/core.h"
#include "core/objects.h"
#include "host/commands/conditions.h"
#include "host/commands/formulas.h"
#include "host/commands/lulls.h"
#include "host/commands/session.h"
#include "host/commands/values.h"
#include "host/commands/words.h"

#include <pl7/literal.h>

static bool read_duration(pl7_session *session, pl7_span text, pl7_time *duration) {
    const char *fault = pl7_read_duration(text.text, text.length, duration);
    if (fault)
        pl7_refuse(session, "'%.*s' %s", (int)text.length, text.text, fault);
    return !fault;
}

PL7_INLINE void pass_time(pl7_session *session, pl7_time end) {
    pl7_run_cycles(session, end);
    session->now = end;
}

/* For a wait that goes a scan at a time, and so cannot jump over a change of the period. `last` is
 * that of the scan before, or 0. Returns how many scans it has skipped. */
PL7_INLINE int64_t skip_idle_scans(pl7_session *session, pl7_time period, pl7_time last,
                                   pl7_time end) {
    if (period != last)
        pl7_begin_wait();
    const pl7_time skipped = pl7_skip_lull(session, end);
    if (!skipped)
        return 0;
    session->now += skipped;
    return skipped / pl7_mast_period();
}

/* A scenario checks what is to hold after each cycle, with its rules. */
static bool is_over(pl7_session *session, pl7_outcome *outcome) {
    const pl7_time now = pl7_session_time(session);
    const pl7_formula *formula = &session->formula;
    const pl7_waiting waiting = session->waiting;
    *outcome = waiting == PL7_HAS_DROPPED ? PL7_FAILED : PL7_DONE;
    if (waiting == PL7_FOR_FORMULA && pl7_check_formula(session, formula))
        return true;
    if ((waiting == PL7_FOR_FORMULA && now >= session->deadline) ||
        (waiting == PL7_HOLDING && !session->is_virtual && !pl7_formula_holds(formula))) {
        *outcome = pl7_report_failure(session, "expected", formula, now);
        return true;
    }
    if (waiting == PL7_PRESSING && now >= session->deadline) {
        pl7_set_bits(&formula->tests->object, 0, 0);
        session->waiting = PL7_FOR_TIME;
        session->deadline = now + pl7_mast_period();
    }
    return now >= session->deadline;
}

pl7_outcome pl7_continue(pl7_session *session) {
    pl7_outcome outcome;
    for (pl7_time last = 0, period; !is_over(session, &outcome); last = period) {
        period = pl7_mast_period();
        if (!session->is_virtual)
            return PL7_WAITING;
        if (session->waiting == PL7_FOR_FORMULA)
            skip_idle_scans(session, period, last, session->deadline);
        const pl7_time next_scan = session->now + period;
        pass_time(session, session->waiting == PL7_FOR_FORMULA && next_scan < session->deadline
                               ? next_scan
                               : session->deadline);
    }
    session->waiting = PL7_FOR_TIME;
    return outcome;
}

static pl7_outcome wait_for(pl7_session *session, pl7_time duration, pl7_waiting waiting) {
    session->deadline = pl7_session_time(session) + duration;
    session->waiting = waiting;
    return pl7_continue(session);
}

pl7_outcome pl7_wait_duration(pl7_session *session, pl7_span rest) {
    pl7_time duration;
    return read_duration(session, rest, &duration) ? wait_for(session, duration, PL7_FOR_TIME)
                                                   : PL7_WRONG;
}

pl7_outcome pl7_wait_scans(pl7_session *session, pl7_span rest) {
    int64_t count = 1;
    if (rest.length && pl7_read_integer(rest.text, rest.length, &count))
        return pl7_refuse(session, "'%.*s' is not a number of scans", (int)rest.length, rest.text);
    if (!session->is_virtual)
        return wait_for(session, count * pl7_mast_period(), PL7_FOR_TIME);
    for (pl7_time last = 0, period; count > 0; last = period) {
        period = pl7_mast_period();
        count -= skip_idle_scans(session, period, last, session->now + count * period);
        count -= pl7_run_scans(session, count);
    }
    return PL7_DONE;
}

static pl7_outcome watch(pl7_session *session, pl7_span rest, pl7_waiting waiting) {
    const bool is_hold = waiting == PL7_HOLDING;
    pl7_span condition;
    pl7_time duration;
    if (!pl7_cut_at(&rest, is_hold ? "for" : "within", &condition) || !rest.length)
        return pl7_refuse(session, is_hold ? "expected hold CONDITION for DURATION"
                                           : "expected until CONDITION within DURATION");
    if (!pl7_read_formula(session, condition, &session->formula) ||
        !read_duration(session, rest, &duration))
        return PL7_WRONG;
    const pl7_outcome outcome = wait_for(session, duration, waiting);
    /* No cycle may have run, as in STOP. */
    if (outcome == PL7_DONE && !pl7_check_formula(session, &session->formula))
        return pl7_report_failure(session, "expected", &session->formula,
                                  pl7_session_time(session));
    return outcome;
}

pl7_outcome pl7_wait_until(pl7_session *session, pl7_span rest) {
    return watch(session, rest, PL7_FOR_FORMULA);
}

pl7_outcome pl7_wait_holding(pl7_session *session, pl7_span rest) {
    return watch(session, rest, PL7_HOLDING);
}

pl7_outcome pl7_pulse(pl7_session *session, pl7_span rest) {
    pl7_object *object = &session->formula.tests->object;
    const pl7_span name = pl7_next_object(&rest);
    pl7_time duration = pl7_mast_period();
    if (!pl7_find_object(session, name, object) ||
        (rest.length && !read_duration(session, pl7_trim(rest), &duration)))
        return PL7_WRONG;
    if (object->type != PL7_BIT || object->count != 1 || !duration)
        return pl7_refuse(session, "a pulse is of one bit, and lasts at least 1ms");
    if (!pl7_is_settable(session, name, object))
        return PL7_WRONG;
    pl7_set_bits(object, 0, 1);
    return wait_for(session, duration, PL7_PRESSING);
}

pl7_outcome pl7_repeat_pulse(pl7_session *session, pl7_span rest) {
    const pl7_span number = pl7_next_word(&rest);
    pl7_outcome outcome = PL7_DONE;
    int64_t count = 0;
    if (!pl7_is_word(pl7_next_word(&rest), "pulse") ||
        pl7_read_integer(number.text, number.length, &count) || !count)
        return pl7_refuse(session, "expected repeat N pulse OBJECT, where N is at least 1");
    if (!session->is_virtual)
        return pl7_refuse(session, "only a scenario can repeat a pulse");
    while (count-- && outcome == PL7_DONE)
        outcome = pl7_pulse(session, rest);
    return outcome;
}
