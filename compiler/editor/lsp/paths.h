/* The names of files, as paths and as URIs. */
#ifndef EDITOR_LSP_PATHS_H
#define EDITOR_LSP_PATHS_H

#include "support/arena.h"

#include <stdbool.h>

/* An absolute path. A URI that names no local file is its own path, which starts with no slash. */
const char *path_of_uri(Arena *arena, const char *uri);
const char *uri_of_path(Arena *arena, const char *path);
/* `path` as seen from `folder`, without . and .. in it. Links stay, as they do in the editor. */
const char *path_from(Arena *arena, const char *folder, const char *path);
/* "" for the root, and null above that or for what is no local file. */
const char *folder_of(Arena *arena, const char *path);
const char *name_in_folder(const char *path);
/* With its dot, or "". */
const char *extension_of(const char *path);
bool is_scenario(const char *path);

#endif
