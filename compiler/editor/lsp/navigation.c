/* Definition, references and highlights. A symbol and its address are one object. */
#include "editor/lsp/requests.h"

#include <stdlib.h>

typedef VECTOR(Span) Spans;

static const Entity *entity_under(Request *request) {
    const Occurrence *occurrence = occurrence_at(index_of(request->analysis), request->offset);
    return occurrence ? occurrence->entity : NULL;
}

static int by_start(const void *left, const void *right) {
    const Span *a = left, *b = right;
    return (a->start > b->start) - (a->start < b->start);
}

static Spans sorted(Spans spans) {
    if (spans.count)
        qsort(spans.items, spans.count, sizeof(Span), by_start);
    return spans;
}

/* Of the entity itself, or with `of_object`, of anything that stands for the same object. */
static Spans find_declarations(Request *request, const Entity *entity, bool of_object) {
    const Index *index = index_of(request->analysis);
    Spans spans = {0};
    for (size_t rank = 0; rank < index->occurrences.count; rank++) {
        const Occurrence *one = &index->occurrences.items[rank];
        if (one->role == ROLE_DECLARES &&
            (of_object ? one->entity->object == entity->object : one->entity == entity))
            PUSH(request->arena, spans, one->span);
    }
    return sorted(spans);
}

static Spans find_references(Request *request, const Entity *entity, bool with_declarations) {
    const Index *index = index_of(request->analysis);
    Spans spans = {0};
    for (size_t rank = 0; rank < index->occurrences.count; rank++) {
        const Occurrence *one = &index->occurrences.items[rank];
        if (one->entity->object == entity->object &&
            (one->role == ROLE_USES || (one->role == ROLE_DECLARES && with_declarations)))
            PUSH(request->arena, spans, one->span);
    }
    return sorted(spans);
}

static json_t *locations_of(const Request *request, Spans spans) {
    json_t *locations = json_array();
    for (size_t rank = 0; rank < spans.count; rank++)
        json_array_append_new(locations, location_of(request->analysis, spans.items[rank]));
    return locations;
}

/* A part that has no declaration, such as %TM0.Q, leads to its whole's. */
json_t *answer_definition(Request *request) {
    for (const Entity *entity = entity_under(request); entity; entity = entity->owner) {
        const Spans spans = find_declarations(request, entity, entity->kind == ENTITY_ADDRESS);
        if (spans.count)
            return locations_of(request, spans);
    }
    return NULL;
}

json_t *answer_references(Request *request) {
    const Entity *entity = entity_under(request);
    const bool with_declarations =
        json_is_true(json_at(request->parameters, "context", "includeDeclaration", NULL));
    return entity ? locations_of(request, find_references(request, entity, with_declarations))
                  : NULL;
}

json_t *answer_highlights(Request *request) {
    const Entity *entity = entity_under(request);
    const Spans spans = entity ? find_references(request, entity, true) : (Spans){0};
    json_t *highlights = json_array();
    for (size_t rank = 0; rank < spans.count; rank++)
        if (file_at(request->analysis, spans.items[rank].start) == request->file)
            json_array_append_new(
                highlights,
                json_pack("{so}", "range", range_of(request->analysis, spans.items[rank])));
    return highlights;
}
