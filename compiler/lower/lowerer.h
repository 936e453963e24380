/* What the lowering passes share. */
#ifndef LOWER_LOWERER_H
#define LOWER_LOWERER_H

#include "lower/lower.h"

typedef struct Lowerer {
    Program *program;
    Lowered *lowered;
    Arena *arena;
    LowerOptions options;
    Routine *routine;
    StmtList out;
    Span span;                 /* of the statement being lowered */
    Span unshown;              /* the IL tests or the rung that no statement stands for yet */
    bool is_sequenced;         /* its operands are taken one by one, left to right */
    Expr *accumulator;         /* what EXPR_ACCUMULATOR stands for */
    NOTES(bool) labels_passed; /* so that a jump to one goes back */
} Lowerer;

/* lower.c */
Routine *generated_routine(Lowerer *lowerer, const char *name, Span span, Task *task);
/* Whether a task of higher priority can interrupt `routine`. */
bool can_be_interrupted(const Program *program, const Routine *routine);

/* statements.c */
Stmt *emit(Lowerer *lowerer, StmtKind kind);
void emit_statement(Lowerer *lowerer, Stmt *statement);
void lower_statement(Lowerer *lowerer, Stmt *statement);
/* Lowers into a list of its own, and returns it. */
Stmt *lower_block(Lowerer *lowerer, Stmt *first);
Label *new_label(Arena *arena);

/* expressions.c */
/* The value as something that can be used again, through `again`, whatever is written meanwhile. */
Expr *hold(Lowerer *lowerer, Expr *value);
Expr *again(Lowerer *lowerer, const Expr *held);
/* Starts a statement whose operands these are. Either may be null. */
void plan_order(Lowerer *lowerer, Expr *value, Place *target);
/* It raises no flag, reads none and calls nothing. */
bool is_plain(const Lowerer *lowerer, Expr *expr);
Expr *lower_expression(Lowerer *lowerer, Expr *expr);
/* Emits a call or an invocation. `*arguments` is lowered, and its results stored afterwards. */
void emit_with_arguments(Lowerer *lowerer, Stmt *statement, Expr **arguments);
void lower_table_assignment(Lowerer *lowerer, Place *target, Expr *source);

/* references.c */
/* The DFB's next parameter that is passed by reference, from `*rank` on, which it moves. */
Area *next_reference(const DfbType *dfb, size_t *rank);
/* Finds what each in-out may stand for, from all the calls. */
void classify_references(Lowered *lowered);

/* places.c */
/* Whether a C pointer cannot stand for this scalar, so that a pl7_reference must. */
bool needs_indirection(const Lowered *lowered, const Place *place);
Expr *indirection_to(Lowerer *lowerer, Place *place);
bool is_flag_object(const Lowered *lowered, const Place *place);
void check_index(Lowerer *lowerer, Place *place);
Expr *lower_load(Lowerer *lowerer, Place *place, Type type);
Place *history_of(Lowerer *lowerer, const Place *place);
void store(Lowerer *lowerer, Place *place, Expr *value);
/* What must follow a write to `place`: forced bits, and a drum's outputs. */
void finish_write(Lowerer *lowerer, const Place *place);
void update_step_times(Lowerer *lowerer, const Place *table);
void lower_drums(Lowerer *lowerer);

/* il.c. Returns the accumulator that is left. */
bool is_listing(const Stmt *first);
Expr *lower_listing(Lowerer *lowerer, Stmt *first, bool keeps_result);

/* counter_inputs.c */
void pair_counter_inputs(Lowerer *lowerer, Stmt *first);

/* coverage.c. Before any code is lowered. */
const Coverage *add_counters(Lowerer *lowerer);

/* chart.c */
void lay_out_chart(Lowered *lowered);
void lower_transitions(Lowerer *lowerer);

/* Code in which jumps tie more labels together than this is turned into pages. */
enum { MOST_KNIT_LABELS = 64 };

/* The passes on lowered code, in their order. */
void poll_in_long_runs(Lowered *lowered);
void find_jump_loops(Lowered *lowered, Routine *routine);
void keep_loops_in_registers(Lowered *lowered, Routine *routine);
void turn_knots_into_pages(Lowered *lowered, Routine *routine);
void give_loops_one_entry(Lowered *lowered, Routine *routine);
void drop_float_checks(Lowered *lowered);
void cut_into_parts(Lowered *lowered, Routine *routine);
void share_alike_code(Lowered *lowered);
void return_last_output(Lowered *lowered, Routine *routine);
void guard_floats(Lowered *lowered, Routine *routine);
void detach_checked_copy(Lowered *lowered, Routine *routine);
void claim_indexed_outputs(Lowered *lowered, Routine *routine);

/* reach.c. The statements inside it do not count. */
Reach reach_of(Lowered *lowered, const Stmt *statement);

/* weights.c */
uint32_t weight_of(Stmt *statement);

#endif
