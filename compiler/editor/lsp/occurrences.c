/* Walks the tree twice: for what it declares, then for what each word in it stands for. */
#include "check/checker.h"
#include "editor/lsp/guesses.h"
#include "model/pinout.h"
#include "syntax/rung.h"

#include <string.h>

typedef struct Walk {
    Index *index;
    Entity *dfb;
    const char *task; /* null in a DFB */
    int32_t macro;    /* whose steps are being written, or PL7_IN_CHART */
    NameMap labels;
    const Node *rung;
    Entity *block;   /* of the open BLK */
    bool in_outputs; /* of that */
} Walk;

static Entity *walk_node(Walk *walk, const Node *node, Role role);

static const char *word_of(const Walk *walk, const Node *node) {
    return spelling_of(walk->index, node->span);
}

static bool spells(const Walk *walk, const Node *node, const char *word) {
    const size_t length = strlen(word);
    return node && node->span.end - node->span.start == length &&
           !strncasecmp(text_at(walk->index->syntax->diagnostics->sources, node->span.start), word,
                        length);
}

/* With a null entity, the word is only noted as read. */
static Entity *mention(Walk *walk, Span span, Entity *entity, Role role) {
    if (take_word(walk->index, span))
        add_occurrence(walk->index, (Occurrence){span, role, entity, walk->rung});
    return entity;
}

static const Node *option_of(const Walk *walk, const Node *options, const char *name) {
    FOR_EACH (const Node, option, options)
        if (option->kind == NODE_NAMED && spells(walk, option->left, name))
            return option->right;
    return NULL;
}

static const char *task_of(const Walk *walk, const Unit *unit) {
    const Node *task =
        unit->kind == UNIT_EVENT ? unit->name : option_of(walk, unit->options, "TASK");
    task = task ? task : unit->task;
    return task ? word_of(walk, task) : "MAST";
}

static const char *subroutine_key(const Walk *walk, const char *task, const char *name) {
    return arena_format(walk->index->arena, "SR%d of %s", (int)number_after(name, "SR"), task);
}

static const char *key_of(const Walk *walk, const char *kind, const Node *name) {
    return arena_format(walk->index->arena, "%s %s", kind, word_of(walk, name));
}

/* A second declaration of a name is taken for another of the same thing. */
static Entity *declare(Walk *walk, NameMap *map, const char *key, EntityKind kind, const Node *name,
                       const Unit *unit) {
    const char *word = word_of(walk, name);
    Entity *entity = take_entity(walk->index, map, key ? key : word, kind, word);
    entity->is_listed =
        unit->kind == UNIT_VAR && unit->is_exported && (entity->is_listed || !entity->unit);
    if (!entity->unit) {
        entity->unit = unit;
        entity->key = kind == ENTITY_MEMBER ? NULL : key ? key : word;
    }
    return mention(walk, name->span, entity, ROLE_DECLARES);
}

static void declare_variables(Walk *walk, const Unit *block, Entity *owner) {
    FOR_EACH (const Declaration, item, block->declarations) {
        const Node *names = item->repeated_name ? item->repeated_name : item->names;
        FOR_EACH (const Node, name, item->keyword ? item->keyword : names) {
            Entity *entity = declare(walk, owner ? &owner->parts : &walk->index->globals, NULL,
                                     owner ? ENTITY_MEMBER : ENTITY_SYMBOL, name, block);
            entity->owner = owner;
            PUSH(walk->index->arena, entity->declarations, item);
        }
    }
}

static void declare_devices(Walk *walk, const Unit *configuration) {
    FOR_EACH (const Declaration, item, configuration->declarations) {
        if (!spells(walk, item->keyword, "DEVICE") && !spells(walk, item->keyword, "PORT"))
            continue;
        Entity *device = declare(walk, &walk->index->others, key_of(walk, "device", item->names),
                                 ENTITY_DEVICE, item->names, configuration);
        PUSH(walk->index->arena, device->declarations, item);
    }
}

static void declare_unit(Walk *walk, const Unit *unit) {
    Index *index = walk->index;
    const bool is_step = unit->kind == UNIT_STEP || unit->kind == UNIT_INITIAL_STEP;
    if (unit->kind == UNIT_VAR)
        declare_variables(walk, unit, NULL);
    if (unit->kind == UNIT_CONFIGURATION)
        declare_devices(walk, unit);
    if (!unit->name || unit->name->kind != NODE_NAME)
        return;
    if (unit->kind == UNIT_FUNCTION_BLOCK || unit->kind == UNIT_FUNCTION) {
        Entity *owner =
            declare(walk, &index->globals, NULL,
                    unit->kind == UNIT_FUNCTION ? ENTITY_FUNCTION : ENTITY_DFB, unit->name, unit);
        FOR_EACH (const Unit, block, owner->unit == unit ? unit->children : NULL)
            declare_variables(walk, block, owner);
    } else if (unit->kind == UNIT_SECTION || unit->kind == UNIT_GRAFCET) {
        declare(walk, &index->others, key_of(walk, "section", unit->name), ENTITY_SECTION,
                unit->name, unit);
    } else if (unit->kind == UNIT_SUBROUTINE) {
        declare(walk, &index->others,
                subroutine_key(walk, task_of(walk, unit), word_of(walk, unit->name)),
                ENTITY_SUBROUTINE, unit->name, unit);
    } else if (is_step) {
        declare(walk, &index->globals, NULL, ENTITY_NAMED_STEP, unit->name, unit);
    }
}

static Entity *walk_name(Walk *walk, const Node *name, const Entity *dfb) {
    const char *word = word_of(walk, name);
    Entity *entity = find_name(walk->index, dfb, word);
    if (!entity)
        note_missing(walk->index, word);
    return mention(walk, name->span, entity, ROLE_USES);
}

static Entity *walk_type(Walk *walk, const Node *type) {
    const Node *name = type->kind == NODE_TABLE ? type->left : type;
    const char *own;
    for (size_t rank = 0; (own = walk->index->dialect->vocabulary.type_at(rank)); rank++)
        if (spells(walk, name, own))
            return mention(walk, name->span, NULL, ROLE_USES);
    Entity *entity = walk_name(walk, name, NULL);
    return entity && entity->kind == ENTITY_DFB ? entity : NULL;
}

/* Ties a symbol to its address and an instance to its type, before any code needs them. */
static void link_entity(Walk *walk, Entity *entity) {
    for (size_t rank = 0; rank < entity->declarations.count; rank++) {
        const Declaration *item = entity->declarations.items[rank];
        Entity *dfb = item->type ? walk_type(walk, item->type) : NULL;
        Entity *address = item->address ? walk_node(walk, item->address, ROLE_LOCATES) : NULL;
        entity->dfb = entity->dfb ? entity->dfb : dfb;
        if (!address || !address->address || entity->kind != ENTITY_SYMBOL)
            continue;
        PUSH(walk->index->arena, address->declarations, item);
        if (entity->object == entity) {
            entity->object = address;
            PUSH(walk->index->arena, address->symbols, entity);
        }
    }
}

static void walk_list(Walk *walk, const Node *first) {
    FOR_EACH (const Node, node, first)
        walk_node(walk, node, ROLE_USES);
}

/* Most options take a word such as TON or FAST, which is no symbol even if one has that name. */
static void walk_options(Walk *walk, const Node *options) {
    FOR_EACH (const Node, option, options) {
        if (option->kind != NODE_NAMED)
            continue;
        const Node *name = option->left, *value = option->right;
        mention(walk, name->span, NULL, ROLE_USES);
        if (spells(walk, name, "CONDITION") || spells(walk, name, "TRIGGER") ||
            spells(walk, name, "BITS"))
            walk_node(walk, value, ROLE_USES);
        const char *key = spells(walk, name, "DEVICE") ? key_of(walk, "device", value) : NULL;
        Entity *device = key ? map_find(&walk->index->others, key) : NULL;
        if (key && !device)
            note_missing(walk->index, key);
        mention(walk, value->span, device, ROLE_USES);
    }
}

static void walk_declaration(Walk *walk, const Declaration *item, UnitKind block) {
    if (block == UNIT_CONFIGURATION) {
        if (spells(walk, item->keyword, "REMOTE") || spells(walk, item->keyword, "GPIO") ||
            spells(walk, item->keyword, "FALLBACK"))
            walk_node(walk, item->names, ROLE_USES);
        if (item->keyword)
            mention(walk, item->keyword->span, NULL, ROLE_USES);
        if (item->names)
            mention(walk, item->names->span, NULL, ROLE_USES);
    }
    Entity *address = item->address && !item->names && !item->repeated_name
                          ? walk_node(walk, item->address, ROLE_DECLARES)
                          : NULL;
    if (address && address->address)
        PUSH(walk->index->arena, address->declarations, item);
    walk_options(walk, item->options);
}

/* False if the name is not a subroutine's. */
static bool walk_subroutine_call(Walk *walk, const Node *name) {
    const char *word = word_of(walk, name);
    if (number_after(word, "SR") < 0)
        return false;
    const char *key = subroutine_key(walk, walk->task ? walk->task : "a DFB", word);
    Entity *callee = map_find(&walk->index->others, key);
    if (!callee && walk->index->dialect->units.shares_subroutines)
        callee = map_find(&walk->index->others, key = subroutine_key(walk, "MAST", word));
    if (!callee)
        note_missing(walk->index, key);
    mention(walk, name->span, callee, ROLE_USES);
    return true;
}

static Entity *walk_call(Walk *walk, const Node *call) {
    const char *word = word_of(walk, call->left);
    Entity *callee = find_callee(walk->index, walk->dfb, word);
    if (!callee && !call->right && walk_subroutine_call(walk, call->left))
        return NULL;
    if (!callee && !find_name(walk->index, walk->dfb, word))
        note_missing(walk->index, word);
    mention(walk, call->left->span, callee, ROLE_USES);
    const Entity *owner = callee ? parameters_of(callee) : NULL;
    FOR_EACH (const Node, argument, call->right) {
        const bool has_name = argument->kind == NODE_NAMED || argument->kind == NODE_OUTPUT;
        if (has_name)
            mention(walk, argument->left->span,
                    owner ? map_find(&owner->parts, word_of(walk, argument->left)) : NULL,
                    ROLE_USES);
        walk_node(walk, has_name ? argument->right : argument, ROLE_USES);
    }
    return callee;
}

static Entity *walk_part(Walk *walk, const Node *node, Role role) {
    Index *index = walk->index;
    Entity *whole = walk_node(walk, node->left, role == ROLE_USES ? ROLE_USES : ROLE_LOCATES);
    const char *suffix = arena_format(index->arena, "%c%s", node->kind == NODE_MEMBER ? '.' : ':',
                                      word_of(walk, node->right));
    Entity *part = whole ? take_part(index, whole, suffix) : NULL;
    if (take_word(index, node->right->span))
        add_occurrence(index, (Occurrence){whole && whole->dfb ? node->right->span : node->span,
                                           role, part, walk->rung});
    return part;
}

static Entity *walk_address(Walk *walk, Span span, const char *text, Role role) {
    Entity *address = take_address(walk->index, text);
    if (address && is_step_address(address) && role == ROLE_USES)
        note_missing(walk->index, CHART_KEY);
    return mention(walk, span, address, role);
}

static Entity *walk_label(Walk *walk, const Node *label, Role role) {
    const char *name =
        arena_format(walk->index->arena, "%%L%d", (int)number_after(word_of(walk, label), "%L"));
    return mention(walk, label->span,
                   take_entity(walk->index, &walk->labels, name, ENTITY_LABEL, name), role);
}

/* A step is named by its number, by Mn, IN or OUT, or by a symbol. Gives its address, if any. */
static Entity *walk_step(Walk *walk, const Node *name, Role role) {
    Arena *arena = walk->index->arena;
    const char *word = word_of(walk, name), *text;
    walk->index->has_steps |=
        role == ROLE_DECLARES && !walk->index->dialect->lexicon.has_bare_steps;
    const bool is_in_macro = walk->macro != PL7_IN_CHART;
    const bool is_own = name->kind == NODE_INTEGER ||
                        (is_in_macro && (same_name(word, "IN") || same_name(word, "OUT")));
    if (walk->index->dialect->lexicon.has_bare_steps || (!is_own && number_after(word, "M") < 0)) {
        Entity *symbol = walk_name(walk, name, NULL);
        return symbol ? symbol->object : NULL;
    }
    if (is_own && is_in_macro)
        text = arena_format(arena, "%%X%d.%s", (int)walk->macro, word);
    else
        text = arena_format(arena, "%%X%s", word);
    return mention(walk, name->span, take_address(walk->index, text), role);
}

static Entity *block_output(Walk *walk, const Entity *block, const char *name) {
    if (!block || block->object->type != TYPE_BLOCK)
        return NULL;
    const Area area = {.block = &(Block){.family = block->object->address->area}};
    return name_rank(name, pinout_of(&area)->outputs) < 0
               ? NULL
               : take_part(walk->index, block->object,
                           arena_format(walk->index->arena, ".%s", name));
}

static void walk_instruction(Walk *walk, const Node *node) {
    const Node *mnemonic = node->left, *operand = node->right;
    if (!operand && walk_subroutine_call(walk, mnemonic))
        return;
    mention(walk, mnemonic->span, NULL, ROLE_USES);
    if (!operand && (spells(walk, mnemonic, "OUT_BLK") || spells(walk, mnemonic, "END_BLK")))
        walk->in_outputs = spells(walk, mnemonic, "OUT_BLK");
    if (!operand)
        return;
    const bool heads_step = spells(walk, mnemonic, "=*=") || spells(walk, mnemonic, "-*-");
    const bool names_step = heads_step || spells(walk, mnemonic, "#") ||
                            spells(walk, mnemonic, "#D") || spells(walk, mnemonic, "S") ||
                            spells(walk, mnemonic, "R");
    Entity *output = walk->in_outputs && operand->kind == NODE_NAME
                         ? block_output(walk, walk->block, word_of(walk, operand))
                         : NULL;
    const char first = *text_at(walk->index->syntax->diagnostics->sources, mnemonic->span.start);
    if (names_step && operand->kind == NODE_INTEGER)
        walk_step(walk, operand, heads_step ? ROLE_DECLARES : ROLE_USES);
    else if (heads_step)
        mention(walk, operand->span, NULL, ROLE_USES);
    else if (output && strchr("LlAaOoXx", first)) /* LD, AND, OR and XOR */
        mention(walk, operand->span, output, ROLE_USES);
    else if (spells(walk, mnemonic, "BLK"))
        walk->block = walk_node(walk, operand, ROLE_USES);
    else
        walk_node(walk, operand, ROLE_USES);
}

static void walk_pins(Walk *walk, const Entity *box, Pins pins, bool are_outputs) {
    for (size_t rank = 0; rank < pins.count; rank++) {
        const Pin *pin = &pins.items[rank];
        if (pin->name && box && box->dfb)
            mention(walk, pin->span, map_find(&box->dfb->parts, pin->name), ROLE_USES);
        else if (pin->name)
            mention(walk, pin->span, are_outputs ? block_output(walk, box, pin->name) : NULL,
                    ROLE_USES);
    }
}

static void walk_element(Walk *walk, const Element *element) {
    const Node *operand = element->operand;
    if (!operand)
        return;
    const bool may_be_statement = operand->kind == NODE_NAME && element->kind != ELEMENT_BLOCK &&
                                  element->kind != ELEMENT_COMPARATOR &&
                                  (element->kind >= ELEMENT_CALL ||
                                   !find_name(walk->index, walk->dfb, word_of(walk, operand)));
    if (may_be_statement && walk_subroutine_call(walk, operand))
        return;
    const Entity *box = walk_node(walk, operand, ROLE_USES);
    walk_list(walk, operand->next);
    walk_pins(walk, element->kind == ELEMENT_BLOCK ? box : NULL, element->inputs, false);
    walk_pins(walk, element->kind == ELEMENT_BLOCK ? box : NULL, element->outputs, true);
}

static void walk_rung(Walk *walk, const Rung *rung) {
    walk->rung = &rung->node;
    for (size_t rank = 0; !rung->is_damaged && rank < rung->elements.count; rank++)
        walk_element(walk, rung->elements.items[rank]);
    walk->rung = NULL;
}

/* A FUNCTION may stand as an instruction before a channel, as in READ_STS %CH3.0. */
static void walk_verb(Walk *walk, const Node *node) {
    if (!node->right && walk_subroutine_call(walk, node->left))
        return;
    const char *operand =
        node->right ? text_at(walk->index->syntax->diagnostics->sources, node->right->span.start)
                    : "";
    mention(walk, node->left->span,
            strncasecmp(operand, "%CH", strlen("%CH")) == 0
                ? find_callee(walk->index, NULL, word_of(walk, node->left))
                : NULL,
            ROLE_USES);
    walk_list(walk, node->right);
}

static void walk_body(Walk *walk, const Node *first) {
    FOR_EACH (const Node, node, first)
        walk_node(walk, node, node->kind == NODE_LABEL ? ROLE_DECLARES : ROLE_USES);
}

/* Gives what the node stands for, if it is an object or a call. */
static Entity *walk_node(Walk *walk, const Node *node, Role role) {
    switch (node->kind) {
    case NODE_NAME: return walk_name(walk, node, walk->dfb);
    case NODE_ADDRESS: return walk_address(walk, node->span, word_of(walk, node), role);
    case NODE_LABEL: return walk_label(walk, node, role);
    case NODE_MEMBER:
    case NODE_TABLE:
    case NODE_BIT: return walk_part(walk, node, role);
    case NODE_CALL: return walk_call(walk, node);
    case NODE_VERB: walk_verb(walk, node); return NULL;
    case NODE_INSTRUCTION:
    case NODE_OPEN: walk_instruction(walk, node); return NULL;
    case NODE_RUNG: walk_rung(walk, rung_of(node)); return NULL;
    case NODE_ARM:
    case NODE_WHILE:
    case NODE_REPEAT:
    case NODE_FOR:
        walk_list(walk, node->left);
        walk_body(walk, node->right);
        return NULL;
    default:
        walk_list(walk, node->left);
        walk_list(walk, node->right);
        return NULL;
    }
}

static void walk_unit(Walk walk, const Unit *unit) {
    const bool is_step = unit->kind >= UNIT_MACRO_STEP && unit->kind <= UNIT_INITIAL_STEP;
    walk.labels = (NameMap){0};
    if (unit->name && is_step) {
        const Entity *step = walk_step(&walk, unit->name, ROLE_DECLARES);
        if (unit->kind == UNIT_MACRO_STEP && step && step->address)
            walk.macro = step->address->number;
    } else if (unit->name) {
        mention(&walk, unit->name->span, NULL, ROLE_USES);
    }
    FOR_EACH (const Node, step, unit->sources)
        walk_step(&walk, step, ROLE_USES);
    FOR_EACH (const Node, step, unit->targets)
        walk_step(&walk, step, ROLE_USES);
    FOR_EACH (const Declaration, item, unit->declarations)
        walk_declaration(&walk, item, unit->kind);
    walk_options(&walk, unit->options);
    walk_list(&walk, unit->condition);
    walk_body(&walk, unit->body);
    FOR_EACH (const Unit, child, unit->children)
        walk_unit(walk, child);
}

static void declare_builtins(Index *index) {
    for (const Builtin *const *table = index->dialect->functions; *table; table++) {
        for (const Builtin *row = *table; row->name; row++) {
            Entity *entity =
                take_entity(index, &index->builtins, row->name, ENTITY_BUILTIN, row->name);
            entity->builtin = entity->builtin ? entity->builtin : row;
        }
    }
}

Index *build_index(const Syntax *syntax, const Dialect *dialect, bool has_gaps) {
    const Sources *sources = syntax->diagnostics->sources;
    const Source *last = sources->files.items[sources->files.count - 1];
    Index *index =
        NEW(syntax->arena, Index, .arena = syntax->arena, .syntax = syntax, .dialect = dialect,
            .are_read = NEW_ARRAY(syntax->arena, uint8_t, (last->start + last->length) / 8 + 1));
    Walk walk = {.index = index, .macro = PL7_IN_CHART};
    declare_builtins(index);
    FOR_EACH (const Unit, unit, syntax->root.children)
        declare_unit(&walk, unit);
    for (size_t rank = 0, declared = index->entities.count; rank < declared; rank++)
        link_entity(&walk, index->entities.items[rank]);
    FOR_EACH (const Unit, unit, syntax->root.children) {
        walk.dfb = unit->kind == UNIT_FUNCTION_BLOCK && unit->name
                       ? map_find(&index->globals, word_of(&walk, unit->name))
                       : NULL;
        walk.task = walk.dfb ? NULL : task_of(&walk, unit);
        walk_unit(walk, unit);
    }
    if (has_gaps)
        guess_lost_words(index);
    return index;
}
