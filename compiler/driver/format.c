/* --format: each file by itself, so that one that is refused does not hold the others up. */
#include "editor/format/format.h"
#include "dialects/dialects.h"
#include "driver/driver.h"
#include "editor/format/encoding.h"

#include <string.h>

typedef struct Input {
    const char *path;
    Buffer bytes;
    const char *fault; /* why it could not be read */
} Input;

/* As when they are compiled, one file's DIALECT line speaks for the others. Null if none has one.
 */
static const Dialect *dialect_among(Arena *arena, const Input *inputs, size_t count) {
    const Dialect *dialect = NULL;
    for (const Input *input = inputs; input < inputs + count && !dialect; input++) {
        const Arena mark = *arena;
        Sources sources = {0};
        if (!input->fault && !add_source(arena, &sources, input->path,
                                         (const uint8_t *)input->bytes.text, input->bytes.length)) {
            const Span name = read_dialect_heading(sources.files.items[0]).name;
            dialect = dialect_named(
                arena_string(arena, text_at(&sources, name.start), name.end - name.start));
        }
        arena_rewind(arena, mark);
    }
    return dialect;
}

/* The files may be of several applications, so another's dialect is only the second guess. */
static Formatted format_input(Arena *arena, const Options *options, const Input *input,
                              const Dialect *named) {
    const Buffer *bytes = &input->bytes;
    const Formatted formatted = format_text(arena, input->path, bytes->text, bytes->length,
                                            options->dialect, options->warnings);
    if (formatted.text || formatted.refusal || !named)
        return formatted;
    return format_text(arena, input->path, bytes->text, bytes->length, named, options->warnings);
}

static Status refuse(const Input *input, const char *reason) {
    complain("%s %s", input->path, reason);
    return STATUS_WRONG_COMMAND;
}

static Status deliver(Arena *arena, const Options *options, const Input *input, Formatted formatted,
                      Buffer *printed) {
    const bool is_unchanged =
        strcmp(formatted.text, formatted.diagnostics->sources->files.items[0]->text) == 0;
    if (is_unchanged && options->formatting != FORMAT_PRINT)
        return STATUS_SUCCESS;
    if (options->formatting == FORMAT_CHECK) {
        putf(printed, "%s is not formatted\n", input->path);
        return STATUS_WRONG_PROGRAM;
    }
    Buffer bytes = {0};
    Status status = STATUS_SUCCESS;
    if (!encode_like(&bytes, formatted.text, &input->bytes))
        status = refuse(input, "cannot be written back in its encoding: save it as UTF-8");
    else if (options->formatting == FORMAT_PRINT)
        put_bytes(printed, bytes.text, bytes.length);
    else if (!rewrite_file(arena, input->path, bytes.text, bytes.length))
        status = STATUS_WRONG_COMMAND;
    buffer_free(&bytes);
    return status;
}

static Status format_file(Arena *arena, const Options *options, const Input *input,
                          const Dialect *named, Buffer *printed) {
    if (input->fault)
        return refuse(input, input->fault);
    const Formatted formatted = format_input(arena, options, input, named);
    print_diagnostics(formatted.diagnostics, stderr, options->in_colour);
    if (formatted.refusal)
        return refuse(input, formatted.refusal);
    if (!formatted.text || formatted.diagnostics->has_fatal_warning)
        return STATUS_WRONG_PROGRAM;
    return deliver(arena, options, input, formatted, printed);
}

Status format_files(Arena *arena, const Options *options) {
    const size_t count = options->sources.count;
    Input *inputs = NEW_ARRAY(arena, Input, count);
    for (size_t rank = 0; rank < count; rank++) {
        inputs[rank].path = options->sources.items[rank];
        inputs[rank].fault = read_source(arena, inputs[rank].path, &inputs[rank].bytes);
    }
    const Dialect *named = options->has_dialect ? NULL : dialect_among(arena, inputs, count);
    Status worst = STATUS_SUCCESS;
    Buffer printed = {0};
    for (Input *input = inputs; input < inputs + count; input++) {
        const Arena mark = *arena;
        const Status status = format_file(arena, options, input, named, &printed);
        worst = status > worst ? status : worst;
        buffer_free(&input->bytes);
        arena_rewind(arena, mark);
    }
    /* Text that lacks a file must not pass for the whole. */
    const bool is_wanted =
        printed.length && (options->formatting == FORMAT_CHECK || worst == STATUS_SUCCESS);
    if (is_wanted && !install_output(arena, options->output, printed.text, printed.length, false))
        worst = STATUS_WRONG_COMMAND;
    buffer_free(&printed);
    return worst;
}
