/* Describes each symbol, and each address that the program names, to gdb as a global variable. */
#include "emit/debugger.h"

#include <pl7/text.h>

#include <string.h>

enum { COPY_SIZE = sizeof(int32_t), PACKED_BITS = 16, MOST_PIECES = 256 };

typedef struct Names {
    Emitter *emitter;
    NameMap variables, types;
} Names;

/* Where an object starts: `offset` is C, and counts from the symbol `base`. */
typedef struct Site {
    const char *base, *offset;
    int32_t stride; /* in bytes */
} Site;

const char *name_for_gdb(Arena *arena, const char *name) {
    static const char *const TAKEN[] = {
        "NULL",   "PLC",    "_Bool",    "bool",  "char",     "const",    "defined", "double",
        "enum",   "float",  "int",      "long",  "restrict", "self",     "short",   "signed",
        "sizeof", "struct", "template", "union", "typeof",   "unsigned", "void",    "volatile"};
    for (size_t rank = 0; rank < LENGTH_OF(TAKEN); rank++)
        if (strcmp(name, TAKEN[rank]) == 0)
            return arena_format(arena, "%s_", name);
    return name;
}

const char *local_prefix(const Emitter *emitter) {
    return emitter->options->serves_gdb ? "pl7_local_" : "";
}

/* Their names, such as `steps` and `tasks`, all start with a small letter. */
bool tables_may_hide_symbols(const Program *program) {
    for (size_t rank = 0; rank < program->symbols.count; rank++) {
        const char first = program->symbols.items[rank]->name[0];
        if (first >= 'a' && first <= 'z')
            return true;
    }
    return false;
}

/* It passes through C and then the assembler. */
static const char *quoted(Arena *arena, const char *name) {
    Buffer text = {0};
    put(&text, "\"");
    for (const char *at = name_for_gdb(arena, name); *at; at++) {
        if (pl7_is_letter(*at) || pl7_is_digit(*at) || strchr("_.:", *at))
            put_bytes(&text, at, 1);
        else
            putf(&text, "\\\\%03o", (uint8_t)*at);
    }
    put(&text, "\"");
    return buffer_finish(&text, arena);
}

static bool is_new(Arena *arena, NameMap *map, const char *name) {
    if (map_find(map, name))
        return false;
    map_put(arena, map, name, map);
    return true;
}

static void put_scalar_types(Buffer *out) {
    put(out, "    PL7_SCALAR_TYPE(BOOL, PL7_AS_BOOLEAN, 1);\n"
             "    PL7_SCALAR_TYPE(BYTE, PL7_AS_CHARACTER, 1);\n"
             "    PL7_SCALAR_TYPE(WORD, PL7_AS_SIGNED, 2);\n"
             "    PL7_SCALAR_TYPE(DWORD, PL7_AS_SIGNED, 4);\n"
             "    PL7_SCALAR_TYPE(REAL, PL7_AS_FLOAT, 4);\n"
             "    PL7_SCALAR_TYPE(UINT, PL7_AS_UNSIGNED, 2);\n"
             "    PL7_SCALAR_TYPE(UDINT, PL7_AS_UNSIGNED, 4);\n");
}

static const char *scalar_type(Type type, bool is_unsigned) {
    switch (type) {
    case TYPE_BIT: return "BOOL";
    case TYPE_BYTE: return "BYTE";
    case TYPE_WORD: return is_unsigned ? "UINT" : "WORD";
    case TYPE_DWORD: return is_unsigned ? "UDINT" : "DWORD";
    case TYPE_REAL: return "REAL";
    default: return "UDINT";
    }
}

/* Each of these describes a type unless it has been already, and returns its name. */
static const char *table_type(Names *names, const char *element, int32_t count) {
    const char *type = arena_format(names->emitter->arena, "%s_%d", element, (int)count);
    if (is_new(names->emitter->arena, &names->types, type))
        putf(names->emitter->out, "    PL7_TABLE_TYPE(%s, %s, %d);\n", type, element, (int)count);
    return type;
}

static const char *block_view(Names *names, const Area *area) {
    Emitter *emitter = names->emitter;
    const char *type = arena_format(emitter->arena, "block_%d", (int)area->block->family);
    if (!is_new(emitter->arena, &names->types, type))
        return type;
    putf(emitter->out, "    PL7_BEGIN_STRUCTURE(%s, %d);\n", type,
         (int)copies_of_block(emitter, area).count * COPY_SIZE);
    ShownMember member;
    for (int32_t rank = 0; shown_member(emitter->arena, area->block, rank, &member); rank++)
        putf(emitter->out, "    PL7_MEMBER(\"%s\", %s, %d);\n", member.name,
             scalar_type(member.type, false), (int)rank * COPY_SIZE);
    put(emitter->out, "    PL7_END_STRUCTURE();\n");
    return type;
}

static const char *member_type(Names *names, const Area *member) {
    if (member->dfb)
        return c_name(names->emitter, member->dfb);
    if (member->type == TYPE_TEXT)
        return table_type(names, "BYTE", member->count);
    const char *element = scalar_type(member->type, false);
    return member->is_table ? table_type(names, element, member->count) : element;
}

/* An in-out is no part of an instance. */
static void put_dfb_view(Names *names, const DfbType *dfb) {
    Emitter *emitter = names->emitter;
    const char *type = c_name(emitter, dfb);
    Buffer members = {0};
    for (size_t rank = 0; rank < dfb->members.count; rank++) {
        const Area *member = dfb->members.items[rank];
        if (member->kind == AREA_MEMBER)
            putf(&members, "    PL7_MEMBER(%s, %s, offsetof(struct %s, %s%s));\n",
                 quoted(emitter->arena, member->name), member_type(names, member), type,
                 c_name(emitter, member), member->type == TYPE_TEXT ? ".bytes" : "");
    }
    putf(emitter->out,
         "    PL7_BEGIN_STRUCTURE(%1$s, sizeof(struct %1$s));\n%2$s    PL7_END_STRUCTURE();\n",
         type, buffer_finish(&members, emitter->arena));
}

static Site site_of_copy(Emitter *emitter, int32_t rank) {
    return (Site){"pl7_copied", arena_format(emitter->arena, "%d", (int)rank * COPY_SIZE),
                  COPY_SIZE};
}

static Site site_in_block(Emitter *emitter, const Place *place) {
    ShownMember member;
    int32_t rank = 0;
    while (place->member && shown_member(emitter->arena, place->area->block, rank, &member) &&
           strcmp(member.name, place->member->name) != 0)
        rank++;
    return site_of_copy(emitter, copies_of_block(emitter, place->area).first + rank);
}

/* An input is seen as the task that the monitor shows it for has it. */
static const char *designator_of(Emitter *emitter, Place place) {
    Buffer text = {0}, *out = emitter->out;
    const size_t task =
        place.area->kind == AREA_INPUT ? image_part(emitter, place.area)->shown_task : PL7_MAST;
    const Routine reader = {.task = emitter->program->tasks.items[task]};
    place.symbol = NULL;
    emitter->out = &text;
    emitter->routine = &reader;
    put_designator(emitter, &place);
    emitter->routine = NULL;
    emitter->out = out;
    return buffer_finish(&text, emitter->arena);
}

static Site site_of(Emitter *emitter, const Place *place) {
    const Area *area = place->area;
    if (area->block && !(place->member && place->member->field))
        return site_in_block(emitter, place);
    if (area->kind == AREA_STEPS && place->type == TYPE_WORD)
        return site_of_copy(emitter, slot_of(emitter->lowered, place));
    const bool is_system = area->kind == AREA_SYSTEM_BITS || area->kind == AREA_SYSTEM_WORDS;
    const bool is_overlaid_byte = area->type == TYPE_WORD && place->type == TYPE_BYTE;
    Place start = *place;
    start.first /= is_overlaid_byte ? 2 : 1;
    return (Site){
        is_system ? "pl7_system" : "PLC",
        arena_format(emitter->arena, "offsetof(%s, %s)%s",
                     is_system ? "pl7_system_objects" : "struct memory",
                     designator_of(emitter, start),
                     is_overlaid_byte && place->first % 2 ? " + 1" : ""),
        is_channel_area(area) && place->rank == NO_RANK ? area->stride * type_size(area->type) : 0};
}

static const char *type_of(Names *names, const Place *place, Site site, bool is_unsigned) {
    Emitter *emitter = names->emitter;
    if (place->area->block && !place->member)
        return block_view(names, place->area);
    if (place->type == TYPE_INSTANCE)
        return c_name(emitter, place->area->dfb);
    if (place->type == TYPE_TEXT) {
        const char *type = arena_format(emitter->arena, "text_%zu", names->variables.count);
        putf(emitter->out, "    PL7_TEXT_TYPE(%s, %s, %s);\n", type, site.base, site.offset);
        return type;
    }
    if (place->bit != NO_BIT || place->is_packed)
        return place->bit != NO_BIT ? "BOOL" : "WORD";
    const char *element = scalar_type(place->type, is_unsigned);
    return place->length ? table_type(names, element, place->length) : element;
}

static void put_location(Buffer *out, const Place *place, Site site) {
    const int size = place->length ? (int)type_size(place->type) : 0;
    if (place->bit != NO_BIT && place->is_packed) {
        putf(out, " PL7_IN(%s, %d)", site.base, place->bit);
    } else if (place->bit != NO_BIT) {
        putf(out, " PL7_BIT_IN(%s, %d, %d) PL7_SEVEN_ZEROS", site.base, place->bit / 8,
             place->bit % 8);
    } else if (place->is_packed) {
        for (int bit = 0; bit < PACKED_BITS; bit++)
            putf(out, " PL7_BIT_IN(%s, %d, 0)", site.base, bit);
    } else if (size && site.stride && site.stride != size) {
        for (int rank = 0; rank < place->length && rank < MOST_PIECES; rank++)
            putf(out, " PL7_BYTES_IN(%s, %d, %d)", site.base, rank * (int)site.stride, size);
    } else {
        putf(out, " PL7_IN(%s, %d)", site.base, place->type == TYPE_TEXT);
    }
}

static void put_variable(Names *names, const char *name, const Place *place, bool is_unsigned) {
    Emitter *emitter = names->emitter;
    if (place->index || !is_new(emitter->arena, &names->variables, name))
        return;
    const Site site = site_of(emitter, place);
    const char *type = type_of(names, place, site, is_unsigned);
    putf(emitter->out, "    PL7_VARIABLE(%s, %s, %s,", quoted(emitter->arena, name), type,
         site.offset);
    put_location(emitter->out, place, site);
    put(emitter->out, ");\n");
}

static void put_address(Names *names, Place place) {
    if (place.area->block) {
        put_variable(names, place.area->name,
                     &(Place){.area = place.area, .type = TYPE_BLOCK, .bit = NO_BIT}, false);
        if (!place.member)
            return;
    }
    if (place.area->kind < AREA_VARIABLE)
        put_variable(names, place_text(names->emitter->arena, &place), &place, false);
}

static void put_step(Names *names, const Step *step) {
    Arena *arena = names->emitter->arena;
    const Chart *chart = names->emitter->program->chart;
    Place *place =
        place_in(arena, step->expansion ? chart->macros.area : step->graph->area, step->number);
    put_address(names, *place);
    place->type = TYPE_WORD;
    put_address(names, *place);
    if (step->symbol)
        put_variable(names, arena_format(arena, "%s.T", step->symbol->name), place, false);
}

void put_debug_names(Emitter *emitter) {
    const Program *program = emitter->program;
    Names names = {.emitter = emitter};
    put(emitter->out,
        "__attribute__((used)) static void pl7_describe_names(void) {\n    PL7_BEGIN_NAMES();\n");
    put_scalar_types(emitter->out);
    for (size_t rank = 0; rank < program->dfb_types.count; rank++)
        put_dfb_view(&names, program->dfb_types.items[rank]);
    for (size_t rank = 0; rank < program->symbols.count; rank++) {
        const Symbol *symbol = program->symbols.items[rank];
        if (!symbol->place)
            continue;
        put_variable(&names, symbol->name, symbol->place, symbol->declared_type >= TYPE_UDINT);
        put_address(&names, *symbol->place);
    }
    for (int32_t slot = 0; slot < emitter->lowered->slot_count; slot++)
        if (emitter->lowered->slots[slot])
            put_step(&names, emitter->lowered->slots[slot]);
    for (size_t rank = 0; rank < program->accesses.count; rank++)
        put_address(&names, program->accesses.items[rank].place);
    put(emitter->out, "    PL7_END_NAMES();\n}\n\n");
}
