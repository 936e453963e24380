/* Rename. The edited text is read and checked again, and must mean what it did. */
#include "editor/format/format.h"
#include "editor/lsp/requests.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

typedef VECTOR(Replacement) Replacements;
typedef VECTOR(Occurrence) Occurrences;

/* The edits to one file. */
typedef struct Change {
    const File *file;
    json_t *edits;
} Change;

typedef VECTOR(Change) Changes;

static const char *why_not_renamed(const Entity *entity) {
    switch (entity->kind) {
    case ENTITY_ADDRESS: return "is an address: only a symbol for it can be renamed";
    case ENTITY_BUILTIN: return "is built in";
    case ENTITY_FUNCTION: return "is also the name of a function in C, which would not follow";
    case ENTITY_SUBROUTINE:
    case ENTITY_LABEL: return "is a number, and not a name";
    default: return NULL;
    }
}

static const Occurrence *find_subject(Request *request) {
    const Occurrence *occurrence = occurrence_at(index_of(request->analysis), request->offset);
    const char *reason = occurrence ? why_not_renamed(occurrence->entity) : NULL;
    if (reason)
        refuse(request, ERROR_REQUEST_FAILED, "%s %s", occurrence->entity->name, reason);
    return reason ? NULL : occurrence;
}

json_t *answer_prepare_rename(Request *request) {
    const Occurrence *occurrence = find_subject(request);
    return occurrence ? json_pack("{soss}", "range", range_of(request->analysis, occurrence->span),
                                  "placeholder",
                                  spelling_of(index_of(request->analysis), occurrence->span))
                      : NULL;
}

/* As the compiler would read it; null if that is not one name. */
static const char *read_name(const Request *request, json_t *given) {
    Arena *arena = request->arena;
    Sources sources = {0};
    Diagnostics ignored = {.arena = arena, .sources = &sources};
    Syntax syntax = {
        .arena = arena, .diagnostics = &ignored, .lexicon = &request->analysis->dialect->lexicon};
    if (strlen(json_string_value(given)) != json_string_length(given) ||
        add_source(arena, &sources, "", (const uint8_t *)json_string_value(given),
                   json_string_length(given)))
        return NULL;
    const Source *source = sources.files.items[0];
    const bool is_sign = strchr("#=-", *source->text); /* which an M221 has for instructions */
    return !is_sign && is_one_name(&syntax, (Span){source->start, source->start + source->length})
               ? source->text
               : NULL;
}

static int by_start(const void *left, const void *right) {
    const Occurrence *a = left, *b = right;
    return (a->span.start > b->span.start) - (a->span.start < b->span.start);
}

static Occurrences occurrences_of(Arena *arena, const Index *index, size_t entity_rank) {
    Occurrences found = {0};
    for (size_t rank = 0; rank < index->occurrences.count; rank++)
        if (index->occurrences.items[rank].entity->rank == entity_rank)
            PUSH(arena, found, index->occurrences.items[rank]);
    if (found.count)
        qsort(found.items, found.count, sizeof(Occurrence), by_start);
    return found;
}

static const Entity *find_rival(const Index *index, const Entity *entity, const char *name) {
    for (size_t rank = 0; rank < index->entities.count; rank++) {
        const Entity *other = index->entities.items[rank];
        const bool is_apart = entity->kind >= ENTITY_SECTION || other->kind >= ENTITY_SECTION;
        if (other != entity && other->unit && other->owner == entity->owner &&
            (!is_apart || other->kind == entity->kind) && same_name(other->name, name))
            return other;
    }
    return NULL;
}

static size_t width_of(const char *text) {
    size_t width = 0;
    for (; *text; width++)
        pl7_next_character(&text);
    return width;
}

/* A name of another width moves what is to its right, so each rung that has it is drawn again. */
static Replacements plan(const Request *request, const Entity *entity, const char *name) {
    Arena *arena = request->arena;
    const Occurrences places = occurrences_of(arena, index_of(request->analysis), entity->rank);
    const bool keeps_columns = width_of(name) == width_of(entity->name);
    Replacements all = {0};
    for (size_t rank = 0, first = 0; rank < places.count; rank++) {
        const Node *rung = keeps_columns ? NULL : places.items[rank].rung;
        PUSH(arena, all, ((Replacement){places.items[rank].span, name}));
        if (rung && rank + 1 < places.count && places.items[rank + 1].rung == rung)
            continue;
        if (rung) {
            const char *drawing = redraw_rung(arena, request->analysis->diagnostics.sources,
                                              rung_of(rung), all.items + first, all.count - first);
            all.items[first] = (Replacement){rung->span, drawing};
            all.count = first + 1;
        }
        first = all.count;
    }
    return all;
}

static const Source *edited_source(Arena *arena, const Source *source, Replacements all) {
    Buffer text = {0};
    uint32_t copied = source->start;
    for (size_t rank = 0; rank < all.count; rank++) {
        const Replacement *one = &all.items[rank];
        if (one->span.start < source->start || one->span.start > source->start + source->length)
            continue;
        put_bytes(&text, source->text + (copied - source->start), one->span.start - copied);
        put(&text, one->text);
        copied = one->span.end;
    }
    put(&text, source->text + (copied - source->start));
    Sources sources = {0};
    append_source(arena, &sources, source);
    replace_last_source(arena, &sources, buffer_finish(&text, arena), (Provenances){0});
    return sources.files.items[0];
}

/* The first that it did not have before, if that can be told. */
static const char *new_error(const Diagnostics *before, const Diagnostics *after) {
    for (size_t rank = 0; rank < after->list.count; rank++) {
        const Diagnostic *one = &after->list.items[rank];
        if (one->is_error && (rank >= before->list.count ||
                              strcmp(one->message, before->list.items[rank].message) != 0))
            return one->message;
    }
    return "it would spoil the program";
}

/* A name can be captured by a DFB's own, or be read as a keyword, a step or a block's output. */
static bool keeps_meaning(Request *request, const Entity *entity, const char *name,
                          Replacements all) {
    Analysis *before = request->analysis;
    const FileList files = before->application.files;
    const Source **texts = NEW_ARRAY(request->arena, const Source *, files.count);
    for (size_t rank = 0; rank < files.count; rank++) {
        const Source *source = source_of(before, files.items[rank]);
        texts[rank] = source->origins.count ? files.items[rank]->source
                                            : edited_source(request->arena, source, all);
    }
    Analysis *after = read_application(request->workspace->passes, before->application, texts);
    check_application(request->workspace->passes, after);
    const Index *old = index_of(before), *new = index_of(after);
    if (after->diagnostics.error_count > before->diagnostics.error_count)
        refuse(request, ERROR_REQUEST_FAILED, "%s cannot be the new name: %s", name,
               new_error(&before->diagnostics, &after->diagnostics));
    else if (old->occurrences.count != new->occurrences.count ||
             occurrences_of(request->arena, old, entity->rank).count !=
                 occurrences_of(request->arena, new, entity->rank).count)
        refuse(request, ERROR_REQUEST_FAILED,
               "%s cannot be the new name: it has another meaning in some of the code", name);
    free_analysis(after);
    return !request->error;
}

/* It cannot be redrawn, and a shift could join it up otherwise once it is mended. */
static bool is_in_broken_rung(const Sources *sources, const Occurrence *place) {
    return !place->rung && *pl7_skip_blanks(position_at(sources, place->span.start).text) == '|';
}

/* It may be in a file that is not open. */
static const char *first_error_site(const Request *request) {
    const Diagnostics *all = &request->analysis->diagnostics;
    size_t rank = 0;
    while (rank < all->list.count && !all->list.items[rank].is_error)
        rank++;
    return site_at(request->arena, all->sources,
                   rank < all->list.count ? all->list.items[rank].span.start : 1);
}

static bool may_edit(Request *request, const Entity *entity, const char *name) {
    const Sources *sources = request->analysis->diagnostics.sources;
    const Index *index = index_of(request->analysis);
    const Occurrences places = occurrences_of(request->arena, index, entity->rank);
    if (find_rival(index, entity, name))
        refuse(request, ERROR_REQUEST_FAILED, "%s is already declared", name);
    else if (index->syntax->is_unsound)
        refuse(request, ERROR_REQUEST_FAILED,
               "correct the errors first, from %s on: they hide where the units start and end",
               first_error_site(request));
    for (size_t rank = 0; rank < places.count && !request->error; rank++) {
        const uint32_t at = places.items[rank].span.start;
        if (origin_at(sources, at))
            refuse(request, ERROR_REQUEST_FAILED, "%s is in %s, which only its own tool can edit",
                   entity->name, source_at(sources, at)->path);
        else if (is_in_broken_rung(sources, &places.items[rank]))
            refuse(request, ERROR_REQUEST_FAILED,
                   "correct the rung at %s first: it cannot be redrawn",
                   site_at(request->arena, sources, at));
    }
    return !request->error;
}

static bool is_edited(Changes changes, const File *file) {
    for (size_t rank = 0; rank < changes.count; rank++)
        if (changes.items[rank].file == file)
            return true;
    return false;
}

static void add_changes(const Request *request, Changes *changes, Replacements all) {
    const Changes earlier = *changes;
    for (size_t rank = 0; rank < all.count; rank++) {
        const File *file = file_at(request->analysis, all.items[rank].span.start);
        if (is_edited(earlier, file))
            continue;
        if (!changes->count || changes->items[changes->count - 1].file != file)
            PUSH(request->arena, *changes, ((Change){file, json_array()}));
        json_array_append_new(
            changes->items[changes->count - 1].edits,
            edit_of(request->analysis, all.items[rank].span, all.items[rank].text));
    }
}

static void rename_in(Request *request, const Entity *entity, const char *name, Changes *changes) {
    if (!may_edit(request, entity, name))
        return;
    const Replacements all = plan(request, entity, name);
    if (keeps_meaning(request, entity, name, all))
        add_changes(request, changes, all);
}

/* What another application has at the place of the entity's declaration, if it shares that file. */
static const Entity *counterpart(Analysis *own, const Entity *entity, Analysis *other) {
    const Index *index = index_of(own);
    for (size_t rank = 0; rank < index->occurrences.count; rank++) {
        const Occurrence *one = &index->occurrences.items[rank];
        if (one->entity != entity || one->role != ROLE_DECLARES)
            continue;
        const File *file = file_at(own, one->span.start);
        const Source *shared = source_of(other, file);
        const Occurrence *same =
            shared ? occurrence_at(index_of(other),
                                   one->span.start - source_of(own, file)->start + shared->start)
                   : NULL;
        if (same)
            return same->entity;
    }
    return NULL;
}

static json_t *workspace_edit(const Request *request, Changes changes) {
    const bool has_versions = request->client->has_document_changes;
    json_t *all = has_versions ? json_array() : json_object();
    for (size_t rank = 0; rank < changes.count; rank++) {
        const File *file = changes.items[rank].file;
        if (has_versions)
            json_array_append_new(all, json_pack("{s{ssso?}so}", "textDocument", "uri", file->uri,
                                                 "version",
                                                 file->is_open ? json_integer(file->version) : NULL,
                                                 "edits", changes.items[rank].edits));
        else
            json_object_set_new(all, file->uri, changes.items[rank].edits);
    }
    return json_pack("{so}", has_versions ? "documentChanges" : "changes", all);
}

json_t *answer_rename(Request *request) {
    json_t *given = json_object_get(request->parameters, "newName");
    if (!json_is_string(given))
        return refuse(request, ERROR_INVALID_PARAMS, "a rename needs a newName");
    const Occurrence *occurrence = find_subject(request);
    if (!occurrence)
        return request->error
                   ? NULL
                   : refuse(request, ERROR_REQUEST_FAILED, "there is no declared name here");
    const char *name = read_name(request, given);
    if (!name)
        return refuse(request, ERROR_REQUEST_FAILED,
                      "'%s' is not a name, which is a letter, then letters, digits and _, in 128 "
                      "bytes at most",
                      json_string_value(given));
    if (is_reserved(name))
        return refuse(request, ERROR_REQUEST_FAILED, "%s is a reserved word", name);
    Analysis *own = request->analysis;
    Changes changes = {0};
    if (!analyse_other_users(request->workspace, own))
        return refuse(request, ERROR_REQUEST_FAILED,
                      "a file has just changed on the disk: try again");
    FOR_EACH (Analysis, analysis, request->workspace->analyses) {
        const Entity *entity =
            analysis == own ? occurrence->entity : counterpart(own, occurrence->entity, analysis);
        request->analysis = analysis;
        if (entity && !request->error)
            rename_in(request, entity, name, &changes);
    }
    json_t *edit = workspace_edit(request, changes);
    if (request->error)
        json_decref(edit);
    return request->error ? NULL : edit;
}
