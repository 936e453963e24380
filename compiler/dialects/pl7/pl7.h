/* The rules of PL7 itself, which its relatives borrow from. model/dialect.h says what each is for.
 */
#ifndef DIALECTS_PL7_PL7_H
#define DIALECTS_PL7_PL7_H

#include "check/checker.h"

#define PC3000_ADVICE " (for a PC3000 program, use --dialect=pc3000)"

/* The library, and the functions that the core provides or that are operations in disguise. */
extern const Builtin PL7_BUILTINS[];
extern const Builtin PL7_CORE_BUILTINS[];

/* types.c */
const char *pl7_type_at(size_t rank);
bool read_pl7_type(Checker *checker, const Node *type, Area *area);
void locate_pl7_symbol(Checker *checker, Symbol *symbol, const Declaration *declaration);
Expr *initialise_pl7(Checker *checker, const Place *place, const Node *node, Expr *value);
Place *select_pl7_member(Checker *checker, Place *place, const Node *node);

/* expressions.c */
Expr *check_pl7_expression(Checker *checker, const Node *node);
Expr *convert_pl7(Checker *checker, Expr *expr, Type type, const char *receiver);

/* functions.c */
Expr *check_pl7_function(Checker *checker, const Node *node);
void refuse_pl7_function(Checker *checker, const Node *name);
bool is_not_provided(const char *name);

/* statements.c */
extern const char *const PL7_VERBS[];
Stmt *check_pl7_assignment(Checker *checker, const Node *node);
Stmt *check_pl7_verb(Checker *checker, const Node *node);
Stmt *check_pl7_call(Checker *checker, const Node *node);

/* channels.c */
/* READ_STS and its kin, unless the program has a FUNCTION or a DFB of that name. */
bool is_explicit_exchange(Checker *checker, const char *name);
Stmt *check_explicit_exchange(Checker *checker, const Node *node);
/* NAME %CH3.0, as a call. */
Stmt *check_channel_verb(Checker *checker, const Node *node);

/* grafcet.c */
void outline_grafcet(Checker *checker, const Unit *root);
Step *find_grafcet_step(Checker *checker, Graph *graph, const Node *node);
void check_grafcet_actions(Checker *checker, Step *step);

#endif
