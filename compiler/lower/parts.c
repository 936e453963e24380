/* Cuts long routines into parts of about fifty rungs. A C compiler's time grows faster than the
 * size of a function, and parts can be compiled side by side.
 *
 * A part returns 0 at its end, 1 to end the cycle, and a higher number for each jump, EXIT or
 * RETURN that leaves it; its caller then makes that move. */
#include "lower/census.h"
#include "lower/lowerer.h"
#include "support/cuts.h"
#include "support/hash.h"

enum { PART_WEIGHT = 600, LIGHTEST_PART = 60, FIRST_EXIT = 2 };

typedef struct Cutter {
    Visitor visitor;
    Program *program;
    Lowered *lowered;
    Census census;
    Routine *routine;
    bool is_pinned;
    Routine *part;
    VECTOR(Stmt *) exits;
    Expr **borrowed;
} Cutter;

typedef struct Marker {
    Visitor visitor;
    uint64_t hash;
} Marker;

static void mark_place(Visitor *visitor, Place *place, bool is_written) {
    Marker *marker = (Marker *)visitor;
    const Area *area = place->instance ? place->instance : place->area;
    (void)is_written;
    marker->hash = hash_bytes(hash_text(marker->hash, area->name ? area->name : ""), &place->first,
                              sizeof place->first);
}

static void mark_call(Visitor *visitor, Stmt *statement) {
    Marker *marker = (Marker *)visitor;
    if (statement->routine)
        marker->hash = hash_text(marker->hash, statement->routine->name);
}

/* Made of what it names, and not of where it stands. */
static uint32_t mark_of_statement(Stmt *statement) {
    Marker marker = {{.statement = mark_call, .place = mark_place}, EMPTY_HASH};
    visit_statement(&marker.visitor, statement);
    return mark_of(marker.hash);
}

static void find_entry(Visitor *visitor, Stmt *statement) {
    Cutter *cutter = (Cutter *)visitor;
    cutter->is_pinned |= is_entry(&cutter->census, statement);
}

static int32_t exit_code(Cutter *cutter, const Stmt *statement) {
    size_t rank = 0;
    while (rank < cutter->exits.count && (cutter->exits.items[rank]->kind != statement->kind ||
                                          cutter->exits.items[rank]->label != statement->label))
        rank++;
    if (rank == cutter->exits.count)
        PUSH(cutter->program->arena, cutter->exits,
             NEW(cutter->program->arena, Stmt, .kind = statement->kind, .span = statement->span,
                 .label = statement->label));
    else if (statement->label)
        count_of(&cutter->census, statement->label)->total--;
    return FIRST_EXIT + (int32_t)rank;
}

static void reroute_exit(Visitor *visitor, Stmt *statement) {
    Cutter *cutter = (Cutter *)visitor;
    const bool leaves = (statement->kind == STMT_GOTO &&
                         !count_of(&cutter->census, statement->label)->is_in_range) ||
                        (statement->kind == STMT_BREAK && !visitor->loop_depth) ||
                        (statement->kind == STMT_RETURN && statement->code == RETURN_NORMALLY);
    if (leaves)
        *statement = (Stmt){.kind = STMT_RETURN,
                            .span = statement->span,
                            .code = exit_code(cutter, statement),
                            .next = statement->next};
}

/* A temporary that is also used outside the part stays the caller's, and is lent to it. */
static void borrow(Visitor *visitor, Place *place, bool is_written) {
    Cutter *cutter = (Cutter *)visitor;
    Area *area = place->area;
    (void)is_written;
    Count *uses = area->kind == AREA_TEMPORARY ? count_of(&cutter->census, area) : NULL;
    if (!uses || !uses->in_range || uses->in_range == uses->total)
        return;
    uses->total -= uses->in_range - 1;
    uses->in_range = 0;
    LoweredRoutine *part = NOTE(cutter->program->arena, cutter->lowered->routines, cutter->part);
    PUSH(cutter->program->arena, part->borrowed, area);
    *cutter->borrowed =
        reference(cutter->program->arena, place_in(cutter->program->arena, area, 0), PASS_IN_OUT);
    cutter->borrowed = &(*cutter->borrowed)->next;
}

/* Replaces the statements from `*link` up to `end`, whose uses were just counted, with a call. */
static void outline(Cutter *cutter, Stmt **link, Stmt *end) {
    Arena *arena = cutter->program->arena;
    const Routine *whole = cutter->routine;
    Stmt *first = *link, *last = first;
    while (last->next != end)
        last = last->next;
    last->next = NULL;
    cutter->part = NEW(arena, Routine, .kind = ROUTINE_PART, .name = whole->name,
                       .span = first->span, .task = whole->task, .dfb = whole->dfb, .body = first);
    PUSH(arena, cutter->program->routines, cutter->part);
    NOTE(arena, cutter->lowered->routines, cutter->part)->mark = mark_of_statement(first);
    Stmt *invocation = NEW(arena, Stmt, .kind = STMT_CALL_PART, .routine = cutter->part);
    cutter->exits.count = 0;
    cutter->borrowed = &invocation->value;
    cutter->visitor = (Visitor){.statement = reroute_exit, .place = borrow};
    visit_statements(&cutter->visitor, first);
    StmtList list = {0};
    add_statements(&list, invocation);
    if (cutter->exits.count) {
        invocation->target = new_temporary(arena, TYPE_DWORD);
        count_of(&cutter->census, invocation->target->area)->total =
            (uint32_t)cutter->exits.count + 1;
    }
    for (size_t rank = 0; rank < cutter->exits.count; rank++) {
        Expr *is_taken = binary(arena, OP_EQUAL, TYPE_BIT, load(arena, invocation->target),
                                constant(arena, TYPE_DWORD, FIRST_EXIT + (int64_t)rank));
        add_statements(&list, conditional(arena, (Span){0}, is_taken, cutter->exits.items[rank]));
    }
    list.last->next = end;
    *link = list.first;
}

/* A label that is jumped to from outside the range stays where it is, and splits the range. */
static void cut_range(Cutter *cutter, Stmt **link, Stmt *end) {
    uint32_t weight = 0;
    count_uses_in_range(&cutter->census, *link, end);
    for (Stmt *statement = *link; statement != end; statement = statement->next) {
        cutter->is_pinned = false;
        cutter->visitor = (Visitor){.statement = find_entry};
        visit_statement(&cutter->visitor, statement);
        if (cutter->is_pinned) {
            cut_range(cutter, &statement->next, end);
            cut_range(cutter, link, statement);
            return;
        }
        weight += weight_of(statement);
    }
    if (weight >= LIGHTEST_PART)
        outline(cutter, link, end);
}

static uint32_t weight_of_list(Stmt *first) {
    uint32_t weight = 0;
    FOR_EACH (Stmt, statement, first)
        weight += weight_of(statement);
    return weight;
}

/* A rung ends with a statement that is not the filling of a temporary. */
static bool ends_rung(const Stmt *statement) {
    return !statement->target || statement->target->area->kind != AREA_TEMPORARY;
}

static void cut_once(Cutter *cutter, Stmt **link) {
    VECTOR(Piece) pieces = {0};
    bool starts_rung = true;
    FOR_EACH (Stmt, statement, *link) {
        PUSH(
            cutter->program->arena, pieces,
            ((Piece){weight_of(statement), starts_rung ? mark_of_statement(statement) : ATTACHED}));
        starts_rung = ends_rung(statement);
    }
    for (size_t done = 0; done < pieces.count;) {
        const size_t stop = done + first_run(pieces.items + done, pieces.count - done, PART_WEIGHT);
        Stmt *end = *link;
        for (; done < stop; done++)
            end = end->next;
        cut_range(cutter, link, end);
        while (*link != end)
            link = &(*link)->next;
    }
}

static void cut_list(Cutter *cutter, Stmt **head) {
    if (weight_of_list(*head) <= PART_WEIGHT)
        return;
    FOR_EACH (Stmt, statement, *head) {
        if (!statement->is_whole) {
            cut_list(cutter, &statement->body);
            cut_list(cutter, &statement->otherwise);
        }
    }
    uint32_t weight = weight_of_list(*head), before = UINT32_MAX;
    for (; weight > PART_WEIGHT && weight < before / 2 && *head && (*head)->next;
         before = weight, weight = weight_of_list(*head))
        cut_once(cutter, head);
}

void cut_into_parts(Lowered *lowered, Routine *routine) {
    Program *program = lowered->program;
    Cutter cutter = {
        .program = program, .lowered = lowered, .census.arena = program->arena, .routine = routine};
    count_uses(&cutter.census, routine->body);
    cut_list(&cutter, &routine->body);
}
