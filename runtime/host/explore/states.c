/* Saves and restores the PLC quickly. Most of its memory never changes, so only what does is kept.
 */
#include "host/explore/search.h"

#include <string.h>

enum { CHUNK = 64, STRETCH = 4096 };

typedef struct Region {
    uint8_t *live, *first;
    size_t size;
} Region;

typedef struct Change {
    uint8_t *at;
    size_t size;
    uint8_t bytes[CHUNK];
} Change;

struct pl7_position {
    size_t count;
    Change changes[];
};

static Region *regions;
static size_t region_count, chunks;
static pl7_position *scratch;

static void add_region(void *live, size_t size) {
    for (const Region *region = regions; region < regions + region_count; region++)
        if ((uintptr_t)live - (uintptr_t)region->live < region->size)
            return;
    if (!size)
        return;
    regions = pl7_grow(regions, (region_count + 1) * sizeof *regions);
    regions[region_count++] = (Region){live, memcpy(pl7_grow(NULL, size), live, size), size};
    chunks += size / CHUNK + 1;
}

void pl7_note_beginning(void) {
    add_region(pl7_program.memory, pl7_program.memory_size);
    add_region(pl7_program.input_wires, pl7_program.input_size);
    add_region(pl7_program.output_wires, pl7_program.output_size);
    add_region(&pl7_system, sizeof pl7_system);
    add_region(&pl7_core, sizeof pl7_core);
    add_region(&pl7_now, sizeof pl7_now);
    add_region(&pl7_explorer.session->now, sizeof(pl7_time));
    /* Inputs that the program does not name are kept elsewhere. */
    for (uint32_t rank = 0; rank < pl7_explorer.lever_count; rank++) {
        const pl7_object *object = &pl7_explorer.levers[rank].object;
        const size_t size = pl7_extent(object);
        add_region(object->hidden.data, size);
        add_region(object->hidden.wire, object->hidden.wire ? size : 0);
    }
    scratch = pl7_grow(NULL, sizeof *scratch + chunks * sizeof(Change));
}

static size_t within(const Region *region, size_t at, size_t size) {
    return region->size - at < size ? region->size - at : size;
}

static bool differs(const Region *region, size_t at, size_t size) {
    return memcmp(region->live + at, region->first + at, within(region, at, size)) != 0;
}

/* Lists them in `scratch`, or else undoes them. */
static void find_changes(bool undoes) {
    scratch->count = 0;
    for (const Region *region = regions; region < regions + region_count; region++) {
        for (size_t at = 0; at < region->size; at += CHUNK) {
            if (at % STRETCH == 0 && !differs(region, at, STRETCH)) {
                at += STRETCH - CHUNK;
            } else if (undoes) {
                memcpy(region->live + at, region->first + at, within(region, at, STRETCH));
                at += STRETCH - CHUNK;
            } else if (differs(region, at, CHUNK)) {
                Change *change = &scratch->changes[scratch->count++];
                change->at = region->live + at;
                memcpy(change->bytes, change->at, change->size = within(region, at, CHUNK));
            }
        }
    }
}

pl7_position *pl7_capture(size_t *size) {
    find_changes(false);
    *size = sizeof *scratch + scratch->count * sizeof(Change);
    return memcpy(pl7_grow(NULL, *size), scratch, *size);
}

void pl7_go_back_to(const pl7_position *position) {
    find_changes(true);
    for (size_t rank = 0; position && rank < position->count; rank++)
        memcpy(position->changes[rank].at, position->changes[rank].bytes,
               position->changes[rank].size);
    if (pl7_program.chart)
        pl7_program.chart->restart();
    pl7_reset_clock_objects();
    pl7_explorer.verdict = PL7_GOES_ON;
}
