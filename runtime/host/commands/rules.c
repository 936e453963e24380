/* Keeps a scenario's rules, and checks them. */
#include "host/commands/rules.h"
#include "core/core.h"
#include "host/commands/conditions.h"
#include "host/commands/formulas.h"

#include <stdlib.h>
#include <string.h>

static bool read_range(pl7_session *session, pl7_span text, pl7_formula *formula) {
    pl7_span name, low, bounds = text, high;
    if (!pl7_cut_at(&bounds, "from", &name) || (high = bounds, !pl7_cut_at(&high, "to", &low))) {
        pl7_refuse(session, "expected vary OBJECT from LOW to HIGH");
        return false;
    }
    formula->test_count = 2;
    if (!pl7_read_bound(session, name, low, &formula->tests[0]) ||
        !pl7_read_bound(session, name, high, &formula->tests[1]))
        return false;
    if (formula->tests[0].number > formula->tests[1].number)
        pl7_refuse(session, "the lower bound comes first");
    return formula->tests[0].number <= formula->tests[1].number;
}

static pl7_outcome add_rule(pl7_session *session, pl7_span rest, pl7_rule_kind kind) {
    if (!session->is_virtual)
        return pl7_refuse(session, "only a scenario has rules");
    pl7_rule *rule = calloc(1, sizeof *rule + rest.length + 1), **tail = &session->rules;
    if (!rule)
        return pl7_refuse(session, "out of memory");
    rest.text = memcpy(rule->text, rest.text, rest.length);
    if (!(kind == PL7_VARIED ? read_range : pl7_read_formula)(session, rest, &rule->formula)) {
        free(rule);
        return PL7_WRONG;
    }
    rule->kind = kind;
    rule->file = session->file;
    rule->line = session->line;
    while (*tail)
        tail = &(*tail)->next;
    *tail = rule;
    return PL7_DONE;
}

pl7_outcome pl7_add_always(pl7_session *session, pl7_span rest) {
    return add_rule(session, rest, PL7_ALWAYS);
}

pl7_outcome pl7_add_never(pl7_session *session, pl7_span rest) {
    return add_rule(session, rest, PL7_NEVER_SO);
}

pl7_outcome pl7_add_assumption(pl7_session *session, pl7_span rest) {
    return add_rule(session, rest, PL7_ASSUMED);
}

pl7_outcome pl7_add_range(pl7_session *session, pl7_span rest) {
    return add_rule(session, rest, PL7_VARIED);
}

bool pl7_has_rules(const pl7_session *session) {
    const pl7_rule *rule = session->rules;
    while (rule && rule->kind > PL7_NEVER_SO)
        rule = rule->next;
    return rule;
}

bool pl7_is_kept(const pl7_rule *rule) {
    return pl7_formula_holds(&rule->formula) == (rule->kind != PL7_NEVER_SO);
}

void pl7_check_rules(pl7_session *session) {
    const pl7_time time = pl7_now - pl7_core.epoch;
    for (pl7_rule *rule = session->rules; rule; rule = rule->next) {
        if (rule->kind > PL7_NEVER_SO || rule->is_broken)
            continue;
        session->checks++;
        rule->is_tested = true;
        if (pl7_is_kept(rule))
            continue;
        rule->is_broken = true;
        session->broken_rules++;
        pl7_report_failure(&(pl7_session){.out = session->out,
                                          .err = session->err,
                                          .file = rule->file,
                                          .line = rule->line,
                                          .is_virtual = session->is_virtual},
                           rule->kind == PL7_ALWAYS ? "expected always" : "expected never",
                           &rule->formula, time);
    }
    if (session->waiting == PL7_HOLDING && !pl7_check_formula(session, &session->formula)) {
        session->waiting = PL7_HAS_DROPPED;
        pl7_report_failure(session, "expected", &session->formula, time);
    }
}

void pl7_drop_rules(pl7_session *session) {
    for (pl7_rule *rule; (rule = session->rules); free(rule))
        session->rules = rule->next;
}
