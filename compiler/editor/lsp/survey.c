/* Lists what a file declares and what it lacks. */
#include "editor/lsp/survey.h"

#include <string.h>

/* To read a larger one twice at each key would be felt, so its survey waits until it is saved. */
enum { LARGE_FILE = 128 << 10 };

typedef struct Surveyor {
    Arena *arena;
    const Index *index;
    Survey *survey;
} Surveyor;

static void add_key(Surveyor *surveyor, Keys *keys, const char *key) {
    PUSH(surveyor->arena, *keys, arena_string(surveyor->arena, key, strlen(key)));
}

static void claim(Surveyor *surveyor, const char *kind, const char *name) {
    PUSH(surveyor->arena, surveyor->survey->claims,
         arena_format(surveyor->arena, "%s %s", kind, name));
}

static void survey_entity(Surveyor *surveyor, const Entity *entity) {
    Survey *survey = surveyor->survey;
    if (entity->key)
        add_key(surveyor, &survey->offers, entity->key);
    if (entity->key && !entity->is_listed)
        add_key(surveyor, &survey->claims, entity->key);
    if (entity->kind != ENTITY_ADDRESS)
        return;
    for (size_t rank = 0; rank < entity->declarations.count; rank++) {
        const Declaration *item = entity->declarations.items[rank];
        if (item->options || item->value)
            claim(surveyor, "setting of", entity->name);
    }
}

static void survey_configuration(Surveyor *surveyor, const Unit *unit) {
    FOR_EACH (const Declaration, item, unit->declarations) {
        const char *kind = item->keyword ? spelling_of(surveyor->index, item->keyword->span) : "";
        if (item->names)
            claim(surveyor, kind, spelling_of(surveyor->index, item->names->span));
        surveyor->survey->has_hardware |= !same_name(kind, "TASK");
    }
}

/* An export has an event's code, and needs a source for its trigger. */
static void survey_event(Surveyor *surveyor, const Unit *unit) {
    const char *name = spelling_of(surveyor->index, unit->name->span);
    Survey *survey = surveyor->survey;
    claim(surveyor, unit->is_exported ? "code of" : "trigger of", name);
    add_key(surveyor, unit->is_exported ? &survey->needs : &survey->offers,
            arena_format(surveyor->index->arena, "trigger of %s", name));
}

static void survey_unit(Surveyor *surveyor, const Unit *unit) {
    Survey *survey = surveyor->survey;
    survey->is_exported |= unit->is_exported;
    if (unit->kind == UNIT_CONFIGURATION) {
        survey_configuration(surveyor, unit);
    } else if (unit->kind == UNIT_EVENT && unit->name) {
        survey_event(surveyor, unit);
    } else if (unit->kind == UNIT_SECTION && unit->given_name) {
        claim(surveyor, "section", unit->given_name);
    }
    survey->has_code |= unit->kind == UNIT_BARE_CODE || unit->kind == UNIT_SECTION ||
                        (unit->kind >= UNIT_GRAFCET && unit->kind <= UNIT_TRANSITION);
}

static const Survey *make_survey(Arena *arena, Analysis *analysis) {
    const Source *source = analysis->sources.files.items[0];
    Survey *survey = NEW(arena, Survey, .is_sound = !analysis->syntax->is_unsound,
                         .has_errors = analysis->has_syntax_errors);
    const Index *index = index_of(analysis);
    Surveyor surveyor = {arena, index, survey};
    for (size_t rank = 0; rank < index->entities.count; rank++)
        survey_entity(&surveyor, index->entities.items[rank]);
    for (size_t rank = 0; rank < index->missing.count; rank++)
        if (!index->has_steps || strcmp(index->missing.items[rank], CHART_KEY) != 0)
            add_key(&surveyor, &survey->needs, index->missing.items[rank]);
    FOR_EACH (const Unit, unit, analysis->syntax->root.children)
        survey_unit(&surveyor, unit);
    if (index->has_steps) {
        add_key(&surveyor, &survey->claims, CHART_KEY);
        add_key(&surveyor, &survey->offers, CHART_KEY);
    }
    /* Code that only has addresses still goes with the list of symbols that shares its name. */
    add_key(&surveyor, survey->is_exported && !survey->has_code ? &survey->offers : &survey->needs,
            arena_format(index->arena, "symbols of %s", source_stem(index->arena, source)));
    if (read_dialect_heading(source).name.start)
        survey->dialect = analysis->dialect->name;
    return survey;
}

const Survey *survey_of(const Passes *passes, File *file) {
    const bool may_wait =
        file->surveyed_revision && file->is_open && file->text.length > LARGE_FILE;
    if (may_wait || file->surveyed_revision == file->revision)
        return file->survey;
    Analysis *analysis = read_application(passes, (Application){.files = {&file, 1}}, NULL);
    if (!analysis->syntax->is_unsound || !file->survey || !file->survey->is_sound) {
        arena_free(&file->survey_arena);
        file->survey = make_survey(&file->survey_arena, analysis);
    }
    file->surveyed_revision = file->revision;
    free_analysis(analysis);
    return file->survey;
}
