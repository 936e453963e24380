/* What the parts of the driver share. */
#ifndef DRIVER_DRIVER_H
#define DRIVER_DRIVER_H

#include "emit/emit.h"

typedef enum Status { STATUS_SUCCESS, STATUS_WRONG_PROGRAM, STATUS_WRONG_COMMAND } Status;

typedef enum Goal {
    GOAL_EXECUTABLE,
    GOAL_OBJECT,
    GOAL_C,
    GOAL_CHECK,
    GOAL_XREF,
    GOAL_CHART,
    GOAL_DRAWING,
    GOAL_IMPORT,
    GOAL_RUN,
    GOAL_LSP,
    GOAL_FORMAT,
    GOAL_TREE,
    GOAL_CHECKED,
    GOAL_LOWERED
} Goal;

/* What becomes of formatted text. */
typedef enum Formatting { FORMAT_PRINT, FORMAT_WRITE, FORMAT_CHECK } Formatting;

/* In the order in which they start. */
typedef enum Service {
    SERVICE_GPIO,
    SERVICE_SERIAL,
    SERVICE_MODBUS,
    SERVICE_UNITE,
    SERVICE_MONITOR,
    SERVICE_COUNT
} Service;

typedef struct Archive {
    const char *name;
    const char *folders;                    /* of its sources */
    const char *header, *library, *package; /* of what a service is built on */
    const char *static_flags;               /* with which that library is configured for --static */
} Archive;

/* services.c */
typedef struct ServiceKind {
    const char *name; /* the runtime defines pl7_NAME_service */
    bool is_implied;  /* by the program, and not asked for with --with */
    bool needs_common;
    Archive archive;
} ServiceKind;
extern const ServiceKind SERVICES[SERVICE_COUNT];

typedef VECTOR(const char *) Words;

typedef struct Options {
    Goal goal;
    Formatting formatting;
    const Dialect *dialect;
    bool has_dialect; /* it was asked for, so that no file may name another */
    Words sources, c_sources, link_inputs, c_flags, excluded;
    const char *output, *target, *cc, *optimisation;
    Words plc_arguments; /* what follows -- with --run */
    bool with[SERVICE_COUNT];
    bool links_needed_services; /* without waiting for --with */
    bool debugs, is_static, is_verbose, in_colour;
    bool measures_coverage;
    WarningOptions warnings;
} Options;

/* options.c. False if there is nothing more to do, with `status` set. */
bool read_command_line(Arena *arena, int count, char **arguments, Options *options, Status *status);
/* "pl7c: error: ..." on standard error. Returns false. */
bool complain(const char *format, ...) PRINTF_LIKE(1);

/* reading.c. Projects are replaced among the diagnostics' sources by their transcripts. */
Syntax *read_syntax(Diagnostics *diagnostics, const Options *options, struct TokenLog *log,
                    const Dialect **dialect, bool *is_command_wrong);

/* compile.c */
/* Parses and checks. Null if the outline of the sources is too broken to check. */
Program *read_program(Diagnostics *diagnostics, const Options *options, bool *is_command_wrong);
CFiles translate(Program *program, const Options *options, bool may_split);
Status compile(Arena *arena, const Options *given);

/* import.c. All the inputs as one source; null after an error. */
const char *import_sources(Arena *arena, Diagnostics *diagnostics, const Options *options,
                           bool *is_command_wrong);

/* format.c */
Status format_files(Arena *arena, const Options *options);

/* run.c. Returns the PLC's exit status, if it ran. */
int run_and_watch(Arena *arena, const Options *options);

/* language_server.c. Returns the exit status. */
int run_language_server(const Options *options);

/* words.c */
void add_word(Arena *arena, Words *words, const char *word);
void add_words(Arena *arena, Words *words, Words more);
/* Splits at blanks, honouring quotes and backslashes as a shell would. `text` may be null. */
void add_split(Arena *arena, Words *words, const char *text);

/* workspace.c: a temporary folder that is removed however pl7c ends. */
const char *open_workspace(Arena *arena);
void close_workspace(void);
/* After a fork: the folder and the signals stay the parent's. */
void disown_workspace(void);
bool write_file(const char *path, const char *bytes, size_t size);
/* Null if it cannot be read. */
char *read_file(Arena *arena, const char *path, size_t *size);
/* Replaces `path` in one step with a file for the user alone, or fails in silence. */
bool try_to_write(Arena *arena, const char *path, const char *bytes, size_t size);
/* Replaces `path` in one step, so that it is never seen half written. */
bool install_output(Arena *arena, const char *path, const char *bytes, size_t size,
                    bool is_executable);
/* The same for a file that exists, which keeps its mode and its owner. A link to it stays one. */
bool rewrite_file(Arena *arena, const char *path, const char *bytes, size_t size);
/* While the workspace is open, signals that would end pl7c wait here, and so does SIGCHLD. */
int signal_descriptor(void);
/* Cleans up, then ends pl7c by that signal. */
_Noreturn void die_of(int signal_number);

/* progress.c */
typedef struct Progress {
    size_t total; /* 0 if nothing is to be shown */
    int64_t due;
    int width; /* of what was last shown */
} Progress;
Progress begin_progress(size_t total, bool is_wanted);
/* Returns in how many milliseconds it must be called again, or -1. */
int show_progress(Progress *progress, size_t done);
void end_progress(const Progress *progress);

/* cache.c */
typedef struct Cache {
    Arena *arena;
    const char *folder; /* null if there is none */
    uint64_t limit;     /* in bytes */
    bool needs_trimming;
} Cache;
typedef struct CacheEntry {
    uint64_t shelf; /* a hash of the toolchain */
    const char *name;
    const char *key; /* all else that decides its content */
} CacheEntry;
/* False, having complained, if its setting is wrong. */
bool open_cache(Arena *arena, Cache *cache);
/* Copies a sound entry to `path`. */
bool take_from_cache(const Cache *cache, CacheEntry entry, const char *path);
void put_in_cache(Cache *cache, CacheEntry entry, const char *path);
/* Waits for whoever is filling it. Returns a descriptor to close, or -1. */
int lock_shelf(const Cache *cache, uint64_t shelf);
/* Removes what was used longest ago, down to the limit. */
void trim_cache(const Cache *cache);

/* jobs.c */
typedef struct Job {
    Words command;
    const char *log; /* what it printed */
    bool has_failed;
    /* If there is a cache, `output` goes there at once, so that an interrupted build loses little.
     */
    Cache *cache;
    CacheEntry entry;
    const char *output;
} Job;
typedef VECTOR(Job) Jobs;
/* Runs them side by side, within make's job server if there is one. False if any failed. */
bool run_jobs(Arena *arena, Job *jobs, size_t count, bool is_verbose);

/* toolchain.c */
typedef struct Toolchain {
    Arena *arena;
    const Options *options;
    const char *workspace;
    Cache *cache;
    const char *runtime_sources, *include_folder, *native_library;
    Words compiler;   /* CC, with the target's own flags */
    Words user_flags; /* CFLAGS */
    const char *compiler_path;
    bool has_configured_compiler, is_native, is_bare_metal;
} Toolchain;
bool find_toolchain(Toolchain *toolchain);
/* As a shell would. Null if there is none. */
const char *find_program(Arena *arena, const char *name);
/* Keeps the workspace's name out of debugging information, so that the bytes are the same. */
const char *flag_that_hides(Arena *arena, const char *workspace);
/* A command that compiles `source` with PL7's exact arithmetic. */
Words compile_command(const Toolchain *toolchain, const char *optimisation, const char *source,
                      const char *object);
/* LDFLAGS, or else what makes a native executable smaller. May be null. */
const char *linker_flags(const Toolchain *toolchain);
const char *debian_architecture(const char *target);
/* Says so, and returns true, if the jobs failed for want of the C library's headers. */
bool explain_missing_c_library(const Toolchain *toolchain, const Job *jobs, size_t count);
void show_failure(const char *what, const Job *jobs, size_t count);

/* identity.c */
/* Adds those that `text` includes in angle brackets, each once. */
void gather_includes(Arena *arena, Words *headers, const char *text);
/* Of the compiler and the tools behind it, as they run with `flags`, and of those headers. False if
 * it cannot tell. */
bool identify_compiler(const Toolchain *toolchain, const char *flags, Words headers,
                       uint64_t *identity);

/* units.c */
const char *level_for_effort(const Toolchain *toolchain, Effort effort);
/* Lists an object for each file, and a job for each that the cache lacks. */
bool add_units(const Toolchain *toolchain, CFiles files, Jobs *jobs, Words *objects);

/* runtime.c. Adds the archives to link, building them first if need be. */
bool add_runtime(const Toolchain *toolchain, Words *link);
/* The toolchain's own ar, objcopy or the like. */
const char *binary_tool(const Toolchain *toolchain, const char *name);
/* debugging.c */
const char *with_debug_flags(const Toolchain *toolchain, const char *level);
/* The runtime's archives are the words from `first_archive` on. */
void link_for_debugger(const Toolchain *toolchain, Words *link, size_t first_archive);
/* The flags with which a service's library is found. */
void add_service_libraries(const Toolchain *toolchain, Words *link);
/* Says so, and returns true, if the linker missed one of those. */
bool explain_missing_library(const Toolchain *toolchain, const char *log);

/* build.c */
Status build(Program *program, const Options *options);

#endif
