/* Finds the C compiler and the runtime's files. */
#include "config.h"
#include "driver/driver.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value && value[strspn(value, " \t")] ? value : NULL;
}

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

static const char *own_folder(Arena *arena) {
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path);
    const char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    return slash ? arena_string(arena, path, (size_t)(slash - path)) : PL7C_BINDIR;
}

/* An installation that was moved whole, or staged with DESTDIR, is found from pl7c's own place. */
static const char *installed(Arena *arena, const char *folder, const char *configured) {
    const char *bindir = PL7C_BINDIR;
    size_t shared = 0;
    for (size_t at = 0; bindir[at] && bindir[at] == configured[at]; at++)
        shared = bindir[at] == '/' ? at : shared;
    for (const char *at = bindir + shared; *at; at++)
        folder = *at == '/' && at[1] ? arena_format(arena, "%s/..", folder) : folder;
    const char *moved = arena_format(arena, "%s%s", folder, configured + shared);
    return exists(moved) ? moved : configured;
}

static bool find_runtime(Toolchain *toolchain) {
    Arena *arena = toolchain->arena;
    const char *folder = own_folder(arena);
    toolchain->native_library = arena_format(arena, "%s/../runtime/libpl7rt.a", folder);
    if (exists(toolchain->native_library)) { /* in its build tree */
        toolchain->runtime_sources = PL7C_SOURCE_TREE "/runtime";
        toolchain->include_folder = PL7C_SOURCE_TREE "/runtime/include";
    } else {
        toolchain->native_library = installed(arena, folder, PL7C_LIBDIR "/libpl7rt.a");
        toolchain->runtime_sources = installed(arena, folder, PL7C_DATADIR "/runtime");
        toolchain->include_folder = arena_format(arena, "%s/include", toolchain->runtime_sources);
    }
    return exists(toolchain->include_folder) ||
           complain("the runtime is missing from %s: install pl7c again",
                    toolchain->runtime_sources);
}

const char *find_program(Arena *arena, const char *name) {
    struct stat status;
    const char *path = strchr(name, '/') ? "" : getenv("PATH");
    if (!path)
        path = "/usr/bin:/bin";
    for (size_t length;; path += length + 1) {
        length = strcspn(path, ":");
        const char *candidate =
            arena_format(arena, "%.*s%s%s", (int)length, path, length ? "/" : "", name);
        if (stat(candidate, &status) == 0 && S_ISREG(status.st_mode) &&
            access(candidate, X_OK) == 0)
            return candidate;
        if (!path[length])
            return NULL;
    }
}

static bool refuse_compiler(const Toolchain *toolchain, const char *name) {
    const char *target = toolchain->options->target;
    if (!target || toolchain->options->cc)
        return complain("the C compiler %s was not found%s", name,
                        toolchain->is_native ? ": install the Debian packages gcc and libc6-dev"
                                             : "");
    char *package = arena_format(toolchain->arena, "gcc-%s", target);
    for (char *at = package; (at = strchr(at, '_'));)
        *at = '-';
    return complain(
        "%s was not found: install the Debian package %s%s, or name a compiler with --cc", name,
        package, toolchain->is_bare_metal ? " and libnewlib-arm-none-eabi" : "");
}

static bool names_a_processor(Words words) {
    for (size_t rank = 0; rank < words.count; rank++)
        if (strncmp(words.items[rank], "-mcpu=", strlen("-mcpu=")) == 0 ||
            strncmp(words.items[rank], "-march=", strlen("-march=")) == 0)
            return true;
    return false;
}

/* The word that names the target, as in `ccache arm-none-eabi-gcc` or `clang --target=...`. */
static const char *triple_of(const Toolchain *toolchain) {
    const char *triple = "";
    for (size_t rank = 0; rank < toolchain->compiler.count; rank++) {
        const char *word = toolchain->compiler.items[rank], *slash = strrchr(word, '/');
        const char *name = slash ? slash + 1 : word;
        if (strncmp(word, "--target=", strlen("--target=")) == 0)
            triple = word + strlen("--target=");
        else if (*word != '-' && !*triple && strchr(name, '-'))
            triple = name;
    }
    return toolchain->options->target ? toolchain->options->target : triple;
}

bool find_toolchain(Toolchain *toolchain) {
    Arena *arena = toolchain->arena;
    const Options *options = toolchain->options;
    const char *cc = options->cc || options->target ? options->cc : setting("CC");
    if (cc || !options->target)
        add_split(arena, &toolchain->compiler, cc ? cc : PL7C_CC);
    if (!toolchain->compiler.count)
        add_word(arena, &toolchain->compiler,
                 options->target ? arena_format(arena, "%s-gcc", options->target) : cc);
    const char *name = toolchain->compiler.items[0], *triple = triple_of(toolchain);
    setenv("LC_ALL", "C", 1); /* pl7c reads the tools' messages */
    add_split(arena, &toolchain->user_flags, setting("CFLAGS"));
    toolchain->has_configured_compiler = !options->target && (!cc || strcmp(cc, PL7C_CC) == 0);
    const bool is_default =
        toolchain->has_configured_compiler || (!options->target && strcmp(cc, "cc") == 0);
    toolchain->is_native = is_default && !toolchain->user_flags.count;
    toolchain->is_bare_metal = strstr(triple, "-none-eabi") || strstr(triple, "-elf");
    if (toolchain->is_native)
        add_split(arena, &toolchain->user_flags, PL7C_RUNTIME_FLAGS);
    if (strstr(triple, "arm-none-eabi") && !names_a_processor(toolchain->user_flags) &&
        !names_a_processor(toolchain->compiler))
        add_split(arena, &toolchain->compiler, "-mcpu=cortex-m3 -mthumb");
    if (!(toolchain->compiler_path = find_program(arena, name)))
        return refuse_compiler(toolchain, name);
    if (toolchain->is_bare_metal && options->goal != GOAL_OBJECT)
        return complain("%s has no operating system: use -c, and link the object with the board's "
                        "start-up code",
                        triple);
    for (Service service = 0; service < SERVICE_COUNT; service++)
        if (options->goal == GOAL_OBJECT && options->with[service])
            return complain(
                "--with does not go with -c: only the ordinary executable runs services");
    return find_runtime(toolchain);
}

const char *flag_that_hides(Arena *arena, const char *workspace) {
    return arena_format(arena, "-fdebug-prefix-map=%s=pl7c", workspace);
}

Words compile_command(const Toolchain *toolchain, const char *optimisation, const char *source,
                      const char *object) {
    Arena *arena = toolchain->arena;
    Words command = {0};
    add_words(arena, &command, toolchain->compiler);
    add_split(arena, &command, "-pipe -ffunction-sections -fdata-sections");
    add_split(arena, &command, optimisation);
    add_words(arena, &command, toolchain->user_flags);
    /* After CFLAGS, which must not make arithmetic inexact. */
    add_split(arena, &command, "-std=c11 -fno-fast-math -ffp-contract=off -fno-math-errno -I");
    const char *const rest[] = {toolchain->include_folder, "-c", source, "-o", object};
    for (size_t rank = 0; rank < LENGTH_OF(rest); rank++)
        add_word(arena, &command, rest[rank]);
    return command;
}

/* The user's may choose a linker or a C library that configure did not try. */
const char *linker_flags(const Toolchain *toolchain) {
    const char *given = setting("LDFLAGS");
    return given || !toolchain->is_native ? given : PL7C_PACKING_FLAGS;
}

const char *debian_architecture(const char *target) {
    if (strstr(target, "aarch64"))
        return "arm64";
    if (strstr(target, "gnueabihf"))
        return "armhf";
    return strstr(target, "gnueabi") ? "armel" : "ARCHITECTURE";
}

static const char *c_library_package(const Toolchain *toolchain) {
    if (!toolchain->options->target)
        return "libc6-dev";
    if (toolchain->is_bare_metal)
        return "libnewlib-arm-none-eabi";
    return arena_format(toolchain->arena, "libc6-dev-%s-cross",
                        debian_architecture(toolchain->options->target));
}

bool explain_missing_c_library(const Toolchain *toolchain, const Job *jobs, size_t count) {
    const char *target = toolchain->options->target;
    for (size_t rank = 0;
         !toolchain->options->cc && (target || toolchain->is_native) && rank < count; rank++) {
        if (jobs[rank].has_failed && jobs[rank].log && strstr(jobs[rank].log, ".h: No such file"))
            return !complain("the C library for %s is missing: install the Debian package %s",
                             target ? target : "this machine", c_library_package(toolchain));
    }
    return false;
}

void show_failure(const char *what, const Job *jobs, size_t count) {
    for (size_t rank = 0; rank < count; rank++) {
        if (jobs[rank].has_failed) {
            complain("%s; %s said:", what, jobs[rank].command.items[0]);
            fputs(jobs[rank].log ? jobs[rank].log : "", stderr);
            return;
        }
    }
}
