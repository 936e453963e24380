/* Puts declarations, table rows and settings into words. */
#include "editor/lsp/descriptions.h"
#include "support/buffer.h"

#include <pl7/blocks.h>

#include <string.h>

static const char *const BLOCKS[] = {[PL7_AREA_TIMER] = "A timer",
                                     [PL7_AREA_TIMER7] = "A series 7 timer",
                                     [PL7_AREA_MONOSTABLE] = "A monostable",
                                     [PL7_AREA_COUNTER] = "A counter",
                                     [PL7_AREA_REGISTER] = "A register",
                                     [PL7_AREA_DRUM] = "A drum",
                                     [PL7_AREA_MESSAGE] = "The state of a port's exchanges",
                                     [PL7_AREA_READ_VAR] = "A Modbus read",
                                     [PL7_AREA_WRITE_VAR] = "A Modbus write",
                                     [PL7_AREA_WRITE_READ_VAR] = "A Modbus write and read"};

static void put_source(Buffer *out, const Index *index, const char *before, Span span) {
    putf(out, "%s%s", before, quote(index->syntax->diagnostics, span));
}

static void put_options(Buffer *out, const Index *index, const Node *options) {
    FOR_EACH (const Node, option, options)
        put_source(out, index, option == options ? " (" : ", ", option->span);
    put(out, options ? ")" : "");
}

static void put_address_type(Buffer *out, const Entity *address) {
    const pl7_area area = address->address->area;
    const bool has_history =
        address->address->type == PL7_BIT && !address->length &&
        (area == PL7_AREA_INTERNAL || area == PL7_AREA_INPUT || area == PL7_AREA_OUTPUT);
    if (address->type == TYPE_BLOCK)
        return;
    putf(out, " : %s", has_history ? "EBOOL" : type_keyword(address->type, address->length));
    if (address->length)
        putf(out, "[%d]", (int)address->length);
}

static void put_object(Buffer *out, const Index *index, const Entity *entity) {
    const Entity *object = entity->object;
    const Node *type = entity->kind != ENTITY_ADDRESS && entity->declarations.count
                           ? entity->declarations.items[0]->type
                           : NULL;
    put(out, entity->name);
    if (object != entity)
        putf(out, " AT %s", object->name);
    if (type)
        put_source(out, index, " : ", type->span);
    else if (object->address)
        put_address_type(out, object);
    for (size_t rank = 0; rank < object->declarations.count; rank++) {
        const Declaration *item = object->declarations.items[rank];
        put_options(out, index, item->options);
        if (item->value)
            put_source(out, index, " := ", item->value->span);
    }
}

static void put_interface(Buffer *out, const Index *index, const Entity *owner) {
    FOR_EACH (const Unit, block, owner->unit->children) {
        if (block->kind == UNIT_VAR)
            continue;
        putf(out, "\n  %s", unit_keyword(block->kind));
        FOR_EACH (const Declaration, item, block->declarations) {
            FOR_EACH (const Node, name, item->type ? item->names : NULL) {
                put_source(out, index, " ", name->span);
                put_source(out, index, " : ", item->type->span);
                put(out, ";");
            }
        }
    }
}

static void put_parameter(Buffer *out, const Dialect *dialect, const Parameter *parameter,
                          bool has_type) {
    const bool is_table = parameter->passing >= PASS_TABLE;
    if (parameter->name)
        putf(out, "%.*s", (int)strcspn(parameter->name, "|"), parameter->name);
    if (has_type)
        putf(out, " : %s",
             parameter->type == TYPE_DWORD && !dialect->literals.has_words
                 ? "DINT"
                 : type_keyword(parameter->type, is_table));
    if (has_type && is_table && parameter->length && parameter->length < INT16_MAX)
        putf(out, "[%d]", parameter->length);
}

/* An operation in disguise takes several types, which its row does not list. */
static void put_signature(Buffer *out, const Dialect *dialect, const Builtin *row) {
    putf(out, "%s(", row->name);
    for (int32_t rank = 0; rank < parameter_count(row); rank++) {
        const Parameter *parameter = &row->parameters[rank];
        put(out, rank ? ", " : "");
        put(out, parameter->is_optional ? "[" : "");
        put_parameter(out, dialect, parameter, !(row->traits & TRAIT_OPERATOR));
        put(out, parameter->is_optional ? "]" : "");
    }
    put(out, ")");
    Parameter result = row->result;
    result.name = NULL;
    put_parameter(out, dialect, &result, result.type != TYPE_NONE);
}

static void put_unit(Buffer *out, const Index *index, const Entity *entity) {
    const Unit *unit = entity->unit;
    putf(out, "%s %s", unit_keyword(unit->kind), entity->name);
    put_options(out, index, unit->options);
    if (unit->result_type)
        put_source(out, index, " : ", unit->result_type->span);
    if (entity->kind == ENTITY_DFB || entity->kind == ENTITY_FUNCTION)
        put_interface(out, index, entity);
}

const char *heading_of(Arena *arena, const Index *index, const Entity *entity) {
    Buffer out = {0};
    if (entity->kind == ENTITY_BUILTIN) {
        for (const Builtin *row = entity->builtin; row->name && !strcmp(row->name, entity->name);
             row++) {
            put(&out, out.length ? "\n" : "");
            put_signature(&out, index->dialect, row);
        }
    } else if (entity->symbols.count) {
        for (size_t rank = 0; rank < entity->symbols.count; rank++) {
            put(&out, rank ? "\n" : "");
            put_object(&out, index, entity->symbols.items[rank]);
        }
    } else if (entity->kind <= ENTITY_MEMBER || entity->kind >= ENTITY_LABEL) {
        put_object(&out, index, entity);
        if (entity->dfb)
            put_interface(&out, index, entity->dfb);
    } else {
        put_unit(&out, index, entity);
    }
    return buffer_finish(&out, arena);
}

static const char *first_comment(const Entity *entity) {
    for (size_t rank = 0; rank < entity->declarations.count; rank++)
        if (entity->declarations.items[rank]->comment)
            return entity->declarations.items[rank]->comment;
    return NULL;
}

const char *comment_of(const Entity *entity) {
    const char *own = first_comment(entity);
    return own ? own : first_comment(entity->object);
}

static const char *system_meaning(Arena *arena, const Dialect *dialect,
                                  const pl7_address *address) {
    const pl7_system_map *map = dialect->objects.system_map;
    const bool is_bit = address->type == PL7_BIT;
    const int32_t number = address->number;
    if (number >= (is_bit ? PL7_SYSTEM_BITS : PL7_SYSTEM_WORDS))
        return NULL;
    const char *lack =
        dialect->objects.system_lack ? dialect->objects.system_lack(arena, is_bit, number) : NULL;
    const char *meaning = lack ? lack : pl7_system_meaning(map, is_bit, number);
    const bool is_writable =
        is_bit ? pl7_system_bit_is_writable(map, number) : pl7_system_word_is_writable(map, number);
    return meaning ? arena_format(arena, "%s%s", meaning, is_writable ? "" : ". Read-only") : NULL;
}

static const char *role_of(Arena *arena, const Entity *member) {
    static const char *const ROLES[] = {[UNIT_VAR] = "A private variable",
                                        [UNIT_VAR_INPUT] = "An input",
                                        [UNIT_VAR_IN_OUT] = "An in-out",
                                        [UNIT_VAR_OUTPUT] = "An output",
                                        [UNIT_VAR_PUBLIC] = "A public variable"};
    const char *role = ROLES[member->unit->kind];
    return role ? arena_format(arena, "%s of %s", role, member->owner->name) : NULL;
}

const char *meaning_of(Arena *arena, const Index *index, const Entity *entity) {
    const Entity *object = entity->object;
    if (entity->kind == ENTITY_BUILTIN)
        return entity->builtin->meaning;
    if (entity->kind == ENTITY_MEMBER)
        return role_of(arena, entity);
    if (!object->address)
        return NULL;
    if (object->address->area == PL7_AREA_SYSTEM)
        return system_meaning(arena, index->dialect, object->address);
    if (object->member)
        return object->member->meaning;
    if (is_step_address(object))
        return "1 while the step is active";
    if (object->owner && is_step_address(object->owner) && !object->length)
        return "How long the step has been active, in tenths of a second";
    return object->type == TYPE_BLOCK ? BLOCKS[object->address->area] : NULL;
}

static void put_duration(Buffer *out, int64_t milliseconds) {
    if (milliseconds && milliseconds % 60000 == 0)
        putf(out, "%d min", (int)(milliseconds / 60000));
    else if (milliseconds >= 1000)
        putf(out, "%.7g s", (double)milliseconds / 1000);
    else
        putf(out, "%d ms", (int)milliseconds);
}

static void put_settings(Buffer *out, const Block *block) {
    static const char *const MODES[] = {
        [PL7_TON] = "TON, an on-delay", [PL7_TOF] = "TOF, an off-delay", [PL7_TP] = "TP, a pulse"};
    const int32_t *options = block->options;
    if (block->family == PL7_AREA_TIMER)
        putf(out, "%s. ", MODES[options[BLOCK_MODE]]);
    if (block->family <= PL7_AREA_COUNTER)
        putf(out, "Preset %d", (int)options[BLOCK_PRESET]);
    if (block->family < PL7_AREA_COUNTER) {
        put(out, " × ");
        put_duration(out, options[BLOCK_BASE]);
        put(out, " = ");
        put_duration(out, (int64_t)options[BLOCK_BASE] * options[BLOCK_PRESET]);
    } else if (block->family == PL7_AREA_REGISTER) {
        putf(out, "%s, of %d words", options[BLOCK_MODE] == PL7_FIFO ? "FIFO" : "LIFO",
             (int)options[BLOCK_LENGTH]);
    } else if (block->family == PL7_AREA_DRUM) {
        putf(out, "%d steps, timed in units of ", (int)options[BLOCK_LENGTH]);
        put_duration(out, options[BLOCK_BASE]);
    }
    put(out, block->is_preset_written ? ", until the program writes another" : "");
}

const char *settings_of(Arena *arena, const Program *program, const Entity *entity) {
    const pl7_address *address = entity->object->address;
    if (!program || !address || address->area < PL7_AREA_TIMER || address->area > PL7_AREA_DRUM)
        return NULL;
    for (size_t rank = 0; rank < program->areas.count; rank++) {
        const Area *area = program->areas.items[rank];
        if (area->block && strcmp(area->name, address->group) == 0) {
            Buffer out = {0};
            put_settings(&out, area->block);
            return buffer_finish(&out, arena);
        }
    }
    return NULL;
}
