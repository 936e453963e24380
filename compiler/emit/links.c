/* What a file of code leaves to the linker: where the fields of the memory lie, and which lines its
 * statements are on. Edits elsewhere change both, and so would change every file. The file of
 * tables defines them. */
#include "emit/emitter.h"

#include <string.h>

/* A C compiler's time grows faster than the size of a function. */
enum { FIELDS_A_FUNCTION = 200 };

static void declare_field(Emitter *emitter, const Place *place, const char *symbol) {
    const Area *area = place->instance ? place->instance : place->area;
    const bool is_time = area->kind == AREA_STEPS && place->type != TYPE_BIT;
    const FieldType type = area->kind == AREA_STEPS
                               ? (FieldType){c_type(is_time ? TYPE_WORD : TYPE_BIT), 1}
                               : field_type(emitter, area);
    Buffer *out = &emitter->declarations;
    use_dfb_pins(emitter, area->dfb);
    if (area->dfb)
        putf(out, "PL7_FIELD(_Alignof(struct pins_of_%s)) %s %s", c_name(emitter, area->dfb),
             type.element, symbol);
    else if (area->kind == AREA_WORDS)
        putf(out, "PL7_FIELD(%d) %s %s", WORDS_ALIGNMENT, type.element, symbol);
    else
        putf(out, "PL7_FIELD(_Alignof(%s)) %s %s", type.element, type.element, symbol);
    /* These grow as the program names more of them. */
    if (area->kind == AREA_STEPS || is_channel_area(area))
        put(out, "[]");
    else if (type.count)
        putf(out, "[%d]", (int)type.count);
    put(out, ";\n");
}

static CName *add_symbol(Emitter *emitter, const char *text, const char *path) {
    CName *symbol = NEW(emitter->arena, CName, .text = arena_format(emitter->arena, "%s", text));
    map_put(emitter->arena, &emitter->field_symbols, symbol->text, symbol);
    PUSH(emitter->arena, emitter->linked_fields, ((LinkedField){symbol->text, path}));
    return symbol;
}

static void use_symbol(Emitter *emitter, const Place *place, CName *symbol) {
    if (symbol->declared_in != emitter->file_number)
        declare_field(emitter, place, symbol->text);
    symbol->declared_in = emitter->file_number;
}

void link_field(Emitter *emitter, const Place *place, size_t start) {
    char *text = emitter->out->text + start;
    char *dot = strchr(text, '.');
    if (dot) /* an area of an image is a field of its own */
        *dot = '_';
    CName *symbol = map_find(&emitter->field_symbols, text);
    if (!symbol) {
        char *path = arena_format(emitter->arena, "%s", text + strlen(FIELD_PREFIX));
        if (dot)
            path[dot - text - (ptrdiff_t)strlen(FIELD_PREFIX)] = '.';
        symbol = add_symbol(emitter, text, path);
    }
    use_symbol(emitter, place, symbol);
}

void link_steps(Emitter *emitter, const Place *place) {
    const char *field = place->type == TYPE_BIT ? "X" : "X_time";
    const int first_slot = (int)lowered_area(emitter->lowered, place->area)->first_slot;
    CName *graph = name_note(emitter, place->area);
    if (!graph->text)
        graph->text = c_identifier(emitter, "of_", place->area->name);
    const char *text = arena_format(emitter->arena, "%s%s_%s", FIELD_PREFIX, field, graph->text);
    CName *symbol = map_find(&emitter->field_symbols, text);
    if (!symbol)
        symbol =
            add_symbol(emitter, text, arena_format(emitter->arena, "%s[%d]", field, first_slot));
    use_symbol(emitter, place, symbol);
    put(emitter->out, text);
}

void link_instance(Emitter *emitter, const Place *place) {
    putf(emitter->out, "PL7_PINS(%s, ", c_name(emitter, place->instance->dfb));
    const size_t start = emitter->out->length;
    putf(emitter->out, "%s%s", FIELD_PREFIX, c_name(emitter, place->instance));
    link_field(emitter, place, start);
    put(emitter->out, ").");
}

void link_site(Emitter *emitter, const char *site) {
    const char *symbol = arena_format(emitter->arena, "site_%u_of_%s", ++emitter->site_count,
                                      c_name(emitter, emitter->routine));
    putf(&emitter->declarations, "PL7_FIELD(1) const char pl7_%s[];\n", symbol);
    putf(&emitter->linked_sites, "const char pl7_%s[] = ", symbol);
    put_string(&emitter->linked_sites, site, strlen(site));
    put(&emitter->linked_sites, ";\n");
    putf(emitter->out, "pl7_%s", symbol);
}

void put_links(Emitter *emitter) {
    const size_t count = emitter->linked_fields.count;
    put_bytes(emitter->out, emitter->linked_sites.text, emitter->linked_sites.length);
    buffer_free(&emitter->linked_sites);
    for (size_t rank = 0; rank < count; rank++) {
        const LinkedField *field = &emitter->linked_fields.items[rank];
        if (rank % FIELDS_A_FUNCTION == 0)
            putf(emitter->out, "__attribute__((used)) static void place_fields_%zu(void) {\n",
                 rank);
        putf(emitter->out, "    PL7_PLACE_FIELD(%s, AT(%s));\n", field->symbol, field->path);
        if ((rank + 1) % FIELDS_A_FUNCTION == 0 || rank + 1 == count)
            put(emitter->out, "}\n");
    }
}
