/* Supplies the runtime's archives. Any but the native one is built from its installed sources on
 * first use, into a cache that is keyed by the compiler, the flags, those sources and their
 * headers. */
#include "driver/driver.h"
#include "support/hash.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const Archive HOSTED = {
    "pl7rt",
    "library library/m221 library/pc3000 host host/commands host/debugger "
    "host/coverage host/explore host/testing host/storage host/realtime core notation",
    NULL,
    NULL,
    NULL,
    NULL};
static const Archive FREE_STANDING = {
    "pl7rt", "library library/m221 library/pc3000 core notation", NULL, NULL, NULL, NULL};
static const Archive COMMON = {.name = "pl7common", .folders = "services/common"};

static Words files_matching(const Toolchain *toolchain, const char *folder, const char *pattern) {
    Words paths = {0};
    glob_t found;
    char *escaped = NEW_ARRAY(toolchain->arena, char, 2 * strlen(toolchain->runtime_sources) + 1),
         *end = escaped;
    for (const char *at = toolchain->runtime_sources; *at; *end++ = *at++)
        if (strchr("*?[\\", *at))
            *end++ = '\\';
    if (glob(arena_format(toolchain->arena, "%s/%s/%s", escaped, folder, pattern), 0, NULL,
             &found) != 0)
        return paths;
    for (size_t rank = 0; rank < found.gl_pathc; rank++)
        add_word(toolchain->arena, &paths,
                 arena_format(toolchain->arena, "%s", found.gl_pathv[rank]));
    globfree(&found);
    return paths;
}

static const char *level_for(const Toolchain *toolchain, const char *source) {
    const char *own_path = source + strlen(toolchain->runtime_sources);
    if (toolchain->is_bare_metal || strstr(own_path, "/host/"))
        return "-Os";
    return strstr(own_path, "/library/") ? "-O3" : "-O2";
}

/* A 32-bit target must see past 2038, and a -Werror in CFLAGS is meant for the user's code. */
static const char RUNTIME_FLAGS[] = "-D_TIME_BITS=64 -w -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64";

static Words command_for(const Toolchain *toolchain, const char *source, const char *object) {
    Words command = compile_command(toolchain, level_for(toolchain, source), source, object);
    add_split(toolchain->arena, &command, RUNTIME_FLAGS);
    /* The assembler's path is for the monitor's page. */
    const char *const rest[] = {"-I",          toolchain->runtime_sources, "-Xassembler", "-I",
                                "-Xassembler", toolchain->runtime_sources};
    for (size_t rank = 0; rank < (strstr(source, "/services/monitor/") ? LENGTH_OF(rest) : 2);
         rank++)
        add_word(toolchain->arena, &command, rest[rank]);
    /* Link-time optimisation would put the assembler off until that path is forgotten. */
    if (strstr(source, "/services/monitor/page.c"))
        add_word(toolchain->arena, &command, "-fno-lto");
    return command;
}

static uint64_t hash_of_sources(const Toolchain *toolchain) {
    static const char *const PATTERNS[] = {"*/*.*", "*/*/*.*", "*/*/*/*.*"};
    const Words command = command_for(toolchain, toolchain->runtime_sources, "");
    uint64_t hash = EMPTY_HASH;
    for (size_t rank = 0; rank < command.count; rank++)
        hash = hash_text(hash, command.items[rank]);
    for (size_t pattern = 0; pattern < LENGTH_OF(PATTERNS); pattern++) {
        const Words paths = files_matching(toolchain, ".", PATTERNS[pattern]);
        for (size_t rank = 0, size = 0; rank < paths.count; rank++) {
            const char *text = read_file(toolchain->arena, paths.items[rank], &size);
            hash = text ? hash_quickly(hash, text, size + 1) : hash;
        }
    }
    return hash;
}

static Words files_of(const Toolchain *toolchain, const Archive *archive, const char *pattern) {
    Words folders = {0}, paths = {0};
    add_split(toolchain->arena, &folders, archive->folders);
    for (size_t rank = 0; rank < folders.count; rank++)
        add_words(toolchain->arena, &paths,
                  files_matching(toolchain, folders.items[rank], pattern));
    return paths;
}

static bool find_shelf(const Toolchain *toolchain, const Archive *archive, uint64_t *shelf) {
    const Words paths = files_of(toolchain, archive, "*.[ch]");
    Words headers = {0};
    for (size_t rank = 0, size = 0; rank < paths.count; rank++) {
        const char *text = read_file(toolchain->arena, paths.items[rank], &size);
        gather_includes(toolchain->arena, &headers, text ? text : "");
    }
    if (!identify_compiler(toolchain, arena_format(toolchain->arena, "-O2 %s", RUNTIME_FLAGS),
                           headers, shelf))
        return false;
    *shelf ^= hash_of_sources(toolchain);
    return true;
}

/* apt knows another architecture's packages only once it has been told of it. */
static void advise_package(const Toolchain *toolchain, const Archive *archive,
                           const char *missing) {
    const char *target = toolchain->options->target;
    if (target && archive->library)
        complain("%s is missing: install the Debian package %s:%s, after "
                 "`dpkg --add-architecture %s` and `apt update`",
                 missing, archive->package, debian_architecture(target),
                 debian_architecture(target));
    else
        complain("%s is missing: install the Debian package %s", missing, archive->package);
}

/* A compiler with a C library of its own, such as musl-gcc, cannot use the system's packages. */
static void explain_missing_header(const Toolchain *toolchain, const Archive *archive) {
    if (strstr(toolchain->compiler_path, "musl") ||
        access(arena_format(toolchain->arena, "/usr/include/%s", archive->header), F_OK) == 0)
        complain("%s has no lib%s: use another compiler, or build the library with this one (%s) "
                 "and name its folders with CFLAGS=-I and LDFLAGS=-L",
                 toolchain->compiler.items[0], archive->library + 2, archive->static_flags);
    else
        advise_package(toolchain, archive, archive->header);
}

static void explain_failure(const Toolchain *toolchain, const Archive *archive, const Job *jobs,
                            size_t count) {
    for (size_t rank = 0; rank < count; rank++) {
        const char *log = jobs[rank].has_failed && jobs[rank].log ? jobs[rank].log : "";
        const char *missing =
            strstr(log, ".h: No such file") ? log : strstr(log, ".h' file not found");
        if (missing && archive->header && strstr(log, archive->header)) {
            explain_missing_header(toolchain, archive);
            return;
        }
    }
    if (!explain_missing_c_library(toolchain, jobs, count))
        show_failure("the runtime could not be built with this toolchain and CFLAGS", jobs, count);
}

const char *binary_tool(const Toolchain *toolchain, const char *name) {
    Job job = {0};
    add_words(toolchain->arena, &job.command, toolchain->compiler);
    add_word(toolchain->arena, &job.command,
             arena_format(toolchain->arena, "-print-prog-name=%s", name));
    const bool is_known = run_jobs(toolchain->arena, &job, 1, false) && job.log && *job.log;
    return is_known ? arena_string(toolchain->arena, job.log, strcspn(job.log, "\n")) : name;
}

static bool build_archive(const Toolchain *toolchain, const Archive *archive, const char *path) {
    Arena *arena = toolchain->arena;
    const bool is_verbose = toolchain->options->is_verbose;
    Jobs jobs = {0};
    const Words sources = files_of(toolchain, archive, "*.c");
    Job packing = {0};
    add_word(arena, &packing.command, binary_tool(toolchain, "ar"));
    add_word(arena, &packing.command, "rcs");
    add_word(arena, &packing.command, path);
    for (size_t rank = 0; rank < sources.count; rank++) {
        const char *object =
            arena_format(arena, "%s/%s-%zu.o", toolchain->workspace, archive->name, rank);
        PUSH(arena, jobs, ((Job){.command = command_for(toolchain, sources.items[rank], object)}));
        add_word(arena, &packing.command, object);
    }
    if (!jobs.count)
        return complain("the runtime's sources are missing from %s: install pl7c again",
                        toolchain->runtime_sources);
    if (!run_jobs(arena, jobs.items, jobs.count, is_verbose)) {
        explain_failure(toolchain, archive, jobs.items, jobs.count);
        return false;
    }
    const bool is_packed = run_jobs(arena, &packing, 1, is_verbose);
    show_failure("the runtime could not be archived", &packing, 1);
    return is_packed;
}

static bool supply_archive(const Toolchain *toolchain, const Archive *archive, const char *path) {
    CacheEntry entry = {.name = strrchr(path, '/') + 1, .key = archive->folders};
    if (!toolchain->cache->folder || !find_shelf(toolchain, archive, &entry.shelf))
        return build_archive(toolchain, archive, path);
    if (take_from_cache(toolchain->cache, entry, path))
        return true;
    const int lock = lock_shelf(toolchain->cache, entry.shelf);
    bool is_ready = take_from_cache(toolchain->cache, entry, path);
    if (!is_ready && (is_ready = build_archive(toolchain, archive, path)))
        put_in_cache(toolchain->cache, entry, path);
    if (lock >= 0)
        close(lock);
    return is_ready;
}

/* An archive serves builds in any folder, so a -g in CFLAGS must not record this one. Compilers
 * take its name from PWD, if that is true. */
static bool add_archive(const Toolchain *toolchain, const Archive *archive, Words *link) {
    Arena *arena = toolchain->arena;
    const char *path = arena_format(arena, "%s/lib%s.a", toolchain->workspace, archive->name),
               *given = getenv("PWD"), *folder = given ? arena_format(arena, "%s", given) : "";
    add_word(arena, link, path);
    setenv("PWD", "/proc/self/cwd", 1);
    const bool is_ready = supply_archive(toolchain, archive, path);
    setenv("PWD", folder, 1);
    return is_ready;
}

bool add_runtime(const Toolchain *toolchain, Words *link) {
    bool needs_common = false;
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        if (!toolchain->options->with[service])
            continue;
        needs_common |= SERVICES[service].needs_common;
        if (!add_archive(toolchain, &SERVICES[service].archive, link))
            return false;
    }
    if (needs_common && !add_archive(toolchain, &COMMON, link))
        return false;
    if (!toolchain->is_native || access(toolchain->native_library, R_OK) != 0)
        return add_archive(toolchain, toolchain->is_bare_metal ? &FREE_STANDING : &HOSTED, link);
    add_word(toolchain->arena, link, toolchain->native_library);
    return true;
}

void add_service_libraries(const Toolchain *toolchain, Words *link) {
    for (Service service = 0; service < SERVICE_COUNT; service++)
        if (toolchain->options->with[service] && SERVICES[service].archive.library)
            add_word(toolchain->arena, link, SERVICES[service].archive.library);
}

static bool links_statically(const Toolchain *toolchain) {
    Words flags = {0};
    add_words(toolchain->arena, &flags, toolchain->compiler);
    add_words(toolchain->arena, &flags, toolchain->user_flags);
    add_split(toolchain->arena, &flags, getenv("LDFLAGS"));
    for (size_t rank = 0; rank < flags.count; rank++)
        if (strcmp(flags.items[rank], "-static") == 0 ||
            strcmp(flags.items[rank], "-static-pie") == 0)
            return true;
    return toolchain->options->is_static;
}

bool explain_missing_library(const Toolchain *toolchain, const char *log) {
    Arena *arena = toolchain->arena;
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        const Archive *archive = &SERVICES[service].archive;
        if (!toolchain->options->with[service] || !archive->library)
            continue;
        const char *name = archive->library + 2;
        const bool is_absent =
            strstr(log, arena_format(arena, "cannot find %s", archive->library)) ||
            strstr(log, arena_format(arena, "unable to find library %s", archive->library));
        /* Debian's static libmicrohttpd needs GnuTLS, parts of which it ships only shared. */
        const bool lacks_tls = service == SERVICE_MONITOR && strstr(log, "gnutls_");
        if (lacks_tls || (is_absent && links_statically(toolchain)))
            return !complain("this system's lib%s cannot be linked statically: link dynamically, "
                             "or build it from source (%s) and name its folder with LDFLAGS=-L",
                             name, archive->static_flags);
        if (is_absent) {
            advise_package(toolchain, archive, arena_format(arena, "the library %s", name));
            return true;
        }
    }
    return false;
}
