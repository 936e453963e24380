/* The parameters and prototypes of C functions: the routines', and those that the user writes. */
#include "emit/emitter.h"

/* A pointer to a double word or a float may be into %MW, at any word. */
static const char *pointee(Type type) {
    switch (type) {
    case TYPE_DWORD: return "pl7_dword";
    case TYPE_REAL: return "pl7_real";
    default: return c_type(type);
    }
}

/* `type` is null for an argument. */
static void put_next(Buffer *out, const char *type, const char *prefix, const char *name) {
    put(out, ", ");
    if (type)
        putf(out, "PL7_UNUSED %s", type);
    putf(out, "%s%s", prefix, name);
}

static void put_reference(Emitter *emitter, Buffer *out, const Area *member, bool with_types) {
    const char *name = c_name(emitter, member);
    if (lowered_area(emitter->lowered, member)->is_indirect) {
        put_next(out, with_types ? "pl7_reference " : NULL, "", name);
        return;
    }
    const char *constancy = member->role == UNIT_VAR_INPUT ? "const " : "";
    const char *pointer =
        with_types ? arena_format(emitter->arena, "%s%s *", constancy, pointee(member->type))
                   : NULL;
    put_next(out, pointer, "", name);
    if (member->type == TYPE_BIT)
        put_next(out, pointer, "old_", name);
    if (member->is_table)
        put_next(out, with_types ? "int32_t " : NULL, "count_", name);
}

void put_references(Emitter *emitter, Buffer *out, const DfbType *type, bool with_types) {
    for (size_t rank = 0; rank < type->members.count; rank++)
        if (type->members.items[rank]->kind == AREA_REFERENCE)
            put_reference(emitter, out, type->members.items[rank], with_types);
}

void put_local(Buffer *out, const Area *temporary, const char *name, bool is_pointer) {
    putf(out, "%s ", c_type(temporary->type));
    if (temporary->is_table)
        putf(out, is_pointer ? "(*%s)[%d]" : "%s[%d]", name, (int)temporary->count);
    else
        putf(out, is_pointer ? "*%s" : "%s", name);
}

void put_signature(Emitter *emitter, Buffer *out, const Routine *routine, bool is_definition) {
    const LoweredRoutine *note = lowered_routine(emitter->lowered, routine);
    const Areas borrowed = note->borrowed;
    const bool is_part = routine->kind == ROUTINE_PART;
    put(out, routine->kind == ROUTINE_DFB || is_part ? "PL7_ONCE " : "");
    putf(out, "%s %s(",
         is_part          ? "int"
         : note->returned ? "float"
                          : "bool",
         c_name(emitter, routine));
    if (routine->dfb) {
        putf(out, "PL7_UNUSED struct %s *self", c_name(emitter, routine->dfb));
        put_references(emitter, out, routine->dfb, true);
    }
    for (size_t rank = 0; rank < borrowed.count; rank++) {
        put(out, rank || routine->dfb ? ", " : "");
        put_local(out, borrowed.items[rank],
                  is_definition ? c_name(emitter, borrowed.items[rank]) : "", true);
    }
    if (note->entry)
        put_next(out, "int32_t ", "", is_definition ? c_name(emitter, note->entry) : "");
    put(out, routine->dfb || borrowed.count ? ")" : "void)");
}

/* A part's number would change with the parts before it, and its mark does not. */
const char *function_name(Emitter *emitter, const Routine *routine) {
    CName *name = name_note(emitter, routine);
    if (name->text)
        return name->text;
    const char *prefix = routine->kind == ROUTINE_PART ? "pl7_part_" : "pl7_code_";
    if (routine->kind == ROUTINE_PART && emitter->is_detached)
        prefix = arena_format(emitter->arena, "%s%08x_", prefix,
                              (unsigned)lowered_routine(emitter->lowered, routine)->mark);
    return name->text = c_identifier(emitter, prefix, routine->name);
}

const char *use_function(Emitter *emitter, const Routine *routine) {
    if (!routine || (!routine->body && routine->kind == ROUTINE_ACTION))
        return "NULL";
    function_name(emitter, routine);
    CName *name = name_note(emitter, routine);
    if (name->declared_in != emitter->file_number) {
        use_dfb_pins(emitter, routine->dfb);
        put_signature(emitter, &emitter->declarations, routine, false);
        put(&emitter->declarations, ";\n");
    }
    name->declared_in = emitter->file_number;
    return name->text;
}

static void put_parameter(Buffer *out, const Parameter *parameter) {
    const Type type = parameter->type;
    switch (parameter->passing) {
    case PASS_VALUE: put(out, c_type(type)); break;
    case PASS_OUT:
    case PASS_IN_OUT: putf(out, "%s *", c_type(type)); break;
    case PASS_TABLE: putf(out, "const %s *, int32_t", pointee(type)); break;
    case PASS_TABLE_OUT:
        putf(out, "%s *, %sint32_t", pointee(type), type == TYPE_BIT ? "uint8_t *, " : "");
        break;
    }
}

void put_external_prototypes(Emitter *emitter) {
    for (size_t rank = 0; rank < emitter->program->symbols.count; rank++) {
        const Builtin *row = emitter->program->symbols.items[rank]->function;
        if (!row)
            continue;
        const int32_t count = parameter_count(row);
        putf(emitter->out, "%s %s(%s", c_type(row->result.type), row->function,
             count ? "" : "void");
        for (int32_t own = 0; own < count; own++) {
            put(emitter->out, own ? ", " : "");
            put_parameter(emitter->out, &row->parameters[own]);
        }
        put(emitter->out, ");\n");
    }
}
