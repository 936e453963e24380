/* The state folder: its lock, and files that are replaced whole or not at all. */
#ifndef PL7_FOLDER_H
#define PL7_FOLDER_H

#include "core/state.h"
#include "host/host.h"

#include <pl7/archive.h>

typedef struct pl7_file {
    uint8_t *bytes;
    size_t size;
} pl7_file;

/* folder.c. Creates and locks the folder, and says why if it cannot. */
bool pl7_open_folder(void);
/* These return 0 or an errno value. */
int pl7_read_file(const char *name, pl7_file *file);
/* If `previous` is not null, the file that is replaced takes that name. */
int pl7_write_file(const char *name, const char *previous, pl7_file file);
/* Renames a damaged file, and says so. */
void pl7_set_aside(const char *name);
/* The highest generation of archive file below `limit`, or 0. */
uint64_t pl7_newest_archive(uint64_t limit);
/* Removes the archive files but those two. */
void pl7_prune_archives(uint64_t kept, uint64_t also_kept);

/* cards.c: the archive cards, through a copy that the saving thread owns. */
typedef struct pl7_archive_name {
    char text[40];
} pl7_archive_name;
pl7_archive_name pl7_archive_file(uint64_t generation);
pl7_restored pl7_inspect_cards(pl7_file file);
/* Takes an inspected file, or an empty one. False if memory ran out. */
bool pl7_load_cards(pl7_file file);
/* On the scan thread: copies the pages that were written. Says whether the copy changed. */
bool pl7_copy_cards(void);
/* Whether anything was ever written to them. */
bool pl7_has_cards(void);
/* The caller frees the bytes, which are null if memory ran out. */
pl7_file pl7_encode_cards(void);

#endif
