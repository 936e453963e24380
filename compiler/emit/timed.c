/* How a program follows the time, so that a scenario knows how far it may jump over idle scans. */
#include "emit/flows.h"

#include <string.h>

typedef struct List {
    Arena *arena;
    NameMap listed;
    Buffer names;
} List;

static void list_reading(List *list, const char *name, const char *test) {
    const char *both = arena_format(list->arena, "%s %s", name, test);
    if (map_find(&list->listed, both))
        return;
    map_put(list->arena, &list->listed, both, list);
    put_bytes(&list->names, name, strlen(name) + 1);
    put_bytes(&list->names, test, strlen(test) + 1);
}

static void list_tests(List *list, const char *name, const Cell *cell) {
    for (size_t rank = 0; rank < cell->tests.count; rank++)
        list_reading(list, name, cell->tests.items[rank]);
}

/* A block's bits are left out: they change at its deadline, which the runtime knows. */
static bool may_follow_time(const Place *place) {
    const AreaKind kind = place->area->kind;
    return kind == AREA_SYSTEM_BITS || kind == AREA_SYSTEM_WORDS || counts_time(place);
}

/* The source's mentions add what is no cell: a table, an extracted bit, an index. */
static void list_times(List *list, const Flows *flows) {
    const Program *program = flows->emitter->program;
    for (size_t rank = 0; rank < flows->cells.count; rank++)
        if (flows->cells.items[rank]->name)
            list_tests(list, flows->cells.items[rank]->name, flows->cells.items[rank]);
    for (size_t rank = 0; rank < program->accesses.count; rank++) {
        const Place *place = &program->accesses.items[rank].place;
        const char *name = may_follow_time(place) ? place_text(list->arena, place) : NULL;
        if (name && !map_find(&flows->timed, name))
            list_reading(list, name, "");
    }
}

void put_timed_objects(Emitter *emitter) {
    const Flows *flows = emitter->flows;
    List list = {.arena = emitter->arena};
    if (flows->needs_every_scan)
        return;
    list_times(&list, flows);
    const Homes homes = homes_of_drifts(flows);
    for (size_t rank = 0; rank < homes.count; rank++) {
        const Home home = homes.items[rank];
        list_tests(&list, home.leaf ? home.leaf->name : place_text(list.arena, home.cell->place),
                   home.cell);
    }
    for (size_t rank = 0; rank < flows->guards.count; rank++)
        list_reading(&list, flows->guards.items[rank], "+");
    put(emitter->out, "    .timed_objects = ");
    put_string(emitter->out, list.names.text ? list.names.text : "", list.names.length);
    put(emitter->out, ",\n");
    buffer_free(&list.names);
    put_changing_memory(emitter);
    put_drifts(flows);
}
