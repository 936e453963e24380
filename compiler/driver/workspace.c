/* Temporary files, and outputs that appear whole or not at all. */
#include "driver/driver.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *workspace;
static int signals = -1;

/* Those that would end pl7c, less any that its parent chose to ignore. */
static sigset_t fatal_signals(void) {
    static const int FATAL[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXFSZ};
    sigset_t set;
    sigemptyset(&set);
    for (size_t rank = 0; rank < LENGTH_OF(FATAL); rank++) {
        struct sigaction action;
        if (sigaction(FATAL[rank], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&set, FATAL[rank]);
    }
    return set;
}

static int remove_entry(const char *path, const struct stat *status, int kind,
                        struct FTW *position) {
    (void)status, (void)kind, (void)position;
    remove(path);
    return 0;
}

static void remove_workspace(void) {
    if (workspace)
        nftw(workspace, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    workspace = NULL;
}

const char *open_workspace(Arena *arena) {
    sigset_t held = fatal_signals();
    sigaddset(&held, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &held, NULL);
    signals = signalfd(-1, &held, SFD_CLOEXEC | SFD_NONBLOCK);
    const char *chosen = getenv("TMPDIR"), *parent = chosen && *chosen ? chosen : "/tmp";
    if (signals < 0 || !(workspace = mkdtemp(arena_format(arena, "%s%s/pl7c-XXXXXX",
                                                          *parent == '/' ? "" : "./", parent))))
        complain("cannot make a temporary folder in %s: %s", parent, strerror(errno));
    atexit(remove_workspace); /* for when memory runs out */
    if (workspace)
        setenv("TMPDIR", workspace, 1); /* the C compiler's own files go there too */
    return workspace;
}

int signal_descriptor(void) {
    return signals;
}

void close_workspace(void) {
    const sigset_t held = fatal_signals();
    remove_workspace();
    sigprocmask(SIG_UNBLOCK, &held, NULL);
}

void disown_workspace(void) {
    workspace = NULL;
    close(signals);
    signals = -1;
}

void die_of(int signal_number) {
    close_workspace();
    raise(signal_number);
    exit(STATUS_WRONG_COMMAND);
}

static bool write_and_close(int descriptor, const char *bytes, size_t size) {
    for (ssize_t count = 0; descriptor >= 0 && size; bytes += count, size -= (size_t)count) {
        if ((count = write(descriptor, bytes, size)) < 0) {
            const int error = errno;
            close(descriptor);
            errno = error;
            return false;
        }
    }
    return descriptor >= 0 && close(descriptor) == 0;
}

bool write_file(const char *path, const char *bytes, size_t size) {
    return write_and_close(open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666), bytes,
                           size) ||
           complain("cannot write %s: %s", path, strerror(errno));
}

char *read_file(Arena *arena, const char *path, size_t *size) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return NULL;
    /* The stated size is only a first guess: a pipe has none, and a file may grow. */
    struct stat status;
    size_t room = (fstat(fileno(file), &status) == 0 ? (size_t)status.st_size : 0) + 1;
    char *text = arena_allocate(arena, room);
    for (*size = 0; (*size += fread(text + *size, 1, room - *size, file)) == room; room *= 2)
        text = memcpy(arena_allocate(arena, 2 * room), text, room);
    const bool is_whole = !ferror(file);
    fclose(file);
    return is_whole ? text : NULL;
}

/* Only root can give a file away, so the group alone, or neither, may have to do. */
static bool take_after(const char *path, const struct stat *model) {
    const bool is_owned = chown(path, model->st_uid, model->st_gid) == 0 ||
                          chown(path, (uid_t)-1, model->st_gid) == 0;
    return chmod(path, model->st_mode & (is_owned ? 07777 : 0777)) == 0;
}

static bool replace_file(Arena *arena, const char *path, const char *bytes, size_t size,
                         const struct stat *model) {
    const char *slash = strrchr(path, '/');
    char *temporary =
        arena_format(arena, "%.*s.pl7c-XXXXXX", slash ? (int)(slash + 1 - path) : 0, path);
    const sigset_t held = fatal_signals();
    sigset_t before;
    sigprocmask(SIG_BLOCK, &held, &before);
    const int descriptor = mkostemp(temporary, O_CLOEXEC);
    const bool is_done = write_and_close(descriptor, bytes, size) && take_after(temporary, model) &&
                         rename(temporary, path) == 0;
    const int error = errno;
    if (!is_done && descriptor >= 0)
        unlink(temporary);
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return is_done;
}

bool try_to_write(Arena *arena, const char *path, const char *bytes, size_t size) {
    return replace_file(arena, path, bytes, size,
                        &(struct stat){.st_mode = 0600, .st_uid = (uid_t)-1, .st_gid = (gid_t)-1});
}

bool install_output(Arena *arena, const char *path, const char *bytes, size_t size,
                    bool is_executable) {
    struct stat status;
    if (strcmp(path, "-") == 0)
        return write_and_close(dup(STDOUT_FILENO), bytes, size) ||
               complain("cannot write the output: %s", strerror(errno));
    if (stat(path, &status) == 0 && (!S_ISREG(status.st_mode) || strncmp(path, "/dev/", 5) == 0))
        return write_file(path, bytes, size);
    const mode_t mask = umask(0);
    umask(mask);
    status = (struct stat){
        .st_mode = (is_executable ? 0777 : 0666) & ~mask, .st_uid = (uid_t)-1, .st_gid = (gid_t)-1};
    return replace_file(arena, path, bytes, size, &status) ||
           complain("cannot write %s: %s", path, strerror(errno));
}

bool rewrite_file(Arena *arena, const char *path, const char *bytes, size_t size) {
    char target[PATH_MAX];
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return complain("cannot rewrite %s: it is not an ordinary file", path);
    if (!realpath(path, target) || stat(target, &status) != 0 || access(target, W_OK) != 0)
        return complain("cannot write %s: %s", path, strerror(errno));
    return replace_file(arena, target, bytes, size, &status) ||
           complain("cannot write %s: %s", target, strerror(errno));
}
