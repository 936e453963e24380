/* Which of the memory a scan can change. Most of %M, %MW and %KW is never written. */
#include "emit/emitter.h"
#include "model/walk.h"

#include <string.h>

/* Comparing so many bytes costs no more than starting on another stretch. */
enum { WIDEST_GAP = 256 };

typedef struct Marks {
    uint8_t *bytes;
    int32_t size;
    bool is_whole; /* an index may reach any */
} Marks;

typedef struct Writes {
    Visitor visitor;
    Marks bits, words;
} Writes;

static void mark(Marks *marks, const Place *place, int32_t first, int32_t end) {
    if (place->index || first < 0 || end < first || end > marks->size)
        marks->is_whole = true;
    else
        memset(marks->bytes + first, 1, (size_t)(end - first));
}

static void note_place(Visitor *visitor, Place *place, bool is_written) {
    Writes *writes = (Writes *)visitor;
    if (!is_written)
        return;
    if (place->area->kind == AREA_BITS)
        mark(&writes->bits, place, place->first, place->first + element_count(place));
    else if (place->area->kind == AREA_WORDS)
        mark(&writes->words, place, first_byte(place), end_byte(place));
}

static Marks no_marks(Arena *arena, const Area *area) {
    return (Marks){NEW_ARRAY(arena, uint8_t, (size_t)area_bytes(area) + 1), area_bytes(area),
                   false};
}

static Writes *find_writes(const Emitter *emitter) {
    const Program *program = emitter->program;
    Writes *writes = NEW_ARRAY(emitter->arena, Writes, 1);
    *writes = (Writes){.visitor.place = note_place,
                       .bits = no_marks(emitter->arena, &program->bits),
                       .words = no_marks(emitter->arena, &program->words)};
    for (size_t rank = 0; rank < program->routines.count; rank++)
        if (!lowered_routine(emitter->lowered, program->routines.items[rank])->is_stand_in)
            visit_statements(&writes->visitor, program->routines.items[rank]->body);
    return writes;
}

static bool is_marked(const Marks *marks, int32_t byte) {
    return marks->is_whole || marks->bytes[byte];
}

static int put_stretches(Buffer *out, const char *field, const Marks *marks) {
    int count = 0;
    for (int32_t first = 0, end; first < marks->size; first = end) {
        end = first + 1;
        if (!is_marked(marks, first))
            continue;
        for (int32_t at = end; at < marks->size && at < end + WIDEST_GAP; at++)
            end = is_marked(marks, at) ? at + 1 : end;
        putf(out, "        {AT(%s) + %d, %d},\n", field, (int)first, (int)(end - first));
        count++;
    }
    return count;
}

static const char *first_large_field(const Program *program) {
    if (program->bits.count)
        return "M";
    if (program->words.count)
        return "MW";
    return program->constants.count ? "KW" : "kept";
}

void put_changing_memory(Emitter *emitter) {
    const Program *program = emitter->program;
    const Writes *writes = find_writes(emitter);
    Buffer *out = emitter->out;
    putf(out, "    .changing = (const pl7_stretch[]){\n        {0, AT(%s)},\n",
         first_large_field(program));
    int count = 2 + put_stretches(out, "M", &writes->bits);
    if (program->bits.has_history)
        count += put_stretches(out, "old_M", &writes->bits);
    count += put_stretches(out, "MW", &writes->words);
    putf(out, "        {AT(kept), sizeof PLC - AT(kept)}},\n    .changing_count = %d,\n", count);
}
