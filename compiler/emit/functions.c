/* Routines as C functions, each statement under its PL7 line. */
#include "emit/debugger.h"

#include <string.h>

enum { MOST_SHOWN_LINES = 24, DEEPEST_INDENT = 16 };

static void put_statements(Emitter *emitter, const Stmt *first);

static void indent(Emitter *emitter) {
    for (int level = 0; level < emitter->depth && level < DEEPEST_INDENT; level++)
        put(emitter->out, "    ");
}

/* Starts a line of C that stems from `span`. */
static void begin_line(Emitter *emitter, Span span) {
    if (emitter->options->marks_lines && span.start && emitter->routine->span.start &&
        !is_unseen(emitter, emitter->routine)) {
        const Position position = position_at(emitter->sources, span.start);
        putf(emitter->out, "#line %u ", line_in_file(emitter->sources, span.start));
        put_string(emitter->out, position.source->path, strlen(position.source->path));
        put(emitter->out, "\n");
    }
    indent(emitter);
}

static void put_line(Emitter *emitter, Span span, const char *text) {
    begin_line(emitter, span);
    putf(emitter->out, "%s\n", text);
}

/* Shows the lines that `span` covers, unless they were the last shown. */
static void show_source(Emitter *emitter, Span span) {
    uint32_t at = span.start;
    for (int lines = 0; at && lines < MOST_SHOWN_LINES && (!lines || at < span.end); lines++) {
        const Position position = position_at(emitter->sources, at);
        at += position.length - position.offset + 1;
        if (position.text == emitter->shown_line ||
            (position.text >= emitter->shown_from && position.text <= emitter->shown_line))
            continue;
        emitter->shown_from = lines ? emitter->shown_from : position.text;
        emitter->shown_line = position.text;
        const char *line =
            arena_format(emitter->arena, "%u: %.*s", position.line,
                         (int)(position.length < 400 ? position.length : 400), position.text);
        indent(emitter);
        put_comment(emitter->out, line, strlen(line));
        put(emitter->out, "\n");
    }
}

static void put_flush(Emitter *emitter, Span span) {
    if (emitter->has_overflow)
        put_line(emitter, span,
                 arena_format(emitter->arena, "pl7_flush(&%soverflow);", local_prefix(emitter)));
}

static void put_exit(Emitter *emitter, Span span, int32_t code) {
    const Place *returned = lowered_routine(emitter->lowered, emitter->routine)->returned;
    begin_line(emitter, span);
    if (returned)
        putf(emitter->out, "return self->%s;\n", c_name(emitter, returned->area));
    else if (emitter->routine->kind == ROUTINE_PART)
        putf(emitter->out, "return %d;\n", (int)code);
    else if (is_stepped_into(emitter, emitter->routine))
        putf(emitter->out, "return pl7_leave_stepped(%s);\n", code ? "true" : "false");
    else
        put(emitter->out, code ? "return true;\n" : "return false;\n");
}

static void put_return(Emitter *emitter, Span span, int32_t code) {
    put_flush(emitter, span);
    put_exit(emitter, span, code);
}

static void put_return_through(Emitter *emitter, const Stmt *statement) {
    put_flush(emitter, statement->span);
    begin_line(emitter, statement->span);
    putf(emitter->out, "return %s(self", use_function(emitter, statement->routine));
    put_references(emitter, emitter->out, statement->routine->dfb, false);
    putf(emitter->out, ", %d);\n", (int)statement->value->integer);
}

static void put_block(Emitter *emitter, const Stmt *first) {
    emitter->depth++;
    put_statements(emitter, first);
    emitter->depth--;
}

static void put_end_of_cycle(Emitter *emitter, Span span) {
    emitter->depth++;
    put_exit(emitter, span, RETURN_ENDING_CYCLE);
    emitter->depth--;
}

static void put_choice(Emitter *emitter, const Stmt *choice) {
    const Expr *condition = choice->value;
    const bool has_parentheses = (condition->kind == EXPR_BINARY && condition->op < OP_ADD) ||
                                 (condition->kind == EXPR_UNARY && condition->op == OP_NOT);
    begin_line(emitter, choice->span);
    if (!choice->is_whole) {
        put(emitter->out, has_parentheses ? "if " : "if (");
        put_expression(emitter, condition);
        put(emitter->out, has_parentheses ? " " : ") ");
    }
    put(emitter->out, "{\n");
    put_block(emitter, choice->body);
    if (choice->otherwise) {
        put_line(emitter, choice->span, "} else {");
        put_block(emitter, choice->otherwise);
    }
    put_line(emitter, choice->span, "}");
}

static void put_poll(Emitter *emitter, const Stmt *poll) {
    put_line(emitter, poll->span, "if (PL7_UNLIKELY(pl7_attention)) {");
    emitter->depth++;
    put_statements(emitter, poll->body);
    put_flush(emitter, poll->span);
    begin_line(emitter, poll->span);
    put(emitter->out, "if (pl7_poll(");
    put_site(emitter, poll->span);
    put(emitter->out, "))\n");
    put_end_of_cycle(emitter, poll->span);
    put_statements(emitter, poll->otherwise);
    emitter->depth--;
    put_line(emitter, poll->span, "}");
}

/* A part is given what the routine that it was cut from has. */
static void put_part_arguments(Emitter *emitter, const Stmt *statement) {
    const DfbType *dfb = statement->routine->dfb;
    if (dfb) {
        put(emitter->out, "self");
        put_references(emitter, emitter->out, dfb, false);
    }
    FOR_EACH (const Expr, argument, statement->value) {
        const CName *local = name_note(emitter, argument->place->area);
        put(emitter->out, dfb || argument != statement->value ? ", " : "");
        putf(emitter->out, local->is_borrowed ? "%s" : "&%s", local->text);
    }
}

static void put_call(Emitter *emitter, const Stmt *statement) {
    putf(emitter->out, is_unseen(emitter, statement->routine) ? "pl7_run_unseen(%s" : "%s(",
         use_function(emitter, statement->routine));
    if (statement->kind == STMT_CALL_PART) {
        put_part_arguments(emitter, statement);
    } else if (statement->routine->dfb) {
        put(emitter->out, "&");
        put_place(emitter, statement->target);
        put(emitter->out, statement->value ? ", " : "");
        put_arguments(emitter, statement->value);
    }
    put(emitter->out, ")");
}

static void put_invocation(Emitter *emitter, const Stmt *statement) {
    Buffer *out = emitter->out;
    const bool gives_exit = statement->kind == STMT_CALL_PART && statement->target;
    const bool may_end_cycle = lowered_routine(emitter->lowered, statement->routine)->may_end_cycle;
    const Span span = statement->span.start ? statement->span : statement->routine->span;
    put_flush(emitter, span);
    begin_line(emitter, span);
    if (may_end_cycle)
        put(out, gives_exit ? "if ((" : "if (");
    if (gives_exit || statement->output) {
        put_place(emitter, gives_exit ? statement->target : statement->output);
        put(out, " = ");
    }
    put_call(emitter, statement);
    if (!may_end_cycle) {
        put(out, ";\n");
        return;
    }
    put(out, gives_exit ? ") == 1)\n" : ")\n");
    put_end_of_cycle(emitter, span);
}

/* A label that no jump goes to is left out. */
static void put_label_or_jump(Emitter *emitter, const Stmt *statement) {
    const CName *label = name_note(emitter, statement->label);
    if (label->declared_in != emitter->function_number)
        return;
    begin_line(emitter, statement->span);
    putf(emitter->out, statement->kind == STMT_GOTO ? "goto %s;\n" : "%s:;\n", label->text);
}

/* What x := x has become where x is kept in a local. clang would warn of it. */
static bool is_idle_copy(const Stmt *statement) {
    return statement->kind == STMT_ASSIGN && statement->target->area->kind == AREA_TEMPORARY &&
           statement->value->kind == EXPR_LOAD &&
           is_same_scalar(statement->target, statement->value->place);
}

static void put_simple(Emitter *emitter, const Stmt *statement) {
    if (is_idle_copy(statement))
        return;
    if (calls_user(statement->value))
        put_flush(emitter, statement->span);
    begin_line(emitter, statement->span);
    if (statement->target) {
        put_place(emitter, statement->target);
        put(emitter->out, " = ");
    }
    if (statement->kind == STMT_CHECK_INDEX) {
        put(emitter->out, "pl7_index(");
        put_place(emitter, statement->target);
        put(emitter->out, ", ");
    }
    put_arguments(emitter, statement->value);
    put(emitter->out, statement->kind == STMT_CHECK_INDEX ? ");\n" : ";\n");
    if (leaves_hint(emitter, statement)) {
        begin_line(emitter, statement->span);
        put(emitter->out, "pl7_hint_at_setting(&");
        put_place(emitter, statement->target);
        put(emitter->out, ");\n");
    }
}

static void put_statement(Emitter *emitter, const Stmt *statement) {
    if (!emitter->is_detached)
        show_source(emitter, statement->shown.start ? statement->shown : statement->span);
    switch (statement->kind) {
    case STMT_IF: put_choice(emitter, statement); break;
    case STMT_POLL: put_poll(emitter, statement); break;
    case STMT_FLUSH: put_flush(emitter, statement->span); break;
    case STMT_RETURN:
        if (statement->routine)
            put_return_through(emitter, statement);
        else
            put_return(emitter, statement->span, statement->code);
        break;
    case STMT_BREAK: put_line(emitter, statement->span, "break;"); break;
    case STMT_INVOKE:
    case STMT_CALL_PART: put_invocation(emitter, statement); break;
    case STMT_LOOP:
        put_line(emitter, statement->span, "for (;;) {");
        put_block(emitter, statement->body);
        put_line(emitter, statement->span, "}");
        break;
    case STMT_LABEL:
    case STMT_GOTO: put_label_or_jump(emitter, statement); break;
    default: put_simple(emitter, statement);
    }
    const char *updates = copy_updates(emitter, statement);
    if (updates)
        put_line(emitter, statement->span, updates);
}

static void put_statements(Emitter *emitter, const Stmt *first) {
    FOR_EACH (const Stmt, statement, first)
        put_statement(emitter, statement);
}

/* Finds the locals and labels of a function, and numbers them. */
typedef struct Locals {
    Visitor visitor;
    Emitter *emitter;
    Areas found;
    size_t parameter_count; /* those come first */
    uint32_t labels;
} Locals;

static void find_label(Visitor *visitor, Stmt *statement) {
    Locals *locals = (Locals *)visitor;
    Emitter *emitter = locals->emitter;
    CName *name = statement->kind == STMT_GOTO ? name_note(emitter, statement->label) : NULL;
    if (name && name->declared_in != emitter->function_number)
        *name = (CName){.text = arena_format(emitter->arena, "label_%u", ++locals->labels),
                        .declared_in = emitter->function_number};
}

static void find_overflow(Visitor *visitor, Expr *expr) {
    ((Locals *)visitor)->emitter->has_overflow |= may_overflow(expr);
}

static void add_local(Locals *locals, Area *area, bool is_borrowed) {
    Emitter *emitter = locals->emitter;
    CName *name = area->kind == AREA_TEMPORARY ? name_note(emitter, area) : NULL;
    if (!name || name->declared_in == emitter->function_number)
        return;
    PUSH(emitter->arena, locals->found, area);
    *name = (CName){
        .text = arena_format(emitter->arena, "%st%zu", local_prefix(emitter), locals->found.count),
        .declared_in = emitter->function_number,
        .is_borrowed = is_borrowed};
}

static void find_local(Visitor *visitor, Place *place, bool is_written) {
    (void)is_written;
    add_local((Locals *)visitor, place->area, false);
}

static void put_locals(Emitter *emitter, const Locals *locals) {
    const Span span = emitter->routine->span;
    if (emitter->has_overflow)
        put_line(emitter, span,
                 arena_format(emitter->arena, "uint8_t %soverflow = 0;", local_prefix(emitter)));
    for (size_t rank = locals->parameter_count; rank < locals->found.count; rank++) {
        const Area *local = locals->found.items[rank];
        begin_line(emitter, span);
        put(emitter->out, "PL7_UNUSED ");
        put_local(emitter->out, local, c_name(emitter, local), false);
        if (local->is_table || local->type == TYPE_TEXT)
            put(emitter->out, "; ");
        else
            put(emitter->out, local->name ? " = 0; " : " = 0;");
        if (local->name)
            put_comment(emitter->out, local->name, strlen(local->name));
        put(emitter->out, "\n");
    }
}

void put_function(Emitter *emitter, const Routine *routine) {
    const LoweredRoutine *note = lowered_routine(emitter->lowered, routine);
    Locals locals = {.visitor = {find_label, find_overflow, find_local, 0}, .emitter = emitter};
    emitter->routine = routine;
    emitter->function_number++;
    emitter->site_count = 0;
    emitter->has_overflow = false;
    emitter->shown_from = emitter->shown_line = NULL;
    for (size_t rank = 0; rank < note->borrowed.count; rank++)
        add_local(&locals, note->borrowed.items[rank], true);
    if (note->entry)
        add_local(&locals, note->entry, false);
    locals.parameter_count = locals.found.count;
    visit_statements(&locals.visitor, routine->body);
    use_dfb_type(emitter, routine->dfb);
    use_function(emitter, routine);
    const char *heading =
        !routine->span.start ? routine->name
                             : arena_format(emitter->arena, "%s, in %s", routine->name,
                                            source_at(emitter->sources, routine->span.start)->path);
    put_comment(emitter->out, heading, strlen(heading));
    put(emitter->out, "\n");
    begin_line(emitter, routine->span);
    if (is_stepped_into(emitter, routine))
        putf(emitter->out, "static bool lines_of_%s(void)", c_name(emitter, routine));
    else
        put_signature(emitter, emitter->out, routine, true);
    put(emitter->out, " {\n");
    emitter->depth = 1;
    put_locals(emitter, &locals);
    put_statements(emitter, routine->body);
    Span end = routine->span;
    FOR_EACH (const Stmt, statement, routine->body)
        end = statement->span.start ? statement->span : end;
    end = routine->end ? (Span){routine->end - 1, routine->end} : end;
    put_return(emitter, end, RETURN_NORMALLY);
    emitter->depth = 0;
    put_line(emitter, end, "}\n");
    put_debug_ending(emitter, routine);
    put_step_loop(emitter, routine);
    emitter->routine = NULL;
}
