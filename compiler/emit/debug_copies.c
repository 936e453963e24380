/* The objects that are worked out when they are read, of which the runtime keeps copies for a
 * debugger: the members of blocks, and the times of steps. */
#include "emit/debugger.h"
#include "model/exchange_blocks.h"

#include <string.h>

bool shown_member(Arena *arena, const Block *block, int32_t rank, ShownMember *member) {
    static const char *const LETTERS[] = {"PVQ", "PVDR", "PVR", "PVDEF", "IOEF", "SVF"};
    if (is_exchange_block(block)) {
        const ExchangeMember *row = exchange_member(block, rank);
        if (row)
            *member = (ShownMember){row->member.name, row->member.type};
        return row;
    }
    const char *letter = LETTERS[block->family - PL7_AREA_TIMER] + rank;
    *member = (ShownMember){arena_string(arena, letter, 1),
                            strchr("PVIOS", *letter) ? TYPE_WORD : TYPE_BIT};
    return *letter;
}

/* The times come first, each at its step's slot. */
static void lay_out_copies(Emitter *emitter) {
    const Lowered *lowered = emitter->lowered;
    Arena *arena = emitter->arena;
    Copies *copies = emitter->copies = NEW(arena, Copies, 0);
    for (int32_t slot = 0; slot < lowered->slot_count; slot++)
        PUSH(arena, copies->names,
             lowered->slots[slot] ? arena_format(arena, "%s.T", lowered->slots[slot]->name) : "");
    for (size_t rank = 0; rank < emitter->program->areas.count; rank++) {
        const Area *area = emitter->program->areas.items[rank];
        if (!area->block)
            continue;
        CopyRange *range = NOTE(arena, copies->of_blocks, area);
        range->first = (int32_t)copies->names.count;
        for (ShownMember member; shown_member(arena, area->block, range->count, &member);
             range->count++)
            PUSH(arena, copies->names, arena_format(arena, "%s.%s", area->name, member.name));
    }
}

static Copies *copies_of(Emitter *emitter) {
    if (!emitter->copies)
        lay_out_copies(emitter);
    return emitter->copies;
}

CopyRange copies_of_block(Emitter *emitter, const Area *area) {
    Copies *copies = copies_of(emitter);
    return *NOTE(emitter->arena, copies->of_blocks, area);
}

typedef struct Updater {
    Visitor visitor;
    Emitter *emitter;
    const Area *last;
    Buffer calls;
} Updater;

static void update_block(Visitor *visitor, Place *place, bool is_written) {
    Updater *updater = (Updater *)visitor;
    if (!place->area->block || !is_written || place->area == updater->last)
        return;
    const CopyRange range = copies_of_block(updater->emitter, place->area);
    putf(&updater->calls, "%spl7_update_copies(%d, %d);", updater->last ? " " : "",
         (int)range.first, (int)range.count);
    updater->last = place->area;
}

const char *copy_updates(Emitter *emitter, const Stmt *statement) {
    Updater updater = {.visitor.place = update_block, .emitter = emitter};
    if (emitter->options->serves_gdb && !statement->body && !statement->otherwise)
        visit_statement(&updater.visitor, (Stmt *)statement);
    return updater.last ? buffer_finish(&updater.calls, emitter->arena) : NULL;
}

/* Each array has one element more, since C has no empty ones. */
void put_copies(Emitter *emitter) {
    const Copies *copies = copies_of(emitter);
    Buffer *out = emitter->out;
    putf(out, "int32_t pl7_copied[%zu];\n", copies->names.count + 1);
    putf(out, "static pl7_object pl7_copied_objects[%zu];\n", copies->names.count + 1);
    put(out, "static const char *const pl7_copied_names[] = {\n");
    for (size_t rank = 0; rank < copies->names.count; rank++) {
        put(out, "    ");
        put_string(out, copies->names.items[rank], strlen(copies->names.items[rank]));
        put(out, ",\n");
    }
    put(out, "    NULL};\n");
    if (emitter->program->chart)
        put(out, "static uint8_t pl7_steps_seen[sizeof PLC.X];\n");
    putf(out,
         "const pl7_copies pl7_program_copies = {\n    .count = %zu, .names = pl7_copied_names, "
         ".objects = pl7_copied_objects, .values = pl7_copied%s};\n\n",
         copies->names.count,
         emitter->program->chart
             ? ",\n    .step_count = sizeof PLC.X, .steps = PLC.X, .steps_seen = pl7_steps_seen"
             : "");
}
