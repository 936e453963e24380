/* Writes a place back as PL7. */
#include "model/program.h"
#include "support/buffer.h"

#include <string.h>

static const char *size_letter(Type type) {
    switch (type) {
    case TYPE_BIT: return "";
    case TYPE_BYTE: return "B";
    case TYPE_WORD: return "W";
    case TYPE_REAL: return "F";
    default: return "D";
    }
}

/* A group is named like "%IW3", "%I1.MOD.ERR" or "%NW{1}". */
static void put_channel(Buffer *text, const Place *place) {
    const char *blank = strchr(place->area->name, '_');
    if (blank) {
        putf(text, "%.*s%d", (int)(blank - place->area->name), place->area->name,
             (int)place->first);
        return;
    }
    const char *module = place->area->name + (place->area->type == TYPE_WORD ? 3 : 2);
    putf(text, "%.2s%s", place->area->name,
         size_letter(place->is_packed ? TYPE_WORD : place->type));
    const char *suffix = strstr(module, ".MOD");
    const bool is_module = suffix;
    suffix = suffix ? suffix : strstr(module, ".ERR");
    suffix = suffix ? suffix : strstr(module, ".RANK");
    put_bytes(text, module, suffix ? (size_t)(suffix - module) : strlen(module));
    if (is_module)
        put(text, ".MOD");
    else if (!place->is_packed)
        putf(text, *module == '{' ? "%d" : ".%d", (int)place->first);
    if (strstr(module, ".ERR"))
        put(text, ".ERR");
    if (place->rank != NO_RANK)
        putf(text, ".%d", place->rank);
}

const char *place_text(Arena *arena, const Place *place) {
    const Area *area = place->area;
    Buffer text = {0};
    if (place->instance)
        putf(&text, "%s.", place->instance->name);
    if (area->kind <= AREA_SYSTEM_WORDS) {
        put_bytes(&text, area->name, strlen("%M"));
        put(&text, size_letter(place->type));
        put_number(&text, place->first);
    } else if (is_channel_area(area)) {
        put_channel(&text, place);
    } else if (area->kind == AREA_STEPS) {
        put(&text, area->name);
        if (place->first >= 0)
            putf(&text, "%d", (int)place->first);
        else if (place->first == PL7_STEP_IN)
            put(&text, "IN");
        else if (place->first == PL7_STEP_OUT)
            put(&text, "OUT");
        put(&text, place->type == TYPE_WORD ? ".T" : "");
    } else {
        put(&text, area->name);
        if (place->member)
            putf(&text, strcmp(place->member->name, "W") == 0 ? ".%s%d" : ".%s",
                 place->member->name, (int)place->first);
        else if (area->is_table && !place->index && (!place->length || place->first))
            putf(&text, "[%d]", (int)place->first);
    }
    put(&text, place->index ? "[...]" : "");
    if (place->length > 0 && !place->is_packed && !(area->is_table && place->length == area->count))
        putf(&text, ":%d", (int)place->length);
    if (place->bit != NO_BIT)
        putf(&text, ":X%d", place->bit);
    return buffer_finish(&text, arena);
}
