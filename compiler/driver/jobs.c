/* Runs tools side by side. Under make, each job beyond the first takes a token from its job server.
 */
#include "driver/driver.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct Pool {
    Arena *arena;
    Job *jobs;
    pid_t *processes;
    size_t count, started, running, limit;
    int token_source, token_sink; /* -1 without a job server */
    VECTOR(char) tokens;
    bool has_failed;
    Progress progress;
} Pool;

static int usable_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

static int open_pipe(const char *path, int mode) {
    struct stat status;
    /* A pipe of our own, so that not waiting for a token does not change make's. */
    return stat(path, &status) == 0 && S_ISFIFO(status.st_mode)
               ? open(path, mode | O_NONBLOCK | O_CLOEXEC)
               : -1;
}

static void find_job_server(Pool *pool) {
    Words flags = {0};
    const char *server = NULL;
    add_split(pool->arena, &flags, getenv("MAKEFLAGS"));
    pool->limit = (size_t)usable_cores();
    for (size_t rank = 0; rank < flags.count && strcmp(flags.items[rank], "--") != 0; rank++) {
        if (strncmp(flags.items[rank], "--jobserver-", strlen("--jobserver-")) == 0 &&
            strchr(flags.items[rank], '='))
            server = strchr(flags.items[rank], '=') + 1;
        else if (strcmp(flags.items[rank], "-j1") == 0)
            pool->limit = 1;
    }
    if (!server)
        return;
    const char *comma = strchr(server, ',');
    const bool is_named = strncmp(server, "fifo:", strlen("fifo:")) == 0;
    const char *source = is_named ? server + strlen("fifo:")
                                  : arena_format(pool->arena, "/proc/self/fd/%.*s",
                                                 (int)strcspn(server, ","), server);
    const char *sink =
        is_named || !comma ? source : arena_format(pool->arena, "/proc/self/fd/%s", comma + 1);
    pool->token_source = open_pipe(source, O_RDONLY);
    pool->token_sink = pool->token_source < 0 ? -1 : open_pipe(sink, O_WRONLY);
    /* make hides its server from a recipe that lacks the + prefix, which then has its one slot. */
    if (pool->token_sink < 0)
        pool->limit = 1;
}

static void return_tokens(Pool *pool) {
    while (pool->tokens.count && pool->tokens.count >= pool->running)
        if (write(pool->token_sink, &pool->tokens.items[--pool->tokens.count], 1) != 1)
            complain("cannot give a token back to make: %s", strerror(errno));
}

static bool wants_to_start(const Pool *pool) {
    return pool->started < pool->count && pool->running < pool->limit && !pool->has_failed;
}

static bool has_slot(Pool *pool) {
    char token;
    if (!pool->running || pool->token_sink < 0)
        return true;
    if (read(pool->token_source, &token, 1) != 1)
        return false;
    PUSH(pool->arena, pool->tokens, token);
    return true;
}

static void show_command(Words command) {
    for (size_t rank = 0; rank < command.count; rank++)
        fprintf(stderr, strpbrk(command.items[rank], " \t\"$") ? "%s'%s'" : "%s%s", rank ? " " : "",
                command.items[rank]);
    fputc('\n', stderr);
}

static const char *log_path(const Pool *pool, size_t rank) {
    return arena_format(pool->arena, "%s/log-%zu", getenv("TMPDIR"), rank);
}

static void start_next(Pool *pool, bool is_verbose) {
    const size_t rank = pool->started++;
    Job *job = &pool->jobs[rank];
    Words arguments = {0};
    add_words(pool->arena, &arguments, job->command);
    add_word(pool->arena, &arguments, NULL);
    if (is_verbose)
        show_command(job->command);
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log_path(pool, rank),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK |
                                 POSIX_SPAWN_SETPGROUP); /* so that its children can be ended too */
    const int error = posix_spawnp(&pool->processes[rank], arguments.items[0], &files, &attributes,
                                   (char *const *)arguments.items, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error) {
        job->log =
            arena_format(pool->arena, "cannot run %s: %s\n", arguments.items[0], strerror(error));
        pool->has_failed = job->has_failed = true;
        pool->processes[rank] = 0;
    }
    pool->running += !error;
}

static void reap(Pool *pool) {
    for (size_t rank = 0; rank < pool->started; rank++) {
        int status;
        size_t size;
        if (!pool->processes[rank] || waitpid(pool->processes[rank], &status, WNOHANG) <= 0)
            continue;
        Job *job = &pool->jobs[rank];
        job->log = WIFSIGNALED(status)
                       ? arena_format(pool->arena, "%s: %s\n", job->command.items[0],
                                      strsignal(WTERMSIG(status)))
                       : read_file(pool->arena, log_path(pool, rank), &size);
        job->has_failed = status != 0;
        pool->has_failed |= job->has_failed;
        if (job->cache && !job->has_failed)
            put_in_cache(job->cache, job->entry, job->output);
        pool->processes[rank] = 0;
        pool->running--;
    }
}

static _Noreturn void abandon(Pool *pool, int signal_number) {
    prctl(PR_SET_CHILD_SUBREAPER,
          1); /* to wait for the children's children, which write files too */
    for (size_t rank = 0; rank < pool->started; rank++) {
        if (pool->processes[rank])
            kill(-pool->processes[rank], SIGKILL);
        while (pool->processes[rank] && waitpid(-pool->processes[rank], NULL, 0) > 0)
            continue;
    }
    if (pool->jobs->cache)
        trim_cache(pool->jobs->cache);
    pool->running = 0;
    return_tokens(pool);
    end_progress(&pool->progress);
    die_of(signal_number);
}

static void wait_for_news(Pool *pool) {
    struct pollfd sources[] = {
        {.fd = signal_descriptor(), .events = POLLIN},
        {.fd = wants_to_start(pool) ? pool->token_source : -1, .events = POLLIN}};
    struct signalfd_siginfo news;
    poll(sources, LENGTH_OF(sources),
         show_progress(&pool->progress, pool->started - pool->running));
    while (read(signal_descriptor(), &news, sizeof news) == sizeof news)
        if (news.ssi_signo != SIGCHLD)
            abandon(pool, (int)news.ssi_signo);
    reap(pool);
}

bool run_jobs(Arena *arena, Job *jobs, size_t count, bool is_verbose) {
    Pool pool = {.arena = arena,
                 .jobs = jobs,
                 .processes = NEW_ARRAY(arena, pid_t, count),
                 .count = count,
                 .token_source = -1,
                 .token_sink = -1,
                 .progress = begin_progress(count, !is_verbose)};
    find_job_server(&pool);
    while (pool.running || wants_to_start(&pool)) {
        while (wants_to_start(&pool) && has_slot(&pool))
            start_next(&pool, is_verbose);
        if (pool.running)
            wait_for_news(&pool);
        return_tokens(&pool);
    }
    end_progress(&pool.progress);
    if (pool.token_source >= 0)
        close(pool.token_source);
    if (pool.token_sink >= 0)
        close(pool.token_sink);
    return !pool.has_failed;
}
