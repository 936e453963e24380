/* The outline of a file: its units, and the declarations in them. */
#include "editor/lsp/requests.h"

#include <string.h>

typedef enum OutlineKind {
    OUTLINE_MODULE = 2,
    OUTLINE_NAMESPACE = 3,
    OUTLINE_CLASS = 5,
    OUTLINE_METHOD = 6,
    OUTLINE_PROPERTY = 7,
    OUTLINE_FUNCTION = 12,
    OUTLINE_VARIABLE = 13
} OutlineKind;

typedef struct Entry {
    const char *name, *detail; /* the second may be null */
    OutlineKind kind;
    Span whole, title;
} Entry;

/* Where entries go. A client that cannot nest them gets one list, with each parent's name. */
typedef struct Parent {
    json_t *list;
    const char *name;
} Parent;

static const char *text_in(const Request *request, Span span) {
    Diagnostics quoting = {.arena = request->arena,
                           .sources = request->analysis->diagnostics.sources};
    return quote(&quoting, span);
}

static Span cover(Span span, const Node *nodes) {
    FOR_EACH (const Node, node, nodes) {
        span.start = node->span.start < span.start ? node->span.start : span.start;
        span.end = node->span.end > span.end ? node->span.end : span.end;
    }
    return span;
}

/* The span of an IF or a loop is only its keyword. */
static Span cover_code(Span span, const Node *nodes) {
    FOR_EACH (const Node, node, nodes)
        if (node->kind >= NODE_IF && node->kind <= NODE_FOR)
            span = cover_code(cover_code(span, node->left), node->right);
    return cover(span, nodes);
}

static Span cover_declaration(Span span, const Declaration *item) {
    const Node *const parts[] = {item->keyword, item->names,   item->repeated_name, item->address,
                                 item->type,    item->options, item->value};
    for (size_t rank = 0; rank < LENGTH_OF(parts); rank++)
        span = cover(span, parts[rank]);
    return span;
}

static Span cover_unit(Span span, const Unit *unit) {
    const Node *const parts[] = {unit->name, unit->targets, unit->condition};
    span = cover(span, &(Node){.span = unit->span});
    if (unit->end)
        return (Span){span.start, unit->end > span.end ? unit->end : span.end};
    for (size_t rank = 0; rank < LENGTH_OF(parts); rank++)
        span = cover(span, parts[rank]);
    FOR_EACH (const Declaration, item, unit->declarations)
        span = cover_declaration(span, item);
    FOR_EACH (const Unit, child, unit->children)
        span = cover_unit(span, child);
    return cover_code(span, unit->body);
}

static Parent add_entry(const Request *request, Parent parent, Entry entry, bool has_children) {
    const Analysis *analysis = request->analysis;
    json_t *made = json_pack("{sosi}", "name", json_text(entry.name), "kind", (int)entry.kind);
    json_array_append_new(parent.list, made);
    if (!request->client->has_nested_symbols) {
        json_object_set_new(made, "location", location_of(analysis, entry.whole));
        if (parent.name)
            json_object_set_new(made, "containerName", json_text(parent.name));
        return (Parent){parent.list, entry.name};
    }
    json_object_set_new(made, "range", range_of(analysis, entry.whole));
    json_object_set_new(made, "selectionRange", range_of(analysis, entry.title));
    if (entry.detail)
        json_object_set_new(made, "detail", json_text(entry.detail));
    if (has_children)
        json_object_set_new(made, "children", json_array());
    return (Parent){json_object_get(made, "children"), entry.name};
}

static void add_declaration(const Request *request, Parent parent, const Declaration *item,
                            OutlineKind kind) {
    const Node *names = item->repeated_name ? item->repeated_name : item->names;
    const Node *detail = item->keyword ? item->keyword : item->type;
    detail = names && item->address ? item->address : detail;
    FOR_EACH (const Node, name, names ? names : item->address)
        add_entry(request, parent,
                  (Entry){text_in(request, name->span),
                          detail ? text_in(request, detail->span) : NULL, kind,
                          cover_declaration(name->span, item), name->span},
                  false);
}

static const char *list_of(const Request *request, const Node *steps) {
    Buffer list = {0};
    FOR_EACH (const Node, step, steps)
        putf(&list, "%s%s", step == steps ? "" : ", ", text_in(request, step->span));
    return buffer_finish(&list, request->arena);
}

static const char *name_of(const Request *request, const Unit *unit) {
    if (unit->targets)
        return arena_format(request->arena, "%s → %s", list_of(request, unit->sources),
                            list_of(request, unit->targets));
    if (unit->name && unit->name->kind == NODE_INTEGER)
        return arena_format(request->arena, "STEP %s", text_in(request, unit->name->span));
    if (unit->name)
        return text_in(request, unit->name->span);
    if (unit->given_name && unit->given_name[strspn(unit->given_name, " \t")])
        return unit->given_name;
    return unit_keyword(unit->kind == UNIT_BARE_CODE ? UNIT_SECTION : unit->kind);
}

static OutlineKind kind_of(UnitKind kind) {
    switch (kind) {
    case UNIT_FUNCTION_BLOCK: return OUTLINE_CLASS;
    case UNIT_FUNCTION:
    case UNIT_SUBROUTINE:
    case UNIT_EVENT: return OUTLINE_FUNCTION;
    case UNIT_PRL:
    case UNIT_POST:
    case UNIT_ACTION:
    case UNIT_TRANSITION: return OUTLINE_METHOD;
    default: return kind >= UNIT_CONFIGURATION ? OUTLINE_NAMESPACE : OUTLINE_MODULE;
    }
}

static void add_unit_entry(const Request *request, Parent parent, const Unit *unit) {
    const Span title = unit->name ? unit->name->span : unit->span;
    const Entry entry = {name_of(request, unit),
                         unit->name || unit->targets ? unit_keyword(unit->kind) : NULL,
                         kind_of(unit->kind), cover_unit(title, unit), title};
    const Parent own = add_entry(request, parent, entry, unit->declarations || unit->children);
    FOR_EACH (const Declaration, item, unit->declarations)
        add_declaration(request, own, item,
                        unit->kind == UNIT_CONFIGURATION ? OUTLINE_PROPERTY : OUTLINE_VARIABLE);
    FOR_EACH (const Unit, child, unit->children)
        add_unit_entry(request, own, child);
}

json_t *answer_outline(Request *request) {
    const Parent top = {.list = json_array()};
    FOR_EACH (const Unit, unit, request->analysis->syntax->root.children)
        if (unit->kind != UNIT_LEFT_OUT &&
            file_at(request->analysis, unit->span.start) == request->file)
            add_unit_entry(request, top, unit);
    return top.list;
}
