/* Checked or lowered code, a line for each statement. An operation is (operator.type operands). */
#include "reports/dumps.h"
#include "support/buffer.h"

enum { DEEPEST_INDENT = 40 };

typedef struct Dump {
    const Program *program;
    const Lowered *lowered; /* null for checked code */
    Buffer text;
    NOTES(uint32_t) numbers; /* of what has no name: temporaries, labels and parts */
    uint32_t numbered;
} Dump;

static const char *const TYPE_NAMES[] = {"none", "error", "bit",      "byte",    "word",  "dword",
                                         "real", "block", "instance", "station", "udint", "double",
                                         "time", "date",  "tod",      "dt",      "text"};
_Static_assert(LENGTH_OF(TYPE_NAMES) == TYPE_TEXT + 1, "each type has a name");

static const char *const STATEMENT_NAMES[] = {
    "assign",  "evaluate",    "if",        "break",   "label",    "goto",    "return",
    "invoke",  "while",       "repeat",    "for",     "halt",     "il-load", "il-combine",
    "il-open", "il-close",    "il-negate", "il-push", "il-read",  "il-pop",  "il-act",
    "loop",    "check-index", "poll",      "flush",   "call-part"};
_Static_assert(LENGTH_OF(STATEMENT_NAMES) == STMT_CALL_PART + 1, "each statement has a name");

static void put_expressions(Dump *dump, const Expr *first);

static uint32_t number_of(Dump *dump, const void *subject) {
    uint32_t *number = NOTE(dump->program->arena, dump->numbers, subject);
    if (!*number)
        *number = ++dump->numbered;
    return *number;
}

static void put_place(Dump *dump, const char *role, const Place *place) {
    Place unindexed = *place;
    unindexed.index = NULL;
    putf(&dump->text, " %s%s", role, place->is_history ? "old " : "");
    if (place->area->kind == AREA_TEMPORARY)
        putf(&dump->text, "t%u", number_of(dump, place->area));
    else
        put(&dump->text, place_text(dump->program->arena, &unindexed));
    if (place->index) {
        put(&dump->text, "[");
        put_expressions(dump, place->index);
        put(&dump->text, " ]");
    }
}

static void put_operation(Dump *dump, const char *name, const Expr *expr) {
    putf(&dump->text, " (%s.%s%s", name, TYPE_NAMES[expr->type],
         expr->is_unchecked ? " unchecked" : "");
    put_expressions(dump, expr->kind == EXPR_CALL ? expr->arguments : expr->left);
    if (expr->kind == EXPR_BINARY)
        put_expressions(dump, expr->right);
    put(&dump->text, ")");
}

static void put_expressions(Dump *dump, const Expr *first) {
    FOR_EACH (const Expr, expr, first) {
        switch (expr->kind) {
        case EXPR_CONSTANT:
            if (expr->type == TYPE_REAL || expr->type == TYPE_DOUBLE)
                putf(&dump->text, " %#.9g", expr->real);
            else
                putf(&dump->text, " %lld", (long long)expr->integer);
            break;
        case EXPR_STRING:
            putf(&dump->text, " %s", quote(dump->program->diagnostics, expr->span));
            break;
        case EXPR_LOAD: put_place(dump, "", expr->place); break;
        case EXPR_HISTORY: put_place(dump, "old ", expr->place); break;
        case EXPR_REFERENCE: put_place(dump, "&", expr->place); break;
        case EXPR_LENGTH: put_place(dump, "length of ", expr->place); break;
        case EXPR_UNARY:
        case EXPR_BINARY: put_operation(dump, operator_text(expr->op), expr); break;
        case EXPR_CALL: put_operation(dump, expr->function, expr); break;
        case EXPR_ACCUMULATOR: put(&dump->text, " accumulator"); break;
        case EXPR_SITE: put(&dump->text, " site"); break;
        }
    }
}

static void put_routine_name(Dump *dump, const Routine *routine) {
    putf(&dump->text, " %s", routine->name);
    if (routine->kind == ROUTINE_PART)
        putf(&dump->text, " part %u", number_of(dump, routine));
}

static void begin_line(Dump *dump, int depth, const char *word) {
    putf(&dump->text, "%*s%s", 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT), "", word);
}

static void put_statement(Dump *dump, int depth, const Stmt *statement) {
    begin_line(dump, depth, STATEMENT_NAMES[statement->kind]);
    if (statement->op != OP_NONE)
        putf(&dump->text, " %s", operator_text(statement->op));
    if (statement->label)
        putf(&dump->text, " label%u", number_of(dump, statement->label));
    if (statement->routine)
        put_routine_name(dump, statement->routine);
    if (statement->kind == STMT_RETURN)
        putf(&dump->text, " %d", (int)statement->code);
    if (statement->target)
        put_place(dump, "", statement->target);
    if (statement->output)
        put_place(dump, "", statement->output);
    put_expressions(dump, statement->value);
    put(&dump->text, "\n");
}

static void put_statements(Dump *dump, int depth, const Stmt *first) {
    FOR_EACH (const Stmt, statement, first) {
        put_statement(dump, depth, statement);
        put_statements(dump, depth + 1, statement->body);
        /* A chain of ELSIF has no limit, so it is followed without recursion. */
        const Stmt *arm = statement;
        for (; arm->otherwise && arm->otherwise->is_elsif && !arm->otherwise->next;
             arm = arm->otherwise) {
            begin_line(dump, depth, "else ");
            put_statement(dump, 0, arm->otherwise);
            put_statements(dump, depth + 1, arm->otherwise->body);
        }
        if (arm->otherwise)
            begin_line(dump, depth, "else\n");
        put_statements(dump, depth + 1, arm->otherwise);
    }
}

static void put_routines(Dump *dump) {
    for (size_t rank = 0; rank < dump->program->routines.count; rank++) {
        const Routine *routine = dump->program->routines.items[rank];
        const LoweredRoutine *profile =
            dump->lowered ? lowered_routine(dump->lowered, routine) : NULL;
        if (!routine->body)
            continue;
        put(&dump->text, "routine");
        put_routine_name(dump, routine);
        if (routine->task)
            putf(&dump->text, ", of %s", routine->task->name);
        if (profile)
            putf(&dump->text, ", weight %u%s%s", profile->weight, profile->is_hot ? ", hot" : "",
                 profile->may_end_cycle ? ", may end the cycle" : "");
        put(&dump->text, "\n");
        put_statements(dump, 1, routine->body);
    }
}

static void put_steps(Dump *dump, const char *word, Steps steps) {
    put(&dump->text, word);
    for (size_t rank = 0; rank < steps.count; rank++)
        putf(&dump->text, " %s", steps.items[rank]->name);
}

static void put_transition(Dump *dump, const Transition *transition) {
    put_steps(dump, "transition from", transition->sources);
    put_steps(dump, " to", transition->targets);
    put_expressions(dump, transition->condition);
    put(&dump->text, "\n");
    put_statements(dump, 1, transition->code);
}

static void put_task(Dump *dump, const Task *task) {
    putf(&dump->text, "task %s, period %d, watchdog %d\n", task->name, (int)task->period,
         (int)task->watchdog);
    for (size_t rank = 0; rank < task->sections.count; rank++) {
        putf(&dump->text, "  section %s", task->sections.items[rank].name);
        put_expressions(dump, task->sections.items[rank].condition);
        put(&dump->text, "\n");
    }
}

const char *dump_checked(const Program *program) {
    Dump dump = {.program = program};
    for (size_t rank = 0; rank < program->symbols.count; rank++) {
        const Symbol *symbol = program->symbols.items[rank];
        if (symbol->place)
            putf(&dump.text, "symbol %s %s.%s\n", symbol->name,
                 place_text(program->arena, symbol->place), TYPE_NAMES[value_type(symbol->place)]);
    }
    for (size_t rank = 0; rank < program->initials.count; rank++) {
        put(&dump.text, "initial");
        put_place(&dump, "", program->initials.items[rank].place);
        put_expressions(&dump, program->initials.items[rank].values);
        put(&dump.text, "\n");
    }
    for (size_t rank = 0; rank < program->tasks.count; rank++)
        if (program->tasks.items[rank]->sections.count)
            put_task(&dump, program->tasks.items[rank]);
    put_routines(&dump);
    for (size_t rank = 0; program->chart && rank < program->chart->transitions.count; rank++)
        put_transition(&dump, program->chart->transitions.items[rank]);
    return buffer_finish(&dump.text, program->arena);
}

const char *dump_lowered(const Lowered *lowered) {
    Dump dump = {.program = lowered->program, .lowered = lowered};
    put_routines(&dump);
    return buffer_finish(&dump.text, lowered->program->arena);
}
