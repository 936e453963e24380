/* Walks over code. */
#ifndef MODEL_WALK_H
#define MODEL_WALK_H

#include "model/code.h"

/* Any member may be null. A statement is visited before its parts, and so is an expression. */
typedef struct Visitor {
    void (*statement)(struct Visitor *visitor, Stmt *statement);
    void (*expression)(struct Visitor *visitor, Expr *expr);
    void (*place)(struct Visitor *visitor, Place *place, bool is_written);
    int loop_depth;
} Visitor;

void visit_statements(Visitor *visitor, Stmt *first);
/* At any depth. */
bool holds_label(const Stmt *first);
void visit_statement(Visitor *visitor, Stmt *statement);
void visit_expression(Visitor *visitor, Expr *expr);

typedef struct Copier {
    Arena *arena;
    Place *(*place)(const struct Copier *copier, Place *place); /* gives the copy's */
    const void *context;
} Copier;

/* Copies a lowered expression, which may be null, and the arguments that follow it. */
Expr *copy_expressions(const Copier *copier, const Expr *expr);

#endif
