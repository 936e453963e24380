/* A DFB's own variables, for gdb. They lie wherever the running instance does, so each is a macro,
 * which the debug information says is defined on the DFB's lines and nowhere else. */
#include "emit/debugger.h"

#include <string.h>

/* gdb reads a macro's name in ASCII. */
static const char *macro_name(Emitter *emitter, const Area *member) {
    const char *name = c_name(emitter, member) + strlen("v_");
    return name[0] == '_' && name[1] == '_' ? NULL : name_for_gdb(emitter->arena, name);
}

/* As pl7_read_through and pl7_read_bit_through, which gdb could not call in a core file. */
static void put_indirect(Buffer *out, const Area *member, const char *name) {
    putf(out,
         "((%1$s)((%2$s.kind == PL7_TO_BIT ? *(uint8_t *)%2$s.at"
         " : %2$s.kind == PL7_TO_WORD ? *(int16_t *)%2$s.at"
         " : %2$s.kind == PL7_TO_DRUM ? *(int16_t *)(%2$s.at + %3$zu) : 0",
         member->type == TYPE_BIT ? "_Bool" : "int16_t", name, offsetof(pl7_drum, step));
    for (int bit = 0; bit < 16; bit++)
        putf(out, " | ((uint8_t *)%1$s.at)[%2$d] << %2$d", name, bit);
    if (member->type == TYPE_BIT)
        putf(out, ") >> (%1$s.bit < 0 ? 0 : %1$s.bit) & 1))", name);
    else
        put(out, ")))");
}

static void put_meaning(Emitter *emitter, const Area *member) {
    Buffer *out = emitter->out;
    const char *name = c_name(emitter, member);
    const bool is_reference = member->kind == AREA_REFERENCE;
    const char *address = is_reference ? name : arena_format(emitter->arena, "&self->%s", name);
    if (member->dfb)
        putf(out, "(*(struct pl7_%s *)%s)", c_name(emitter, member->dfb), address);
    else if (member->type == TYPE_TEXT)
        putf(out, "((%1$s)->bytes[0]@(%1$s)->length)", address);
    else if (lowered_area(emitter->lowered, member)->is_indirect)
        put_indirect(out, member, name);
    else {
        putf(out, "(*(%s *)%s", member->type == TYPE_BIT ? "_Bool" : c_type(member->type), address);
        if (member->is_table && is_reference)
            putf(out, "@count_%s", name);
        else if (member->is_table)
            putf(out, "@%d", (int)member->count);
        put(out, ")");
    }
}

static void put_scope(Emitter *emitter, const DfbType *type) {
    const uint32_t first = line_in_file(emitter->sources, type->span.start);
    uint32_t end = type->unit->end ? type->unit->end - 1 : type->span.start;
    FOR_EACH (const Node, statement, type->unit->body)
        end = statement->span.end > end ? statement->span.end - 1 : end;
    const uint32_t last = line_in_file(emitter->sources, end) + 1;
    for (size_t rank = 0; rank < type->members.count; rank++) {
        const char *name = macro_name(emitter, type->members.items[rank]);
        if (!name)
            continue;
        putf(emitter->out, "#line %1$u\n#undef %2$s\n#line %1$u\n#define %2$s ", first, name);
        put_meaning(emitter, type->members.items[rank]);
        putf(emitter->out, "\n#line %u\n#undef %s\n", last, name);
    }
}

void put_debug_scopes(Emitter *emitter) {
    const Program *program = emitter->program;
    for (size_t file = 0; emitter->options->serves_gdb && file < emitter->sources->files.count;
         file++) {
        const Source *source = emitter->sources->files.items[file];
        bool is_open = false;
        /* gdb needs them in the order of their lines, which is that of the symbols. */
        for (size_t rank = 0; rank < program->symbols.count; rank++) {
            const Symbol *symbol = program->symbols.items[rank];
            const DfbType *type = symbol->kind == SYMBOL_DFB_TYPE ? symbol->dfb : NULL;
            if (!type || source_at(emitter->sources, type->span.start) != source ||
                name_note(emitter, type->routine)->declared_in != emitter->file_number)
                continue;
            if (!is_open) { /* as if it were included, and only once */
                put(emitter->out, "#line 1000000 \"<pl7c>\"\n# 1 ");
                put_string(emitter->out, source->path, strlen(source->path));
                put(emitter->out, " 1 3\n");
            }
            is_open = true;
            put_scope(emitter, type);
        }
        put(emitter->out, is_open ? "# 1000000 \"<pl7c>\" 2\n" : "");
    }
}
