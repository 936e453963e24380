/* Percent-encoding, and the parts of a path. */
#include "editor/lsp/paths.h"
#include "support/buffer.h"

#include <pl7/text.h>

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Null unless it is a file of this host. */
static const char *local_part(const char *uri) {
    static const char *const STARTS[] = {"file:///", "file://localhost/"};
    for (size_t row = 0; row < LENGTH_OF(STARTS); row++)
        if (strncasecmp(uri, STARTS[row], strlen(STARTS[row])) == 0)
            return uri + strlen(STARTS[row]);
    const size_t length = strlen("file:/");
    return strncasecmp(uri, "file:/", length) == 0 && uri[length] != '/' ? uri + length : NULL;
}

const char *path_of_uri(Arena *arena, const char *uri) {
    const char *at = local_part(uri);
    if (!at)
        return uri;
    char *path = arena_allocate(arena, strlen(at) + 1), *end = path;
    while (*at) {
        const bool is_escape = *at == '%' && isxdigit((uint8_t)at[1]) && isxdigit((uint8_t)at[2]);
        *end++ = is_escape ? (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16) : *at;
        at += is_escape ? 3 : 1;
    }
    return path_from(arena, "", path);
}

const char *uri_of_path(Arena *arena, const char *path) {
    Buffer uri = {0};
    put(&uri, "file://");
    for (; *path; path++)
        if (pl7_is_letter(*path) || pl7_is_digit(*path) || strchr("/-._~", *path))
            put_bytes(&uri, path, 1);
        else
            putf(&uri, "%%%02X", (uint8_t)*path);
    return buffer_finish(&uri, arena);
}

const char *path_from(Arena *arena, const char *folder, const char *path) {
    const char *rest = arena_format(arena, "%s/%s", *path == '/' ? "" : folder, path);
    char *whole = arena_allocate(arena, strlen(rest) + 1);
    size_t used = 0;
    for (size_t length; *(rest += strspn(rest, "/")); rest += length) {
        length = strcspn(rest, "/");
        if (length == 2 && strncmp(rest, "..", 2) == 0) {
            while (used && whole[--used] != '/')
                continue;
        } else if (length != 1 || *rest != '.') {
            whole[used++] = '/';
            memcpy(whole + used, rest, length);
            used += length;
        }
    }
    whole[used] = '\0';
    return whole;
}

const char *folder_of(Arena *arena, const char *path) {
    return *path == '/' ? arena_string(arena, path, (size_t)(name_in_folder(path) - 1 - path))
                        : NULL;
}

const char *name_in_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *extension_of(const char *path) {
    const char *dot = strrchr(name_in_folder(path), '.');
    return dot ? dot : "";
}

bool is_scenario(const char *path) {
    return strcasecmp(extension_of(path), ".scn") == 0;
}
