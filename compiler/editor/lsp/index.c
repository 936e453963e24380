/* Entities: one for each thing, however it is spelt. */
#include "editor/lsp/index.h"
#include "check/addresses.h"
#include "check/blocks.h"

#include <pl7/text.h>

#include <string.h>

const char *spelling_of(const Index *index, Span span) {
    return arena_string(index->arena, text_at(index->syntax->diagnostics->sources, span.start),
                        span.end - span.start);
}

bool take_word(Index *index, Span span) {
    uint8_t *byte = &index->are_read[span.start / 8];
    const uint8_t bit = (uint8_t)(1U << span.start % 8), before = *byte;
    *byte |= bit;
    return !(before & bit);
}

void add_occurrence(Index *index, Occurrence occurrence) {
    if (occurrence.entity)
        PUSH(index->arena, index->occurrences, occurrence);
}

void note_missing(Index *index, const char *key) {
    if (map_find(&index->missed, key))
        return;
    map_put(index->arena, &index->missed, key, index);
    PUSH(index->arena, index->missing, key);
}

Entity *take_entity(Index *index, NameMap *map, const char *key, EntityKind kind,
                    const char *name) {
    Entity *entity = map_find(map, key);
    if (entity)
        return entity;
    entity = NEW(index->arena, Entity, .kind = kind, .name = name, .rank = index->entities.count);
    entity->object = entity;
    map_put(index->arena, map, key, entity);
    PUSH(index->arena, index->entities, entity);
    return entity;
}

/* In upper case, and without blanks or zeros that lead a number. */
static const char *usual_spelling(Arena *arena, const char *text) {
    char *usual = arena_allocate(arena, strlen(text) + 1), *end = usual;
    for (; *(text = pl7_skip_blanks(text)); text++)
        if (*text != '0' || !pl7_is_digit(text[1]) || (end > usual && pl7_is_digit(end[-1])))
            *end++ = pl7_ascii_upper(*text);
    return usual;
}

Entity *take_address(Index *index, const char *text) {
    Entity *entity = map_find(&index->addresses, text);
    const char *end = text;
    pl7_address address;
    if (entity || pl7_read_address(&end, &address) || *end)
        return entity;
    const char *name = usual_spelling(index->arena, text);
    entity = take_entity(index, &index->addresses, name, ENTITY_ADDRESS, name);
    entity->address = arena_copy(index->arena, &address, sizeof address);
    entity->type = address.area >= PL7_AREA_TIMER ? TYPE_BLOCK : type_of_address(&address);
    return entity;
}

bool is_step_address(const Entity *entity) {
    return entity->address && !entity->owner &&
           (entity->address->area == PL7_AREA_STEP || entity->address->area == PL7_AREA_MACRO);
}

Entity *take_part(Index *index, Entity *whole, const char *suffix) {
    if (whole->dfb)
        return *suffix == '.' ? map_find(&whole->dfb->parts, suffix + 1) : NULL;
    Entity *object = whole->object;
    Entity *part = object->address ? map_find(&object->parts, suffix) : NULL;
    if (part || !object->address)
        return part;
    const BlockMember *member =
        object->type == TYPE_BLOCK && *suffix == '.'
            ? find_block_member(&(Block){.family = object->address->area}, suffix + 1)
            : NULL;
    if (*suffix == '.' && !member && !(is_step_address(object) && same_name(suffix, ".T")))
        return NULL;
    suffix = usual_spelling(index->arena, suffix);
    part = take_entity(index, &object->parts, suffix, ENTITY_ADDRESS,
                       arena_format(index->arena, "%s%s", object->name, suffix));
    const int32_t length = number_after(suffix, ":");
    part->owner = object;
    part->address = object->address;
    part->member = member;
    part->length = length > 0 ? length : 0;
    if (*suffix == '.')
        part->type = member ? member->type : TYPE_WORD;
    else
        part->type = length >= 0 ? object->type : TYPE_BIT;
    return part;
}

Entity *find_name(const Index *index, const Entity *dfb, const char *name) {
    Entity *member = dfb ? map_find(&dfb->parts, name) : NULL;
    return member ? member : map_find(&index->globals, name);
}

/* An object does not hide a function or an instruction, as in LEFT(Left, 2) or START(Start). */
Entity *find_callee(const Index *index, const Entity *dfb, const char *name) {
    Entity *named = find_name(index, dfb, name);
    if (named && parameters_of(named))
        return named;
    Entity *global = map_find(&index->globals, name);
    return global && global->kind == ENTITY_FUNCTION ? global : map_find(&index->builtins, name);
}

const Entity *parameters_of(const Entity *callee) {
    return callee->kind == ENTITY_FUNCTION ? callee : callee->dfb;
}

Scope scope_at(const Index *index, uint32_t offset) {
    const Sources *sources = index->syntax->diagnostics->sources;
    const Unit *last = NULL, *next = index->syntax->root.children;
    for (; next && next->span.start <= offset; next = next->next)
        last = next;
    const uint32_t end = next ? next->span.start : UINT32_MAX;
    if (!last || last->kind != UNIT_FUNCTION_BLOCK || !last->name ||
        (last->end && last->end <= offset) ||
        source_at(sources, last->span.start) != source_at(sources, offset))
        return (Scope){NULL, end};
    return (Scope){map_find(&index->globals, spelling_of(index, last->name->span)),
                   last->end ? last->end : end};
}

/* The cursor may stand just after a word, and a part's span holds that of its whole. */
static int64_t distance_of(const Occurrence *occurrence, uint32_t offset) {
    return (offset == occurrence->span.end ? INT64_C(1) << 32 : 0) + occurrence->span.end -
           occurrence->span.start;
}

static bool is_named_part_of(const Occurrence *part, const Occurrence *whole) {
    return part->span.start == whole->span.start && part->entity->owner == whole->entity &&
           part->entity->symbols.count;
}

const Occurrence *occurrence_at(const Index *index, uint32_t offset) {
    const Occurrence *nearest = NULL;
    for (size_t rank = 0; rank < index->occurrences.count; rank++) {
        const Occurrence *one = &index->occurrences.items[rank];
        if (one->span.start <= offset && offset <= one->span.end &&
            (!nearest || is_named_part_of(one, nearest) ||
             distance_of(one, offset) < distance_of(nearest, offset)))
            nearest = one;
    }
    return nearest;
}
