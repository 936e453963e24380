/* Which cell a place is, and which cells are also touched as part of something else. */
#include "emit/flows.h"

#include <string.h>

enum { PRESET_UNIT, COUNT_UNIT, BLOCK_UNITS };

/* An area's bits, bytes or channels. */
typedef struct Units {
    Cell **cells;
    uint8_t *marks, marks_of_all;
    int32_t count;
} Units;

typedef struct Stretch {
    Units *units; /* null if the area has no cells */
    int32_t first, end;
} Stretch;

static Stretch stretch_in(Flows *flows, const Area *area, int32_t count, int32_t first,
                          int32_t end) {
    Arena *arena = flows->emitter->arena;
    Units *units = NOTE(arena, flows->areas, area);
    if (!units->cells)
        *units = (Units){NEW_ARRAY(arena, Cell *, (size_t)count + 1),
                         NEW_ARRAY(arena, uint8_t, (size_t)count + 1), 0, count};
    return (Stretch){units, first, end};
}

static Stretch stretch_of(Flows *flows, const Place *place) {
    const Area *area = place->area;
    const char *member = place->member ? place->member->name : "";
    switch (area->kind) {
    case AREA_BITS:
        return stretch_in(flows, area, area->count, place->first,
                          place->first + element_count(place));
    case AREA_WORDS:
        return stretch_in(flows, area, area_bytes(area), first_byte(place), end_byte(place));
    case AREA_OUTPUT: {
        const int32_t first = element_of(flows->emitter, place);
        const bool is_one = !place->length && !place->is_packed && place->type == area->type;
        return stretch_in(flows, area, area_bytes(area), first, is_one ? first + 1 : INT32_MAX);
    }
    case AREA_BLOCK:
        if (strcmp(member, "P") == 0)
            return stretch_in(flows, area, BLOCK_UNITS, PRESET_UNIT, PRESET_UNIT + 1);
        if (strcmp(member, "V") == 0 && area->block->family == PL7_AREA_COUNTER)
            return stretch_in(flows, area, BLOCK_UNITS, COUNT_UNIT, COUNT_UNIT + 1);
        return (Stretch){0};
    case AREA_VARIABLE:
    case AREA_MEMBER:
    case AREA_TEMPORARY:
        return area->is_table || area->dfb ? (Stretch){0} : stretch_in(flows, area, 1, 0, 1);
    default: return (Stretch){0};
    }
}

static bool is_inside(Stretch stretch) {
    return stretch.first >= 0 && stretch.first < stretch.end && stretch.end <= stretch.units->count;
}

static Cell *new_cell(Flows *flows, const Place *place, CellRole role) {
    Cell *cell = NEW(flows->emitter->arena, Cell, .place = place, .role = role);
    PUSH(flows->emitter->arena, flows->cells, cell);
    return cell;
}

static Cell *timed_cell(Flows *flows, const Place *place, const char *name) {
    Cell *cell = map_find(&flows->timed, name);
    if (!cell) {
        cell = new_cell(flows, place, place ? CELL_CLOCK : CELL_COUNT);
        map_put(flows->emitter->arena, &flows->timed, cell->name = name, cell);
    }
    return cell;
}

static bool is_clock(const Place *place) {
    const int32_t number = place->first;
    if (place->area->kind == AREA_SYSTEM_BITS)
        return number >= PL7_S_CLOCK_10MS && number <= PL7_S_CLOCK_1MIN;
    return place->area->kind == AREA_SYSTEM_WORDS &&
           (number == PL7_SW_TENTHS || (number >= PL7_SW_WEEKDAY && number < PL7_SW_LAST_STOP));
}

Cell *cell_at(Flows *flows, const Place *place) {
    if (place->index || place->length || place->is_packed || place->is_history ||
        place->bit != NO_BIT ||
        (place->type != TYPE_BIT && place->type != TYPE_WORD && place->type != TYPE_DWORD))
        return NULL;
    if (is_clock(place))
        return timed_cell(flows, place, place_text(flows->emitter->arena, place));
    const Stretch stretch = stretch_of(flows, place);
    if (!stretch.units || !is_inside(stretch))
        return NULL;
    Cell **cells = stretch.units->cells, *cell = cells[stretch.first];
    if (cell)
        return cell->place->type == place->type &&
                       stretch_of(flows, cell->place).first == stretch.first
                   ? cell
                   : NULL;
    for (int32_t unit = stretch.first; unit < stretch.end; unit++)
        if (cells[unit])
            return NULL;
    cell = new_cell(flows, place,
                    place->member && stretch.first == COUNT_UNIT ? CELL_COUNTER : CELL_PLAIN);
    for (int32_t unit = stretch.first; unit < stretch.end; unit++)
        cells[unit] = cell;
    return cell;
}

static const char *name_of_count(const Emitter *emitter, const Expr *call) {
    const Expr *subject = call->arguments;
    if (call->builtin || !subject)
        return NULL;
    if (strcmp(call->function, "pl7_chart_time") == 0) {
        const Step *step =
            subject->kind == EXPR_CONSTANT ? emitter->lowered->slots[subject->integer] : NULL;
        return step ? arena_format(emitter->arena, "%s.T", step->name) : NULL;
    }
    const char *suffix = strrchr(call->function, '_');
    return subject->kind == EXPR_REFERENCE && subject->place->area->block && suffix &&
                   strcmp(suffix, "_value") == 0
               ? arena_format(emitter->arena, "%s.V", subject->place->area->name)
               : NULL;
}

Cell *cell_read_by(Flows *flows, const Expr *expr) {
    if (expr->kind == EXPR_LOAD)
        return cell_at(flows, expr->place);
    const char *name = expr->kind == EXPR_CALL ? name_of_count(flows->emitter, expr) : NULL;
    return name ? timed_cell(flows, NULL, name) : NULL;
}

Cell *first_cell_of(const Flows *flows, const Area *area) {
    const Units *units = find_note(&flows->areas.table, area);
    return units ? units->cells[0] : NULL;
}

void add_cells_of_block(Flows *flows, const Place *block) {
    if (block->area->kind != AREA_BLOCK || block->area->block->family != PL7_AREA_COUNTER)
        return;
    static const BlockMember COUNT = {PL7_AREA_COUNTER, "V", TYPE_WORD, .field = "value"},
                             PRESET = {PL7_AREA_COUNTER, "P", TYPE_WORD, .field = "preset"};
    for (int unit = 0; unit < BLOCK_UNITS; unit++) {
        Place *member = place_in(flows->emitter->arena, block->area, 0);
        member->member = unit == COUNT_UNIT ? &COUNT : &PRESET;
        member->type = TYPE_WORD;
        cell_at(flows, member);
    }
}

void mark_place(Flows *flows, const Place *place, const Place *except, uint8_t marks) {
    const Stretch whole = stretch_of(flows, place),
                  hole = except ? stretch_of(flows, except) : (Stretch){0};
    Cell *clock = is_clock(place) ? cell_at(flows, place) : NULL;
    if (clock)
        clock->is_read_otherwise = true;
    if (!whole.units)
        return;
    if (place->index || !is_inside(whole)) {
        whole.units->marks_of_all |= marks;
        return;
    }
    for (int32_t unit = whole.first; unit < whole.end; unit++)
        if (unit < hole.first || unit >= hole.end)
            whole.units->marks[unit] |= marks;
}

void take_marks(Flows *flows, Cell *cell) {
    const Stretch stretch = cell->name ? (Stretch){0} : stretch_of(flows, cell->place);
    uint8_t marks = stretch.units ? stretch.units->marks_of_all : 0;
    for (int32_t unit = stretch.first; stretch.units && unit < stretch.end; unit++)
        marks |= stretch.units->marks[unit];
    cell->is_read_otherwise |= (marks & MARK_READ) != 0;
    cell->is_written_otherwise |= (marks & MARK_WRITTEN) != 0;
}
