/* Makes declarations of the fields of PL7's symbols. */
#include "import/symbols.h"

#include <pl7/address.h>
#include <pl7/text.h>

#include <string.h>

/* The names of the types that an object may be listed with, of which PL7's own is the first. */
typedef const char *TypeNames[7];

static const TypeNames SCALARS[] = {[PL7_BIT] = {"EBOOL", "BOOL"},
                                    [PL7_BYTE] = {"BYTE", "STRING"},
                                    [PL7_WORD] = {"WORD", "INT", "UINT"},
                                    [PL7_DWORD] = {"DWORD", "DINT", "UDINT", "TIME", "DATE", "TOD"},
                                    [PL7_REAL] = {"REAL", "FLOAT"}};
static const TypeNames TABLES[] = {[PL7_BIT] = {"AR_X"},
                                   [PL7_BYTE] = {"STRING", "AR_B"},
                                   [PL7_WORD] = {"AR_W", "DT"},
                                   [PL7_DWORD] = {"AR_D"},
                                   [PL7_REAL] = {"AR_R", "AR_F"}};
static const TypeNames BLOCKS[] = {[PL7_AREA_TIMER] = {"TM", "TIMER", "TON", "TOF", "TP"},
                                   [PL7_AREA_TIMER7] = {"T", "TIMER"},
                                   [PL7_AREA_MONOSTABLE] = {"MN", "MONOSTABLE"},
                                   [PL7_AREA_COUNTER] = {"C", "COUNTER"},
                                   [PL7_AREA_REGISTER] = {"R", "REGISTER"},
                                   [PL7_AREA_DRUM] = {"DR", "DRUM"}};

static Fault fault_at(const Reader *reader, Span span, const char *problem) {
    return (Fault){span, arena_format(reader->syntax->arena, "%s %s",
                                      quote(reader->syntax->diagnostics, span), problem)};
}

static const char *const *types_of(const Reader *reader, const Node *object,
                                   const pl7_address *root) {
    static const char *const BIT_MEMBERS[] = {"Q", "D", "R", "E", "F", "ERR", NULL};
    switch (object->kind) {
    case NODE_BIT: return SCALARS[PL7_BIT];
    case NODE_TABLE: return TABLES[root->type];
    case NODE_MEMBER:
        return SCALARS[name_rank(text_in(reader, object->right->span), BIT_MEMBERS) >= 0
                           ? PL7_BIT
                           : PL7_WORD];
    default: return root->area >= PL7_AREA_TIMER ? BLOCKS[root->area] : SCALARS[root->type];
    }
}

static Fault check_type(const Reader *reader, Span type, const Node *object,
                        const pl7_address *root) {
    const char *const *names = types_of(reader, object, root);
    const char *length = object->kind == NODE_TABLE ? text_in(reader, object->right->span) : NULL;
    Arena *arena = reader->syntax->arena;
    for (const char *const *name = names; *name; name++)
        if (spells(reader, type, *name) ||
            (length && spells(reader, type, arena_format(arena, "%s[%s]", *name, length))))
            return (Fault){0};
    return fault_at(reader, type,
                    arena_format(arena, "is not the type of %s, which is %s",
                                 quote(reader->syntax->diagnostics, object->span), *names));
}

/* Null unless the whole text is one operand. */
static Node *operand_in(Reader *reader, Span text) {
    const Node *node = text.start < text.end ? parse_operands(start_trial(reader), text) : NULL;
    return node && !node->next && node->span.start == text.start && node->span.end == text.end
               ? arena_copy(reader->syntax->arena, node, sizeof *node)
               : NULL;
}

static Fault read_object(Reader *reader, const SymbolFields *fields, Declaration *declaration) {
    if (has_prefix(reader, fields->address, "%CH"))
        return fault_at(
            reader, fields->address,
            "is a channel, which pl7c cannot give a symbol: write the address in the code");
    const Node *root = declaration->address = operand_in(reader, fields->address);
    while (root &&
           (root->kind == NODE_MEMBER || root->kind == NODE_TABLE || root->kind == NODE_BIT))
        root = root->left;
    const char *text = root && root->kind == NODE_ADDRESS ? text_in(reader, root->span) : NULL;
    pl7_address address;
    const char *problem = text ? pl7_read_address(&text, &address) : NULL;
    if (!text || problem || *text)
        return fault_at(reader, fields->address, problem ? problem : "is not a PL7 address");
    return fields->type.start < fields->type.end
               ? check_type(reader, fields->type, declaration->address, &address)
               : (Fault){0};
}

static Node *literal_in(Reader *reader, Span text) {
    Node *node = operand_in(reader, text);
    const Node *bare = node && node->kind == NODE_UNARY ? node->left : node;
    return bare && bare->kind >= NODE_INTEGER && bare->kind <= NODE_MOMENT ? node : NULL;
}

/* 140, (140), or for a table (1, 2, 3). */
static Node *read_value(Reader *reader, Span text) {
    const char first = *export_text(reader, text.start), last = *export_text(reader, text.end - 1);
    if ((first == '(' && last == ')') || (first == '[' && last == ']'))
        text = trimmed(reader, text.start + 1, text.end - 1);
    if (has_prefix(reader, text, "'") ||
        !memchr(export_text(reader, text.start), ',', text.end - text.start))
        return literal_in(reader, text);
    Node *list = node_at(reader, NODE_LIST, text);
    for (Node **tail = &list->left; text.start < text.end; tail = &(*tail)->next) {
        *tail = literal_in(reader, next_word(reader, &text, ","));
        if (!*tail)
            return NULL;
    }
    return list;
}

Fault read_symbol(Reader *reader, const SymbolFields *fields, Declaration *declaration) {
    declaration->comment = fields->comment;
    if (fields->name.start < fields->name.end) {
        if (!is_one_name(start_trial(reader), fields->name))
            return fault_at(reader, fields->name,
                            "is not a name, which is a letter, then letters, digits and _, in 128 "
                            "bytes at most");
        declaration->names = node_at(reader, NODE_NAME, fields->name);
    }
    const Fault fault = read_object(reader, fields, declaration);
    if (fault.message || fields->value.start == fields->value.end)
        return fault;
    declaration->value = read_value(reader, fields->value);
    return declaration->value ? fault
                              : fault_at(reader, fields->value, "is not a value such as (140)");
}

static const char *spelling(const Syntax *syntax, const Node *node) {
    return arena_string(syntax->arena, text_at(syntax->diagnostics->sources, node->span.start),
                        node->span.end - node->span.start);
}

static void drop_repeats(const Syntax *syntax, Declaration *item, Declaration *first) {
    item->repeated_name = item->names;
    item->names = NULL;
    if (item->value && first->value &&
        strcmp(spelling(syntax, item->value), spelling(syntax, first->value)) == 0)
        item->value = NULL;
    if (!first->comment)
        first->comment = item->comment;
    if (item->comment && strcmp(item->comment, first->comment) == 0)
        item->comment = NULL;
}

static void merge_units(const Syntax *syntax, NameMap *seen, bool are_listed) {
    FOR_EACH (const Unit, unit, syntax->root.children) {
        if (unit->kind != UNIT_VAR || unit->is_exported != are_listed)
            continue;
        FOR_EACH (Declaration, item, unit->declarations) {
            if (!item->address || item->keyword || item->is_damaged)
                continue;
            const char *key = arena_format(syntax->arena, "%s %s",
                                           item->names ? spelling(syntax, item->names) : "",
                                           spelling(syntax, item->address));
            Declaration *first = map_find(seen, key);
            if (!first)
                map_put(syntax->arena, seen, key, item);
            else if (are_listed)
                drop_repeats(syntax, item, first);
        }
    }
}

void merge_repeated_symbols(Syntax *syntax) {
    bool has_list = false;
    FOR_EACH (const Unit, unit, syntax->root.children)
        has_list |= unit->kind == UNIT_VAR && unit->is_exported;
    if (!has_list)
        return;
    NameMap seen = {0};
    merge_units(syntax, &seen, false);
    merge_units(syntax, &seen, true);
}
