/* What decides a C compiler's output, besides the source and the command. The compiler is asked, so
 * that wrappers, specs, response files and -march=native are all seen through. */
#include "driver/driver.h"
#include "support/buffer.h"
#include "support/hash.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static uint64_t hash_stamp(uint64_t hash, const char *path) {
    struct stat status;
    if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return hash;
    const int64_t stamp[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    return hash_bytes(hash, stamp, sizeof stamp);
}

static uint64_t hash_of_setup(const Toolchain *toolchain) {
    static const char *const VARIABLES[] = {
        "CPATH",           "C_INCLUDE_PATH", "COMPILER_PATH",     "GCC_EXEC_PREFIX",
        "LD_LIBRARY_PATH", "LD_PRELOAD",     "SOURCE_DATE_EPOCH", "CCC_OVERRIDE_OPTIONS"};
    uint64_t hash = hash_stamp(EMPTY_HASH, toolchain->compiler_path);
    for (size_t rank = 1; rank < toolchain->compiler.count; rank++) /* as in `ccache gcc` */
        hash = hash_stamp(hash, find_program(toolchain->arena, toolchain->compiler.items[rank]));
    for (size_t rank = 0; rank < LENGTH_OF(VARIABLES); rank++) {
        const char *value = getenv(VARIABLES[rank]);
        hash = hash_text(hash, value ? value : "");
    }
    return hash;
}

/* The workspace has another name each time, and so have the compiler's own files in it. */
static uint64_t hash_report(const Toolchain *toolchain, uint64_t hash, const char *text) {
    for (const char *found; (found = strstr(text, toolchain->workspace));) {
        hash = hash_bytes(hash, text, (size_t)(found - text));
        text = found + strlen(toolchain->workspace);
        text += strcspn(text, " \"'\n");
    }
    return hash_text(hash, text);
}

/* Of the tools, headers, plugins and lists that are named on the lines that start with `lead`. */
static uint64_t hash_named_files(const Toolchain *toolchain, uint64_t hash, const char *text,
                                 const char *lead) {
    for (const char *line = text; (line = strstr(line, lead));) {
        Words words = {0};
        line += strlen(lead);
        add_split(toolchain->arena, &words,
                  arena_string(toolchain->arena, line, strcspn(line, "\n")));
        for (size_t rank = 0; rank < words.count; rank++) {
            const char *word = words.items[rank], *value = strpbrk(word, "=@");
            if (strstr(word, toolchain->workspace))
                continue;
            hash = hash_stamp(hash_stamp(hash, word), value ? value + 1 : NULL);
            if (!rank && !strchr(word, '/')) /* the assembler, on the PATH */
                hash = hash_stamp(hash, find_program(toolchain->arena, word));
        }
    }
    return hash;
}

/* With these it reads or writes files that it does not name. */
static bool has_side_files(Arena *arena, const char *plan) {
    static const char *const FLAGS[] = {"-fprofile",   "-fauto-profile",  "-fbranch-probabilities",
                                        "-coverage",   "-ftest-coverage", "-gsplit-dwarf",
                                        "-split-dwarf"};
    Words words = {0};
    add_split(arena, &words, plan);
    for (size_t word = 0; word < words.count; word++)
        for (size_t rank = 0; rank < LENGTH_OF(FLAGS); rank++)
            if (strncmp(words.items[word], FLAGS[rank], strlen(FLAGS[rank])) == 0)
                return true;
    return false;
}

void gather_includes(Arena *arena, Words *headers, const char *text) {
    static const char LEAD[] = "\n#include <";
    for (const char *at = text; (at = strstr(at, LEAD));) {
        at += strlen(LEAD);
        const char *name = arena_string(arena, at, strcspn(at, ">\n"));
        size_t rank = 0;
        while (rank < headers->count && strcmp(headers->items[rank], name) != 0)
            rank++;
        if (rank == headers->count)
            add_word(arena, headers, name);
    }
}

/* A source may name a header that only some targets have. */
static bool write_probe(Arena *arena, const char *path, Words headers) {
    Buffer text = {0};
    for (size_t rank = 0; rank < headers.count; rank++)
        putf(&text, "#if __has_include(<%s>)\n#include <%s>\n#endif\n", headers.items[rank],
             headers.items[rank]);
    const bool is_written = try_to_write(arena, path, text.text, text.length);
    buffer_free(&text);
    return is_written;
}

bool identify_compiler(const Toolchain *toolchain, const char *flags, Words headers,
                       uint64_t *identity) {
    Arena *arena = toolchain->arena;
    const char *source = arena_format(arena, "%s/probe.c", toolchain->workspace),
               *output = arena_format(arena, "%s/probe.i", toolchain->workspace);
    Job jobs[] = {{.command = compile_command(toolchain, flags, source, output)},
                  {.command = compile_command(toolchain, flags, source, output)}};
    add_split(arena, &jobs[0].command, "-E -dD -w");
    add_word(arena, &jobs[1].command, "-###");
    size_t size = 0;
    /* One at a time, since two would be counted as files at a terminal. */
    if (!write_probe(arena, source, headers) ||
        !run_jobs(arena, &jobs[0], 1, toolchain->options->is_verbose) ||
        !run_jobs(arena, &jobs[1], 1, toolchain->options->is_verbose))
        return false;
    const char *expanded = read_file(arena, output, &size), *plan = jobs[1].log;
    if (!expanded || !plan || !*plan || has_side_files(arena, plan))
        return false;
    uint64_t hash = hash_report(toolchain, hash_of_setup(toolchain), plan);
    hash = hash_named_files(toolchain, hash_report(toolchain, hash, expanded), plan, "\n ");
    *identity = hash_named_files(toolchain, hash, expanded, "\n# 1 ");
    return true;
}
