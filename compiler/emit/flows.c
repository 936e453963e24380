/* Lists what reads and writes each cell of the lowered code. The order in which the
 * statements run plays no part. */
#include "emit/flows.h"
#include "model/walk.h"

#include <pl7/library.h>

typedef struct Search {
    Visitor visitor;
    Flows *flows;
    bool is_in_mast, is_shared;
    const Stmt *unconditional;
} Search;

bool hint_at_settings(Flows *flows, const Cell *cell) {
    for (size_t rank = 0; rank < cell->stores.count; rank++)
        if (!cell->stores.items[rank].may_leave_hint)
            return false;
    for (size_t rank = 0; rank < cell->stores.count; rank++)
        *NOTE(flows->emitter->arena, flows->settings, cell->stores.items[rank].statement) = true;
    flows->has_hints |= cell->stores.count > 0;
    return true;
}

const Expr *unwidened(const Expr *expr) {
    while (expr->kind == EXPR_UNARY && expr->op == OP_CAST && expr->type == TYPE_DWORD &&
           expr->left->type == TYPE_WORD)
        expr = expr->left;
    return expr;
}

static void note_value(Flows *flows, const Expr *expr, Use use);

static void note_other_use(Flows *flows, const Place *place, uint8_t marks) {
    if (place->index)
        note_value(flows, place->index, (Use){0});
    mark_place(flows, place, NULL, marks);
}

static uint8_t marks_of_passing(Passing passing) {
    if (passing == PASS_TABLE || passing == PASS_VALUE)
        return MARK_READ;
    return passing == PASS_OUT ? MARK_WRITTEN : MARK_READ | MARK_WRITTEN;
}

static bool give_role(Flows *flows, const Place *place, CellRole role) {
    Cell *cell = cell_at(flows, place);
    if (!cell || (cell->role != CELL_PLAIN && cell->role != role))
        return false;
    cell->role = role;
    return true;
}

/* Marks the rest of the table. */
static bool give_role_in_table(Flows *flows, const Place *table, int32_t word, Type type,
                               CellRole role, uint8_t marks) {
    Place *part = place_in(flows->emitter->arena, table->area, table->first + word);
    part->type = type;
    if (table->area->kind != AREA_WORDS || table->index || !give_role(flows, part, role))
        return false;
    mark_place(flows, table, part, marks);
    return true;
}

/* Returns whether it has dealt with the argument. */
static bool note_time_argument(Flows *flows, const Builtin *row, const Expr *argument) {
    const Place *place = argument->place;
    const bool is_table = argument->passing == PASS_TABLE_OUT,
               is_temporary = place->area->kind == AREA_TEMPORARY;
    bool is_known = false;
    if (row->traits & TRAIT_CALENDAR && is_table) {
        is_known = give_role_in_table(flows, place, 0, TYPE_WORD, CELL_SECONDS, MARK_WRITTEN);
        flows->reads_seconds |= !is_known;
    } else if (row->traits & TRAIT_KEEPS_TIME && !argument->next) {
        const bool is_pid = row->parameters[parameter_count(row) - 1].length == PL7_PID_WORDS;
        is_known = is_table
                       ? give_role_in_table(flows, place, is_pid ? PL7_PID_TIME : PL7_PWM_TIME,
                                            TYPE_DWORD, CELL_SAMPLE_TIME, MARK_READ | MARK_WRITTEN)
                       : is_temporary && give_role(flows, place, CELL_TIMER_STATE);
        flows->hides_times |= !is_known;
    } else if (row->traits & TRAIT_KEEPS_TIME && !argument->next->next &&
               argument->next->passing == PASS_IN_OUT) {
        is_known = is_temporary && give_role(flows, place, CELL_ELAPSED);
        flows->reads_elapsed |= !is_known;
    }
    return is_known;
}

static void note_call(Flows *flows, const Expr *call, Use use) {
    const BuiltinTrait traits = call->builtin ? call->builtin->traits : TRAIT_NONE;
    flows->needs_every_scan |= (traits & (TRAIT_TIMED | TRAIT_EXTERNAL)) != 0;
    flows->has_hints |= (traits & (TRAIT_KEEPS_TIME | TRAIT_CALENDAR)) != 0;
    FOR_EACH (const Expr, argument, call->arguments)
        if (!call->builtin || argument->kind != EXPR_REFERENCE ||
            !note_time_argument(flows, call->builtin, argument))
            note_value(flows, argument, use);
}

static void note_value(Flows *flows, const Expr *expr, Use use) {
    expr = unwidened(expr);
    Cell *cell = cell_read_by(flows, expr);
    Use left = {.into = use.into, .value = use.value}, right = left;
    if (cell) {
        PUSH(flows->emitter->arena, cell->uses, use);
    } else if (expr->kind == EXPR_LOAD || expr->kind == EXPR_LENGTH) {
        note_other_use(flows, expr->place, MARK_READ);
    } else if (expr->kind == EXPR_REFERENCE) {
        add_cells_of_block(flows, expr->place);
        note_other_use(flows, expr->place, marks_of_passing(expr->passing));
    } else if (expr->kind == EXPR_CALL) {
        note_call(flows, expr, left);
    } else if (expr->kind == EXPR_UNARY) {
        note_value(flows, expr->left, left);
    } else if (expr->kind == EXPR_BINARY) {
        if (is_comparison(expr->op)) {
            left = (Use){use.into, use.value, false, expr->op, expr->right};
            right = (Use){use.into, use.value, false, mirrored(expr->op), expr->left};
        }
        note_value(flows, expr->left, left);
        note_value(flows, expr->right, right);
        if (expr->carry)
            note_value(flows, expr->carry, (Use){0});
    }
}

/* An unchecked sum would wrap unseen. */
static bool note_sum(Flows *flows, Cell *target, const Expr *sum) {
    if (sum->kind != EXPR_BINARY || (sum->op != OP_ADD && sum->op != OP_SUBTRACT) ||
        sum->is_unchecked || sum->type != target->place->type ||
        cell_read_by(flows, sum->left) != target || sum->right->kind != EXPR_CONSTANT ||
        sum->right->integer <= 0 || sum->right->integer > INT16_MAX)
        return false;
    *(sum->op == OP_ADD ? &target->has_rises : &target->has_falls) = true;
    return true;
}

/* One instance's member may be set from another's. */
static bool adds_to_itself(const Stmt *statement) {
    const Expr *value = statement->value;
    return value->kind == EXPR_BINARY && value->left->kind == EXPR_LOAD &&
           value->left->place->instance == statement->target->instance;
}

static void note_statement(Visitor *visitor, Stmt *statement) {
    const Search *search = (Search *)visitor;
    Flows *flows = search->flows;
    const Expr *value = statement->value;
    Cell *target = statement->kind == STMT_ASSIGN ? cell_at(flows, statement->target) : NULL;
    if (target && search->is_in_mast && adds_to_itself(statement) && note_sum(flows, target, value))
        return;
    if (target) {
        PUSH(flows->emitter->arena, target->stores,
             ((Store){statement, !search->is_shared && statement != search->unconditional}));
        note_value(flows, value, (Use){.into = target, .value = value, .is_copy = true});
        return;
    }
    FOR_EACH (const Expr, operand, value)
        note_value(flows, operand, (Use){0});
    if (statement->target)
        note_other_use(flows, statement->target,
                       statement->kind == STMT_ASSIGN ? MARK_WRITTEN : MARK_READ | MARK_WRITTEN);
    if (statement->output)
        note_other_use(flows, statement->output, MARK_WRITTEN);
}

/* The code that FAST or an event calls. On an M221 that may be a subroutine of MAST's, whose
 * overflow then goes to another %S18. */
typedef struct Borrowed {
    Visitor visitor;
    Arena *arena;
    NOTES(bool) routines;
} Borrowed;

static void follow_call(Visitor *visitor, Stmt *statement) {
    Borrowed *borrowed = (Borrowed *)visitor;
    const Routine *callee = statement->routine;
    if (!callee || find_note(&borrowed->routines.table, callee))
        return;
    *NOTE(borrowed->arena, borrowed->routines, callee) = true;
    visit_statements(visitor, callee->body);
}

static Borrowed find_borrowed(const Emitter *emitter) {
    Borrowed borrowed = {.visitor.statement = follow_call, .arena = emitter->arena};
    for (size_t task = PL7_FAST; task < emitter->program->tasks.count; task++)
        if (emitter->lowered->task_mains[task])
            visit_statements(&borrowed.visitor, emitter->lowered->task_mains[task]->body);
    return borrowed;
}

Flows *find_flows(Emitter *emitter) {
    const Program *program = emitter->program;
    Search search = {.visitor.statement = note_statement,
                     .flows = NEW(emitter->arena, Flows, .emitter = emitter,
                                  .needs_every_scan = emitter->lowered->coverage != NULL)};
    const Borrowed borrowed = find_borrowed(emitter);
    for (size_t rank = 0; rank < program->routines.count; rank++) {
        const Routine *routine = program->routines.items[rank];
        const LoweredRoutine *lowered = lowered_routine(emitter->lowered, routine);
        search.is_in_mast = (routine->task == program->tasks.items[PL7_MAST] || routine->dfb) &&
                            !find_note(&borrowed.routines.table, routine);
        search.is_shared = lowered->stand_in != NULL;
        const bool is_regular = routine->kind == ROUTINE_SECTION || routine->kind == ROUTINE_DFB ||
                                routine->kind == ROUTINE_PART;
        FOR_EACH (Stmt, statement, lowered->is_stand_in ? NULL : routine->body) {
            search.unconditional = is_regular ? statement : NULL;
            visit_statement(&search.visitor, statement);
        }
    }
    for (size_t rank = 0; rank < search.flows->cells.count; rank++)
        take_marks(search.flows, search.flows->cells.items[rank]);
    return search.flows;
}
