/* Files in the state folder. */
#include "host/storage/folder.h"
#include "host/realtime/messages.h"
#include "host/realtime/settings.h"
#include "host/storage/cards.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_FILE = 1 << 30, LOCK_TRIES = 100, LOCK_PAUSE_MILLISECONDS = 10 };

static const char UNFINISHED[] = "unfinished";
static int folder = -1;

static void make_folders(const char *path) {
    char *copy = strdup(path);
    for (char *slash = copy; copy && *slash && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(copy, 0777);
    }
    free(copy);
}

static int lock_folder(void) {
    make_folders(pl7_host.state);
    if (mkdir(pl7_host.state, 0777) != 0 && errno != EEXIST)
        return errno;
    const int opened = open(pl7_host.state, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const int error = opened < 0 || flock(opened, LOCK_EX | LOCK_NB) != 0 ? errno : 0;
    const int unwanted = error ? opened : folder;
    if (unwanted >= 0)
        close(unwanted);
    folder = error ? folder : opened;
    return error;
}

const char *pl7_folder_fault(int error) {
    return error == EWOULDBLOCK ? "this state folder is in use by another PLC" : strerror(error);
}

/* If a PLC is killed just as it starts the trial of a swap, that child holds the lock a moment
 * longer. */
bool pl7_open_folder(void) {
    int error = lock_folder();
    for (int tries = 0; error == EWOULDBLOCK && tries < LOCK_TRIES; tries++) {
        poll(NULL, 0, LOCK_PAUSE_MILLISECONDS);
        error = lock_folder();
    }
    if (error)
        pl7_say("%s: %s", pl7_host.state, pl7_folder_fault(error));
    return !error;
}

int pl7_follow_folder(bool *is_another) {
    struct stat named, held;
    *is_another = stat(pl7_host.state, &named) != 0 || fstat(folder, &held) != 0 ||
                  named.st_dev != held.st_dev || named.st_ino != held.st_ino;
    return *is_another ? lock_folder() : 0;
}

bool pl7_has_file(const char *name) {
    return faccessat(folder, name, F_OK, 0) == 0;
}

int pl7_folder_descriptor(void) {
    return folder;
}

void pl7_adopt_folder(int descriptor) {
    folder = descriptor;
}

int pl7_read_whole(int descriptor, pl7_file *file) {
    struct stat status;
    *file = (pl7_file){0};
    int error = fstat(descriptor, &status) != 0 ? errno : 0;
    const size_t size = error || status.st_size > LARGEST_FILE ? 0 : (size_t)status.st_size;
    if (!error && !(file->bytes = malloc(size + 1)))
        error = ENOMEM;
    for (ssize_t count = 1; !error && count && file->size < size;) {
        if ((count = pread(descriptor, file->bytes + file->size, size - file->size,
                           (off_t)file->size)) < 0)
            error = errno;
        else
            file->size += (size_t)count;
    }
    return error;
}

int pl7_read_file(const char *name, pl7_file *file) {
    *file = (pl7_file){0};
    const int descriptor = openat(folder, name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return errno;
    const int error = pl7_read_whole(descriptor, file);
    close(descriptor);
    return error;
}

static int write_unfinished(pl7_file file) {
    const int descriptor =
        openat(folder, UNFINISHED, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    int error = 0;
    for (size_t written = 0; !error && written < file.size;) {
        const ssize_t count = write(descriptor, file.bytes + written, file.size - written);
        error = count < 0 && errno != EINTR ? errno : 0;
        written += count > 0 ? (size_t)count : 0;
    }
    if (!error && fsync(descriptor) != 0)
        error = errno;
    return close(descriptor) != 0 && !error ? errno : error;
}

int pl7_write_file(const char *name, const char *previous, pl7_file file) {
    int error = write_unfinished(file);
    if (!error && previous && renameat(folder, name, folder, previous) != 0 && errno != ENOENT)
        error = errno;
    if (!error && (renameat(folder, UNFINISHED, folder, name) != 0 ||
                   (fsync(folder) != 0 && errno != EINVAL)))
        error = errno;
    if (error)
        unlinkat(folder, UNFINISHED, 0);
    return error;
}

int pl7_make_subfolder(const char *name) {
    return mkdirat(folder, name, 0777) != 0 && errno != EEXIST ? errno : 0;
}

int pl7_write_file_in(const char *subfolder, const char *name, pl7_file file) {
    const int inner = openat(folder, subfolder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (inner < 0)
        return errno;
    int error = write_unfinished(file);
    if (!error &&
        (renameat(folder, UNFINISHED, inner, name) != 0 || (fsync(inner) != 0 && errno != EINVAL)))
        error = errno;
    close(inner);
    return error;
}

void pl7_set_aside(const char *name) {
    char aside[80];
    snprintf(aside, sizeof aside, "%s.damaged", name);
    for (unsigned number = 2; pl7_has_file(aside); number++)
        snprintf(aside, sizeof aside, "%s.damaged-%u", name, number);
    if (renameat(folder, name, folder, aside) == 0)
        pl7_say("warning: %s/%s is damaged, and is set aside as %s", pl7_host.state, name, aside);
    else
        pl7_say("warning: %s/%s is damaged, and could not be set aside: %s", pl7_host.state, name,
                strerror(errno));
}

static DIR *open_listing(void) {
    const int descriptor = openat(folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *listing = descriptor < 0 ? NULL : fdopendir(descriptor);
    if (!listing && descriptor >= 0)
        close(descriptor);
    return listing;
}

/* The generation of the next archive file, or 0 at the end, where it closes the listing. */
static uint64_t next_archive(DIR *listing) {
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        const char *dash = strchr(entry->d_name, '-');
        const uint64_t generation = dash ? strtoull(dash + 1, NULL, 10) : 0;
        if (generation && strcmp(entry->d_name, pl7_archive_file(generation).text) == 0)
            return generation;
    }
    if (listing)
        closedir(listing);
    return 0;
}

uint64_t pl7_newest_archive(uint64_t limit) {
    uint64_t newest = 0;
    DIR *listing = open_listing();
    for (uint64_t generation; (generation = next_archive(listing));)
        newest = generation > newest && generation < limit ? generation : newest;
    return newest;
}

void pl7_prune_archives(uint64_t kept, uint64_t also_kept) {
    DIR *listing = open_listing();
    for (uint64_t generation; (generation = next_archive(listing));)
        if (generation != kept && generation != also_kept)
            unlinkat(folder, pl7_archive_file(generation).text, 0);
}
