/* The order of the lowering passes, and the routine that runs each task's sections. */
#include "lower/lowerer.h"

Routine *generated_routine(Lowerer *lowerer, const char *name, Span span, Task *task) {
    Routine *routine = NEW(lowerer->arena, Routine, .kind = ROUTINE_GENERATED, .name = name,
                           .span = span, .task = task);
    PUSH(lowerer->arena, lowerer->program->routines, routine);
    return routine;
}

bool can_be_interrupted(const Program *program, const Routine *routine) {
    const Task *fast = program->tasks.items[PL7_FAST];
    if (routine->task && routine->task->is_event)
        return false;
    return program->tasks.count > PL7_FIRST_EVENT ||
           (fast->sections.count && routine->task != fast);
}

static void invoke(Lowerer *lowerer, Routine *routine) {
    if (routine && routine->body)
        emit_statement(lowerer, NEW(lowerer->arena, Stmt, .kind = STMT_INVOKE, .routine = routine));
}

static void run_chart(Lowerer *lowerer, const Chart *chart) {
    Arena *arena = lowerer->arena;
    invoke(lowerer, chart->preliminary);
    Stmt *end = NEW(arena, Stmt, .kind = STMT_RETURN, .code = RETURN_ENDING_CYCLE);
    emit(lowerer, STMT_FLUSH);
    emit_statement(lowerer, conditional(arena, lowerer->span,
                                        call(arena, lowerer->program->dialect->chart.engine->run,
                                             TYPE_BIT, EFFECT_MEMORY, NULL),
                                        end));
    invoke(lowerer, chart->posterior);
}

static Routine *lower_task(Lowerer *lowerer, Task *task) {
    lowerer->routine = generated_routine(lowerer, task->name, (Span){0}, task);
    lowerer->out = (StmtList){0};
    lowerer->span = (Span){0};
    invoke(lowerer, task->prologue);
    StmtList body = lowerer->out;
    for (size_t rank = 0; rank < task->sections.count; rank++) {
        const Section *section = &task->sections.items[rank];
        lowerer->out = (StmtList){0};
        lowerer->span = section->span;
        if (section->routine)
            invoke(lowerer, section->routine);
        else
            run_chart(lowerer, lowerer->program->chart);
        Stmt *run = lowerer->out.first;
        lowerer->out = body;
        if (rank && can_be_interrupted(lowerer->program, lowerer->routine))
            emit(lowerer, STMT_POLL);
        if (section->condition) {
            plan_order(lowerer, section->condition, NULL);
            run = conditional(lowerer->arena, section->span,
                              lower_expression(lowerer, section->condition), run);
        }
        add_statements(&lowerer->out, run);
        body = lowerer->out;
    }
    lowerer->routine->body = body.first;
    return lowerer->routine;
}

typedef struct Profile {
    Visitor visitor;
    Lowered *lowered;
    LoweredRoutine *routine;
} Profile;

static LoweredRoutine *profile_routine(Lowered *lowered, const Routine *routine);

static void profile_statement(Visitor *visitor, Stmt *statement) {
    const Profile *profile = (Profile *)visitor;
    LoweredRoutine *routine = profile->routine;
    routine->may_end_cycle |=
        statement->kind == STMT_POLL ||
        (statement->kind == STMT_RETURN && statement->code == RETURN_ENDING_CYCLE);
    routine->is_hot |= statement->kind == STMT_LOOP;
    if (statement->routine) {
        LoweredRoutine *callee = profile_routine(profile->lowered, statement->routine);
        routine->may_end_cycle |= callee->may_end_cycle;
        callee->is_hot |= visitor->loop_depth && statement->routine->kind != ROUTINE_PART;
    }
}

/* Finds whether it can end the cycle, and whether it is worth the C compiler's best. */
static LoweredRoutine *profile_routine(Lowered *lowered, const Routine *routine) {
    LoweredRoutine *note = NOTE(lowered->program->arena, lowered->routines, routine);
    if (note->is_profiled)
        return note;
    Profile profile = {.visitor.statement = profile_statement, .lowered = lowered, .routine = note};
    note->is_profiled = true;
    visit_statements(&profile.visitor, routine->body);
    return note;
}

static void weigh_routine(Lowered *lowered, Routine *routine) {
    LoweredRoutine *note = NOTE(lowered->program->arena, lowered->routines, routine);
    note->weight = 20; /* what even an empty function costs to compile */
    FOR_EACH (Stmt, statement, routine->body)
        note->weight += weight_of(statement);
}

static void run_on_each(Lowered *lowered, void (*pass)(Lowered *, Routine *)) {
    const Program *program = lowered->program;
    for (size_t rank = 0, count = program->routines.count; rank < count; rank++)
        pass(lowered, program->routines.items[rank]);
}

static void lower_code(Lowered *lowered, LowerOptions options) {
    Program *program = lowered->program;
    Lowerer lowerer = {
        .program = program, .lowered = lowered, .arena = program->arena, .options = options};
    if (options.measures_coverage)
        lowered->coverage = add_counters(&lowerer);
    const size_t written = program->routines.count;
    lower_drums(&lowerer);
    for (size_t rank = 0; rank < written; rank++) {
        lowerer.routine = program->routines.items[rank];
        lowerer.unshown = (Span){0};
        lowerer.routine->body = lower_block(&lowerer, lowerer.routine->body);
    }
    if (program->chart)
        lower_transitions(&lowerer);
    lowered->task_mains = NEW_ARRAY(program->arena, Routine *, program->tasks.count);
    for (size_t rank = 0; rank < program->tasks.count; rank++)
        if (rank == PL7_MAST || program->tasks.items[rank]->sections.count)
            lowered->task_mains[rank] = lower_task(&lowerer, program->tasks.items[rank]);
}

const Lowered *lower_program(Program *program, LowerOptions options) {
    Lowered *lowered = NEW(program->arena, Lowered, .program = program);
    if (program->chart)
        lay_out_chart(lowered);
    classify_references(lowered);
    lower_code(lowered, options);
    poll_in_long_runs(lowered);
    if (options.optimises) {
        run_on_each(lowered, find_jump_loops);
        run_on_each(lowered, keep_loops_in_registers);
        drop_float_checks(lowered);
    }
    run_on_each(lowered, turn_knots_into_pages);
    run_on_each(lowered, give_loops_one_entry);
    if (!options.keeps_routines_whole)
        run_on_each(lowered, cut_into_parts);
    if (options.optimises && !options.holds_forces && !defers_changes(program))
        share_alike_code(lowered);
    for (size_t rank = 0; rank < program->routines.count; rank++)
        profile_routine(lowered, program->routines.items[rank]);
    if (options.optimises) {
        run_on_each(lowered, return_last_output);
        run_on_each(lowered, guard_floats);
        run_on_each(lowered, detach_checked_copy);
    }
    run_on_each(lowered, weigh_routine);
    run_on_each(lowered, claim_indexed_outputs);
    return lowered;
}
