/* The names by which an application's objects are reached from outside. */
#include "emit/emitter.h"
#include "model/exchange_blocks.h"
#include "model/pinout.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

enum { MOST_NAMED_ELEMENTS = 64 };

typedef struct Entry {
    const char *name, *fields;
} Entry;

typedef struct Directory {
    Emitter *emitter;
    VECTOR(Entry) entries;
} Directory;

static void add(Directory *directory, const char *name, const char *format, ...) PRINTF_LIKE(3);

static void add(Directory *directory, const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    PUSH(directory->emitter->arena, directory->entries,
         ((Entry){name, arena_vformat(directory->emitter->arena, format, arguments)}));
    va_end(arguments);
}

static const char *public_type(Type type) {
    static const char *const TYPES[] = {
        [TYPE_BIT] = "PL7_BIT",     [TYPE_BYTE] = "PL7_BYTE", [TYPE_WORD] = "PL7_WORD",
        [TYPE_DWORD] = "PL7_DWORD", [TYPE_REAL] = "PL7_REAL", [TYPE_UDINT] = "PL7_UDINT",
        [TYPE_TIME] = "PL7_TIME",   [TYPE_DATE] = "PL7_DATE", [TYPE_TOD] = "PL7_TOD",
        [TYPE_DT] = "PL7_DT",       [TYPE_TEXT] = "PL7_TEXT"};
    return TYPES[type];
}

static void add_memory(Directory *directory, const Area *area, const char *name,
                       const char *prefix) {
    Arena *arena = directory->emitter->arena;
    if (area->count)
        add(directory, name,
            ".kind = PL7_ENTRY_MEMORY, .type = %s, .offset = AT(%s%s), .count = %d%s%s%s",
            public_type(area->type), prefix, c_name(directory->emitter, area), (int)area->count,
            area->has_history ? arena_format(arena, ", .history = AT(%sold_%s)", prefix,
                                             c_name(directory->emitter, area))
                              : "",
            area->is_table ? ", .is_table = true" : "",
            area->stride ? arena_format(arena, ", .stride = %d", (int)area->stride) : "");
}

/* State files key their records on these names, so they must never change. */
static void add_hidden(Directory *directory, const char *owner, const char *role, const char *field,
                       const char *history, int32_t size) {
    Arena *arena = directory->emitter->arena;
    if (size)
        add(directory, arena_format(arena, "%s %s", owner, role),
            ".kind = PL7_ENTRY_HIDDEN, .offset = AT(%s), .count = %d%s", field, (int)size,
            history ? arena_format(arena, ", .history = AT(%s)", history) : "");
}

static void add_image(Directory *directory, const Area *area, const char *image, bool has_history) {
    const char *history = arena_format(directory->emitter->arena, "old_%s.%s", image,
                                       c_name(directory->emitter, area));
    add_hidden(directory, area->name, image, history + strlen("old_"), has_history ? history : NULL,
               area_bytes(area));
}

static void add_channels(Directory *directory, const Area *area) {
    Emitter *emitter = directory->emitter;
    const ImagePart *part = image_part(emitter, area);
    add(directory, area->name,
        ".kind = PL7_ENTRY_%s, .type = %s, .offset = %d, .count = %d, .stride = %d, .task = %d",
        area->kind == AREA_INPUT ? "INPUT" : "OUTPUT", public_type(area->type), (int)part->offset,
        (int)area->count, (int)area->stride, part->shown_task);
    if (area->kind == AREA_OUTPUT)
        add_image(directory, area, "out", emitter->outputs_have_history);
    if (area->kind == AREA_OUTPUT && emitter->lowered->claims_outputs)
        add_image(directory, area, "claims", false);
    for (size_t rank = 0; area->kind == AREA_INPUT && rank < emitter->program->tasks.count; rank++)
        if (emitter->images[rank].reads_inputs)
            add_image(directory, area, emitter->program->tasks.items[rank]->name,
                      emitter->images[rank].has_history);
}

static void add_steps(Directory *directory, const Graph *graph) {
    Arena *arena = directory->emitter->arena;
    const Area *area = graph->area;
    const int first = (int)lowered_area(directory->emitter->lowered, area)->first_slot,
              count = (int)area->count + (graph->macro ? 2 : 0);
    add(directory, area->name,
        ".kind = PL7_ENTRY_STEPS, .offset = %d, .history = AT(X), .count = %d", first, count);
    add_hidden(directory, area->name, "active", arena_format(arena, "X[%d]", first), NULL, count);
    add_hidden(directory, area->name, "time", arena_format(arena, "X_time[%d]", first), NULL,
               count * 2);
    add_hidden(directory, area->name, "since", arena_format(arena, "X_since[%d]", first), NULL,
               count * 8);
    if (defers_changes(directory->emitter->program))
        add_hidden(directory, area->name, "changes", arena_format(arena, "X_changes[%d]", first),
                   NULL, count);
}

static void add_exchange_block(Directory *directory, const Area *area) {
    const ExchangeMember *row;
    for (int32_t rank = 0; (row = exchange_member(area->block, rank)); rank++)
        add(directory,
            arena_format(directory->emitter->arena, "%s.%s", area->name, row->member.name),
            ".kind = PL7_ENTRY_MEMORY, .type = %s, .offset = AT(%s.%s), .count = 1%s",
            public_type(row->member.type), c_name(directory->emitter, area), row->member.field,
            row->member.is_writable ? "" : ", .is_read_only = true");
}

static void add_areas(Directory *directory) {
    static const char *const BLOCK_KINDS[] = {"TIMER",   "TIMER7",   "MONOSTABLE",
                                              "COUNTER", "REGISTER", "DRUM"};
    const Program *program = directory->emitter->program;
    add_memory(directory, &program->bits, "%M", "");
    add_memory(directory, &program->words, "%MW", "");
    add_memory(directory, &program->constants, "%KW", "");
    for (size_t rank = 0; rank < program->areas.count; rank++) {
        const Area *area = program->areas.items[rank];
        if (area->block && is_exchange_block(area->block))
            add_exchange_block(directory, area);
        else if (area->block)
            add(directory, area->name, ".kind = PL7_ENTRY_%s, .offset = AT(%s)%s",
                BLOCK_KINDS[area->block->family - PL7_AREA_TIMER], c_name(directory->emitter, area),
                area->block->options[BLOCK_IS_LOCKED] ? ", .is_read_only = true" : "");
        else if (area->kind == AREA_MODULE)
            add_memory(directory, area, area->name, "");
        else if (is_channel_area(area) && area->count)
            add_channels(directory, area);
    }
    if (!program->chart)
        return;
    add_steps(directory, &program->chart->main);
    add_steps(directory, &program->chart->macros);
    for (size_t rank = 0; rank < program->chart->steps.count; rank++)
        if (program->chart->steps.items[rank]->expansion)
            add_steps(directory, program->chart->steps.items[rank]->expansion);
}

static bool is_alias(const Symbol *symbol) {
    return symbol->place && symbol->place->area->kind != AREA_VARIABLE;
}

static void add_alias(Directory *directory, const Symbol *symbol) {
    Buffer address = {0};
    const char *text = place_text(directory->emitter->arena, symbol->place);
    put_string(&address, text, strlen(text));
    /* PC3000's unsigned and time types can be located in plain memory. */
    if (symbol->declared_type >= TYPE_UDINT)
        putf(&address, ", .type = %s", public_type(symbol->declared_type));
    add(directory, symbol->name, ".address = %s", address.text);
    buffer_free(&address);
}

static int by_name(const void *a, const void *b) {
    return pl7_compare_names(((const Entry *)a)->name, ((const Entry *)b)->name);
}

void put_directory(Emitter *emitter) {
    const Program *program = emitter->program;
    Directory directory = {.emitter = emitter};
    add_areas(&directory);
    for (size_t rank = 0; rank < emitter->leaves.count; rank++) {
        const Leaf *leaf = &emitter->leaves.items[rank];
        add_memory(&directory, leaf->area, leaf->name, leaf->prefix);
        if (leaf->area->role == UNIT_VAR_PUBLIC)
            add_hidden(&directory, leaf->name, "saved",
                       arena_format(emitter->arena, "setting_%zu", rank), NULL,
                       area_bytes(leaf->area));
    }
    for (size_t rank = 0; rank < program->symbols.count; rank++)
        if (is_alias(program->symbols.items[rank]))
            add_alias(&directory, program->symbols.items[rank]);
    for (size_t rank = PL7_FAST; rank < program->tasks.count; rank++) {
        const Task *task = program->tasks.items[rank];
        if (emitter->lowered->task_mains[rank])
            add_hidden(&directory, task->name, "flags",
                       arena_format(emitter->arena, "%s_flags", task->name), NULL, PL7_TASK_FLAGS);
    }
    if (emitter->uses_backup)
        add_hidden(&directory, "%MW", "backup", "backup", NULL, sizeof(pl7_backup));
    emitter->entry_count = directory.entries.count;
    if (!directory.entries.count)
        return;
    qsort(directory.entries.items, directory.entries.count, sizeof(Entry), by_name);
    put(emitter->out, "const pl7_entry pl7_directory[] = {\n");
    for (size_t rank = 0; rank < directory.entries.count; rank++) {
        put(emitter->out, "    {.name = ");
        put_string(emitter->out, directory.entries.items[rank].name,
                   strlen(directory.entries.items[rank].name));
        putf(emitter->out, ", %s},\n", directory.entries.items[rank].fields);
    }
    put(emitter->out, "};\n\n");
}

enum { MOST_INDEXED_INPUTS = 16 };

typedef struct Listing {
    Emitter *emitter;
    NameMap listed; /* by address */
    Buffer names;
} Listing;

static void list_name(Listing *listing, const char *address, const char *name) {
    if (map_find(&listing->listed, address))
        return;
    map_put(listing->emitter->arena, &listing->listed, address, listing);
    put_bytes(&listing->names, name, strlen(name) + 1);
}

static void list_place(Listing *listing, Place place, const char *symbol) {
    static const char *const MEMBERS[] = {"QV", "DRV", "RV", "DV", "EFO", "S"};
    Arena *arena = listing->emitter->arena;
    const AreaKind kind = place.area->kind;
    if (place.index || kind >= AREA_VARIABLE || (place.length && place.type == TYPE_BYTE))
        return;
    const char *address = place_text(arena, &place);
    if (place.type == TYPE_BLOCK && is_exchange_block(place.area->block)) {
        for (const char *const *pin = pinout_of(place.area)->outputs; *pin; pin++)
            list_name(listing, arena_format(arena, "%s.%s", address, *pin),
                      arena_format(arena, "%s.%s", symbol ? symbol : address, *pin));
    } else if (place.type == TYPE_BLOCK) {
        for (const char *member = MEMBERS[place.area->block->family - PL7_AREA_TIMER]; *member;
             member++)
            list_name(listing, arena_format(arena, "%s.%c", address, *member),
                      arena_format(arena, "%s.%c", symbol ? symbol : address, *member));
    } else if (!place.length || symbol) {
        list_name(listing, address, symbol ? symbol : address);
    } else {
        const int32_t count = place.length;
        place.length = 0;
        place.is_packed = false;
        for (int32_t rank = 0; rank < count && rank < MOST_NAMED_ELEMENTS; rank++) {
            list_place(listing, place, NULL);
            if (place.rank == NO_RANK)
                place.first += is_channel_area(place.area) ? 1 : element_step(&place);
            else
                place.rank = (int16_t)(place.rank + element_step(&place));
        }
    }
}

void put_indexed_inputs(Emitter *emitter) {
    const Program *program = emitter->program;
    Listing listing = {.emitter = emitter};
    for (size_t rank = 0; rank < program->accesses.count; rank++) {
        Place place = program->accesses.items[rank].place;
        if (!place.index || place.area->kind != AREA_INPUT)
            continue;
        place.index = NULL;
        place.length = MOST_INDEXED_INPUTS;
        list_place(&listing, place, NULL);
    }
    put(emitter->out, "    .indexed_inputs = ");
    put_string(emitter->out, listing.names.text ? listing.names.text : "", listing.names.length);
    put(emitter->out, ",\n");
    buffer_free(&listing.names);
}

/* What a trace records, and the console and the monitor show: under its symbol if it has one. */
void put_named_objects(Emitter *emitter) {
    const Program *program = emitter->program;
    Listing listing = {.emitter = emitter};
    for (size_t rank = 0; rank < program->symbols.count; rank++)
        if (is_alias(program->symbols.items[rank]))
            list_place(&listing, *program->symbols.items[rank]->place,
                       program->symbols.items[rank]->name);
    for (size_t rank = 0; program->chart && rank < program->chart->steps.count; rank++)
        list_name(&listing, program->chart->steps.items[rank]->name,
                  program->chart->steps.items[rank]->name);
    for (size_t rank = 0; rank < emitter->leaves.count; rank++)
        list_name(&listing, emitter->leaves.items[rank].name, emitter->leaves.items[rank].name);
    for (size_t rank = 0; rank < program->accesses.count; rank++)
        list_place(&listing, program->accesses.items[rank].place, NULL);
    put(emitter->out, "static const char named_objects[] =\n    ");
    put_string(emitter->out, listing.names.text, listing.names.length);
    put(emitter->out, ";\n\n");
    buffer_free(&listing.names);
}
