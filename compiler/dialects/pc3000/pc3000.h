/* The rules of Eurotherm's PC3000. model/dialect.h says what each is for. */
#ifndef DIALECTS_PC3000_PC3000_H
#define DIALECTS_PC3000_PC3000_H

#include "check/checker.h"

extern const Builtin PC3000_BUILTINS[];

/* types.c */
const char *pc3000_type_at(size_t rank);
bool read_pc3000_type(Checker *checker, const Node *type, Area *area);
void locate_pc3000_variable(Checker *checker, Symbol *symbol, const Declaration *declaration);
Expr *initialise_pc3000(Checker *checker, const Place *place, const Node *node, Expr *value);
Place *select_pc3000_member(Checker *checker, Place *place, const Node *node);

/* expressions.c */
Expr *check_pc3000_expression(Checker *checker, const Node *node);
bool is_convertible(const Expr *expr, Type type);
Expr *convert_pc3000(Checker *checker, Expr *expr, Type type, const char *receiver);
/* An object, unless it is one that only PL7 has. */
Place *check_pc3000_variable(Checker *checker, const Node *node);

/* functions.c */
Expr *check_pc3000_function(Checker *checker, const Node *node);

/* statements.c */
Stmt *check_pc3000_assignment(Checker *checker, const Node *node);
Stmt *refuse_pc3000_verb(Checker *checker, const Node *node);
bool is_pc3000_unit(Checker *checker, const Unit *unit);

/* sequence.c */
void outline_sequence(Checker *checker, const Unit *root);
Step *find_sequence_step(Checker *checker, Graph *graph, const Node *node);
void check_sequence_actions(Checker *checker, Step *step);
void run_sequence_last(Checker *checker, const Unit *root);

#endif
