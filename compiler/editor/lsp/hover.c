/* Hover: a declaration, then a paragraph each for the comment, the meaning and the settings. */
#include "editor/lsp/descriptions.h"
#include "editor/lsp/requests.h"

#include <pl7/text.h>

#include <string.h>

/* No more is escaped than need be, since some editors show the backslashes. */
static bool is_markup(const char *text, const char *at) {
    if (*at == '_')
        return at == text || !(pl7_is_letter(at[-1]) || pl7_is_digit(at[-1]));
    if (*at == '.' || *at == ')')
        return at > text && at == text + strspn(text, "0123456789") && (at[1] == ' ' || !at[1]);
    return strchr(at == text ? "\\`*[<~#>+-" : "\\`*[<~", *at);
}

static void put_paragraph(Buffer *out, const char *text, bool is_markdown) {
    put(out, text ? "\n\n" : "");
    for (const char *at = text; at && *at; at++) {
        put(out, is_markdown && is_markup(text, at) ? "\\" : "");
        put_bytes(out, at, 1);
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
