/* The Grafcet's place, from one program to the next. */
#include "core/objects.h"
#include "host/storage/carry.h"
#include "host/storage/lists.h"

#include <pl7/text.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WAITS_TO_ENTER = 2 }; /* among an M221's changes */

typedef struct Place {
    char area[PL7_GROUP_NAME_SIZE];
    uint32_t rank;
} Place;

static Place read_place(const pl7_record *record) {
    Place place = {0};
    pl7_unpack(record, 0, &place.rank, sizeof place.rank);
    pl7_unpack(record, sizeof(pl7_step_place), place.area, sizeof place.area - 1);
    return place;
}

/* Leaves `value` as it is if the state has none. */
static void read_step(const Place *place, const char *role, void *value, uint32_t size) {
    char name[PL7_GROUP_NAME_SIZE + sizeof " changes"];
    snprintf(name, sizeof name, "%s %s", place->area, role);
    const pl7_record *saved = pl7_saved(name, PL7_VALUES);
    if (saved && place->rank < saved->size / size)
        pl7_unpack(saved, place->rank * size, value, size);
}

static bool was_active(const Place *place) {
    uint8_t active = 0, changes = 0;
    read_step(place, "active", &active, 1);
    read_step(place, "changes", &changes, 1);
    return active || changes & WAITS_TO_ENTER;
}

/* In an older state, a step can only be taken to be where it is now. */
static bool find_place(const char *name, uint32_t slot, Place *place) {
    const pl7_record *saved = pl7_saved(name, PL7_STEP_PLACE);
    if (saved) {
        *place = read_place(saved);
    } else if (*name && !pl7_state_has_outline()) {
        const pl7_entry *area = pl7_area_of_slot(slot);
        snprintf(place->area, sizeof place->area, "%s", area->name);
        place->rank = slot - area->offset;
        return true;
    }
    return saved;
}

static uint32_t slot_count(void) {
    return pl7_program_outline.chart ? pl7_program_outline.chart->slot_count : 0;
}

static bool has_step(const char *wanted) {
    const char *name = pl7_program_outline.step_names;
    for (uint32_t slot = 0; slot < slot_count(); slot++, name += strlen(name) + 1)
        if (pl7_compare_names(name, wanted) == 0)
            return true;
    return false;
}

static bool has_step_at(const char *area_name, uint32_t rank) {
    const pl7_entry *area = pl7_find_entry(area_name);
    const char *name = pl7_program_outline.step_names;
    if (!area || area->kind != PL7_ENTRY_STEPS || rank >= area->count)
        return false;
    for (uint32_t slot = 0; slot < area->offset + rank; slot++)
        name += strlen(name) + 1;
    return *name;
}

/* A macro-step's IN and OUT follow its numbered steps, so its size must be the same too. */
static void list_older_steps(pl7_list *gone) {
    for (const pl7_record *saved = NULL; (saved = pl7_next_saved(saved, PL7_VALUES));) {
        const char *role = strrchr(saved->name, ' ');
        if (!role || strcmp(role, " active") != 0 || strncmp(saved->name, "%XM", 3) == 0)
            continue;
        char area[PL7_GROUP_NAME_SIZE], name[2 * PL7_GROUP_NAME_SIZE];
        snprintf(area, sizeof area, "%.*s", (int)(role - saved->name), saved->name);
        const pl7_entry *now = pl7_find_entry(saved->name);
        const bool is_shifted = strchr(area, '.') && (!now || now->count != saved->size);
        for (uint32_t rank = 0; rank < saved->stored; rank++) {
            snprintf(name, sizeof name, "%s%u", area, (unsigned)rank);
            if (saved->bytes[rank] && (is_shifted || !has_step_at(area, rank)))
                pl7_list_name(gone, name);
        }
    }
}

bool pl7_can_carry_steps(void) {
    pl7_list gone = {
        .heading = "cannot carry on, since these steps are active and the new program lacks them"};
    if (!pl7_state_has_outline())
        list_older_steps(&gone);
    for (const pl7_record *step = NULL; (step = pl7_next_saved(step, PL7_STEP_PLACE));) {
        const Place place = read_place(step);
        if (was_active(&place) && !has_step(step->name))
            pl7_list_name(&gone, step->name);
    }
    pl7_end_list(&gone);
    return !gone.has_any;
}

static void carry_step(const Place *place, uint32_t slot) {
    const pl7_chart *chart = pl7_program_outline.chart;
    read_step(place, "active", &chart->active[slot], 1);
    read_step(place, "time", &chart->times[slot], sizeof *chart->times);
    read_step(place, "since", &chart->since[slot], sizeof *chart->since);
    if (chart->changes)
        read_step(place, "changes", &chart->changes[slot], 1);
}

void pl7_carry_steps(void) {
    const char *name = pl7_program_outline.step_names;
    for (uint32_t slot = 0; slot < slot_count(); slot++, name += strlen(name) + 1) {
        const uint32_t first_macro = pl7_program_outline.chart->first_macro;
        Place place = {"%XM", slot - first_macro};
        if (slot >= first_macro || find_place(name, slot, &place))
            carry_step(&place, slot);
    }
}

/* A new initial step in a graph that is running would give it a second token. So only a graph in
 * which nothing is old is started. */
void pl7_start_new_graphs(void) {
    const pl7_chart *chart = pl7_program_outline.chart;
    const uint16_t *graphs = pl7_program_outline.step_graphs;
    bool *is_old = chart ? calloc(chart->slot_count, sizeof *is_old) : NULL;
    if (!is_old)
        return;
    const char *name = pl7_program_outline.step_names;
    const bool had_chart = pl7_saved("%X active", PL7_VALUES);
    for (uint32_t slot = 0; slot < chart->slot_count; slot++, name += strlen(name) + 1)
        if (pl7_saved(name, PL7_STEP_PLACE) || (had_chart && !pl7_state_has_outline()) ||
            (had_chart && !chart->steps[slot].test && chart->changes))
            is_old[graphs[slot]] = true;
    for (uint32_t rank = 0; rank < chart->initial_count; rank++)
        if (!is_old[graphs[chart->initial_steps[rank]]])
            pl7_program.chart->set(chart->initial_steps[rank], 1);
    free(is_old);
}
