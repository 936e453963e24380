/* Lays the application's memory out as one C structure, PLC. */
#include "emit/emitter.h"
#include "model/exchange_blocks.h"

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
    return is_exchange_block(block) ? "pl7_requester" : TYPES[block->family - PL7_AREA_TIMER];
}

int32_t element_of(const Emitter *emitter, const Place *place) {
    if (place->area->kind == AREA_STEPS)
        return slot_of(emitter->lowered, place);
    if (!is_channel_area(place->area))
        return place->first;
    return place->first * place->area->stride + (place->rank == NO_RANK ? 0 : place->rank);
}

int32_t area_bytes(const Area *area) {
    return type_size(area->type) * (area->type == TYPE_TEXT ? 1 : area->count) *
           (area->stride ? area->stride : 1);
}

ImagePart *image_part(Emitter *emitter, const Area *area) {
    return NOTE(emitter->arena, emitter->image_parts, area);
}

/* Words come first, so that an image has no padding and its offsets are known here. */
static int32_t lay_out_image(Emitter *emitter, AreaKind kind, Areas *image) {
    int32_t size = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t rank = 0; rank < emitter->program->areas.count; rank++) {
            Area *area = emitter->program->areas.items[rank];
            if (area->kind == kind && area->count && area->type == (pass ? TYPE_BIT : TYPE_WORD)) {
                image_part(emitter, area)->offset = size;
                size += area_bytes(area);
                PUSH(emitter->arena, *image, area);
            }
        }
    }
    return size;
}

static void find_leaves(Emitter *emitter, const Area *area, const char *outer_name,
                        const char *prefix) {
    const char *name =
        *outer_name ? arena_format(emitter->arena, "%s.%s", outer_name, area->name) : area->name;
    if (!area->dfb) {
        PUSH(emitter->arena, emitter->leaves, ((Leaf){area, name, prefix}));
        return;
    }
    prefix = arena_format(emitter->arena, "%s%s.", prefix, c_name(emitter, area));
    for (size_t rank = 0; rank < area->dfb->members.count; rank++)
        if (area->dfb->members.items[rank]->kind == AREA_MEMBER)
            find_leaves(emitter, area->dfb->members.items[rank], name, prefix);
}

void lay_out_memory(Emitter *emitter) {
    const Program *program = emitter->program;
    name_note(emitter, &program->bits)->text = "M";
    name_note(emitter, &program->words)->text = "MW";
    name_note(emitter, &program->constants)->text = "KW";
    name_note(emitter, &program->system_bits)->text = "S";
    name_note(emitter, &program->system_words)->text = "SW";
    for (size_t rank = 0; rank < program->dfb_types.count; rank++) {
        DfbType *type = program->dfb_types.items[rank];
        name_note(emitter, type)->text = c_identifier(emitter, "dfb_", type->name);
        const NameMap outer = emitter->taken_names;
        emitter->taken_names = (NameMap){0};
        for (size_t own = 0; own < type->members.count; own++)
            name_note(emitter, type->members.items[own])->text =
                c_identifier(emitter, "v_", type->members.items[own]->name);
        emitter->taken_names = outer;
    }
    for (size_t rank = 0; rank < program->areas.count; rank++) {
        Area *area = program->areas.items[rank];
        name_note(emitter, area)->text =
            c_identifier(emitter, area->kind == AREA_VARIABLE ? "v_" : "", area->name);
        emitter->outputs_have_history |= area->kind == AREA_OUTPUT && area->has_history;
        if (area->kind == AREA_VARIABLE)
            find_leaves(emitter, area, "", "");
    }
    emitter->input_size = lay_out_image(emitter, AREA_INPUT, &emitter->inputs);
    emitter->output_size = lay_out_image(emitter, AREA_OUTPUT, &emitter->outputs);
    find_task_images(emitter);
}

FieldType field_type(Emitter *emitter, const Area *area) {
    if (area->dfb)
        return (FieldType){arena_format(emitter->arena, "struct %s", c_name(emitter, area->dfb)),
                           0};
    if (area->block)
        return (FieldType){block_type(area->block), 0};
    const bool is_scalar = area->kind >= AREA_VARIABLE && !area->is_table;
    return (FieldType){c_type(area->type),
                       is_scalar ? 0 : area_bytes(area) / type_size(area->type)};
}

static void put_field(Emitter *emitter, const Area *area, const char *prefix) {
    const FieldType type = field_type(emitter, area);
    if (type.count)
        putf(emitter->out, "    %s %s%s[%d];\n", type.element, prefix, c_name(emitter, area),
             (int)type.count);
    else if (area->block || (area->kind >= AREA_VARIABLE && !area->is_table))
        putf(emitter->out, "    %s %s%s;\n", type.element, prefix, c_name(emitter, area));
}

static void put_field_with_history(Emitter *emitter, const Area *area) {
    put_field(emitter, area, "");
    if (area->has_history)
        put_field(emitter, area, "old_");
}

static void put_image_type(Emitter *emitter, const char *name, Areas image) {
    Buffer *out = emitter->out;
    if (!image.count)
        return;
    putf(out, "struct %s {\n", name);
    for (size_t rank = 0; rank < image.count; rank++)
        put_field(emitter, image.items[rank], "");
    put(out, "};\n\n");
}

static void put_members(Emitter *emitter, const DfbType *type, size_t count) {
    Buffer *out = emitter->out;
    const size_t empty = out->length;
    for (size_t rank = 0; rank < count; rank++)
        if (type->members.items[rank]->kind == AREA_MEMBER)
            put_field_with_history(emitter, type->members.items[rank]);
    put(out, out->length == empty ? "    uint8_t unused;\n};\n\n" : "};\n\n");
}

static void put_dfb_type(Emitter *emitter, const DfbType *type) {
    putf(emitter->out, "struct %s {\n", c_name(emitter, type));
    put_members(emitter, type, type->members.count);
}

void use_dfb_type(Emitter *emitter, const DfbType *type) {
    if (!type || !emitter->is_detached ||
        name_note(emitter, type)->declared_in == emitter->file_number)
        return;
    name_note(emitter, type)->declared_in = emitter->file_number;
    for (size_t rank = 0; rank < type->members.count; rank++)
        use_dfb_type(emitter, type->members.items[rank]->dfb);
    Buffer *out = emitter->out;
    emitter->out = &emitter->declarations;
    put_dfb_type(emitter, type);
    emitter->out = out;
}

void use_dfb_pins(Emitter *emitter, const DfbType *type) {
    if (!type || !emitter->is_detached ||
        name_note(emitter, &type->members)->declared_in == emitter->file_number)
        return;
    name_note(emitter, &type->members)->declared_in = emitter->file_number;
    size_t count = type->members.count;
    while (count && type->members.items[count - 1]->role == UNIT_VAR)
        count--;
    for (size_t rank = 0; rank < count; rank++)
        use_dfb_type(emitter, type->members.items[rank]->dfb);
    Buffer *out = emitter->out;
    emitter->out = &emitter->declarations;
    putf(emitter->out, "struct %s;\nstruct PL7_MAY_ALIAS pins_of_%s {\n", c_name(emitter, type),
         c_name(emitter, type));
    put_members(emitter, type, count);
    emitter->out = out;
}

static void put_task_fields(Emitter *emitter) {
    for (size_t rank = 0; rank < emitter->program->tasks.count; rank++) {
        const Task *task = emitter->program->tasks.items[rank];
        if (emitter->images[rank].reads_inputs)
            putf(emitter->out, "    struct inputs %s;\n", task->name);
        if (emitter->images[rank].has_history)
            putf(emitter->out, "    struct inputs old_%s;\n", task->name);
        if (rank != PL7_MAST && emitter->lowered->task_mains[rank])
            putf(emitter->out, "    uint8_t %s_flags[PL7_TASK_FLAGS];\n", task->name);
    }
    if (emitter->output_size)
        putf(emitter->out, "    struct outputs out%s%s;\n",
             emitter->outputs_have_history ? ", old_out" : "",
             emitter->lowered->claims_outputs ? ", claims" : "");
}

void put_memory_types(Emitter *emitter) {
    const Program *program = emitter->program;
    Buffer *out = emitter->out;
    put_image_type(emitter, "inputs", emitter->inputs);
    put_image_type(emitter, "outputs", emitter->outputs);
    for (size_t rank = 0; rank < program->dfb_types.count; rank++)
        put_dfb_type(emitter, program->dfb_types.items[rank]);
    put(out, "/* A field named old_ is the history of the bits without that prefix. */\nstruct "
             "memory {\n");
    put(out, "    uint8_t unused; /* so that no offset is 0 */\n");
    put_task_fields(emitter);
    for (size_t rank = 0; rank < program->areas.count; rank++)
        if (program->areas.items[rank]->kind != AREA_INPUT &&
            program->areas.items[rank]->kind != AREA_OUTPUT)
            put_field_with_history(emitter, program->areas.items[rank]);
    if (program->chart)
        putf(out, "    uint8_t X[%1$d];\n    int16_t X_time[%1$d];\n    pl7_time X_since[%1$d];\n",
             (int)emitter->lowered->slot_count);
    if (defers_changes(program))
        putf(out, "    uint8_t X_changes[%d];\n", (int)emitter->lowered->slot_count);
    put_field_with_history(emitter, &program->bits);
    if (program->words.count)
        putf(out, "    _Alignas(%d) int16_t MW[%d];\n", WORDS_ALIGNMENT, (int)program->words.count);
    put_field(emitter, &program->constants, "");
    put(out, "    uint8_t kept; /* a cold start leaves what follows alone */\n");
    put(out, emitter->uses_backup ? "    pl7_backup backup;\n" : "");
    for (size_t rank = 0; rank < emitter->leaves.count; rank++)
        if (emitter->leaves.items[rank].area->role == UNIT_VAR_PUBLIC)
            putf(out, "    uint8_t setting_%zu[%d];\n", rank,
                 (int)area_bytes(emitter->leaves.items[rank].area));
    put(out, "};\nextern struct memory PLC;\n#define AT(field) offsetof(struct memory, field)\n\n");
}
