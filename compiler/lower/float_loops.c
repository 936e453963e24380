/* Guards a float in the first pass of a loop alone, if each pass leaves it in range: one that the
 * loop does not write, or a total to which it adds only what is moderate.
 *
 * A local says that these premises have been tested. It is cleared wherever they may cease to hold:
 * before the loop, in the checked copy, and where another task may have run. */
#include "lower/float_guards.h"

enum { MOST_PREMISES = 16 };

static Guard *guard_on(GuardList list, const Place *place) {
    for (Guard *guard = list.items; guard < list.items + list.count; guard++)
        if (guard->place && guard->demand != NOT_NEGATIVE && is_same_scalar(guard->place, place))
            return guard;
    return NULL;
}

/* Each object once, with the most that is asked of it. A divisor under an IF may well be 0. */
static GuardList candidates_among(Arena *arena, GuardList guards) {
    GuardList candidates = {0};
    for (size_t rank = 0; rank < guards.count; rank++) {
        const Guard guard = guards.items[rank];
        if (!guard.place || guard.place->index || guard.demand == NOT_NEGATIVE ||
            (guard.demand == MODERATE_DIVISOR && guard.is_in_arm))
            continue;
        Guard *same = guard_on(candidates, guard.place);
        if (same && guard.demand > same->demand)
            same->demand = guard.demand;
        else if (!same && candidates.count < MOST_PREMISES)
            PUSH(arena, candidates, guard);
    }
    return candidates;
}

static void forget_written(Lowered *lowered, Facts *facts, const Stmt *first, const Stmt *end) {
    for (const Stmt *statement = first; statement != end; statement = statement->next) {
        if (statement->kind == STMT_POLL)
            continue;
        if (reach_of(lowered, statement) != REACH_TARGET)
            forget_areas(facts, UINT32_MAX);
        else if (statement->kind == STMT_ASSIGN)
            learn_assignment(facts, statement, (Range){0}, NULL);
        forget_written(lowered, facts, statement->body, NULL);
        forget_written(lowered, facts, statement->otherwise, NULL);
    }
}

/* Keeps those that hold again at the next pass and have saved their guards. Says whether all did.
 */
static bool keep_lasting(GuardList *premises, const Stretch *stretch) {
    const size_t count = premises->count;
    premises->count = 0;
    for (size_t rank = 0; rank < count; rank++) {
        const Guard premise = premises->items[rank];
        if (is_within(fact_about(&stretch->facts, premise.place).range,
                      premised_range(premise.demand)) &&
            !guard_on(stretch->guards, premise.place))
            premises->items[premises->count++] = premise;
    }
    return premises->count == count;
}

typedef struct Flag {
    Visitor visitor;
    Arena *arena;
    Place *place;
} Flag;

static Stmt *setting(const Flag *flag, Span span, bool value) {
    return assignment(flag->arena, span, flag->place, constant(flag->arena, TYPE_BIT, value));
}

static void clear_after_poll(Visitor *visitor, Stmt *statement) {
    if (statement->kind != STMT_POLL)
        return;
    Stmt *clearing = setting((Flag *)visitor, statement->span, false);
    clearing->next = statement->otherwise;
    statement->otherwise = clearing;
}

static void test_premises(Stretch *stretch, GuardList premises, const Flag *flag, Span span) {
    Arena *arena = flag->arena;
    Label *label = new_label(arena);
    StmtList tests = {0};
    for (size_t rank = 0; rank < premises.count; rank++) {
        add_statements(&tests, leaving_if_unmet(arena, span, premises.items[rank], label));
        PUSH(arena, stretch->guards, premises.items[rank]);
    }
    add_statements(&tests, assignment(arena, span, flag->place,
                                      call(arena, "pl7_has_guarded", TYPE_BIT, EFFECT_NONE, NULL)));
    Stmt *once = conditional(
        arena, span,
        call(arena, "pl7_is_unguarded", TYPE_BIT, EFFECT_NONE, load(arena, flag->place), NULL),
        tests.first);
    once->next = stretch->fast.first;
    stretch->fast.first = once;
    stretch->checked.first = NEW(arena, Stmt, .kind = STMT_LABEL, .span = span, .label = label,
                                 .next = stretch->checked.first);
    add_statements(&stretch->checked, setting(flag, span, false));
}

Stretch copy_stretch_of_loop(Lowered *lowered, Stmt *loop, const Stmt *first, const Stmt *end,
                             StmtList *opening) {
    Arena *arena = lowered->program->arena;
    Stretch stretch = copy_stretch(lowered, first, end, (GuardList){0});
    GuardList premises = candidates_among(arena, stretch.guards);
    for (bool is_settled = !premises.count; !is_settled;) {
        stretch = copy_stretch(lowered, first, end, premises);
        forget_written(lowered, &stretch.facts, end, NULL);
        forget_written(lowered, &stretch.facts, loop->body, first);
        is_settled = keep_lasting(&premises, &stretch);
    }
    if (!premises.count || stretch.gain <= 0)
        return stretch;
    Flag flag = {{.statement = clear_after_poll}, arena, new_temporary(arena, TYPE_BIT)};
    flag.place->area->name = "the loop's own floats have been guarded";
    test_premises(&stretch, premises, &flag, loop->span);
    visit_statements(&flag.visitor, loop->body);
    add_statements(opening, setting(&flag, loop->span, false));
    return stretch;
}
