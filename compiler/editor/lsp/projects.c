/* Applications that are spelt out: on pl7c's command line, or on the lines of a project file. */
#include "editor/lsp/applications.h"
#include "editor/lsp/diagnostics.h"
#include "editor/lsp/paths.h"

#include <glob.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

typedef struct Listing {
    const Search *search;
    const char *folder;
    File *project; /* null for the command line */
    uint32_t line;
    FileList files;
} Listing;

static bool has_file(FileList files, const File *file) {
    for (size_t rank = 0; rank < files.count; rank++)
        if (files.items[rank] == file)
            return true;
    return false;
}

bool is_in_any(Applications applications, const File *file) {
    for (size_t rank = 0; rank < applications.count; rank++)
        if (has_file(applications.items[rank].files, file))
            return true;
    return false;
}

static void refuse(const Listing *listing, const char *subject, const char *fault) {
    if (listing->project)
        report_line(listing->project, listing->line,
                    arena_format(listing->search->arena, "%s %s", subject, fault));
}

static bool add_file(Listing *listing, const char *name) {
    Arena *arena = listing->search->arena;
    File *file = use_file(listing->search->files, path_from(arena, listing->folder, name));
    if (file && file->fault)
        refuse(listing, name, file->fault);
    if (file && file->source && !has_file(listing->files, file))
        PUSH(arena, listing->files, file);
    return file;
}

static void add_matches(Listing *listing, const char *name) {
    Buffer pattern = {0};
    for (const char *at = *name == '/' ? "" : listing->folder; *at; at++)
        putf(&pattern, strchr("*?[\\", *at) ? "\\%c" : "%c", *at);
    putf(&pattern, "/%s", name);
    glob_t matches = {0};
    bool has_match = false;
    if (glob(pattern.text, 0, NULL, &matches) == 0)
        for (size_t rank = 0; rank < matches.gl_pathc; rank++)
            has_match |= add_file(listing, matches.gl_pathv[rank]);
    if (!has_match)
        refuse(listing, name, "names no file that can be read");
    globfree(&matches);
    buffer_free(&pattern);
}

typedef struct Finds {
    const File *wanted;
    Applications applications, others; /* with that file, and without */
    const char *options;               /* of a line that names no file */
} Finds;

static void read_arguments(Listing listing, const char *arguments, Finds *finds) {
    const Search *search = listing.search;
    Paths names = {0};
    if (!search->passes->list_files(search->passes, search->arena, arguments, &names)) {
        refuse(&listing, "this line", "is not understood: give it to pl7c --check to see why");
        return;
    }
    for (size_t rank = 0; rank < names.count; rank++)
        if (!add_file(&listing, names.items[rank]))
            add_matches(&listing, names.items[rank]);
    if (!names.count)
        finds->options = arguments;
    Applications *list =
        has_file(listing.files, finds->wanted) ? &finds->applications : &finds->others;
    PUSH(search->arena, *list, ((Application){listing.files, arguments}));
}

static void read_project(Listing listing, Finds *finds) {
    const Source *source = listing.project->source;
    if (listing.project->fault)
        refuse(&listing, PROJECT_FILE, listing.project->fault);
    for (; source && listing.line < source->line_starts.count; listing.line++) {
        const char *text = source->text + source->line_starts.items[listing.line];
        text += strspn(text, " \t");
        if (*text && *text != '\n' && *text != '#')
            read_arguments(listing, arena_string(listing.search->arena, text, strcspn(text, "\n")),
                           finds);
    }
}

static void read_nearest_project(const Search *search, Finds *finds) {
    Arena *arena = search->arena;
    for (const char *folder = finds->wanted->path; (folder = folder_of(arena, folder));) {
        File *project = use_file(search->files, path_from(arena, folder, PROJECT_FILE));
        if (project) {
            read_project((Listing){.search = search, .folder = folder, .project = project}, finds);
            return;
        }
    }
}

/* An edit or a rename in a shared file bears on them too. */
static void add_sharers(Arena *arena, Finds *finds) {
    const Applications own = finds->applications;
    for (size_t rank = 0; rank < finds->others.count; rank++) {
        const Application other = finds->others.items[rank];
        bool shares = false;
        for (size_t at = 0; at < other.files.count; at++)
            shares |= is_in_any(own, other.files.items[at]);
        if (shares)
            PUSH(arena, finds->applications, other);
    }
}

Applications find_applications(const Search *search, File *file) {
    Finds finds = {.wanted = file};
    char folder[PATH_MAX];
    read_arguments(
        (Listing){.search = search, .folder = getcwd(folder, sizeof folder) ? folder : ""}, NULL,
        &finds);
    if (!finds.applications.count)
        read_nearest_project(search, &finds);
    add_sharers(search->arena, &finds);
    if (!finds.applications.count)
        PUSH(search->arena, finds.applications,
             ((Application){find_neighbours(search, file), finds.options}));
    return finds.applications;
}
