/* The user's cache of objects and archives. It only ever saves work: what cannot be read or written
 * is passed over in silence.
 *
 * An entry holds its whole key, a zero, its content and a checksum. It appears by renaming and is
 * copied out before use, so builds may store, evict and be killed at any time. */
#include "driver/driver.h"
#include "support/buffer.h"
#include "support/hash.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEFAULT_LIMIT = 256 << 20, SHELF_DIGITS = 16, MOST_SIZE_DIGITS = 9 };

static bool read_size(const char *text, uint64_t *size) {
    static const char UNITS[] = "KMG";
    const size_t digits = strspn(text, "0123456789");
    const char *unit = text[digits] ? strchr(UNITS, text[digits] & ~0x20) : NULL;
    if (!digits || digits > MOST_SIZE_DIGITS)
        return false;
    *size = strtoull(text, NULL, 10);
    if (!unit || !*unit)
        return !*size && !text[digits];
    *size <<= 10 * (unit - UNITS + 1);
    return !text[digits + 1];
}

bool open_cache(Arena *arena, Cache *cache) {
    const char *size = getenv("PL7C_CACHE_SIZE"), *chosen = getenv("XDG_CACHE_HOME"),
               *home = getenv("HOME");
    *cache = (Cache){.arena = arena, .limit = DEFAULT_LIMIT};
    if (size && *size && !read_size(size, &cache->limit))
        return complain("PL7C_CACHE_SIZE is %s, but must be a size such as 500K, 100M or 2G, or 0 "
                        "for no cache",
                        size);
    if (cache->limit && chosen && *chosen == '/')
        cache->folder = arena_format(arena, "%s/pl7c", chosen);
    else if (cache->limit && home && *home == '/')
        cache->folder = arena_format(arena, "%s/.cache/pl7c", home);
    return true;
}

static char *shelf_path(const Cache *cache, uint64_t shelf) {
    return arena_format(cache->arena, "%s/%0*" PRIx64 "/", cache->folder, SHELF_DIGITS, shelf);
}

static const char *entry_path(const Cache *cache, CacheEntry entry) {
    return arena_format(cache->arena, "%s%s", shelf_path(cache, entry.shelf), entry.name);
}

/* For the user alone, since it holds their programs. */
static const char *make_shelf(const Cache *cache, uint64_t shelf) {
    char *path = shelf_path(cache, shelf);
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    return path;
}

static uint64_t checksum_of(CacheEntry entry, const char *content, size_t size) {
    return hash_quickly(hash_text(entry.shelf, entry.name), content, size);
}

bool take_from_cache(const Cache *cache, CacheEntry entry, const char *path) {
    if (!cache->folder)
        return false;
    const char *stored = entry_path(cache, entry);
    const size_t key_size = strlen(entry.key) + 1;
    Arena scratch = {0};
    size_t size = 0;
    uint64_t checksum = 0;
    const char *bytes = read_file(&scratch, stored, &size);
    bool is_taken =
        bytes && size >= key_size + sizeof checksum && memcmp(bytes, entry.key, key_size) == 0;
    if (is_taken) {
        size -= key_size + sizeof checksum;
        memcpy(&checksum, bytes + key_size + size, sizeof checksum);
        is_taken = checksum == checksum_of(entry, bytes + key_size, size) &&
                   try_to_write(&scratch, path, bytes + key_size, size);
    }
    if (is_taken)
        utimensat(AT_FDCWD, stored, NULL, 0);
    arena_free(&scratch);
    return is_taken;
}

/* Passing the limit on a file's size would raise a signal that ends the build. */
static bool fits(const Cache *cache, size_t size) {
    struct rlimit limit;
    return size <= cache->limit && getrlimit(RLIMIT_FSIZE, &limit) == 0 && size <= limit.rlim_cur;
}

void put_in_cache(Cache *cache, CacheEntry entry, const char *path) {
    Arena scratch = {0};
    size_t size = 0;
    const char *content = cache->folder ? read_file(&scratch, path, &size) : NULL;
    if (content) {
        const uint64_t checksum = checksum_of(entry, content, size);
        Buffer bytes = {0};
        put_bytes(&bytes, entry.key, strlen(entry.key) + 1);
        put_bytes(&bytes, content, size);
        put_bytes(&bytes, (const char *)&checksum, sizeof checksum);
        if (fits(cache, bytes.length)) {
            make_shelf(cache, entry.shelf);
            try_to_write(&scratch, entry_path(cache, entry), bytes.text, bytes.length);
        }
        cache->needs_trimming = true;
        buffer_free(&bytes);
    }
    arena_free(&scratch);
}

int lock_shelf(const Cache *cache, uint64_t shelf) {
    const int descriptor =
        cache->folder ? open(make_shelf(cache, shelf), O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    while (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        struct signalfd_siginfo news;
        poll(&(struct pollfd){.fd = signal_descriptor(), .events = POLLIN}, 1, 50);
        if (read(signal_descriptor(), &news, sizeof news) == sizeof news &&
            news.ssi_signo != SIGCHLD)
            die_of((int)news.ssi_signo);
    }
    return descriptor;
}

typedef struct Kept {
    const char *shelf, *path;
    struct timespec used;
    uint64_t size;
} Kept;

typedef struct Stock {
    Arena *arena;
    VECTOR(Kept) files;
    uint64_t size;
} Stock;

/* What a killed build left half written counts too, and so goes in its turn. */
static void list_shelf(Stock *stock, const char *shelf) {
    DIR *listing = opendir(shelf);
    for (const struct dirent *file; listing && (file = readdir(listing));) {
        const char *path = arena_format(stock->arena, "%s/%s", shelf, file->d_name);
        struct stat status;
        if (lstat(path, &status) != 0 || !S_ISREG(status.st_mode))
            continue;
        PUSH(stock->arena, stock->files,
             ((Kept){shelf, path, status.st_mtim, (uint64_t)status.st_size}));
        stock->size += (uint64_t)status.st_size;
    }
    if (listing)
        closedir(listing);
}

static int oldest_first(const void *left, const void *right) {
    const struct timespec a = ((const Kept *)left)->used, b = ((const Kept *)right)->used;
    if (a.tv_sec != b.tv_sec)
        return a.tv_sec < b.tv_sec ? -1 : 1;
    return (a.tv_nsec > b.tv_nsec) - (a.tv_nsec < b.tv_nsec);
}

void trim_cache(const Cache *cache) {
    DIR *listing = cache->needs_trimming ? opendir(cache->folder) : NULL;
    Stock stock = {.arena = cache->arena};
    if (!listing)
        return;
    for (const struct dirent *shelf; (shelf = readdir(listing));)
        if (strspn(shelf->d_name, "0123456789abcdef") == SHELF_DIGITS &&
            !shelf->d_name[SHELF_DIGITS] && shelf->d_type != DT_LNK)
            list_shelf(&stock, arena_format(cache->arena, "%s/%s", cache->folder, shelf->d_name));
    closedir(listing);
    if (stock.size <= cache->limit || !stock.files.count)
        return;
    qsort(stock.files.items, stock.files.count, sizeof(Kept), oldest_first);
    for (size_t rank = 0; rank < stock.files.count && stock.size > cache->limit; rank++) {
        unlink(stock.files.items[rank].path);
        rmdir(stock.files.items[rank].shelf);
        stock.size -= stock.files.items[rank].size;
    }
}
