/* PL7's assignments, and its instructions such as SET, INC and START. */
#include "check/statements.h"
#include "check/blocks.h"
#include "check/checker.h"
#include "check/dfbs.h"
#include "check/expressions.h"
#include "check/habits.h"
#include "check/il.h"
#include "check/objects.h"
#include "check/stations.h"
#include "check/tables.h"
#include "check/warnings/system.h"
#include "dialects/pl7/pl7.h"

#include <string.h>

static bool may_go_to_a_float(const Expr *value) {
    return value->kind == EXPR_CALL && value->builtin && value->builtin->traits & TRAIT_ALSO_FLOAT;
}

/* What the types allow, but the object cannot hold. */
static void warn_of_excess(Checker *checker, const Place *target, const Expr *value,
                           const Node *target_node) {
    const bool is_number =
        value->kind == EXPR_CONSTANT && type_is_integer(value->type) && !value->is_based;
    const char *room = NULL;
    if (value->kind == EXPR_STRING && target->type == TYPE_BYTE && target->length > 0 &&
        value->length > target->length)
        room = arena_format(checker->code, "%d characters", (int)target->length);
    else if (is_number && target->type == TYPE_BIT && target->length > 0 && target->length < 16 &&
             value->integer >= 1 << target->length)
        room = arena_format(checker->code, "0 to %d", (1 << target->length) - 1);
    else if (is_number && value->type == TYPE_WORD && target->member &&
             strcmp(target->member->name, "P") == 0 &&
             (value->integer < 0 || value->integer > PL7_MAX_PRESET))
        room = "0 to 9999";
    if (room)
        report_warning(checker->diagnostics, WARN_CONSTANT_RANGE, value->span,
                       "%s does not fit in %s, which holds %s",
                       quote(checker->diagnostics, value->span), shown(checker, target_node), room);
}

static Stmt *assign(Checker *checker, Place *target, Expr *value, const Node *target_node) {
    if (target->type == TYPE_BLOCK || target->type == TYPE_INSTANCE) {
        error_at(checker, target_node->span, "%s is %s: assign to one of its members",
                 shown(checker, target_node), type_phrase(target->type, false));
        return NULL;
    }
    warn_of_excess(checker, target, value, target_node);
    if (target->length && is_station_table(value))
        note_station_table(checker, target, target_node->span);
    if (target->length)
        return assign_table(checker, target, value, target_node);
    if (target->type == TYPE_REAL && may_go_to_a_float(value))
        value = call(checker->code, "pl7_int_to_real", TYPE_REAL, EFFECT_NONE, value, NULL);
    return assignment(checker->code, target_node->span, target,
                      convert(checker, value, value_type(target), text_of(checker, target_node)));
}

/* In a chain, each link takes what the one to its right now holds. `*assigned` is the leftmost. */
static Stmt *check_assignment(Checker *checker, const Node *node, Place **assigned) {
    StmtList list = {0};
    Expr *value;
    if (node->right->kind == NODE_ASSIGN) {
        Place *inner = NULL;
        add_statements(&list, check_assignment(checker, node->right, &inner));
        value = inner ? load(checker->code, inner) : failure(checker);
        value->span = node->right->left->span;
        value = inner && inner->is_packed ? as_number(checker, value) : value;
    } else if (node->right->kind == NODE_DURATION) {
        refuse_duration(checker, node->right, check_object(checker, node->left));
        return NULL;
    } else {
        value = check_expression(checker, node->right);
    }
    const bool is_latch = checker->arm && value->kind == EXPR_CONSTANT;
    *assigned = check_object(checker, node->left);
    if (*assigned &&
        require_store(checker, *assigned, node->left->span,
                      is_latch && !(*assigned)->area->graph ? ACCESS_LATCH : ACCESS_ASSIGN,
                      stored_by(*assigned, value)))
        add_statements(&list, assign(checker, *assigned, value, node->left));
    else
        *assigned = NULL;
    return list.first;
}

Stmt *check_pl7_assignment(Checker *checker, const Node *node) {
    Place *assigned;
    return check_assignment(checker, node, &assigned);
}

static Stmt *check_increment(Checker *checker, const Node *object, Place *place, Operator op) {
    Expr *value = load(checker->code, place);
    value->span = object->span;
    if (place->is_packed || !place->length)
        value = as_number(checker, value);
    if (!type_is_integer(value->type) || value->is_table) {
        error_at(checker, object->span, "INC and DEC take a word or a double word, and %s is %s%s",
                 shown(checker, object), phrase_of(value),
                 place->type == TYPE_BLOCK ? ": a counter takes UP and DOWN" : "");
        return NULL;
    }
    if (!require_writable(checker, place, object->span, ACCESS_UPDATE))
        return NULL;
    return assign(
        checker, place,
        binary(checker->code, op, value->type, value, constant(checker->code, value->type, 1)),
        object);
}

const char *const PL7_VERBS[] = {"SET",  "RESET",  "INC",   "DEC",   "START", "STOP", "DOWN",
                                 "UP",   "PRESET", "PUT",   "GET",   "JUMP",  "HALT", "RETURN",
                                 "EXIT", "IF",     "ELSIF", "WHILE", NULL};

static Stmt *refuse_verb(Checker *checker, const Node *verb, const Node *object) {
    const char *name = text_of(checker, verb);
    Suggestion suggestion = {.wanted = name};
    for (const char *const *known = PL7_VERBS; *known; known++)
        consider(&suggestion, *known);
    const Symbol *symbol = object ? NULL : map_find(&checker->symbols, name);
    if (symbol && symbol->place)
        error_at(checker, verb->span,
                 symbol->place->type == TYPE_INSTANCE
                     ? "%s is a DFB instance: call it as %s(...)"
                     : "%s is an object, not an instruction: assign to it, as in %s := ...",
                 name, name);
    else if (name_rank(name, PL7_VERBS) >= 0)
        error_at(checker, verb->span, object ? "%s does not take %s" : "%s needs an operand%s",
                 name, object ? shown(checker, object) : "");
    else if (object && object->kind == NODE_LABEL)
        error_at(checker, verb->span, "%s is not an ST instruction: write JUMP %s;", name,
                 shown(checker, object));
    else if (instead_of_verb(name))
        error_at(checker, verb->span, "PL7 has no %s: %s", name, instead_of_verb(name));
    else if (is_not_provided(name))
        refuse_pl7_function(checker, verb);
    else if (is_mnemonic(name))
        error_at(checker, verb->span,
                 "%s is an IL instruction, but this body is ST: a body is IL only if it starts "
                 "with LD, LDN, LDR or LDF",
                 name);
    else if (map_find(&checker->functions, name))
        error_at(checker, verb->span, "%s is a function: call it as %s(...)", name, name);
    else
        error_at(checker, verb->span, "%s is not an instruction%s", name,
                 suggestion_text(checker->arena, &suggestion));
    return NULL;
}

static Stmt *check_bare_verb(Checker *checker, const Node *verb) {
    const char *name = text_of(checker, verb);
    if (same_name(name, "RETURN"))
        return check_return(checker, verb->span);
    if (same_name(name, "HALT"))
        return NEW(checker->code, Stmt, .kind = STMT_HALT, .span = verb->span);
    return number_after(name, "SR") >= 0 ? check_subroutine_call(checker, verb)
                                         : refuse_verb(checker, verb, NULL);
}

static bool takes_an_object(const char *verb) {
    return same_name(verb, "SET") || same_name(verb, "INC") || same_name(verb, "DEC") ||
           is_block_verb(verb, false);
}

static Stmt *check_verb(Checker *checker, const Node *verb, const Node *object, Span span) {
    const char *name = text_of(checker, verb);
    if (!object)
        return check_bare_verb(checker, verb);
    if (object->kind == NODE_LABEL && same_name(name, "JUMP"))
        return check_jump(checker, object);
    if (object->kind == NODE_LABEL || !takes_an_object(name))
        return refuse_verb(checker, verb, object);
    Place *place = check_object(checker, object);
    if (!place)
        return NULL;
    if (same_name(name, "INC") || same_name(name, "DEC"))
        return check_increment(checker, object, place,
                               same_name(name, "INC") ? OP_ADD : OP_SUBTRACT);
    if (place->type == TYPE_BLOCK)
        return operate_block(checker, place, name, false, span);
    if (same_name(name, "SET") || same_name(name, "RESET"))
        return check_latch(checker, object, place, same_name(name, "SET"));
    error_at(checker, object->span, "%s takes a block such as %%TM0 or %%C0, and %s is %s", name,
             shown(checker, object), type_phrase(value_type(place), place->length));
    return NULL;
}

Stmt *check_pl7_verb(Checker *checker, const Node *node) {
    if (is_explicit_exchange(checker, text_of(checker, node->left)))
        return check_explicit_exchange(checker, node);
    if (is_channel(checker, node->right))
        return check_channel_verb(checker, node);
    return check_verb(checker, node->left, node->right, node->span);
}

Stmt *check_pl7_call(Checker *checker, const Node *node) {
    const char *name = text_of(checker, node->left);
    const DfbType *own = checker->routine->dfb;
    const Area *member = own ? map_find(&own->by_name, name) : NULL;
    const Symbol *symbol = member ? NULL : map_find(&checker->symbols, name);
    const Area *area = symbol && symbol->place ? symbol->place->area : member;
    if (area && (area->type == TYPE_INSTANCE || area->type == TYPE_ERROR)) {
        Place *instance = check_object(checker, node->left);
        return instance ? check_dfb_call(checker, instance, node, NULL) : NULL;
    }
    if (is_explicit_exchange(checker, name))
        return check_explicit_exchange(checker, node);
    if (takes_an_object(name) && node_count(node->right) == 1 && !(symbol && symbol->function))
        return check_verb(checker, node->left, node->right, node->span);
    if (!symbol && !node->right && number_after(name, "SR") >= 0)
        return check_subroutine_call(checker, node->left);
    return check_evaluation(checker, node);
}
