/* The texts that the server works on: the editor's where it has them open, and else the disk's. */
#ifndef EDITOR_LSP_FILES_H
#define EDITOR_LSP_FILES_H

#include "support/buffer.h"
#include "support/source.h"

#include <jansson.h>
#include <sys/stat.h>

typedef struct File {
    char *path, *uri;
    bool is_open;
    bool is_in_use; /* or else it is forgotten at the next sweep */
    json_int_t version;
    Buffer text;       /* as an editor has it: UTF-8, with any line ends and accents */
    uint64_t revision; /* no other text of any file has had it */
    struct stat stamp; /* of what was read from the disk */

    /* Made from the text when `decode_file` is called. */
    Arena arena;
    uint64_t decoded_revision;
    const Source *source; /* null if it is blank, or has a fault */
    const char *fault;
    VECTOR(uint32_t) line_starts;

    Arena survey_arena;
    const struct Survey *survey;
    uint64_t surveyed_revision; /* 0 asks for a new survey */

    json_t *found, *published; /* diagnostics */
    uint64_t published_revision;
    struct File *next;
} File;

typedef struct Files {
    File *first;
    uint64_t revisions;
} Files;

typedef VECTOR(File *) FileList;

File *find_file(const Files *files, const char *path);
/* Decoded, up to date and in use. Null if it is neither open nor a file that can be read. */
File *use_file(Files *files, const char *path);
File *open_file(Files *files, const char *path, const char *uri);
void close_file(File *file);
/* Puts `text` in the place of the bytes from `start` to `end`. */
void edit_file(Files *files, File *file, size_t start, size_t end, const char *text, size_t length);
void decode_file(File *file);
/* Forgets those that are not in use. */
void sweep_files(Files *files);

#endif
