/* Lowered places and expressions as C. Bits are bytes that hold 0 or 1, combined without branches.
 */
#include "emit/debugger.h"

#include <string.h>

/* The user's symbol stands for the number of its element. */
static void put_element(Emitter *emitter, const Place *place) {
    const Symbol *symbol = emitter->routine && !emitter->is_detached ? place->symbol : NULL;
    int32_t element = element_of(emitter, place);
    if (emitter->is_detached && place->area->kind == AREA_STEPS) /* see link_steps */
        element -= lowered_area(emitter->lowered, place->area)->first_slot;
    if (!symbol || !symbol->address || element_of(emitter, symbol->place) != element) {
        put_number(emitter->out, element);
        return;
    }
    CName *name = name_note(emitter, symbol);
    if (!name->text)
        name->text = c_identifier(emitter, "at_", symbol->name);
    if (name->declared_in != emitter->file_number)
        putf(&emitter->declarations, "enum { %s = %d };\n", name->text, (int)element);
    name->declared_in = emitter->file_number;
    put(emitter->out, name->text);
}

/* Ends what began with "(" if there is an index: (PLC.MW + 2)[t1]. Given PLC.MW[2 + t1], gcc 12 may
 * apply what it knows of t1 on one path to another, and miss that the element is PLC.MW[5]. */
static void put_subscript(Emitter *emitter, const Place *place) {
    const int32_t step = is_channel_area(place->area) && place->rank == NO_RANK
                             ? place->area->stride
                             : element_step(place);
    put(emitter->out, place->index ? " + " : "[");
    put_element(emitter, place);
    if (place->index) {
        putf(emitter->out, step == 1 ? ")[" : ")[%d * ", (int)step);
        put_expression(emitter, place->index);
    }
    put(emitter->out, "]");
}

static void put_array(Emitter *emitter, const Place *place) {
    const Area *area = place->area;
    const CName *name = name_note(emitter, area);
    const char *old = place->is_history ? "old_" : "";
    const Task *task = emitter->routine && emitter->routine->task
                           ? emitter->routine->task
                           : emitter->program->tasks.items[PL7_MAST];
    if (place->instance)
        putf(emitter->out, "%s.", c_name(emitter, place->instance));
    if (area->kind == AREA_INPUT || area->kind == AREA_OUTPUT)
        putf(emitter->out, "%s%s.%s", old, area->kind == AREA_INPUT ? task->name : "out",
             name->text);
    else if (area->kind == AREA_STEPS)
        put(emitter->out, place->type == TYPE_BIT ? "X" : "X_time");
    else if (name->is_borrowed || place->is_history)
        putf(emitter->out, name->is_borrowed ? "(*%s%s)" : "%s%s", old, name->text);
    else
        put(emitter->out, name->text);
}

static bool is_array(const Area *area) {
    return area->kind < AREA_BLOCK || area->is_table;
}

static void put_selector(Emitter *emitter, const Place *place) {
    if (place->member)
        putf(emitter->out, strcmp(place->member->name, "W") == 0 ? ".%s[%d]" : ".%s",
             place->member->field, (int)place->first);
    else if (is_array(place->area))
        put_subscript(emitter, place);
}

void put_designator(Emitter *emitter, const Place *place) {
    put_array(emitter, place);
    put_selector(emitter, place);
}

/* Null for a place in the application's memory. */
static const char *root_of(const Emitter *emitter, const Place *place) {
    switch ((place->instance ? place->instance : place->area)->kind) {
    case AREA_SYSTEM_BITS:
    case AREA_SYSTEM_WORDS: return "pl7_system.";
    case AREA_MEMBER: return "self->";
    case AREA_REFERENCE:
        return place->area->is_table || lowered_area(emitter->lowered, place->area)->is_indirect
                   ? ""
                   : "*";
    case AREA_TEMPORARY: return "";
    default: return NULL;
    }
}

static void put_storage(Emitter *emitter, const Place *place) {
    const char *root = root_of(emitter, place);
    const size_t start = emitter->out->length;
    const bool is_linked = !root && emitter->is_detached;
    if (is_linked && place->instance) {
        Place member = *place;
        member.instance = NULL;
        link_instance(emitter, place);
        put_array(emitter, &member);
        return;
    }
    if (is_linked && place->area->kind == AREA_STEPS) {
        link_steps(emitter, place);
        return;
    }
    put(emitter->out, root ? root : is_linked ? FIELD_PREFIX : "PLC.");
    put_array(emitter, place);
    if (is_linked)
        link_field(emitter, place, start);
}

static const char *overlay_of(Type type) {
    switch (type) {
    case TYPE_REAL: return "PL7_REAL_AT(";
    case TYPE_DWORD: return "PL7_DWORD_AT(";
    default: return "PL7_UDINT_AT(";
    }
}

void put_place(Emitter *emitter, const Place *place) {
    Buffer *out = emitter->out;
    const bool is_overlay = place->area->type == TYPE_WORD && place->type != TYPE_WORD;
    if (is_overlay && place->type == TYPE_BYTE) {
        put(out, "((uint8_t *)");
        put_storage(emitter, place);
        put(out, place->index ? "" : ")");
        put_subscript(emitter, place);
        return;
    }
    if (is_overlay)
        put(out, overlay_of(place->type));
    put(out, place->index ? "(" : "");
    put_storage(emitter, place);
    put_selector(emitter, place);
    put(out, is_overlay ? ")" : "");
}

static void put_address(Emitter *emitter, const Place *place) {
    put(emitter->out, "&");
    put_place(emitter, place);
}

static void put_reference(Emitter *emitter, const Expr *expr) {
    const Place *place = expr->place;
    put_address(emitter, place);
    if (expr->with_history) {
        Place history = *place;
        history.is_history = true;
        put(emitter->out, ", ");
        if (place->area->kind == AREA_REFERENCE) /* whether it has one is known only now */
            putf(emitter->out, "!old_%s ? NULL : ", c_name(emitter, place->area));
        if (keeps_history(place))
            put_address(emitter, &history);
        else
            put(emitter->out, "NULL");
    }
    if (place->length == OPEN_LENGTH)
        putf(emitter->out, ", count_%s", c_name(emitter, place->area));
    else if (place->length)
        putf(emitter->out, ", %d", (int)place->length);
}

static void put_string_literal(Emitter *emitter, const Expr *expr) {
    const bool is_text = expr->type == TYPE_TEXT;
    putf(emitter->out, is_text ? "PL7_TEXT_OF(%d, " : "(const uint8_t *)", (int)expr->length);
    put_string(emitter->out, (const char *)expr->bytes, (size_t)expr->length);
    putf(emitter->out, is_text ? ")" : ", %d",
         (int)expr->length + (expr->length < MAX_STRING_LENGTH));
}

void put_arguments(Emitter *emitter, const Expr *first) {
    FOR_EACH (const Expr, argument, first) {
        put_expression(emitter, argument);
        put(emitter->out, argument->next ? ", " : "");
    }
}

void put_site(Emitter *emitter, Span span) {
    const char *site = site_at(emitter->arena, emitter->sources, span.start);
    if (emitter->is_detached)
        link_site(emitter, site);
    else
        put_string(emitter->out, site, strlen(site));
}

static void put_wrapped(Emitter *emitter, const char *before, const Expr *expr, const char *after) {
    put(emitter->out, before);
    put_expression(emitter, expr);
    put(emitter->out, after);
}

/* An operation that has a function in the runtime's headers. */
static void put_checked(Emitter *emitter, const Expr *expr) {
    static const char *const NAMES[] = {[OP_ADD] = "add",
                                        [OP_SUBTRACT] = "subtract",
                                        [OP_MULTIPLY] = "multiply",
                                        [OP_DIVIDE] = "divide",
                                        [OP_REMAINDER] = "remainder",
                                        [OP_NEGATE] = "negate",
                                        [OP_ABS] = "abs",
                                        [OP_SQRT] = "sqrt",
                                        [OP_SHL] = "shl",
                                        [OP_SHR] = "shr",
                                        [OP_ROL] = "rol",
                                        [OP_ROR] = "ror",
                                        [OP_NARROW] = "narrow"};
    static const char *const WIDTHS[] = {
        [TYPE_BYTE] = "byte", [TYPE_WORD] = "word", [TYPE_DWORD] = "dword", [TYPE_REAL] = "real"};
    putf(emitter->out, expr->is_rare ? "PL7_RARE(%s_%s)(" : "pl7_%s_%s(", NAMES[expr->op],
         WIDTHS[expr->type]);
    put_expression(emitter, expr->left);
    if (expr->kind == EXPR_BINARY)
        put_wrapped(emitter, ", ", expr->right, "");
    if (is_shift(expr->op))
        put_wrapped(emitter, ", ", expr->carry, "");
    if (may_overflow(expr))
        putf(emitter->out, ", &%soverflow", local_prefix(emitter));
    put(emitter->out, ")");
}

static void put_unary(Emitter *emitter, const Expr *expr) {
    if (expr->op == OP_NOT) {
        put_wrapped(emitter, "(", expr->left, expr->type == TYPE_BIT ? " ^ 1)" : " ^ -1)");
    } else if (expr->op == OP_CAST || expr->op == OP_ZERO_EXTEND) {
        putf(emitter->out, "(%s)%s", c_type(expr->type), expr->op == OP_CAST ? "" : "(uint16_t)");
        put_expression(emitter, expr->left);
    } else if (expr->op == OP_OPERAND && expr->is_unchecked) {
        put_expression(emitter, expr->left);
    } else if (expr->op == OP_OPERAND) {
        put_wrapped(emitter, expr->is_rare ? "PL7_RARE(operand)(" : "pl7_operand(", expr->left,
                    ")");
    } else if (expr->op == OP_NEGATE && !type_is_integer(expr->type)) {
        put_wrapped(emitter, "(-", expr->left, ")");
    } else if (expr->is_unchecked && expr->type == TYPE_REAL) {
        put_wrapped(emitter, expr->op == OP_ABS ? "__builtin_fabsf(" : "pl7_root(", expr->left,
                    ")");
    } else {
        put_checked(emitter, expr);
    }
}

static bool may_be_zero_float(const Expr *expr) {
    return expr->type == TYPE_REAL && (expr->kind != EXPR_CONSTANT || expr->real == 0);
}

static void put_operand(Emitter *emitter, const Expr *operation, const Expr *operand) {
    const bool is_hidden = operation->op >= OP_LESS && operation->op <= OP_AT_LEAST &&
                           operand->kind != EXPR_CONSTANT && may_be_zero_float(operation->left) &&
                           may_be_zero_float(operation->right);
    put_wrapped(emitter, is_hidden ? "pl7_compared(" : "", operand, is_hidden ? ")" : "");
}

static void put_binary(Emitter *emitter, const Expr *expr) {
    static const char *const SIGNS[] = {"",     " | ",  " ^ ", " & ", " == ", " != ", " < ", " > ",
                                        " <= ", " >= ", " + ", " - ", " * ",  " / ",  " % "};
    if (expr->op >= OP_ADD && !expr->is_unchecked) {
        put_checked(emitter, expr);
        return;
    }
    if (expr->type == TYPE_REAL)
        put(emitter->out, "pl7_rounded");
    /* The cast tells the C compiler that & on two comparisons is meant. */
    const bool is_logic = expr->op <= OP_AND;
    put(emitter->out, is_logic && expr->left->kind == EXPR_BINARY && is_comparison(expr->left->op)
                          ? "((int)"
                          : "(");
    put_operand(emitter, expr, expr->left);
    put(emitter->out, SIGNS[expr->op]);
    put_operand(emitter, expr, expr->right);
    put(emitter->out, ")");
}

void put_expression(Emitter *emitter, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CONSTANT: put_constant(emitter->out, expr); break;
    case EXPR_STRING: put_string_literal(emitter, expr); break;
    case EXPR_LOAD: put_place(emitter, expr->place); break;
    case EXPR_REFERENCE: put_reference(emitter, expr); break;
    case EXPR_UNARY: put_unary(emitter, expr); break;
    case EXPR_BINARY: put_binary(emitter, expr); break;
    case EXPR_LENGTH: putf(emitter->out, "count_%s", c_name(emitter, expr->place->area)); break;
    case EXPR_SITE: put_site(emitter, expr->span); break;
    case EXPR_CALL:
        putf(emitter->out, "%s(", expr->function);
        put_arguments(emitter, expr->arguments);
        put(emitter->out, ")");
        break;
    case EXPR_HISTORY:
    case EXPR_ACCUMULATOR: break; /* lowering removed them */
    }
}
