/* Drives the conveyor's scans in simulated time, and keeps its memory in a file between runs. */
#include <pl7/pl7.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { RUN_TIME = 5000, BOX_EVERY = 500, BOX_LASTS = 100 }; /* milliseconds */

static void start_from(const char *path, void *state, size_t capacity) {
    FILE *file = fopen(path, "rb");
    const size_t size = file ? fread(state, 1, capacity, file) : 0;
    if (file)
        fclose(file);
    puts(pl7_restore(state, size, 0) == PL7_RESTORED_WARM ? "warm restart" : "cold start");
}

static bool save_to(const char *path, void *state, size_t capacity) {
    const size_t size = pl7_save(state, capacity);
    FILE *file = fopen(path, "wb");
    const bool is_written = file && fwrite(state, 1, size, file) == size;
    if (file && fclose(file) == 0 && is_written)
        return true;
    perror(path);
    return false;
}

static void simulate(const pl7_object *box_seen, const pl7_object *belt) {
    pl7_time travelled = 0;
    int32_t was_moving = 0;
    for (pl7_time now = 0; now < RUN_TIME;) {
        pl7_set(box_seen, 0, travelled % BOX_EVERY >= BOX_EVERY - BOX_LASTS);
        const pl7_time next = pl7_run(now);
        const int32_t is_moving = pl7_get(belt, 0);
        if (is_moving != was_moving)
            printf("%4" PRId64 " ms: the belt %s\n", now, is_moving ? "starts" : "stops");
        was_moving = is_moving;
        travelled += is_moving ? next - now : 0;
        now = next; /* a real controller would sleep until then */
    }
}

int main(int count, char **arguments) {
    const char *path = count > 1 ? arguments[1] : "conveyor.state";
    pl7_object box_seen, belt, total;
    if (!pl7_find("Box_seen", &box_seen) || !pl7_find("%Q2.0", &belt) ||
        !pl7_find("Total", &total)) {
        fputs("the PL7 program lacks an object\n", stderr);
        return EXIT_FAILURE;
    }
    const size_t capacity = pl7_save(NULL, 0);
    void *state = malloc(capacity);
    if (!state)
        return EXIT_FAILURE;
    start_from(path, state, capacity);
    simulate(&box_seen, &belt);
    printf("%" PRId32 " boxes so far\n", pl7_get(&total, 0));
    const bool is_saved = save_to(path, state, capacity);
    free(state);
    return is_saved ? EXIT_SUCCESS : EXIT_FAILURE;
}
