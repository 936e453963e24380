/* Lays the application's memory out as one C structure, PLC. */
#include "emit/emitter.h"

#include <string.h>

const char *c_type(Type type) {
    switch (type) {
    case TYPE_NONE: return "void";
    case TYPE_BIT:
    case TYPE_BYTE: return "uint8_t";
    case TYPE_WORD: return "int16_t";
    case TYPE_DWORD: return "int32_t";
    case TYPE_REAL: return "float";
    case TYPE_DOUBLE: return "double";
    case TYPE_TEXT: return "pl7_text";
    default: return "uint32_t";
    }
}

const char *block_type(const Block *block) {
    static const char *const TYPES[] = {"pl7_timer",   "pl7_timer7",   "pl7_monostable",
                                        "pl7_counter", "pl7_register", "pl7_drum"};
    return TYPES[block->family - PL7_AREA_TIMER];
}

size_t task_rank(const Emitter *emitter, const Task *task) {
    for (size_t rank = 0; rank < emitter->program->tasks.count; rank++)
        if (emitter->program->tasks.items[rank] == task)
            return rank;
    return PL7_MAST;
}

int32_t element_of(const Place *place) {
    if (place->area->kind == AREA_STEPS)
        return slot_of(place);
    return is_channel_area(place->area)
               ? place->first * place->area->stride + (place->rank == NO_RANK ? 0 : place->rank)
               : place->first;
}

int32_t area_bytes(const Area *area) {
    return type_size(area->type) * (area->type == TYPE_TEXT ? 1 : area->count) *
           (area->stride ? area->stride : 1);
}

/* Words come first, so that an image has no padding and its offsets are known here. */
static int32_t lay_out_image(Emitter *emitter, AreaKind kind, Areas *image) {
    int32_t size = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t rank = 0; rank < emitter->program->areas.count; rank++) {
            Area *area = emitter->program->areas.items[rank];
            if (area->kind == kind && area->count && area->type == (pass ? TYPE_BIT : TYPE_WORD)) {
                area->offset = size;
                size += area_bytes(area);
                PUSH(emitter->arena, *image, area);
            }
        }
    }
    return size;
}

typedef struct ImageUse {
    Visitor visitor;
    Emitter *emitter;
    size_t task;
} ImageUse;

static void note_image_use(Visitor *visitor, Place *place, bool is_written) {
    const ImageUse *use = (ImageUse *)visitor;
    TaskImage *image = &use->emitter->images[use->task];
    Area *area = place->area;
    if (area->kind == AREA_INPUT) {
        image->reads_inputs = true;
        image->has_history |= area->has_history;
        if (!area->is_read || use->task == PL7_MAST)
            area->shown_task = (uint8_t)use->task;
        area->is_read = true;
    } else if (area->kind == AREA_OUTPUT && is_written) {
        const int32_t first = place->index ? 0 : element_of(place) * type_size(area->type);
        const int32_t size = place->index
                                 ? area_bytes(area)
                                 : type_size(place->type) * (place->length ? place->length : 1);
        memset(image->written + area->offset + first, 1, (size_t)size);
    }
}

/* A drum's bits are written by each task that moves it. */
static void follow_drum(Visitor *visitor, Stmt *statement) {
    if (statement->kind == STMT_INVOKE && statement->routine->kind == ROUTINE_GENERATED)
        visit_statements(visitor, statement->routine->body);
}

static void find_task_images(Emitter *emitter) {
    const Program *program = emitter->program;
    emitter->images = NEW_ARRAY(emitter->arena, TaskImage, program->tasks.count);
    for (size_t rank = 0; rank < program->tasks.count; rank++)
        emitter->images[rank].written = NEW_ARRAY(emitter->arena, uint8_t, emitter->output_size);
    emitter->images[PL7_MAST].reads_inputs = emitter->input_size;
    for (size_t rank = 0; rank < program->routines.count; rank++) {
        const Routine *routine = program->routines.items[rank];
        ImageUse use = {{.statement = follow_drum, .place = note_image_use},
                        emitter,
                        task_rank(emitter, routine->task)};
        if (routine->task)
            visit_statements(&use.visitor, routine->body);
    }
    /* What no task writes goes out with MAST, so that it can be set from outside. */
    for (int32_t byte = 0; byte < emitter->output_size; byte++) {
        bool is_written = false;
        for (size_t rank = PL7_FAST; rank < program->tasks.count; rank++)
            is_written |= emitter->images[rank].written[byte] && program->tasks.items[rank]->main;
        emitter->images[PL7_MAST].written[byte] |= !is_written;
    }
}

static void find_leaves(Emitter *emitter, const Area *area, const char *outer_name,
                        const char *prefix) {
    const char *name =
        *outer_name ? arena_format(emitter->arena, "%s.%s", outer_name, area->name) : area->name;
    if (!area->dfb) {
        PUSH(emitter->arena, emitter->leaves, ((Leaf){area, name, prefix}));
        return;
    }
    prefix = arena_format(emitter->arena, "%s%s.", prefix, area->c_name);
    for (size_t rank = 0; rank < area->dfb->members.count; rank++)
        if (area->dfb->members.items[rank]->kind == AREA_MEMBER)
            find_leaves(emitter, area->dfb->members.items[rank], name, prefix);
}

void lay_out_memory(Emitter *emitter) {
    Program *program = emitter->program;
    program->bits.c_name = "M";
    program->words.c_name = "MW";
    program->constants.c_name = "KW";
    program->system_bits.c_name = "S";
    program->system_words.c_name = "SW";
    for (size_t rank = 0; rank < program->dfb_types.count; rank++) {
        DfbType *type = program->dfb_types.items[rank];
        type->c_name = c_identifier(emitter, "dfb_", type->name);
        const NameMap outer = emitter->taken_names;
        emitter->taken_names = (NameMap){0};
        for (size_t own = 0; own < type->members.count; own++)
            type->members.items[own]->c_name =
                c_identifier(emitter, "v_", type->members.items[own]->name);
        emitter->taken_names = outer;
    }
    for (size_t rank = 0; rank < program->areas.count; rank++) {
        Area *area = program->areas.items[rank];
        area->c_name = c_identifier(emitter, area->kind == AREA_VARIABLE ? "v_" : "", area->name);
        emitter->outputs_have_history |= area->kind == AREA_OUTPUT && area->has_history;
        if (area->kind == AREA_VARIABLE)
            find_leaves(emitter, area, "", "");
    }
    emitter->input_size = lay_out_image(emitter, AREA_INPUT, &emitter->inputs);
    emitter->output_size = lay_out_image(emitter, AREA_OUTPUT, &emitter->outputs);
    find_task_images(emitter);
}

static void put_field(Buffer *out, const Area *area, const char *prefix) {
    if (area->dfb)
        putf(out, "    struct %s %s;\n", area->dfb->c_name, area->c_name);
    else if (area->block)
        putf(out, "    %s %s;\n", block_type(area->block), area->c_name);
    else if (area->kind >= AREA_VARIABLE && !area->is_table)
        putf(out, "    %s %s%s;\n", c_type(area->type), prefix, area->c_name);
    else if (area->count)
        putf(out, "    %s %s%s[%d];\n", c_type(area->type), prefix, area->c_name,
             (int)(area_bytes(area) / type_size(area->type)));
}

static void put_field_with_history(Buffer *out, const Area *area) {
    put_field(out, area, "");
    if (area->has_history)
        put_field(out, area, "old_");
}

static void put_image_type(Buffer *out, const char *name, Areas image) {
    if (!image.count)
        return;
    putf(out, "struct %s {\n", name);
    for (size_t rank = 0; rank < image.count; rank++)
        put_field(out, image.items[rank], "");
    put(out, "};\n\n");
}

static void put_dfb_type(Buffer *out, const DfbType *type) {
    putf(out, "struct %s {\n", type->c_name);
    const size_t empty = out->length;
    for (size_t rank = 0; rank < type->members.count; rank++)
        if (type->members.items[rank]->kind == AREA_MEMBER)
            put_field_with_history(out, type->members.items[rank]);
    put(out, out->length == empty ? "    uint8_t unused;\n};\n\n" : "};\n\n");
}

static void put_task_fields(Emitter *emitter) {
    for (size_t rank = 0; rank < emitter->program->tasks.count; rank++) {
        const Task *task = emitter->program->tasks.items[rank];
        if (emitter->images[rank].reads_inputs)
            putf(emitter->out, "    struct inputs %s;\n", task->name);
        if (emitter->images[rank].has_history)
            putf(emitter->out, "    struct inputs old_%s;\n", task->name);
        if (rank != PL7_MAST && task->main)
            putf(emitter->out, "    uint8_t %s_flags[PL7_TASK_FLAGS];\n", task->name);
    }
    if (emitter->output_size)
        putf(emitter->out, "    struct outputs out%s;\n",
             emitter->outputs_have_history ? ", old_out" : "");
}

void put_memory_types(Emitter *emitter) {
    const Program *program = emitter->program;
    Buffer *out = emitter->out;
    put_image_type(out, "inputs", emitter->inputs);
    put_image_type(out, "outputs", emitter->outputs);
    for (size_t rank = 0; rank < program->dfb_types.count; rank++)
        put_dfb_type(out, program->dfb_types.items[rank]);
    put(out, "/* A field named old_ is the history of the bits without that prefix. */\nstruct "
             "memory {\n");
    put(out, "    uint8_t unused; /* so that no offset is 0 */\n");
    put_task_fields(emitter);
    for (size_t rank = 0; rank < program->areas.count; rank++)
        if (program->areas.items[rank]->kind != AREA_INPUT &&
            program->areas.items[rank]->kind != AREA_OUTPUT)
            put_field_with_history(out, program->areas.items[rank]);
    if (program->chart)
        putf(out, "    uint8_t X[%1$d];\n    int16_t X_time[%1$d];\n    pl7_time X_since[%1$d];\n",
             (int)program->chart->slot_count);
    put_field_with_history(out, &program->bits);
    if (program->words.count)
        putf(out, "    _Alignas(16) int16_t MW[%d];\n", (int)program->words.count);
    put_field(out, &program->constants, "");
    put(out, "    uint8_t kept; /* a cold start leaves what follows alone */\n");
    for (size_t rank = 0; rank < emitter->leaves.count; rank++)
        if (emitter->leaves.items[rank].area->role == UNIT_VAR_PUBLIC)
            putf(out, "    uint8_t setting_%zu[%d];\n", rank,
                 (int)area_bytes(emitter->leaves.items[rank].area));
    put(out, "};\nextern struct memory PLC;\n\n");
}
