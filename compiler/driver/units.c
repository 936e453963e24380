/* The generated C files: which the cache already holds compiled, and the jobs for the rest. */
#include "driver/driver.h"
#include "support/buffer.h"
#include "support/hash.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* pl7c itself was compiled by the configured compiler. */
#ifdef __clang__
static const char BLOCK_LEVEL[] = "-O2";
#else
/* All of gcc's -O2 that a DFB without loops gains from, in three quarters of the time. */
static const char BLOCK_LEVEL[] =
    "-O1 -fstrict-aliasing -falign-functions -freorder-blocks-algorithm=stc -fpeephole2 "
    "-fexpensive-optimizations -fschedule-insns2 -fipa-ra -foptimize-sibling-calls";
#endif

/* Straight rungs come out of -Og as fast as out of -O2, and several times sooner. */
static const char *default_level(const Toolchain *toolchain, Effort effort) {
    if (toolchain->options->debugs)
        return "-O0";
    if (toolchain->is_bare_metal)
        return "-Os";
    if (effort == EFFORT_BLOCKS && toolchain->has_configured_compiler)
        return BLOCK_LEVEL;
    return effort >= EFFORT_BLOCKS ? "-O2" : "-Og";
}

const char *level_for_effort(const Toolchain *toolchain, Effort effort) {
    const Options *options = toolchain->options;
    const char *level =
        options->optimisation ? options->optimisation : default_level(toolchain, effort);
    return options->debugs ? with_debug_flags(toolchain, level) : level;
}

static const char *path_in(Arena *arena, const char *folder, const CFile *file, char extension) {
    return arena_format(arena, "%s/%s.%c", folder, file->name, extension);
}

static Words command_in(const Toolchain *toolchain, const char *folder, const CFile *file) {
    Arena *arena = toolchain->arena;
    Words command =
        compile_command(toolchain, level_for_effort(toolchain, file->effort),
                        path_in(arena, folder, file, 'c'), path_in(arena, folder, file, 'o'));
    add_word(arena, &command, flag_that_hides(arena, folder));
    /* Link-time optimisation must not learn that the fields' symbols lie inside the memory. */
    if (file->effort == EFFORT_TABLES)
        add_word(arena, &command, "-fno-lto");
    return command;
}

static CacheEntry entry_of_file(const Toolchain *toolchain, uint64_t identity, const CFile *file) {
    const Words command = command_in(toolchain, ".", file);
    Buffer key = {0};
    for (size_t rank = 0; rank < command.count; rank++)
        putf(&key, "%zu:%s\n", strlen(command.items[rank]), command.items[rank]);
    put(&key, file->text);
    const uint64_t hash = hash_quickly(EMPTY_HASH, key.text, key.length);
    return (CacheEntry){.shelf = identity,
                        .name = arena_format(toolchain->arena, "%016" PRIx64 ".o", hash),
                        .key = buffer_finish(&key, toolchain->arena)};
}

static bool find_shelf(const Toolchain *toolchain, CFiles files, uint64_t *shelf) {
    Words includes = {0};
    for (size_t rank = 0; rank < files.count; rank++)
        gather_includes(toolchain->arena, &includes, files.items[rank].text);
    char *folder = get_current_dir_name(); /* which debugging information holds */
    const bool is_known =
        folder &&
        identify_compiler(toolchain, level_for_effort(toolchain, EFFORT_LOOPS), includes, shelf);
    if (is_known)
        *shelf = hash_text(*shelf, folder);
    free(folder);
    return is_known;
}

typedef struct PendingUnit {
    const CFile *file;
    Job job;
} PendingUnit;

/* The longest start first, so that the cores finish together. */
static int costliest_first(const void *left, const void *right) {
    const CFile *a = ((const PendingUnit *)left)->file, *b = ((const PendingUnit *)right)->file;
    return a->cost != b->cost ? (a->cost < b->cost) - (a->cost > b->cost) : (a > b) - (a < b);
}

bool add_units(const Toolchain *toolchain, CFiles files, Jobs *jobs, Words *objects) {
    Arena *arena = toolchain->arena;
    VECTOR(PendingUnit) pending = {0};
    uint64_t shelf = 0;
    /* A single file changes with every edit, and is compiled in no time. */
    const bool uses_cache =
        files.count > 1 && toolchain->cache->folder && find_shelf(toolchain, files, &shelf);
    for (const CFile *file = files.items; file < files.items + files.count; file++) {
        Job job = {.command = command_in(toolchain, toolchain->workspace, file),
                   .cache = uses_cache ? toolchain->cache : NULL,
                   .output = path_in(arena, toolchain->workspace, file, 'o')};
        add_word(arena, objects, job.output);
        if (uses_cache)
            job.entry = entry_of_file(toolchain, shelf, file);
        if (uses_cache && take_from_cache(job.cache, job.entry, job.output))
            continue;
        if (!write_file(path_in(arena, toolchain->workspace, file, 'c'), file->text,
                        strlen(file->text)))
            return false;
        PUSH(arena, pending, ((PendingUnit){file, job}));
    }
    if (pending.count)
        qsort(pending.items, pending.count, sizeof(PendingUnit), costliest_first);
    for (size_t rank = 0; rank < pending.count; rank++)
        PUSH(arena, *jobs, pending.items[rank].job);
    return true;
}
