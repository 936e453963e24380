/* Keeps a loop's variables in C locals. In memory they would be reloaded after every indexed store,
 * since %MW0[i] can be any word.
 *
 * The loop is emitted twice. The fast copy checks each index against a window that holds none of
 * those variables, in place of the check against the whole area. If an index leaves its window, the
 * variables are written back and the loop goes on in the plain copy, at the same statement.
 * entries.c then leads that jump through the head of the copy. An index that the bounds of a FOR
 * keep clear of those variables needs no check, and a loop with only such indexes no plain copy. */
#include "lower/census.h"
#include "lower/counts.h"
#include "lower/lowerer.h"

enum { MOST_CELLS = 12, HEAVIEST_LOOP = 2500, SMALLEST_WINDOW_AT_ZERO = 32 };
/* Passes times weight: about a millisecond, well inside the shortest watchdog. */
enum { MOST_UNPOLLED_WORK = 3000000 };

/* A scalar that the loop names without an index. */
typedef struct Cell {
    Place *place, *local;
    int64_t heat;
    bool is_written, is_barred;
} Cell;

typedef struct Loop {
    Visitor visitor;
    Program *program;
    const Routine *routine;
    VECTOR(Cell) cells;
    VECTOR(Place *) exposed; /* given to functions by address */
    Census census;
    NOTES(Label *) label_copies;
    bool is_opaque, uses_references, calls_library, has_guards;
} Loop;

static bool is_carry(const Place *place) {
    return place->area->kind == AREA_SYSTEM_BITS && place->first == PL7_S_CARRY;
}

static bool is_candidate(const Place *place) {
    const Area *area = place->area;
    const bool is_variable =
        (area->kind == AREA_VARIABLE || area->kind == AREA_MEMBER) && !area->is_table;
    return is_carry(place) ||
           (!place->index && !place->length && (area->kind == AREA_WORDS || is_variable) &&
            place->type != TYPE_BIT && place->type != TYPE_TEXT);
}

static Cell *cell_of(const Loop *loop, const Place *place) {
    for (size_t rank = 0; !place->length && rank < loop->cells.count; rank++)
        if (is_same_scalar(loop->cells.items[rank].place, place))
            return &loop->cells.items[rank];
    return NULL;
}

static void survey_place(Visitor *visitor, Place *place, bool is_written) {
    Loop *loop = (Loop *)visitor;
    loop->uses_references |= place->area->kind == AREA_REFERENCE;
    if (!is_candidate(place))
        return;
    if (!cell_of(loop, place))
        PUSH(loop->program->arena, loop->cells, ((Cell){.place = place}));
    Cell *cell = cell_of(loop, place);
    cell->heat += (int64_t)1 << (3 * (visitor->loop_depth < 8 ? visitor->loop_depth : 8));
    cell->is_written |= is_written;
}

static void survey_expression(Visitor *visitor, Expr *expr) {
    Loop *loop = (Loop *)visitor;
    if (expr->kind == EXPR_REFERENCE && !is_carry(expr->place))
        PUSH(loop->program->arena, loop->exposed, expr->place);
    if (expr->kind == EXPR_CALL && expr->builtin) {
        loop->calls_library = true;
        loop->is_opaque |= (expr->builtin->traits & (TRAIT_ARCHIVE | TRAIT_EXTERNAL)) != 0;
    } else if (expr->kind == EXPR_CALL) {
        /* Such as %WRITE_VAR, which sends words that it is not given. */
        loop->is_opaque |= expr->effect == EFFECT_MEMORY;
    }
}

static void survey_statement(Visitor *visitor, Stmt *statement) {
    ((Loop *)visitor)->is_opaque |= statement->kind == STMT_INVOKE;
}

static bool is_barred(const Loop *loop, const Cell *cell) {
    const Place *place = cell->place;
    const bool is_private = place->area->kind == AREA_MEMBER && place->area->role == UNIT_VAR;
    if (is_carry(place))
        return loop->calls_library || loop->uses_references;
    if (loop->uses_references && !is_private)
        return true;
    for (size_t rank = 0; rank < loop->exposed.count; rank++)
        if (may_overlap(place, loop->exposed.items[rank]))
            return true;
    /* In a DFB, its own member and that of a named instance may be the same. */
    for (const Cell *other = loop->cells.items; other < loop->cells.items + loop->cells.count;
         other++)
        if (other != cell && may_overlap(place, other->place) &&
            (!place->instance || !other->place->instance))
            return true;
    return false;
}

static void choose_cells(Loop *loop) {
    Cell *cells = loop->cells.items;
    size_t chosen = 0;
    for (size_t rank = 0; rank < loop->cells.count; rank++)
        cells[rank].is_barred = is_barred(loop, &cells[rank]);
    for (; chosen < MOST_CELLS; chosen++) {
        Cell *best = NULL;
        for (size_t rank = chosen; rank < loop->cells.count; rank++)
            if (!cells[rank].is_barred && (!best || cells[rank].heat > best->heat))
                best = &cells[rank];
        if (!best)
            break;
        const Cell hottest = *best;
        *best = cells[chosen];
        cells[chosen] = hottest;
        cells[chosen].local = new_temporary(loop->program->arena, hottest.place->type);
        cells[chosen].local->area->name = place_text(loop->program->arena, hottest.place);
    }
    loop->cells.count = chosen;
}

typedef enum Direction { FETCH, WRITE_BACK } Direction;

static void add_transfers(const Loop *loop, StmtList *list, Span span, Direction direction) {
    Arena *arena = loop->program->arena;
    for (const Cell *cell = loop->cells.items; cell < loop->cells.items + loop->cells.count;
         cell++) {
        if (direction == FETCH)
            add_statements(list, assignment(arena, span, cell->local, load(arena, cell->place)));
        else if (cell->is_written)
            add_statements(list, assignment(arena, span, cell->place, load(arena, cell->local)));
    }
}

static int64_t floor_divide(int64_t a, int64_t b) {
    return a / b - (a % b < 0);
}

/* The indexes at which `indexed` touches `cell`. */
static Window clash_of(const Place *indexed, const Place *cell) {
    const int32_t size = type_size(indexed->type);
    return (Window){floor_divide(first_byte(cell) - first_byte(indexed), size),
                    floor_divide(end_byte(cell) - 1 - first_byte(indexed), size)};
}

/* The indexes around `index` that touch no cell; empty if `index` itself does. */
static Window window_around(const Loop *loop, const Place *indexed, Window window, int64_t index) {
    for (const Cell *cell = loop->cells.items; cell < loop->cells.items + loop->cells.count;
         cell++) {
        if (cell->place->area != indexed->area)
            continue;
        const Window clash = clash_of(indexed, cell->place);
        if (clash.highest < index)
            window.lowest = clash.highest + 1 > window.lowest ? clash.highest + 1 : window.lowest;
        else if (clash.lowest > index)
            window.highest = clash.lowest - 1 < window.highest ? clash.lowest - 1 : window.highest;
        else
            return (Window){0, -1};
    }
    return window;
}

/* A table usually starts at its address. But %MW0[p] is often a pointer to anywhere. */
static Window choose_window(const Loop *loop, const Stmt *check) {
    const Place *indexed = check->subject;
    const Window whole = {check->value->integer, check->value->next->integer};
    Window best = window_around(loop, indexed, whole, 0);
    if (best.highest >= (indexed->first ? 1 : SMALLEST_WINDOW_AT_ZERO))
        return best;
    for (const Cell *cell = loop->cells.items; cell < loop->cells.items + loop->cells.count;
         cell++) {
        const int64_t above =
            cell->place->area == indexed->area ? clash_of(indexed, cell->place).highest + 1 : -1;
        const Window window = window_around(loop, indexed, whole, above);
        if (above <= 0 || above > whole.highest || window.highest < window.lowest)
            continue;
        const bool is_best_roomy = best.highest - best.lowest >= SMALLEST_WINDOW_AT_ZERO;
        const bool is_roomy = window.highest - window.lowest >= SMALLEST_WINDOW_AT_ZERO;
        if (is_best_roomy ? is_roomy && window.lowest < best.lowest
                          : window.highest - window.lowest > best.highest - best.lowest)
            best = window;
    }
    return best;
}

static Place *copy_place(const Copier *copier, Place *place) {
    const Cell *cell = place ? cell_of(copier->context, place) : NULL;
    return cell ? cell->local : place;
}

static bool has_cell_in(const Loop *loop, const Area *area) {
    for (size_t rank = 0; rank < loop->cells.count; rank++)
        if (loop->cells.items[rank].place->area == area)
            return true;
    return false;
}

/* Puts a label before `check` in the plain copy, and returns the guard that jumps there. */
static Stmt *guard(Loop *loop, Stmt *check) {
    Arena *arena = loop->program->arena;
    const Window window = choose_window(loop, check);
    Label *label = new_label(arena);
    StmtList escape = {0};
    add_transfers(loop, &escape, check->span, WRITE_BACK);
    add_statements(&escape,
                   NEW(arena, Stmt, .kind = STMT_GOTO, .span = check->span, .label = label));
    Expr *is_outside =
        window.highest < window.lowest
            ? constant(arena, TYPE_BIT, 1)
            : call(arena, "pl7_outside", TYPE_BIT, EFFECT_NONE, load(arena, check->target),
                   constant(arena, TYPE_DWORD, window.lowest),
                   constant(arena, TYPE_DWORD, window.highest), NULL);
    Stmt *moved = arena_copy(arena, check, sizeof *check);
    *check = (Stmt){.kind = STMT_LABEL, .span = moved->span, .label = label, .next = moved};
    loop->has_guards = true;
    Stmt *choice = conditional(arena, moved->span, is_outside, escape.first);
    choice->is_rare = true;
    return choice;
}

typedef struct Counting {
    Visitor visitor;
    const Place *counter;
    int writes;
    bool is_open_ended;
} Counting;

static void count_write(Visitor *visitor, Stmt *statement) {
    Counting *counting = (Counting *)visitor;
    counting->writes += statement->kind == STMT_ASSIGN && statement->target == counting->counter;
    counting->is_open_ended |= statement->kind == STMT_LOOP || statement->kind == STMT_LABEL;
}

/* An innermost FOR that is soon over may poll once, after its last pass. Returns that poll. */
static Stmt *take_poll_out(const Loop *loop, Stmt *copy) {
    Counting counting = {.visitor.statement = count_write, .counter = copy->target};
    visit_statements(&counting.visitor, copy->body);
    if (!copy->passes || copy->passes * weight_of(copy) > MOST_UNPOLLED_WORK ||
        copy->target->area->kind != AREA_TEMPORARY || counting.writes != 1 ||
        counting.is_open_ended || loop->calls_library || loop->exposed.count ||
        can_be_interrupted(loop->program, loop->routine))
        return NULL;
    Stmt **last = &copy->body;
    while ((*last)->next)
        last = &(*last)->next;
    Stmt *poll = *last;
    *last = NULL;
    return poll;
}

static Label *copy_label(Loop *loop, const Label *label) {
    Label **copy = NOTE(loop->program->arena, loop->label_copies, label);
    if (!*copy)
        *copy = new_label(loop->program->arena);
    return *copy;
}

static bool needs_guard(const Loop *loop, const Stmt *check) {
    return check->subject->area->kind == AREA_WORDS && has_cell_in(loop, check->subject->area);
}

/* Whether `filling` gives the index that the next statement checks a value that must pass. */
static bool settles_check(const Loop *loop, const Counted *counted, const Stmt *filling) {
    const Stmt *check = filling->next;
    if (!check || check->kind != STMT_CHECK_INDEX || filling->kind != STMT_ASSIGN ||
        filling->target->area != check->target->area || check->value->next->kind != EXPR_CONSTANT)
        return false;
    const Window whole = {check->value->integer, check->value->next->integer};
    Window values;
    return find_values(counted, filling->value, &values) &&
           is_inside(values, needs_guard(loop, check)
                                 ? window_around(loop, check->subject, whole, values.lowest)
                                 : whole);
}

/* In the fast copy, only an assignment or a poll can change a cell. */
static bool is_counted(const Loop *loop, Stmt *statement) {
    return statement->kind == STMT_LOOP && statement->target && cell_of(loop, statement->target) &&
           !can_be_interrupted(loop->program, loop->routine) && keeps_its_count(statement);
}

static Stmt *fast_copy(Loop *loop, const Counted *counted, Stmt *first) {
    Arena *arena = loop->program->arena;
    const Copier copier = {arena, copy_place, loop};
    StmtList list = {0};
    FOR_EACH (Stmt, statement, first) {
        if (statement->kind == STMT_CHECK_INDEX && needs_guard(loop, statement)) {
            add_statements(&list, guard(loop, statement));
            statement = statement->next;
            continue;
        }
        Stmt *copy = arena_copy(arena, statement, sizeof *statement);
        copy->next = NULL;
        copy->target = copy_place(&copier, statement->target);
        copy->value = copy_expressions(&copier, statement->value);
        const Counted inner = {statement, counted};
        copy->body =
            fast_copy(loop, is_counted(loop, statement) ? &inner : counted, statement->body);
        copy->otherwise = fast_copy(loop, counted, statement->otherwise);
        if (copy->label && count_of(&loop->census, copy->label)->is_in_range)
            copy->label = copy_label(loop, copy->label);
        else if (copy->kind == STMT_GOTO || copy->kind == STMT_RETURN)
            add_transfers(loop, &list, copy->span, WRITE_BACK);
        if (copy->kind == STMT_POLL) {
            StmtList before = {0}, after = {0};
            add_transfers(loop, &before, copy->span, WRITE_BACK);
            if (can_be_interrupted(loop->program, loop->routine))
                add_transfers(loop, &after, copy->span, FETCH);
            copy->body = before.first;
            copy->otherwise = after.first;
        }
        add_statements(&list, copy);
        if (copy->kind == STMT_LOOP)
            add_statements(&list, take_poll_out(loop, copy));
        if (settles_check(loop, counted, statement))
            statement = statement->next;
    }
    return list.first;
}

static bool promote(Program *program, const Routine *routine, Stmt *statement) {
    Arena *arena = program->arena;
    Loop loop = {.visitor = {survey_statement, survey_expression, survey_place, 0},
                 .program = program,
                 .routine = routine,
                 .census.arena = arena};
    if (weight_of(statement) > HEAVIEST_LOOP)
        return false;
    visit_statement(&loop.visitor, statement);
    choose_cells(&loop);
    if (loop.is_opaque || !loop.cells.count)
        return false;
    Stmt *plain = arena_copy(arena, statement, sizeof *statement);
    const Span span = plain->span;
    plain->next = NULL;
    count_uses_in_range(&loop.census, plain, NULL);
    StmtList list = {0};
    add_transfers(&loop, &list, span, FETCH);
    add_statements(&list, fast_copy(&loop, NULL, plain));
    add_transfers(&loop, &list, span, WRITE_BACK);
    if (loop.has_guards) {
        Label *done = new_label(arena);
        add_statements(&list, NEW(arena, Stmt, .kind = STMT_GOTO, .span = span, .label = done));
        plain->is_rare = true;
        add_statements(&list, plain);
        add_statements(&list, NEW(arena, Stmt, .kind = STMT_LABEL, .span = span, .label = done));
    }
    *statement = (Stmt){.kind = STMT_IF,
                        .span = span,
                        .value = constant(arena, TYPE_BIT, 1),
                        .body = list.first,
                        .is_whole = true,
                        .next = statement->next};
    return true;
}

static void promote_outermost(Program *program, const Routine *routine, Stmt *first) {
    FOR_EACH (Stmt, statement, first) {
        if (statement->kind != STMT_LOOP || !promote(program, routine, statement)) {
            promote_outermost(program, routine, statement->body);
            promote_outermost(program, routine, statement->otherwise);
        }
    }
}

void keep_loops_in_registers(Lowered *lowered, Routine *routine) {
    promote_outermost(lowered->program, routine, routine->body);
}
