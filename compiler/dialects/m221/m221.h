/* Where the M221 departs from PL7. model/dialect.h says what each rule is for. */
#ifndef DIALECTS_M221_M221_H
#define DIALECTS_M221_M221_H

#include "dialects/pl7/pl7.h"

/* builtins.c */
extern const Builtin M221_BUILTINS[];

/* functions.c */
Expr *convert_m221(Checker *checker, Expr *expr, Type type, const char *receiver);
const char *explain_m221_function(Checker *checker, const char *name);

/* system.c */
const char *explain_m221_system_object(Arena *arena, bool is_bit, int32_t number);
void check_m221_system_access(Checker *checker, const Access *access);

/* exchanges.c */
/* EXCH, or else any of PL7's verbs. */
Stmt *check_m221_exchange(struct Checker *checker, const Node *node);

#endif
