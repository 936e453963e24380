/* Finds the cells that may differ from round to round while the scans go on as they did: tallies,
 * displays and the times that functions keep. <pl7/drifts.h> says what each is. */
#include "emit/flows.h"

enum { NO_DISPLAY = -1, LONGEST_LAG = 3, DEEPEST_FLOW = 16 };

/* What is done with a cell's value. */
typedef struct Fate {
    Texts tests;
    VECTOR(const Use *) shown;
    bool is_time; /* a bound is then worth a hint */
} Fate;

static bool is_temporary(const Cell *cell) {
    return cell->place && cell->place->area->kind == AREA_TEMPORARY;
}

/* The runtime reads blocks, and %S94 a DFB's public variables. */
static bool is_only_for_code(const Cell *cell) {
    return !cell->name && !cell->is_read_otherwise && cell->place->area->kind != AREA_BLOCK &&
           cell->place->area->role != UNIT_VAR_PUBLIC;
}

/* An output's wire may hold what it was sent early in a round, which a jump would leave behind. */
static bool may_be_moved_on(const Cell *cell) {
    return is_only_for_code(cell) && !cell->is_written_otherwise &&
           cell->place->area->kind != AREA_OUTPUT;
}

static int lag_of_use(Flows *flows, const Use *use, int depth);

/* If a cell is read only to write others of which the same holds, without a loop, then nothing else
 * depends on it. Returns the rounds that its value may take to reach the last of them. */
static int lag_of(Flows *flows, Cell *cell, int depth) {
    if (cell->has_lag)
        return cell->lag;
    cell->has_lag = true;
    cell->lag = NO_DISPLAY;
    if (!is_only_for_code(cell) || cell->has_rises || cell->has_falls || depth > DEEPEST_FLOW ||
        cell->role == CELL_TIMER_STATE || cell->role == CELL_SAMPLE_TIME)
        return NO_DISPLAY;
    int longest = 0;
    for (size_t rank = 0; rank < cell->uses.count; rank++) {
        const int lag = lag_of_use(flows, &cell->uses.items[rank], depth + 1);
        if (lag == NO_DISPLAY)
            return NO_DISPLAY;
        longest = lag > longest ? lag : longest;
    }
    longest += !is_temporary(cell);
    return cell->lag = (int8_t)(longest > LONGEST_LAG ? NO_DISPLAY : longest);
}

static int lag_of_use(Flows *flows, const Use *use, int depth) {
    Texts guards = {0};
    return use->into && is_harmless(flows, use->value, &guards) ? lag_of(flows, use->into, depth)
                                                                : NO_DISPLAY;
}

static void make_drift(Cell *cell, pl7_drift_kind kind) {
    cell->is_drift = true;
    cell->drift = kind;
}

static void make_display(Flows *flows, Cell *cell) {
    if (cell->is_drift)
        return;
    make_drift(cell, PL7_DISPLAY);
    if (cell->lag >= flows->display_lag) /* and one more for an output's wire */
        flows->display_lag = cell->lag + 1;
    for (size_t rank = 0; rank < cell->uses.count; rank++) {
        is_harmless(flows, cell->uses.items[rank].value, &flows->guards);
        make_display(flows, cell->uses.items[rank].into);
    }
}

/* Whether it is only compared with known bounds, or displayed. */
static bool find_fate(Flows *flows, const Cell *cell, int depth, Fate *fate) {
    if (cell->is_read_otherwise || depth > DEEPEST_FLOW)
        return false;
    for (size_t rank = 0; rank < cell->uses.count; rank++) {
        const Use *use = &cell->uses.items[rank];
        if (use->bound && cell->role != CELL_CLOCK &&
            (add_tests(flows, use->op, use->bound, &fate->tests) ||
             (fate->is_time && add_hinted_test(flows, use->op, use->bound, &fate->tests))))
            continue;
        if (lag_of_use(flows, use, 0) != NO_DISPLAY)
            PUSH(flows->emitter->arena, fate->shown, use);
        else if (!use->is_copy || !is_temporary(use->into) || use->into->role != CELL_PLAIN ||
                 use->into->has_rises || use->into->has_falls || cell->role == CELL_CLOCK ||
                 !find_fate(flows, use->into, depth + 1, fate))
            return false;
    }
    return true;
}

static void accept_fate(Flows *flows, Cell *cell, const Fate *fate) {
    cell->tests = fate->tests;
    if (fate->shown.count)
        PUSH(flows->emitter->arena, cell->tests, "~");
    for (size_t rank = 0; rank < fate->shown.count; rank++) {
        is_harmless(flows, fate->shown.items[rank]->value, &flows->guards);
        make_display(flows, fate->shown.items[rank]->into);
    }
}

static void follow_time(Flows *flows, Cell *cell) {
    Fate fate = {.is_time = true};
    if (!cell->stores.count && !cell->has_rises && !cell->has_falls &&
        find_fate(flows, cell, 0, &fate))
        accept_fate(flows, cell, &fate);
    else
        PUSH(flows->emitter->arena, cell->tests, "");
}

/* Its D changes at the preset, and it wraps beyond 0 and 9999. */
static void follow_counter(Flows *flows, Cell *cell) {
    Arena *arena = flows->emitter->arena;
    const Cell *preset = first_cell_of(flows, cell->place->area);
    Fate fate = {0};
    PUSH(arena, fate.tests, "<0");
    PUSH(arena, fate.tests, arena_format(arena, ">%d", PL7_MAX_PRESET));
    if (!preset || cell->stores.count || cell->is_written_otherwise ||
        !add_tests(flows, OP_EQUAL,
                   load(arena, arena_copy(arena, preset->place, sizeof *preset->place)),
                   &fate.tests) ||
        !find_fate(flows, cell, 0, &fate))
        return;
    accept_fate(flows, cell, &fate);
    make_drift(cell, PL7_TALLY);
}

/* Between its two ends, a round may have taken a tally past a bound and set it back. So one that is
 * tested says when it is set. */
static void follow_tally(Flows *flows, Cell *cell) {
    Fate fate = {0};
    if (cell->has_rises == cell->has_falls || !may_be_moved_on(cell) || is_temporary(cell) ||
        !find_fate(flows, cell, 0, &fate) || (fate.tests.count && !hint_at_settings(flows, cell)))
        return;
    accept_fate(flows, cell, &fate);
    make_drift(cell, PL7_TALLY);
}

static bool is_left_alone(const Cell *cell) {
    return may_be_moved_on(cell) && !cell->has_rises && !cell->has_falls;
}

/* A call copies its state to a temporary, and back. Returns where from, if it does no more. */
static Cell *home_of_state(Flows *flows, const Cell *copy) {
    if (copy->role != CELL_TIMER_STATE || !is_left_alone(copy) || copy->stores.count != 1 ||
        copy->uses.count != 1 || !copy->uses.items->is_copy)
        return NULL;
    Cell *home = copy->uses.items->into;
    return cell_read_by(flows, copy->stores.items->statement->value) == home ? home : NULL;
}

static bool is_only_a_state(Flows *flows, const Cell *home) {
    if (!home || home->role != CELL_PLAIN || is_temporary(home) || !is_left_alone(home) ||
        home->stores.count != home->uses.count)
        return false;
    for (size_t rank = 0; rank < home->uses.count; rank++)
        if (!home->uses.items[rank].is_copy ||
            home_of_state(flows, home->uses.items[rank].into) != home)
            return false;
    return true;
}

static void follow_kept_times(Flows *flows) {
    if (!flows->has_hints || !flows->cells.count)
        return;
    Cell **first = flows->cells.items, **end = first + flows->cells.count;
    bool are_private = !flows->hides_times;
    for (Cell **cell = first; cell < end && are_private; cell++)
        if ((*cell)->role == CELL_TIMER_STATE)
            are_private = is_only_a_state(flows, home_of_state(flows, *cell));
        else if ((*cell)->role == CELL_SAMPLE_TIME)
            are_private = is_left_alone(*cell) && !(*cell)->uses.count && !(*cell)->stores.count;
    for (Cell **cell = first; cell < end && are_private; cell++)
        if ((*cell)->role == CELL_TIMER_STATE)
            make_drift(home_of_state(flows, *cell), PL7_TIMER_STATE);
        else if ((*cell)->role == CELL_SAMPLE_TIME)
            make_drift(*cell, PL7_SAMPLE_TIME);
}

static void follow_ticks(Flows *flows, Cell *cell, bool *is_read) {
    if (lag_of(flows, cell, 0) == NO_DISPLAY)
        *is_read = true;
    else
        make_display(flows, cell);
}

/* Then an overflow is not told by a flag that stays. */
static bool names_overflow_flag(const Program *program) {
    for (size_t rank = 0; rank < program->accesses.count; rank++) {
        const Place *place = &program->accesses.items[rank].place;
        if (place->area->kind == AREA_SYSTEM_BITS &&
            (place->index || (place->first <= PL7_S_OVERFLOW &&
                              place->first + element_count(place) > PL7_S_OVERFLOW)))
            return true;
    }
    return false;
}

void find_drifts(Emitter *emitter) {
    Flows *flows = emitter->flows = find_flows(emitter);
    if (flows->needs_every_scan)
        return;
    const bool has_tallies = !names_overflow_flag(emitter->program);
    for (size_t rank = 0; rank < flows->cells.count; rank++) {
        Cell *cell = flows->cells.items[rank];
        if (cell->role == CELL_COUNT || cell->role == CELL_CLOCK)
            follow_time(flows, cell);
        else if (cell->role == CELL_COUNTER)
            follow_counter(flows, cell);
        else if (cell->role == CELL_ELAPSED)
            follow_ticks(flows, cell, &flows->reads_elapsed);
        else if (cell->role == CELL_SECONDS)
            follow_ticks(flows, cell, &flows->reads_seconds);
        else if (cell->role == CELL_PLAIN && has_tallies)
            follow_tally(flows, cell);
    }
    follow_kept_times(flows);
}

bool leaves_hint(const Emitter *emitter, const Stmt *statement) {
    return find_note(&emitter->flows->settings.table, statement) != NULL;
}

static void put_drift(Emitter *emitter, const Cell *cell, const Leaf *leaf) {
    static const char *const KINDS[] = {[PL7_TALLY] = "PL7_TALLY",
                                        [PL7_DISPLAY] = "PL7_DISPLAY",
                                        [PL7_TIMER_STATE] = "PL7_TIMER_STATE",
                                        [PL7_SAMPLE_TIME] = "PL7_SAMPLE_TIME"};
    put(emitter->out, "        {AT(");
    if (leaf)
        putf(emitter->out, "%s%s", leaf->prefix, c_name(emitter, leaf->area));
    else
        put_designator(emitter, cell->place);
    putf(emitter->out, "), %d, %s},\n", (int)type_size(cell->place->type), KINDS[cell->drift]);
}

Homes homes_of_drifts(const Flows *flows) {
    const Emitter *emitter = flows->emitter;
    Homes homes = {0};
    for (size_t rank = 0; rank < flows->cells.count; rank++) {
        const Cell *cell = flows->cells.items[rank];
        if (cell->is_drift && !is_temporary(cell) && cell->place->area->kind != AREA_MEMBER)
            PUSH(emitter->arena, homes, ((Home){cell, NULL}));
    }
    for (size_t rank = 0; rank < emitter->leaves.count; rank++) {
        const Leaf *leaf = &emitter->leaves.items[rank];
        const Cell *cell = first_cell_of(flows, leaf->area);
        if (cell && cell->is_drift && leaf->area->kind == AREA_MEMBER)
            PUSH(emitter->arena, homes, ((Home){cell, leaf}));
    }
    return homes;
}

void put_drifts(const Flows *flows) {
    Emitter *emitter = flows->emitter;
    const Homes homes = homes_of_drifts(flows);
    if (!homes.count && !flows->has_hints)
        return;
    put(emitter->out, "    .drifts = &(const pl7_drifts){.engine = &pl7_drift_follower,\n");
    put(emitter->out, homes.count ? "        .items = (const pl7_drift[]){\n" : "");
    for (size_t rank = 0; rank < homes.count; rank++)
        put_drift(emitter, homes.items[rank].cell, homes.items[rank].leaf);
    putf(emitter->out, "        %s.count = %zu, .display_lag = %d%s%s},\n",
         homes.count ? "}, " : "", homes.count, flows->display_lag,
         flows->reads_elapsed ? ", .reads_elapsed = true" : "",
         flows->reads_seconds ? ", .reads_seconds = true" : "");
}
