/* Tells from the files of a folder which of them make one application.
 *
 * They all do, unless two of them look like rival programs. An application then grows from the file
 * in hand, by whichever file is tied to it by more names than the two both declare. */
#include "editor/lsp/applications.h"
#include "editor/lsp/paths.h"
#include "editor/lsp/survey.h"
#include "import/m221/project.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Neighbour {
    File *file;
    const Survey *survey;
    bool has_scenario; /* of its own name, as a whole program has */
    bool is_member;
} Neighbour;

typedef VECTOR(Neighbour) Neighbours;

/* Each map leads from a key to the member that first had it. */
typedef struct Group {
    Arena *arena;
    NameMap claims, offers, needs;
    const char *dialect;
    bool has_scenario, has_plain_code; /* the second: of a file that names no dialect */
} Group;

static const char *const SOURCE_EXTENSIONS[] = {".st",  ".il",  ".ld",  ".gr7",
                                                ".pl7", ".fef", ".scy", NULL};

static void add_path(const Search *search, Paths *paths, const char *path) {
    const char *extension = extension_of(path);
    if (*name_in_folder(path) != '.' &&
        (name_rank(extension, SOURCE_EXTENSIONS) >= 0 || same_name(extension, ".txt")))
        PUSH(search->arena, *paths, path);
}

static int by_name(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* A file that is open need not be on the disk yet. Some are listed twice. */
static Paths list_folder(const Search *search, const File *own, const char *folder) {
    Arena *arena = search->arena;
    Paths paths = {0};
    PUSH(arena, paths, own->path);
    FOR_EACH (const File, file, search->files->first)
        if (file->is_open && *file->path == '/' &&
            strcmp(folder_of(arena, file->path), folder) == 0)
            add_path(search, &paths, file->path);
    DIR *listing = opendir(*folder ? folder : "/");
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        add_path(search, &paths, arena_format(arena, "%s/%s", folder, entry->d_name));
    if (listing)
        closedir(listing);
    qsort(paths.items, paths.count, sizeof(const char *), by_name);
    return paths;
}

static bool has_scenario(Arena *arena, const char *path) {
    const int length = (int)(strlen(path) - strlen(extension_of(path)));
    return access(arena_format(arena, "%.*s.scn", length, path), F_OK) == 0;
}

/* A .txt may be any note, and a .ld a linker script. */
static bool may_belong(const Search *search, File *file) {
    if (!file || !file->source || is_xml(file->source))
        return false;
    const char *extension = extension_of(file->path);
    if (same_name(extension, ".txt"))
        return survey_of(search->passes, file)->is_exported;
    return !same_name(extension, ".ld") || strcasestr(file->source->text, "RUNG") ||
           !survey_of(search->passes, file)->has_errors;
}

static Neighbours list_neighbours(const Search *search, const File *own, const char *folder) {
    const Paths paths = list_folder(search, own, folder);
    Neighbours all = {0};
    for (size_t rank = 0; rank < paths.count; rank++) {
        if (rank && strcmp(paths.items[rank], paths.items[rank - 1]) == 0)
            continue;
        File *file = use_file(search->files, paths.items[rank]);
        if (file == own || may_belong(search, file))
            PUSH(search->arena, all, ((Neighbour){.file = file}));
    }
    for (Neighbour *one = all.items; all.count > 1 && one < all.items + all.count; one++) {
        one->survey = survey_of(search->passes, one->file);
        one->has_scenario = one->survey->has_code && has_scenario(search->arena, one->file->path);
    }
    return all;
}

static void add_keys(Arena *arena, NameMap *map, Keys keys, Neighbour *owner) {
    for (size_t rank = 0; rank < keys.count; rank++)
        if (!map_find(map, keys.items[rank]))
            map_put(arena, map, keys.items[rank], owner);
}

static void add_claims(Group *group, Neighbour *one) {
    const Survey *survey = one->survey;
    add_keys(group->arena, &group->claims, survey->claims, one);
    group->dialect = survey->dialect ? survey->dialect : group->dialect;
    group->has_scenario |= one->has_scenario;
    group->has_plain_code |= survey->has_code && !survey->dialect;
}

static bool is_foreign(const Group *group, const Survey *survey) {
    return group->dialect && survey->dialect && strcmp(group->dialect, survey->dialect) != 0;
}

typedef struct Clashes {
    size_t all;
    size_t of_peers; /* with a file that also has code, or that also has none */
} Clashes;

static Clashes count_clashes(const Group *group, const Neighbour *one) {
    const Survey *survey = one->survey;
    Clashes clashes = {0};
    for (size_t rank = 0; rank < survey->claims.count; rank++) {
        const Neighbour *other = map_find(&group->claims, survey->claims.items[rank]);
        clashes.all += other != NULL;
        clashes.of_peers += other && other->survey->has_code == survey->has_code;
    }
    return clashes;
}

/* Signs of a program apart that would give no error. */
static size_t count_doubts(const Group *group, const Neighbour *one) {
    const Survey *survey = one->survey;
    const bool differs_in_heading =
        survey->dialect ? group->has_plain_code && !group->dialect : group->dialect != NULL;
    return (size_t)(one->has_scenario && group->has_scenario) +
           (survey->has_code && differs_in_heading);
}

/* To add such a file on a guess would bring errors, or hide them all. */
static bool stands_alone(const Neighbour *one) {
    const Survey *survey = one->survey;
    return survey->has_code && ((survey->has_hardware && !survey->is_exported) ||
                                (!survey->is_sound && !one->file->is_open));
}

static bool has_rivals(Arena *arena, Neighbours all) {
    Group group = {.arena = arena};
    for (Neighbour *one = all.items; one < all.items + all.count; one++) {
        if (stands_alone(one) || is_foreign(&group, one->survey) || count_doubts(&group, one) ||
            count_clashes(&group, one).of_peers)
            return true;
        add_claims(&group, one);
    }
    return false;
}

static size_t count_ties(const Group *group, const Survey *survey) {
    size_t ties = 0;
    for (size_t rank = 0; rank < survey->needs.count; rank++)
        ties += map_find(&group->offers, survey->needs.items[rank]) != NULL;
    for (size_t rank = 0; rank < survey->offers.count; rank++)
        ties += map_find(&group->needs, survey->offers.items[rank]) &&
                !map_find(&group->offers, survey->offers.items[rank]);
    return ties;
}

/* 0 if it does not belong. A file that mostly repeats a peer is another version of that. */
static size_t closeness(const Group *group, const Neighbour *one) {
    const size_t ties = is_foreign(group, one->survey) ? 0 : count_ties(group, one->survey);
    if (!ties)
        return 0;
    const Clashes clashes = count_clashes(group, one);
    const size_t against = clashes.all + count_doubts(group, one);
    const bool is_version = 2 * clashes.of_peers > one->survey->claims.count;
    return ties > against && !is_version ? ties - against : 0;
}

static Neighbour *find_closest(const Group *group, Neighbours all) {
    Neighbour *closest = NULL;
    size_t most = 0;
    for (Neighbour *one = all.items; one < all.items + all.count; one++) {
        const size_t own = one->is_member ? 0 : closeness(group, one);
        closest = own > most ? one : closest;
        most = own > most ? own : most;
    }
    return closest;
}

static void grow_from(Arena *arena, Neighbours all, const File *own) {
    Group group = {.arena = arena};
    Neighbour *one = all.items;
    while (one->file != own)
        one++;
    for (; one; one = find_closest(&group, all)) {
        one->is_member = true;
        add_claims(&group, one);
        add_keys(arena, &group.offers, one->survey->offers, one);
        add_keys(arena, &group.needs, one->survey->needs, one);
    }
}

FileList find_neighbours(const Search *search, File *file) {
    Arena *arena = search->arena;
    const char *folder = is_xml(file->source) ? NULL : folder_of(arena, file->path);
    const Neighbours all = folder ? list_neighbours(search, file, folder) : (Neighbours){0};
    FileList files = {0};
    if (all.count < 2) {
        PUSH(arena, files, file);
        return files;
    }
    const bool is_divided = has_rivals(arena, all);
    if (is_divided)
        grow_from(arena, all, file);
    for (size_t rank = 0; rank < all.count; rank++)
        if (!is_divided || all.items[rank].is_member)
            PUSH(arena, files, all.items[rank].file);
    return files;
}
