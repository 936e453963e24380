/* Keeps files, reads them again when the disk's copy changes, and decodes them for the passes. */
#include "editor/lsp/files.h"
#include "editor/lsp/paths.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

static void set_text(char **field, const char *text) {
    *field = memcpy(must_reallocate(*field, strlen(text) + 1), text, strlen(text) + 1);
}

File *find_file(const Files *files, const char *path) {
    FOR_EACH (File, file, files->first)
        if (strcmp(file->path, path) == 0)
            return file;
    return NULL;
}

static File *take_file(Files *files, const char *path) {
    File *file = find_file(files, path);
    if (file)
        return file;
    file = must_reallocate(NULL, sizeof *file);
    *file = (File){.next = files->first};
    set_text(&file->path, path);
    set_text(&file->uri, uri_of_path(&file->arena, path));
    put(&file->text, "");
    return files->first = file;
}

void edit_file(Files *files, File *file, size_t start, size_t end, const char *text,
               size_t length) {
    Buffer *old = &file->text;
    const size_t rest = old->length - end;
    put_bytes(old, text, length); /* only to make room */
    memmove(old->text + start + length, old->text + end, rest);
    memcpy(old->text + start, text, length);
    old->text[old->length = start + length + rest] = '\0';
    file->revision = ++files->revisions;
}

static bool is_utf8(Buffer bytes) {
    json_t *string = json_stringn(bytes.text, bytes.length);
    const bool is_valid = string && strlen(bytes.text) == bytes.length;
    json_decref(string);
    return is_valid;
}

/* UTF-8 is kept as it is, since decoding composes accents, and an editor counts them apart. */
static void take_from_disk(Files *files, File *file, Buffer bytes) {
    char *decoded = must_reallocate(NULL, bytes.length * PL7_DECODED_GROWTH + 1);
    size_t length = 0;
    if (!is_utf8(bytes) &&
        pl7_decode_text((const uint8_t *)bytes.text, bytes.length, decoded, &length)) {
        edit_file(files, file, 0, file->text.length, decoded, length);
    } else {
        const size_t mark = strncmp(bytes.text, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
        edit_file(files, file, 0, file->text.length, bytes.text + mark, bytes.length - mark);
    }
    free(decoded);
}

static bool is_same_stamp(const struct stat *a, const struct stat *b) {
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

static File *follow_disk(Files *files, File *file, const char *path) {
    struct stat stamp;
    if (stat(path, &stamp) != 0 || !S_ISREG(stamp.st_mode))
        return NULL;
    if (file && is_same_stamp(&file->stamp, &stamp))
        return file;
    Buffer bytes = {0};
    Arena scratch = {0};
    const bool is_read = !read_source(&scratch, path, &bytes);
    arena_free(&scratch);
    if (is_read) {
        file = take_file(files, path);
        file->stamp = stamp;
        take_from_disk(files, file, bytes);
    }
    buffer_free(&bytes);
    return is_read ? file : NULL;
}

File *use_file(Files *files, const char *path) {
    File *file = find_file(files, path);
    if (!file || !file->is_open)
        file = follow_disk(files, file, path);
    if (file) {
        file->is_in_use = true;
        decode_file(file);
    }
    return file;
}

File *open_file(Files *files, const char *path, const char *uri) {
    File *file = take_file(files, path);
    set_text(&file->uri, uri);
    file->is_open = true;
    file->surveyed_revision = 0;
    return file;
}

void close_file(File *file) {
    file->is_open = false;
    file->stamp = (struct stat){0};
}

void decode_file(File *file) {
    if (file->decoded_revision == file->revision)
        return;
    Arena *arena = &file->arena;
    const char *text = file->text.text;
    const size_t length = file->text.length;
    Sources sources = {0};
    arena_free(arena);
    file->decoded_revision = file->revision;
    file->fault = strspn(text, " \t\r\n") == length
                      ? NULL
                      : add_source(arena, &sources, as_utf8(arena, name_in_folder(file->path)),
                                   (const uint8_t *)text, length);
    file->source = sources.files.count ? sources.files.items[0] : NULL;
    file->line_starts.items = NULL;
    file->line_starts.count = 0;
    PUSH(arena, file->line_starts, 0);
    for (const char *at = text; *(at += strcspn(at, "\r\n"));) {
        at += at[0] == '\r' && at[1] == '\n' ? 2 : 1;
        PUSH(arena, file->line_starts, (uint32_t)(at - text));
    }
}

void sweep_files(Files *files) {
    for (File **link = &files->first, *file; (file = *link);) {
        if (file->is_in_use) {
            file->is_in_use = false;
            link = &file->next;
            continue;
        }
        *link = file->next;
        free(file->path);
        free(file->uri);
        buffer_free(&file->text);
        arena_free(&file->arena);
        arena_free(&file->survey_arena);
        json_decref(file->published);
        free(file);
    }
}
