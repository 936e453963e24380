/* Completion: members after a dot, addresses after a %, and else all the names that may stand. */
#include "check/blocks.h"
#include "check/il.h"
#include "editor/lsp/descriptions.h"
#include "editor/lsp/guesses.h"
#include "editor/lsp/requests.h"

#include <pl7/text.h>

#include <string.h>

/* Above this many, only names that start as typed are offered, and the client must ask again. */
enum { MOST_ITEMS = 1500 };

typedef enum ItemKind {
    ITEM_FUNCTION = 3,
    ITEM_FIELD = 5,
    ITEM_VARIABLE = 6,
    ITEM_CLASS = 7,
    ITEM_KEYWORD = 14
} ItemKind;

typedef struct Item {
    const char *label;
    ItemKind kind;
    const Entity *entity; /* or null */
} Item;

typedef struct Menu {
    Arena *arena;
    Index *index;
    VECTOR(Item) items;
    NameMap names, words; /* a symbol may be spelt like a keyword or a function */
} Menu;

static void offer(Menu *menu, const char *label, ItemKind kind, const Entity *entity) {
    NameMap *offered = kind == ITEM_KEYWORD || kind == ITEM_FUNCTION ? &menu->words : &menu->names;
    if (map_find(offered, label))
        return;
    map_put(menu->arena, offered, label, menu);
    PUSH(menu->arena, menu->items, ((Item){label, kind, entity}));
}

static void offer_part(Menu *menu, const Entity *whole, const char *name) {
    offer(menu, name, ITEM_FIELD,
          take_part(menu->index, whole->object, arena_format(menu->index->arena, ".%s", name)));
}

static void offer_block_members(Menu *menu, const Entity *block) {
    const BlockMember *member;
    for (int32_t rank = 0;
         (member = block_member_at(&(Block){.family = block->address->area}, rank)); rank++) {
        const bool is_pattern = is_step_pattern(member);
        for (int step = 0; is_pattern && step < PL7_DRUM_STEPS; step++)
            offer_part(menu, block, arena_format(menu->arena, "W%d", step));
        if (!is_pattern)
            offer_part(menu, block, member->name);
    }
}

/* `roles` has a bit for each kind of VAR block that is wanted. */
static void offer_members(Menu *menu, const Entity *owner, unsigned roles) {
    for (size_t rank = 0; owner && rank < menu->index->entities.count; rank++) {
        const Entity *member = menu->index->entities.items[rank];
        if (member->kind == ENTITY_MEMBER && member->owner == owner &&
            roles >> member->unit->kind & 1)
            offer(menu, member->name, ITEM_FIELD, member);
    }
}

static void offer_parts(Menu *menu, const Entity *whole) {
    const char *value = menu->index->dialect->vocabulary.value_member;
    if (whole->dfb)
        offer_members(menu, whole->dfb,
                      1U << UNIT_VAR_INPUT | 1U << UNIT_VAR_OUTPUT | 1U << UNIT_VAR_PUBLIC);
    else if (value)
        offer(menu, value, ITEM_FIELD, NULL);
    else if (whole->object->type == TYPE_BLOCK)
        offer_block_members(menu, whole->object);
    else if (is_step_address(whole->object))
        offer_part(menu, whole, "T");
}

static void offer_system_objects(Menu *menu, const char *prefix, int count) {
    for (int number = 0; number < count; number++) {
        const Entity *object =
            take_address(menu->index, arena_format(menu->arena, "%s%d", prefix, number));
        if (object && meaning_of(menu->arena, menu->index, object))
            offer(menu, object->name, ITEM_VARIABLE, object);
    }
}

static void offer_addresses(Menu *menu) {
    offer_system_objects(menu, "%S", PL7_SYSTEM_BITS);
    offer_system_objects(menu, "%SW", PL7_SYSTEM_WORDS);
    for (size_t rank = 0; rank < menu->index->entities.count; rank++) {
        const Entity *entity = menu->index->entities.items[rank];
        if (entity->kind == ENTITY_ADDRESS && entity->declarations.count)
            offer(menu, entity->name, ITEM_VARIABLE, entity);
    }
}

static void offer_words(Menu *menu, const char *(*word_at)(size_t rank)) {
    const char *word;
    for (size_t rank = 0; (word = word_at(rank)); rank++)
        offer(menu, word, ITEM_KEYWORD, NULL);
}

static void offer_keywords(Menu *menu) {
    const Dialect *dialect = menu->index->dialect;
    offer_words(menu, keyword_at);
    offer_words(menu, dialect->vocabulary.type_at);
    for (const char *const *verb = dialect->vocabulary.verbs; verb && *verb; verb++)
        offer(menu, *verb, ITEM_KEYWORD, NULL);
    if (dialect->lexicon.has_il) {
        offer_words(menu, mnemonic_at);
        offer(menu, "RUNG", ITEM_KEYWORD, NULL);
        offer(menu, "END_RUNG", ITEM_KEYWORD, NULL);
    }
}

static void offer_names(Menu *menu, const Entity *parameters, const Entity *dfb) {
    static const ItemKind KINDS[ENTITY_DEVICE + 1] = {
        [ENTITY_SYMBOL] = ITEM_VARIABLE,  [ENTITY_NAMED_STEP] = ITEM_VARIABLE,
        [ENTITY_DFB] = ITEM_CLASS,        [ENTITY_FUNCTION] = ITEM_FUNCTION,
        [ENTITY_BUILTIN] = ITEM_FUNCTION, [ENTITY_SUBROUTINE] = ITEM_FUNCTION};
    offer_members(menu, parameters,
                  1U << UNIT_VAR_INPUT | 1U << UNIT_VAR_IN_OUT | 1U << UNIT_VAR_OUTPUT);
    offer_members(menu, dfb, ~0U);
    /* The program's own come first, since a FUNCTION may take the name of a built-in one. */
    for (int pass = 0; pass < 2; pass++) {
        for (size_t rank = 0; rank < menu->index->entities.count; rank++) {
            const Entity *entity = menu->index->entities.items[rank];
            if (KINDS[entity->kind] && (entity->kind == ENTITY_BUILTIN) == (pass == 1))
                offer(menu, entity->name, KINDS[entity->kind], entity);
        }
    }
    offer_keywords(menu);
}

static bool starts_with(const char *name, const char *typed) {
    while (*typed)
        if (!*name ||
            pl7_upper_case(pl7_next_character(&name)) != pl7_upper_case(pl7_next_character(&typed)))
            return false;
    return true;
}

/* Editors do not count a % as part of a word, so each item says what it replaces. */
static json_t *item_json(const Menu *menu, const Item *item, json_t *range) {
    json_t *made = json_pack("{sssis{sOss}}", "label", item->label, "kind", (int)item->kind,
                             "textEdit", "range", range, "newText", item->label);
    if (!item->entity)
        return made;
    const char *heading = heading_of(menu->arena, menu->index, item->entity);
    const char *note = comment_of(item->entity);
    note = note ? note : meaning_of(menu->arena, menu->index, item->entity);
    json_object_set_new(made, "detail", json_stringn(heading, strcspn(heading, "\n")));
    if (note)
        json_object_set_new(made, "documentation", json_text(note));
    return made;
}

json_t *answer_completion(Request *request) {
    Menu menu = {.arena = request->arena, .index = index_of(request->analysis)};
    const Lead lead = read_lead(menu.index, request->offset);
    const char *typed = spelling_of(menu.index, lead.word);
    if (lead.is_in_text)
        return NULL;
    if (lead.follows_dot && lead.whole)
        offer_parts(&menu, lead.whole);
    else if (*typed == '%')
        offer_addresses(&menu);
    else if (!lead.follows_dot)
        offer_names(&menu, lead.parameters, scope_at(menu.index, request->offset).dfb);
    const bool is_cut = menu.items.count > MOST_ITEMS;
    json_t *items = json_array(), *range = range_of(request->analysis, lead.word);
    for (size_t rank = 0; rank < menu.items.count && json_array_size(items) < MOST_ITEMS; rank++)
        if (!is_cut || starts_with(menu.items.items[rank].label, typed))
            json_array_append_new(items, item_json(&menu, &menu.items.items[rank], range));
    json_decref(range);
    return json_pack("{sbso}", "isIncomplete", is_cut, "items", items);
}
