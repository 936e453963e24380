/* Hover: a declaration, then a paragraph each for the comment, the meaning and the settings. */
#include "editor/lsp/descriptions.h"
#include "editor/lsp/requests.h"

#include <string.h>

static void put_paragraph(Buffer *out, const char *text, bool is_markdown) {
    put(out, text ? "\n\n" : "");
    for (; text && *text; text++) {
        put(out, is_markdown && strchr("\\`*[<", *text) ? "\\" : "");
        put_bytes(out, text, 1);
    }
}

json_t *answer_hover(Request *request) {
    Arena *arena = request->arena;
    const Index *index = index_of(request->analysis);
    const Occurrence *occurrence = occurrence_at(index, request->offset);
    if (!occurrence)
        return NULL;
    const Entity *entity = occurrence->entity, *whole = entity->object->owner;
    const bool is_markdown = request->client->has_markdown;
    const bool is_part =
        whole && whole->address && (entity->object->member || !entity->object->symbols.count);
    Buffer out = {0};
    putf(&out, "%s%s", is_markdown ? "```pl7\n" : "", heading_of(arena, index, entity));
    if (is_part && whole->declarations.count)
        putf(&out, "\n%s", heading_of(arena, index, whole));
    put(&out, is_markdown ? "\n```" : "");
    const char *comment = comment_of(entity);
    put_paragraph(&out, !comment && is_part ? comment_of(whole) : comment, is_markdown);
    put_paragraph(&out, meaning_of(arena, index, entity), is_markdown);
    put_paragraph(&out, settings_of(arena, request->analysis->program, entity), is_markdown);
    return json_pack("{s{ssso}so}", "contents", "kind", is_markdown ? "markdown" : "plaintext",
                     "value", json_text(buffer_finish(&out, arena)), "range",
                     range_of(request->analysis, occurrence->span));
}
